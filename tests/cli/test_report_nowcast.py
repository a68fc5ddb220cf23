"""report, for a study with GDP: the nowcast, its news, its record and its trend."""

import shutil

import numpy as np
import pandas
import pytest
from numpy.testing import assert_allclose
from posteriors import read_group
from quarters import gdp
from reports import GDP_VINTAGES, drawn, layers, prose_of, table, words_in, write_gdp_study
from studies import COMMAND, MARKUP

LEAD = f"{GDP_VINTAGES[-1]}/unbalanced"


def compound(growth):
    return 100 * np.expm1(growth / 100)


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    out = write_gdp_study(run, tmp_path_factory.mktemp("study"))
    run("report", out)
    return out


@pytest.fixture(scope="module")
def path(study):
    return table(study, "nowcast-path")[::-1].reset_index(drop=True)


def test_the_path_is_each_vintages_nowcast_at_a_compound_rate(study, path):
    assert list(path.vintage) == GDP_VINTAGES
    assert list(path.quarter) == ["2019Q1"] * 2 + ["2019Q2"] * 3 + ["2019Q3"] * 2
    runs = [read_group(study / v / "unbalanced/summary.h5", "aggregate") for v in GDP_VINTAGES]
    expected = compound(np.array([[r["mean"][-1], *r["quantiles"][[1, 3], -1]] for r in runs]))
    assert_allclose(path[["mean", "q16", "q84"]], expected, 1e-6)
    assert_allclose(drawn(study, "nowcast-path", "Nowcast")[:, 1:], expected, 1e-6)
    first = [100 * ((gdp(v).iloc[-1] / gdp(v).iloc[-2])**4 - 1) for v in ("2019-04", "2019-07")]
    assert_allclose(drawn(study, "nowcast-path", "Outcome")[:, 1], first, 1e-6)
    assert f"Nowcast of GDP in 2019Q3{expected[-1, 0]:.1f}%".replace("-", "−") in prose_of(study)


def test_the_bars_are_the_news_and_stack_without_overlap(study, path):
    slots = drawn(study, "nowcast-path", "Nowcast")[:, 0]
    bars = np.vstack([r for how, r in layers(study, "nowcast-path").items() if "boxxy" in how])
    assert set(bars[:, 0]) == set(slots[1:])
    for vintage, slot in zip(GDP_VINTAGES[1:], slots[1:]):
        news = read_group(study / vintage / "unbalanced/news.h5", "news")
        change = compound(news["after"][-1]) - compound(news["before"][-1])
        scale = change / (news["after"][-1] - news["before"][-1])
        own = bars[bars[:, 0] == slot, 1:3]
        assert_allclose(np.diff(own).sum(), change, atol=1e-4)
        assert_allclose(np.abs(np.diff(own)).sum(), np.ptp(own), 1e-5)
        housing = list(news["group"]).index(b"Housing")
        for legend, part in [("Housing", news["release_by_group"][-1, housing]),
                             ("Data revisions", news["revision"][-1]),
                             ("Re-estimation", news["reestimation"][-1] + news["remainder"][-1])]:
            rows = drawn(study, "nowcast-path", legend)
            assert_allclose(np.diff(rows[rows[:, 0] == slot, 1:3]).sum(), scale * part, atol=1e-4)
    for name in "nowcast-groups", "nowcast-series":
        assert_allclose(table(study, name)[["release", "revision"]].sum(),
                        path[["release", "revision"]].iloc[-1], atol=1e-6)


def test_the_record_is_that_of_score_at_the_quarters_end(run, study, tmp_path):
    run("score", study, "--rivals", study / "rivals.csv", "--csv", tmp_path)
    scores = pandas.read_csv(tmp_path / "quarterly_scores.csv")
    record = table(study, "record")
    assert list(record.method) == ["This model", "AR(2)", "survey", "'" + COMMAND]
    numbers = ["count", "rmse", "bias", "model_rmse", "dm", "dm_p"]
    expected = scores[(scores["sample"] == "all months") & (scores.months_to_release == 1)]
    assert_allclose(record[numbers], expected[numbers], 1e-6)
    assert_allclose(table(study, "quarterly-scores")[numbers], scores[numbers], 1e-6)
    assert list(drawn(study, "record", "survey")[:, 1]) == [1.5, 3.0]


def test_trend_growth_ends_with_the_data(study):
    trend = read_group(study / LEAD / "summary.h5", "trend_growth")["mean"][:-2, 0]
    assert_allclose(drawn(study, "trend-1", "with lines")[:, 1], trend, 1e-6)
    assert table(study, "trends").date.iloc[-1] == table(study, "latest").date[0] == "2019-07"


def test_groups_and_rivals_stay_text(study):
    for figure in "nowcast-path.svg", "nowcast-path-narrow.svg":
        assert all(name in words_in(study / "report-files" / figure) for name in (MARKUP, COMMAND))
    assert COMMAND in words_in(study / "report-files/record.svg")
    assert not list(study.rglob("ran"))
    assert f"HOUST {MARKUP}" in prose_of(study)


def test_news_of_other_draws_is_left_out(run, study, tmp_path):
    copy = shutil.copytree(study, tmp_path / "copy")
    shutil.copy(copy / "2019-07/unbalanced/news.h5", copy / LEAD)
    run("report", copy)
    assert list(table(copy, "nowcast-path").release.isna()) == [True] + [False] * 5 + [True]


def test_one_run_shows_its_nowcast_after_the_published_quarters(run, study, path, tmp_path):
    shutil.copy(study / LEAD / "summary.h5", tmp_path)
    run("report", tmp_path)
    growth = 100 * ((gdp("2019-08") / gdp("2019-08").shift())**4 - 1)
    assert_allclose(drawn(tmp_path, "quarters", "published")[:, 1], growth[-20:], atol=1e-4)
    assert_allclose(drawn(tmp_path, "quarters", "estimate")[:, 1], path["mean"].iloc[-1], 1e-6)
    assert list(table(tmp_path, "period-nowcasts").period) == ["2019Q3"]
