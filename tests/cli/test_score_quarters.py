"""score on a quarterly series and its rivals, against computations from the definitions."""

import shutil

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import xarray
from scipy import stats
from statsmodels.tsa.ar_model import AutoReg

from panels import assert_one_line
from quarters import gdp, growth_draws, write_panel_with_gdp
from revisions import parameters, published, write_panel, write_run

VINTAGES = [str(month) for month in pd.period_range("2018-12", "2020-10", freq="M")]
SCORED = [str(quarter) for quarter in pd.period_range("2018Q4", "2020Q3", freq="Q")]


def compound(growth):
    return 100 * np.expm1(growth / 100)


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    """Runs at the quarters' ends, and for one month between; the others give the releases."""
    folder = tmp_path_factory.mktemp("study")
    for vintage in [*VINTAGES[::3], *VINTAGES[1::3], "2019-05"]:
        panel = write_panel_with_gdp(run, folder / vintage)
        if vintage not in VINTAGES[1::3]:
            write_run(run, panel, [parameters(series=7)] * 2, flags=["--horizon", 4])
    return folder


@pytest.fixture(scope="module")
def score(run, tmp_path_factory):
    def tables(folder, *flags):
        out = tmp_path_factory.mktemp("tables")
        run("score", folder, "--csv", out, *flags)
        return {path.stem: pd.read_csv(path) for path in out.iterdir()}

    return tables


@pytest.fixture(scope="module")
def tables(study, score):
    return score(study)


@pytest.fixture
def rivals(tmp_path):
    values = np.random.default_rng(2).normal(2, 2, (len(SCORED), 3)).round(2)
    table = pd.DataFrame(values, pd.Index(SCORED, name="quarter"), ["advance", "survey", "=bank"])
    table.iloc[0, 0] = table.iloc[2, 2] = np.nan
    table.to_csv(tmp_path / "rivals.csv")
    return tmp_path / "rivals.csv", table


def accuracy_test(differences, steps):
    """A regression on a constant with a uniform kernel, and Harvey, Leybourne and Newbold's t."""
    n = len(differences)
    options = {"maxlags": steps - 1, "kernel": "uniform", "use_correction": False}
    fit = sm.OLS(differences.to_numpy(), np.ones(n)).fit(cov_type="HAC", cov_kwds=options)
    if fit.cov_params()[0, 0] <= 0:
        return accuracy_test(differences, 1)
    statistic = fit.tvalues[0] * np.sqrt((n + 1 - 2 * steps + steps * (steps - 1) / n) / n)
    return statistic, 2 * stats.t.sf(abs(statistic), n - 1)


def test_quarters_are_added_up_draw_by_draw_and_meet_their_first_release(study, tables):
    rows = tables["quarterly_nowcasts"]
    assert list(rows[rows.months_to_release == 1].quarter) == SCORED
    assert list(rows[rows.quarter == "2019Q2"].months_to_release) == [4, 2, 1]
    assert "GDP" not in set(tables["nowcasts"].series)
    assert rows[rows.quarter > SCORED[-1]].actual.isna().all()
    for row in rows[rows.quarter <= SCORED[-1]].itertuples():
        logs = growth_draws(study / row.vintage / "unbalanced/posterior.h5", row.quarter)
        draws = compound(logs)
        due = str(pd.Period(row.quarter).asfreq("M", "end") + 1)
        actual = 100 * ((gdp(due).iloc[-1] / gdp(due).iloc[-2]) ** 4 - 1)
        crps = np.abs(draws - actual).mean() - np.abs(draws[:, None] - draws).mean() / 2
        assert row.released == due
        assert [row.actual, row.model_mean, row.model_q84, row.model_crps] == pytest.approx(
            [actual, compound(logs.mean()), np.quantile(draws, 0.84), crps])
        assert [row.quoted, row.model_below_zero] == [row.model_mean, (logs < 0).mean()]


