"""`make bench-update`: update-posterior beside DynamicFactorMQ's `apply`, and beside a refit.

Both take parameters from one vintage and smooth the next one's whole panel, on one core.
`apply` costs the same at any parameters, so it gets those that the EM would start from.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

from runs import ROBUST, estimate, keep_to_one_core, prepare, timed

VINTAGES, REPEATS = ("2020-01", "2020-02"), 3


def cpu_seconds(work, *arguments):
    """Of the tools that `work` runs."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    work(*arguments)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def read_panel(path):
    with h5py.File(path) as file:
        months = pd.to_datetime(file["panel/time"][:], unit="D").to_period("M")
        return pd.DataFrame(file["panel/y"][:], months, file["panel/series"].asstr()[:])


def apply_seconds(old, new):
    before, after = read_panel(old), read_panel(new)
    model = DynamicFactorMQ(before, factors=8, factor_orders=2)
    fitted = model.filter(model.start_params, low_memory=True)
    start = time.process_time()
    fitted.apply(after[before.columns])
    return time.process_time() - start


def read_edge(summary):
    with h5py.File(summary) as file:
        edge = file["pattern/cell_gap"][:] == 2
        return file["missing/transformed_mean"][:][edge], file["missing/transformed_sd"][:][edge]


def vintages(data, folder):
    paths = [Path(data).expanduser() / f"{vintage}.csv" for vintage in VINTAGES]
    if all(path.exists() for path in paths):
        return paths, f"vintages {' and '.join(VINTAGES)}"
    timed("simulate", *ROBUST, "--series", 126, "--months", 730, "--vintages", 2,
          "--last", VINTAGES[1], "-o", folder)
    return [folder / path.name for path in paths], "SIMULATED data (give DATA=)"


def main(data, folder):
    paths, source = vintages(data, folder)
    old, new = (prepare(path, folder / path.stem, settings=ROBUST)[0] for path in paths)
    estimate(old, *ROBUST)
    refit = cpu_seconds(estimate, new, *ROBUST)
    updated, summary = folder / "updated.h5", folder / "summary.h5"
    command = ["update-posterior", old.with_name("posterior.h5"), new.with_name("pattern.h5"),
               "--threads", 1, "-o", updated]
    ours = min(cpu_seconds(timed, *command) for _ in range(REPEATS))
    summarizing = cpu_seconds(timed, "summarize", updated, "-o", summary)
    theirs = apply_seconds(old, new)
    (mean, _), (refitted, sd) = read_edge(summary), read_edge(new.with_name("summary.h5"))
    gaps = np.abs(mean - refitted) / sd
    print(f"The robust model on {source}, in CPU seconds\n"
          f"update-posterior                  {ours:6.2f}\n"
          f"DynamicFactorMQ's apply           {theirs:6.2f}   {theirs / ours:.1f} times as long\n"
          f"update-posterior and summarize    {ours + summarizing:6.2f}\n"
          f"gibbs-dfm and summarize           {refit:6.2f}\n"
          f"Its {len(gaps)} nowcasts and forecasts lie {np.sqrt(np.mean(gaps**2)):.3f} posterior "
          f"sd from the refit's, and at most {gaps.max():.3f}")


if __name__ == "__main__":
    keep_to_one_core()
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
