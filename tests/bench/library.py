"""What libragged costs from Python, beside a loop in C on the same law. Run by make bench-library.

The model is a monthly VAR of five lags in which some series are seen only as quarterly aggregates.
CPU times and their ratio are medians over rounds, each of which times both languages.
"""

import ctypes
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import ragged
from precisions import quarterly_rows
from scipy import sparse

SIZES = [(60, 3, 1), (300, 6, 1), (300, 15, 5)]  # months, series, quarterly series
ROUNDS, SECONDS, LAGS = 25, 0.01, 5


def compile_timer(folder):
    subprocess.run(f"{os.environ.get('CC', 'cc')} -O2 -shared -fPIC -o {folder}/timer.so "
                   f"{Path(__file__).with_name('library_timer.c')} "
                   "$(pkg-config --cflags --libs ragged)", shell=True, check=True)
    return ctypes.CDLL(f"{folder}/timer.so").repeat


def seconds_each(loop, count):
    start = time.process_time()
    loop(count)
    return (time.process_time() - start) / count


def compare(*loops):
    count = int(SECONDS / seconds_each(loops[0], 3)) + 1
    c, python = np.transpose([[seconds_each(loop, count) for loop in loops] for _ in range(ROUNDS)])
    return np.median([c, python, python / c], axis=1)


def measure(repeat, months, series, quarterly):
    rng = np.random.default_rng(1)
    cells = months * series
    G = sparse.eye(cells, format="csr") - sum(
        sparse.kron(sparse.eye(months, k=-lag), rng.normal(0, 0.1 / series, (series, series)))
        for lag in range(1, LAGS + 1)).tocsr()
    Sigma = sparse.kron(sparse.eye(months), np.eye(series) + 0.5, format="csr")
    M = sparse.kron(quarterly_rows(months), np.eye(series)[:quarterly], format="csr")
    M.eliminate_zeros()
    missing = np.arange(cells) % series < quarterly
    beta, y, z, draw = (rng.normal(size=size) for size in (cells, cells, M.shape[0], cells))
    law = ragged.EquationsLaw(G, Sigma, missing, M)
    law.seed(1)
    for name, updates, normals in [("update and draw", True, None), ("draw", False, None),
                                   ("given normals", False, rng.normal(size=missing.sum()))]:
        def in_python(count):
            for _ in range(count):
                if updates:
                    law.update(G, Sigma, None, beta, y, z)
                law.draw(normals)

        matrices = [ctypes.byref(ragged._matrix(matrix)) if updates else None
                    for matrix in (G, Sigma)]
        arrays = [None if v is None else v.ctypes for v in (beta, y, z, normals, draw)]

        def in_c(count):
            assert repeat(count, law._law, *matrices, *arrays) == 0

        c, python, ratio = compare(in_c, in_python)
        print(f"{months:6} {series:6} {missing.sum():7}  {name:16}"
              f"{1e6 * c:8.1f} {1e6 * python:9.1f} {ratio:6.2f}")


if __name__ == "__main__":
    print("months series missing  call               C, µs Python, µs ratio")
    with tempfile.TemporaryDirectory() as folder:
        timer = compile_timer(folder)
        for size in SIZES:
            measure(timer, *size)
