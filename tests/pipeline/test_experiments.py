"""Runs docs/guides/experiments.md as a reader would, and checks what it says will happen."""

import re

import numpy as np
import pandas
import pytest
from posteriors import read_group

RUN = "2020-02/unbalanced"
PAGE = "guides/experiments.md"


def numbers(text):
    return [float(word) for word in re.findall(r"-?\d+\.\d*(?:e-?\d+)?", text)]


def test_a_script_as_the_sampler(printed, folder):
    assert "open principal/report.html" in printed["Swap a stage for a Python script"]
    ours, theirs = (read_group(folder / out / RUN / "summary.h5", "factor")["mean"]
                    for out in ("base", "principal"))
    assert theirs.shape[1] == 1 and np.corrcoef(ours[:, 0], theirs[:, 0])[0, 1] > 0.7
    assert "Loadings and shares of variance are left out" in (
        folder / "principal/report.html").read_text()


def test_a_looser_prior_gives_a_more_persistent_factor(printed, folder):
    base, loose = map(numbers, printed["Change a prior and compare two studies"].splitlines()[-2:])
    summaries = [read_group(folder / out / RUN / "summary.h5", "phi") for out in ("base", "loose")]
    error = sum((phi["sd"] / np.sqrt(phi["ess_bulk"]))[0].sum() for phi in summaries)
    assert loose[0] - base[0] > 4 * error


def test_dropping_a_series_reruns_from_pattern(printed, folder):
    base, without = (set(read_group(folder / out / RUN / "summary.h5", "panel")["series"])
                     for out in ("base", "without"))
    assert base - without == {b"SIM009"}
    assert len({(folder / out / "2020-02/panel.h5").stat().st_mtime_ns
                for out in ("base", "without")}) == 1


def test_xarray_and_r_see_the_same_draws(printed, folder):
    f = read_group(folder / "base" / RUN / "posterior.h5", "posterior")["f"][..., 0]
    assert numbers(printed["Open a posterior in xarray"]) == [np.mean(f[..., -1] > f[..., -2])]
    row = pandas.read_csv(folder / "base/realtime.csv").iloc[-2]
    in_r = numbers(printed["Open a posterior in R"])
    assert in_r == pytest.approx([row["mean"], row["rhat"]], 1e-5)
