"""report, as a briefing uses it: what leads the page, and what leaves it with a figure."""

import html
import io
import json
import re

import numpy as np
import pandas
import pytest
from numpy.testing import assert_allclose
from reports import (GDP_VINTAGES, drawn, markup_of, number, prose_of, table, words_in,
                     write_gdp_study)
from revisions import parameters, published, write_panel, write_run

LEAD = f"{GDP_VINTAGES[-1]}/unbalanced"


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    """The outcome of 2019Q2 is the rivals' file's, and only that file has one for 2019Q3."""
    out = write_gdp_study(run, tmp_path_factory.mktemp("study"), GDP_VINTAGES[1:], horizon=7)
    (out / "rivals.csv").write_text(
        "quarter,advance,spf,nyfed-weekly\n2019Q1,1,1.1,900\n2019Q2,7.5,7.4,-900\n2019Q3,-2.5,,\n")
    run("score", out, "--rivals", out / "rivals.csv", "-o", out / "scores.h5", "--csv", out)
    run("outlook", out / LEAD / "summary.h5", "--threshold", "GDP:growth<1",
        "-o", out / "outlook.h5")
    run("report", out, "--without-pdf")
    return out


@pytest.fixture(scope="module")
def outlook(run, study):
    rows = pandas.read_csv(io.BytesIO(run("outlook", study / "outlook.h5", "--print",
                                          "outlook").stdout))
    return rows.query("series == 'GDP' and measure == 'growth'").set_index("period")


