"""Tables 1 and 2 and figures 1 to 3 of Chan, Poon and Zhu (2023): `make monte-carlo`."""

import argparse
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from replications import FEWEST_SWEEPS, Json, replicate, smooth_along, squared_error
from var_runs import Dataset, read_group

PAPER_SWEEPS = 20000
# The chains that are timed or drawn are this many times as long as those of a replication.
LONGER = 3
# Months 1 to 30, 150 to 180 and the last 30 of a sample that starts in January 2000.
GAPS = ("Q1::2002-06", "Q2:2012-06:2014-12", "Q3:2022-07:")
TABLES: dict[str, list[Json]] = {
    "table-1": [{"quarterly": q, "monthly": m} for q in (1, 5) for m in (5, 10, 15)],
    "table-2": [{"quarterly": 3, "monthly": 10, "masks": GAPS}],
}
# Each varies one size of the design with 10 monthly and 5 quarterly series, 300 months and 5 lags.
SCALING = {"monthly": (5, 10, 15, 20, 25), "quarterly": (1, 3, 5, 10, 15),
           "periods": (150, 300, 600, 1200, 3000), "lags": (2, 5, 8, 12)}


def errors_of(result: Json) -> Json:
    """A replication's mean squared errors, and the differences that are judged in pairs.

    "minnesota" is the hard chain under priors on the data's scale, and "known" the conditional mean
    at the true parameters. "further" takes stretches twice as far apart, and "later" doubles the
    warm-up.
    """
    mse = {name: squared_error(result[name]) for name in ("hard", "soft", "smoother", "minnesota")}
    differences = {f"{name}_less_hard": mse[name] - mse["hard"] for name in ("soft", "smoother")}
    # Either of these moves the estimate if a chain is too short for it.
    for name in ("hard", "minnesota"):
        differences[f"{name}_further"] = squared_error(result[name], apart=2 / 3) - mse[name]
        differences[f"{name}_later"] = squared_error(result[name], start=1 / 3) - mse[name]
    return {**mse, "known": result["known"], **differences}


def measure_accuracy(design: Json, options: argparse.Namespace) -> Json:
    with ProcessPoolExecutor(options.processes) as pool:
        jobs = [pool.submit(replicate, options.out / "replications", design, seed, options.sweeps,
                            options.smoother_draws) for seed in range(1, options.replications + 1)]
        try:
            results = [job.result() for job in jobs]
        finally:
            pool.shutdown(cancel_futures=True)
    errors = pd.DataFrame(map(errors_of, results))
    return {**errors.mean().add_prefix("mse_"), **errors.sem().add_prefix("se_"),
            "smoother_failed": np.mean([result["smoother_failed"] for result in results])}


def measure_seconds(data: Dataset, sweeps: int) -> Json:
    """For the paper's number of sweeps. The smoother's are those of its draws alone."""
    seconds = {kind: data.fit(kind, sweeps)[1] / sweeps for kind in ("hard", "soft")}
    seconds["smoother"] = float(np.median([data.smoother_ms() for _ in range(3)])) / 1e3
    return {f"seconds_{name}": each * PAPER_SWEEPS for name, each in seconds.items()}


def tabulate(designs: list[Json], options: argparse.Namespace, scratch: Path) -> pd.DataFrame:
    rows = []
    for design in designs:
        print("{quarterly} quarterly and {monthly} monthly series".format(**design), flush=True)
        rows.append({"quarterly": design["quarterly"], "monthly": design["monthly"],
                     **measure_accuracy(design, options),
                     **measure_seconds(Dataset(scratch, **design), LONGER * options.sweeps),
                     "replications": options.replications, "sweeps": options.sweeps,
                     "smoother_draws": options.smoother_draws})
    return pd.DataFrame(rows)


def measure_scaling(scratch: Path) -> pd.DataFrame:
    rows = []
    for size, values in SCALING.items():
        for value in values:
            design: Json = {size: value}
            data = Dataset(scratch, **design)
            rows.append({"size": size, "value": value, "ms_hard": data.draw_ms("hard"),
                         "ms_soft": data.draw_ms("soft"), "ms_smoother": data.smoother_ms()})
    return pd.DataFrame(rows)


def posterior_means(data: Dataset, sweeps: int) -> pd.DataFrame:
    """Of each missing cell, by each method under priors on the data's scale, and as stated."""
    later, time, series = data.later_cells()
    means = pd.DataFrame({"series": data.panel["series"][series], "month": time + 1,
                          "truth": data.truth["y"][time, series]})
    quarter_ends = time - time % 3 + 2
    means["unpublished"] = np.isnan(data.panel["published"][quarter_ends, series]).astype(int)
    for name, kind, prior in [("stated", "hard", "paper"), ("soft", "soft", "minnesota"),
                              ("hard", "hard", "minnesota")]:
        posterior, _ = data.fit(kind, sweeps, prior=prior)
        draws = read_group(posterior, "posterior")["y_missing"][0][:, later]
        means[name] = draws.mean(axis=0, dtype=float)
    np.random.seed(data.seed)
    paths, _ = smooth_along(data, posterior, len(draws), len(draws) // 6)
    means["smoother"] = np.mean(list(paths.values()), axis=0)[time - data.lags, series]
    return means.sort_values(["series", "month"])


def draw(name: str, table: pd.DataFrame, out: Path) -> None:
    table.to_csv(out / f"{name}.csv", index=False)
    subprocess.run(["gnuplot", Path(__file__).resolve().with_name(f"{name}.gp")], cwd=out,
                   check=True)


def run(options: argparse.Namespace, scratch: Path) -> None:
    options.out.mkdir(parents=True, exist_ok=True)
    tables = {name: tabulate(designs, options, scratch) for name, designs in TABLES.items()}
    draw("scaling", measure_scaling(scratch), options.out)
    draw("means", posterior_means(Dataset(scratch, **TABLES["table-2"][0]),
                                  LONGER * options.sweeps), options.out)
    for name, table in tables.items():
        table.to_csv(options.out / f"{name}.csv", index=False)
        shown = table.filter(regex="^(quarterly|monthly|(mse|seconds)_[a-z]+)$")
        print(f"\n{name}: {options.replications} replications of {options.sweeps} sweeps; "
              f"CPU seconds scaled to {PAPER_SWEEPS} sweeps\n"
              + shown.to_string(index=False, float_format="{:.4g}".format))
    print(f"\nThe tables, scaling.svg and means.svg are in {options.out}")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("--replications", "--sweeps", "--smoother-draws"):
        parser.add_argument(name, type=int, required=True)
    parser.add_argument("--processes", type=int, help="by default one for each core")
    parser.add_argument("--out", type=Path, required=True)
    options = parser.parse_args(arguments)
    if options.replications < 1 or not 2 <= options.smoother_draws <= options.sweeps // 4:
        parser.error("give REPLICATIONS of 1 or more, and SMOOTHER_DRAWS from 2 to SWEEPS / 4")
    options.sweeps = max(options.sweeps, FEWEST_SWEEPS)
    with tempfile.TemporaryDirectory() as scratch:
        run(options, Path(scratch))


if __name__ == "__main__":
    main()
