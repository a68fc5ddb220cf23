"""A study that is stopped in the middle of sampling, or whose disk fills."""

import os
import re
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from faults import leftovers, results, wait_for


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_study_goes_on_from_its_checkpoint_to_the_same_bytes(study, stop):
    study.variables |= {"TO": "2020-01", "PANELS": "unbalanced",
                        "GIBBS_DFM": "--draws 200 --thin 4 --chains 2 --checkpoint-seconds 0"}
    study.make()
    unbroken = results(study.out)
    shutil.rmtree(study.out)

    run = study.out / "2020-01/unbalanced"
    process = study.start()
    wait_for((run / "gibbs-dfm.checkpoint").exists, process)
    os.killpg(process.pid, stop)
    process.communicate()
    assert process.returncode != 0 and not (run / "posterior.h5").exists()

    assert "2020-01/unbalanced/imputed" not in study.rebuilt()
    assert "resuming at draw" in (run / "posterior.log").read_text()
    assert results(study.out) == unbroken and leftovers(study.out) == []


def test_a_stage_that_is_killed_says_so(study):
    printed = study.make(PATTERN="sh -c 'echo working; kill -9 $$$$'", succeeds=False)
    assert "2020-01/balanced failed: pattern: was stopped by signal 9" in printed


@pytest.fixture
def small_disk(study):
    """Makes the study's OUT a disk of 8 MB that only its Make sees, and gives a way in."""
    study.out.mkdir()
    mount = ["sh", "-c", 'mount -t tmpfs -o size=8m small "$0" && echo mounted && cat', study.out]
    with subprocess.Popen(["unshare", "--map-root-user", "--mount", *mount],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this system does not let users mount a private disk")
        enter = ["nsenter", f"--target={holder.pid}", "--user", "--mount", "--preserve-credentials",
                 "env", f"--chdir={study.folder}", shutil.which("make")]
        (study.folder / "make").write_text(f'#!/bin/sh\nexec {shlex.join(enter)} "$@"\n')
        (study.folder / "make").chmod(0o755)
        study.environment["PATH"] = f"{study.folder}:{study.environment['PATH']}"
        yield Path(f"/proc/{holder.pid}/root{study.out}")


def test_a_full_disk_fails_and_leaves_earlier_results_whole(study, small_disk):
    study.variables["PANELS"] = "unbalanced"
    study.make(TO="2020-01")
    earlier = results(small_disk / "2020-01")
    table = (small_disk / "realtime.csv").read_text()
    for kilobytes_left in [0, 8, 60, 400]:
        (small_disk / "filler").unlink(missing_ok=True)
        free = shutil.disk_usage(small_disk).free
        (small_disk / "filler").write_bytes(bytes(free - 1024 * kilobytes_left))
        printed = study.make(succeeds=False)
        assert re.search("No space left|free some space|disk", printed), printed
        assert results(small_disk / "2020-01") == earlier, kilobytes_left
        assert (small_disk / "realtime.csv").read_text() == table
        shutil.rmtree(small_disk / "2020-02", ignore_errors=True)

    (small_disk / "filler").unlink()
    study.make()
    assert (small_disk / "realtime.csv").read_text().startswith(table)
    assert leftovers(small_disk) == []
