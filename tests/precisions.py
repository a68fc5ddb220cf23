"""Precisions and constraints as SciPy would hand them to sample-missing."""

import h5py
import numpy as np
import scipy.sparse as sparse


def random_precision(cells, seed):
    """A dense K, mostly zeros but not banded, and a right-hand side."""
    rng = np.random.default_rng(seed)
    root = sparse.random(cells, cells, density=2 / cells, random_state=seed).toarray()
    root += np.eye(cells) - 0.7 * np.eye(cells, k=-1)
    return root.T @ root + 0.1 * np.eye(cells), rng.normal(size=cells)


def quarterly_rows(cells):
    """Mariano and Murasawa's weights, a row every three cells."""
    starts = range(0, cells - 4, 3)
    rows = np.zeros((len(starts), cells))
    for row, start in zip(rows, starts):
        row[start:start + 5] = np.array([1, 2, 3, 2, 1]) / 3
    return rows


def write_arrays(group, matrix, **others):
    for name in ("indptr", "indices", "data"):
        group[name] = getattr(matrix, name)
    for name, values in others.items():
        group[name] = values


def write_problem(path, precision, rhs, rows=None, z=None, variance=None):
    """A dense precision is stored as its lower triangle, a sparse one as it stands."""
    if not sparse.issparse(precision):
        precision = sparse.csc_matrix(np.tril(precision))
    with h5py.File(path, "a") as file:
        write_arrays(file.create_group("precision"), precision, rhs=rhs)
        if rows is not None:
            file.pop("constraints", None)
            group = file.create_group("constraints")
            write_arrays(group, sparse.csr_matrix(rows), z=z, variance=variance)
    return path


def read_imputed(path):
    with h5py.File(path) as file:
        group = file["imputed"]
        return {**{name: group[name][...] for name in group}, **group.attrs}


def condition(precision, rhs, rows, z, variance):
    """The mean and covariance given the rows, by the textbook formula."""
    covariance = np.linalg.inv(precision)
    mean = covariance @ rhs
    gain = covariance @ rows.T @ np.linalg.inv(rows @ covariance @ rows.T + np.diag(variance))
    return mean + gain @ (z - rows @ mean), covariance - gain @ rows @ covariance
