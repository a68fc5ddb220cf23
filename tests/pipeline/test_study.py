"""The Make pipeline: what it writes, what it rebuilds, and how it fails."""

import itertools
import os
import signal
import sys

import h5py
import pandas
import pytest
import xarray
from archives import zip_of
from numpy.testing import assert_allclose

STAGES = ["pattern", "precision", "imputed", "posterior", "summary"]
MONTHS, PANELS = ["2020-01", "2020-02"], ["unbalanced", "balanced"]
COLUMNS = ("vintage,panel,date,factor,mean,sd,q05,q16,q50,q84,q95,rhat,ess_bulk,converged,"
           "simulated,passed_over")

# Plays gibbs-dfm: every draw of the one factor is near the number given first.
SAMPLER = """
import shutil, sys, h5py, numpy
level, source, _, target = sys.argv[1:5]
shutil.copy(source, target)
with h5py.File(target, "a") as file:
    shape = (2, 500, len(file["panel/y"]), 1)
    file["posterior/f"] = numpy.random.default_rng(1).normal(float(level), 1e-3, shape)
"""


def files_from(stage, months=MONTHS, panels=PANELS):
    later = STAGES[STAGES.index(stage):]
    runs = {"/".join(parts) for parts in itertools.product(months, panels, later)}
    return runs | {"outlook"} | ({"news", "scores"} if "posterior" in later else set())


def realtime(study):
    return pandas.read_csv(study.out / "realtime.csv")


def reported(study, name):
    return pandas.read_csv(study.out / f"report-files/{name}.csv")


def test_realtime_holds_the_last_month_of_every_summary(study):
    assert "SIMULATED" in study.make()
    table = realtime(study)
    assert ",".join(table.columns) == COLUMNS and table["simulated"].all()
    runs = list(itertools.product(MONTHS, PANELS))
    assert list(zip(table["vintage"], table["panel"]))[::2] == runs
    assert list(table["date"].unique()) == ["2019-12-01", "2020-01-01"]
    for (vintage, panel), rows in table.groupby(["vintage", "panel"]):
        with h5py.File(study.out / vintage / panel / "summary.h5") as summary:
            assert (len(summary["pattern/cell_time"]) == 0) == (panel == "balanced")
            assert list(rows["factor"]) == [1, 2]
            assert_allclose(rows["mean"], summary["factor/mean"][-1], rtol=1e-7)
            assert_allclose(rows["q16"], summary["factor/quantiles"][1, -1], rtol=1e-7)
            assert list(rows["converged"]) == list(summary["factor/rhat"][-1] < 1.05)


def test_xarray_opens_every_group_of_every_file(study):
    study.make(TO="2020-01")
    assert len(study.dates()) == 13
    for path in study.dates():
        with h5py.File(path) as file:
            groups = list(file)
        for group, engine in itertools.product(groups, ["netcdf4", "h5netcdf"]):
            with xarray.open_dataset(path, group=group, engine=engine) as dataset:
                assert set(dataset.load().dims) <= set(dataset.coords), (path, group)


def test_a_change_rebuilds_what_depends_on_it_and_nothing_else(study, vintages):
    study.make()
    source = study.variables["DATA"] / "2020-02.csv"
    source.touch()
    study.change_setting("summary", rhat_limit=1.05)
    report = study.out / "report.html"
    written = report.stat().st_mtime_ns
    assert study.rebuilt(THREADS=2) == set() and report.stat().st_mtime_ns == written

    study.variables["SUMMARIZE"] = "--rhat-limit 1.2"
    assert study.rebuilt() == files_from("summary") and "below 1.2." in report.read_text()
    study.change_setting("sampler", draws=24)
    assert study.rebuilt() == files_from("posterior")
    source.write_bytes(vintages["2020-03"])
    assert study.rebuilt() == files_from("pattern", ["2020-02"]) | {"2020-02/panel"}
    (study.out / "2020-01/balanced/posterior.h5").unlink()
    assert study.rebuilt() == {"2020-01/balanced/posterior", "2020-01/balanced/summary"}
    assert study.rebuilt(TO="2020-03") == files_from("pattern", ["2020-03"]) | {"2020-03/panel"}
    study.variables |= {"GIBBS_DFM": "--draws 30", "PANELS": "unbalanced"}
    assert study.rebuilt() == files_from("posterior", panels=["unbalanced"])
    assert study.rebuilt(SEED=9) == files_from("imputed", panels=["unbalanced"])


