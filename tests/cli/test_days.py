"""Vintages that are days, and pseudo real time, against files that pandas has cut."""

import numpy as np
import pandas as pd
import pytest
from mixed import read_constraints
from panels import months_of, read_attributes, read_group

MONTHS = pd.period_range("2000-01", "2012-12", freq="M")
QUARTERS = pd.period_range("2000Q1", "2012Q3", freq="Q")
DELAYS = {"SURVEY": -10, "JOBS": 5, "TRADE": 45, "LATE": 20, "GDP": 56}


def levels(periods, names, seed):
    rng = np.random.default_rng(seed)
    steps = rng.normal(0.002, 0.01, (len(periods), len(names)))
    seasons = 0.05 * np.sin(periods.month.to_numpy() * np.pi / 6)[:, None]
    return pd.DataFrame(100 * np.exp(steps.cumsum(axis=0) + seasons), periods, names).round(4)


MONTHLY = levels(MONTHS, ["SURVEY", "JOBS", "TRADE", "LATE"], 1)
MONTHLY.loc[:"2009-12", "LATE"] = np.nan
MONTHLY.loc["2012-12":, "TRADE"] = np.nan
GDP = levels(QUARTERS, ["GDP"], 2)


def save(frame, path):
    path.parent.mkdir(exist_ok=True)
    frame.set_axis(frame.index.to_timestamp()).to_csv(path, index_label="date")
    return path


def is_out(frame, day):
    ends = frame.index.end_time.normalize()
    return pd.DataFrame({name: ends + pd.Timedelta(days=DELAYS[name]) <= day for name in frame},
                        frame.index)


def last_months(output):
    panel = read_group(output)
    return {name: months_of(panel)[np.flatnonzero(np.isfinite(column))[-1]]
            for name, column in zip(panel["series"], panel["level"].T)}


def assert_same_panel(first, second):
    first, second = read_group(first), read_group(second)
    assert first.keys() == second.keys()
    for name in first:
        np.testing.assert_array_equal(first[name], second[name], name)


@pytest.fixture
def transform(run, tmp_path):
    def call(*flags, months=MONTHLY, gdp=GDP, name="months.csv", status=0):
        return run("transform", save(months, tmp_path / name), "--peers", "--default-code", 5,
                   "--add", save(gdp, tmp_path / "gdp.csv"), *flags, status=status, cwd=tmp_path)

    pd.Series(DELAYS, name="delay_days").to_csv(tmp_path / "delays.csv", index_label="series")
    return call


@pytest.mark.parametrize("day", ["2011-05-14", "2011-05-15", "2011-05-21", "2011-05-26"])
def test_as_of_a_day_is_the_file_of_that_day_whatever_came_later(transform, day):
    flags = ["--vintage", day, "--seasonal", "--drop-typos", "--outliers", "--guess-recipes"]
    then = [frame.where(is_out(frame, day)).dropna(how="all") for frame in (MONTHLY, GDP)]
    wild = [frame.where(is_out(frame, day), -99999) for frame in (MONTHLY, GDP)]
    true = transform(*flags, months=then[0], gdp=then[1])
    pseudo = transform(*flags, "--delays", "delays.csv")
    spoilt = transform(*flags, "--delays", "delays.csv", months=wild[0], gdp=wild[1])
    assert_same_panel(pseudo.stdout, true.stdout)
    assert_same_panel(spoilt.stdout, true.stdout)
    assert spoilt.stderr == pseudo.stderr == true.stderr
    assert "pseudo_real_time" not in read_attributes(true.stdout)
    assert read_attributes(pseudo.stdout)["vintage"] == day


def test_later_files_say_that_they_are_of_pseudo_real_time(run, transform):
    panel = transform("--as-of", "--vintage", "2011-05").stdout
    assert read_attributes(run("pattern", stdin=panel).stdout)["pseudo_real_time"] == 1


