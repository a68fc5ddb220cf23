"""update-posterior against dense Gaussian conditioning, and by calibration."""

import io

import numpy as np
import pytest
from dense_news import dense_covariance
from held import QUARTER, quarter, read_paths, simulate, write_fit, write_pattern
from scipy import stats

SERIES, GDP = 7, 6


def ragged(y):
    """With a quarterly series, a ragged edge and two months to forecast."""
    y = y.copy()
    y[1:, GDP] = y[-2:] = y[-3, :3] = y[-4, 0] = np.nan
    return y


def condition(world, mean, known, facts):
    """The mean and covariance of the [month][process] paths. `known` is NaN where unknown."""
    months, processes = known.shape
    order = np.arange(months * processes).reshape(processes, months).T.ravel()
    covariance = dense_covariance(world, months)[np.ix_(order, order)]
    seen = ~np.isnan(known.ravel())
    rows = np.zeros((len(facts), months, processes))
    for row, (weights, _, _) in zip(rows, facts):
        row[tuple(zip(*weights))] = list(weights.values())
    rows = np.vstack([np.eye(known.size)[seen], rows.reshape(len(facts), -1)])
    values = np.r_[known.ravel()[seen], [fact[1] for fact in facts]]
    noise = np.diag(np.r_[np.zeros(seen.sum()), [fact[2] for fact in facts]])
    gain = np.linalg.solve(rows @ covariance @ rows.T + noise, rows @ covariance).T
    mean = mean.ravel()
    return mean + gain @ (values - rows @ mean), covariance - gain @ rows @ covariance


@pytest.mark.parametrize("noise", [0, 0.3], ids=["exact quarters", "revised quarters"])
def test_the_window_has_the_law_of_dense_conditioning(run, tmp_path, noise):
    """New months, revisions, a withdrawn value, new quarters and outside information, all in a
    panel that is standardised anew. The quarterly series has a drifting mean."""
    rng = np.random.default_rng(1)
    months, fitted, start, draws = 30, 26, 15, 4000
    world = simulate(rng, months, SERIES, sigma2=1e-9)
    trend = np.linspace(1, -1, fitted)[np.arange(months).clip(max=fitted - 1)]
    world.y[:, GDP] += trend
    fit = write_fit(tmp_path / "fit.h5", world, ragged(world.y[:fitted]), draws, trend)

    y = ragged(world.y)
    y[start - 1:fitted, 1] += rng.normal(0, 0.3, fitted - start + 1)
    y[19:21, 2] = np.nan
    facts = [(quarter(GDP, t), QUARTER @ world.y[t - 4:t + 1, GDP] + 0.2, noise)
             for t in range(5, months - 3, 3)]
    facts += [({(29, 3): 1}, 2, 0), ({(28, 4): 1, (29, 5): -2}, -1, 0.5),
              ({(19, 2): 1, (20, 2): 1}, 0.7, 0)]
    newer = write_pattern(tmp_path / "new.h5", y, facts, rng.normal(size=SERIES),
                          rng.uniform(0.5, 2, SERIES))
    flags = ["--window", fitted - 2 - start, "--draws", draws, "--sweeps", 1]
    paths = read_paths(io.BytesIO(run("update-posterior", fit, newer, *flags).stdout))
    np.testing.assert_allclose(paths[:, :start, SERIES:] - world.f[:start], 0, atol=1e-6)
    for weights, value, _ in filter(lambda fact: fact[2] == 0, facts):
        np.testing.assert_allclose(sum(w * paths[:, t, i] for (t, i), w in weights.items()), value,
                                   atol=1e-4)

    # The quarterly series' earlier months are redrawn too, so take them as they came out. Means
    # are linear in those, and conditional means leave no Monte Carlo error.
    known = np.c_[y, np.full((months, 2), np.nan)]
    known[:start] = paths[:, :start].mean(0)
    prior_mean = np.outer(trend, np.arange(SERIES + 2) == GDP)
    later = [fact for fact in facts if max(fact[0])[0] >= start]
    mean, covariance = condition(world, prior_mean, known, later)
    np.testing.assert_allclose(paths.mean(0).ravel(), mean, atol=2e-4)

    # Less their regression on those months, whitened draws are independent standard normals.
    free = np.isnan(known).ravel()
    deviations = paths.reshape(draws, -1)[:, free] - mean[free]
    earlier = paths[:, 1:start, GDP] - known[1:start, GDP]
    deviations -= earlier @ np.linalg.lstsq(earlier, deviations, rcond=None)[0]
    variances, axes = np.linalg.eigh(covariance[np.ix_(free, free)])
    white = deviations @ axes[:, variances > 1e-8] / np.sqrt(variances[variances > 1e-8])
    error = white.T @ white / (draws - start) - np.eye(white.shape[1])
    assert white.shape[1] > 50
    assert np.abs(error / np.sqrt((1 + np.eye(len(error))) / draws)).max() < 4.5

    # The earlier months themselves, given the fit's factors and the quarters that it spans.
    known[:, SERIES:], known[1:, GDP] = world.f, np.nan
    mean, covariance = condition(world, prior_mean, known, facts[:7])
    sd = np.sqrt(np.diag(covariance).clip(0)).reshape(known.shape)[1:start, GDP]
    gaps = paths[:, 1:start, GDP].mean(0) - mean.reshape(known.shape)[1:start, GDP]
    assert np.abs(gaps / sd).max() < 4 / np.sqrt(draws)
    np.testing.assert_allclose(paths[:, 1:start, GDP].std(0), sd, rtol=4 / np.sqrt(2 * draws))


