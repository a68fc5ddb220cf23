"""A study whose vintages are days: its scores, rivals, history and report."""

import io
import shutil

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from panels import assert_one_line
from posteriors import read_group
from quarters import gdp, growth_draws, write_panel_with_gdp
from reports import drawn, layers, markup_of, prose_of, table
from revisions import parameters, published, write_panel, write_run

MONTHS = pd.period_range("2018-12", "2020-01", freq="M")
VINTAGES = [f"{month}-{day}" for month in MONTHS for day in (10, 24)] + ["2020-02", "2020-03-10"]
PARTS = ["release", "revision", "reestimation", "remainder"]


def day_of(vintage):
    return pd.Period(vintage).end_time.normalize()


def compound(growth):
    return 100 * np.expm1(growth / 100)


def summarize(run, posterior, before):
    summary = posterior.with_name("summary.h5")
    run("summarize", posterior, "-o", summary)
    if before:
        run("news", before, summary, "-o", summary.with_name("news.h5"))
    return summary


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    """The monthly series come out by the 10th, and GDP on the 24th."""
    out, summary = tmp_path_factory.mktemp("days"), None
    for vintage in VINTAGES:
        month = pd.Period(vintage[:7])
        write_panel_with_gdp(run, out / str(month), published(str(month)),
                             gdp(str(month - int(vintage.endswith("-10")))))
        panel = (out / str(month)).rename(out / vintage) / "panel.h5"
        with h5py.File(panel, "a") as file:
            file.attrs["vintage"] = vintage
        posterior = write_run(run, panel, [parameters(series=7)] * 2, flags=["--horizon", 4])
        summary = summarize(run, posterior, summary)
    run("score", out, "-o", out / "scores.h5", "--csv", out / "scores")
    run("report", out)
    return out


@pytest.fixture(scope="module")
def nowcasts(study):
    return pd.read_csv(study / "scores/quarterly_nowcasts.csv")


@pytest.fixture
def score(run, study, tmp_path):
    def rows(*flags, name="quarterly_nowcasts"):
        run("score", study, "--csv", tmp_path / "tables", *flags)
        return pd.read_csv(tmp_path / f"tables/{name}.csv")

    return rows


def test_a_release_is_dated_by_the_first_vintage_that_has_it(nowcasts):
    assert list(nowcasts.vintage.unique()) == VINTAGES
    rows = nowcasts.dropna(subset="actual")
    due = [f"{pd.Period(quarter).asfreq('M', 'end') + 1}-24" for quarter in rows.quarter]
    assert list(rows.released) == due and rows.quarter.nunique() == 5
    assert list(rows.days_to_release) == [(day_of(d) - day_of(v)).days
                                          for d, v in zip(due, rows.vintage)]
    assert nowcasts[nowcasts.actual.isna()].days_to_release.isna().all()


@pytest.mark.parametrize("flags, expected", [
    (["--from", "2019-03-24", "--to", "2019-04-23"], ["2019-03-24", "2019-04-10"]),
    (["--from", "2020-01", "--to", "2020-02"], ["2020-01-10", "2020-01-24", "2020-02"]),
    (["--vintage", "2020-02", "--vintage", "2019-03-10"], ["2019-03-10", "2020-02"]),
])
def test_vintages_are_chosen_by_day_or_by_whole_month(score, flags, expected):
    assert list(score(*flags).vintage.unique()) == expected


def test_nothing_to_score_yet_is_no_failure(run, study, tmp_path):
    shutil.copytree(study / VINTAGES[-1], tmp_path / VINTAGES[-1])
    run("score", tmp_path, "-o", tmp_path / "scores.h5", "--csv", tmp_path, "--table")
    assert pd.read_csv(tmp_path / "quarterly_scores_by_day.csv").empty
    run("report", tmp_path)
    assert "Track record" not in prose_of(tmp_path)


def test_log_scores_and_places_of_the_outcomes(study, nowcasts):
    for row in nowcasts.dropna(subset="actual")[::7].itertuples():
        draws = compound(growth_draws(study / row.vintage / "unbalanced/posterior.h5", row.quarter))
        sd = 0.9 * min(draws.std(ddof=1), stats.iqr(draws) / 1.34) * len(draws) ** -0.2
        kernels = stats.logistic(draws, sd * np.sqrt(3) / np.pi).logpdf(row.actual)
        ar2 = stats.norm(row.ar2_mean, (row.ar2_q95 - row.ar2_mean) / stats.norm.ppf(0.95))
        assert [row.model_log_score, row.ar2_log_score, row.model_pit] == pytest.approx(
            [special.logsumexp(kernels) - np.log(len(draws)), ar2.logpdf(row.actual),
             (draws <= row.actual).mean()], 1e-5)


