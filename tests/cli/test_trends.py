"""summarize on the robust model's shared scale and trends."""

import json

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray
from numpy.testing import assert_allclose

from panels import assert_one_line, read_group
from quarters import WEIGHTS, add_trend, write_panel_with_gdp
from revisions import parameters, replace, write_run


@pytest.fixture
def posterior(run, tmp_path):
    panel = write_panel_with_gdp(run, tmp_path / "2020-03")
    path = write_run(run, panel, [parameters(series=7)] * 2)
    months = add_trend(path, [6, 0]).shape[2]
    rng = np.random.default_rng(8)
    with h5py.File(path, "a") as file:
        file["posterior"].attrs.update(preset="robust", departures="a shared scale")
        file["posterior/shared_scale"] = rng.lognormal(size=(2, 20, months))
        file["posterior/sigma2_trend"] = rng.lognormal(size=(2, 20, 2))
        file["posterior/log_scale_mean"] = rng.normal(size=(2, months, 9))
    return path


def test_trends_are_in_the_units_of_the_published_values(run, posterior, tmp_path):
    printed = run("summarize", posterior, "--json", "--csv", tmp_path).stdout
    panel, draws = read_group(posterior), read_group(posterior, "posterior")["trend"]
    monthly = draws * panel["scale"][[6, 0]] + panel["center"][[6, 0]]
    expected = monthly * [WEIGHTS.sum(), 1]
    table = pd.read_csv(tmp_path / "trend.csv")
    assert list(table.trend[:2]) == ["GDP", "INDPRO"] and table.rhat.notna().all()
    assert_allclose(table.transformed_q16, np.quantile(expected, 0.16, axis=(0, 1)).ravel(), 1e-4)
    # March was appended to complete the quarter, so February is the latest month.
    latest = expected[:, :, -2].mean(axis=(0, 1))
    assert_allclose([trend["mean"] for trend in json.loads(printed)["trends"]], latest, 1e-5)


def test_trend_growth_is_the_drifting_mean_plus_the_slow_part_of_the_rest(run, posterior, tmp_path):
    printed = run("summarize", posterior, "--json", "--csv", tmp_path).stdout
    panel, draws = read_group(posterior), read_group(posterior, "posterior")
    cells = read_group(posterior, "pattern")["cell_series"] == 6
    drift, y = draws["trend"][:, :, :-1, 0], draws["y_missing"][..., cells][..., :-1]
    common = np.einsum("cdtk,cdk->cdt", draws["f"][:, :, :-1], draws["loading"][:, :, 6])
    steps = np.diff(np.eye(y.shape[-1]), axis=0)
    average = np.linalg.inv(np.eye(y.shape[-1]) + 36**2 * steps.T @ steps)
    slow = drift + (common + (y - drift - common).mean(axis=(0, 1))) @ average
    growth = WEIGHTS.sum() * (slow * panel["scale"][6] + panel["center"][6])
    table = pd.read_csv(tmp_path / "trend_growth.csv").query("trend == 'GDP'")[:-1]
    expected = [growth.mean(axis=(0, 1)), np.quantile(growth, 0.84, axis=(0, 1))]
    assert_allclose(table[["mean", "q84"]].T, 100 * np.expm1(np.array(expected) / 100), atol=1e-4)
    latest = table["mean"].iloc[-1]
    assert json.loads(printed)["trends"][0]["trend_growth"] == pytest.approx(latest)
    text = run("summarize", posterior, "--table").stdout.decode()
    assert f"{latest:.2f}" in text.split("trend in 2020-02")[1].splitlines()[1]


def test_scales_are_labelled_and_the_preset_is_kept(run, posterior, tmp_path):
    out, draws = tmp_path / "summary.h5", read_group(posterior, "posterior")
    run("summarize", posterior, "-o", out)
    with h5py.File(out) as file:
        assert file["summary"].attrs["preset"] == "robust" and "log_scale_mean" not in file
        assert file["summary"].attrs["departures"] == "a shared scale"
        assert list(file["sigma2_trend/trend"].asstr()) == ["GDP", "INDPRO"]
        assert_allclose(file["log_scale/mean"], draws["log_scale_mean"].mean(axis=0))
    with xarray.open_dataset(out, group="shared_scale", engine="h5netcdf") as scale:
        assert_allclose(scale["mean"].sel(time="2020-03-01"), draws["shared_scale"][..., -1].mean())
        assert scale.rhat.notnull().all()


@pytest.mark.parametrize("series, says", [([6, 7], "trend_series[1]"), ([6, 6], "repeated"),
                                          ([6], "/posterior/trend has the wrong shape")])
def test_trends_that_do_not_fit_the_panel_are_refused(run, posterior, series, says):
    replace(posterior, "posterior/trend_series", lambda _: series)
    assert_one_line(run("summarize", posterior, "--json", status=1), says)
