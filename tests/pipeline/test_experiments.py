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


def compared(folder, effect, name):
    return pandas.read_csv(folder / f"{effect}-effect/report-files/{name}.csv")


def changes(folder, effect):
    return dict(compared(folder, effect, "setup")[["name", "b"]].values)


def test_another_seed_changes_nothing_else(printed, folder):
    assert "show no clear difference" in printed["Change the seed"]
    assert changes(folder, "seed") == {"sampler.seed": 2}


def test_winsorising_shrinks_the_largest_swing(printed, folder):
    assert np.nanmax(abs(read_group(folder / "clipped" / RUN / "summary.h5", "panel")["y"])) == 2
    assert "differ by more than Monte Carlo error" in printed["Swap the data"]
    assert "clip.py" in changes(folder, "clip")["transform"]
    first = compared(folder, "clip", "factors").query("factor_a == 1")
    swing = first.loc[first["mean_a"].abs().idxmax()]
    assert np.sign(swing["mean_a"]) * swing["z"] < -4


def test_a_scenario_holds_in_every_draw_and_moves_the_factor(printed, folder):
    file = folder / "scenario" / RUN / "posterior.h5"
    posterior = read_group(file, "posterior")
    pair = posterior["y_missing"][..., read_group(file, "constraints")["indices"]]
    assert pair.mean(axis=-1) == pytest.approx(-2, abs=1e-5) and pair[..., 0].std() > 0.05
    # The paper's prior leaves the factor little persistence, so its own forecast is about 0.
    factor = read_group(folder / "scenario" / RUN / "summary.h5", "factor")
    assert factor["mean"][-1, 0] < -factor["sd"][-1, 0]


def test_a_script_as_the_sampler(printed, folder):
    (pair,) = compared(folder, "model", "pairs").itertuples()
    assert (pair.factor_a, pair.paired_by) == (1, "correlation") and pair.correlation > 0.7
    assert "Loadings and shares of variance are left out" in (
        folder / "principal/report.html").read_text()


def test_a_looser_prior_gives_a_more_persistent_factor(printed, folder):
    base, loose = map(numbers, printed["Change a prior"].splitlines()[-2:])
    summaries = [read_group(folder / out / RUN / "summary.h5", "phi") for out in ("base", "loose")]
    error = sum((phi["sd"] / np.sqrt(phi["ess_bulk"]))[0].sum() for phi in summaries)
    assert loose[0] - base[0] > 4 * error
    assert changes(folder, "prior") == {"dfm.priors.phi_variance": 1}
    assert (compared(folder, "prior", "pairs")["rms_sds"] < 0.25).all()


def test_dropping_a_series_reruns_from_pattern(printed, folder):
    base, without = (set(read_group(folder / out / RUN / "summary.h5", "panel")["series"])
                     for out in ("base", "without"))
    assert base - without == {b"SIM009"}
    assert changes(folder, "drop")["pattern"] == "pattern --drop SIM009"
    assert len({(folder / out / "2020-02/panel.h5").stat().st_mtime_ns
                for out in ("base", "without")}) == 1


def test_xarray_and_r_see_the_same_draws(printed, folder):
    f = read_group(folder / "base" / RUN / "posterior.h5", "posterior")["f"][..., 0]
    assert numbers(printed["Open the draws in xarray"]) == [np.mean(f[..., -1] > f[..., -2])]
    row = pandas.read_csv(folder / "base/realtime.csv").iloc[-2]
    in_r = numbers(printed["Open the draws in R"])
    assert in_r == pytest.approx([row["mean"], row["rhat"]], 1e-5)