def plain(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def cards_of(study):
    """Each card's question, answer and words, in their order."""
    found = re.findall(r'class="card"><h2>(.*?)</h2><p class="big">(.*?)</p>(.*?)</div>',
                       markup_of(study), re.S)
    return [tuple(map(plain, card)) for card in found]


def rows_of(study, name):
    body = markup_of(study).split(f'<table id="{name}"')[1].split("</table>")[0]
    return [[plain(cell) for cell in re.findall(r"<td.*?</td>", row)]
            for row in re.findall(r"<tr.*?</tr>", body)[1:]]


def test_each_headline_is_in_a_table(run, study, outlook):
    nowcast, change, fall, error = (number(card[1]) for card in cards_of(study)[:4])
    summary = study / LEAD / "summary.h5"
    history = pandas.read_csv(io.BytesIO(
        run("history", summary, "--news", summary.with_name("news.h5")).stdout)).iloc[0]
    quoted = pandas.read_csv(io.BytesIO(run("realtime", "--nowcasts", summary).stdout)).quoted[0]
    scores = pandas.read_csv(study / "quarterly_scores.csv")
    record = scores.query("method == 'model' and months_to_release == 1").iloc[0]
    assert_allclose([quoted, history["mean"], outlook["mean"]["2019Q3"]], nowcast, atol=0.05)
    assert_allclose([change, fall / 100, error],
                    [history.change, outlook.below_zero["2019Q3"], record.rmse], atol=0.0051)
    (again,) = [row for row in rows_of(study, "news-nowcasts") if row[0] == "GDP 2019Q3"]
    assert_allclose([number(again[1]), number(again[2])], [quoted, change], atol=0.005)
    saved = table(study, "news-nowcasts").set_index("target").loc["GDP 2019Q3"]
    assert_allclose([saved.quoted_after, saved.quoted_change], [quoted, history.change], atol=1e-4)
    assert saved.quoted_unit == "per cent a year"
    by, chance = re.search(r"in a row by (\w+),.* is (\S+)\.", cards_of(study)[2][2]).groups()
    for rows in outlook, table(study, "target-outlook").set_index("period"):
        assert_allclose(number(chance) / 100, rows.two_falls_by_then[by], atol=0.0101)


def test_the_fan_and_its_table_are_the_outlook(study, outlook):
    quarters = outlook[outlook.index.str.contains("Q")]
    assert len(quarters) == 3
    assert_allclose(drawn(study, "quarters", "90%")[1:, 1:], quarters[["q05", "q95"]], 1e-5)
    assert_allclose(drawn(study, "quarters", "68%")[1:, 1:], quarters[["q16", "q84"]], 1e-5)
    rows = rows_of(study, "target-outlook")
    assert [row[0].split()[0] for row in rows] == [*quarters.index, "2019"]
    assert_allclose([number(row[1]) for row in rows], outlook["mean"], atol=0.005)
    assert_allclose(table(study, "thresholds").probability, outlook["GDP:growth<1"], 1e-6)


def test_a_threshold_is_a_sentence_on_its_first_and_its_likeliest_period(study, outlook):
    chances = outlook["GDP:growth<1"].filter(like="Q")
    sentence = plain(re.search(r'<p class="threshold">(.*?)</p>', markup_of(study))[1])
    periods = list(dict.fromkeys([chances.index[0], chances.idxmax()]))
    assert "GDP:growth<1" in sentence and re.findall(r"\d{4}Q\d", sentence) == periods
    assert_allclose([number(text) / 100 for text in re.findall(r"\d+%", sentence)],
                    chances[periods], atol=0.0051)


def test_an_outlook_of_another_run_is_not_shown(run, study, tmp_path):
    run("report", study, "--run", "2019-06/unbalanced", "--without-pdf",
        "-o", tmp_path / "report.html")
    june = table(study, "nowcast-path").query("vintage == '2019-06'").iloc[-1]
    assert_allclose(table(tmp_path, "target-outlook")["mean"][0], june["mean"], 1e-5)


def test_a_pooled_nowcast_shows_both_members_as_the_table_has_them(run, study, tmp_path):
    pooled = run("bridge", study / LEAD / "posterior.h5").stdout
    run("summarize", "-o", tmp_path / "summary.h5", stdin=pooled)
    run("report", tmp_path, "--without-pdf")
    printed = run("realtime", "--nowcasts", tmp_path / "summary.h5").stdout
    rows = pandas.read_csv(io.BytesIO(printed))
    members = rows[["factor_mean", "bridge_mean"]].iloc[0]
    quoted = [*100 * np.expm1(members / 100), rows.quoted[0]]
    _, headline, words = cards_of(tmp_path)[0]
    card = re.search(r"factor model's (\S+) with a bridge equation's (\S+)\.", words).groups()
    assert_allclose([*map(number, card), number(headline)], quoted, atol=0.05)
    assert_allclose([number(cell) for cell in rows_of(tmp_path, "members")[0][1:4]], quoted,
                    atol=0.005)
    assert abs(quoted[0] - quoted[1]) > 0.1 and "pools" not in cards_of(study)[0][2]


def test_causes_are_ranked_and_add_up_as_they_are_shown(study):
    for prefix in "nowcast", "news":
        *rows, total = rows_of(study, f"{prefix}-causes")
        for column in 1, 2, 3:
            assert_allclose(sum(number(row[column]) for row in rows if row[column]),
                            number(total[column]), atol=1e-9)
        series = table(study, f"{prefix}-series")
        net = (series.release + series.revision).sort_values(key=abs, ascending=False)
        named = [row[0] for row in rows].index("All other series")
        assert named >= 3
        assert_allclose([number(row[1]) for row in rows[:named]], net[:named], atol=0.005)
    changes = [card for card in cards_of(study) if card[0] == "What changed?"]
    assert len(changes) == 2
    for _, change, words in changes:
        parts = re.findall(r" ([+−]?\d+\.\d+)", words.split(":")[1])
        assert_allclose(sum(map(number, parts)), number(change), atol=1e-9)


def test_the_sentence_names_the_three_largest_releases(study):
    releases = table(study, "nowcast-series").sort_values("release", key=abs, ascending=False)[:3]
    sentence = plain(re.search(r'class="moved"><p class="lead">(.*?)</p>', markup_of(study))[1])
    places = [sentence.index(name.lstrip("'") + " (")
              for name in releases.description.fillna(releases.series)]
    assert places == sorted(places)
    assert_allclose([number(text) for text in re.findall(r"([+−][\d.]+)\)", sentence)],
                    releases.release, atol=0.005)


def test_the_verdict_names_rivals_in_full_and_the_outcomes_are_those_scored(study):
    assert re.search(r"more accurate than [^.]*the New York Fed Nowcast \(nyfed-weekly\), and .*"
                     "less accurate than [^.]*the Survey of Professional Forecasters",
                     prose_of(study))
    assert "against the advance release." in prose_of(study)
    outcomes = {row[0]: row[-1] for row in rows_of(study, "nowcast-path")}
    assert outcomes == {"2019Q1": "1.00", "2019Q2": "7.50", "2019Q3": "−2.50"}


def test_each_figure_links_its_numbers_and_carries_vintage_unit_and_source(study):
    figures = [path.stem for path in study.glob("report-files/*.gp")]
    assert len(figures) > 10
    for figure in figures:
        numbers = table(study, f"{figure}-data")
        (unit,), (source,) = set(numbers.unit), set(numbers.source)
        assert set(numbers.vintage) == {"2019-08"}
        assert f'download="{figure}-data.csv"' in markup_of(study)
        for svg in study.glob(f"report-files/{figure}*.svg"):
            words = "".join(words_in(svg).lower().split())
            assert svg.stem not in (figure, f"{figure}-narrow") or all(
                "".join(text.lower().split()) in words for text in (unit, source, "2019-08")), svg
    assert_allclose(table(study, "factor-2-data")[["mean", "q16", "q84"]],
                    drawn(study, "factor-2", "with lines")[:, 1:], 1e-6)
    bars = table(study, "nowcast-path-data").query("item not in ['Nowcast', 'Outcome']")
    sums = bars.groupby(["period", "as_of"]).value.sum()
    path = table(study, "nowcast-path").set_index(["quarter", "vintage"]).loc[sums.index]
    assert len(sums) > 5
    assert_allclose(sums, path["mean"] - path.before, atol=1e-5)


def test_a_published_month_after_a_hole_is_no_hole(run, tmp_path):
    levels = published("2020-01")
    levels.loc["2019-03", "INDPRO"] = levels.loc["2019-11", "UNRATE"] = np.nan
    posterior = write_run(run, write_panel(run, tmp_path / "2020-01", levels), [parameters()] * 2)
    run("summarize", posterior, "-o", posterior.with_name("summary.h5"))
    run("report", tmp_path, "--without-pdf")
    gaps = table(tmp_path, "missing-recent-data").query("series in ['INDPRO', 'UNRATE']")
    assert gaps[["from", "to", "gap"]].values.tolist() == [
        ["2019-03", "2019-03", "hole"], ["2019-11", "2019-11", "hole"]]
    assert list(drawn(tmp_path, "missing-recent", '"hole"')[:, 2]) == [0.5, 0.5]
    assert [row[1] for row in rows_of(tmp_path, "nowcasts") if row[0] == "UNRATE"] == ["2019-11"]


def test_fred_md_a_year_ahead_is_under_3_mb_with_ten_years_of_prices(run, real_data, tmp_path):
    data = run("transform", real_data / "fred-md/2022-12.csv").stdout
    for tool, *flags in (["pattern", "--horizon", 12], ["build-precision"], ["sample-missing"],
                         ["gibbs-dfm", "--chains", 2, "--warmup", 2, "--draws", 8, "--thin", 1,
                          "--no-until-converged", "--threads", 1]):
        data = run(tool, "-c", "robust", *flags, stdin=data).stdout
    (tmp_path / "posterior.h5").write_bytes(data)
    run("summarize", tmp_path / "posterior.h5", "-o", tmp_path / "summary.h5")
    run("report", tmp_path, "--without-pdf")
    assert (tmp_path / "report.html").stat().st_size < 3e6
    series = json.loads(re.search('id="all-series">(.*?)</script>', markup_of(tmp_path), re.S)[1])
    prices = {entry["name"]: entry for entry in series["series"]}["CPIAUCSL"]
    assert "inflation" in prices["topics"][1] and len(prices["measures"][0]["values"]) > 120
