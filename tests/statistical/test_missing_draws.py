"""The law of sample-missing's draws, against dense conditioning and the paper's Algorithm 2."""

import numpy as np
import pytest
from precisions import condition, quarterly_rows, random_precision, read_imputed, write_problem
from scipy import linalg, stats

CELLS, DRAWS = 20, 40000
K, RHS = random_precision(CELLS, seed=2)
ROWS = quarterly_rows(CELLS)
Z = np.linspace(2, -1, len(ROWS))

# Each test as a whole would fail by chance for one seed in a thousand (Bonferroni).
FALSE_ALARM = 1e-3


def draw(run, tmp_path, variance):
    source = write_problem(tmp_path / "in.h5", K, RHS, ROWS, Z, variance)
    run("sample-missing", source, "--draws", DRAWS, "--seed", 7, "-o", tmp_path / "out.h5")
    return read_imputed(tmp_path / "out.h5")["draws"]


@pytest.mark.parametrize("variance", [[0] * 6, [0.3] * 6, [0, 0.3] * 3])
def test_moments_match_dense_conditioning(run, tmp_path, variance):
    mean, covariance = condition(K, RHS, ROWS, Z, variance)
    errors = draw(run, tmp_path, variance) - mean
    variances = np.diag(covariance)
    mean_scores = errors.mean(axis=0) / np.sqrt(variances / DRAWS)
    product_errors = np.sqrt((np.outer(variances, variances) + covariance**2) / DRAWS)
    covariance_scores = (errors.T @ errors / DRAWS - covariance) / product_errors
    scores = np.append(mean_scores, covariance_scores[np.triu_indices(CELLS)])
    assert np.abs(scores).max() < stats.norm.isf(FALSE_ALARM / 2 / scores.size)


def algorithm_2(rng):
    """Chan, Poon and Zhu (2023): draw without the constraints, then correct the draw."""
    upper = linalg.cholesky(K)
    free = linalg.solve(K, RHS)[:, None] + linalg.solve(upper, rng.normal(size=(CELLS, DRAWS)))
    u = linalg.cho_solve((upper, False), ROWS.T)
    v = linalg.solve(ROWS @ u, u.T)
    return (free + v.T @ (Z[:, None] - ROWS @ free)).T


def test_hard_constraints_give_the_law_of_algorithm_2(run, tmp_path):
    rng = np.random.default_rng(3)
    ours, papers = draw(run, tmp_path, 0 * Z), algorithm_2(rng)
    assert np.abs(ours @ ROWS.T - Z).max() < 1e-10
    directions = np.vstack([np.eye(CELLS), rng.normal(size=(CELLS, CELLS))])
    smallest = min(stats.ks_2samp(ours @ along, papers @ along).pvalue for along in directions)
    assert smallest > FALSE_ALARM / len(directions)
