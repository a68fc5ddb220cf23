"""Each example's chain against its exact posterior: dense algebra on a grid of the parameters."""

import sys
from itertools import product

import numpy as np
from installed_library import dense_law

BATCHES = 30
# Student's t with BATCHES - 1 degrees of freedom passes this once in 150,000 times.
MOST_ERRORS = 5.5
VARIANCES = np.geomspace(0.03, 8, 30)


def log_prior_of_variance(value):
    """Inverse gamma(2, 1), as a density of the logarithm, in which the grid is even."""
    return -2 * np.log(value) - 1 / value


def moments(parameters, log_prior, covariance, y, *constraints):
    """At one point of the grid: its log weight, and the unknowns' first and second moments."""
    mean, covariance, log_likelihood = dense_law(np.zeros(len(y)), covariance, y, *constraints)
    first, spread = mean[np.isnan(y)], np.diag(covariance)[np.isnan(y)]
    return [log_prior + log_likelihood, *parameters, *first, *np.square(parameters),
            *(first**2 + spread)]


def regression_moments(rho, sigma2, log_prior, G, x, y, rows, *constraints):
    """For G y = beta x + N(0, sigma2 I). beta ~ N(0, 10^2) is put before y, as one more cell."""
    inverse = np.linalg.inv(G)
    root = np.block([[10, np.zeros(len(y))], [10 * inverse @ x[:, None], sigma2**0.5 * inverse]])
    return moments([rho, sigma2], log_prior + log_prior_of_variance(sigma2), root @ root.T,
                   np.append(np.nan, y), np.insert(rows, 0, 0, axis=1), *constraints)


def assert_posterior(output, grid, first_columns):
    names, *lines = output.splitlines()
    order = [names.split(",").index(name) for name in first_columns]
    draws = np.loadtxt(lines, delimiter=",")
    draws = np.hstack([draws[:, order], draws[:, len(order):]])
    grid = np.array(grid)
    exact = np.average(grid[:, 1:], axis=0, weights=np.exp(grid[:, 0] - grid[:, 0].max()))
    batches = np.hstack([draws, draws**2]).reshape(BATCHES, -1, len(exact)).mean(axis=1)
    error = batches.std(axis=0, ddof=1) / BATCHES**0.5
    # A cell that a hard constraint fixes has no Monte Carlo error, only rounding.
    assert (np.abs(batches.mean(axis=0) - exact) < MOST_ERRORS * error + 1e-8).all()


def table(prefix, name):
    return np.genfromtxt(prefix.examples / name, delimiter=",", skip_header=1)


def test_months_in_c(prefix, tmp_path):
    program = prefix.compile("gcc -O1", prefix.examples / "months.c", tmp_path / "months")
    output = prefix.run(program, 9000, input=(prefix.examples / "simulated-months.csv").read_text())
    data = table(prefix, "simulated-months.csv")
    sums, x = data[:, 0], data[:, 1:].ravel()
    rows = np.kron(np.eye(len(sums)), np.ones(3))
    grid = [regression_moments(rho, sigma2, -rho**2 / (2 * 0.5**2),
                               np.eye(len(x)) - rho * np.eye(len(x), k=-1), x, np.nan * x,
                               rows, sums, 0 * sums)
            for rho, sigma2 in product(np.linspace(-0.4, 1.1, 38), VARIANCES)]
    assert_posterior(output, grid, ["rho", "sigma2", "beta"])


def test_regions_in_python(prefix):
    output = prefix.run(sys.executable, "regions.py", "simulated-regions.csv", 3000,
                        cwd=prefix.examples)
    data = table(prefix, "simulated-regions.csv")
    y, x = np.hsplit(data[:, 1:], 2)
    periods, regions = y.shape
    apart = np.abs(np.subtract.outer(range(regions), range(regions)))
    W = np.kron(np.eye(periods), np.isin(apart, [1, regions - 1]) / 2)
    # Where every region is observed, the national figure adds nothing.
    used = np.isnan(y).any(axis=1)
    rows = np.kron(np.eye(periods), np.ones(regions) / regions)[used]
    variance = 0.05 * (np.arange(periods) == periods - 1)[used]
    grid = [regression_moments(rho, sigma2, 0, np.eye(y.size) - rho * W, x.ravel(), y.ravel(),
                               rows, data[used, 0], variance)
            for rho, sigma2 in product(np.linspace(-0.9, 0.9, 37), VARIANCES)]
    assert_posterior(output, grid, ["rho", "sigma2", "beta"])


def test_trend_in_r(prefix):
    output = prefix.run("Rscript", "trend.R", "simulated-trend.csv", 2, 3000, cwd=prefix.examples)
    y = table(prefix, "simulated-trend.csv")[:, 1]
    times = np.arange(len(y))
    rows = np.append(np.zeros(2 * len(y) - 4), np.full(4, 1 / 4))[None]
    grid = []
    for noise, step in product(VARIANCES, VARIANCES):
        trend = 10**2 + step * np.minimum.outer(times, times)
        covariance = np.block([[trend, trend], [trend, trend + noise * np.eye(len(y))]])
        log_prior = log_prior_of_variance(noise) + log_prior_of_variance(step)
        grid.append(moments([noise, step], log_prior, covariance, np.append(np.nan * y, y),
                            rows, [2], [0.1]))
    assert_posterior(output, grid, ["noise", "step"])
