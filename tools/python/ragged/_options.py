"""Turns keyword arguments into flags, by the option tables of the installed command."""

import difflib
import json
import keyword
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _command
from ._inputs import DATES, absolute, cell_text, csv_text, date_text, frame_text, keep


def options(study: str = "fit") -> pd.DataFrame:
    """The keyword arguments of "fit", "update", "scenario", "backtest" or "compare"."""
    rows = [line.split("\t") for line in _command.read("--list-options", study).splitlines()]
    table = pd.DataFrame(rows, columns=["flag", "type", "help"]).drop_duplicates("flag")
    table = table[~table["flag"].isin(["help", "list-flags"])]
    names = [flag.replace("-", "_") + "_" * keyword.iskeyword(flag) for flag in table["flag"]]
    return table.set_axis(pd.Index(names, name="keyword"))


def flags(study: str, given: Mapping[str, Any], folder: Path) -> list[str]:
    """Values that are tables are saved in `folder`."""
    known = options(study)
    words = []
    for name, value in given.items():
        row = "from_" if name == "from" else name
        if row not in known.index:
            near = difflib.get_close_matches(name, list(known.index), 1)
            advice = f"did you mean {near[0]!r}?" if near else f"see ragged.options({study!r})"
            raise TypeError(f"{study}() got an unexpected keyword argument {name!r}; {advice}")
        flag, kind = known.loc[row, ["flag", "type"]]
        if value is None:
            continue
        if kind == "switch":
            if value not in (True, False):
                raise TypeError(f"{name} cannot be {value!r}; give True or False")
            words.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            words += [f"--{flag}={text}" for text in _texts(flag, kind, value, folder)]
    return words


def _texts(flag: str, kind: str, value: Any, folder: Path) -> list[str]:
    """The flag is given once for each."""
    value = dict(value.items()) if isinstance(value, pd.Series) else value
    if kind == "json":
        return [_json_text(value)]
    if kind in ("list", "files"):
        if isinstance(value, Mapping):
            # A point matches any punctuation in a name, and means nothing in NAME=VALUE.
            return [f"{re.sub('[,=]', '.', str(name))}={item}" for name, item in value.items()]
        if pd.api.types.is_list_like(value) and not isinstance(value, pd.DataFrame):
            return [_text(flag, kind, item, folder) for item in value]
    return [_text(flag, kind, value, folder)]


def _json_text(value: Any) -> str:
    if isinstance(value, str):
        is_name = value != "auto" and not value.startswith(("[", "{"))
        return json.dumps([value]) if is_name else value
    return json.dumps(value, default=lambda array: array.tolist())


def _text(flag: str, kind: str, value: Any, folder: Path) -> str:
    if isinstance(value, pd.DataFrame):
        return str(keep(frame_text(value), folder, f"{flag}.csv"))
    if isinstance(value, Mapping) and flag == "config":
        return str(keep(_json_text(value), folder, "config.json"))
    if isinstance(value, Mapping):  # codes={"IP": 5} is a table of series and code
        rows = [("series", flag.removesuffix("s")), *value.items()]
        return str(keep(csv_text(rows), folder, f"{flag}.csv"))
    if isinstance(value, os.PathLike) or kind.startswith("file") and absolute(str(value)).is_file():
        return str(absolute(value))
    if isinstance(value, DATES) and kind == "month":
        return date_text(value.start_time if isinstance(value, pd.Period) and flag == "start"
                         else value)[:7]
    if isinstance(value, bool) and kind == "choice":
        return "on" if value else "off"
    return cell_text(value)
