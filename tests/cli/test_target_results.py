"""A target of any frequency is in nowcasts.csv, the news, the scores and the report's headline."""

import io
import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from panels import read_group
from quarters import gdp
from reports import drawn, prose_of, table, write_lone_run, write_own_panel
from revisions import parameters, published, write_panel, write_run

VINTAGES = ["2019-03", "2019-04", "2019-05"]
TARGETS = ["--target", "INDPRO", "--target", "Output"]


def nowcasts(run, summary, stdin=None):
    return pd.read_csv(io.BytesIO(run("realtime", "--nowcasts", summary, stdin=stdin).stdout))


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    """The monthly INDPRO leads. Of two quarterly series, the second is a target too."""
    out, before = tmp_path_factory.mktemp("study"), None
    for vintage in VINTAGES:
        (out / vintage).mkdir()
        quarters = pd.DataFrame({"GDP": gdp(vintage) ** 2, "Output": gdp(vintage)})
        quarters.to_timestamp().to_csv(out / vintage / "q.csv", index_label="DATE")
        flags = ["--add", out / vintage / "q.csv", "--series", "GDP=dlog,delay=1",
                 "--series", "Output=dlog,delay=1"]
        panel = write_panel(run, out / vintage, published(vintage), flags=flags)
        posterior = write_run(run, panel, [parameters(series=8)] * 2, flags=TARGETS)
        summary = posterior.with_name("summary.h5")
        run("summarize", posterior, "-o", summary)
        if before:
            run("news", before, summary, "-o", summary.with_name("news.h5"))
        before = summary
    (out / "rivals.csv").write_text("Our rivals\nquarter,survey\n2019Q1,0.25\nSource: ours\n")
    run("score", out, "--rivals", out / "rivals.csv", "--csv", out / "scores",
        "-o", out / "scores.h5")
    run("report", out)
    return out


def growth_draws(study, vintage):
    """INDPRO in the vintage's own month: it is the first series, and lacks nothing earlier."""
    path = study / vintage / "unbalanced/posterior.h5"
    panel, cells = read_group(path), read_group(path, "posterior")["y_missing"]
    return cells[..., 0].astype(float).ravel() * panel["scale"][0] + panel["center"][0]


def first_release(month):
    return np.log(published(str(pd.Period(month) + 1))["INDPRO"]).diff()[month]


def test_nowcasts_csv_has_the_monthly_target_in_transformed_units(run, study):
    rows = nowcasts(run, study / "2019-05/unbalanced/summary.h5").set_index("period")
    assert dict(rows.target) == {"GDP 2019Q2": 0, "Output 2019Q2": 2, "INDPRO 2019-05": 1,
                                 "INDPRO 2019-06": 1}
    assert set(rows.vintage) == {"2019-05"} and set(rows.panel) == {"unbalanced"}
    draws, last = growth_draws(study, "2019-05"), published("2019-05")["INDPRO"].iloc[-1]
    assert_allclose(rows.loc["INDPRO 2019-05", ["mean", "level_mean"]].astype(float),
                    [draws.mean(), last * np.exp(draws).mean()], 1e-5)


def test_the_news_explains_each_month_that_the_old_vintage_lacked(study):
    news = read_group(study / "2019-05/unbalanced/news.h5", "news")
    names = list(news["target"])
    released, open_month = names.index("INDPRO 2019-04"), names.index("INDPRO 2019-05")
    assert_allclose([news["before"][released], *news["after"][[released, open_month]]],
                    [growth_draws(study, "2019-04").mean(), first_release("2019-04"),
                     growth_draws(study, "2019-05").mean()], 1e-5)
    assert abs(news["remainder"][released]) < 1e-9


def test_the_monthly_target_is_scored_and_leads_the_report(study):
    errors = [growth_draws(study, v).mean() - first_release(v) for v in VINTAGES[:-1]]
    rmse = np.sqrt(np.mean(np.square(errors)))
    scores = pd.read_csv(study / "scores/monthly_scores.csv")
    row = scores.query("method == 'model' and months_to_release == 1").iloc[0]
    assert_allclose([row["count"], row.rmse, row.bias], [2, rmse, np.mean(errors)], 1e-5)
    prose = prose_of(study)
    assert "Nowcast of INDPRO in 2019-05" in prose and f"been off?{100 * rmse:.2f}" in prose
    path = table(study, "nowcast-path").set_index(["month", "vintage"])
    assert_allclose(path.loc[("2019-04", "2019-04"), ["mean", "outcome"]].astype(float),
                    100 * np.expm1([growth_draws(study, "2019-04").mean(),
                                    first_release("2019-04")]), 1e-5)
    assert list(table(study, "other-targets").series) == ["Output"]


