"""Every tool that reads HDF5, given arrays of the wrong shape, range or size."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from panels import assert_one_line
from stage_files import DFM, FACTORS, NEW, OLD, VAR

SPARSE = ["indptr", "indices", "data"]
INDICES = ("indptr", "indices", "cell_time", "cell_series")

# A command, the file to damage, and arrays that the command reads from that file.
READERS = {
    "pattern": (["pattern", "panel.h5"], "panel.h5", ["panel/y", "panel/level_before"]),
    "build-precision": (["build-precision", *FACTORS, "pattern.h5"], "pattern.h5",
                        ["pattern/cell_time", "pattern/cell_series"]),
    "params": (["build-precision", *FACTORS, "pattern.h5", "--params", "posterior.h5"],
               "posterior.h5", ["posterior/loading", "posterior/h_last"]),
    "sample-missing": (["sample-missing", "precision.h5"], "precision.h5",
                       [f"precision/{name}" for name in [*SPARSE, "rhs"]]),
    "gibbs-dfm": (["gibbs-dfm", *DFM, "imputed.h5"], "imputed.h5",
                  ["imputed/mean", "imputed/draws", "constraints/indices", "constraints/z"]),
    "gibbs-var": (["gibbs-var", *VAR, "imputed.h5"], "imputed.h5",
                  ["panel/y", "imputed/mean", "constraints/indptr"]),
    "summarize": (["summarize", "posterior.h5"], "posterior.h5", ["posterior/h_sd"]),
    "realtime": (["realtime", "summary.h5"], "summary.h5",
                 ["factor/mean", "factor/sd", "factor/quantiles"]),
    "history": (["history", "summary.h5"], "summary.h5", ["factor/mean"]),
    "news": (["news", OLD, NEW], NEW, ["posterior/f", "posterior/loading", "pattern/cell_time"]),
    "score": (["score", "."], "2020-01/unbalanced/summary.h5",
              ["edge/draws", "pattern/cell_series"]),
    "report": (["report", "."], "2020-02/unbalanced/summary.h5", ["factor/chain_mean"]),
    "report-draws": (["report", "."], NEW, ["posterior/loading"]),
    "report-news": (["report", "."], "news.h5", ["news/release"]),
    "report-scores": (["report", "."], "scores.h5", ["scores/rmse"]),
}
ARRAYS = [(reader, array) for reader, (_, _, arrays) in READERS.items() for array in arrays]

pytestmark = pytest.mark.usefixtures("in_stage_files")


def ending_in(values, last):
    changed = values.astype(float)
    changed[..., -1] = last
    return {"data": changed}


def damages(array, values):
    """By name, what to give h5py's create_dataset in place of `values`."""
    absurd = (*values.shape[:-1], 2**27)
    common = {
        "short": {"data": values[..., :-1]},
        "extra axis": {"data": values[None]},
        "infinite": ending_in(values, np.inf),
        "absurd": {"shape": absurd, "dtype": "f4", "chunks": (1,) * values.ndim},
    }
    if array.endswith(INDICES):
        return common | {"negative": ending_in(values, -2), "far": ending_in(values, 2**31 - 1)}
    return common


def replace(path, array, **dataset):
    with h5py.File(path, "a") as file:
        del file[array]
        file.create_dataset(array, **dataset)


def values_of(path, array):
    with h5py.File(path) as file:
        return file[array][()]


@pytest.mark.parametrize("reader", READERS)
def test_a_newer_format_is_refused(run, reader):
    command, path, _ = READERS[reader]
    with h5py.File(path, "a") as file:
        file.attrs["format_version"] = 2
    assert_one_line(run(*command, status=1), path, "format version 2", "update ragged")


@pytest.mark.parametrize("reader, array", ARRAYS)
def test_a_damaged_array_is_refused(run, reader, array):
    command, path, _ = READERS[reader]
    for dataset in damages(array, values_of(path, array)).values():
        replace(path, array, **dataset)
        assert_one_line(run(*command, "-q", status=1), path)


def test_score_refuses_a_damaged_posterior_that_has_no_summary(run):
    Path(OLD).with_name("summary.h5").unlink()
    array = "posterior/y_missing"
    for dataset in damages(array, values_of(OLD, array)).values():
        replace(OLD, array, **dataset)
        assert_one_line(run("score", ".", "-q", status=1), OLD)


@pytest.mark.parametrize("array", ["posterior/f", "posterior/y_missing"])
def test_summarize_refuses_draws_that_it_cannot_use(run, array):
    values = values_of("posterior.h5", array)
    for dataset in [ending_in(values, np.nan), damages(array, values)["absurd"],
                    {"data": values[:, :0]}, {"data": values.astype("S4")}]:
        replace("posterior.h5", array, **dataset)
        assert_one_line(run("summarize", "-q", "posterior.h5", status=1), "posterior.h5", array)