@pytest.mark.parametrize("name, axis", [("quarterly_scores_by_day", "days_to_release"),
                                        ("quarterly_scores", "months_to_release")])
def test_a_row_takes_one_standing_nowcast_of_each_quarter(study, nowcasts, name, axis):
    rows = nowcasts.dropna(subset="actual")
    scores = pd.read_csv(study / f"scores/{name}.csv").query("sample == 'all months'")
    assert scores["count"].max() == 5 and scores[axis].nunique() > 4
    for row in scores.to_dict("records"):
        longest = 30 if axis == "days_to_release" else 0
        stood = rows[rows[axis].between(row[axis], row[axis] + longest)].groupby("quarter").last()
        miss = stood[row["method"] + "_mean"] - stood.actual
        assert [row["count"], row["rmse"], row["log_score"]] == pytest.approx(
            [len(stood), np.sqrt((miss**2).mean()), stood[row["method"] + "_log_score"].mean()])


def test_rivals_by_day_are_matched_without_look_ahead(score, tmp_path):
    """Each figure is its own day of the year, so that it tells when it was made."""
    days = pd.date_range("2019-03-01", "2019-05-12", freq="2D")
    daily = pd.DataFrame({"Forecast Date": days.strftime("%-m/%-d/%y"),
                          "Quarter being forecasted": "6/30/19", "daily": days.dayofyear})
    daily.sample(frac=1, random_state=1).to_csv(tmp_path / "daily.csv", index=False)
    book = openpyxl.Workbook()
    book.active.append(["About these figures"])
    sheet = book.create_sheet()
    for row in [["A title"], [], ["Forecast Date", "2019Q1", "2019Q2"],
                [pd.Timestamp("2019-04-10"), 100, None], [pd.Timestamp("2019-04-25"), None, 115]]:
        sheet.append(row)
    book.save(tmp_path / "weekly.xlsx")
    (tmp_path / "plain.csv").write_text("quarter,vintage,survey\n2019Q2,2019-04,120\n2019Q2,,181\n")
    files = [tmp_path / name for name in ("daily.csv", "weekly.xlsx", "plain.csv")]
    rows = score(*[word for file in files for word in ("--rivals", file)])

    def matched(rival):
        found = rows.dropna(subset=f"{rival}_mean")
        assert (found[f"{rival}_mean"] <= [day_of(v).dayofyear for v in found.vintage]).all()
        labels = found.vintage.str[5:] + " " + found.quarter.str[4:]
        return dict(zip(labels, found[f"{rival}_mean"]))

    assert matched("daily") == {"03-10 Q2": 68, "03-24 Q2": 82, "04-10 Q2": 100, "04-24 Q2": 114,
                                "05-10 Q2": 130, "05-24 Q2": 132, "06-10 Q2": 132}
    assert matched("weekly") == {"04-10 Q1": 100, "05-10 Q2": 115, "05-24 Q2": 115}
    assert matched("survey") == {"05-10 Q2": 120, "05-24 Q2": 120, "07-10 Q2": 181}


@pytest.mark.parametrize("content", [
    "date,quarter,bank\n2019-06-01,2019Q2,0.5\n", "quarter,as_of,bank\n2019Q2,2019-06-01,0.5\n",
    "day,date,bank\n2019-06-01,2019-04-01,0.5\n", "date,2019Q1,2019Q2\n2019-06-01,,0.5\n"])
def test_the_ways_to_head_a_rivals_day(score, tmp_path, content):
    (tmp_path / "bank.csv").write_text(content)
    rows = score("--rivals", tmp_path / "bank.csv", "--from", "2019-05", "--to", "2019-07")
    found = rows.dropna(subset="bank_mean")
    assert list(found.vintage) == ["2019-06-10", "2019-06-24"] and set(found.quarter) == {"2019Q2"}


