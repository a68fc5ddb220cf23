"""The plan in a study's folder: what it says, and running it by hand under any Make."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pandas
import pytest
from faults import results

ROOT = Path(__file__).resolve().parents[2]


def by_hand(study, *words, folder="out", status=0):
    done = subprocess.run(["make", "-j2", "-C", study.folder / folder, *words], text=True, cwd="/",
                          env=study.environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == status, done.stdout
    return done.stdout


@pytest.fixture(params=["the system's Make", "another Make"])
def any_make(request, study):
    """.ci/run sets RAGGED_OTHER_MAKE to the folder of another version, where it can be had."""
    if request.param == "another Make":
        if not os.environ.get("RAGGED_OTHER_MAKE"):
            pytest.skip("needs another version of GNU Make: set RAGGED_OTHER_MAKE to its folder")
        other = os.path.abspath(os.environ["RAGGED_OTHER_MAKE"])
        assert os.path.exists(f"{other}/make")
        study.environment["PATH"] = f"{other}:{study.environment['PATH']}"
    return study


def test_a_failed_run_spares_the_others_and_make_resumes_it_by_hand(any_make):
    study = any_make
    study.variables |= {"KEEP": "summaries", "TARGET": "SIM009", "GIBBS_DFM": study.script(
        "sampler", 'case $1 in *01/balanced*) [ -f mended ] || exit 1; esac; exec gibbs-dfm "$@"')}
    printed = study.make(succeeds=False)
    assert re.search(r"\*\*\* .*2020-01/balanced/posterior.h5", printed), "Make saw no failure"
    assert "warning" not in printed and "holds 3 runs" in printed

    (study.folder / "mended").touch()
    assert re.findall(r"run-stage (gibbs\S+)", by_hand(study, "-n")) == ["gibbs-dfm"]
    # What was planned is resumed, whatever has become of the settings.
    study.change_setting("sampler", draws=1)
    printed = by_hand(study)
    assert printed.count("estimating") == 1 and "holds 4 runs" in printed
    assert pandas.read_csv(study.out / "realtime.csv")["rhat"].notna().all()
    assert not list(study.out.rglob("*.failed")) and not list(study.out.glob("*/*/imputed.h5"))
    dates = study.dates()
    by_hand(study)
    assert study.dates() == dates


def test_every_kind_of_study_runs_and_previews(any_make):
    study, short = any_make, "--chains 1 --warmup 1 --draws 4 --thin 1"
    for goal, variables in [
            ("fit", dict(DATA=study.variables["DATA"] / "2020-01.csv")),
            ("weekly-gdp-simulated", dict(CONFIG="weekly-gdp", GIBBS_VAR=short))]:
        assert "run-stage" in study.make("-n", goal, **variables)
        assert "warning" not in study.make(goal, **variables)
        assert "run-stage" not in study.make("-n", goal, **variables)
    assert (study.out / "gdp.svg").exists() and not (study.out / "report.html").exists()


def test_a_runs_commands_make_its_files(study, bin_dir):
    study.make(TO="2020-01", PANELS="balanced", GIBBS_DFM="--draws 24", SEED=3)
    run = study.out / "2020-01/balanced"
    made = results(run)
    for path in run.glob("*.h5"):
        path.unlink()
    subprocess.run(["bash", "-e", run / "commands.txt"], cwd=study.folder, check=True,
                   env={"PATH": f"{bin_dir}:/usr/bin:/bin"})
    assert len(made) == 5 and results(run) == made
    assert "gibbs-dfm --draws 24 $1 -o $2" in (study.out / "Makefile").read_text()


def test_a_copied_folder_resumes_in_itself(study):
    study.make(TO="2020-01", PANELS="balanced")
    copy = shutil.copytree(study.out, study.folder / "it's a copy")
    shutil.rmtree(copy / "2020-01/balanced")
    dates = study.dates()
    by_hand(study, "2020-01/balanced/imputed.h5", folder=copy)
    assert not (copy / "2020-01/balanced/summary.h5").exists()
    by_hand(study, folder=copy)
    assert (copy / "2020-01/balanced/summary.h5").exists() and study.dates() == dates


def test_a_makefile_of_the_users_is_left_alone(study):
    study.out.mkdir()
    (study.out / "Makefile").write_text("mine:")
    study.make(TO="2020-01", PANELS="balanced")
    assert (study.out / "Makefile").read_text() == "mine:"
    (study.out / "realtime.csv").unlink()
    assert "holds 1 runs" in by_hand(study, "-f", ".stages/plan.mk")


def test_the_help_has_every_variable_and_study(run):
    variables = (ROOT / "pipelines/help/variables.txt").read_text()
    listed = run("ragged", "--list-variables").stdout.decode().split()
    assert [name for name in listed if name not in variables] == ["BIN=", "PIPELINES="]
    targets = re.search("^STUDIES := (.*)", (ROOT / "pipelines/study.mk").read_text(), re.M)
    assert set(targets[1].split()) <= set(run("ragged", "--list-studies").stdout.decode().split())


def test_fit_takes_every_flag_of_its_tools(run):
    def flags(*words):
        lines = run(*words, "--list-flags").stdout.decode().splitlines()
        return {line.split()[0] for line in lines}

    tools = "transform", "choose-factors", "gibbs-dfm", "pattern", "summarize", "report"
    assert set().union(*map(flags, tools)) - flags("ragged", "fit") == {
        "--csv", "--json", "--table", "--checkpoint", "--run", "--print-settings", "--list-inputs",
        "--manual", "--describe", "--version"}
