"""No output replaces an input or another output, under any name."""

import json
import os
import shutil
import subprocess

import pytest
from faults import contents
from panels import assert_one_line
from stage_files import DFM, FACTORS, NEW, OLD, VAR


@pytest.fixture
def folder(in_stage_files):
    folder = in_stage_files
    shutil.copy(folder / "2020-02.csv", folder / "v.csv")
    shutil.copy(folder / "posterior.h5", folder / "factor.csv")
    shutil.copy(folder / "imputed.h5", folder / "saved.draws")
    rows = [f"{2017 + t // 12}-{t % 12 + 1:02}-01,{t % 7 + 1}\n" for t in range(36)]
    (folder / "extra.csv").write_text("".join(["date,EXTRA\n", *rows]))
    (folder / "s.json").write_text(json.dumps({"transform": {"codes": "2020-01.csv"}}))
    return folder


@pytest.mark.parametrize(
    "command",
    [
        ["transform", "v.csv", "-o", "v.csv"],
        ["transform", "v.csv", "--add", "extra.csv", "--series", "EXTRA=dlog", "-o", "extra.csv"],
        ["transform", "v.csv", "--codes", "2020-01.csv", "-o", "2020-01.csv"],
        ["transform", "v.csv", "-c", "s.json", "-o", "s.json"],
        ["transform", "v.csv", "-c", "s.json", "-o", "2020-01.csv"],
        ["pattern", "panel.h5", "-o", "panel.h5"],
        ["build-precision", *FACTORS, "pattern.h5", "--params", "posterior.h5", "-o",
         "posterior.h5"],
        ["sample-missing", "precision.h5", "-o", "precision.h5"],
        ["gibbs-dfm", *DFM, "imputed.h5", "-o", "imputed.h5"],
        ["gibbs-dfm", *DFM, "saved.draws", "--checkpoint", "saved", "-o", "new.h5"],
        ["gibbs-var", *VAR, "imputed.h5", "--checkpoint", "imputed.h5", "-o", "new.h5"],
        ["summarize", "posterior.h5", "-o", "posterior.h5"],
        ["realtime", "summary.h5", "-o", "summary.h5"],
        ["news", OLD, NEW, "-o", OLD],
        ["score", ".", "-o", OLD],
    ],
    ids=lambda command: f"{command[0]} {command[-1]}",
)
def test_an_input_is_never_an_output(run, folder, command):
    before = contents(folder)
    assert_one_line(run(*command, "-q", status=1), "is also an input")
    assert contents(folder) == before


@pytest.mark.parametrize("name", ["2020-02/unbalanced/summary.h5", "2020-02/panel.h5", "news.h5"])
def test_a_report_does_not_replace_what_it_reads(run, folder, name):
    os.symlink(name, "page.html")
    before = (folder / name).read_bytes()
    assert "is also an input" in run("report", ".", "-o", "page.html", status=1).stderr
    assert (folder / name).read_bytes() == before


def test_a_table_does_not_replace_its_posterior(run, folder):
    assert_one_line(run("summarize", "factor.csv", "--csv", ".", status=1), "is also an input")
    assert (folder / "factor.csv").read_bytes() == (folder / "posterior.h5").read_bytes()


@pytest.mark.parametrize("output", ["./v.csv", "soft", "hard", "here/v.csv"])
def test_links_are_seen_through(run, folder, output):
    os.symlink("v.csv", "soft")
    os.link("v.csv", "hard")
    os.symlink(".", "here")
    before = (folder / "v.csv").read_bytes()
    assert_one_line(run("transform", "v.csv", "-o", output, status=1), output, "(v.csv)")
    assert (folder / output).read_bytes() == before


@pytest.mark.parametrize(
    "line",
    ["transform -o v.csv <v.csv", "transform /dev/stdin -o v.csv <v.csv", "transform v.csv >>v.csv",
     "summarize --json posterior.h5 1<>posterior.h5"],
)
def test_redirected_streams_count(bin_dir, folder, line):
    before = contents(folder)
    result = subprocess.run(["sh", "-c", f'"$0"/{line}', bin_dir], capture_output=True)
    assert result.returncode == 1 and b"is also an input" in result.stderr
    assert contents(folder) == before


@pytest.mark.parametrize(
    "command",
    [
        ["gibbs-dfm", *DFM, "imputed.h5", "--checkpoint", "new", "-o", "./new"],
        ["gibbs-dfm", *DFM, "imputed.h5", "--checkpoint", "dangling", "-o", "new"],
        ["gibbs-var", *VAR, "imputed.h5", "--checkpoint", "new", "-o", "new.draws"],
        ["gibbs-var", *VAR, "imputed.h5", "--checkpoint", "new", "-o", "new.partial"],
        ["summarize", "posterior.h5", "--csv", ".", "-o", "factor.csv"],
    ],
)
def test_two_outputs_never_share_a_file(run, folder, command):
    os.symlink("new", "dangling")
    assert_one_line(run(*command, "-q", status=1), "is also another output")
    assert not list(folder.glob("new")) + list(folder.glob("new.*"))


def test_what_is_no_input_may_be_replaced(run, folder):
    run("pattern", "panel.h5", "-o", "summary.h5")
    assert (folder / "summary.h5").read_bytes() == run("pattern", "panel.h5").stdout
    for _ in range(2):
        run("simulate", "--model", "var", "--periods", 60, "-o", "mixed")