def test_a_file_may_know_the_day_of_the_release(run, study, score, tmp_path):
    path, other = tmp_path / "known.csv", tmp_path / "other.csv"
    path.write_text("quarter,released\n2019Q2,2019-07-12\n")
    rows = score("--rivals", path).query("vintage == '2019-07-10'")
    assert list(rows.days_to_release[:2]) == [2, 106]
    other.write_text("quarter,released\n2019Q2,2019-07-13\n")
    assert_one_line(run("score", study, "--rivals", path, "--rivals", other, status=1),
                    "known.csv, with another day of release")


def history(run, folder, *flags):
    words = [folder / "summary.h5", "--news", folder / "news.h5", *flags]
    return run("history", *words).stdout.decode()


def test_the_history_the_page_and_the_terminal_give_one_number(run, study):
    folder = study / VINTAGES[-1] / "unbalanced"
    rows = pd.read_csv(io.StringIO(history(run, folder)))
    assert list(rows.period) == ["2020Q1", "2020Q2"] and set(rows.vintage) == {VINTAGES[-1]}
    before = read_group(study / VINTAGES[-2] / "unbalanced/summary.h5", "aggregate")["mean"][-2]
    after = read_group(folder / "summary.h5", "aggregate")["mean"][-2:]
    assert_allclose(rows["mean"], compound(after), 1e-6)
    assert_allclose(rows.change[0], compound(after[0]) - compound(before), 1e-4)
    assert_allclose(rows[PARTS].sum(axis=1), rows.change, atol=1e-5)
    page = table(study, "nowcast-path").query(f"vintage == '{VINTAGES[-1]}'")[::-1]
    assert_allclose(rows[["mean", "q16", "q84", *PARTS]], page[["mean", "q16", "q84", *PARTS]])

    now = rows.iloc[0]
    stands, moved = history(run, folder, "--headline").splitlines()
    assert (f"SIMULATED DATA. Nowcast of GDP in 2020Q1: {now['mean']:.1f} per cent a year "
            f"(68% band {now.q16:.1f} to {now.q84:.1f}), as of 2020-03-10") in stands
    releases = table(study, "nowcast-series").set_index("series").release
    largest = releases.abs().idxmax()
    name = largest.lstrip("'")
    assert moved.startswith(f"Change since 2020-02: {now.change:+.2f}, from new releases "
                            f"{now.release:+.2f} ({name} {releases[largest]:+.2f}")
    assert f"What changed?{now.change:+.2f}".replace("-", "−") in prose_of(study)


def test_history_without_news_and_with_anothers(run, study):
    summary = study / VINTAGES[-1] / "unbalanced/summary.h5"
    rows = pd.read_csv(io.BytesIO(run("history", summary, "--vintage", "today").stdout))
    assert set(rows.vintage) == {"today"} and rows[["change", *PARTS]].isna().all(axis=None)
    assert run("history", summary, "--headline").stdout.count(b"\n") == 1
    stale = study / VINTAGES[-2] / "unbalanced/news.h5"
    assert_one_line(run("history", summary, "--news", stale, status=1), "explains another run")


def test_history_without_a_target_has_each_series_at_the_edge(run, tmp_path):
    summary = None
    for vintage in "2020-01", "2020-02":
        panel = write_panel(run, tmp_path / vintage, published(vintage))
        summary = summarize(run, write_run(run, panel, [parameters()] * 2), summary)
    rows = pd.read_csv(io.StringIO(history(run, summary.parent)))
    assert list(rows.series + " " + rows.period) == [
        "HOUST 2020-01", "HWI 2019-12", "HWI 2020-01", "'=SUM(A1) 2020-01"]
    assert list(rows.change.notna()) == [True, False, True, True]
    assert history(run, summary.parent, "--targets-only").count("\n") == 1
    factor = read_group(summary, "factor")["mean"][-1, 0]
    assert f"Factor 1 in 2020-01: {factor:.2f} (68%" in history(run, summary.parent, "--headline")


def test_news_of_the_targets_alone_is_the_same_for_them(run, study, tmp_path):
    old, new = (study / vintage / "unbalanced/summary.h5" for vintage in VINTAGES[-2:])
    run("news", old, new, "--targets-only", "-o", tmp_path / "news.h5")
    few, whole = (read_group(at / "news.h5", "news") for at in (tmp_path, new.parent))
    assert list(few["target"].astype(str)) == ["factor 1", "factor 2", "GDP 2020Q1", "GDP 2020Q2"]
    assert_allclose(few["release"], whole["release"][[0, 1, -2, -1]])


