"""Several files on one calendar: the true fine path must meet every constraint that results."""

import h5py
import numpy as np
import pandas as pd
import pytest
from mixed import (
    MONTHS,
    WEEKS,
    dates_of,
    has_group,
    publish,
    read_constraints,
    recipes,
    true_cells,
    walk,
    write_series,
)
from panels import assert_one_line, read_attributes, read_group

RULES = {
    "0.1*level": lambda x: x / 10,
    "diff": lambda x: x.diff(),
    "diff2": lambda x: x.diff().diff(),
    "log": np.log,
    "400*dlog": lambda x: 400 * np.log(x).diff(),
    "dlog2": lambda x: np.log(x).diff().diff(),
}


@pytest.fixture
def mix(run, tmp_path):
    """transform on a fine series A and on B."""

    def call(dates, levels, recipe, *flags, file=None, status=0):
        first = write_series(tmp_path, "A", walk(dates, 1))
        return run("transform", first, "--add", write_series(tmp_path, "B", levels, file),
                   *recipes("A=dlog", f"B={recipe}"), *flags, status=status)

    return call


CASES = [(MONTHS, "Q", rule) for rule in RULES] + [
    (WEEKS, frequency, rule) for frequency in "MQ" for rule in ("0.1*level", "400*dlog")
]


@pytest.mark.parametrize("kind", ["stock", "average"])
@pytest.mark.parametrize("dates, frequency, rule", CASES)
def test_true_path_meets_the_constraints(run, mix, dates, frequency, rule, kind):
    fine = walk(dates, 2)
    how = "last" if kind == "stock" else "geometric" if "log" in rule else "mean"
    coarse = publish(fine, frequency, how)
    coarse.iloc[20] = np.nan
    output = run("pattern", stdin=mix(dates, coarse, f"{rule},{kind},delay=1").stdout).stdout
    matrix, z, variance = read_constraints(output)
    np.testing.assert_allclose(matrix @ true_cells(output, B=RULES[rule](fine)), z, atol=1e-7)
    assert not variance.any()
    # Every published level counts, also beside the gap, but for the few that start the sample.
    assert len(coarse) - 4 <= np.linalg.matrix_rank(matrix) == len(z) < len(coarse)
    published = read_group(output)["published"][:, 1]
    np.testing.assert_allclose(published[~np.isnan(published)], RULES[rule](coarse).dropna())


def test_quarterly_growth_has_the_weights_of_mariano_and_murasawa(run, mix):
    coarse = publish(walk(MONTHS, 2), "Q", "geometric")
    panel = mix(MONTHS, coarse, "400*dlog,flow,delay=1", "--unstandardised").stdout
    output = run("pattern", "--aggregation-variance", "1e-8", stdin=panel).stdout
    matrix, z, variance = read_constraints(output)
    np.testing.assert_allclose(matrix[-1, -6:], np.array([0, 1, 2, 3, 2, 1]) / 3)
    assert z[-1] == pytest.approx(400 * np.log(coarse.iloc[-1] / coarse.iloc[-2]))
    np.testing.assert_allclose(variance, 1e-8)


def test_periods_have_as_many_weeks_as_end_in_them(run, mix):
    weeks = pd.date_range("2011-10-01", "2024-12-28", freq="W-SAT")
    for frequency, lengths in ("M", {4, 5}), ("Q", {12, 13, 14}):
        panel = mix(weeks, publish(walk(weeks, 2), frequency, "mean"), "level").stdout
        matrix = read_constraints(run("pattern", stdin=panel).stdout)[0]
        assert set((matrix != 0).sum(axis=1)) == lengths


def test_aggregated_series_is_scaled_as_white_noise_would_be(mix):
    coarse = publish(walk(MONTHS, 2), "Q", "geometric")
    panel, growth = read_group(mix(MONTHS, coarse, "dlog,delay=1").stdout), np.log(coarse).diff()
    assert panel["center"][1] == pytest.approx(growth.mean() / 3)
    assert panel["scale"][1] ** 2 == pytest.approx(growth.var() * 9 / 19)


def test_weekdays_line_up_and_a_yearly_change_spans_52_weeks(mix):
    mondays = walk(WEEKS - pd.Timedelta(days=5), 2)
    panel = read_group(mix(WEEKS, mondays, "100*yoy", "--unstandardised").stdout)
    assert list(dates_of(panel)) == list(WEEKS[2:])
    np.testing.assert_allclose(panel["y"][:, 1], 100 * np.log(mondays).diff(52)[2:])


@pytest.mark.parametrize("kind, how", [("average", "mean"), ("stock", "last")])
def test_days_make_weeks_without_holidays_or_an_unfinished_week(mix, kind, how):
    days = walk(pd.bdate_range("2009-09-28", "2018-12-19"), 2)
    days.iloc[100:103] = np.nan
    panel = read_group(mix(WEEKS, days, f"level,{kind}", "--unstandardised").stdout)
    expected = days.resample("W-SAT").agg(how)[:-1].reindex(WEEKS[2:])
    np.testing.assert_allclose(panel["y"][:, 1], expected)


def test_weeks_make_only_whole_months(mix):
    weeks = walk(pd.date_range("2001-01-13", "2009-11-21", freq="W-SAT"), 2)
    panel = read_group(mix(MONTHS, weeks, "level", "--unstandardised").stdout)
    expected = publish(weeks, "M", "mean")[1:-1].reindex(MONTHS[2:])
    np.testing.assert_allclose(panel["y"][:, 1], expected)


