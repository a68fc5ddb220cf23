"""One draw of a VAR's missing cells, from its parameters, in each way: `make bench-library`.

The design is that of the paper's section 3, with hard constraints. Each round times every way in
turn, and the figures are the medians of CPU time.
"""

import ctypes
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import ragged
from scipy import io, sparse
from state_space import INITIAL_VARIANCE, QUARTER, companion_model
from var_runs import Dataset

HERE = Path(__file__).parent
ROUNDS, SECONDS = 7, 0.05


def compile_timer(folder):
    subprocess.run(f"{os.environ.get('CC', 'cc')} -O2 -shared -fPIC -o {folder}/timer.so "
                   f"{HERE / 'library_timer.c'} $(pkg-config --cflags --libs ragged)",
                   shell=True, check=True)
    return ctypes.CDLL(f"{folder}/timer.so").repeat


class Equations:
    """A dataset's VAR at its true parameters, as the library takes it."""

    def __init__(self, data):
        (months, series), lags = data.panel["y"].shape, data.lags
        later = sparse.diags(1.0 * (np.arange(months) >= lags))
        self.G = sparse.eye(months * series, format="csr") - sum(
            sparse.kron(later @ sparse.eye(months, k=-1 - lag), data.truth["coefficient"][:, lag])
            for lag in range(lags)).tocsr()
        self.Sigma = sparse.block_diag([INITIAL_VARIANCE * sparse.eye(lags * series),
                                        *[data.truth["sigma"]] * (months - lags)], "csr")
        self.beta = np.kron(later.diagonal(), data.truth["intercept"])
        self.y = data.panel["y"].ravel()
        self.missing = np.isnan(self.y)
        published = data.panel["published"].ravel()
        ends = np.flatnonzero(self.missing & ~np.isnan(published))
        self.M = sparse.diags(QUARTER, -series * np.arange(len(QUARTER)), self.G.shape, "csr")[ends]
        self.z = published[ends]
        self.law = ragged.EquationsLaw(self.G, self.Sigma, self.missing, self.M)
        self.law.seed(1)

    def in_python(self, count):
        for _ in range(count):
            self.law.update(self.G, self.Sigma, None, self.beta, self.y, self.z)
            self.law.draw()

    def in_c(self, repeat, Sigma):
        """Without a Sigma, it only draws."""
        G, Sigma = (None if Sigma is None else ctypes.byref(ragged._matrix(matrix))
                    for matrix in (self.G, Sigma))
        arrays = [vector.ctypes for vector in (self.beta, self.y, self.z, self.y.copy())]

        def loop(count):
            assert repeat(count, self.law._law, G, Sigma, *arrays) == 0
        return loop

    def write(self, folder):
        for name in ("G", "Sigma", "M"):
            io.mmwrite(folder / f"{name}.mtx", getattr(self, name), symmetry="general")
        for name in ("beta", "y", "z"):
            np.savetxt(folder / f"{name}.txt", getattr(self, name))


def milliseconds(loop):
    loop(1)
    start, count = time.process_time(), 0
    while time.process_time() - start < SECONDS:
        loop(10)
        count += 10
    return 1e3 * (time.process_time() - start) / count


def distance_from_smoother(data, equations):
    """Of the two conditional means, in standard deviations."""
    series = data.panel["y"].shape[1]
    equations.in_python(1)
    smoothed = companion_model(data.panel, data.parameters).smooth().smoothed_state[:series]
    later = np.flatnonzero(equations.missing[data.lags * series:])
    cells = later + data.lags * series
    gap = equations.law.mean()[cells] - smoothed.T.ravel()[later]
    return np.max(abs(gap) / np.sqrt(equations.law.variances()[cells]))


def main(folder):
    data, repeat = Dataset(folder), compile_timer(folder)
    equations = Equations(data)
    distance = distance_from_smoother(data, equations)
    assert distance < 1e-4, "the smoother has another law"
    changing = equations.Sigma.copy()
    months, series = data.panel["y"].shape
    changing.data *= np.repeat(np.repeat(np.linspace(1, 2, months), series),
                               np.diff(changing.indptr))
    loops = {"libragged from C, the draw alone": equations.in_c(repeat, None),
             "libragged from C": equations.in_c(repeat, equations.Sigma),
             "  with another Sigma in each month": equations.in_c(repeat, changing),
             "libragged from Python": equations.in_python}
    rounds = [{"gibbs-var": data.draw_ms("hard"),
               **{name: milliseconds(loop) for name, loop in loops.items()},
               "statsmodels' simulation smoother": data.smoother_ms()} for _ in range(ROUNDS)]
    print(f"Milliseconds for {months} months of {series} series, with {data.lags} lags and "
          f"{equations.missing.sum()} missing cells")
    for name in rounds[0]:
        print(f"{name:46}{np.median([times[name] for times in rounds]):9.3f}", flush=True)
    equations.write(folder)
    subprocess.run(["Rscript", HERE / "library.R", ragged.__file__[:-2] + "R", folder], check=True)
    print(f"The smoother's means are within {distance:.0e} standard deviations of ours.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
