"""Whatever its shape, a file gives the panel of its plain wide form. The numbers are invented."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from mixed import WEEKS, publish, walk
from panels import as_csv, assert_one_line, read_group

CASES = Path(__file__).parent.parent / "fixtures/cases"
MONTHS = pd.date_range("2017-01", periods=39, freq="MS")
WIDE = pd.DataFrame({"A": walk(MONTHS, 1), "B": walk(MONTHS, 2)}).round(2).rename_axis("date")
QUARTERS = WIDE[2::3]
ROWS = [(date, str(a), str(b)) for date, a, b in WIDE.itertuples()]
LONG = WIDE.reset_index().melt("date", var_name="series")
GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


@pytest.fixture(scope="module")
def read(run):
    def call(source, *flags):
        file, stdin = ([source], None) if isinstance(source, Path) else ([], source)
        result = run("transform", "--default-code=2", *file, *flags, stdin=stdin)
        return dict(read_group(result.stdout), notes=result.stderr)

    return call


def assert_same(panel, plain, names=None):
    assert list(panel["series"]) == (names or list(plain["series"]))
    for name in "time", "level", "level_before", "y", "tcode":
        np.testing.assert_equal(panel[name], plain[name], name)
    np.testing.assert_equal(panel.get("published"), plain.get("published"))


def dated(form, rows=ROWS):
    return [[date.strftime(form), *values] for date, *values in rows]


def observations(spell):
    return [spell(date, name, str(value)).split(",") for date, name, value in LONG.to_numpy()]


def across(form):
    return [list(row) for row in zip(*dated(form))]


SHAPES = {
    "long": (LONG.to_csv(index=False), "A B"),
    "long, shuffled": (LONG.sample(frac=1, random_state=0).sort_values("series", kind="stable")
                       .to_csv(date_format="%d/%m/%y"), "A B"),
    "long, with a slip of case and a total": (
        LONG.to_csv(index=False).replace("2018-01-01,A", "2018-01-01,a") + "Total,,9.5\n", "A B"),
    "per cent signs, and a row of means": (
        WIDE.to_csv(float_format="%.2f%%") + "Average,9.5,9.5\n", "A B"),
    "long, own headings": (LONG.set_axis(["wann", "was", "wieviel"], axis=1)
                           .to_csv(index=False, sep=";", decimal=","), "A B"),
    "long by country": (LONG.set_axis(["date", "geo", "ip"], axis=1).assign(unit="index")
                        .to_csv(index=False), "A B"),
    "long, with days of update": (as_csv(
        ["series,first,last,date,value".split(",")]
        + observations(lambda d, s, v: f"{s},2020-05-01,2020-05-08,{d:%F},{v}")), "A B"),
    "sdmx without a key": (as_csv(
        ["DATAFLOW,LAST UPDATE,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG".split(",")]
        + observations(lambda d, s, v: f"X:Y(1.0),13/05/20 23:00:00,M,I{s},DE,{d:%Y-%m},{v},"
                       + "p" * (d.year == 2020))), "IA IB"),
    "codes beside labels": (as_csv(
        ["LOCATION,Country,TIME,Time,Value,Flag Codes".split(",")]
        + observations(lambda d, s, v: f"{s},Land {s},{d:%Y-%m},{d:%b-%Y},{v},")), "A B"),
    "year and period, with annual means": (as_csv(
        ["Series ID,Year,Period,Label,Value".split(",")]
        + observations(lambda d, s, v: f"{s},{d:%Y,M%m,%Y %b},{v}")
        + [["A", "2017", "M13", "2017 Annual", "9"]]), "A B"),
    "year, month and day": (as_csv([["Year,Month,Day,A,B"]] + dated("%Y,%-m,15")), "A B"),
    "month before year": (as_csv([["month,year,A,B"]] + dated("%b,%Y")), "A B"),
    "year written once": (as_csv(
        [["Produktion"], ["", "", "A", "B"]]
        + [[str(d.year) * (d.month == 1), GERMAN.split()[d.month - 1], a, b] for d, a, b in ROWS]
        + [["__________"], ["Stand: 08.05.2020"]], ";").replace(".", ","), "A B"),
    "series in rows": (WIDE.T.to_csv(), "A B"),
    "series in rows, with labels": (as_csv(
        [["Table 1"]] + [[*labels, *row] for labels, row in zip(
            [["Country", "Code", "Updated", "2017"], ["Utopia", "A", "2020-05-08", "7"],
             ["Utopia", "B", "2020-05-09", "8"]], across("%YM%m"))] + [["Source: us"]]), "A B"),
    "series in rows, with flags": (as_csv(
        [[label, *(cell + flag for cell in row[::-1])] for label, flag, row in zip(
            ["freq,geo\\TIME_PERIOD", "M,A", "M,B"], [" ", " p", " "], across("%Y-%m"))], "\t"),
        "M.A M.B"),
    "series in rows, years above months": (as_csv(
        [["Line", "", *(str(d.year) * (d.month == 1) for d in MONTHS)]]
        + [[*labels, *row] for labels, row in zip([["", ""], ["1", "A"], ["2", "B"]],
                                                  across("%b"))]), "A B"),
    "years, quarters and months": (as_csv(
        [["Title", "Output index", "Jobs index"], ["CDID", "A", "B"], ["Unit", "", ""],
         ["Release date", "08-05-2020", "08-05-2020"], ["2017", "1", "2"], ["2018", "1", "2"],
         ["2017 Q1", "1", "2"], ["2017 Q2", "1", "2"]] + dated("%Y %^b")), "A B"),
    "metadata above the header": (as_csv(
        [["Series Description", "Output", "Jobs"], ["Multiplier:", "1", "1"],
         ["Time Period", "A", "B"]] + dated("%Y-%m")), "A B"),
    "metadata below the header": (as_csv(
        [["", "A", "B"], ["", "Output", "Jobs"], ["unit", "%", "%"], ["Decimals", "2", "2"]]
        + dated("%Y-%m") + [["Source", "Us", "Them"]]), "A B"),
    "sections": (as_csv(
        [["SERIES"], ["id", "label", "description", "link"], ["A", "Output", "Of all", "x"],
         ["OBSERVATIONS"], ["date", "A", "B"]] + dated("%F")), "A B"),
    "days of download first": (as_csv(
        [["realtime_start,realtime_end,date,A,B"]] + dated("2020-05-08,2020-05-08,%F")), "A B"),
    "two columns of dates": (as_csv([["DATE,TIME PERIOD,A,B"]] + dated("%F,%Y%b")), "A B"),
}


@pytest.fixture(scope="module")
def plain(read):
    return read(WIDE.to_csv())


@pytest.mark.parametrize("name", SHAPES)
def test_shape(read, plain, name):
    csv, names = SHAPES[name]
    assert_same(read(csv), plain, names.split())


@pytest.mark.parametrize("form", ["{}:{:02}", "{}-{}", "{}T{}", "{1}Q{0}", "{0}:{2}", "{},{}",
                                  "{1}. Quartal {0}", "{}.0,{}.0", "{},Q{}", "{0},{2}"])
def test_quarters(read, form):
    header = "year,quarter,A,B" if "," in form else "date,A,B"
    rows = [[form.format(date.year, date.quarter, "I II III IV".split()[date.quarter - 1]), a, b]
            for date, a, b in ROWS[2::3]]
    assert_same(read(as_csv([[header]] + rows)), read(QUARTERS.to_csv()))


def test_years_down_and_months_across(read, tmp_path):
    grid = WIDE["A"].groupby([MONTHS.year, MONTHS.month]).first().unstack()
    grid = grid.set_axis(MONTHS[:12].strftime("%b"), axis=1).assign(Annual=9)
    (tmp_path / "A.csv").write_text("Series Id:,X1\n" + grid.to_csv(index_label="Year"))
    assert_same(read(tmp_path / "A.csv"), read(WIDE[["A"]].to_csv()))


def test_long_table_with_several_values_gaps_and_labels(read):
    table = LONG.rename(columns={"value": "x"}).assign(y=lambda t: t["x"] + 1, tcode=5, title="T")
    wide = pd.DataFrame({f"{s}.{v}": WIDE[s] + (v == "y") for s in "AB" for v in "xy"})
    wide.iloc[5] = np.nan
    panel = read(table[table["date"] != MONTHS[5]].to_csv(index=False))
    assert_same(panel, read(wide.to_csv(), "--default-code=5"))
    assert set(panel["description"]) == {"T"}


def test_numbers_beside_a_long_tables_values_are_named(read, plain):
    panel = read(LONG.assign(forecast=1.5).to_csv(index=False))
    assert_same(panel, plain)
    assert "passed over: forecast;" in panel["notes"]


def test_long_table_of_three_frequencies(read):
    weeks = walk(WEEKS, 1)
    months, quarters = publish(weeks, "M", "mean"), publish(weeks, "Q", "mean")
    lines = [f"{d:%F},W,{x}" for d, x in weeks.items()]
    lines += [f"{d + pd.offsets.MonthEnd():%F},M,{x}" for d, x in months.items()]
    lines += [f"{d.year}-Q{d.quarter},Q,{x}" for d, x in quarters.items()]
    panel = read("date,series,value\n" + "\n".join(lines) + "\n")
    assert list(panel["frequency"]) == [0, 12, 4]
    for levels, expected in zip(panel["level"].T, (weeks[2:], months, quarters)):
        np.testing.assert_allclose(levels[~np.isnan(levels)], expected)


@pytest.mark.parametrize(
    "case, wide, flags, names",
    [
        ("long-table", "no-codes", [], None),
        ("sdmx-ecb", "no-codes", ["--drop=JOBLESS"], ["DEMO.M.I8.N"]),
        ("units-row", "base-2020-05", [], None),
    ],
)
def test_case(read, case, wide, flags, names):
    assert_same(read(CASES / f"{case}.csv"), read(CASES / f"{wide}.csv", *flags), names)


@pytest.mark.parametrize("case", ["quarter-as-1957-01", "year-quarter-columns"])
def test_case_of_quarters(read, case):
    base = CASES / "base-2020-05.csv"
    assert_same(read(base, "--add", CASES / f"{case}.csv"), read(base, "--add", CASES / "gdp.csv"))


def test_case_of_metadata(read):
    panel = read(CASES / "metadata-rows.csv")
    assert list(panel["series"]) == ["YSHORT", "YLONG"]
    assert list(panel["description"]) == ["Short bond", "Long bond"]
    np.testing.assert_equal(panel["level"][:, ::-1], read(CASES / "no-codes.csv")["level"])


@pytest.mark.parametrize("vintage, last", [("2020-03", 2089.5), ("2020-04", 2097.4)])
def test_case_of_real_time_periods(read, vintage, last):
    panel = read(CASES / "alfred-realtime-periods.csv", "--vintage", vintage)
    assert (list(panel["series"]), panel["level"][-1, 0]) == (["GDP"], last)


@pytest.mark.parametrize("mark", [":", "..", "-", "ND", "n.a.", "#DIV/0!", "#WERT!", "Err:502"])
def test_marks_for_no_value_are_counted(read, mark):
    gappy = WIDE.mask((WIDE.index.month == 6)[:, None] & [False, True])
    panel = read(gappy.to_csv(na_rep=mark))
    assert_same(panel, read(gappy.to_csv()))
    assert "missing: 3 in B;" in panel["notes"]


def test_text_matters_only_in_a_series_that_is_used(run, read):
    csv = WIDE.assign(C=["see note 1"] + [1.5] * 38).to_csv()
    assert_same(read(csv, "--drop=C"), read(WIDE.to_csv()))
    assert_one_line(run("transform", stdin=csv, status=1), ':2: column 4: C has "see note 1"')


LONG_CSV = LONG.to_csv(index=False)


@pytest.mark.parametrize(
    "csv, message",
    [
        (LONG_CSV + "2017-02-01,A,1\n", ":80: column 3: A has a second value for 2017-02-01"),
        (LONG_CSV + "2020-04-01,A,1,234.5\n", ":80: column 4: the line has 4 cells"),
        (LONG_CSV + "2020-04-01,A", ":80: column 3: the line ends after 2 of 3 cells"),
        (LONG_CSV + "soon,A,1\n", ':80: column 1: "soon" is not a date'),
        (LONG_CSV + "2020-04-01,,1\n", ":80: column 2: the series has no name"),
        (LONG_CSV + "2020-04-01,A,1x\n", ':80: column 3: A has "1x"'),
        (LONG_CSV + "2020-04-01,A,1%\n", "write all with a % or none"),
        (WIDE.T.to_csv() + "C,1,2", ":4: column 4: the line ends after 3 of 40 cells"),
        ("year,quarter,A\n2017,4,1\n2017,5,2\n2018,1,2\n", ':3: column 1: "2017 (5)" is not'),
        ("series,date,value\nA,2017,1\nA,2018,2\n", "years are too coarse"),
    ],
    ids=lambda text: text[-24:],
)
def test_fault_is_located(run, csv, message):
    assert_one_line(run("transform", "--default-code=1", stdin=csv, status=1), message)
