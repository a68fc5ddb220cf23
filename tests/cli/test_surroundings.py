"""Good input, on a full disk, a terminal or a path that cannot be used."""

import os
import pty
import shutil
import subprocess
from pathlib import Path

import pytest
from faults import contents, with_room
from stage_files import DFM, FACTORS, NEW, OLD, VAR

# By a file that each has written.
WRITERS = {
    "panel.h5": ["transform", "2020-02.csv"],
    "precision.h5": ["build-precision", *FACTORS, "pattern.h5"],
    "imputed.h5": ["sample-missing", "precision.h5"],
    "posterior.h5": ["gibbs-dfm", *DFM, "imputed.h5"],
    "var-posterior.h5": ["gibbs-var", *VAR, "imputed.h5"],
    "summary.h5": ["summarize", "posterior.h5"],
    "news.h5": ["news", OLD, NEW],
    "scores.h5": ["score", "."],
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_disk_that_fills_at_any_point(refuses, monkeypatch, name):
    # HDF5 itself leaks when some of its writes fail.
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
    for share in 0.25, 0.7, 0.97:
        refuses(WRITERS[name], "earlier.html: cannot write: File too large; free some space",
                **with_room(int(share * os.path.getsize(name))))


@pytest.mark.parametrize("room", [1000, 9000, 60000])
def test_a_report_on_a_full_disk(refuses, room):
    refuses(["report", "."], "free some space", **with_room(room))


def test_a_figure_that_was_cut_short(refuses, tmp_path_factory):
    gnuplot = tmp_path_factory.mktemp("bin") / "gnuplot"
    gnuplot.write_text(f'#!/bin/sh\n{shutil.which("gnuplot")} "$@" && truncate -s 99 *.svg\n')
    gnuplot.chmod(0o755)
    environment = os.environ | {"PATH": f"{gnuplot.parent}:{os.environ['PATH']}"}
    refuses(["report", "."], "gnuplot left it unfinished", env=environment)


@pytest.mark.parametrize("command, cause", [
    (["gibbs-dfm", *DFM, "imputed.h5", "--checkpoint", "absent/saved"], "cannot save"),
    (["summarize", "posterior.h5", "--csv", "panel.h5/tables"], "cannot create the folder"),
    (["score", ".", "--csv", "panel.h5"], "cannot create the folder"),
    (["simulate", "-o", "panel.h5"], "cannot create the folder"),
    (["report", ".", "-o", f"{'long' * 60}.html"], "File name too long"),
    (["transform", "2020-01"], "Is a directory"),
], ids=lambda value: value[0] if isinstance(value, list) else value)
def test_a_path_that_cannot_be_used(refuses, command, cause):
    refuses(command, cause)


def test_a_pipe_needs_a_temporary_folder(refuses):
    environment = os.environ | {"TMPDIR": "absent"}
    refuses(["pattern"], "cannot copy it to absent", "TMPDIR", env=environment,
            stdin=Path("panel.h5").read_bytes())
    refuses(["pattern", "panel.h5", "-o", "-"], "absent: cannot write", "TMPDIR", env=environment)


@pytest.mark.parametrize("command", [
    ["pattern", "--help"], ["realtime", "summary.h5"], ["summarize", "--json", "posterior.h5"],
    ["news", "--table", OLD, NEW], ["choose-factors", "panel.h5"],
], ids=lambda command: command[0])
def test_text_that_cannot_be_delivered_is_a_failure(bin_dir, in_stage_files, command):
    before = contents(in_stage_files)
    with open("/dev/full", "wb") as full:
        result = subprocess.run([bin_dir / command[0], "-q", *command[1:]], stdout=full,
                                stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1), result.stderr
    assert "standard output: cannot write: No space left" in result.stderr
    assert contents(in_stage_files) == before


def test_transform_does_not_wait_for_typing(bin_dir, tmp_path):
    controller, terminal = pty.openpty()
    result = subprocess.run([bin_dir / "transform", "-o", tmp_path / "panel.h5"], stdin=terminal,
                            capture_output=True, text=True, timeout=60)
    os.close(controller)
    os.close(terminal)
    assert result.returncode == 2 and "is a terminal; name an input file" in result.stderr
    assert not list(tmp_path.iterdir())
