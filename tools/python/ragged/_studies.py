"""The functions that start a study, or reopen one."""

import atexit
import shutil
import tempfile
from pathlib import Path
from typing import Any

from . import _command
from ._inputs import Data, PathLike, absolute, cell_text, data_files
from ._options import flags
from ._results import Fit, Results


def _run(study: str, data: tuple[Data, ...], output: PathLike | None,
         options: dict[str, Any]) -> Path:
    if output is None:
        output = tempfile.mkdtemp(prefix="ragged-")
        atexit.register(shutil.rmtree, output, ignore_errors=True)
    folder = absolute(output)
    words = flags(study, options, folder)
    _command.watch(study, *data_files(data, folder), *words, f"--output={folder}")
    return folder


def fit(*data: Data, output: PathLike | None = None, **options: Any) -> Fit:
    """Estimates the robust factor model, choosing its factors, and nowcasts the target.

    Args:
        data: DataFrames, Series or paths of files, of any frequencies. The dates are the index
            or a column.
        output: the folder of the results. Without it they last until Python exits.
        options: the flags of `ragged fit`, which `ragged.options()` lists. The commonest are
            `target="GDP"`; `default_code`, which is 1 for levels, 2 for changes or 5 for growth;
            `codes={"RATE": 2}` for the exceptions; and `series={"GDP": "400*dlog"}`.
    """
    return Fit(_run("fit", data, output, options))


def backtest(*data: Data, output: PathLike | None = None, **options: Any) -> Fit:
    """Replays the nowcasts of the past, from `from_` to `to`. See `scores` and `history`.

    The other arguments are those of `fit`, and of `ragged.options("backtest")`.
    """
    return Fit(_run("backtest", data, output, options))


def compare(a: Results | PathLike, b: Results | PathLike, *, output: PathLike | None = None,
            **options: Any) -> Results:
    """Sets two fits, studies or backtests side by side. A difference is always b less a."""
    folders = tuple(side.folder if isinstance(side, Results) else side for side in (a, b))
    return Results(_run("compare", folders, output, options))


def open(folder: PathLike, vintage: Any = None, panel: str | None = None) -> Fit:
    """Reads a folder that ragged wrote, by default at its latest vintage.

    `panel` is "unbalanced" or "balanced", for a study that has both.
    """
    choice = {"vintage": vintage, "panel": panel}
    return Fit(absolute(folder), *(f"--{flag}={cell_text(value)}"
                                   for flag, value in choice.items() if value is not None))
