"""report, for one run of a user's own panel: its labels, calendar, model and recessions."""

import json
import re
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose
from posteriors import read_group
from reports import drawn, markup_of, prose_of, retitle, table, write_lone_run, write_own_panel
from studies import COMMAND, MARKUP

OF_THE_SEARCH = "mode |modes|Modes|reading|[cC]rossing|Off anchor|left its anchor|paper reports"


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    out = tmp_path_factory.mktemp("own")
    write_own_panel(out / "euro.csv")
    write_lone_run(run, out, out / "euro.csv", name="sturdy", shared_scale=True)
    run("report", out)
    return out


@pytest.fixture
def copy(study, tmp_path):
    return shutil.copytree(study, tmp_path / "copy")


def shaded(study):
    """Each shaded span of factor 1's history, as its first and last month."""
    script = (study / "report-files/factor-1.gp").read_text()
    ends = re.findall(r"rectangle from ([\d.]+), graph 0 to ([\d.]+),", script)
    months = [(round(float(first) + 0.5), round(float(last) - 0.5)) for first, last in ends]
    return [tuple(f"{m // 12}-{m % 12 + 1:02}" for m in span) for span in months]


def test_the_page_claims_nothing_of_fred_md_or_of_vintages(study):
    prose = prose_of(study)
    assert "Factors of 5 series, to December 2019" in prose
    assert not re.search("FRED|St. Louis|McCracken|NBER|balanced|[rR]ecession|Vintage", prose)
    assert re.findall(r'<section id="(\w+)"', markup_of(study)) == [
        "series", "now", "factors", "model", "converged", "data", "sources"]
    assert shaded(study) == []


def test_the_model_is_named_and_its_shared_scale_drawn(study):
    prose = prose_of(study)
    assert "From the sturdy model" in prose
    assert "differs from it in: a shared monthly scale" in prose
    assert not re.search(OF_THE_SEARCH, prose)
    draws = read_group(study / "posterior.h5", "posterior")["shared_scale"][..., :-1]
    assert_allclose(drawn(study, "shared-scale", "with lines")[:, 1:].T,
                    np.quantile(draws, [0.5, 0.16, 0.84], axis=(0, 1)), 1e-5)


def test_levels_are_grouped_and_growth_is_in_per_cent(study, tmp_path):
    last = write_own_panel(tmp_path / "again.csv")["S0"].dropna().iloc[-1]
    first = table(study, "nowcasts").iloc[0]
    assert_allclose(first.growth_percent_q50, 100 * (first.level_q50 / last - 1), atol=1e-4)
    growth = f"{first.growth_percent_q50:+.2f}%".replace("-", "−")
    assert re.search(rf"S0 \| 2019-11 \| {first.level_q50:,.0f} \| .*? \| {last:,.0f} \| "
                     + re.escape(growth), prose_of(study))


@pytest.mark.parametrize("frequency, unit, dates", [
    ("Q", "quarter", ["2019Q3", "2019Q4", "2020Q1"]),
    ("W-SAT", "week", ["2019-12-21", "2019-12-28", "2020-01-04"]),
])
def test_other_calendars_and_the_users_words(run, tmp_path, frequency, unit, dates):
    write_own_panel(tmp_path / "data.csv", frequency)
    (tmp_path / "labels.csv").write_text("series,group,description\nS0,Trade,=Exports\n")
    flags = ["--title", MARKUP, "--credit", COMMAND, "--descriptions", tmp_path / "labels.csv"]
    write_lone_run(run, tmp_path, tmp_path / "data.csv", flags)
    run("report", tmp_path, "--run", ".")
    assert list(table(tmp_path, "nowcasts").date) == dates[:2]
    assert set(table(tmp_path, "forecasts").date) == {dates[2]}
    assert set(table(tmp_path, "nowcasts").description) == {"'=Exports"}
    assert list(table(tmp_path, "variance-shares").group) == ["Trade", "Other", "All series"]
    means = read_group(tmp_path / "summary.h5", "factor")["mean"][:, 0]
    assert_allclose(table(tmp_path, "latest").loc[0, ["month_before", "mean"]].astype(float),
                    means[-3:-1], 1e-6)
    prose = prose_of(tmp_path)
    assert f"Factors of {MARKUP}, to" in prose and COMMAND in prose and "S0 =Exports" in prose
    assert f"latest {unit}" in prose and "month" not in prose.lower()
    assert "From the paper's model" in prose


def test_the_nbers_recessions_are_for_freds_panels(run, tmp_path):
    write_own_panel(tmp_path / "data.csv", periods=240)
    write_lone_run(run, tmp_path, tmp_path / "data.csv", ["--title", "FRED-MD"])
    run("report", tmp_path)
    assert shaded(tmp_path) == [("2001-04", "2001-11"), ("2008-01", "2009-06")]
    assert "NBER" in prose_of(tmp_path)
    (tmp_path / "none.csv").write_text("peak,trough\n")
    settings = tmp_path / "settings.json"
    settings.write_text(json.dumps({"report": {"recessions": str(tmp_path / "none.csv")}}))
    run("report", tmp_path, "-c", settings)
    assert shaded(tmp_path) == [] and "NBER" not in prose_of(tmp_path)


def test_a_users_recessions(run, copy):
    retitle(copy / "summary.h5", "FRED-MD")
    (copy / "dates.csv").write_text(
        f"credit;{MARKUP.replace(';', '')}\r\nnote;Peak;Trough\r\n;1990-01;1991-01\r\n"
        "a;2014Q1;2014Q3\r\n;2016-02-29;Jun 2016\r\n;2019-09;\r\n", encoding="utf-8-sig")
    run("report", copy, "--recessions", copy / "dates.csv")
    assert shaded(copy)[:2] == [("2014-04", "2014-09"), ("2016-03", "2016-06")]
    ((first, last),) = shaded(copy)[2:]
    assert first == "2019-10" and last >= "2019-12"
    assert MARKUP.replace(";", "") in prose_of(copy) and "NBER" not in prose_of(copy)


@pytest.mark.parametrize("content, cause", [
    ("date,USREC\n2008-01,1\n", "peak and trough"),
    ("peak,trough\n2009-06,2007-12\n", "dates.csv:2: column 2: the trough is not after"),
    ("peak,trough\n2007-12,soon\n", "dates.csv:2: column 2"),
    ("peak,trough\n1/12/2007,1/6/2009\n", "start with its year"),
])
def test_bad_recessions_are_refused(run, study, tmp_path, content, cause):
    (tmp_path / "dates.csv").write_text(content)
    flags = ["--recessions", tmp_path / "dates.csv", "-o", tmp_path / "page.html"]
    assert cause in run("report", study, *flags, status=1).stderr
    assert not list(tmp_path.glob("page*"))
