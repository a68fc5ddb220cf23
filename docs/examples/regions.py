"""Regional growth with spillovers, where some regions report late but the national mean is known.

    y[t] = rho W y[t] + beta x[t] + N(0, sigma2 I)

The regions lie on a ring, and W averages each one's two neighbours. Priors: rho is uniform on a
grid, beta ~ N(0, 10^2), sigma2 ~ inverse gamma(2, 1). The last national figure is a first estimate,
with an error of variance 0.05; the others are exact. Prints one draw to a line.

usage: python3 regions.py simulated-regions.csv SWEEPS
"""

import sys
from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ragged import EquationsLaw, Vector

RHO_GRID = np.linspace(-0.9, 0.9, 37)
WARMUP = 200


def sample(data: Vector, x: Vector, national: Vector, sweeps: int) -> Iterator[Vector]:
    """`data` and `x` are periods by regions. Yields rho, beta, sigma2 and the missing cells."""
    periods, regions = data.shape
    data, x = data.ravel(), x.ravel()
    missing = np.isnan(data)
    ring = (np.roll(np.eye(regions), 1, axis=1) + np.roll(np.eye(regions), -1, axis=1)) / 2
    W = sparse.kron(sparse.eye(periods), sparse.csr_matrix(ring), format="csr")
    identity, X = sparse.eye(data.size, format="csr"), sparse.csr_matrix(x[:, None])
    log_det_g = periods * np.log(1 - np.outer(RHO_GRID, np.linalg.eigvalsh(ring))).sum(axis=1)

    M = sparse.kron(sparse.eye(periods), np.full((1, regions), 1 / regions))
    variance = np.append(np.zeros(periods - 1), 0.05)
    law = EquationsLaw(identity + W, identity, missing, M, variance)

    random = np.random.default_rng(1)
    rho, beta, sigma2 = 0.0, 0.0, 1.0
    for sweep in range(-WARMUP, sweeps):
        law.update(identity - rho * W, sigma2 * identity, X, [beta], data, national)
        y = law.draw(random.standard_normal(missing.sum()))

        neighbours = W @ y
        squares = ((y - beta * x - np.outer(RHO_GRID, neighbours)) ** 2).sum(axis=1)
        log_weights = log_det_g - squares / (2 * sigma2)
        rho = float(RHO_GRID[np.argmax(log_weights + random.gumbel(size=RHO_GRID.size))])

        own = y - rho * neighbours
        precision = float(x @ x) / sigma2 + 1 / 10**2
        beta = random.normal(float(x @ own) / sigma2 / precision, precision**-0.5)
        sigma2 = (1 + float(np.sum((own - beta * x) ** 2)) / 2) / random.gamma(2 + y.size / 2)
        if sweep >= 0:
            yield np.append([rho, beta, sigma2], y[missing])


def main(path: str, sweeps: str) -> None:
    """A line of the file has the national figure, each region's y, and each region's x."""
    table = np.genfromtxt(path, delimiter=",", skip_header=1)
    data, x = np.hsplit(table[:, 1:], 2)
    cells = [f"y{period + 1}_{region + 1}" for period, region in np.argwhere(np.isnan(data))]
    print("rho", "beta", "sigma2", *cells, sep=",")
    for draw in sample(data, x, table[:, 0], int(sweeps)):
        print(*draw, sep=",")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
