"""report: its numbers against the files that they come from, and what it does with bad ones."""

import itertools
import shutil

import h5py
import numpy as np
import pandas
import pytest
from numpy.testing import assert_allclose
from posteriors import read_group
from reports import drawn, prose_of, table, words_in
from studies import COMMAND, MARKUP, VINTAGES, write_study

LEAD = "2020-03/unbalanced"


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    out = write_study(run, tmp_path_factory.mktemp("study"))
    run("report", out)
    return out


@pytest.fixture
def copy(study, tmp_path):
    return shutil.copytree(study, tmp_path / "it's a copy")


def test_the_paths_are_each_runs_latest_month_with_its_band_and_flag(run, copy):
    study, marked = copy, []
    for vintage, panel in itertools.product(VINTAGES, ["balanced", "unbalanced"]):
        with h5py.File(study / vintage / panel / "summary.h5", "a") as file:
            converged = (vintage == VINTAGES[1]) == (panel == "balanced")
            file["factor/rhat"][-1, 1] = 1 if converged else 2
            file["factor/converged"][-1, 1] = converged
    run("report", study)
    for panel, legend in ("balanced", '"balanced"'), ("unbalanced", '"all series"'):
        runs = [read_group(study / v / panel / "summary.h5", "factor") for v in VINTAGES]
        expected = [[run["mean"][-1, 1], *run["quantiles"][[1, 3], -1, 1]] for run in runs]
        rows = drawn(study, "realtime-2", legend)
        assert_allclose(rows[:, 1:], expected, rtol=1e-6)
        assert list(rows[:, 0]) == [12 * 2020 + month for month in (-1, 0, 1)]
        marked += [run["mean"][-1, 1] for run in runs if not run["converged"][-1, 1]]
    assert len(marked) == 3
    assert_allclose(sorted(drawn(study, "realtime-2", "not converged")[:, 1]), sorted(marked), 1e-6)


def test_shares_of_variance_are_taken_draw_by_draw(study):
    draws = read_group(study / LEAD / "posterior.h5", "posterior")
    panel = read_group(study / LEAD / "posterior.h5", "panel")
    shares = {}
    for i, name in enumerate(panel["series"]):
        seen = ~np.isnan(panel["y"][:, i])
        y = panel["y"][seen, i]
        terms = (draws["f"][:, :, seen, 1] * draws["loading"][:, :, i, 1, None]).reshape(80, -1)
        shares[name.decode()] = np.mean([np.polyfit(y, term, 1)[0] for term in terms])
    groups = table(study, "variance-shares").set_index("group")["factor_2"]
    rates = [shares[name] for name in ("T10YFFM", "AAA", "GS5", "EXSZUSx")]
    assert_allclose(groups["Interest and exchange rates"], np.mean(rates), atol=1e-5)
    assert_allclose(groups["All series"], np.mean(list(shares.values())), atol=1e-5)
    means = draws["loading"][..., 1].mean((0, 1))
    assert_allclose(table(study, "loadings-2")["loading"], sorted(means, key=abs)[::-1], atol=1e-5)


def test_a_factor_without_a_sign_keeps_its_loadings_and_is_labelled(run, study, copy):
    with h5py.File(copy / LEAD / "posterior.h5", "a") as file:
        for name in "f", "loading":
            file["posterior"][name][0, :, :, 1] *= -1
        file["modes/follows_anchor"][:, 1] = 0
    run("summarize", copy / LEAD / "posterior.h5", "-o", copy / LEAD / "summary.h5")
    run("report", copy)
    before, after = table(study, "loadings-2")["loading"], table(copy, "loadings-2")["loading"]
    assert_allclose(after, before * np.sign(before[0]), atol=1e-5)
    assert_allclose(drawn(copy, "factor-2", "with lines")[:, 1],
                    drawn(study, "factor-2", "with lines")[:, 1] * np.sign(before[0]), atol=1e-5)
    assert table(copy, "variance-shares").equals(table(study, "variance-shares"))
    assert "sign not identified" in words_in(copy / "report-files/realtime-2.svg")
    assert "sign not identified" not in words_in(study / "report-files/realtime-2.svg")
    assert not (copy / "report-files/news-factors.csv").exists(), "that news is of other draws"


