"""Fan charts, in matplotlib."""

from typing import Any

import matplotlib.pyplot as plt
import pandas as pd

COLOUR = "#1f5fa6"
BANDS = (("q05", "q95", "90% band", 0.15), ("q16", "q84", "68% band", 0.3))

# Without a choice, the first of these that the series has.
MEASURES = ("growth", "level", "yearly_growth")


def _fan(ax: Any, rows: pd.DataFrame, title: str, unit: str) -> Any:
    ax = ax or plt.subplots(figsize=(8, 4), layout="tight")[1]
    for low, high, label, alpha in BANDS:
        ax.fill_between(rows["date"], rows[low], rows[high], color=COLOUR, alpha=alpha,
                        linewidth=0, label=label)
    ax.plot(rows["date"], rows["mean"], color=COLOUR, label="mean")
    title = f"SIMULATED. {title}" if rows["simulated"].any() else title
    ax.set_title(title, loc="left", parse_math=False)
    ax.set_ylabel(unit)
    return ax


def factor(factors: pd.DataFrame, number: int, ax: Any) -> Any:
    rows = factors[factors["factor"] == number]
    if rows.empty:
        raise ValueError(f"there is no factor {number}; give 1 to {factors['factor'].max()}")
    ax = _fan(ax, rows, f"Factor {number}", "")
    ax.legend(frameon=False)
    return ax


def series(tables: dict[str, pd.DataFrame], name: str, measure: str | None, ax: Any) -> Any:
    rows = tables["outlook"][tables["outlook"]["series"] == name]
    if rows.empty:
        raise ValueError(f"the outlook has no series {name!r}; check the name, or give a horizon")
    known = list(rows["measure"].unique())
    measure = measure or next(choice for choice in (*MEASURES, *known) if choice in known)
    if measure not in known:
        raise ValueError(f"{name} has no measure {measure!r}; give one of {', '.join(known)}")
    width = len(rows["period"].iloc[0])  # of its own periods, which come before longer ones

    def chosen(table: pd.DataFrame) -> pd.DataFrame:
        return table[(table["series"] == name) & (table["measure"] == measure)
                     & (table["period"].str.len() == width)]

    past, future = chosen(tables["published"]), chosen(rows)
    # The fan opens from the last published value.
    last = past.tail(1)
    future = future[future["date"] > last["date"].max()] if len(last) else future
    start = last.assign(**dict.fromkeys(["mean", "q05", "q16", "q84", "q95"], last["value"]))
    ax = _fan(ax, pd.concat([start, future]), f"{name}: {measure.replace('_', ' ')}",
              chosen(rows)["unit"].iloc[0])
    ax.plot(past["date"], past["value"], color="black", label="published")
    if "difference" in tables:
        baseline = chosen(tables["difference"])
        ax.plot(baseline["date"], baseline["baseline"], "k--", label="baseline")
    ax.legend(frameon=False)
    return ax
