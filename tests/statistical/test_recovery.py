"""From the default start, the sampler recovers the truth of ten 40-series, 8-factor panels."""

import json

import numpy as np
import pytest

from chains import impute, impute_array, simulate
from panels import read_group

SEEDS = range(1, 11)
MONTHS, SERIES, FACTORS = 240, 40, 8


def coverage(run, imputed, truth, *flags):
    """The share of each block's true values that lie in their 68% bands."""
    posterior = run("gibbs-dfm", "--threads", 1, "--chains", 2, "--thin", 2, *flags, imputed)
    summary = run("summarize", stdin=posterior.stdout).stdout
    shares = {}
    for name, true in truth.items():
        quantiles = read_group(summary, name)["quantiles"][:, -len(true):]
        shares[name] = np.mean((quantiles[1] <= true) & (true <= quantiles[3]))
    return shares


def describe(name, shares):
    print(f"{name}: {np.mean(shares):.3f}, from {min(shares):.3f} to {max(shares):.3f}")


def test_bands_cover_the_factors_of_simulated_vintages(run, tmp_path):
    shares = []
    for seed in SEEDS:
        imputed = impute(run, simulate(run, tmp_path, SERIES, FACTORS, MONTHS, seed))
        truth = {"factor": read_group(tmp_path / "truth.h5", "truth")["f"]}
        shares.append(coverage(run, imputed, truth)["factor"])
    describe("factor", shares)
    assert 0.63 <= np.mean(shares) <= 0.73


# The paper's priors but for this one, under which variances would range over many powers of ten.
SIGMA2_SCALE = 0.05


def draw_from_prior(rng):
    processes = SERIES + FACTORS
    sigma2 = SIGMA2_SCALE / rng.gamma(3, size=processes)
    h0 = rng.normal(0, 0.1, processes)
    h = h0 + np.cumsum(rng.normal(0, sigma2**0.5, (MONTHS, processes)), 0)
    ar = rng.normal(0, 0.1, (processes, 2))
    e = np.vstack([np.zeros((2, processes)), rng.normal(0, np.exp(h / 2))])
    for t in range(2, MONTHS + 2):
        e[t] += ar[:, 0] * e[t - 1] + ar[:, 1] * e[t - 2]
    loading = np.tril(rng.normal(size=(SERIES, FACTORS)), -1) + np.eye(SERIES, FACTORS)
    f = e[2:, SERIES:]
    return f @ loading.T + e[2:, :SERIES], {
        "factor": f, "loading": loading[FACTORS:], "psi": ar[:SERIES], "sigma2_h": sigma2}


@pytest.fixture(scope="module")
def results(run, tmp_path_factory):
    """Coverage on panels drawn from the prior. Many of their anchors are mostly noise."""
    tmp_path = tmp_path_factory.mktemp("prior")
    names = [f"S{i}" for i in range(SERIES)]
    settings = tmp_path / "settings.json"
    settings.write_text(json.dumps({"dfm": {"anchors": names[:FACTORS],
                                            "priors": {"sigma2_scale": SIGMA2_SCALE}}}))
    gap = np.zeros((MONTHS, SERIES), bool)
    gap[:60, 10] = gap[100:110, 11] = gap[-2:, 20:] = True
    results = []
    for seed in SEEDS:
        y, truth = draw_from_prior(np.random.default_rng(seed))
        truth["missing"] = y.T[gap.T]
        imputed = impute_array(run, tmp_path, np.where(gap, np.nan, y), names, "-c", settings)
        results.append(coverage(run, imputed, truth, "-c", settings))
    return results


def test_bands_are_calibrated_on_panels_drawn_from_the_prior(results):
    for name in results[0]:
        shares = [result[name] for result in results]
        describe(name, shares)
        assert abs(np.mean(shares) - 0.68) < 4 * np.std(shares, ddof=1) / np.sqrt(len(SEEDS))


def test_bands_cover_the_factors_as_closely_where_anchors_are_weak(results):
    assert 0.63 <= np.mean([result["factor"] for result in results]) <= 0.73