def test_months_beyond_the_data_are_reported_as_forecasts(study):
    study.make(TO="2020-01", PANELS="unbalanced", PATTERN="--horizon 2")
    assert set(reported(study, "latest")["date"]) == {"2019-12"}
    assert reported(study, "nowcasts")["date"].max() == "2019-12"
    months = reported(study, "forecasts")["date"].value_counts().to_dict()
    assert months == {"2020-01": 12, "2020-02": 12}


def test_an_h5py_script_replaces_a_stage(study):
    script = study.folder / "my sampler.py"
    script.write_text(SAMPLER)
    study.variables["GIBBS_DFM"] = f"{sys.executable} '{script.name}' 42"
    study.variables["PANELS"] = "unbalanced"
    assert "the report has no news: news:" in study.make()
    assert_allclose(realtime(study)["mean"], [42] * 2, atol=1e-3)
    report = study.out / "report.html"
    assert "could not be split by cause" in report.read_text()
    assert study.rebuilt() == set()
    script.write_text(SAMPLER.replace("float(level)", "-float(level)"))
    impossible = {"news", "scores", "outlook"}
    assert study.rebuilt() == files_from("posterior", panels=["unbalanced"]) - impossible
    assert_allclose(realtime(study)["mean"], [-42] * 2, atol=1e-3)


def test_a_zip_with_the_names_of_every_year(study, vintages):
    names = {
        "1999-08": "Historical FRED-MD Vintages Final/1999-08.csv",
        "2024-03": "FRED-MD_2024m03.csv",
        "2025-05": "FRED-MD-2025m05.csv",
        "2026-01": "2026-01-md.csv",
    }
    members = {name: vintages["2020-01"] for name in names.values()}
    archive = study.folder / "from the Fed [1].zip"
    others = {"FRED-QD_2024m04.csv": b"", "__MACOSX/._2024-05.csv": b""}
    archive.write_bytes(zip_of(members | others))
    study.make(DATA=archive, FROM="1999-01", TO="2026-12", PANELS="balanced")
    assert list(realtime(study)["vintage"].unique()) == list(names)


def test_a_vintage_gone_bad_is_reported_last_and_leaves_no_stale_result(study, vintages):
    study.make()
    source = study.variables["DATA"] / "2020-01.csv"
    source.write_text("<html>not found</html>\n")
    printed = study.make(TO="2020-03", succeeds=False)
    ending = printed[printed.index("realtime.csv holds 4 runs"):]
    assert "2020-01/balanced failed: transform:" in ending and "2 of 6 runs failed" in ending
    assert set(realtime(study)["vintage"]) == {"2020-02", "2020-03"}
    assert set(reported(study, "convergence")["vintage"]) == {"2020-02", "2020-03"}
    assert list(reported(study, "failures")["vintage"]) == ["2020-01"] * 2

    source.write_bytes(vintages["2020-01"])
    assert study.rebuilt() == files_from("pattern", ["2020-01"]) | {"2020-01/panel"}
    assert not list(study.out.rglob("*.failed")) and not list(study.out.rglob("failures.csv"))


def test_the_report_is_of_the_runs_last_asked_for(study):
    assert "open out/report.html" in study.make(TO="2020-03")
    with h5py.File(study.out / "news.h5") as news:
        assert (news["news"].attrs["old_vintage"], news.attrs["vintage"]) == ("2020-02", "2020-03")
    assert_allclose(reported(study, "news-factors")["after"], realtime(study)["mean"][8:10], 1e-5)
    assert reported(study, "scores")["count"][0] > 0

    assert study.rebuilt(TO="2020-01", PANELS="balanced") == {"outlook"}
    assert reported(study, "convergence")[["vintage", "panel"]].values.tolist() == [
        ["2020-01", "balanced"]]
    assert not (study.out / "news.h5").exists() and not (study.out / "scores.h5").exists()

    last_good = {path: path.read_bytes() for path in study.out.glob("re*.*")}
    assert "earlier results in out are kept" in study.make(PATTERN="false", succeeds=False)
    assert len(last_good) == 2 and last_good == {path: path.read_bytes() for path in last_good}


