"""A folder of results, as `ragged show` finds it."""

import html
import json
import tempfile
import webbrowser
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _command, _tables
from ._inputs import Data, PathLike, absolute, data_files, frame_text, keep
from ._options import flags

if TYPE_CHECKING:
    import xarray


class Results:
    """The tables are read at once, and stay as they are when the folder changes.

    Attributes:
        folder: where the files are.
        summary: a few lines on what was found.
        tables: every data frame, by its name.
    """

    def __init__(self, folder: Path, *choice: str) -> None:
        self.folder = folder
        with tempfile.TemporaryDirectory() as scratch:
            index = json.loads(_command.read("show", folder, f"--tables={scratch}", *choice))
            self.summary = Path(index.pop("summary")).read_text("utf-8").strip()
            self.tables = {name: _tables.read(path) for name, path in index.pop("tables").items()}
        self._index: dict[str, Any] = index
        self._written = self._times_of_draws()

    def _times_of_draws(self) -> list[int]:
        paths = map(Path, self._index["draws"].values())
        return [path.stat().st_mtime_ns for path in paths if path.exists()]

    def report(self, browse: bool = False) -> Path:
        """The path of the web page. With `browse`, it is also opened."""
        page = self.folder / "report.html"
        if not page.exists():
            _command.read("report", self.folder, "--quiet")
        if browse:
            webbrowser.open(page.as_uri())
        return page

    def __repr__(self) -> str:
        return f"{self.summary}\nFolder: {self.folder}\nTables: {', '.join(self.tables)}"

    def _repr_html_(self) -> str:
        lines = "<br>".join(map(html.escape, repr(self).splitlines()))
        table = self.tables.get("overview")
        if "nowcast" in self.tables:
            table = self.tables["nowcast"][["series", "period", "mean", "q16", "q84", "units"]]
        shown = "" if table is None or table.empty else table.to_html(
            index=False, max_rows=20, float_format="{:.2f}".format)
        return f"<div><p>{lines}</p>{shown}</div>"


class Fit(Results):
    """One vintage of a fit, a backtest or a study."""

    def _table(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise AttributeError(f"{self.folder} has no {name}; it has {', '.join(self.tables)}")
        return self.tables[name]

    @property
    def factors(self) -> pd.DataFrame:
        """A row for each date and factor."""
        return self._table("factors")

    @property
    def loadings(self) -> pd.DataFrame:
        """A row for each series and factor."""
        return self._table("loadings")

    @property
    def nowcast(self) -> pd.DataFrame:
        """The unpublished periods of the targets, or without a target, of every series."""
        return self._table("nowcast")

    @property
    def outlook(self) -> pd.DataFrame:
        """Each series' level and growth in its coming months, quarters and years."""
        return self._table("outlook")

    @property
    def news(self) -> pd.DataFrame:
        """What each series did to the nowcast since the vintage before; empty in the first."""
        return self._table("news")

    @property
    def history(self) -> pd.DataFrame:
        """The nowcast of every vintage, with the parts of each change."""
        return self._table("history")

    @property
    def scores(self) -> pd.DataFrame:
        """The track record of a backtest or a study."""
        return self._table("scores")

    @property
    def difference(self) -> pd.DataFrame:
        """Of a scenario: its outlook beside the baseline's, and their difference with bands."""
        return self._table("difference")

    @cached_property
    def draws(self) -> "xarray.Dataset":
        """The draws, with the dimensions chain and draw first, as ArviZ takes them.

        Those of quarterly series, as the outlook has them, are `level_draws`, `growth_draws` and
        `yearly_growth_draws`. The rest are the posterior, which a backtest does not keep.
        """
        from . import _draws
        if self._times_of_draws() != self._written:
            raise _command.RaggedError(f"{self.folder} has other draws by now; open it again")
        draws = _draws.read(**self._index["draws"])
        if not draws.data_vars:
            raise _command.RaggedError(f"{self.folder} has not kept the draws of this vintage")
        return draws

    def plot(self, series: str | None = None, measure: str | None = None, *,
             factor: int | None = None, ax: Any = None) -> Any:
        """Draws a fan chart of a series' outlook or of a factor, and returns matplotlib's axes.

        By default it is of the target, or else of factor 1. `measure` is one of the outlook's.
        """
        from . import _plot
        if series is None and factor is None:
            series = self._index.get("target")
        if series is None:
            return _plot.factor(self.factors, 1 if factor is None else factor, ax)
        return _plot.series(self.tables | {"outlook": self.outlook}, series, measure, ax)

    def update(self, *data: Data, **options: Any) -> "Fit":
        """Adds a vintage to the folder, from the same series newly downloaded, and returns it.

        Give `vintage`, the day of the data, unless that is today. `refit=True` estimates anew.
        """
        words = flags("update", options, self.folder)
        _command.watch("update", self.folder, *data_files(data, self.folder), *words)
        return Fit(self.folder)

    def scenario(self, assumptions: pd.DataFrame | PathLike, name: str | None = None, *,
                 output: PathLike | None = None, **options: Any) -> "Fit":
        """Conditions the folder's latest vintage on assumptions, without a refit.

        They have the columns series, date and value, and maybe sd and units. A value may be a
        change on the last published level, as "+30%". The result has its own `outlook` and its
        `difference` from the baseline, and is kept in the folder's scenarios/NAME.
        """
        if isinstance(assumptions, pd.DataFrame):
            assumptions = keep(frame_text(assumptions), self.folder, f"{name or 'scenario'}.csv")
        file = absolute(assumptions)
        folder = absolute(output or self.folder / "scenarios" / (name or file.stem))
        words = flags("scenario", options, self.folder)
        _command.watch("scenario", self.folder, file, *words, f"--output={folder}")
        return Fit(folder)