def test_rivals_are_about_the_quarterly_target(study):
    rows = pd.read_csv(study / "scores/quarterly_nowcasts.csv").dropna(subset="survey_mean")
    assert list(rows.series) == ["Output"]


def test_an_outcome_is_scored_under_the_forecasts_seasonal_pattern(run, tmp_path):
    for vintage in VINTAGES[:2]:
        levels = published(vintage)
        levels["INDPRO"] *= np.exp(0.1 * np.sin(levels.index.month.to_numpy()))
        panel = write_panel(run, tmp_path / vintage, levels, flags=["--seasonal"])
        write_run(run, panel, [parameters()] * 2, flags=TARGETS[:2])
    run("score", tmp_path, "--csv", tmp_path)
    season = read_group(tmp_path / "2019-03/unbalanced/posterior.h5")["season"][-2:, 0]
    assert abs(np.diff(season)) > 0.05
    assert_allclose(pd.read_csv(tmp_path / "monthly_nowcasts.csv").actual[0],
                    np.diff(np.log(levels["INDPRO"][-2:]) - season), atol=1e-8)


def test_a_monthly_target_on_a_weekly_calendar_is_scored(run, tmp_path):
    weeks = write_own_panel(tmp_path / "weeks.csv", "W-SAT", periods=200)
    for vintage, rows in ("2019-11", -6), ("2019-12", -2):
        (folder := tmp_path / vintage).mkdir()
        weeks[:rows].to_csv(folder / f"{vintage}.csv", index_label="date")
        sales = published(vintage)["INDPRO"]
        sales.to_timestamp().to_csv(folder / "sales.csv", index_label="date")
        run("transform", folder / f"{vintage}.csv", "--add", folder / "sales.csv",
            "--default-code", 5, "--series", "INDPRO=dlog,delay=1", "-o", folder / "panel.h5")
        write_run(run, folder / "panel.h5", [parameters()] * 2, flags=TARGETS[:2])
    run("score", tmp_path, "--csv", tmp_path)
    row = pd.read_csv(tmp_path / "monthly_nowcasts.csv").iloc[0]
    assert (row.vintage, row.month, row.released) == ("2019-11", "2019-11", "2019-12")
    own = nowcasts(run, "-", run("summarize", tmp_path / "2019-11/unbalanced/posterior.h5").stdout)
    assert_allclose([row.actual, row.model_mean], [first_release("2019-11"), own["mean"][0]], 1e-5)


def test_a_failed_or_unnamed_vintage_is_left_out(run, study, tmp_path):
    out = shutil.copytree(study, tmp_path / "study")
    (out / "2019-03/unbalanced/news.failed").write_text("news: no matter\n")
    (out / "2019-04/unbalanced/posterior.failed").write_text("gibbs-dfm: out of memory\n")
    (out / "2019-05/panel.failed").write_text("transform: a bad cell\n")
    assert "2019-04, 2019-05" in run("score", out, "--csv", tmp_path).stderr
    assert set(pd.read_csv(tmp_path / "nowcasts.csv").vintage) == {"2019-03"}
    run("report", out)
    assert all(words in prose_of(out) for words in ("2 of 3 runs", "of memory", "a bad cell"))
    run("score", study, "--vintage", "2019-03", "--vintage", "2019-05", "--csv", tmp_path)
    assert set(pd.read_csv(tmp_path / "nowcasts.csv").vintage) == {"2019-03", "2019-05"}


@pytest.mark.parametrize("frequency, period, figure", [
    ("Q", "2020Q1", "quarters"), ("M", "2020-01", "months"), ("W-SAT", "2020-01-04", "weeks")])
def test_a_lone_run_leads_with_a_target_on_its_calendar(run, tmp_path, frequency, period, figure):
    frame = write_own_panel(tmp_path / "own.csv", frequency).rename(columns={"S2": "gdp"})
    frame.to_csv(tmp_path / "own.csv", index_label="date")
    run("report", write_lone_run(run, tmp_path, tmp_path / "own.csv"))
    rows = nowcasts(run, tmp_path / "summary.h5")
    assert list(rows.period) == [f"gdp {period}"]
    assert f"Nowcast of gdp in {period}" in prose_of(tmp_path)
    assert_allclose(drawn(tmp_path, figure, "estimate")[:, 1], 100 * np.expm1(rows["mean"]), 1e-5)
    assert_allclose(drawn(tmp_path, figure, "published")[:, 1],
                    100 * frame.gdp.pct_change()[-20:], 1e-5)


def test_without_a_target_there_is_a_header_alone(run, tmp_path):
    write_own_panel(tmp_path / "own.csv")
    rows = nowcasts(run, write_lone_run(run, tmp_path, tmp_path / "own.csv") / "summary.h5")
    assert rows.empty and {"period", "q50", "level_q50", "target"} < set(rows)
