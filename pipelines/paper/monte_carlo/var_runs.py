"""Simulated VARs, and CPU times of our sampler and of statsmodels' smoother on them."""

import json
import resource
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from state_space import Array, Arrays, companion_model, without_nans
from statsmodels.tsa.statespace.simulation_smoother import SIMULATION_STATE

PRIORS: dict[str, dict[str, Any]] = {
    # Section 3 of the paper, as written.
    "paper": {"prior": "normal", "priors": {"sigma_degrees": 5}},
    # Our defaults are for standardised series; these have variances of about 0.01.
    "minnesota": {"priors": {"sigma_scale": 0.01, "initial_variance": 1}},
}
VARIANCE = {"hard": 0, "soft": 1e-8}


def read_group(path: Path, group: str = "panel") -> Arrays:
    with h5py.File(path) as file:
        return {name: array.asstr()[:] if array.dtype.kind == "O" else array[:]
                for name, array in file[group].items()}


def tool(*words: object, stdin: bytes | None = None) -> bytes:
    return subprocess.run([*map(str, words), "-q"], input=stdin, stdout=subprocess.PIPE,
                          check=True).stdout


def cpu_of_tools() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Dataset:
    """A simulated panel in a folder, with a pattern file for each kind of constraint."""

    def __init__(self, folder: Path, monthly: int = 10, quarterly: int = 5, periods: int = 300,
                 lags: int = 5, masks: Sequence[str] = (), seed: int = 1) -> None:
        self.folder, self.lags, self.seed = folder, lags, seed
        tool("simulate", "--model=var", f"--monthly={monthly}", f"--quarterly={quarterly}",
             f"--periods={periods}", f"--lags={lags}", f"--seed={seed}", "-o", folder)
        for name, prior in PRIORS.items():
            settings = {"model": "var", "var": {"lags": lags, "volatility": "constant", **prior}}
            (folder / f"{name}.json").write_text(json.dumps(settings))
        for kind, variance in VARIANCE.items():
            tool("pattern", folder / "panel.h5", f"--aggregation-variance={variance}",
                 *(f"--mask={mask}" for mask in masks), "-o", folder / f"{kind}.h5")
        self.panel = read_group(folder / "hard.h5")
        self.cells = read_group(folder / "hard.h5", "pattern")
        self.truth = read_group(folder / "truth.h5", "truth")
        self.parameters = {name: self.truth[name] for name in ("coefficient", "intercept", "sigma")}

    def later_cells(self) -> tuple[Array, Array, Array]:
        """Which missing cells follow the initial values, and their times and series."""
        later = self.cells["cell_time"] >= self.lags
        return later, self.cells["cell_time"][later], self.cells["cell_series"][later]

    def fit(self, kind: str, sweeps: int, thin: int = 3,
            prior: str = "paper") -> tuple[Path, float]:
        """One chain, a quarter of it warm-up. Returns its file and gibbs-var's CPU seconds."""
        model = ("-c", self.folder / f"{prior}.json")
        precision = tool("build-precision", *model, self.folder / f"{kind}.h5")
        imputed = tool("sample-missing", stdin=precision)
        draws = sweeps * 3 // 4 // thin
        posterior = self.folder / f"posterior-{prior}-{kind}.h5"
        start = cpu_of_tools()
        tool("gibbs-var", *model, "--chains=1", f"--warmup={sweeps - draws * thin}",
             f"--draws={draws}", f"--thin={thin}", f"--seed={self.seed}", "-o", posterior,
             stdin=imputed)
        return posterior, cpu_of_tools() - start

    def draw_ms(self, kind: str) -> float:
        """Of one draw of the missing cells, with the building of their precision."""
        return float(tool("time-var", "-c", self.folder / "paper.json", self.folder / f"{kind}.h5"))

    def smooth(self, parameters: Arrays) -> tuple[Array, float]:
        """A Durbin-Koopman draw of y after the initial values, and the milliseconds of it alone."""
        model = companion_model(self.panel, parameters, jitter=1e-10)
        smoother = without_nans(model).simulation_smoother(SIMULATION_STATE)
        start = time.process_time()
        smoother.simulate()
        milliseconds = 1e3 * (time.process_time() - start)
        return smoother.simulated_state[:self.panel["y"].shape[1]].T.copy(), milliseconds

    def fits_data(self, y: Array) -> bool:
        """The smoother subtracts a simulated path, so an explosive VAR leaves it rounding error."""
        return bool(np.nanmax(np.abs(y - self.panel["y"][self.lags:])) < 1e-6)

    def smoother_ms(self) -> float:
        """At the true parameters."""
        y, milliseconds = self.smooth(self.parameters)
        assert self.fits_data(y), "the smoother failed"
        return milliseconds
