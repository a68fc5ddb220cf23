"""Fits with known parameters, and newer patterns, written as another program would."""

import json
from dataclasses import dataclass

import h5py
import numpy as np
import pandas as pd
from scipy import sparse

QUARTER = np.array([1, 2, 3, 2, 1]) / 3


@dataclass
class World:
    """Two factors, and all that the model has of series and factors, which come in that order."""

    loading: np.ndarray
    psi: np.ndarray
    phi: np.ndarray
    sigma2: np.ndarray
    level: np.ndarray
    h: np.ndarray
    shared: np.ndarray
    f: np.ndarray
    y: np.ndarray


def simulate(rng, months, series, sigma2, persistence=1, degrees=None):
    """`degrees` are those of every Student-t shock and of the shared scale."""
    loading = rng.normal(0.4, 0.6, (series, 2))
    ar = rng.uniform(-0.2, 0.45, (series + 2, 2))
    level = np.r_[rng.uniform(-2, -0.5, series), 0, -0.5]
    h, e = np.tile(level, (months + 1, 1)), np.zeros((months + 2, series + 2))
    shared, own = np.ones(months), np.ones((months, series + 2))
    if degrees:
        shared, own = (np.sqrt(degrees / rng.chisquare(degrees, x.shape)) for x in (shared, own))
    for t in range(months):
        h[t] = level + persistence * (h[t - 1] - level) + rng.normal(0, sigma2**0.5, series + 2)
        shocks = shared[t] * own[t] * np.exp(h[t] / 2) * rng.normal(size=series + 2)
        e[t] = ar[:, 0] * e[t - 1] + ar[:, 1] * e[t - 2] + shocks
    f = e[:months, series:]
    return World(loading, ar[:series], ar[series:], np.full(series + 2, sigma2), level, h[:months],
                 shared, f, f @ loading.T + e[:months, :series])


def quarter(series, month):
    """The weights of quarterly growth, by (month, series)."""
    return {(month - 4 + k, series): weight for k, weight in enumerate(QUARTER)}


def write_pattern(path, y, facts=(), center=0, scale=1):
    """Restandardises y, and `facts`: (weights by (month, series), value, variance) in y's units."""
    center, scale = (np.broadcast_to(x, y.shape[1]) for x in (center, scale))
    columns, rows = np.nonzero(np.isnan(y).T)
    cell = {place: c for c, place in enumerate(zip(rows, columns))}
    days = pd.date_range("2000-01", periods=len(y), freq="MS")
    with h5py.File(path, "w") as file:
        file["panel/y"] = (y - center) / scale
        file["panel/center"], file["panel/scale"] = center, scale
        file["panel/time"] = days.to_numpy().astype("datetime64[D]").astype(int)
        file["panel/series"] = np.array([f"S{i}" for i in range(y.shape[1])], "S")
        file["pattern/cell_time"], file["pattern/cell_series"] = rows, columns
        if not facts:
            return path
        matrix, z = sparse.lil_array((len(facts), len(cell))), []
        for row, (weights, value, _) in enumerate(facts):
            for (t, i), weight in weights.items():
                matrix[row, cell[t, i]] = weight * scale[i]
            z.append(value - sum(weight * center[i] for (_, i), weight in weights.items()))
        for name in "indptr", "indices", "data":
            file[f"constraints/{name}"] = getattr(matrix.tocsr(), name)
        file["constraints/z"], file["constraints/variance"] = z, [fact[2] for fact in facts]
    return path


def write_fit(path, world, y, draws, trend=None, **settings):
    """One chain whose every draw is the truth. `trend` is a drifting mean of the last series."""
    months, missing = len(y), np.isnan(y).T
    write_pattern(path, y)
    h = world.h[:months]
    drawn = {"f": world.f[:months], "loading": world.loading, "psi": world.psi, "phi": world.phi,
             "sigma2_h": world.sigma2, "h_level": world.level,
             "y_missing": world.y[:months].T[missing],
             "h_probe": h[np.arange(1, 4) * months // 3 - 1], "shared_scale": world.shared[:months]}
    if trend is not None:
        drawn |= {"trend": trend[:months, None], "sigma2_trend": [1e-14]}
    paths = {"h_mean": h, "h_sd": 0 * h, "h_last": h, "scale_last": 1 + 0 * h}
    with h5py.File(path, "a") as file:
        lags = {"factors": 2, "error_lags": 2, "factor_lags": 2}
        file.attrs["config"] = json.dumps({"dfm": lags | {"offset": 1e-12} | settings})
        for name, values in drawn.items():
            file[f"posterior/{name}"] = np.broadcast_to(values, (1, draws, *np.shape(values)))
        for name, values in paths.items():
            file[f"posterior/{name}"] = values[None]
        if trend is not None:
            file["posterior/trend_series"] = [y.shape[1] - 1]
    return path


def read_paths(source):
    """[draw][month][series, then factor] of an update, with the observed values filled in."""
    with h5py.File(source) as file:
        y, f = file["panel/y"][:], np.concatenate(file["posterior/f"][:])
        paths = np.tile(y, (len(f), 1, 1))
        paths[:, file["pattern/cell_time"][:], file["pattern/cell_series"][:]] = np.concatenate(
            file["posterior/y_missing"][:])
        return np.concatenate([paths * file["panel/scale"][:] + file["panel/center"][:], f], axis=2)