def test_log_growth_is_left_as_it_is_on_request(study, score, tables):
    rows, usual = score(study, "--log-growth")["quarterly_nowcasts"], tables["quarterly_nowcasts"]
    np.testing.assert_allclose(compound(rows.actual), usual.actual, 1e-6)
    draws = growth_draws(study / rows.vintage[0] / "unbalanced/posterior.h5", rows.quarter[0])
    assert rows.model_mean[0] == pytest.approx(draws.mean())
    np.testing.assert_allclose(rows[["quoted", "quoted_actual"]], usual[["model_mean", "actual"]],
                               1e-6)
    assert set(rows.unit) == {"per cent a year"}


def test_the_benchmark_sees_only_its_vintages_quarters(tables):
    rows = tables["quarterly_nowcasts"].query("vintage == '2019-06'")
    history = compound(400 * np.log(gdp("2019-06")).diff())["2013Q1":]
    fit = AutoReg(history.to_numpy(), 2).fit()
    forecast = fit.get_prediction(start=len(history), end=len(history) + 1)
    sd = forecast.se_mean * np.sqrt(fit.nobs / (fit.nobs - 3))
    assert list(rows.steps) == [1, 2]
    law = stats.norm(forecast.predicted_mean, sd)
    np.testing.assert_allclose(rows.ar2_q95, law.ppf(0.95), 1e-6)


def test_the_table_and_its_tests_of_accuracy(study, score, rivals):
    path, given = rivals
    found = score(study, "--rivals", path)
    rows, table = found["quarterly_nowcasts"].dropna(subset="actual"), found["quarterly_scores"]
    ends = rows[rows.months_to_release == 1].set_index("quarter")
    np.testing.assert_allclose(ends.actual, given.advance.fillna(ends.first_release))
    np.testing.assert_allclose(ends[["survey_mean", "'=bank_mean"]], given[["survey", "=bank"]])
    assert table.outcome[0].startswith("the advance release, or failing that")
    assert list(table["count"][:8]) == [8, 8, 8, 7, 1, 1, 7, 7]
    for row in table.to_dict("records"):
        law = rows[rows.months_to_release == row["months_to_release"]]
        if row["sample"] != "all months":
            law = law[~law.quarter.between("2020Q1", "2020Q3")]
        law = law.dropna(subset=row["method"] + "_mean")
        own_miss = law.model_mean - law.actual
        law = law.rename(columns=lambda name: name.removeprefix(row["method"] + "_"))
        miss = law["mean"] - law.actual
        expected = dict.fromkeys(["crps", "coverage68", "coverage90", "dm", "dm_p"], np.nan)
        expected.update(count=len(law), bias=miss.mean(), rmse=np.sqrt((miss**2).mean()),
                        model_rmse=np.sqrt((own_miss**2).mean()))
        if "crps" in law:
            expected.update(crps=law.crps.mean(),
                            coverage68=law.actual.between(law.q16, law.q84).mean(),
                            coverage90=law.actual.between(law.q05, law.q95).mean())
        if row["method"] != "model" and len(law) > 1:
            steps = 1 if row["months_to_release"] <= 3 else 2
            expected["dm"], expected["dm_p"] = accuracy_test(own_miss**2 - miss**2, steps)
        assert {name: row[name] for name in expected} == pytest.approx(expected, 1e-4, nan_ok=True)


def test_rivals_as_a_spreadsheet_saves_them_and_at_other_vintages(study, score, tmp_path):
    path = tmp_path / "rivals.csv"
    path.write_text("Series;Date;Vintage;survey;note\r\ngdp;01.04.2019;2019-05;1,5;early\r\n"
                    "gdp;30.06.2019;;2,5;\r\n", encoding="utf-8-sig")
    found = score(study, "--rivals", path)
    rows = found["quarterly_nowcasts"].dropna(subset="survey_mean")
    assert dict(zip(rows.months_to_release, rows.survey_mean)) == {2: 1.5, 1: 2.5}
    assert set(found["quarterly_scores"].outcome) == {"the first later vintage"}


