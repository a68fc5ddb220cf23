"""How Make runs a study: what it shows, in what order it works, and what it watches and keeps."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pandas
import pytest
from faults import wait_for
from posteriors import read_group

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def one_run(study):
    study.variables |= {"TO": "2020-01", "PANELS": "unbalanced"}
    return study


def planned(study, *words, **variables):
    """The stages that a dry run shows."""
    return re.findall(r"run-stage (\S+)", study.make("-n", *(words or ["vintages"]), **variables))


def test_a_dry_run_shows_the_commands_that_are_due_and_writes_nothing(one_run, site):
    study = one_run
    assert ("gibbs-dfm --draws 24 out/2020-01/unbalanced/imputed.h5"
            " -o out/2020-01/unbalanced/posterior.h5 -c ") in study.make(
                "-n", "vintages", GIBBS_DFM="--draws 24")
    assert planned(study, DATA="").count("gibbs-dfm") == 1
    assert planned(study, "demo").count("gibbs-dfm") == 1
    for goal in "weekly-gdp", "monthly-gdp", "weekly-gdp-simulated":
        stages = planned(study, goal, DATA="", CONFIG="weekly-gdp")
        assert "gibbs-var summarize gdp-path" in " ".join(stages)
    assert not site.requests and len(list(study.folder.iterdir())) == 2

    study.make()
    dates = study.dates()
    assert "gibbs-dfm" not in planned(study)
    assert planned(study, SUMMARIZE="--rhat-limit 1.3")[:2] == ["summarize", "realtime"]
    assert study.rebuilt() == set() and study.dates() == dates
    assert len(study.rebuilt("-B", "vintages")) == len(dates)


def test_draws_are_summarised_before_more_are_made_and_progress_counts_what_is_due(study):
    study.variables |= {
        "TO": "2020-03", "GIBBS_DFM": study.script("first", 'echo 1 >>open; exec gibbs-dfm "$@"'),
        "SUMMARIZE": study.script("last", 'echo -1 >>open; exec summarize "$@"')}
    printed = study.make()
    # One for each of the two jobs, and one that Make had in hand.
    assert pandas.read_csv(study.folder / "open", header=None)[0].cumsum().max() <= 3
    assert re.search(r": 1 of 6, \d+ (s|min) left\n", printed) and ": 6 of 6\n" in printed
    shutil.rmtree(study.out / "2020-02")
    assert re.findall(r": (\d of \d)", study.make()) == ["1 of 2", "2 of 2"]


def test_sigterm_to_make_alone_stops_its_jobs_and_their_children(one_run):
    study = one_run
    sampler = study.script("sampler", "sleep 600 & echo $$ $! >ids.new; mv ids.new ids; wait")
    process = study.start(GIBBS_DFM=sampler)
    wait_for((study.folder / "ids").exists, process)
    process.terminate()
    try:
        process.communicate(timeout=60)
        # Every job inherits the lock, so it is free only when all have ended.
        subprocess.run(["flock", "--timeout", "60", study.out / ".lock", "true"], check=True)
    except BaseException:
        os.killpg(process.pid, signal.SIGKILL)
        raise
    assert process.returncode != 0 and not list(study.out.rglob("*.failed"))


def test_a_file_that_only_the_settings_name_is_watched(one_run):
    study = one_run
    codes = study.folder / "my codes.csv"
    codes.write_text("SIM009,1\n")
    study.change_setting("transform", codes=codes.name)
    study.make()
    codes.touch()
    assert "transform" not in planned(study)
    codes.write_text("SIM009,2\n")
    assert "2020-01/panel" in study.rebuilt()


def test_a_preset_is_found_by_name_unless_a_file_has_that_name(one_run):
    assert "/pipelines/presets/dfm.json" in one_run.make("-n", "vintages", CONFIG="dfm")
    (one_run.folder / "dfm").write_text("{}")
    assert "the settings of dfm\n" in one_run.make("-n", "vintages", CONFIG="dfm")
    assert "monthly-gdp" in one_run.make(CONFIG="sturdy", succeeds=False)


def test_keeping_summaries_changes_no_result_and_redoes_no_run(study):
    study.variables["PANELS"] = "unbalanced"
    study.make(OUT="whole", TO="2020-03")
    study.variables["KEEP"] = "summaries"
    study.make()
    assert study.rebuilt() == set()
    assert not any(name.startswith(("2020-01", "2020-02")) for name in study.rebuilt(TO="2020-03"))
    assert {str(path.relative_to(study.out)) for path in study.out.glob("*/*/*.h5")} == {
        "2020-03/unbalanced/posterior.h5", *(f"2020-0{m}/unbalanced/summary.h5" for m in "123")}
    for name in "realtime.csv", "report-files/scores.csv":
        assert (study.out / name).read_text() == (study.folder / "whole" / name).read_text()
    news = (pandas.read_csv(study.folder / out / "report-files/news-factors.csv")
            for out in ("out", "whole"))
    pandas.testing.assert_frame_equal(*news, rtol=1e-6)
    assert planned(study, TO="2020-03", SEED=2).count("gibbs-dfm") == 3

    assert study.make(TO="2020-02").count("estimating") == 1
    assert (study.out / "report-files/loadings-1.csv").exists()


def test_the_samplers_anchors_stay_in_the_balanced_panel_and_the_user_is_told(study):
    vintage = study.variables["DATA"] / "2020-01.csv"
    table = pandas.read_csv(vintage, dtype=str)
    table.loc[30, "SIM009"] = None
    table.to_csv(vintage, index=False)
    printed = study.make(TO="2020-01", PANELS="balanced",
                         GIBBS_DFM="""--anchors '["USGOOD", "SIM009"]'""")
    assert b"SIM009" in read_group(study.out / "2020-01/balanced/summary.h5", "panel")["series"]
    assert re.search("^2020-01/balanced: pattern: .*SIM009", printed, re.M)


def test_latest_is_the_newest_vintage_a_reissue_wins_and_other_files_are_named(study, vintages):
    data = study.variables["DATA"]
    (data / "2020-03.csv").write_text("withdrawn")
    (data / "2020-rev-03-md.csv").write_bytes(vintages["2020-03"])
    for name in "2020-04 (1).csv", "current.csv", "qd-2020-05.csv", "._2020-01.csv":
        (data / name).touch()
    printed = study.make(FROM="2020-03", TO="latest", PANELS="balanced")
    assert re.search(r"is 2020-03, which is \d+ months old", printed)
    assert re.search(r"passed over.*: 2020-04 \(1\).csv, current.csv\n", printed)
    assert set(pandas.read_csv(study.out / "realtime.csv")["vintage"]) == {"2020-03"}


def test_compiler_lines_appear_only_on_request(tmp_path, shell_environment):
    def printed(*words):
        goal = tmp_path / "obj/libcommon/io/month.o"
        command = ["make", "-B", f"BUILD={tmp_path}", "CC=true", goal, *words]
        return subprocess.check_output(command, cwd=ROOT, env=shell_environment, text=True)

    shell_environment.pop("V", None)
    assert "-Wall" not in printed() and "-Wall" in printed("V=1")
