"""summarize's diagnostics against R's package posterior, and against theory."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from posteriors import autoregression, read_group, write_posterior

REFERENCE = Path(__file__).with_name("posterior_reference.R")


def summarize(run, tmp_path, draws, thin=1):
    source = write_posterior(tmp_path / "in.h5", thin=thin, x=draws)
    run("summarize", source, "-o", tmp_path / "out.h5")
    return read_group(tmp_path / "out.h5", "x")


def awkward_draws(chains, draws):
    rng = np.random.default_rng(draws)
    shape, chain = (chains, draws), np.arange(chains)[:, None]
    quantities = [autoregression(rng, shape, p) for p in (-0.8, -0.3, 0, 0.5, 0.9, 0.999)]
    quantities += [
        autoregression(rng, shape, 0.3) + 3 * chain,
        autoregression(rng, shape, 0.3) * (1 + 2 * chain),
        autoregression(rng, shape, 0.3) + np.linspace(0, 3, draws),
        np.round(8 * autoregression(rng, shape, 0.6)),
        rng.standard_cauchy(shape),
        1e4 + 0.1 * autoregression(rng, shape, 0.5),
    ]
    return np.stack(quantities, axis=-1).astype(np.float32)


# The longest case reaches the lags that come from the Fourier transform.
@pytest.mark.parametrize("chains, draws", [(4, 250), (3, 101), (1, 200), (4, 30), (2, 3000)])
def test_diagnostics_match_r(run, tmp_path, chains, draws):
    values = awkward_draws(chains, draws)
    np.savetxt(tmp_path / "draws.csv", values.reshape(chains * draws, -1), delimiter=",")
    printed = subprocess.check_output(["Rscript", REFERENCE, tmp_path / "draws.csv", str(chains)])
    expected = np.loadtxt(printed.splitlines())
    found = summarize(run, tmp_path, values)
    for name, column in zip(("rhat", "ess_bulk", "ess_tail"), expected.T):
        assert_allclose(found[name], column, rtol=1e-8, err_msg=name)


def test_inefficiency_of_an_autoregression_counts_sweeps(run, tmp_path):
    persistence, thin, quantities = 0.5, 4, 100
    draws = autoregression(np.random.default_rng(1), (4, 4000, quantities), persistence)
    found = summarize(run, tmp_path, draws, thin)["inefficiency"]
    expected = thin * (1 + persistence) / (1 - persistence)
    # One estimate's own sd bounds the bias of truncating the sum at its first negative pair.
    assert abs(found.mean() - expected) < found.std() * (1 + 4 / np.sqrt(quantities))
    assert found.std() < 0.1 * expected
