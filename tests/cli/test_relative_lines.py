"""Outside lines that step from the last level say what the level itself would."""

import numpy as np
import pytest
from mixed import MONTHS, publish, read_constraints, recipes, walk, write_series
from panels import assert_one_line

OIL, RATE = walk(MONTHS, 1), walk(MONTHS, 2) - 200
GDP = publish(walk(MONTHS, 3), "Q", "mean")[:-1]
SALES = walk(MONTHS, 4) * np.where(MONTHS.month == 12, 1.5, 1)


@pytest.fixture(scope="module")
def pattern(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("relative")
    series = {"OIL": OIL, "RATE": RATE, "GDP": GDP, "SALES": SALES, "JOBS": OIL.pct_change() * 90}
    files = [word for item in series.items() for word in ("--add", write_series(folder, *item))]
    panel = run("transform", *files[1:], "--peers", "--seasonal", *recipes(
        "OIL=dlog2", "RATE=diff", "GDP=400*dlog", "SALES=dlog", "JOBS=growth")).stdout

    def with_line(line, header="series,date,value,sd,units", status=0):
        (folder / "lines.csv").write_text(f"{header}\n{line}\n")
        return run("pattern", "--horizon", 6, "--outside", folder / "lines.csv", stdin=panel,
                   status=status)

    return with_line


@pytest.mark.parametrize("relative, level, sd", [
    ("OIL,2010-03,+30%,,", 1.3 * OIL[-1], 0),
    ("OIL,2010-03,−12.5 %,5%,level", 0.875 * OIL[-1], 0.05 * OIL[-1]),
    ("OIL,2010-03,30%,5,percent", 1.3 * OIL[-1], 0.05 * OIL[-1]),
    ("GDP,2010Q1,-2,,percent", 0.98 * GDP[-1], 0),
    ("RATE,2010-06,+0.5,0.25,change", RATE[-1] + 0.5, 0.25),
])
def test_a_step_is_from_the_last_published_level(pattern, relative, level, sd):
    absolute = ",".join([*relative.split(",")[:2], repr(float(level)), repr(float(sd)), "level"])
    for found, wanted in zip(read_constraints(pattern(relative).stdout),
                             read_constraints(pattern(absolute).stdout)):
        np.testing.assert_allclose(found, wanted, rtol=1e-9)


@pytest.mark.parametrize("growth, transformed", [
    ("GDP,2010Q1,-30%,1.4,growth", f"GDP,2010Q1,{100 * np.log(0.7)},2,"),
    ("SALES,2010-02,10,,Growth", f"SALES,2010-02,{np.log(1.1)},,"),
    ("JOBS,2010-02,-20,,growth", "JOBS,2010-02,-20,,level"),
])
def test_growth_is_given_as_it_is_quoted(pattern, growth, transformed):
    for found, wanted in zip(read_constraints(pattern(growth).stdout),
                             read_constraints(pattern(transformed).stdout)):
        np.testing.assert_allclose(found, wanted, rtol=1e-9)


def test_a_file_with_decimal_commas(pattern):
    found = pattern("OIL;2010-03;+2,5%", "series;date;value").stdout
    assert read_constraints(found)[1][-1] == read_constraints(
        pattern("OIL,2010-03,+2.5%,,").stdout)[1][-1]


def test_a_step_leaves_the_seasons_out(pattern):
    # No step from December's peak means no adjusted growth, as a line of 0 says.
    found, wanted = (read_constraints(pattern(f"SALES,2010-01,{value},,").stdout)[1][-1]
                     for value in ("+0%", "0"))
    assert found == pytest.approx(wanted)


@pytest.mark.parametrize("line, words", [
    ("OIL,2010-03,30%,,", "write it as +30%"),
    ("OIL,2010-03,+30%,,transformed", "the units percent"),
    ("OIL,2010-03,-100%,,", "positive level"),
    ("OIL,2009-12,+30%,,", "already published"),
    ("RATE,2010-03,+30%,,", "the units change"),
    ("JOBS,2010-03,+1%,,", "given as growth"),
    ("RATE,2010-03,1,,growth", "not modelled as growth"),
    ("GDP,2010Q1,-100,,growth", "cannot fall by 100%"),
])
def test_a_step_that_has_no_one_meaning_is_refused(pattern, line, words):
    assert_one_line(pattern(line, status=1), "lines.csv:2", words)
