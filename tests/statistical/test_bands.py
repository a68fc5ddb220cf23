"""Bands of missing cells under a floor, and after a great shock, on panels whose truth is known."""

import io
import json

import numpy as np
import pytest
from held import read_paths, write_pattern
from panels import read_group
from scipy import stats
from scipy.signal import lfilter

MODEL = {"factors": 1, "anchors": ["S0"], "error_lags": 1, "factor_lags": 1,
         "volatility_persistence": 0.98, "shared_degrees_of_freedom": 20,
         "priors": {"psi_variance": 0.25, "h0_variance": 10, "sigma2_shape": 5,
                    "sigma2_scale": 0.01}}
SAMPLER = {"chains": 2, "warmup": 60, "draws": 100, "thin": 1, "search_rounds": 0,
           "crossing_sweeps": 0}


def fit(run, folder, y, facts=(), **model):
    settings = folder / "settings.json"
    settings.write_text(json.dumps({"dfm": MODEL | model, "sampler": SAMPLER}))
    data = run("build-precision", "-c", settings, write_pattern(folder / "y.h5", y, facts)).stdout
    run("gibbs-dfm", "-c", settings, "-o", folder / "fit.h5",
        stdin=run("sample-missing", stdin=data).stdout)
    return folder / "fit.h5"


def update(run, posterior, y, facts=()):
    newer = write_pattern(posterior.with_name("new.h5"), y, facts)
    return io.BytesIO(run("update-posterior", posterior, newer, "--draws", 100).stdout)


def assert_covers(draws, truth):
    """To within 5 points and chance: the floor stays in the factors' uncertainty. Series are
    independent, whereas the months of one are not."""
    distance = np.abs((draws < truth).mean(0) - 0.5)
    for share in 0.68, 0.9:
        covered = (distance < share / 2).mean(0)
        assert abs(covered.mean() - share) < 0.05 + 2 * stats.sem(covered)


@pytest.mark.parametrize("errors", ["gaussian", "student"])
def test_a_floor_does_not_widen_the_bands_of_well_explained_series(run, tmp_path, errors):
    """The floor is about three times the errors' variance. It would double the bands."""
    rng = np.random.default_rng(1)
    months, series = 240, 100
    shocks = (rng.standard_t(5, (months, series)) * 0.6**0.5 if errors == "student"
              else rng.normal(size=(months, series)))
    truth = rng.normal(size=(months, 1)) + lfilter([0.2], [1, -0.5], shocks, axis=0)
    y = truth.copy()
    y[60:160, 60:80] = y[-10:, 60:] = np.nan
    facts = [({(t, i): 1 for t in range(60, 160)}, truth[60:160, i].sum(), 0)
             for i in range(60, 70)]
    posterior = fit(run, tmp_path, y, facts, floor=0.12, errors=errors)

    draws = read_paths(posterior)
    assert_covers(draws[:, 60:160, 60:80], truth[60:160, 60:80])
    for source in draws, read_paths(update(run, posterior, y, facts)):
        assert_covers(source[:, -10:, 60:series], truth[-10:, 60:])
        assert np.abs((source[:, 60:160, 60:70] - truth[60:160, 60:70]).sum(1)).max() < 1e-4


def test_bands_under_a_floor_follow_a_change_of_volatility(run, tmp_path):
    """Both of the errors' variances lie far below the floor, so h hardly tells them apart."""
    rng = np.random.default_rng(2)
    months, series = 480, 100
    sd = np.where(np.arange(months) < 240, 0.3, 0.2)[:, None]
    truth = rng.normal(size=(months, 1)) + sd * rng.normal(size=(months, series))
    y = truth.copy()
    y[100:110, 60:] = y[-10:, 60:] = np.nan
    draws = read_paths(fit(run, tmp_path, y, floor=0.3))
    wild, calm = (draws[:, gap, 60:series] for gap in (slice(100, 110), slice(-10, None)))
    assert_covers(wild, truth[100:110, 60:])
    assert_covers(calm, truth[-10:, 60:])
    assert (1 + 1.5) / 2 < wild.std(0).mean() / calm.std(0).mean() < 1.5


@pytest.mark.parametrize("updated", [False, True], ids=["fit", "update"])
def test_a_great_shock_dies_away_in_forecasts(run, tmp_path, updated):
    rng = np.random.default_rng(3)
    seen, ahead, series, size, memory = 120, 6, 40, 8, 0.85
    y = rng.normal(size=(seen + ahead, 1)) + 0.5 * rng.normal(size=(seen + ahead, series))
    y[seen - 1] *= size
    y[seen:] = np.nan
    posterior = fit(run, tmp_path, y[:seen - updated] if updated else y, shared_scale=True,
                    scale_memory=memory)
    if updated:
        posterior = update(run, posterior, y)
    scale = np.concatenate(read_group(posterior, "posterior")["shared_scale"])[:, seen - 1:]
    assert abs(np.log(scale[:, 0] / size).mean()) < 4 * np.log(scale[:, 0]).std()
    steps = (np.maximum(1, memory * scale[:, :-1]) / scale[:, 1:])**2
    assert stats.kstest(20 * steps.ravel(), stats.chi2(20).cdf).pvalue > 1e-3

    # Differences between series leave the errors, whose usual standard deviation is 0.5.
    spread = read_paths(posterior)[:, seen:, :series].std(2, ddof=1)
    assert abs(np.log(spread / (0.5 * scale[:, 1:])).mean()) < 0.15