MODELS = {
    "paper": ({"sigma2": 0.15}, {}),
    "robust": ({"sigma2": 0.02, "persistence": 0.9, "degrees": 5},
               {"volatility_persistence": 0.9, "errors": "student", "factor_shocks": "student",
                "shared_scale": True, "degrees_of_freedom": 5, "shock_degrees_of_freedom": 5,
                "shared_degrees_of_freedom": 5}),
}


@pytest.mark.parametrize("model", MODELS)
def test_the_truth_has_a_uniform_rank_among_the_draws(run, tmp_path, model):
    """A fit that is the truth up to the window makes the update's posterior exact."""
    rng = np.random.default_rng(2)
    series, months, fitted, worlds = 24, 14, 9, 50
    ranks = []
    for seed in range(worlds):
        world = simulate(rng, months, series, **MODELS[model][0])
        fit = write_fit(tmp_path / "fit.h5", world, world.y[:fitted], 50, **MODELS[model][1])
        y = ragged(world.y)
        y[:fitted, GDP] = world.y[:fitted, GDP]
        y[10, 8:16] = y[11, 16:] = np.nan
        total = {(t, GDP): 1 for t in (9, 10, 11)}
        newer = write_pattern(tmp_path / "new.h5", y, [(total, world.y[9:12, GDP].sum(), 0)])
        output = run("update-posterior", fit, newer, "--window", 3, "--seed", seed).stdout
        draws, truth = read_paths(io.BytesIO(output)), np.c_[world.y, world.f]
        below = (draws < truth).sum(0)
        ranks.append((below + rng.uniform(size=below.shape)) / (len(draws) + 1))
    ranks = np.array(ranks)
    groups = {"factors": ranks[:, 6:12, series:], "quarter": ranks[:, 9:12, GDP],
              "gaps": ranks[:, 10, 8:16], "edge": ranks[:, 11, 16:series],
              "forecast": ranks[:, 12:]}
    for name, group in groups.items():
        # Worlds are independent, whereas the cells of one are not.
        centred = group.reshape(worlds, -1) - 0.5
        for moment, expected in (centred, 0), (centred**2, 1 / 12), (np.abs(centred) > 0.45, 0.1):
            assert stats.ttest_1samp(moment.mean(1), expected).pvalue > 1e-3 / 3, name