@pytest.mark.parametrize(
    "vintage, suffix, file, last",
    [
        ("2005-04", "", None, "2004-12"),
        ("2005-05", "", None, "2005-03"),
        ("2005-07", "", None, "2005-03"),
        ("2005-05", ",delay=3", None, "2004-12"),
        ("2005-04", "", "qd-2005-04.csv", "2005-03"),
        ("2005-04", "", "qd-2005-05.csv", "2004-12"),
    ],
)
def test_a_quarter_enters_once_published(mix, vintage, suffix, file, last):
    months, coarse = MONTHS[MONTHS < vintage], publish(walk(MONTHS, 2), "Q", "mean")
    panel = read_group(mix(months, coarse, "dlog" + suffix, file=file).stdout)
    assert dates_of(panel)[~np.isnan(panel["published"][:, 1])][-1] == pd.Timestamp(last)
    coarse[coarse.index > last] *= 2
    for name, array in read_group(mix(months, coarse, "dlog" + suffix, file=file).stdout).items():
        np.testing.assert_array_equal(array, panel[name])


def test_vintage_fills_in_a_file_name(run, tmp_path):
    first = write_series(tmp_path, "A", walk(MONTHS, 1))
    write_series(tmp_path, "B", walk(MONTHS, 2), "b-2010-01.csv")
    output = run("transform", first, "--add", tmp_path / "b-{vintage}.csv",
                 *recipes("A=log", "B=log", "C?=log")).stdout
    assert read_attributes(output)["added_sources"].endswith(" b-2010-01.csv")


def test_pattern_completes_the_quarter_and_balances_around_it(run, mix):
    panel = mix(MONTHS[:-2], publish(walk(MONTHS, 2), "Q", "mean"), "dlog").stdout
    whole = run("pattern", "--balanced", stdin=panel).stdout
    assert list(read_group(whole)["series"]) == ["A", "B"]
    assert dates_of(read_group(whole))[-1] == MONTHS[-1]
    assert list(read_group(whole, "pattern")["cell_gap"][-4:]) == [1, 2, 2, 2]
    masked = run("pattern", "--mask", "B:2005-01:2005-01", stdin=panel).stdout
    assert len(read_constraints(masked)[1]) == len(read_constraints(whole)[1]) - 1


@pytest.mark.parametrize("rule, rows", [("diff", 2), ("400*dlog", 2), ("dlog2", 3)])
def test_gap_in_a_level_keeps_its_sum(run, tmp_path, rule, rows):
    levels = walk(MONTHS, 2)
    holed = levels.drop(MONTHS[[30, 32, 33, 34]]).reindex(MONTHS)
    panel = run("transform", write_series(tmp_path, "B", holed), *recipes(f"B={rule}")).stdout
    output = run("pattern", "--gap-sums", "on", "--mask", "B:2008-01:2008-01", stdin=panel).stdout
    matrix, z, _ = read_constraints(output)
    assert np.linalg.matrix_rank(matrix) == rows and not matrix[:, -1].any()
    np.testing.assert_allclose(matrix @ true_cells(output, B=RULES[rule](levels)), z, atol=1e-8)
    run("pattern", "-o", tmp_path / "paper.h5", stdin=panel)
    assert not has_group(tmp_path / "paper.h5", "constraints")


@pytest.mark.parametrize(
    "recipe, flags, message",
    [
        ("dlgo", [], '"dlgo" is no transformation'),
        ("0*log", [], "is no multiplier"),
        ("log,sum", [], '"sum" cannot follow'),
        ("log,delay=0", [], "delay=N"),
        ("dlog2", [], "B.csv: column 2: B has code 6"),
        ("log", recipes("b=level"), "second time"),
        ("log", recipes("BB=level"), 'no series "BB"'),
        ("log", ["--add", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_recipe(mix, recipe, flags, message):
    coarse = publish(walk(WEEKS, 2), "M", "mean")
    assert_one_line(mix(WEEKS, coarse, recipe, *flags, status=1), message)


def test_series_in_two_files(run, tmp_path):
    path = write_series(tmp_path, "A", walk(MONTHS, 1))
    result = run("transform", path, "--add", path, *recipes("A=log"), status=1)
    assert_one_line(result, "A comes again in")


@pytest.mark.parametrize(
    "array, place, value, message",
    [
        ("published", (1, 1), 1, "its period's last row"),
        ("y", (0, 1), 1, "B is aggregated"),
        ("frequency", 1, 0, "/panel/frequency"),
        ("aggregation", 1, 3, "/panel/aggregation"),
        ("span", 0, 0, "/panel/span"),
    ],
)
def test_bad_mixed_panel(run, mix, tmp_path, array, place, value, message):
    mix(MONTHS, publish(walk(MONTHS, 2), "Q", "mean"), "dlog", "-o", tmp_path / "panel.h5")
    with h5py.File(tmp_path / "panel.h5", "a") as file:
        file["panel"][array][place] = value
    assert_one_line(run("pattern", tmp_path / "panel.h5", status=1), message)


def test_real_gdp_from_either_source(run, real_data):
    def published(source):
        panel = read_group(run("transform", real_data / "fred-md/2022-07.csv", "--add",
                               real_data / source, *recipes("GDPC1=400*dlog")).stdout)
        assert panel["y"].shape[1] == 127
        return pd.Series(panel["published"][:, -1], dates_of(panel)).dropna()

    vintage, revised = published("formats/qd-2022-09.csv"), published("fred-series/GDPC1.csv")
    assert vintage.index[-1] == revised.index[-1] == pd.Timestamp("2022-03-01")
    assert vintage.idxmin() == revised.idxmin() == pd.Timestamp("2020-06-01")
