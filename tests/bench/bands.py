"""How often finished studies' bands held what was later published.

    /usr/bin/python3 tests/bench/bands.py vintages/gdp-nowcasts --break 2015-01

Cells and outcomes are those of `score`. The studies' cells are pooled. A month's cells err
together, and so do a period's nowcasts from several vintages, so the standard errors treat each
month or period of a study as one observation.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

BIN = Path(os.environ.get("RAGGED_BIN", Path(__file__).resolve().parents[2] / "build/bin"))
BANDS = {"68%": ("model_q16", "model_q84"), "90%": ("model_q05", "model_q95")}


def scored_cells(study: Path) -> pd.DataFrame:
    """The released nowcasts, each with its `kind`, and the `cluster` that it errs with."""
    with tempfile.TemporaryDirectory() as folder:
        if status := subprocess.run([BIN / "score", study, "--csv", folder, "-q"]).returncode:
            sys.exit(status)
        months = pd.read_csv(Path(folder) / "nowcasts.csv")
        tables = [months.assign(kind=months.ahead.map({0: "ragged edge", 1: "one month on"}))]
        for periods in map(pd.read_csv, Path(folder).glob("*ly_nowcasts.csv")):
            periods = periods.assign(kind=periods.series + ", at any time")
            last = periods.sort_values("vintage").groupby(["series", "date"]).tail(1)
            tables += [last.assign(kind=last.series + ", last nowcast"), periods]
    cells = pd.concat(tables).dropna(subset=["actual", "kind"])
    return cells.assign(cluster=f"{study} " + cells.date)


def coverage(held: pd.Series, cluster: pd.Series) -> str:
    """In per cent, with its standard error."""
    sums = (held - held.mean()).groupby(cluster.to_numpy()).sum()
    return f"{100 * held.mean():.1f} ± {100 * np.sqrt((sums**2).sum()) / len(held):.1f}"


def measures(cells: pd.DataFrame) -> dict[str, object]:
    return {"cells": len(cells),
            **{band: coverage(cells.actual.between(cells[low], cells[high]), cells.cluster)
               for band, (low, high) in BANDS.items()}}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", type=Path, nargs="+", help="the folders of their results")
    parser.add_argument("--break", dest="breaks", action="append", default=[], metavar="YYYY-MM",
                        help="also count the vintages from this one on apart from the earlier")
    arguments = parser.parse_args()
    cells = pd.concat(map(scored_cells, arguments.studies), ignore_index=True)
    era = np.searchsorted(sorted(arguments.breaks), cells.vintage, side="right")
    samples = [cells, *(part for _, part in cells.groupby(era) if arguments.breaks)]
    rows = {(f"{sample.vintage.min()} to {sample.vintage.max()}", kind): measures(chosen)
            for sample in samples for kind, chosen in sample.groupby("kind", sort=False)}
    if cells.simulated.any():
        print("SIMULATED DATA")
    print(pd.DataFrame.from_dict(rows, orient="index").to_string())


if __name__ == "__main__":
    main()