def test_a_vintage_without_the_target_is_passed_over(run, study, tmp_path):
    for vintage in "2019-03-24", "2019-04-24":
        shutil.copytree(study / vintage, tmp_path / vintage)
    panel = write_panel(run, tmp_path / "2019-04-10", published("2019-04"))
    summarize(run, write_run(run, panel, [parameters()] * 2), None)
    run("score", tmp_path, "-o", tmp_path / "scores.h5", "--csv", tmp_path)
    assert pd.read_csv(tmp_path / "quarterly_nowcasts.csv").released[0] == "2019-04-24"
    run("report", tmp_path)
    assert set(table(tmp_path, "nowcast-path").vintage) == {"2019-03-24", "2019-04-24"}


def test_the_path_is_drawn_by_day(study):
    path = table(study, "nowcast-path")[::-1]
    rows = path[path.quarter == "2020Q1"]
    days = [(day_of(vintage) - pd.Timestamp(0)).days for vintage in rows.vintage]
    assert_allclose(drawn(study, "nowcast-path", "2020Q1"), np.c_[days, rows["mean"]], 1e-6)
    bars = np.vstack([r for how, r in layers(study, "nowcast-path").items() if "boxxy" in how])
    heights = pd.Series(bars[:, 2] - bars[:, 1]).groupby(bars[:, 0]).sum()
    assert_allclose(heights, (rows["mean"] - rows.before).dropna(), atol=1e-4)
    assert_allclose(drawn(study, "nowcast-path", "outcome")[0],
                    [(day_of("2020-01-24") - pd.Timestamp(0)).days,
                     path[path.quarter == "2019Q4"].outcome.iloc[0]], 1e-6)


def test_the_record_is_by_day_with_its_calibration(study, nowcasts):
    assert "(RMSE) 1 day before the release, over 5 quarters" in prose_of(study)
    scores = pd.read_csv(study / "scores/quarterly_scores_by_day.csv")
    scores = scores.query("sample == 'all months' and method == 'model' and count >= 3")
    assert_allclose(drawn(study, "record-by-day", "This model"),
                    scores[["days_to_release", "rmse"]], 1e-6)
    pits = nowcasts.dropna(subset="actual").groupby("quarter").last().model_pit
    assert_allclose(drawn(study, "calibration", "5 quarters")[1:-1],
                    np.c_[sorted(pits), np.arange(1, 6) / 5])


def test_the_page_keeps_to_the_latest_days_and_to_each_months_last(study):
    assert list(table(study, "convergence").vintage) == VINTAGES
    on_page = markup_of(study).split('id="convergence"')[1].split("</table>")[0]
    assert [vintage for vintage in VINTAGES if f">{vintage}<" in on_page] == VINTAGES[-12:]
    assert set(table(study, "revisions").vintage) == set(VINTAGES[1:-2:2] + VINTAGES[-2:])
    assert "has released" in prose_of(study)


def test_a_due_refit_and_pseudo_real_time_are_said(run, study, tmp_path):
    assert "refit is due" not in prose_of(study) and "Pseudo" not in prose_of(study)
    folder = shutil.copytree(study / VINTAGES[-1], tmp_path / VINTAGES[-1]) / "unbalanced"
    for path in folder / "summary.h5", folder.parent / "panel.h5":
        with h5py.File(path, "a") as file:
            file.attrs["pseudo_real_time"] = 1
    with h5py.File(folder / "summary.h5", "a") as file:
        file["summary"].attrs.update(fit_vintage="2019-01", refit_due="the fit is <b>old")
    assert "pseudo real time" in run("score", tmp_path, "--table").stderr
    run("report", tmp_path, "--run", f"{VINTAGES[-1]}/unbalanced", "--without-pdf")
    assert not list(tmp_path.glob("report-files/*.pdf")) and ".pdf" not in markup_of(tmp_path)
    for words in "A refit is due: the fit is <b>old.", "Pseudo real time", "to vintage 2019-01":
        assert words in prose_of(tmp_path)
    rows = pd.read_csv(io.StringIO(history(run, folder)))
    assert set(rows.refit_due) == {1} and set(rows.fit_vintage) == {"2019-01"}
