"""`make bench-scaling`: each stage's share of a run, threads, and ten times the usual size."""

import sys
import tempfile
from pathlib import Path

from runs import estimate, prepare, simulated, timed, vintage_or_simulated

# No search or crossing, whose lengths depend on the data.
FIXED_WORK = ["--chains", 1, "--search-rounds", 0, "--warmup", 30, "--thin", 1]


def print_stages(data, folder):
    csv, title = vintage_or_simulated(data, "2022-09", folder)
    imputed, costs = prepare(csv, folder)
    _, costs["gibbs-dfm"], costs["summarize"] = estimate(imputed)
    total = sum(cost.seconds for cost in costs.values())
    print(f"The default run on {title}")
    for tool, cost in costs.items():
        print(f"{tool:16}{cost.seconds:7.2f} s{cost.seconds / total:7.1%}{cost.megabytes:6.0f} MB")
    two = timed("gibbs-dfm", "--threads", 2, imputed, "-o", folder / "posterior.h5")
    print(f"Two threads: {two.wall_seconds:.2f} s by the clock, "
          f"{costs['gibbs-dfm'].wall_seconds / two.wall_seconds:.2f} times as fast")


def print_sizes(folder):
    print(f"\nSimulated data\n{'months':>7}{'series':>7}{'draws':>7}"
          f"{'gibbs-dfm':>20}{'summarize':>20}{'bridge':>20}")
    for months, series, draws in [(762, 126, 500), (7620, 126, 500), (762, 1260, 500),
                                  (762, 126, 5000)]:
        imputed, _ = prepare(simulated(folder, series, months), folder, "--target", "SIM009")
        _, *costs = estimate(imputed, *FIXED_WORK, "--draws", draws)
        # With so long a half-life, every month is in the regression.
        costs.append(timed("bridge", folder / "posterior.h5", "--half-life", 10**6,
                           "-o", folder / "bridged.h5"))
        print(f"{months:7}{series:7}{draws:7}"
              + "".join(f"{cost.seconds:9.2f} s{cost.megabytes:6.0f} MB" for cost in costs))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print_stages(sys.argv[1], Path(scratch))
        print_sizes(Path(scratch))