def test_the_more_particular_delay_wins(transform, tmp_path):
    (tmp_path / "lags.csv").write_text(
        "id,flag,months_lag\njobs,x,2\ntrade,x,3\nlate,x,\nOTHER,,9\n")
    output = transform("--vintage", "2011-05-30", "--delays", "TRADE=0d", "--delays", "lags.csv",
                       "--delays", 61, "--delays", "GDP=1m", "--delays", "GONE?=1d",
                       "--series", "GDP,delay=61d").stdout
    assert last_months(output) == {"SURVEY": "2011-02", "JOBS": "2011-02", "TRADE": "2011-04",
                                   "LATE": "2011-02", "GDP": "2010-12"}


@pytest.mark.parametrize("name, vintage, jobs, trade, gdp", [
    ("months.csv", "2011-05", "2011-04", "2011-03", "2011-03"),
    ("months.csv", "2011-05-30", "2011-03", "2011-02", "2010-12"),
    ("2013-01-10.csv", "2011-05-09", "2011-03", "2011-02", "2010-12"),
    ("2013-01-10.csv", "2011-05-11", "2011-04", "2011-03", "2010-12"),
])
def test_delays_are_read_off_the_edge(transform, name, vintage, jobs, trade, gdp):
    result = transform("--as-of", "--vintage", vintage, name=name)
    last = last_months(result.stdout)
    assert (last["JOBS"], last["TRADE"], last["GDP"]) == (jobs, trade, gdp)
    assert "read off the end" in result.stderr


def test_a_discontinued_series_is_not_taken_for_a_slow_one(transform):
    months = MONTHLY.assign(JOBS=MONTHLY.JOBS[:"2010-06"])
    output = transform("--as-of", "--vintage", "2008-05", months=months).stdout
    assert last_months(output)["JOBS"] == "2008-04"


def test_series_and_files_with_no_data_yet_are_left_out(transform):
    result = transform("--as-of", "--vintage", "2008-05-31", "--series", "LATE=dlog", "--seasonal",
                       "--guess-recipes", months=MONTHLY.loc["2010":, ["LATE"]],
                       gdp=MONTHLY[["JOBS", "TRADE"]])
    assert last_months(result.stdout) == {"JOBS": "2008-04", "TRADE": "2008-03"}
    assert months_of(read_group(result.stdout))[-1] == "2008-04"
    assert "left out" in result.stderr and "LATE (0)" in result.stderr
    assert "under two periods" in transform("--as-of", "--vintage", "1990-01", status=1).stderr


def test_a_month_of_daily_values_waits_for_its_last_day(transform):
    rate = levels(pd.period_range("2000-01-01", "2012-12-31", freq="D"), ["RATE"], 3)
    for day, last in [("2011-05-30", "2011-04"), ("2011-06-01", "2011-05")]:
        output = transform("--as-of", "--vintage", day, gdp=rate).stdout
        assert last_months(output)["RATE"] == last


def test_releases_are_those_of_the_day_and_stay_true_real_time(transform):
    releases = pd.DataFrame({"GDP_20110225": GDP.GDP[:"2010Q4"], "GDP_20110428": GDP.GDP[:"2011Q1"],
                             "NEW_20110701": GDP.GDP})
    for day, last in [("2011-04-27", "2010-12"), ("2011-04-28", "2011-03")]:
        result = transform("--vintage", day, "--delays", "200d", gdp=releases,
                           name="2011-04-01.csv", months=MONTHLY[:"2011-03"])
        assert last_months(result.stdout)["GDP"] == last
        assert "NEW (0)" in result.stderr and "cuts nothing" in result.stderr
        assert "pseudo_real_time" not in read_attributes(result.stdout)
    refusal = transform("--vintage", "2011-06-30", gdp=releases, status=1).stderr
    assert "after the vintage 2011-06-30" in refusal


@pytest.mark.parametrize("day, last", [("2011-04-27", "2010-09"), ("2011-04-28", "2010-12"),
                                       ("2011-05-30", "2010-12"), ("2011-05-31", "2011-03")])
