"""The VAR's speed, in CPU time on one core: `make bench-var`."""

import tempfile
from pathlib import Path

import numpy as np
from var_runs import Dataset

ROUNDS = 9
SWEEPS = 20000


def report(what, value, target, met):
    print(f"{what:<52}{value:>8}   target {target}: {'met' if met else 'MISSED'}", flush=True)


def main(folder):
    data = Dataset(folder)
    # In turns, so that a change in the machine's load meets them all.
    hard, soft, smoother = np.median(
        [(data.draw_ms("hard"), data.draw_ms("soft"), data.smoother_ms()) for _ in range(ROUNDS)],
        axis=0)
    print("One draw of the missing data: 300 months, 5 lags, 10 monthly and 5 quarterly series")
    print(f"  hard {hard:.3f} ms, soft {soft:.3f} ms; statsmodels' smoother {smoother:.1f} ms")
    report("Smoother over hard constraints", f"{smoother / hard:.0f}", "at least 200",
           smoother >= 200 * hard)
    report("Hard over soft constraints", f"{hard / soft:.2f}", "at most 2", hard <= 2 * soft)
    _, seconds = Dataset(folder, monthly=15).fit("hard", SWEEPS, thin=1)
    report(f"Seconds for {SWEEPS:,} sweeps of 20 series, hard", f"{seconds:.1f}", "at most 60",
           seconds <= 60)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
