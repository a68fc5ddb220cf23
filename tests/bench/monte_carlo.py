"""Tables 1 and 2 of Chan, Poon and Zhu (2023), and its scaling figures: `make monte-carlo`."""

import argparse
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from panels import read_group
from state_space import companion_model, read_draw
from statsmodels.tsa.statespace.kalman_smoother import SMOOTHER_STATE
from var_runs import Dataset

PAPER_SWEEPS = 20000
COLUMNS = ["mse_hard", "mse_soft", "mse_smoother", "mse_minnesota", "mse_known",
           "seconds_hard", "seconds_soft", "seconds_smoother", "smoother_failed"]
CHAINS = [("hard", "hard", "paper"), ("soft", "soft", "paper"), ("minnesota", "hard", "minnesota")]
# Months 1 to 30, 150 to 180 and the last 30 of a sample that starts in January 2000.
GAPS = ("Q1::2002-06", "Q2:2012-06:2014-12", "Q3:2022-07:")
TABLES = {
    "table-1": [{"quarterly": q, "monthly": m} for q in (1, 5) for m in (5, 10, 15)],
    "table-2": [{"quarterly": 3, "monthly": 10, "masks": GAPS}],
}
# Each varies one size of the design with 10 monthly and 5 quarterly series, 300 months and 5 lags.
SCALING = {"monthly": (5, 10, 15, 20, 25), "quarterly": (1, 3, 5, 10, 15),
           "periods": (150, 300, 600, 1200, 3000), "lags": (2, 5, 8, 12)}


def smooth_along(data, posterior, stored, count):
    """Smoother draws at `count` of a chain's `stored` parameters, and their mean milliseconds."""
    paths, times = [], []
    for draw in np.random.permutation(stored):
        path, milliseconds = data.smooth(read_draw(posterior, 0, draw))
        times.append(milliseconds)
        if data.fits_data(path):
            paths.append(path)
        if len(paths) == count:
            break
    return np.array(paths), np.mean(times), 1 - len(paths) / len(times)


def compare(data, options):
    """Each method's mean squared error for a cell, and its seconds for the paper's sweeps."""
    later = data.cells["cell_time"] >= data.lags
    time, series = data.cells["cell_time"][later], data.cells["cell_series"][later]
    truth, result = data.truth["y"][time, series], {}
    for name, kind, prior in CHAINS:
        posterior, seconds = data.fit(kind, options.sweeps, prior=prior)
        draws = read_group(posterior, "posterior")["y_missing"][0][:, later]
        result[f"mse_{name}"] = np.mean((draws.mean(axis=0, dtype=float) - truth) ** 2)
        result[f"seconds_{name}"] = seconds * PAPER_SWEEPS / options.sweeps
    known = companion_model(data.panel, data.parameters).smooth(SMOOTHER_STATE).smoothed_state
    result["mse_known"] = np.mean((known[series, time - data.lags] - truth) ** 2)

    # Too slow for a chain of its own, the smoother draws once at each of a few of the hard chain's
    # parameters. The variance of so short an average is taken out of its error.
    paths, milliseconds, result["smoother_failed"] = smooth_along(
        data, data.folder / "posterior-paper-hard.h5", len(draws), options.smoother_draws)
    draws = paths[:, time - data.lags, series]
    result["mse_smoother"] = np.mean((draws.mean(axis=0) - truth) ** 2
                                     - draws.var(axis=0, ddof=1) / len(draws))
    result["seconds_smoother"] = milliseconds / 1e3 * PAPER_SWEEPS
    return result


def replicate(design, options, seed):
    np.random.seed(seed)  # statsmodels draws from the global generator
    with tempfile.TemporaryDirectory() as scratch:
        return compare(Dataset(Path(scratch), seed=seed, **design), options)


def tabulate(designs, options):
    seeds = range(1, options.replications + 1)
    with ProcessPoolExecutor() as pool:
        jobs = [pool.map(partial(replicate, design, options), seeds) for design in designs]
        tables = [pd.DataFrame(list(job)) for job in jobs]
    return pd.DataFrame({"quarterly": design["quarterly"], "monthly": design["monthly"],
                         **runs[COLUMNS].mean(), "se_hard": runs["mse_hard"].sem(),
                         "se_minnesota": runs["mse_minnesota"].sem()}
                        for design, runs in zip(designs, tables))


def measure_scaling(folder):
    rows = []
    for size, values in SCALING.items():
        for value in values:
            data = Dataset(folder, **{size: value})
            rows.append({"size": size, "value": value, "ms_hard": data.draw_ms("hard"),
                         "ms_soft": data.draw_ms("soft"), "ms_smoother": data.smoother_ms()})
    return pd.DataFrame(rows)


def publish(table, out, name, title):
    table.to_csv(out / f"{name}.csv", index=False)
    print(f"\n{title}\n{table.to_string(index=False, float_format='{:.4g}'.format)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("--replications", "--sweeps", "--smoother-draws"):
        parser.add_argument(name, type=int, required=True)
    parser.add_argument("--out", type=Path, required=True)
    options = parser.parse_args()
    if options.replications < 1 or not 2 <= options.smoother_draws <= options.sweeps // 4:
        parser.error("give REPLICATIONS of 1 or more, and SMOOTHER_DRAWS from 2 to SWEEPS / 4")
    options.out.mkdir(parents=True, exist_ok=True)

    for name, designs in TABLES.items():
        publish(tabulate(designs, options), options.out, name,
                f"{name}: {options.replications} replications of {options.sweeps} sweeps; "
                f"CPU seconds scaled to {PAPER_SWEEPS} sweeps")
    with tempfile.TemporaryDirectory() as scratch:
        publish(measure_scaling(Path(scratch)), options.out, "scaling",
                "CPU milliseconds of one draw of the missing data")
    subprocess.run(["gnuplot", Path(__file__).resolve().with_name("scaling.gp")], cwd=options.out,
                   check=True)
    print(f"\nThe tables and scaling.svg are in {options.out}")


if __name__ == "__main__":
    main()
