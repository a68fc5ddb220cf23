"""Tables 1 and 2 of Chan, Poon and Zhu (2023), and its scaling figures: `make monte-carlo`."""

import argparse
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from panels import read_group
from state_space import companion_model, read_draw
from statsmodels.tsa.statespace.kalman_smoother import SMOOTHER_STATE
from var_runs import Dataset

PAPER_SWEEPS = 20000
METHODS = ["hard", "soft", "smoother"]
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


def replicate(data, sweeps, smoother_draws):
    """Each method's mean squared error for a cell, and its seconds for the paper's sweeps."""
    later = data.cells["cell_time"] >= data.lags
    time, series = data.cells["cell_time"][later], data.cells["cell_series"][later]
    truth, result = data.truth["y"][time, series], {}
    for name, kind, prior in CHAINS:
        posterior, seconds = data.fit(kind, sweeps, prior=prior)
        draws = read_group(posterior, "posterior")["y_missing"][0][:, later]
        result[f"mse_{name}"] = np.mean((draws.mean(axis=0, dtype=float) - truth) ** 2)
        result[f"seconds_{name}"] = seconds * PAPER_SWEEPS / sweeps
    known = companion_model(data.panel, data.parameters).smooth(SMOOTHER_STATE).smoothed_state
    result["mse_known"] = np.mean((known[series, time - data.lags] - truth) ** 2)

    # Too slow for a chain of its own, the smoother draws once at each of a few of the hard chain's
    # parameters. The variance of so short an average is taken out of its error.
    posterior = data.folder / "posterior-paper-hard.h5"
    chosen = np.linspace(0, len(draws) - 1, smoother_draws).astype(int)
    paths, milliseconds = zip(*(data.smooth(read_draw(posterior, 0, draw)) for draw in chosen))
    draws = np.array(paths)[:, time - data.lags, series]
    result["mse_smoother"] = np.mean((draws.mean(axis=0) - truth) ** 2
                                     - draws.var(axis=0, ddof=1) / smoother_draws)
    result["seconds_smoother"] = np.mean(milliseconds) / 1e3 * PAPER_SWEEPS
    return result


def tabulate(folder, designs, options):
    rows = []
    for design in designs:
        runs = pd.DataFrame(replicate(Dataset(folder, seed=1 + r, **design), options.sweeps,
                                      options.smoother_draws) for r in range(options.replications))
        rows.append({"quarterly": design["quarterly"], "monthly": design["monthly"],
                     **{f"mse_{m}": runs[f"mse_{m}"].mean() for m in METHODS},
                     "se_hard": runs["mse_hard"].sem(),
                     "mse_minnesota": runs["mse_minnesota"].mean(),
                     "se_minnesota": runs["mse_minnesota"].sem(),
                     "mse_known": runs["mse_known"].mean(),
                     **{f"seconds_{m}": runs[f"seconds_{m}"].mean() for m in METHODS}})
    return pd.DataFrame(rows)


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
    np.random.seed(1)  # statsmodels draws from the global generator

    with tempfile.TemporaryDirectory() as scratch:
        for name, designs in TABLES.items():
            publish(tabulate(Path(scratch), designs, options), options.out, name,
                    f"{name}: {options.replications} replications of {options.sweeps} sweeps; "
                    f"CPU seconds scaled to {PAPER_SWEEPS} sweeps")
        publish(measure_scaling(Path(scratch)), options.out, "scaling",
                "CPU milliseconds of one draw of the missing data")
    subprocess.run(["gnuplot", Path(__file__).resolve().with_name("scaling.gp")], cwd=options.out,
                   check=True)
    print(f"\nThe tables and scaling.svg are in {options.out}")


if __name__ == "__main__":
    main()
