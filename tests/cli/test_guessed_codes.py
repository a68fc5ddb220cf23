"""transform --guess-recipes on a file that mixes levels, rates, balances and growth."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from panels import read_group

MONTHS = pd.date_range("2000-01-01", periods=300, freq="MS")


def cycle(persistence, seed):
    """Of unit variance."""
    values = np.random.default_rng(seed).normal(size=len(MONTHS))
    for t in range(1, len(values)):
        values[t] = persistence * values[t - 1] + np.sqrt(1 - persistence ** 2) * values[t]
    return values


KINDS = {
    "output": (100 * np.exp(np.cumsum(0.002 + 0.01 * cycle(0, 1))), 5),
    "index_without_trend": (100 + 5 * cycle(0.9, 2), 5),
    "index_passing_50": (np.linspace(20, 90, 300) + cycle(0.5, 3), 5),
    "interest_rate": (np.linspace(7, 2, 300) + 0.4 * cycle(0.95, 4), 2),
    "rate_gone_negative": (np.linspace(5, -1, 300) + 0.2 * cycle(0.95, 5), 2),
    "visitors_once_none": (np.where(np.arange(300) == 243, 0, np.linspace(1e6, 2e6, 300)), 2),
    "managers": (52 + 4 * cycle(0.9, 6), 1),
    "balance": (-12 + 9 * cycle(0.9, 7), 1),
    "smooth_growth": (2 + 3 * cycle(0.93, 8), 1),
    "inflation": (0.6 + 0.15 * cycle(0.3, 9), 1),
}


@pytest.fixture
def mixture(tmp_path):
    frame = pd.DataFrame({name: values for name, (values, _) in KINDS.items()}, MONTHS)
    frame.to_csv(tmp_path / "mixture.csv", index_label="date")
    return tmp_path / "mixture.csv"


def codes_of(result):
    return dict(zip(KINDS, read_group(result.stdout)["tcode"]))


def test_the_flag_that_is_suggested_gives_each_kind_its_code_and_says_so(run, mixture):
    assert "add --guess-recipes" in run("transform", mixture, status=1).stderr
    result = run("transform", mixture, "--guess-recipes")
    assert codes_of(result) == {name: code for name, (_, code) in KINDS.items()}
    for name, (_, code) in KINDS.items():
        assert any(name in line and f"(code {code})" in line for line in result.stderr.splitlines())


def test_a_code_that_is_given_comes_before_the_guess(run, mixture, tmp_path):
    (tmp_path / "codes.csv").write_text("managers,2\n")
    codes = codes_of(run("transform", mixture, "--guess-recipes", "--series", "output=log",
                         "--codes", tmp_path / "codes.csv"))
    assert (codes["output"], codes["managers"], codes["balance"]) == (4, 2, 1)


def test_the_default_code_gives_way_only_where_it_has_no_log(run, mixture):
    codes = codes_of(run("transform", mixture, "--guess-recipes", "--default-code", 5))
    assert (codes["managers"], codes["smooth_growth"], codes["rate_gone_negative"]) == (5, 1, 2)


@pytest.mark.parametrize("text", ["series,trans\noutput,3\nbalance,0\n",
                                  ",output,balance\ntcode,t2,t1\n"])
def test_another_programs_codes_are_refused_with_the_way_out(run, mixture, tmp_path, text):
    (tmp_path / "codes.csv").write_text(text)
    said = run("transform", mixture, "--codes", tmp_path / "codes.csv", status=1).stderr
    assert "give --guess-recipes in place of --codes" in said


@pytest.mark.skipif("RAGGED_TEST_DATA" not in os.environ, reason="needs RAGGED_TEST_DATA")
def test_no_series_that_fred_md_differences_is_left_as_it_is(run, tmp_path):
    frame = pd.read_csv(Path(os.environ["RAGGED_TEST_DATA"]) / "fred-md/2020-01.csv", index_col=0)
    published = frame.iloc[0].to_numpy()
    frame.iloc[1:].add_prefix("my_").to_csv(tmp_path / "bare.csv")
    panel = read_group(run("transform", tmp_path / "bare.csv", "--guess-recipes").stdout)
    assert list(frame.columns[(panel["tcode"] == 1) & (published != 1)]) == []
    assert (panel["tcode"][frame.columns.str.endswith("FFM")] == 1).all()
