"""What the page needs of a run's summary.h5."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

import h5py
import numpy as np
from markup import HERE, listed, span

Json = dict[str, Any]


@dataclass
class Summary:
    attributes: Json
    settings: Json
    simulated: bool
    series: list[str]  # in capitals, since the tools match names in any case
    inefficiency: Json  # by block, without the quantities that are fixed
    converged: Json  # by block, 1 or 0 for each quantity
    searched: bool  # for modes; `adrift` is unknown otherwise
    adrift: set[int]  # the factors, from 1, that have left their anchors in a mode with chains

    def sweeps(self) -> int:
        """Of each chain, after warm-up."""
        return int(self.attributes["draws"] * self.attributes["thin"])


def read_summary(path: Path) -> Summary:
    if not path.is_file():
        raise ValueError(f"{path} is absent; run that study again, or give UPDATE=yes")
    with h5py.File(path) as file:
        blocks = {name: group for name, group in file.items() if "inefficiency" in group}
        factors = {name: group["inefficiency"][...] for name, group in blocks.items()}
        sampled = np.empty((0, 0))
        if "modes/follows_anchor" in file:
            sampled = file["modes/follows_anchor"][...][file["modes/has_chains"][...] == 1]
        return Summary(
            attributes=dict(file["summary"].attrs), settings=json.loads(file.attrs["config"]),
            simulated=bool(file.attrs.get("simulated", 0)),
            series=[name.upper() for name in file["panel/series"].asstr()[:]],
            inefficiency={name: values[np.isfinite(values)] for name, values in factors.items()},
            converged={name: group["converged"][...].ravel() for name, group in blocks.items()},
            searched=len(sampled) > 0, adrift={int(j) + 1 for j in np.nonzero(sampled == 0)[1]})


def describe_chains(runs: Sequence[Summary]) -> str:
    chains = span(run.settings["sampler"]["chains"] for run in runs)
    return f"{chains} chains of {span(run.sweeps() for run in runs)} sweeps after warm-up"


def differences(used: Json, defaults: Json, prefix: str) -> Iterator[str]:
    for key, default in defaults.items():
        value = used.get(key, default)
        if isinstance(default, dict) and isinstance(value, dict):
            yield from differences(value, default, f"{prefix}{key}.")
        elif value != default and key != "seed":
            yield f"{prefix}{key} {json.dumps(value)} (default {json.dumps(default)})"


def unusual_settings(run: Summary, sampler: Path, preset: str, sections: Sequence[str]) -> str:
    """A sentence on what the run set otherwise than the preset does, or nothing."""
    defaults = json.loads(subprocess.run(
        [sampler, "-c", HERE.parent / f"{preset}.json", "--print-settings"], capture_output=True,
        check=True).stdout)
    found = list(differences(run.settings, {name: defaults[name] for name in sections}, ""))
    return f"Not run at the default settings: {listed(found)}." if found else ""
