"""Fixtures shared by every test that drives the tools from outside."""

import functools
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SANITIZER_REPORTS = ("Sanitizer", "runtime error:")

# Idle threads sleep at once. By default they spin, for longer than most tests' tools work.
os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
os.environ.setdefault("OMP_WAIT_POLICY", "passive")


@pytest.fixture(scope="session")
def bin_dir():
    """The folder of the tools under test."""
    return Path(os.environ.get("RAGGED_BIN", ROOT / "build" / "bin")).resolve()


@pytest.fixture(scope="session")
def run(bin_dir):
    """Runs a tool and checks its exit status.

    `stdin` is bytes or text. In the result, stdout is bytes (it may be HDF5) and stderr is text.
    Other options go to subprocess.run.
    """

    def run_tool(tool, *args, status=0, stdin=None, **options):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        result = subprocess.run([bin_dir / tool, *map(str, args)], input=data or b"",
                                capture_output=True, timeout=600, **options)
        result.stderr = result.stderr.decode(errors="replace")
        # A sanitizer exits with 1, just as a tool does on bad input.
        assert not any(report in result.stderr for report in SANITIZER_REPORTS), result.stderr
        assert result.returncode == status, f"{tool} exited {result.returncode}: {result.stderr}"
        return result

    return run_tool


@pytest.fixture(scope="session")
def output_of(run):
    """What a tool writes to standard output. The same words and `stdin` are run only once.

    For making a test's input, from files that never change.
    """
    return functools.cache(lambda *words, stdin=None: run(*words, stdin=stdin).stdout)


@pytest.fixture(scope="session")
def real_data():
    """The folder that holds fred-md/, formats/ and fred-series/."""
    folder = os.environ.get("RAGGED_TEST_DATA")
    if not folder:
        pytest.skip("needs the real FRED files: set RAGGED_TEST_DATA to their folder")
    return Path(folder).resolve()
