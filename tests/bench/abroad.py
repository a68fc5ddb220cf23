"""`make bench-abroad` and `make bench-hopp`: GDP nowcasts of `fit`'s model beside its rivals'.

DATA holds the files that economies.py names, for bench-abroad in a folder for each economy. The
sampler's draws are kept in build/bench-cache, so remove that after a change to the factor model.
"""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import rivals
from economies import ABROAD, HOPP
from factor_mq import read_panel
from replay import Replay, call

REFIT_QUARTERS = 8
OURS = ["pooled", "factor", "bridge"]
# The least RMSE of Hopp's methods, by months from the quarter's end.
HOPP_BEST = {-2: 0.53, -1: 0.51, 0: 0.47, 1: 0.44, 2: 0.42}


def outcomes(replay: Replay) -> "pd.Series[float]":
    """The target's growth in the quarters that are scored, with its seasons."""
    economy = replay.economy
    quarters = read_panel(io.BytesIO(replay.panel("--no-seasonal")), months=10**6)[1]
    return quarters[economy.target][economy.first:economy.last].dropna()


def nowcast(posterior: Path, target: str, quarter: pd.Period) -> dict[str, float]:
    """The members, their pool, and the seasonal growth that the vintage left out of them."""
    with h5py.File(io.BytesIO(call("bridge", posterior))) as file:
        bridge, panel = file["bridge"], file["panel"]
        day = quarter.asfreq("M").start_time
        period = list(bridge["period"].asstr()).index(f"{target} {day:%Y-%m-%d}")
        means = [bridge[f"{member}_mean"][period] for member in ("factor", "bridge")]
        row = file["pattern/cell_time"][bridge["last_cell"][period]]
        column = list(panel["series"].asstr()).index(target)
        season = panel["season"][:, column] if "season" in panel else np.zeros(row + 1)
        return {"pooled": np.interp(bridge.attrs["share"], [0, 1], means).item(),
                "factor": means[0], "bridge": means[1],
                "season": (season[row] - season[row - 3]) * panel["multiplier"][column]}


def schedule(replay: Replay, first_month: int) -> Iterator[tuple[pd.Period, pd.Period, float]]:
    """Each quarter, the month of its latest fit, and its outcome."""
    first = pd.Period(replay.economy.first)
    for quarter, outcome in outcomes(replay).items():
        fitted = quarter - (quarter - first).n % REFIT_QUARTERS
        yield quarter, fitted.asfreq("M") + first_month, outcome


def rmse(rows: list[dict[str, float]]) -> "pd.Series[float]":
    table = pd.DataFrame(rows)
    adjusted = table.pop("outcome") - table.pop("season")
    return (table.sub(adjusted, axis=0) ** 2).mean(skipna=False) ** 0.5


def score_economy(replay: Replay, month: int, with_factor_mq: bool) -> "pd.Series[float]":
    target, rows = replay.economy.target, []
    factor_mq = rivals.FactorMQ(replay.folder)
    for quarter, fitted, outcome in schedule(replay, 0):
        vintage = quarter.asfreq("M") + month
        posterior = replay.update(fitted, vintage, vintage)
        question = rivals.Question.of(posterior, target, quarter)
        row = nowcast(posterior, target, quarter) | {"ridge": rivals.ridge(question)}
        if with_factor_mq:
            sample = rivals.Question.of(replay.fit(fitted)[1], target, fitted.asfreq("Q"))
            row["DynamicFactorMQ"] = factor_mq.nowcast(sample, question)
        rows.append(row | {"outcome": outcome})
    return rmse(rows)


def print_abroad(data: Path, cache: Path) -> None:
    for month, title in (1, "A month after the quarter's end"), (0, "At the quarter's end"):
        table = pd.DataFrame({
            name: score_economy(Replay(economy, data / name, cache / name), month, month == 0)
            for name, economy in ABROAD.items()
        }).T
        ratios = table.drop(columns=OURS).rdiv(table.pooled, axis=0)
        ratios.loc["geometric mean"] = np.exp(np.log(ratios).mean())
        print(f"{title}: RMSE in per cent a quarter\n{table.round(3)}\n"
              f"The pooled RMSE over each rival's\n{ratios.round(3)}\n", flush=True)


def print_hopp(data: Path, cache: Path) -> None:
    """As in that benchmark, no data of after the quarter's end are used."""
    replay = Replay(HOPP, data, cache / "hopp")
    rows: dict[int, list[dict[str, float]]] = {month: [] for month in HOPP_BEST}
    for quarter, fitted, outcome in schedule(replay, min(HOPP_BEST)):
        end = quarter.asfreq("M")
        for month, found in rows.items():
            posterior = replay.update(fitted, end + month, end)
            found.append(nowcast(posterior, HOPP.target, quarter) | {"outcome": outcome})
    table = pd.DataFrame({month: rmse(found) for month, found in rows.items()})
    table.loc["Hopp's best"] = HOPP_BEST
    print(f"RMSE in per cent a quarter, by months from the quarter's end\n{table.round(3)}")


if __name__ == "__main__":
    data, benchmark, cache = sys.argv[1:]
    {"abroad": print_abroad, "hopp": print_hopp}[benchmark](Path(data), Path(cache))