def test_nowcasts_revisions_volatility_and_inefficiency(study):
    summary = study / LEAD / "summary.h5"
    edge = read_group(summary, "pattern")["cell_gap"] == 2
    levels = read_group(summary, "missing")["level_quantiles"][1:4, edge]
    nowcasts = table(study, "nowcasts")[["level_q16", "level_q50", "level_q84"]]
    assert_allclose(nowcasts.T, levels, rtol=1e-7)

    runs = [read_group(study / v / "unbalanced/summary.h5", "factor") for v in VINTAGES]
    december = np.array([run["mean"][57, 0] for run in runs])
    assert_allclose(table(study, "revisions-1").loc[0, ["first", "next", "latest"]].astype(float),
                    december, rtol=1e-7)
    assert_allclose(drawn(study, "revisions-1", "lw 1.1")[:3, 1], december - december[0], 1e-6)

    h = read_group(summary, "volatility")["mean"][:, -1]
    assert_allclose(drawn(study, "volatility-2", "with lines")[:, 1], np.exp(h / 2), rtol=1e-6)

    pooled = np.concatenate([run["inefficiency"].ravel() for run in runs])
    box = table(study, "inefficiency").set_index(["panel", "block"]).loc["unbalanced", "factor"]
    assert_allclose(box[:5], np.quantile(pooled, [0, 0.25, 0.5, 0.75, 1]), rtol=1e-7)


def test_news_and_scores_are_those_of_the_tools(study):
    news, scores = read_group(study / "news.h5", "news"), read_group(study / "scores.h5", "scores")
    shown = pandas.concat([table(study, "news-factors"), table(study, "news-nowcasts")])
    for part in "before", "after", "release", "revision", "reestimation", "remainder":
        assert_allclose(shown[part], news[part], rtol=1e-7)
    assert_allclose(table(study, "news-groups")["release"], news["release_by_group"][0], 1e-7)
    assert_allclose(table(study, "scores")[["model_crps", "ar2_crps"]], scores["crps"][:, 0], 1e-7)


def test_gaps_and_changes_of_series(study):
    changes = table(study, "series-changes").fillna("")
    assert changes[["vintage", "series", "change", "note"]].values.tolist() == [
        ["2020-02", "SIM011", "dropped", ""],
        ["2020-03", "NEWNAME", "renamed", "was SIM009"],
        ["2020-03", "SIM010", "added", ""],
    ]
    gaps = table(study, "gaps")
    months = sum(len(pandas.period_range(*ends, freq="M")) for ends in gaps[["from", "to"]].values)
    assert months == np.isnan(read_group(study / LEAD / "summary.h5", "panel")["y"]).sum()


def test_names_stay_text_in_figures_and_spreadsheets(study):
    words = words_in(study / "report-files/missing.svg")
    assert MARKUP in words and COMMAND in words
    assert not list(study.rglob("ran"))
    assert {MARKUP, "'" + COMMAND} <= set(table(study, "nowcasts")["series"])


def test_every_output_says_whether_it_is_simulated(run, study, copy):
    for path in copy.rglob("*.h5"):
        with h5py.File(path, "a") as file:
            file.attrs["simulated"] = 0
    run("report", copy)
    for folder, simulated in (study, True), (copy, False):
        assert ("SIMULATED" in (folder / "report.html").read_text()) == simulated
        figures = list(folder.glob("report-files/*.gp"))
        assert len(figures) == 12
        for script in figures:
            assert ("SIMULATED" in words_in(script.with_suffix(".svg"))) == simulated
            assert script.with_suffix(".pdf").read_bytes().rstrip().endswith(b"%%EOF")
        for path in folder.glob("report-files/*.csv"):
            assert set(pandas.read_csv(path)["simulated"]) == {simulated}, path


