"""Posteriors written as another program would, for summarize."""

import h5py
import numpy as np
from scipy.signal import lfilter


def autoregression(rng, shape, persistence):
    """Single-precision draws with axes (chain, draw, ...) and a stationary variance of 1."""
    shocks = rng.normal(size=shape)
    shocks[:, 1:] *= np.sqrt(1 - persistence**2)
    return lfilter([1], [1, -persistence], shocks, axis=1).astype(np.float32)


def write_posterior(path, thin=1, **arrays):
    """Adds /posterior to a file, with no dimension scales."""
    with h5py.File(path, "a") as file:
        group = file.create_group("posterior", track_order=True)
        group.attrs["thin"] = thin
        for name, values in arrays.items():
            group[name] = values
    return path


def read_group(path, name):
    with h5py.File(path) as file:
        return {array: values[()] for array, values in file[name].items()}
