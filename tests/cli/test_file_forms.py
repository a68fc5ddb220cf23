"""Forms that are easy to misread or to refuse, each with its right value. Numbers are invented."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from mixed import dates_of, read_constraints, walk
from panels import as_csv, assert_one_line, months_of, read_group, small_rows

CASES = Path(__file__).parent.parent / "fixtures/cases"
MONTHS = pd.date_range("2015-01", periods=30, freq="MS")
QUARTERS = pd.date_range("2015-01", periods=30, freq="QS")
VALUES = walk(MONTHS, 1).round(2).to_numpy()


@pytest.fixture(scope="module")
def read(run):
    def call(source, *flags):
        file, stdin = ([source], None) if isinstance(source, Path) else ([], source)
        result = run("transform", "--default-code=1", *file, *flags, stdin=stdin)
        panel = read_group(result.stdout)
        return dict(panel, notes=result.stderr,
                    all=np.vstack([panel["level_before"], panel["level"]]))

    return call


def one_series(dates, delimiter=","):
    return as_csv([["when", "A"], *([date, str(x)] for date, x in zip(dates, VALUES))], delimiter)


@pytest.mark.parametrize("case, flags, count, last, value", [
    ("releases-changes-only", ["--vintage=2020-08"], 22, "2020Q2", 775.3),
    ("releases", ["--vintage=2020-09"], 22, "2020Q2", 805.5),
    ("long-releases", ["--vintage=2020-09"], 22, "2020Q2", 805.5),
    ("five-digits", [], 24, "2020Q4", 803.8),
    ("dates-decimal-year", [], 24, "2020Q4", 803.8),
    ("dates-month-range", [], 24, "2020Q4", 803.8),
    ("dates-padded-quarter", [], 24, "2020Q4", 803.8),
    ("dates-dotted-month", [], 72, "2020-12", 112.1),
    ("dates-portuguese", [], 72, "2020-12", 112.1),
    ("dates-provisional", [], 72, "2020-12", 112.1),
    ("utc", [], 72, "2020-12", 112.1),
    ("two-date-columns", [], 60, "2020-02-22", 108.7),
])
def test_case(read, case, flags, count, last, value):
    panel, last = read(CASES / f"{case}.csv", *flags), pd.Period(last)
    assert panel["all"].shape == (count, 1) and panel["all"][-1, 0] == value
    assert dates_of(panel)[-1].to_period(last.freq) == last
    assert ("are taken for" in panel["notes"]) == (case in ("utc", "five-digits"))


MONTHLY = {
    "share of a year": lambda d: f"{d.year + (d.month - 1) / 12:.3f}",
    "rounded share": lambda d: f"{d.year + (d.month - 1) / 12:.2f}".replace(".", ","),
    "middle of a month": lambda d: f"{d.year + (d.month - 0.5) / 12:.2f}",
    "October as .1": lambda d: f"{d.year + d.month / 100:g}",
    "October as .10": lambda d: f"{d.year}.{d.month}",
    "rolling quarter": lambda d: f"{d - pd.DateOffset(months=2):%b}\u2013{d:%b %Y}",
    "Japanese": lambda d: f"{d.year}年{d.month}月",
    "with de": lambda d: f"{d:%B de %Y}",
    "starred": lambda d: f"{d:%Y-%m}*",
    "revised": lambda d: f"{d:%b-%y} (r)",
    "Tokyo in UTC": lambda d: f"{d - pd.Timedelta(hours=9)}+00:00",
    "Lima in UTC": lambda d: f"{d + pd.Timedelta(hours=5)}Z",
    "own zone": lambda d: f"{d + pd.offsets.MonthEnd():%F}T18:00:00+01:00",
    "last second": lambda d: f"{d + pd.offsets.MonthEnd():%F}T23:59:59Z",
}
QUARTERLY = {
    "2015.1": lambda d: f"{d.year}.{d.quarter}",
    "2015.01": lambda d: f"{d.year}.0{d.quarter}",
    "201501": lambda d: f"{d.year}0{d.quarter}",
    "1/2015": lambda d: f"{d.quarter}/{d.year}",
    "1º trimestre": lambda d: f"{d.quarter}º trimestre {d.year}",
    "1st quarter": lambda d: f"{('1st', '2nd', '3rd', '4th')[d.quarter - 1]} quarter {d.year}",
    "2015Q1p": lambda d: f"{d.year}Q{d.quarter}p",
}


@pytest.mark.parametrize("name", [*MONTHLY, *QUARTERLY])
def test_dates(read, name):
    dates, unit = (MONTHS, "M") if name in MONTHLY else (QUARTERS, "Q")
    panel = read(one_series(map({**MONTHLY, **QUARTERLY}[name], dates), ";"))
    assert list(dates_of(panel).to_period(unit)) == list(dates[2:].to_period(unit))
    np.testing.assert_equal(panel["all"][:, 0], VALUES)


def test_serial_numbers_of_the_fifties_stay_days(read):
    serials = (pd.date_range("1953-01", periods=30, freq="MS") - pd.Timestamp("1899-12-30")).days
    assert months_of(read(one_series(map(str, serials))))[-1] == "1955-06"


def test_values_that_look_like_years_stay_values(read):
    values = 2000 + np.arange(30) / 4
    panel = read(pd.DataFrame({"A": values, "date": MONTHS}).to_csv(index=False))
    assert months_of(panel)[-1] == "2017-06" and panel["all"][-1, 0] == values[-1]


def test_working_days_in_utc(read):
    days = pd.bdate_range("2015-01", "2015-12-31", tz="Europe/Berlin")
    levels = pd.DataFrame({"A": np.arange(len(days)) % 17}, days)
    local, utc = (read(frame.to_csv()) for frame in (levels, levels.tz_convert("UTC")))
    assert "local midnight" in utc["notes"] and "local midnight" not in local["notes"]
    np.testing.assert_equal(utc["all"], local["all"])


def test_numbered_quarters_beside_months(read):
    panel = read(CASES / "quarter-numbers.csv")
    assert panel["frequency"][0] == 4 and months_of(panel)[-1] == "2020-12"
    assert list(panel["level"][-1]) == [803.8, 112.1] and "numbered 1 to 4" in panel["notes"]


def test_finer_dates_in_a_long_table(read):
    wide = pd.read_csv(CASES / "two-date-columns.csv").assign(B=lambda table: 2 * table.A)
    panel = read(wide.melt(["month", "week"], var_name="series").to_csv(index=False))
    np.testing.assert_equal(panel["all"], wide[["A", "B"]].to_numpy())


def test_days_of_release_may_come_first_and_under_any_heading(read):
    table = pd.read_csv(CASES / "long-releases.csv")[["pub_date", "time", "value"]]
    csv = table.to_csv(index=False, header=["Stand", "Zeitraum", "BIP"])
    panel = read(csv, "--vintage=2020-09")
    assert list(panel["series"]) == ["BIP"] and list(panel["all"][-2:, 0]) == [800.5, 805.5]


@pytest.mark.parametrize("vintage, columns", [("2020-02", 1), ("2020-05", 2), ("2020-08", 3)])
def test_releases_of_changes_give_each_period_its_newest_value(read, vintage, columns):
    path = CASES / "releases-changes-only.csv"
    newest = pd.read_csv(path, index_col=0).ffill(axis=1).iloc[:, columns - 1].dropna()
    np.testing.assert_equal(read(path, "--vintage", vintage)["all"][:, 0], newest.to_numpy())


def test_a_full_release_that_starts_later_is_not_spliced(read):
    table = pd.DataFrame({"A_20170705": VALUES, "A_20170805": VALUES, "A_20170905": 2 * VALUES},
                         MONTHS)
    table.iloc[:5, 2] = np.nan
    np.testing.assert_equal(read(table.to_csv())["all"][:, 0], table.iloc[:, 2].to_numpy())


def test_days_of_release_are_read_together(read, run):
    body = (CASES / "releases.csv").read_text().split("\n", 1)[1]
    panel = read("period,01/05/2020,01/08/2020,01/11/2020\n" + body, "--vintage=2020-09")
    assert panel["all"][-1, 0] == 805.5
    assert_one_line(run("transform", stdin="q,1/5/2020,1/5/2021,1/5/2022\n" + body, status=1),
                    "day or the month first")


def test_releases_down_the_rows_are_not_taken_for_periods(run):
    table = pd.read_csv(CASES / "releases.csv", index_col=0).T
    assert_one_line(run("transform", stdin=table.to_csv(), status=1), "transpose it")


def test_repeated_name_of_series_that_are_described_apart(read):
    rows = [["", "Confidence", "Confidence"], ["Title", "In industry", "In retail"]]
    panel = read(as_csv(rows + [[f"{d:%F}", str(x), str(-x)] for d, x in zip(MONTHS, VALUES)]))
    assert list(panel["series"]) == ["Confidence", "Confidence.3"]
    assert list(panel["description"]) == rows[1][1:] and "Confidence.3" in panel["notes"]


def test_sentinel_is_named_and_can_be_declared(read):
    path = CASES / "sentinel.csv"
    assert "give --missing 99999" in read(path)["notes"]
    panel, blank = read(path, "--missing", "99999"), read(path.read_text().replace("99999", ""))
    assert panel["frequency"][-1] == 4
    np.testing.assert_equal(panel, blank)


@pytest.mark.parametrize("cell, flag", [("-999.00", "-999"), ("-99.9", "-99.9"), ("1", "1"),
                                        ("k.A.", "k.A.")])
def test_other_marks_for_no_value(read, cell, flag):
    rows = small_rows()
    rows[9][1] = ""
    blank = read(as_csv(rows))
    rows[9][1] = cell
    np.testing.assert_equal(read(as_csv(rows), "--missing", flag), blank)
    if "99" in cell:
        assert f"1 in LEVEL; if it is, give --missing {flag}" in read(as_csv(rows))["notes"]


def test_nines_among_like_values_are_data(read):
    rows = small_rows()
    rows[9][1] = rows[11][1] = rows[20][1] = "999"
    assert "--missing" not in read(as_csv(rows))["notes"]


def test_monthly_columns_of_a_daily_sheet_are_as_in_a_file_of_their_own(read, tmp_path):
    days = pd.date_range("2015-01", "2017-06-30")
    monthly, daily = pd.DataFrame({"A": VALUES}, MONTHS), walk(days, 2).to_frame("FX")
    daily.to_csv(tmp_path / "daily.csv")
    together = read(monthly.join(daily, how="outer").to_csv(), "--peers")
    apart = read(monthly.to_csv(), "--peers", "--add", tmp_path / "daily.csv")
    np.testing.assert_equal(dict(together, notes=""), dict(apart, notes=""))
    assert months_of(together) == list(MONTHS[2:].strftime("%Y-%m"))


@pytest.mark.parametrize("dates", [MONTHS, QUARTERS, pd.date_range("2015", periods=30, freq="W")])
def test_periods_without_a_row(run, read, dates):
    table = pd.DataFrame({"A": VALUES, "B": -VALUES}, dates)
    table.iloc[[1, 12, 13, 28]] = np.nan
    skipping = table.dropna().to_csv()
    assert_one_line(run("transform", stdin=skipping, status=1), "--fill-rows")
    np.testing.assert_equal(read(skipping, "--fill-rows"), read(table.to_csv()))


def test_years_are_not_filled_with_months(run):
    csv = one_series(f"{year}-01-01" for year in range(1990, 2020))
    assert "--fill-rows" not in run("transform", "--fill-rows", stdin=csv, status=1).stderr


def test_short_rows(read):
    path = CASES / "short-rows.csv"
    panel = read(path)
    np.testing.assert_equal(panel["all"], pd.read_csv(path, index_col=0).to_numpy())
    assert "short-rows.csv:2: the line ends early" in panel["notes"]


@pytest.mark.parametrize("shape", ["wide", "newest first", "across", "long"])
def test_ragged_edge_without_its_delimiters(read, shape):
    table = pd.DataFrame({"A": VALUES, "B": [*VALUES[:-1], np.nan]}, MONTHS.rename("date"))
    csv = {"wide": table, "newest first": table[::-1], "across": table.T,
           "long": table.reset_index().melt("date").set_index("date")}[shape].to_csv()
    np.testing.assert_equal(read(csv.replace(",\n", "\n"))["all"], table.to_numpy())


@pytest.mark.parametrize("cut", [6, 7, 12])
def test_short_rows_do_not_hide_a_cut(run, cut):
    csv = (CASES / "short-rows.csv").read_text()[:-cut]
    assert_one_line(run("transform", stdin=csv, status=1), ":73:", "cut short")


def test_reserve_bank_of_australia(read, real_data):
    path = real_data / "formats/rba-d2.csv"
    table = pd.read_csv(path, skiprows=10, index_col=0)
    panel = read(path)
    np.testing.assert_equal(panel["all"], table[panel["series"]].to_numpy())
    assert len(panel["series"]) == table.shape[1]


OUTSIDE = "series,date,value\nLEVEL,2001-05,1100.5\nLEVEL,2001-06,1200\n"
TYPED = {
    "sep line": "sep=,\n" + OUTSIDE,
    "quoted sep line": '"sep=;"\r\n' + OUTSIDE.replace(",", ";").replace(".", ","),
    "title and footer": f"Our view, by date\n\n{OUTSIDE}\nSource: staff, May\n",
    "other headings": OUTSIDE.replace("series,date,value", "Series ID,Period,OBS_VALUE"),
    "day first": OUTSIDE.replace("2001-05", "01/05/2001").replace("2001-06", "01/06/2001"),
}


@pytest.mark.parametrize("name", [*TYPED, "workbook"])
def test_typed_table_is_read_as_leniently(run, output_of, tmp_path, name):
    panel = output_of("transform", stdin=as_csv(small_rows()))
    plain, typed = tmp_path / "plain.csv", tmp_path / "typed.xlsx"
    plain.write_text(OUTSIDE)
    if name == "workbook":
        pd.read_csv(plain, parse_dates=["date"]).to_excel(typed, index=False)
    else:
        typed.write_text(TYPED[name])
    results = [run("pattern", "--horizon=2", "--outside", path, stdin=panel).stdout
               for path in (plain, typed)]
    np.testing.assert_equal(*(read_group(result, "constraints") for result in results))
    assert len(read_constraints(results[0])[1]) == 2
