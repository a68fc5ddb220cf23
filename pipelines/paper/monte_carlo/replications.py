"""One dataset of the Monte Carlo study, fitted by each method. Its result is kept in a file.

The squared error of a chain's average overstates that of the posterior mean by the chain's own
noise, which under the paper's priors is as large as the error itself. The product of the errors of
two distant stretches of the chain has no such term, so it is those products that are kept.
"""

import json
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from state_space import Array, companion_model, read_draw
from statsmodels.tsa.statespace.kalman_smoother import SMOOTHER_STATE
from var_runs import Dataset, read_group

Json = dict[str, Any]

STRETCHES = 12
FEWEST_SWEEPS = 16  # a draw for each stretch
SMOOTHER_TRIES = 4
# Constraints, priors and share of the sweeps: on the data's scale a chain mixes much faster.
CHAINS = {"hard": ("hard", "paper", 1), "soft": ("soft", "paper", 1),
          "minnesota": ("hard", "minnesota", 0.5)}


def products(errors: Array, positions: Iterable[float]) -> Json:
    """Of each pair of rows, averaged over cells. Positions run from 0 to 1 along the chain."""
    means = errors @ errors.T / errors.shape[1]
    return {"positions": list(positions), "products": means.tolist()}


def stretch_products(errors: Array) -> Json:
    means = np.array([part.mean(axis=0) for part in np.array_split(errors, STRETCHES)])
    return products(means, (np.arange(STRETCHES) + 0.5) / STRETCHES)


def squared_error(kept: Json, apart: float = 1 / 3, start: float = 0) -> float:
    """The posterior mean's, from the pairs after `start` that are at least `apart`."""
    positions = np.array(kept["positions"])
    pairs = (positions[:, None] - positions > apart - 1e-9) & (positions >= start)
    return np.array(kept["products"])[pairs].mean() if pairs.any() else np.nan


def smooth_along(data: Dataset, posterior: Path, stored: int,
                 count: int) -> tuple[dict[float, Array], float]:
    """Smoother draws at `count` evenly spaced ones of a chain's `stored` parameters.

    Returns the paths by position, and the share of tries that failed.
    """
    paths, failures = {}, 0
    for position in np.linspace(0, 1, count):
        nearest = np.argsort(np.abs(np.arange(stored) - position * (stored - 1)), kind="stable")
        for draw in nearest[:SMOOTHER_TRIES]:
            path, _ = data.smooth(read_draw(posterior, 0, draw))
            if data.fits_data(path):
                paths[position] = path
                break
            failures += 1
    return paths, failures / (failures + len(paths))


def compare(data: Dataset, sweeps: int, smoother_draws: int) -> Json:
    later, time, series = data.later_cells()
    truth, stored = data.truth["y"][time, series], {}
    result: Json = {}
    for name, (kind, prior, share) in CHAINS.items():
        length = max(FEWEST_SWEEPS, int(share * sweeps))
        posterior, _ = data.fit(kind, length, thin=max(1, length // 160), prior=prior)
        errors = read_group(posterior, "posterior")["y_missing"][0][:, later] - truth
        stored[name] = posterior, len(errors)
        result[name] = stretch_products(errors)

    # Too slow for a chain of its own, the smoother draws at a few of the hard chain's parameters.
    paths, result["smoother_failed"] = smooth_along(data, *stored["hard"], smoother_draws)
    errors = np.array([path[time - data.lags, series] - truth for path in paths.values()])
    result["smoother"] = products(errors.reshape(len(paths), len(truth)), paths)

    known = companion_model(data.panel, data.parameters).smooth(SMOOTHER_STATE).smoothed_state
    result["known"] = np.mean((known[series, time - data.lags] - truth) ** 2)
    return result


def replicate(folder: Path, design: Json, seed: int, sweeps: int, smoother_draws: int) -> Json:
    """The result for one dataset, from `folder` if it is there."""
    name = f"{design['quarterly']}-quarterly-{design['monthly']}-monthly-seed-{seed}.json"
    kept = folder / f"{sweeps}-sweeps-{smoother_draws}-smoother-draws" / name
    if not kept.exists():
        np.random.seed(seed)  # statsmodels draws from the global generator
        with tempfile.TemporaryDirectory() as scratch:
            result = compare(Dataset(Path(scratch), seed=seed, **design), sweeps, smoother_draws)
        kept.parent.mkdir(parents=True, exist_ok=True)
        partial = kept.with_suffix(".partial")
        partial.write_text(json.dumps(result))
        partial.replace(kept)
    return json.loads(kept.read_text())
