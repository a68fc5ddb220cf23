"""The installed library against dense algebra, through its Python and R bindings."""

import copy
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from installed_library import dense_law
from numpy.testing import assert_allclose
from precisions import quarterly_rows, read_imputed, write_problem
from scipy import linalg, sparse

CELLS = 24
SOME = np.isin(np.arange(CELLS) % 4, [0, 1, 3])
ROWS = quarterly_rows(CELLS)
VARIANCE = np.arange(len(ROWS)) % 3 * 0.2
FORMS = ["precision", "upper", "lower", "recursive", "simultaneous", "shuffled"]


class Case:
    """A VAR of three series with a full, changing covariance, given in one of the FORMS."""

    def __init__(self, form, seed, missing=SOME):
        rng = np.random.default_rng(seed)
        self.by_equations, self.missing = form in FORMS[3:], missing
        self.G = np.diag(rng.uniform(0.5, 2, CELLS) * rng.choice([-1, 1], CELLS))
        self.G += np.kron(np.eye(CELLS // 3, k=-1), rng.normal(0, 0.3, (3, 3)))
        if form == "simultaneous":
            self.G += np.kron(np.eye(CELLS // 3), rng.normal(0, 0.2, (3, 3)))
        roots = rng.normal(size=(CELLS // 3, 3, 3))
        self.Sigma = linalg.block_diag(*(root @ root.T + np.eye(3) for root in roots))
        if form == "shuffled":
            # Blocks whose rows are apart, and in which two are joined only through the third.
            self.Sigma = np.triu(np.tril(self.Sigma, 1), -1) + 5 * np.eye(CELLS)
            order = np.random.default_rng(0).permutation(CELLS)
            self.G, self.Sigma = self.G[order], self.Sigma[np.ix_(order, order)]
        self.X, self.beta = rng.normal(size=(CELLS, 2)), rng.normal(size=2)
        self.y = np.where(missing, np.nan, rng.normal(size=CELLS))
        self.z = rng.normal(size=len(ROWS))
        Q = self.G.T @ np.linalg.inv(self.Sigma) @ self.G
        self.mean, self.covariance = np.linalg.solve(self.G, self.X @ self.beta), np.linalg.inv(Q)
        self.Q = {"upper": np.triu, "lower": np.tril}.get(form, np.array)(Q)
        self.b = Q @ self.mean

    def analyse(self, ragged, *constraints):
        if self.by_equations:
            return ragged.EquationsLaw(self.G, self.Sigma, self.missing, *constraints)
        return ragged.PrecisionLaw(self.Q, self.missing, *constraints)

    def update(self, law, z=None):
        if self.by_equations:
            law.update(self.G, self.Sigma, self.X, self.beta, self.y, z)
        else:
            law.update(self.Q, self.b, self.y, z)

    def dense(self, rows=ROWS[:0], z=(), variance=()):
        return dense_law(self.mean, self.covariance, self.y, rows, z, variance)


def assert_law(law, missing, mean, covariance, log_likelihood):
    assert_allclose(law.mean(), mean, atol=1e-9)
    assert_allclose(law.variances(), np.diag(covariance), atol=1e-9)
    assert law.log_likelihood() == pytest.approx(log_likelihood, abs=1e-8)
    # A draw is linear in its normals, so unit vectors give its exact covariance.
    root = np.reshape([law.draw(unit) - law.mean() for unit in np.eye(missing.sum())],
                      (-1, len(missing)))
    assert_allclose(root.T @ root, covariance, atol=1e-9)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("missing", [SOME, SOME | True, SOME & False], ids=["some", "all", "none"])
@pytest.mark.parametrize("constrained", [False, True])
def test_each_update_gives_the_dense_law(ragged, form, missing, constrained):
    count = len(ROWS) * constrained
    rows, variance = ROWS[:count], VARIANCE[:count] + (0 if missing.any() else 0.1)
    law = Case(form, 1, missing).analyse(ragged, *((rows, variance) if constrained else ()))
    for case in (Case(form, seed, missing) for seed in (2, 3)):
        case.update(law, case.z[:count])
        assert_law(law, missing, *case.dense(rows, case.z[:count], variance))


@pytest.mark.parametrize("by_series", [False, True])
@pytest.mark.parametrize("series, joined", [(11, 11), (11, 9), (4, 1)])
def test_periods_that_repeat_may_come_to_differ(ragged, series, joined, by_series):
    """A VAR's periods share their algebra, but only while every number in it is the same."""
    rng, months = np.random.default_rng(1), 15
    cells = months * series
    missing = (np.arange(cells) % series < series // 2) | (np.arange(cells) == 3 * series - 1)
    M = np.kron(quarterly_rows(months), np.eye(series)[:2])
    y, z = np.where(missing, np.nan, rng.normal(size=cells)), rng.normal(size=len(M))
    beta = rng.normal(size=cells)
    G = np.eye(cells) + sum(np.kron(np.eye(months, k=-lag), rng.normal(0, 0.1, (series, series)))
                            for lag in (1, 2))
    together = np.arange(series) < joined
    Sigma = np.kron(np.eye(months), np.eye(series) + 0.5 * np.outer(together, together))
    order = np.argsort(np.arange(cells) % series if by_series else np.arange(cells), kind="stable")

    def given():
        return G[order], Sigma[np.ix_(order, order)]

    law = ragged.EquationsLaw(*given(), missing, M)
    first, last = 10 * series, 10 * series + joined - 1
    for matrix, place in [(G, (0, 0)), (G, (last, last)), (G, (first, first - 2 * series)),
                          (G, (last + series, first - 1)), (Sigma, (last + 2 * series,) * 2)]:
        matrix[place] *= 1.5
        law.update(*given(), None, beta[order], y, z)
        inverse = np.linalg.inv(G)
        assert_law(law, missing, *dense_law(inverse @ beta, inverse @ Sigma @ inverse.T, y, M, z,
                                            0 * z))
    Sigma[last, last] = 0
    with pytest.raises(ragged.NotPositiveDefinite, match=f"row {list(order).index(first)} "):
        law.update(*given(), None, beta[order], y, z)


def test_an_update_may_lose_entries_but_not_gain_them(ragged):
    full, thin = Case("recursive", 1), Case("recursive", 2)
    thin.G, thin.Sigma = np.eye(CELLS), np.eye(CELLS)
    thin.mean, thin.covariance = thin.X @ thin.beta, np.eye(CELLS)
    law = full.analyse(ragged)
    full.update(law)
    law.update(thin.G, thin.Sigma, None, thin.mean, thin.y)
    assert_law(law, SOME, *thin.dense())
    with pytest.raises(ValueError, match=r"G\[3,0\].*outside the analysed pattern"):
        full.update(thin.analyse(ragged))


def test_dependent_hard_rows_must_agree(ragged):
    case = Case("precision", 1)
    law = case.analyse(ragged, np.vstack([ROWS, ROWS[1] + ROWS[4], np.eye(CELLS)[2]]))
    z = np.append(case.z, [case.z[1] + case.z[4], case.y[2]])
    for row, message in (-2, "constraint 7 .* contradicts 1, 4"), (-1, "8 .* no missing cell"):
        with pytest.raises(ValueError, match=message):
            case.update(law, z + 1e-6 * np.eye(len(z))[row])
        case.update(law, z)
        assert_law(law, SOME, *case.dense(ROWS, case.z, 0 * case.z))


def test_an_improper_prior_has_a_law_but_no_likelihood(ragged):
    steps = np.diff(np.eye(5), axis=0)
    y = np.array([0, np.nan, np.nan, np.nan, 8])
    law = ragged.PrecisionLaw(steps.T @ steps, np.isnan(y))
    law.update(steps.T @ steps, np.zeros(5), y)
    with pytest.raises(ragged.NotPositiveDefinite, match="no density"):
        law.log_likelihood()
    assert_allclose(law.mean(), [0, 2, 4, 6, 8])


def test_a_singular_g_has_no_likelihood(ragged):
    G, Sigma = np.array([[1.0, 0], [1, 0]]), np.eye(2)
    law = ragged.EquationsLaw(G, Sigma, [True, False])
    law.update(G, Sigma, None, [1, 3], [np.nan, 0])
    with pytest.raises(ragged.NotPositiveDefinite, match="G is singular at cell 1"):
        law.log_likelihood()
    assert_allclose(law.mean(), [2, 0])


def test_a_sigma_that_is_one_huge_block_is_refused(ragged):
    cells = 10001
    chained = sparse.eye(cells) + 0.3 * sparse.eye(cells, k=1)
    with pytest.raises(ValueError, match=f"largest block of Sigma has {cells} rows"):
        ragged.EquationsLaw(sparse.eye(cells), chained, np.ones(cells))


def test_the_likelihood_survives_a_large_mean(ragged):
    case = Case("precision", 1)
    expected = case.dense()[2]
    case.y, case.b = case.y + 1e7, case.Q @ (case.mean + 1e7)
    law = case.analyse(ragged)
    case.update(law)
    assert law.log_likelihood() == pytest.approx(expected, abs=1e-5)


def test_sample_missing_gives_the_very_same_numbers(ragged, run, tmp_path):
    case = Case("upper", 1, SOME | True)
    source = write_problem(tmp_path / "in.h5", case.Q.T, case.b, ROWS, case.z, VARIANCE)
    run("sample-missing", source, "--seed", 5, "-o", tmp_path / "out.h5")
    tool, law = read_imputed(tmp_path / "out.h5"), case.analyse(ragged, ROWS, VARIANCE)
    case.update(law, case.z)
    law.seed(5, 1 << 62)
    assert (tool["draws"] == [law.draw() for _ in tool["draws"]]).all()
    assert (tool["mean"] == law.mean()).all() and (tool["variance"] == law.variances()).all()


def test_laws_in_different_threads_do_not_disturb_each_other(ragged):
    def chain(stream):
        case, results = Case("simultaneous", 1), []
        for _ in range(20):
            law = case.analyse(ragged, ROWS, VARIANCE)
            case.update(law, case.z)
            law.seed(1, stream)
            results.append([*law.draw(), *law.variances(), law.log_likelihood()])
        return results

    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(chain, range(3)))
    assert together == [chain(stream) for stream in range(3)] and together[0] != together[1]


def test_python_tidies_matrices_and_checks_lengths(ragged):
    untidy = sparse.csr_matrix(([1, 1, 1, 2], [1, 0, 0, 1], [0, 3, 4]))
    law = ragged.PrecisionLaw(untidy, [True, False])
    law.update(untidy, np.frombuffer(bytes(16)), np.array([4, np.nan], np.float32)[::-1])
    assert_allclose(law.mean(), [-2, 4])
    with pytest.raises(ValueError, match=r"y has shape \(1,\)"):
        law.update(untidy, [0, 0], [4])
    with pytest.raises(ValueError, match=r"normals has shape \(\)"):
        law.draw(1.0)
    with pytest.raises(ValueError, match="pickled"):
        copy.deepcopy(law)


R_PROGRAM = """
source("ragged.R")
%s
read <- function(law) cat(sprintf("%%.17g", c(
  ragged_mean(law), ragged_variances(law), ragged_log_likelihood(law), ragged_draw(law, normals)
)), "\\n")
failure <- function(call) tryCatch({call; "none"}, error = function(e) paste(class(e)[1], e))

law <- ragged_analyse_equations(G, Sigma, is.na(y), M, variance)
read(ragged_update_equations(law, Matrix(G, sparse = TRUE), Sigma, X, beta, y, z))
law <- ragged_analyse_precision(Q, is.na(y), M, variance)
stopifnot(
  grepl("ragged_invalid.*no values", failure(ragged_mean(law))),
  grepl("ragged_not_positive", failure(ragged_update_precision(law, -Q, b, y, z))),
  grepl("y has 23 values", failure(ragged_update_precision(law, Q, b, y[-1], z))),
  grepl("NULL", failure(ragged_mean(unserialize(serialize(law, NULL)))))
)
invisible(gc())
read(ragged_update_precision(law, forceSymmetric(Matrix(Q, sparse = TRUE)), b, y, z))
"""


def in_r(array):
    values = ",".join("NA" if np.isnan(value) else repr(float(value)) for value in array.T.ravel())
    return f"matrix(c({values}), {len(array)})" if array.ndim == 2 else f"c({values})"


def test_r_gives_the_dense_law_in_both_forms(prefix, tmp_path):
    case = Case("simultaneous", 1)
    arrays = {name: getattr(case, name) for name in "G Sigma X beta Q b y z".split()}
    arrays |= {"M": ROWS, "variance": VARIANCE, "normals": np.zeros(SOME.sum())}
    program = tmp_path / "check.R"
    program.write_text(R_PROGRAM % "\n".join(f"{name} <- {in_r(arrays[name])}" for name in arrays))
    lines = np.loadtxt(prefix.run("Rscript", program, cwd=prefix.examples).splitlines())
    mean, covariance, log_likelihood = case.dense(ROWS, case.z, VARIANCE)
    assert_allclose(lines, [[*mean, *np.diag(covariance), log_likelihood, *mean]] * 2, atol=1e-8)
