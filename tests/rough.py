"""Random panels with all that real ones suffer from, and the values that their gaps hide."""

import json
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter


@dataclass
class Rough:
    csv: str
    transformed: np.ndarray  # months x monthly series, as they would be without gaps
    model: list  # flags
    pattern: list
    transform: list


def levels_of(random, code, values):
    if code == 1:
        return lfilter([1], [1, -random.choice([0, 0.9])], values)
    if code == 2:
        return values.cumsum()
    return 100 * np.exp(0.005 * values.cumsum() if code == 5 else 1e-4 * values.cumsum().cumsum())


def transform(code, levels):
    linear = np.log(levels) if code >= 4 else levels
    order = {1: 0, 2: 1, 5: 1, 6: 2}[code]
    return np.diff(linear, order)[2 - order:]


def punch_gaps(random, column):
    months = len(column)
    if random.random() < 0.3:
        column[:random.integers(months // 3)] = np.nan
    for _ in range(random.poisson(1)):
        first = random.integers(months)
        column[first:first + random.choice([1, 1, 2, 6, months // 6])] = np.nan
    column[months - random.choice([0, 0, 1, 2, 9]):] = np.nan


def rough_panel(seed, robust):
    """The first series are the anchors, and are spared nothing."""
    random = np.random.default_rng(seed)
    months, series, factors = (random.integers(*ends) for ends in [(60, 180), (5, 13), (1, 4)])
    common = lfilter([1], [1, -0.6], random.normal(size=(months, factors)), axis=0)
    if random.random() < 0.3:
        common[random.integers(months)] *= 15
    loadings = random.normal(size=(series, factors))
    loadings[:factors] = np.eye(factors)
    values = common @ loadings.T + random.normal(size=(months, series)) * random.uniform(
        0.1, 1.5, series)
    wild = random.random(values.shape) < random.choice([0, 0.003, 0.02])
    values[wild] += random.normal(0, 20, wild.sum())

    codes = random.choice([1, 2, 5, 5, 6], series)
    levels = np.column_stack([levels_of(random, *pair) for pair in zip(codes, values.T)])
    for i in np.flatnonzero(random.random(series) < 0.08):  # a rate that seldom moves
        moves = np.abs(values[:, i]) > np.quantile(np.abs(values[:, i]), 0.85)
        codes[i] = random.choice([1, 2])
        levels[:, i] = 0.25 * (moves * np.sign(values[:, i])).cumsum()
    transformed = np.column_stack([transform(*pair) for pair in zip(codes, levels.T)])
    for column in levels.T:
        punch_gaps(random, column)
    levels[random.integers(3, months - 3, random.poisson(1))] = np.nan

    names = [f"S{i}" for i in range(series)]
    table = pd.DataFrame(levels, pd.date_range("2000-01", periods=months, freq="MS"), names)
    recipes = []
    if random.random() < 0.5:
        growth = common[:, 0] + random.normal(size=months)
        gdp = pd.Series(levels_of(random, 5, growth)).rolling(3).mean().to_numpy()
        table["GDP"] = np.where(table.index.month % 3 == 0, gdp, np.nan)
        codes, recipes = [*codes, 5], ["--series", "GDP=dlog,quarterly"]
    head, body = table.to_csv(index_label="date").split("\n", 1)
    model = ["--factors", factors, "--anchors", json.dumps(names[:factors])]
    pattern = ["--horizon", random.choice([0, 1, 3, 12, 24, 60])]
    if robust:
        blocks = ["all"] + [[name for name in table if random.random() < 0.5]
                            for _ in range(1, factors)]
        model += ["-c", "robust", "--blocks", json.dumps(blocks)]
        pattern += ["-c", "robust"]
    else:
        pattern += ["--gap-sums", random.choice(["on", "off"])]
        model += ["--errors", random.choice(["gaussian", "gaussian", "student", "outliers"])]
    return Rough(f"{head}\nTransform:,{','.join(map(str, codes))}\n{body}", transformed, model,
                 pattern, recipes)
