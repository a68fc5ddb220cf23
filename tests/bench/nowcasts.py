"""Compares a finished study's nowcasts with those of statsmodels' DynamicFactorMQ.

    OPENBLAS_NUM_THREADS=1 /usr/bin/python3 tests/bench/nowcasts.py vintages/results 2021-06 2022-09

DynamicFactorMQ gets the same standardised panel and number of factors, each an AR(2), with AR(1)
errors (the most that it allows) and constant variances. It sees only the last 20 years, because
with a state for each series the whole sample takes 4 GB and 8 s for each EM step. Cells, outcomes
and units are those of `score`.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
from scipy.stats import norm
from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

BIN = Path(os.environ.get("RAGGED_BIN", Path(__file__).resolve().parents[2] / "build" / "bin"))
METHODS = {"model": "ragged", "mq": "DynamicFactorMQ", "ar2": "AR(2)"}
BANDS = {"68%": ("q16", "q84"), "90%": ("q05", "q95")}


def scored_nowcasts(study):
    with tempfile.TemporaryDirectory() as folder:
        status = subprocess.run([BIN / "score", study, "--csv", folder, "-q"]).returncode
        if status:
            sys.exit(status)
        nowcasts = pd.read_csv(Path(folder) / "nowcasts.csv")
    nowcasts["series"] = nowcasts.series.str.removeprefix("'")
    return nowcasts.dropna(subset=["actual", "ar2_mean"])


def read_run(path):
    """The standardised panel, each series' center and scale, and the number of factors."""
    with h5py.File(path) as file:
        panel = file["panel"]
        months = pd.DatetimeIndex(panel["time"][:].astype("datetime64[D]")).to_period("M")
        y = pd.DataFrame(panel["y"][:], months, panel["series"].asstr()[:])
        return y, panel["center"][:], panel["scale"][:], file["posterior/f"].shape[-1]


def fit(y, factors, iterations):
    """The smoothed mean and standard deviation of every cell, and the EM's last relative gain."""
    model = DynamicFactorMQ(y, factors=factors, factor_orders=2, standardize=False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "EM reached maximum number of iterations")
        result = model.fit_em(maxiter=iterations, cov_type="none")
    design = model.ssm["design"]
    variance = np.array([
        ((design @ covariance) * design).sum(axis=1)
        for covariance in result.smoothed_state_cov.transpose(2, 0, 1)
    ])
    likelihood = result.mle_retvals.llf
    gain = abs(likelihood[-1] / likelihood[-2] - 1)
    return (design @ result.smoothed_state).T, np.sqrt(variance.clip(0)), gain


def with_rival(cells, path, months, iterations):
    y, center, scale, factors = read_run(path)
    y = y.tail(months)
    start = time.process_time()
    mean, sd, gain = fit(y, factors, iterations)
    print(
        f"{cells.vintage.iloc[0]}: DynamicFactorMQ took {time.process_time() - start:.0f} s; "
        f"its last EM step changed the log-likelihood by a relative {gain:.1e}"
    )
    t = y.index.get_indexer(pd.PeriodIndex(cells.date, freq="M"))
    i = y.columns.get_indexer(cells.series)
    law = norm(mean[t, i] * scale[i] + center[i], sd[t, i] * scale[i])
    z = (cells.actual - law.mean()) / law.std()
    return cells.assign(
        mq_mean=law.mean(),
        mq_crps=law.std() * (z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - 1 / np.sqrt(np.pi)),
        **{f"mq_{q}": law.ppf(int(q[1:]) / 100) for band in BANDS.values() for q in band},
    )


def measures(cells, method):
    law = cells.rename(columns=lambda name: name.removeprefix(f"{method}_"))
    return {
        "nowcasts": len(law),
        "RMSE": np.sqrt((((law["mean"] - law.actual) / law.unit) ** 2).mean()),
        "CRPS": (law.crps / law.unit).mean(),
        **{band: law.actual.between(law[a], law[b]).mean() for band, (a, b) in BANDS.items()},
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("study", type=Path, help="the results folder of make vintages")
    parser.add_argument("vintages", nargs="+", metavar="YYYY-MM")
    parser.add_argument("--months", type=int, default=240, help="DynamicFactorMQ's sample")
    parser.add_argument("--iterations", type=int, default=20, help="the cap on EM steps")
    arguments = parser.parse_args()
    nowcasts = scored_nowcasts(arguments.study)
    for vintage in set(arguments.vintages) - set(nowcasts.vintage):
        sys.exit(f"{arguments.study}: no nowcast of {vintage} has been released; name another")

    samples = {}
    for vintage in arguments.vintages:
        path = arguments.study / vintage / "unbalanced" / "posterior.h5"
        cells = nowcasts[nowcasts.vintage == vintage]
        samples[vintage] = with_rival(cells, path, arguments.months, arguments.iterations)
    if len(samples) > 1:
        samples["all"] = pd.concat(samples.values())
    rows = {
        (sample, name): measures(cells, method)
        for sample, cells in samples.items()
        for method, name in METHODS.items()
    }
    if nowcasts.simulated.any():
        print("SIMULATED DATA")
    print(pd.DataFrame.from_dict(rows, orient="index").to_string(float_format="%.3f"))


if __name__ == "__main__":
    main()