def test_a_vintage_removed_from_the_data_is_no_longer_scored(study):
    study.variables |= {"TO": "2020-03", "PANELS": "unbalanced"}
    study.make()
    (study.variables["DATA"] / "2020-02.csv").unlink()
    study.make()
    study.make(OUT="fresh")
    fresh = study.folder / "fresh/report-files/scores.csv"
    assert reported(study, "scores").equals(pandas.read_csv(fresh))


def test_a_damaged_member_of_a_zip_fails_alone(study, vintages):
    content = bytearray(zip_of({f"{month}.csv": text for month, text in vintages.items()}))
    content[1000] ^= 0xFF
    (study.folder / "damaged.zip").write_bytes(content)
    assert "cannot copy 2020-01.csv" in study.make(DATA="damaged.zip", PANELS="balanced",
                                                   succeeds=False)
    assert set(realtime(study)["vintage"]) == {"2020-02"}


def test_unconverged_runs_are_flagged_and_do_not_stop_the_study(study):
    printed = study.make(GIBBS_DFM="--draws 3", SUMMARIZE="--strict")
    assert "2020-02/balanced" in printed.split("not converged")[-1]
    assert list(realtime(study)["converged"]) == [0] * 8
    assert "chain means" in (study.out / "2020-02/balanced/summary.log").read_text()


def test_a_killed_study_resumes_to_the_same_numbers(study):
    study.variables["PANELS"] = "balanced"
    study.make(OUT="unbroken")
    os.mkfifo(study.folder / "reached")
    study.variables["GIBBS_DFM"] = study.script("sampler", """
        case $1 in out/2020-02/balanced/*)
            if [ -p reached ]; then echo half >"$3"; echo >reached; sleep 600; fi
        esac
        exec gibbs-dfm "$@" """)
    process = study.start()
    (study.folder / "reached").read_text()
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert not (study.out / "2020-02/balanced/posterior.h5").exists()

    (study.folder / "reached").unlink()
    rebuilt = study.rebuilt()
    assert "2020-02/balanced/posterior" in rebuilt and "2020-02/balanced/imputed" not in rebuilt
    assert realtime(study).equals(pandas.read_csv(study.folder / "unbroken/realtime.csv"))


def test_two_makes_on_one_folder_do_each_job_once(study):
    logger = study.script("logger", 'echo "$1" >>calls; exec gibbs-dfm "$@"')
    for process in [study.start(GIBBS_DFM=logger) for _ in range(2)]:
        printed = process.communicate(timeout=600)[0]
        assert process.returncode == 0, printed
    assert len((study.folder / "calls").read_text().splitlines()) == 4
    assert len(realtime(study)) == 8


@pytest.mark.parametrize(
    "variables, cause",
    [
        ({"OUT": "-results"}, "not a folder's name"),
        ({"KEEP": "some"}, "all or summaries"),
        ({"RIVALS": "nowhere.csv"}, "RIVALS=nowhere.csv: no such"),
        ({"DATA": "nowhere"}, "DATA=nowhere: no such"),
        ({"DATA": "my settings.json"}, "not a folder or a whole zip"),
        ({"FROM": "2021-01", "TO": "2021-12"}, "within 2020-01 to 2020-03"),
        ({"FROM": "2020-1"}, "FROM=2020-01"),
        ({"PANELS": "ragged"}, "balanced, unbalanced"),
        ({"CONFIG": "nowhere.json"}, "CONFIG=nowhere.json"),
        ({"PATTERN": "./nowhere"}, "cannot run ./nowhere"),
        ({"GIBBS_DFM": "--drawz 5"}, "drawz"),
    ],
)
def test_a_bad_variable_stops_the_study_before_any_work(study, variables, cause):
    assert cause in study.make(succeeds=False, **variables)
    assert not list(study.folder.rglob("*.h5"))


def test_a_stage_that_writes_nothing_has_failed(study):
    printed = study.make(PATTERN="true", TO="2020-01", succeeds=False)
    assert "must write the file after -o" in printed


def test_the_demo_keeps_to_its_own_folder_and_off_the_network(study, site):
    del study.variables["OUT"]
    study.make("demo", PANELS="unbalanced")
    assert [path.name for path in (study.folder / "vintages").iterdir()] == ["demo"]
    assert pandas.read_csv(study.folder / "vintages/demo/realtime.csv")["simulated"].all()
    assert site.requests == []
