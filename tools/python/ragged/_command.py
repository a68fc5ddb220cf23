"""Finds and runs the command `ragged`."""

import codecs
import inspect
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path

NOT_CONVERGED = 3  # the exit status under --strict

HOW_TO_INSTALL = """cannot find the command {command}, which this package runs. To install it, run
    make setup install PREFIX=$HOME/.local
in ragged's source folder. Then put $HOME/.local/bin on the PATH, or set the environment variable
RAGGED to the command's full path."""


class RaggedError(RuntimeError):
    """A tool failed. The text is its own message."""


class NotInstalled(RaggedError):
    """The command `ragged` cannot be found."""


class NotConverged(RaggedError):
    """Raised only under `strict=True`. The results are in their folder all the same."""


class RaggedWarning(UserWarning):
    """A tool's note on the data or on convergence."""


def find() -> str:
    command = os.environ.get("RAGGED") or "ragged"
    if path := shutil.which(os.path.expanduser(command)):
        return path
    raise NotInstalled(HOW_TO_INSTALL.format(command=command))


def read(*words: str | Path) -> str:
    """Runs it, and returns what it printed."""
    printed: list[str] = []
    _run(words, printed.append)
    return "".join(printed)


def watch(*words: str | Path) -> None:
    """Runs it, and shows what it prints as it goes."""
    _run(words, lambda text: print(text, end="", flush=True))


def _run(words: tuple[str | Path, ...], show: Callable[[str], None]) -> None:
    redraws = sys.stdout.isatty() or "ipykernel" in sys.modules
    environment = os.environ | ({"RAGGED_PROGRESS": "1"} if redraws else {})
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as messages:
        with subprocess.Popen([find(), *words], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=messages, env=environment) as process:
            try:
                _relay(process, show)
            except BaseException:
                process.terminate()  # ragged stops all its jobs, and ends after them
                process.wait()
                raise
        messages.seek(0)
        _report(process.returncode, messages.read().strip())


def _relay(process: "subprocess.Popen[bytes]", show: Callable[[str], None]) -> None:
    """A line of progress has no end, so the output is passed on in whatever pieces it comes."""
    assert process.stdout
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    while piece := os.read(process.stdout.fileno(), 1 << 16):
        show(decoder.decode(piece))


def _report(status: int, messages: str) -> None:
    if status:
        kind = NotConverged if status == NOT_CONVERGED else RaggedError
        raise kind(messages or f"ragged ended with status {status} and no message")
    for note in messages.splitlines():
        warnings.warn(note, RaggedWarning, stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """So that a warning points at the user's line."""
    depth, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    return depth
