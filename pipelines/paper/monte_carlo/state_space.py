"""A monthly VAR with quarterly flows in companion form, for statsmodels' Kalman routines.

This is appendix B of Chan, Poon and Zhu (2023), and shares nothing with the tools.
"""

from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray
from statsmodels.tsa.statespace.simulation_smoother import SimulationSmoother

Array = NDArray[Any]
Arrays = dict[str, Array]

QUARTER = np.array([1, 2, 3, 2, 1]) / 3
INITIAL_VARIANCE = 100


def read_draw(posterior: Path, chain: int = 0, draw: int = -1) -> Arrays:
    """One draw's arrays by name."""
    with h5py.File(posterior) as file:
        return {name: np.array(array[chain, draw], dtype=float)
                for name, array in file["posterior"].items() if array.ndim >= 2}


def companion_model(panel: Arrays, draw: Arrays, aggregation_variance: float = 0,
                    jitter: float = 0) -> SimulationSmoother:
    """The model of the periods after the initial values, whose state begins with y_t.

    The initial values are not conditioned on quarters that end among them, so the law is exact
    only for 5 lags or fewer. Simulation factors the first state's covariance, which `jitter` makes
    positive definite.
    """
    n, lags, _ = draw["coefficient"].shape
    quarterly = np.isnan(panel["y"]).all(axis=0)
    size = n * max(lags, len(QUARTER) if quarterly.any() else 0)
    data = np.where(quarterly, panel.get("published", np.nan), panel["y"])

    design = np.eye(n, size)
    for i in np.flatnonzero(quarterly):
        design[i, i:n * len(QUARTER):n] = QUARTER
    transition = np.eye(size, k=-n)
    transition[:n, :n * lags] = draw["coefficient"].reshape(n, -1)
    intercept = np.pad(draw["intercept"], (0, size - n))
    variance = np.exp(draw.get("h", np.zeros(1))) * draw.get("scale", 1) ** 2

    model = SimulationSmoother(n, size, n)
    model.bind(np.ascontiguousarray(data[lags:]))
    model["design"] = design
    model["obs_cov"] = np.diag(float(aggregation_variance) * quarterly)
    model["transition"] = transition
    model["state_intercept"] = intercept
    model["selection"] = np.eye(size, n)
    # statsmodels dates a shock by the period before the one that it hits.
    model["state_cov"] = draw["sigma"][:, :, None] * np.roll(variance, -1)

    start = np.pad(panel["y"][:lags][::-1].ravel(), (0, size - n * lags))
    covariance = (transition * INITIAL_VARIANCE * np.isnan(start)) @ transition.T
    covariance[:n, :n] += variance[0] * draw["sigma"]
    covariance += jitter * np.eye(size)
    model.initialize_known(transition @ np.nan_to_num(start) + intercept, covariance)
    model.tolerance = 0  # gaps keep the filter from a steady state
    return model


def without_nans(model: SimulationSmoother) -> SimulationSmoother:
    """The same law, with each gap as an observation that says nothing of the state.

    Given NaNs, statsmodels' simulation smoother draws with far too small a variance before 0.14.0
    (its pull request 8354).
    """
    gaps = np.isnan(model.endog)
    design, obs_cov = model["design"].copy(), model["obs_cov"].copy()
    model.bind(np.asfortranarray(np.nan_to_num(model.endog)))
    model["design"] = design[:, :, None] * ~gaps[:, None, :]
    model["obs_cov"] = obs_cov[:, :, None] + np.eye(len(gaps))[:, :, None] * gaps
    return model
