"""Files of several frequencies made from one known fine path, and what pattern says of them."""

import h5py
import numpy as np
import pandas as pd
from panels import read_group
from scipy.sparse import csr_matrix

WEEKS = pd.date_range("2009-10-03", "2018-12-29", freq="W-SAT")
MONTHS = pd.date_range("2000-01-01", "2009-12-01", freq="MS")


def walk(dates, seed):
    """Positive levels."""
    steps = np.random.default_rng(seed).normal(0.002, 0.01, len(dates))
    return pd.Series(100 * np.exp(steps.cumsum()), dates)


def publish(levels, frequency, how):
    """By "last", "mean" or "geometric" mean; dated by the period's first day, as FRED does."""
    periods = levels.index.to_period(frequency)
    if how == "geometric":
        return np.exp(np.log(levels).groupby(periods).mean()).to_timestamp()
    return levels.groupby(periods).agg(how).to_timestamp()


def write_series(folder, name, levels, file=None):
    path = folder / (file or f"{name}.csv")
    levels.rename(name).to_csv(path, index_label="DATE", na_rep=".", float_format="%.17g")
    return path


def recipes(*texts):
    return [word for text in texts for word in ("--series", text)]


def dates_of(panel):
    return pd.to_datetime(panel["time"], unit="D")


def read_constraints(source):
    """M, z and the variances."""
    group, cells = read_group(source, "constraints"), read_group(source, "pattern")["cell_time"]
    arrays = group["data"], group["indices"], group["indptr"]
    matrix = csr_matrix(arrays, (len(group["z"]), len(cells)))
    return matrix.toarray(), group["z"], group["variance"]


def true_cells(source, **transformed):
    """The missing cells' standardised values, from each series' whole transformed path."""
    panel, pattern = read_group(source), read_group(source, "pattern")
    y = pd.DataFrame(transformed).reindex(index=dates_of(panel), columns=panel["series"])
    y = ((y - panel["center"]) / panel["scale"]).to_numpy()
    return np.nan_to_num(y[pattern["cell_time"], pattern["cell_series"]])


def has_group(path, name):
    with h5py.File(path) as file:
        return name in file
