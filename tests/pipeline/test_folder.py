"""A study's folder: whose files it may replace, and what it may be called."""

import pandas
import pytest


def content(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("goal, name", [
    *(("vintages", name) for name in (
        "report.html", "realtime.csv", "news.h5", "news.failed", "report-files/a.svg",
        "2020-01/2020-01.csv", "2020-02/mine.failed")),
    ("demo", "simulated/2020-01.csv"),
    ("gdp-nowcasts", "gdp/2020-01.csv"),
    ("weekly-gdp-simulated", "gdp.csv"),
    ("weekly-gdp-simulated", "tables/mine.csv"),
])
def test_a_file_that_the_study_did_not_make_is_left_alone(study, goal, name):
    (study.out / name).parent.mkdir(parents=True)
    (study.out / name).write_text("mine")
    printed = study.make(goal, THREADS=1, succeeds=False)
    assert f"holds {name.split('/')[0]}, which this study did not make" in printed
    assert content(study.out) == {study.out / name: b"mine"}


def test_a_folder_of_any_name_is_shared_with_other_files_and_shrinking_is_announced(study):
    out = study.folder / "it's #1: 50% of $HOME [a];b"
    study.variables["OUT"] = str(out).replace("$", "$$")
    (out / "2020-03").mkdir(parents=True)
    for name in "notes.failed", "2020-03/2020-03.csv":
        (out / name).write_text("mine")
    mine = content(out)
    assert "no longer" not in study.make(PANELS="balanced")
    assert "no longer holds 1 of its runs, from 2020-01/balanced" in study.make(
        FROM="2020-02", PANELS="balanced")
    assert set(pandas.read_csv(out / "realtime.csv")["vintage"]) == {"2020-02"}
    assert "holds 2020-03," in study.make(TO="latest", succeeds=False)
    assert mine.items() <= content(out).items() and (out / "report.html").exists()


def test_a_folder_of_version_0_1_0_is_the_studys_own(study):
    """That version left these names, and no list of them."""
    run = [f"2020-01/balanced/{name}.h5"
           for name in ("pattern", "precision", "imputed", "posterior", "summary")]
    records = [f".stages/{name}" for name in (
        "transform", "pattern", "build-precision", "sample-missing", "gibbs-dfm", "summarize",
        "realtime", "news", "score", "report")]
    for name in [".lock", *records, "2020-01/2020-01.csv", "2020-01/panel.h5", *run,
                 "2020-01/balanced/latest.csv", "realtime.csv", "news.failed", "scores.h5",
                 "report.html", "report-files/.written-by-report"]:
        (study.out / name).parent.mkdir(parents=True, exist_ok=True)
        (study.out / name).touch()
    assert {name[:-3] for name in run} <= study.rebuilt(TO="2020-01", PANELS="balanced")
    assert len(pandas.read_csv(study.out / "realtime.csv")) == 2


def test_the_tables_and_figures_of_a_release_that_kept_no_list_are_told_from_the_users(study):
    variables = dict(DATA=study.variables["DATA"] / "2020-01.csv")
    study.make("fit", **variables)
    (study.out / "tables/.written-by-study").unlink()
    (study.out / "report-files/.written-by-report").write_text("")
    stale = [study.out / "tables/aggregate.csv", study.out / "report-files/factor-2.gp"]
    mine = [study.out / "tables/mine.csv", study.out / "report-files/mine.svg"]
    for path in *stale, *mine:
        path.write_text("date,mean,simulated\n")
    study.make("fit", OPTIONS="--factors 1", **variables)
    assert not any(path.exists() for path in stale) and all(path.exists() for path in mine)


def test_a_name_that_the_study_did_not_use_stays_the_users(study):
    study.variables |= {"TO": "2020-01", "PANELS": "balanced"}
    study.make()
    (study.out / "scores.h5").write_text("mine")
    assert "holds scores.h5, which" in study.make(succeeds=False)
    assert (study.out / "scores.h5").read_text() == "mine"
