"""Compares two studies that differ in their seed alone: `seeds.py OUT1 OUT2`."""

import sys

import numpy as np
import pandas as pd

# Among 576 normal numbers, one is this large once in 30 times.
MOST_ERRORS = 4


def names(rows):
    return ", ".join(sorted({f"{vintage} {panel}" for vintage, panel, _ in rows.index})) or "none"


def main(*folders):
    studies = [pd.read_csv(f"{folder}/realtime.csv", index_col=["vintage", "panel", "factor"])
               for folder in folders]
    for folder, study in zip(folders, studies):
        runs = study.converged.groupby(["vintage", "panel"]).min()
        print(f"{folder}: {runs.sum()} of {len(runs)} runs converged; not: "
              f"{names(study[study.converged == 0])}")
    first, second = studies[0].align(studies[1], join="inner")
    error = np.sqrt(first.sd**2 / first.ess_bulk + second.sd**2 / second.ess_bulk)
    z = (first["mean"] - second["mean"]) / error
    apart = z.abs() > MOST_ERRORS
    runs = apart.groupby(["vintage", "panel"]).any()
    flagged = ((first.converged == 0) | (second.converged == 0)).groupby(["vintage", "panel"])
    print(f"{(~runs).sum()} of {len(runs)} runs agree within {MOST_ERRORS} Monte Carlo standard "
          f"errors in every factor; the median |z| is {z.abs().median():.2f} (0.67 if all is well)")
    print("Apart, and flagged:", names(z[apart & flagged.transform("any")]))
    print("Apart, and not flagged:", names(z[apart & ~flagged.transform("any")]))
    distance = (first["mean"] - second["mean"]).abs() / np.sqrt((first.sd**2 + second.sd**2) / 2)
    print(f"Differences in posterior standard deviations: median {distance.median():.2f}, "
          f"95th percentile {distance.quantile(0.95):.2f}, largest {distance.max():.1f}")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
