"""Running the tools for a benchmark. They are on the PATH."""

import os
import subprocess
from collections import namedtuple
from pathlib import Path

Cost = namedtuple("Cost", "seconds megabytes wall_seconds")  # seconds of CPU time
ROBUST = ("-c", "robust")


def timed(*command):
    """GNU time forks first, so this program's memory does not count."""
    result = subprocess.run(["/usr/bin/time", "-f", "%e %U %S %M", *map(str, command)], text=True,
                            stderr=subprocess.PIPE)
    if result.returncode:
        raise SystemExit(result.stderr)
    wall, user, system, kilobytes = map(float, result.stderr.split()[-4:])
    return Cost(user + system, kilobytes / 1024, wall)


def simulated(folder, series=126, months=762, flags=()):
    timed("simulate", "--series", series, "--months", months, "--vintages", 1, *flags,
          "-o", folder)
    return folder / "2020-06.csv"


def vintage_or_simulated(data, vintage, folder, *flags):
    path = Path(data).expanduser() / f"{vintage}.csv"
    if path.exists():
        return path, f"vintage {vintage}"
    return simulated(folder, flags=flags), f"SIMULATED data, for want of {path} (give DATA=)"


def prepare(csv, folder, *pattern_flags, settings=()):
    """Runs the first four filters. Returns the last one's file, and each one's cost."""
    folder.mkdir(exist_ok=True)
    costs, source = {}, csv
    for tool in ("transform", "pattern", "build-precision", "sample-missing"):
        flags = pattern_flags if tool == "pattern" else ()
        costs[tool] = timed(tool, *settings, *flags, source, "-o", folder / f"{tool}.h5")
        source = folder / f"{tool}.h5"
    return source, costs


def estimate(imputed, *flags):
    """Leaves posterior.h5 and summary.h5 beside the input. Returns the summary and both costs."""
    posterior, summary = imputed.with_name("posterior.h5"), imputed.with_name("summary.h5")
    sampling = timed("gibbs-dfm", "--threads", 1, *flags, imputed, "-o", posterior)
    return summary, sampling, timed("summarize", posterior, "-o", summary)


def keep_to_one_core():
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
