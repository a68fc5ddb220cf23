"""Runs docs/guides/desk.md as a reader would, and checks what it says will happen."""

import pandas
import pytest

PAGE = "guides/desk.md"
PARTS = ["release", "revision", "reestimation", "remainder"]


def test_an_update_says_two_lines(printed):
    stands, why = printed["Update on each release"].splitlines()
    assert "GDP" in stands and "2020Q1" in stands and why


def test_the_history_adds_up_and_only_a_refit_estimates(printed, folder):
    rows = pandas.read_csv(folder / "desk/history.csv").query("period == '2020Q1'")
    assert list(rows["vintage"]) == ["2020-01-31", "2020-02-28", "2020-03-31"]
    later = rows.iloc[1:]
    assert list(later["change"]) == pytest.approx(list(rows["mean"].diff()[1:]), abs=1e-4)
    assert list(later[PARTS].sum(axis=1)) == pytest.approx(list(later["change"]), abs=1e-4)
    assert list(later["reestimation"] != 0) == [False, True]
    assert "2020-02-28" in (folder / "desk/report.html").read_text()


def test_the_backtest_says_what_it_is_and_refits_each_year(printed, folder):
    assert "PSEUDO real time" in printed["Backtest"]
    assert [path.parts[-3] for path in sorted(folder.glob("record/*/fit/posterior.h5"))] == [
        "2018-01", "2019-01"]
    assert pandas.read_csv(folder / "record/history.csv")["vintage"].nunique() == 24
    assert len(pandas.read_csv(folder / "record/scores/quarterly_nowcasts.csv")) > 7


def test_the_comparison_names_the_setting_and_tests_the_scores(printed, folder):
    page = (folder / "comparison/report.html").read_text()
    assert "dfm.factors" in page and "Diebold" in page