def test_vintages_of_january_to_april_are_not_taken_for_quarters(study, score, tmp_path):
    path = tmp_path / "rivals.csv"
    path.write_text("quarter,vintage,survey\n2019Q1,2019-03,1.5\n2019Q1,2019-04,9\n"
                    "2020Q1,2020-03,2.5\n")
    rows = score(study, "--rivals", path)["quarterly_nowcasts"].dropna(subset="survey_mean")
    assert dict(zip(rows.vintage, rows.survey_mean)) == {"2019-03": 1.5, "2020-03": 2.5}


def test_a_period_keeps_its_later_outcomes(study, score, tables):
    found = score(study, "--period-from", "2019-05", "--period-to", "2019-12")
    for name in ("nowcasts", "quarterly_nowcasts"):
        expected = tables[name][tables[name].date.between("2019-05", "2020")]
        pd.testing.assert_frame_equal(found[name], expected.reset_index(drop=True),
                                      check_dtype=False)


def test_summaries_score_as_their_posteriors_did(run, study, score, tables, tmp_path):
    copy = shutil.copytree(study, tmp_path / "copy")
    for posterior in copy.glob("*/*/posterior.h5"):
        run("summarize", posterior, "-q", "-o", posterior.with_name("summary.h5"))
        posterior.unlink()
    found = score(copy)
    assert len(found) == 5
    for name, table in tables.items():
        pd.testing.assert_frame_equal(found[name], table, check_exact=True)
    write_panel_with_gdp(run, copy / "2019-05", quarterly=gdp("2019-05") * 2)
    assert "2019-05" not in set(score(copy)["quarterly_nowcasts"].vintage)


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_outputs(run, study, rivals, tmp_path, engine):
    out = tmp_path / "scores.h5"
    flags = ["--rivals", rivals[0], "-o", out, "--csv", tmp_path, "--table"]
    text = run("score", study, *flags).stdout.decode()
    row = pd.read_csv(tmp_path / "quarterly_scores.csv").iloc[2]
    assert "GDP (per cent a year) against the advance release" in text
    assert f"{row.dm_p:.3f}         -\n" in text
    with xarray.open_dataset(out, group="quarterly_scores", engine=engine) as file:
        at = file.sel({"series": "GDP", "months_to_release": 1, "method": "survey"})
        assert float(at.dm[0]) == pytest.approx(row.dm)


@pytest.mark.parametrize("content, says", [
    ("when,spf\n2019Q1,1\n", "no column is headed quarter"),
    ("quarter\n2019Q1\n", "holds no forecasts"),
    ("quarter,ar2\n2019Q1,1\n", "is taken"),
    ("quarter,advance,actual\n2019Q1,1,2\n", "repeats column 2"),
    ("quarter,spf\n2019Q1,high\n", "rivals.csv:2: column 2"),
    ("quarter,spf\n2019Q1,1,5\n", "without a heading"),
    ("quarter,spf\n2019Q1,1\nsoon,2\n", "rivals.csv:3"),
    ("quarter,spf\n2019-01-01,1\n2019-03-31,2\n", "same quarter as line 2"),
    ("quarter,vintage,actual\n2019Q1,2019-02,1\n2019Q1,2019-03,2\n", "another outcome"),
    ("quarter,series,spf\n2019Q1,GDI,1\n", "GDI"),
])
def test_bad_rivals_are_refused(run, study, tmp_path, content, says):
    (tmp_path / "rivals.csv").write_text(content)
    flags = ["--rivals", tmp_path / "rivals.csv", "--to", VINTAGES[0], "--table"]
    assert_one_line(run("score", study, *flags, status=1), says)


def test_rivals_need_a_quarterly_series(run, rivals, tmp_path):
    write_run(run, write_panel(run, tmp_path / "2020-01", published("2020-01")), [parameters()])
    assert_one_line(run("score", tmp_path, "--rivals", rivals[0], status=1), "no quarterly series")
