"""Writes the user's frames as CSV files for the tools."""

import datetime
import hashlib
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = pd.DataFrame | pd.Series | PathLike
Data: TypeAlias = Source | Sequence[Source]

DATES = (datetime.date, np.datetime64, pd.Period)


def absolute(path: PathLike) -> Path:
    """A fit's settings keep the paths of its files, and may be used from another folder."""
    return Path(path).expanduser().absolute()


def keep(text: str, folder: Path, name: str) -> Path:
    """Saves an input with the results. Its path follows from its content, so nothing is replaced,
    and a call that is repeated finds its work done."""
    content = text.encode()
    path = folder / "inputs" / hashlib.sha256(content).hexdigest()[:12] / name
    if not path.is_file() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return path


def date_text(date: Any) -> str:
    """A month is written as such, and any other period as one of its days."""
    if not isinstance(date, pd.Period):
        return str(pd.Timestamp(date).date())
    if date.freqstr.startswith("W"):  # its middle, as the tools' weeks may start on another day
        return date_text(date.start_time + pd.Timedelta(days=3))
    if date.freqstr.startswith("Q") and date.end_time.month % 3:
        raise ValueError(f"quarters of frequency {date.freqstr} are not the calendar's; "
                         "give quarters that end in March, June, September and December")
    return date_text(date.end_time)[:7 if date.freqstr.startswith(("M", "Q")) else None]


def cell_text(value: Any) -> str:
    """A number gets the shortest digits that read back as itself."""
    if pd.isna(value):
        return ""
    if isinstance(value, DATES):
        return date_text(value)
    if isinstance(value, (float, np.floating)):
        return repr(float(value))
    return str(int(value) if isinstance(value, (bool, np.bool_)) else value)


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    """All text is quoted, so that no semicolon or tab in it is taken for the delimiter."""
    def field(value: Any) -> str:
        return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else cell_text(value)

    return "".join(",".join(map(field, row)) + "\n" for row in rows)


def _heading(label: Any) -> str:
    return ".".join(map(cell_text, label)) if isinstance(label, tuple) else cell_text(label)


def _holds_dates(values: pd.Index) -> bool:
    return any(isinstance(value, DATES) for value in values.dropna()[:1])


def frame_text(frame: pd.DataFrame) -> str:
    """The index comes first, unless it only numbers the rows. The tools know the shapes."""
    levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
    levels = [level for level in levels if level.name is not None or level.dtype.kind not in "iu"]
    columns = [*levels, *(pd.Index(column) for _, column in frame.items())]
    headings = [_heading(column.name) for column in columns]
    dated = [i for i, column in enumerate(columns) if _holds_dates(column)]
    if dated:
        # The tools take numbers for names only under the first of these headings.
        numbered = any(re.fullmatch("[-+.0-9]+", heading) for heading in headings)
        headings[dated[0]] = "Series ID" if numbered else headings[dated[0]] or "date"
    return csv_text([headings, *zip(*columns)])


def _sources(data: Iterable[Data]) -> Iterator[Any]:
    for item in data:
        yield from item if isinstance(item, (list, tuple)) else [item]


def data_files(data: Iterable[Data], folder: Path) -> list[Path]:
    files = []
    for number, source in enumerate(_sources(data), 1):
        if isinstance(source, pd.Series):
            if source.name is None:
                raise ValueError("a Series needs a name; give it one, as series.rename('GDP')")
            source = source.to_frame()
        if isinstance(source, pd.DataFrame):
            # The tools name a lone series "value" after its file.
            stem = "value" if "value" in source.columns else f"data-{number}"
            files.append(keep(frame_text(source), folder, f"{stem}.csv"))
        elif isinstance(source, (str, os.PathLike)):
            files.append(absolute(source))
        else:
            raise TypeError(f"cannot take {type(source).__name__} as data; "
                            "give a DataFrame, a Series or the path of a file")
    return files