def test_a_dated_file_is_joined_by_the_newest_of_its_day(run, tmp_path, day, last):
    for name, end in [("2011-01", "2010Q3"), ("2011-04-28", "2010Q4"), ("2011-05", "2011Q1")]:
        save(GDP[:end], tmp_path / f"gdp-{name}.csv")
    output = run("transform", save(MONTHLY[:"2011-03"], tmp_path / f"{day}.csv"), "--add",
                 tmp_path / "gdp-{vintage}.csv", "--default-code", 5).stdout
    assert read_attributes(output)["vintage"] == day and last_months(output)["GDP"] == last


@pytest.mark.parametrize("flag, table, message", [
    ("2", "", "write 2d or 2m"),
    ("1.5m", "", "is no delay"),
    ("JOBS=3w", "", "is no delay"),
    ("JBOS=30", "", "JOBS"),
    ("absent.csv", "", "absent.csv"),
    ("t.csv", "JOBS,1\nTRADE,2\n", "may be days or months"),
    ("t.csv", "series,delay_weeks\nJOBS,1\nTRADE,8\n", "may be days or months"),
    ("t.csv", "JOBS,10\nJOBS,20\n", "a second delay"),
    ("t.csv", "series,a,b\nJOBS,10,20\n", "which column"),
    ("t.csv", "OTHER,10\n", "none of the series"),
])
def test_doubtful_delays_are_refused(transform, tmp_path, flag, table, message):
    (tmp_path / "t.csv").write_text(table)
    assert message in transform("--vintage", "2011-05", "--delays", flag, status=1).stderr


@pytest.mark.parametrize("flags, quarters, noted", [
    ([], 50, True), (["--vintage", "2012-10-30"], 51, False), (["--vintage", "2012-07"], 49, False),
])
def test_a_first_release_is_not_left_out_in_silence(run, tmp_path, flags, quarters, noted):
    result = run("transform", save(MONTHLY[:"2012-09"], tmp_path / "2012-10.csv"), "--peers",
                 "--add", save(GDP, tmp_path / "gdp.csv"), "--default-code", 5, *flags)
    gdp = read_group(result.stdout)["level"][:, -1]
    assert gdp[~np.isnan(gdp)][-1] == GDP.GDP.iloc[quarters - 1]
    assert ("usually comes after this vintage: GDP" in result.stderr) == noted


def test_a_day_must_exist_and_only_tables_are_inputs(run):
    assert "YYYY-MM-DD" in run("transform", "--vintage", "2011-02-29", status=2).stderr
    listed = run("transform", "--delays", "9d", "--delays", "A=1m", "--delays", "t.csv",
                 "--list-inputs")
    assert listed.stdout == b"t.csv\n"


@pytest.mark.parametrize("day, values", [("2011-05-09", [1]), ("2011-05-13", [2]),
                                         ("2011-05-31", [3]), ("2011-07-15", [])])
def test_outside_values_are_the_newest_of_the_past_month(run, transform, tmp_path, day, values):
    (tmp_path / "views.csv").write_text(
        "series,date,value,sd,vintage\nJOBS,2011-08,3,1,2011-05\nJOBS,2011-08,1,1,2011-04-29\n"
        "JOBS,2011-08,2,1,2011-05-13\nTRADE,2011-08,9,1,\n")
    panel = transform("--as-of", "--vintage", day, "--drop", "GDP", "--unstandardised").stdout
    output = run("pattern", "--horizon", 6, "--outside", tmp_path / "views.csv", stdin=panel).stdout
    assert list(read_constraints(output)[1]) == [*values, 9]


def test_codes_may_be_named_as_fred_names_its_units(transform, tmp_path):
    (tmp_path / "spec.csv").write_text(
        "Model,SeriesID,Block,Transformation\n1,SURVEY,1,lin\n1,JOBS,1,CHG\n1,TRADE,0,log\n")
    assert list(read_group(transform("--codes", "spec.csv").stdout)["tcode"]) == [1, 2, 4, 5, 5]