def test_one_balanced_run_without_its_posterior(run, copy):
    (copy / "2020-02/balanced/posterior.h5").unlink()
    run("report", copy, "--run", "2020-02/balanced")
    assert list(table(copy, "realtime")["vintage"]) == ["2020-02"] * 2
    means = read_group(copy / "2020-02/balanced/summary.h5", "factor")["mean"][:, 0]
    assert_allclose(drawn(copy, "recent-1", "with lines")[:, 1], means, 1e-6)
    assert not any(name in prose_of(copy) for name in ("Revisions", "Track record", "real time"))
    stale = {"loadings-1.csv", "news-factors.csv", "revisions-1.svg", "scores.csv"}
    assert not stale & {path.name for path in (copy / "report-files").iterdir()}


def test_a_vintage_without_neighbours_has_error_bars(run, copy):
    run("report", copy, "--run", "2020-01/balanced", "--run", "2020-03/balanced")
    assert len(drawn(copy, "realtime-1", "yerrorbars")) == 2


def test_the_papers_model_is_named_with_its_search(study):
    prose = prose_of(study)
    assert all(text in prose for text in ("From the paper's model", "Modes sampled", "Off anchor"))
    assert "shared scale" not in prose


def test_failed_runs_are_listed_and_an_older_vintage_leads(run, copy):
    for path in copy.glob("2020-03/*/summary.h5"):
        path.unlink()
    (copy / "2020-03/panel.failed").write_text("a note\ntransform: <b>bad</b>\n")
    run("report", copy)
    assert list(table(copy, "failures")["message"]) == ["transform: <b>bad</b>"] * 2
    assert set(table(copy, "latest")["date"]) == {"2020-01"}
    page = (copy / "report.html").read_text()
    assert "not the latest estimate" in page and "<b>bad" not in page


def cut_short(path):
    path.write_bytes(path.read_bytes()[:5000])


def mark_as_real(path):
    with h5py.File(path, "a") as file:
        file.attrs["simulated"] = 0


@pytest.mark.parametrize("name, damage, cause", [
    ("2020-01/balanced/summary.h5", cut_short, "2020-01/balanced/summary.h5"),
    ("news.h5", cut_short, "news.h5"),
    ("2020-02/balanced/summary.h5", mark_as_real, "only one is simulated"),
    (f"{LEAD}/posterior.h5",
     lambda path: shutil.copy(path.parent / "../balanced/posterior.h5", path), "do not fit"),
    ("report-files/.written-by-report", lambda path: path.unlink(), "ragged did not write it"),
])
def test_bad_input_gets_one_line_and_leaves_the_last_report(run, copy, name, damage, cause):
    damage(copy / name)
    before = {path: path.stat().st_mtime_ns for path in copy.glob("*/**/*")}
    message = run("report", copy, status=1).stderr
    assert cause in message and message.count("\n") == 1
    assert {path: path.stat().st_mtime_ns for path in copy.glob("*/**/*")} == before


def test_wrong_arguments(run, study, tmp_path):
    assert "name its folder" in run("report", status=2).stderr
    assert "make vintages" in run("report", tmp_path, status=1).stderr
    assert "2020-05/balanced" in run("report", study, "--run", "2020", status=1).stderr
    assert ".html" in run("report", study, "-o", tmp_path / "page", status=1).stderr


@pytest.mark.parametrize("script, cause", [(None, "install it"), ("echo no >&2; exit 1", ": no;")])
def test_a_broken_gnuplot_leaves_nothing(run, study, tmp_path, monkeypatch, script, cause):
    if script:
        (tmp_path / "gnuplot").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "gnuplot").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert cause in run("report", study, "-o", tmp_path / "page.html", status=1).stderr
    assert not list(tmp_path.glob("page*"))
