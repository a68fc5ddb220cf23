"""Panels with gaps, outliers and awkward series give estimates within reach of their data."""

import json
import os
from pathlib import Path
from string import ascii_uppercase

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from chains import through_sampler
from panels import read_group
from rough import rough_panel

CASES = Path(__file__).parent.parent / "fixtures/cases"

# In the robust model the last two once sent an anchor's volatility, and then its gaps, past 1e4.
SEEDS = range(*map(int, os.environ["RAGGED_TEST_SEEDS"].split())) if os.environ.get(
    "RAGGED_TEST_SEEDS") else [2, 3, 4, 5, 6, 7, 1, 63]


def one_factor(anchor, preset="robust"):
    return ["-c", preset, "--factors", 1, "--anchors", json.dumps([anchor]), "--blocks", '["all"]']


def missing_draws(data, name):
    """Draws x cells of one series, transformed but not standardised."""
    panel = read_group(data)
    i = list(panel["series"]).index(name)
    cells = read_group(data, "pattern")["cell_series"] == i
    draws = np.concatenate(read_group(data, "posterior")["y_missing"])[:, cells]
    return draws * panel["scale"][i] + panel["center"][i]


@pytest.mark.parametrize("robust", [True, False], ids=["robust", "paper"])
@pytest.mark.parametrize("seed", SEEDS)
def test_no_estimate_lies_far_outside_the_data(run, seed, robust):
    """For more panels, set RAGGED_TEST_SEEDS to two numbers, the ends of a range."""
    rough = rough_panel(seed, robust)
    data = run("transform", *rough.transform, stdin=rough.csv).stdout
    data = through_sampler(run, data, rough.model, rough.pattern,
                           sampler=["--search-rounds", 0 if robust else seed % 2])
    run("summarize", stdin=data)
    panel, posterior = read_group(data), read_group(data, "posterior")
    monthly = slice(rough.transformed.shape[1])
    reach = np.abs((rough.transformed - panel["center"][monthly]) / panel["scale"][monthly]).max()
    for draws in posterior["f"], posterior["y_missing"]:
        assert np.isfinite(draws).all()
        # Under the paper's random walks of volatility, the mean of a long gap is of no use.
        centres = np.mean(draws, 1) if robust else np.median(draws, (0, 1))
        assert np.abs(centres).max() < 3 * reach


@pytest.mark.parametrize("name, anchor", [("blank-month", "S06"), ("blank-month-2", "S05")])
def test_the_factor_crosses_a_blank_month_as_the_levels_do(run, name, anchor):
    panel = run("transform", "--default-code", 5, CASES / f"{name}.csv").stdout
    data = through_sampler(run, panel, one_factor(anchor), ["-c", "robust", "--horizon", 0])
    factor = read_group(data, "posterior")["f"].mean((0, 1))[:, 0]
    levels = pd.read_csv(CASES / f"{name}.csv", index_col=0)
    growth = np.log(levels).interpolate(limit_area="inside").diff()[2:]
    average = ((growth - growth.mean()) / growth.std()).mean(axis=1)
    assert np.corrcoef(factor, average)[0, 1] > 0.9
    assert np.abs(factor).max() < 2 * np.abs(average).max()


@pytest.mark.parametrize("preset, recipe", [
    ("robust", "level"), ("robust", "diff"), ("robust", "dlog"), ("dfm", "diff")])
def test_a_rate_that_seldom_moves_stays_near_its_last_value(run, preset, recipe):
    """It ends at 3.25, and moved by a quarter point in one month of eight."""
    panel = run("transform", "--default-code", 5, "--series", f"RATE={recipe}",
                CASES / "policy-rate.csv").stdout
    data = through_sampler(run, panel, one_factor("IND1", preset), ["--horizon", 3], draws=200)
    draws = missing_draws(data, "RATE")
    level = {"level": draws[:, -1], "diff": 3.25 + draws.sum(1),
             "dlog": 3.25 * np.exp(draws.sum(1))}[recipe]
    low, high = np.quantile(level, [0.05, 0.95])
    assert level.mean() == pytest.approx(3.25, abs=0.25)
    assert 2.25 < low < 3.125 and 3.375 < high < 4.25


def test_a_rate_that_jitters_between_its_moves_does_too(run):
    table = pd.read_csv(CASES / "policy-rate.csv", index_col=0)
    table["RATE"] += np.random.default_rng(1).normal(0, 0.001, len(table))
    panel = run("transform", "--default-code", 5, "--series", "RATE=diff",
                stdin=table.to_csv()).stdout
    data = through_sampler(run, panel, one_factor("IND1"), ["--horizon", 11], draws=200)
    walk = table["RATE"].diff().std() * np.sqrt(12)
    assert walk / 3 < missing_draws(data, "RATE").sum(1).std() < 3 * walk


def test_a_crisis_in_a_short_sample_is_not_taken_for_rare_moves(run):
    table = months_with_late_inflation()[:40]
    table.iloc[20:24, 2] *= [0.3, 0.6, 0.4, 0.7]
    panel = run("transform", "--default-code", 5, stdin=table.to_csv()).stdout
    data = through_sampler(run, panel, one_factor("A"), ["--horizon", 1], draws=100)
    assert np.abs(np.quantile(missing_draws(data, "B"), [0.16, 0.84])).max() < 0.03


def months_with_late_inflation():
    """Many series that share a cycle, and prices that rise by 2% a year and lately by 7%."""
    random = np.random.default_rng(1)
    cycle = lfilter([1], [1, -0.3], random.normal(size=180))
    growth = cycle[:, None] + random.normal(0, 0.5, (180, 24))
    growth[:, 0] = 0.1 * growth[:, 0] + np.where(np.arange(180) < 156, 2, 7) / 12
    return pd.DataFrame(100 * np.exp(growth.cumsum(0) / 100),
                        pd.date_range("2000-01", periods=180, freq="MS", name="date"),
                        ["CPI", *ascii_uppercase[:23]])


@pytest.mark.parametrize("recipe, anchor", [
    ("100*yoy", "CPI"), ("level", "CPI"), ("level,quarterly", "A")])
def test_a_persistent_series_does_not_fall_to_its_mean(run, recipe, anchor):
    table = months_with_late_inflation()
    inflation = 100 * np.log(table["CPI"]).diff(12)
    if "level" in recipe:
        table["CPI"] = inflation.where((table.index.month % 3 == 0) | ("quarterly" not in recipe))
    panel = run("transform", "--default-code", 5, "--series", f"CPI={recipe}",
                stdin=table.to_csv()).stdout
    data = through_sampler(run, panel, one_factor(anchor), ["-c", "robust"], draws=100)
    # It is four points above its mean, and changes by about 0.2 in a month.
    assert missing_draws(data, "CPI")[:, -1].mean() == pytest.approx(inflation[-1], abs=1)


def test_a_persistent_anchor_that_its_block_follows_stays_white(run):
    random = np.random.default_rng(1)
    table = months_with_late_inflation()
    table[:] = lfilter([1], [1, -0.97], random.normal(size=180))[:, None] + random.normal(
        0, 0.5, table.shape)
    panel = run("transform", "--default-code", 1, stdin=table.to_csv()).stdout
    psi = read_group(through_sampler(run, panel, one_factor("A")), "posterior")["psi"]
    assert np.flatnonzero((psi == 0).all((0, 1, 3))).tolist() == [1]
