"""sample-missing on precisions that SciPy wrote."""

import h5py
import numpy as np
import pytest
import scipy.sparse as sparse
import xarray
from numpy.testing import assert_allclose
from precisions import condition, quarterly_rows, random_precision, read_imputed, write_problem
from scipy.stats import multivariate_normal

CELLS = 32
K, RHS = random_precision(CELLS, seed=1)
ROWS = quarterly_rows(CELLS)
Z = np.linspace(-2, 3, len(ROWS))


@pytest.fixture
def impute(run, tmp_path):
    def call(*problem, flags=()):
        source = tmp_path / "precision.h5"
        source.unlink(missing_ok=True)
        run("sample-missing", write_problem(source, *problem), "-o", tmp_path / "out.h5", *flags)
        return read_imputed(tmp_path / "out.h5")

    return call


@pytest.fixture
def refusal(run, tmp_path):
    def call(source, *flags):
        message = run("sample-missing", source, "-o", tmp_path / "out.h5", *flags, status=1).stderr
        assert message.count("\n") == 1 and source.name in message
        assert not (tmp_path / "out.h5").exists()
        return message

    return call


def scrambled(dense):
    """Each entry as two halves, in falling order, with 64-bit indices."""
    matrix = sparse.csc_matrix(np.tril(dense))
    columns = zip(matrix.indptr, matrix.indptr[1:])
    order = np.concatenate([np.arange(start, end)[::-1] for start, end in columns])
    matrix.data = np.repeat(matrix.data[order] / 2, 2)
    matrix.indices = np.repeat(matrix.indices[order], 2).astype(np.int64)
    matrix.indptr = 2 * matrix.indptr.astype(np.int64)
    return matrix


@pytest.mark.parametrize(
    "layout", [np.array, sparse.csc_matrix, lambda k: sparse.csr_matrix(np.tril(k)), scrambled]
)
def test_every_layout_gives_the_dense_answer(impute, layout):
    result = impute(layout(K), RHS)
    assert_allclose(result["mean"], np.linalg.solve(K, RHS), atol=1e-12)
    assert_allclose(result["variance"], np.diag(np.linalg.inv(K)), rtol=1e-12)
    assert result["log_determinant"] == pytest.approx(np.linalg.slogdet(K)[1], abs=1e-10)
    at_zero = multivariate_normal.logpdf(0 * RHS, result["mean"], np.linalg.inv(K))
    assert result["log_integral"] == pytest.approx(-at_zero, abs=1e-9)


def test_mixed_constraints_give_the_dense_answer(impute):
    variance = np.arange(len(Z)) % 3 * 0.2
    result = impute(K, RHS, ROWS, Z, variance)
    mean, covariance = condition(K, RHS, ROWS, Z, variance)
    assert_allclose(result["mean"], mean, atol=1e-11)
    assert_allclose(result["variance"], np.diag(covariance), atol=1e-11)
    assert np.abs(result["draws"] @ ROWS.T - Z)[:, variance == 0].max() < 1e-10
    density = multivariate_normal.logpdf(
        Z, ROWS @ np.linalg.solve(K, RHS), ROWS @ np.linalg.solve(K, ROWS.T) + np.diag(variance)
    )
    assert result["log_constraint_density"] == pytest.approx(density, abs=1e-9)


def test_nearly_exact_soft_rows_agree_with_hard_ones(impute):
    hard, soft = (impute(K, RHS, ROWS, Z, np.full(len(Z), variance)) for variance in (0, 1e-8))
    for name in ("mean", "variance", "log_constraint_density"):
        assert_allclose(soft[name], hard[name], atol=1e-5)


def test_cells_that_are_all_pinned(impute):
    result = impute(K, RHS, np.eye(CELLS), RHS, np.zeros(CELLS))
    assert_allclose(result["draws"], np.tile(RHS, (8, 1)), atol=1e-14)
    assert not result["variance"].any()


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_no_cells_is_an_ordinary_case(impute, tmp_path, engine):
    assert impute(np.zeros((0, 0)), np.zeros(0))["log_determinant"] == 0
    with xarray.open_dataset(tmp_path / "out.h5", group="imputed", engine=engine) as imputed:
        assert dict(imputed["draws"].sizes) == {"draw": 8, "cell": 0}


def test_the_seed_decides_the_draws(impute):
    first, again, other = (impute(K, RHS, flags=("--seed", seed))["draws"] for seed in (3, 3, 4))
    assert (first == again).all() and (first != other).all()


def test_contradicting_rows_are_named(refusal, tmp_path):
    rows, z = np.vstack([ROWS, ROWS[2] - 2 * ROWS[5]]), np.append(Z, Z[2] - 2 * Z[5] + 1e-6)
    message = refusal(write_problem(tmp_path / "in.h5", K, RHS, rows, z, 0 * z))
    assert f"constraint {len(Z)} (counted from 0) contradicts 2, 5:" in message


def test_an_indefinite_matrix_names_series_and_month(run, refusal, tmp_path):
    source = tmp_path / "in.h5"
    csv = "sasdate,A,B\nTransform:,1,1\n" + "".join(
        f"{month}/1/2020,{month % 3},{month % 4 if month < 11 else ''}\n" for month in range(1, 13)
    )
    run("pattern", "-o", source, stdin=run("transform", stdin=csv).stdout)
    message = refusal(write_problem(source, np.diag([1.0, -1.0]), np.zeros(2)))
    assert "not positive definite at cell 1 (B in 2020-12)" in message


def test_a_singular_matrix_is_refused_despite_rounding(refusal, tmp_path):
    differences = np.diff(np.eye(CELLS), axis=0) * np.linspace(0.3, 1.7, CELLS - 1)[:, None]
    source = write_problem(tmp_path / "in.h5", differences.T @ differences, RHS)
    assert "not positive definite" in refusal(source)


def test_triangles_that_disagree_are_refused(refusal, tmp_path):
    lopsided = sparse.csc_matrix(K + 0.1 * np.eye(CELLS, k=1))
    assert "not symmetric" in refusal(write_problem(tmp_path / "in.h5", lopsided, RHS))


@pytest.mark.parametrize(
    "path, place, value",
    [
        ("precision/indices", 3, CELLS),
        ("precision/indices", 3, -1),
        ("precision/indptr", 0, 1),
        ("precision/indptr", 4, 10**6),
        ("precision/data", 5, np.nan),
        ("precision/rhs", 5, np.inf),
        ("constraints/indices", 0, CELLS),
        ("constraints/variance", 1, -1),
    ],
)
def test_a_bad_array_is_named(refusal, tmp_path, path, place, value):
    source = write_problem(tmp_path / "in.h5", K, RHS, ROWS, Z, 0 * Z)
    with h5py.File(source, "a") as file:
        file[path][place] = value
    assert path in refusal(source)


def test_too_many_draws_are_refused(refusal, tmp_path):
    assert "--draws" in refusal(write_problem(tmp_path / "in.h5", K, RHS), "--draws", 10**7)


def test_the_wrong_stage_is_named(refusal, tmp_path):
    h5py.File(tmp_path / "in.h5", "w").close()
    assert "build-precision" in refusal(tmp_path / "in.h5")
