"""Bayesian factor estimates and nowcasts from data frames.

    fit = ragged.fit(monthly, gdp, target="GDP", default_code=5)
    fit.nowcast

The package runs the installed command `ragged` and reads its files. Keyword arguments are that
command's flags, with underscores for dashes; `ragged.options()` lists them.
"""

from typing import TYPE_CHECKING, Any

from ._command import NotConverged, NotInstalled, RaggedError, RaggedWarning
from ._options import options
from ._results import Fit, Results
from ._studies import backtest, compare, fit, open as open  # noqa: F401

if TYPE_CHECKING:
    from .library import *  # noqa: F401, F403

# `open` is left out, so that `import *` does not hide Python's own.
__all__ = ["Fit", "NotConverged", "NotInstalled", "RaggedError", "RaggedWarning", "Results",
           "backtest", "compare", "fit", "options"]

if not TYPE_CHECKING:
    def __getattr__(name: str) -> Any:
        """The bindings of libragged need SciPy and the library, so they load on first use."""
        if name not in {"EquationsLaw", "NotPositiveDefinite", "PrecisionLaw", "Vector", "version"}:
            raise AttributeError(f"module 'ragged' has no attribute {name!r}")
        from . import library
        return getattr(library, name)
