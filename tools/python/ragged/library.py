"""libragged for NumPy and SciPy. This file also works alone; ragged.h has the details."""

import contextlib
import ctypes
import os
import subprocess
import weakref
from ctypes import POINTER, c_char_p, c_int, c_uint64, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Vector = NDArray[np.float64]
Matrix = Any  # whatever scipy.sparse.csr_matrix takes
_Pointer, _Start = POINTER(ctypes.c_char), ctypes.c_char * 0


class NotPositiveDefinite(ValueError):
    """A sampler may catch this to reject a proposal."""


class _Csr(ctypes.Structure):
    _fields_ = [("rows", c_int), ("columns", c_int),
                ("indptr", _Pointer), ("indices", _Pointer), ("data", _Pointer)]


def _find() -> str:
    for query in (["pkg-config", "--variable=libdir", "ragged"],
                  [os.environ.get("RAGGED") or "ragged", "--libdir"]):
        with contextlib.suppress(OSError, subprocess.CalledProcessError):
            folder = subprocess.check_output(query, text=True, stderr=subprocess.DEVNULL)
            return f"{folder.strip()}/libragged.so.0"
    raise ImportError("cannot find libragged; run `make setup install` in ragged's source folder, "
                      "and put the command ragged on the PATH")


def _load() -> ctypes.CDLL:
    library = ctypes.CDLL(_find())
    matrix, array = POINTER(_Csr), c_void_p
    after_the_law: dict[str, list[Any]] = {
        "free": [], "message": [], "seed": [c_uint64, c_uint64],
        "analyse_precision": [matrix, array, matrix, array],
        "update_precision": [matrix, array, array, array],
        "analyse_equations": [matrix, matrix, array, matrix, array],
        "update_equations": [matrix, matrix, matrix, array, array, array],
        "mean": [array], "variances": [array], "log_likelihood": [array],
    }
    for name, types in after_the_law.items():
        getattr(library, f"ragged_{name}").argtypes = [c_void_p, *types]
    library.ragged_new.restype, library.ragged_free.restype = c_void_p, None
    library.ragged_version.restype = library.ragged_message.restype = c_char_p
    return library


_library = _load()
_ERRORS: dict[int, type[Exception]] = {1: ValueError, 2: NotPositiveDefinite, 3: MemoryError}


def version() -> str:
    return str(_library.ragged_version().decode())


def _pointer(values: ArrayLike, kind: Any) -> Any:
    """It keeps the array alive, and costs a fraction of NumPy's own `ctypes` attribute."""
    array = np.ascontiguousarray(values, kind)
    return _Start.from_buffer(array.data if array.flags.writeable else array.copy().data)


def _matrix(given: Matrix) -> _Csr | None:
    if given is None:
        return None
    csr = given.tocsr() if sparse.issparse(given) else sparse.csr_matrix(given)
    if not csr.has_canonical_format:
        csr = csr.copy()
        csr.sum_duplicates()
    return _Csr(*csr.shape, _pointer(csr.indptr, np.intc), _pointer(csr.indices, np.intc),
                _pointer(csr.data, np.float64))


def _wrong_shape(array: NDArray[Any], count: int, name: str) -> ValueError:
    return ValueError(f"{name} has shape {array.shape}; it must be ({count},)")


def _vector(values: ArrayLike | None, count: int, name: str, kind: Any = np.float64) -> Any:
    """C cannot see an array's length, so it is checked here."""
    if values is None:
        return None
    array = np.asarray(values)
    if array.shape != (count,):
        raise _wrong_shape(array, count, name)
    return _pointer(array, kind)


class _Law:
    """The distribution of all the cells, given the observed ones and z = M y + e."""

    def __init__(self, analyse: Any, patterns: list[Matrix], missing: ArrayLike, M: Matrix,
                 variance: ArrayLike | None) -> None:
        # Unlike an int, this refuses to be pickled, and lives as long as any shallow copy.
        self._law = c_void_p(_library.ragged_new())
        if not self._law:
            raise MemoryError
        weakref.finalize(self._law, _library.ragged_free, self._law.value)
        mask, rows = np.asarray(missing, bool), _matrix(M)
        matrices = [_matrix(pattern) for pattern in patterns]
        self._cells = matrices[0].rows if matrices[0] else 0
        self._rows = rows.rows if rows else 0
        self._result = np.zeros(self._cells)
        self._normals = self._result[:mask.sum()]
        self._address = c_void_p(self._result.ctypes.data)
        self._call(analyse, *matrices, _vector(mask, self._cells, "missing", np.intc), rows,
                   _vector(variance, self._rows, "variance"))

    def _error(self, status: int) -> Exception:
        return _ERRORS[status](_library.ragged_message(self._law).decode())

    def _call(self, function: Any, *arguments: Any) -> None:
        if status := function(self._law, *arguments):
            raise self._error(status)

    def _data(self, y: ArrayLike, z: ArrayLike | None) -> tuple[Any, Any]:
        return _vector(y, self._cells, "y"), _vector(z, self._rows, "z")

    def _read(self, function: Any) -> Vector:
        self._call(function, self._address)
        return self._result.copy()

    def seed(self, seed: int, stream: int = 0) -> None:
        self._call(_library.ragged_seed, seed, stream)

    def draw(self, normals: ArrayLike | None = None) -> Vector:
        """Takes a standard normal for each missing cell, unless the law has a seed."""
        # A small draw is as quick as a Python call, so this converts nothing, and has no argtypes.
        given = None
        if normals is not None:
            array = np.asarray(normals)
            if array.shape != self._normals.shape:
                raise _wrong_shape(array, self._normals.size, "normals")
            self._normals[...], given = array, self._address
        if status := _library.ragged_draw(self._law, given, self._address):
            raise self._error(status)
        return self._result.copy()

    def mean(self) -> Vector:
        return self._read(_library.ragged_mean)

    def variances(self) -> Vector:
        return self._read(_library.ragged_variances)

    def log_likelihood(self) -> float:
        result = ctypes.c_double()
        self._call(_library.ragged_log_likelihood, ctypes.byref(result))
        return result.value


class PrecisionLaw(_Law):
    """y ~ N(Q^-1 b, Q^-1). The first Q gives the pattern: it needs every entry that can occur."""

    def __init__(self, Q: Matrix, missing: ArrayLike, M: Matrix = None,
                 variance: ArrayLike | None = None) -> None:
        super().__init__(_library.ragged_analyse_precision, [Q], missing, M, variance)

    def update(self, Q: Matrix, b: ArrayLike, y: ArrayLike, z: ArrayLike | None = None) -> None:
        self._call(_library.ragged_update_precision, _matrix(Q), _vector(b, self._cells, "b"),
                   *self._data(y, z))


class EquationsLaw(_Law):
    """G y = X beta + N(0, Sigma). The first G and Sigma give the patterns. X = None is I."""

    def __init__(self, G: Matrix, Sigma: Matrix, missing: ArrayLike, M: Matrix = None,
                 variance: ArrayLike | None = None) -> None:
        super().__init__(_library.ragged_analyse_equations, [G, Sigma], missing, M, variance)

    def update(self, G: Matrix, Sigma: Matrix, X: Matrix, beta: ArrayLike, y: ArrayLike,
               z: ArrayLike | None = None) -> None:
        x = _matrix(X)
        self._call(_library.ragged_update_equations, _matrix(G), _matrix(Sigma), x,
                   _vector(beta, x.columns if x else self._cells, "beta"), *self._data(y, z))
