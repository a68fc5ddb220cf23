"""The words "target" and "growth-target" in the model's settings, and factors named by anchor."""

import json

import numpy as np
import pandas as pd
import pytest

from chains import through_sampler
from panels import read_group


@pytest.fixture(scope="module")
def panel_with(run, tmp_path_factory):
    """A simulated vintage with the preset's anchors, and two quarterly series in this recipe."""
    folder = tmp_path_factory.mktemp("target")
    run("simulate", "-c", "robust", "--series", 14, "--months", 60, "--vintages", 1, "-o", folder)
    quarters = pd.date_range("2015-07", "2020-01", freq="QS", name="date")
    levels = 100 + np.random.default_rng(1).normal(1, 1, (len(quarters), 2)).cumsum(0)
    pd.DataFrame(levels, quarters, ["Output", "Wages"]).to_csv(folder / "quarters.csv")
    return lambda recipe: run("transform", folder / "2020-06.csv", "--add", folder / "quarters.csv",
                              "--series", f"Output={recipe}", "--series", "Wages=dlog").stdout


def treatment(run, panel, targets, *flags):
    """The series with a drifting mean, those with noisy sums, and the factors of Output."""
    pattern = ["-c", "robust", *(f"--target={name}" for name in targets)]
    data = through_sampler(run, panel, ["-c", "robust", *flags], pattern, draws=4)
    names, posterior = read_group(data)["series"], read_group(data, "posterior")
    sums = read_group(data, "constraints")
    cells = sums["indices"][sums["indptr"][:-1][sums["variance"] > 0]]
    loadings = posterior["loading"][:, :, list(names).index("Output")]
    return (list(posterior.get("drifting", [])),
            list(names[np.unique(read_group(data, "pattern")["cell_series"][cells])]),
            list(1 + np.flatnonzero(loadings.std((0, 1)))))


def test_the_preset_treats_any_target_of_quarterly_growth_as_gdp(run, panel_with):
    assert treatment(run, panel_with("dlog"), ["GS5", "Output"]) == (
        ["Output"], ["Output"], [1, 4, 6, 8])


def test_a_target_that_is_not_growth_is_like_any_series(run, panel_with):
    assert treatment(run, panel_with("diff"), ["Output"], "--factors", 3) == ([], [], [1, 2, 3])


def test_the_word_target_takes_every_target(run, panel_with):
    found = treatment(run, panel_with("diff"), ["GS5", "Output"], "--factors", 2,
                      "--drifting-mean", "target", "--blocks", '{"all": [1], "target": [2]}')
    assert found == (["GS5", "Output"], [], [2])


@pytest.mark.parametrize("anchors, factors", [
    (["GS5", "HOUST"], [2]), (["GS5", "T10YFFM"], [1, 2])])
def test_a_row_of_anchors_follows_them_or_is_passed_over(run, panel_with, anchors, factors):
    flags = ["--factors", 2, "--anchors", json.dumps(anchors)]
    assert treatment(run, panel_with("dlog"), ["Output"], *flags)[2] == factors
