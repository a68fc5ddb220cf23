"""ragged fit, make fit, and "auto" in the other studies."""

import json
import shutil
import subprocess

import numpy as np
import pandas
import pytest
from planted import plant
from tutorials import lay_out_ragged

SHORT = "--warmup 5 --draws 10 --thin 1 --chains 2 --no-until-converged".split()
FIRST, SECOND = "it's $(my) data, #1.csv", "-gdp; {x}.csv"


@pytest.fixture
def fit(tmp_path, bin_dir):
    """Runs ragged fit where there are a monthly and a quarterly file, and returns what it said."""
    environment = lay_out_ragged(tmp_path / "ragged", bin_dir)
    frame = plant(2, size=6, periods=90)
    frame.to_csv(tmp_path / FIRST)
    frame.iloc[:, 0].resample("QS").mean().rename("GDP").to_csv(tmp_path / SECOND)

    def call(*words, status=0):
        result = subprocess.run(["ragged", "fit", *SHORT, *words], cwd=tmp_path, env=environment,
                                text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert result.returncode == status, result.stdout
        return result.stdout

    return call


def read_settings(folder):
    return json.loads((folder / "settings.json").read_text())


def test_flags_find_their_stages_and_the_settings_repeat_the_run(fit, tmp_path):
    out = tmp_path / "my $out (1)"
    words = ["--default-code=1", "--start", "2013-01", "--start", "anchors", "--drop", "C0_3",
             "--title", "-o it's $HOME", "--seed", "7", "--rhat-limit", "1.0001", "-o", out.name,
             FIRST, "--", SECOND]
    said = fit(*words)
    assert "2 factors by Bai and Ng" in said and "anchor 2: C1_" in said and "NOT CONVERGED" in said
    settings = read_settings(out)
    assert settings["dfm"]["name"] == "robust" and "C0_3" not in str(settings["dfm"])
    assert settings["transform"].items() >= {"start": "2013-01", "title": "-o it's $HOME"}.items()
    assert settings["sampler"].items() >= {"start": "anchors", "seed": 7, "draws": 10}.items()

    dates = {path: path.stat().st_mtime_ns for path in out.rglob("*.h5")}
    fit("--strict", "--draws", "12", *words, status=3)
    assert {path.stem for path in dates if path.stat().st_mtime_ns != dates[path]} == {
        "posterior", "summary", "outlook"}

    assert "Bai" not in fit(FIRST, "--draws", "12", "-c", out / "settings.json", "-o", "again")
    for name in "factor.csv", "aggregate.csv":
        assert (tmp_path / "again/tables" / name).read_text() == (out / "tables" / name).read_text()
    table, settings = (out / "tables/factor.csv").read_text(), read_settings(out)
    fit(FIRST, "--draws", "12", "-c", out / "settings.json", "-o", out)
    assert (out / "tables/factor.csv").read_text() == table and read_settings(out) == settings
    assert not (out / "choice").exists()


def test_a_ragged_panel_of_five_series(fit, tmp_path):
    frame = plant(1, size=3).iloc[:, :5]
    frame = frame.reindex(pandas.date_range("1950-01-01", "2019-12-01", freq="MS", name="date"))
    frame.iloc[-100:, 1] = np.nan
    frame["EMPTY"] = np.nan
    frame.to_csv(tmp_path / "five.csv")
    said = fit("five.csv", "--default-code", "1", "-o", "out")
    assert "1 factor" in said and "EMPTY" in said
    assert (tmp_path / "out/report.html").exists()


def results_in(out):
    paths = [out / "report.html", out / "settings.json", *out.glob("tables/*"),
             *out.glob("report-files/*")]
    return {path: path.read_bytes() for path in paths}


def test_a_failed_refit_gives_its_cause_and_keeps_the_last_results(fit, tmp_path):
    out = tmp_path / "out"
    fit(FIRST, "--default-code", "1", "--anchors", '["C0_0", "C1_0", "C1_1"]', "-o", out)
    assert read_settings(out)["dfm"]["factors"] == 3
    data = shutil.copy(tmp_path / FIRST, out / "tables/mine.csv")
    last_good = results_in(out)
    for words, cause in [(["--default-code", "1", "--anchors", '["GNP"]'], "has no series GNP"),
                         (["--default-code", "1", "--drop", "C0_33"], "C0_33"),
                         ([], "--default-code")]:
        said = fit(data, *words, "-o", out, status=1)
        assert said.count(cause) == 1 and "***" not in said and "are kept" in said
        assert results_in(out) == last_good


def test_a_refit_removes_its_old_results_and_nothing_else(fit, tmp_path):
    out = tmp_path / "out"
    fit(FIRST, "--default-code", "1", "-o", out, "--", SECOND)
    assert set(pandas.read_csv(out / "nowcasts.csv")["period"].str[:4]) == {"GDP "}
    old = [out / "nowcasts.csv", out / "tables/aggregate.csv", out / "report-files/factor-2.svg"]
    mine = [out / "tables/aggregate-2019.csv", out / "report-files/notes.svg"]
    for path in mine:
        shutil.copy(old[1], path)
    assert "give a copy" in fit(out / "tables/factor.csv", "-o", out, status=1)
    assert all(path.exists() for path in old)

    fit(FIRST, "--default-code", "1", "--factors", "1", "-o", out)
    assert not any(path.exists() for path in old) and all(path.exists() for path in mine)

    old[1].write_text("mine")
    said = fit(FIRST, "--default-code", "1", "-o", out, "--", SECOND, status=1)
    assert "aggregate.csv: is in the way" in said and old[1].read_text() == "mine"


def test_a_value_is_never_taken_for_a_flag(fit, tmp_path):
    for title in "my -h title", "--help", "two\nlines, it's #1 \\":
        assert "Usage" not in fit(FIRST, "--default-code", "1", "--title", title, "-o", "out")
        assert read_settings(tmp_path / "out")["transform"]["title"] == title
    assert "Usage: ragged fit" in fit(FIRST, "-h")


@pytest.mark.parametrize("words, status, message", [
    ([FIRST], 2, "give -o FOLDER"),
    (["-o", "out"], 2, "no data"),
    (["absent.csv", "-o", "out"], 1, "absent.csv: no such file"),
    ([FIRST, "-o", "out", "--factrs", "2"], 2, "did you mean --factors?"),
    ([FIRST, "-o", "out", "--start", "soon"], 2, "give a month as YYYY-MM"),
    ([FIRST, "-o", "out", "--title"], 2, "--title needs a value"),
    ([FIRST, "-o", "out", "--csv", "x"], 2, "does not take --csv"),
    ([FIRST, "-o", "out", "--blocks", '["all"]'], 2, "--blocks needs --anchors"),
    ([FIRST, "-o", "out", "--factors", "many"], 2, "give a whole number"),
    ([FIRST, "-o", "out", "--seed", "-1"], 2, "--seed"),
])
def test_misuse_is_explained(fit, words, status, message):
    assert message in fit(*words, status=status)


def test_make_fit_and_its_dry_run(study):
    variables = dict(DATA=study.variables["DATA"] / "2020-01.csv", OPTIONS="--chains 1")
    assert "choose-factors" in study.make("-n", "fit", **variables)
    assert not study.out.exists()
    study.make("fit", **variables)
    assert read_settings(study.out)["sampler"]["chains"] == 1
    assert study.rebuilt("fit", **variables) == set()


@pytest.mark.parametrize("model", ["dfm", "robust"])
def test_a_study_chooses_once_from_its_first_vintage(study, run, model):
    if model == "robust":
        variables = dict(CONFIG=model, GIBBS_DFM=f"--factors auto --anchors=auto {' '.join(SHORT)}")
    else:
        variables = {}
        study.change_setting("dfm", factors="auto", anchors="auto")
    assert "anchor 1: " in study.make(**variables)
    chosen = read_settings(study.out)["dfm"]
    first = json.loads(run("choose-factors", study.out / "2020-01/panel.h5").stdout)["dfm"]
    assert chosen["anchors"][0] == first["anchors"][0]
    assert ("blocks" in chosen) == (model == "robust")
    table = pandas.read_csv(study.out / "realtime.csv")
    assert len(table) == 4 * chosen["factors"]
    assert all(name.startswith(("2020-03", "news", "scores", "outlook"))
               for name in study.rebuilt(TO="2020-03", **variables))
