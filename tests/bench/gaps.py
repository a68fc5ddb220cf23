"""`make bench-gaps`: how well the robust model's bands cover twelve years that it was not shown.

Each complete series but the anchors is masked once, a fifth of them in each run, at the sample's
start, middle or end by turns. A series is well explained if the factors account for over half of
its variance in the months that are left.
"""

import json
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
import pandas as pd

from runs import ROBUST, estimate, prepare, timed, vintage_or_simulated

RUNS, MASKED_MONTHS = 5, 144
PRESET = Path(__file__).resolve().parents[2] / "pipelines/robust.json"


def read_panel(csv, folder):
    timed("transform", csv, "-o", folder / "panel.h5")
    with h5py.File(folder / "panel.h5") as file:
        months = pd.to_datetime(file["panel/time"][:], unit="D").strftime("%Y-%m")
        return pd.DataFrame(file["panel/y"][:], months, file["panel/series"].asstr()[:])


def explained_shares(posterior):
    """Of each series' variance over its observed months, by the mean common component."""
    with h5py.File(posterior) as file:
        f, loading = (np.concatenate(file["posterior"][name]) for name in ("f", "loading"))
        y = pd.DataFrame(file["panel/y"][:], columns=file["panel/series"].asstr()[:])
    return 1 - (y - np.tensordot(f, loading, ([0, 2], [0, 2])) / len(f)).var() / y.var()


def cover(csv, folder, y, masks):
    """A row for each masked series; `masks` gives each its place and first row."""
    flags = [f"--mask={name}:{y.index[first]}:{y.index[first + MASKED_MONTHS - 1]}"
             for name, (_, first) in masks.items()]
    summary, _, _ = estimate(prepare(csv, folder, *flags, settings=ROBUST)[0], *ROBUST)
    with h5py.File(summary) as file:
        time, series = file["pattern/cell_time"][:], file["pattern/cell_series"][:]
        quantiles, sd = file["missing/quantiles"][:], file["missing/sd"][:]
    explained = explained_shares(summary.with_name("posterior.h5"))
    for name, (place, _) in masks.items():
        cells = (series == y.columns.get_loc(name)) & (time < len(y))
        truth, (q05, q16, _, q84, q95) = y[name].values[time[cells]], quantiles[:, cells]
        yield {"place": place, "kind": "well explained" if explained[name] > 0.5 else "the others",
               "68% band": np.mean((q16 <= truth) & (truth <= q84)),
               "90% band": np.mean((q05 <= truth) & (truth <= q95)), "sd": sd[cells].max()}


def main(data, folder):
    csv, title = vintage_or_simulated(data, "2020-01", folder, "--robust")
    y = read_panel(csv, folder)
    anchors = json.loads(PRESET.read_text())["dfm"]["anchors"]
    complete = [name for name in y.dropna(axis=1) if name not in anchors]
    spare = len(y) - MASKED_MONTHS
    places = [("start", 0), ("middle", spare // 2), ("end", spare)]
    rows = []
    for run in range(RUNS):
        masks = {name: places[i % 3] for i, name in enumerate(complete) if i % RUNS == run}
        rows += cover(csv, folder / "run", y, masks)
    table = pd.DataFrame(rows)
    table = pd.concat([table, table.assign(place=table.kind), table.assign(place="all")])
    table = table.groupby("place", sort=False)
    print(f"{title}: {len(complete)} series, each with {MASKED_MONTHS} months masked")
    print(table[["68% band", "90% band"]].agg(["mean", "sem", "count"]).round(3))
    print("Largest sd:", table.sd.max().round(1).to_dict())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
