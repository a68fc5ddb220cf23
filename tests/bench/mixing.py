"""`make bench-mixing`: inefficiency factors by block, from unthinned draws of two chains."""

import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

from runs import estimate, prepare, vintage_or_simulated

BLOCKS = ["factor", "loading", "psi", "phi", "sigma2_h", "h_level", "h_probe", "missing"]


def row(title, imputed, *flags):
    summary, _, _ = estimate(imputed, "--thin", 1, *flags)
    with h5py.File(summary) as file:
        cells = ["{:.1f} / {:.0f} / {:.0f}".format(
            *np.nanpercentile(file[f"{block}/inefficiency"][:], [50, 95, 100])) for block in BLOCKS]
    print(f"| {title} | " + " | ".join(cells) + " |", flush=True)


def main(data, folder):
    print("Median / 95th percentile / maximum\n\n| | " + " | ".join(BLOCKS) + " |")
    print("|---" * (len(BLOCKS) + 1) + "|")
    for vintage in ("2020-02", "2020-05", "2021-06", "2022-09"):
        csv, title = vintage_or_simulated(data, vintage, folder)
        imputed, _ = prepare(csv, folder)
        row(title, imputed, "--chains", 2, "--draws", 5000)
    row(f"{title}, plain, one chain", imputed, "--sampler", "plain", "--chains", 1,
        "--warmup", 1000, "--draws", 10000)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
