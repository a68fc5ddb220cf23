"""Files that earlier releases wrote, from simulated data: each must give what it gave then."""

import io
import lzma
from pathlib import Path

import h5py
import numpy as np
import pandas
import pytest
from stage_files import DFM, FACTORS, VAR

FORMATS = sorted((Path(__file__).parents[1] / "fixtures").glob("format-*"))


@pytest.fixture(params=FORMATS, ids=lambda folder: folder.name)
def old(request):
    return lambda name: lzma.decompress((request.param / f"{name}.xz").read_bytes())


def arrays_in(content, groups=None):
    arrays = {}

    def collect(name, item):
        if isinstance(item, h5py.Dataset) and (not groups or name.startswith(groups)):
            arrays[name] = item[()]

    with h5py.File(io.BytesIO(content)) as file:
        file.visititems(collect)
    assert arrays
    return arrays


def assert_holds(content, expected):
    """A later release may add arrays, and another processor rounds differently."""
    found = arrays_in(content)
    for name, values in expected.items():
        assert found[name].shape == values.shape, name
        if values.dtype.kind == "f":
            np.testing.assert_allclose(found[name], values, rtol=1e-6, atol=1e-9, err_msg=name)
        else:
            np.testing.assert_array_equal(found[name], values, err_msg=name)


def test_the_current_format_has_fixtures(run):
    with h5py.File(io.BytesIO(run("transform", stdin=lzma.decompress(
            (FORMATS[0] / "2020-02.csv.xz").read_bytes())).stdout)) as file:
        assert f"format-{file.attrs['format_version']}" in [folder.name for folder in FORMATS]


@pytest.mark.parametrize(
    "tool, source, result, groups",
    [
        ("transform", "2020-02.csv", "panel.h5", None),
        ("pattern", "panel.h5", "pattern.h5", ("panel", "pattern")),
        ("sample-missing", "precision.h5", "imputed.h5", ("imputed/mean", "imputed/variance")),
        ("summarize", "posterior.h5", "summary.h5", None),
        ("summarize", "var-posterior.h5", "var-summary.h5", None),
    ],
)
def test_a_stage_without_chance_gives_the_same_result(run, old, tool, source, result, groups):
    assert_holds(run(tool, stdin=old(source)).stdout, arrays_in(old(result), groups))


@pytest.mark.parametrize(
    "command, source",
    [
        (["build-precision", *FACTORS], "pattern.h5"),
        (["sample-missing"], "precision.h5"),
        (["gibbs-dfm", *DFM], "imputed.h5"),
        (["gibbs-var", *VAR], "imputed.h5"),
    ],
)
def test_the_next_stage_takes_a_file_and_passes_all_of_it_on(run, old, command, source):
    assert_holds(run(*command, stdin=old(source)).stdout, arrays_in(old(source)))


@pytest.mark.parametrize("source", ["posterior.h5", "var-posterior.h5"])
def test_a_posterior_still_gives_parameters(run, old, tmp_path, source):
    (tmp_path / source).write_bytes(old(source))
    model = ["--model", "var", "--lags", 2] if source.startswith("var") else FACTORS
    made = run("build-precision", *model, "--params", tmp_path / source, stdin=old("pattern.h5"))
    assert np.any(arrays_in(made.stdout)["precision/rhs"])


def test_a_summary_gives_the_same_rows(run, old):
    expected = pandas.read_csv(io.BytesIO(old("realtime.csv")))
    found = pandas.read_csv(io.BytesIO(run("realtime", stdin=old("summary.h5")).stdout))
    pandas.testing.assert_frame_equal(found[expected.columns], expected)


def test_the_report_reads_a_study(run, old, tmp_path):
    (tmp_path / "2020-02/unbalanced").mkdir(parents=True)
    for name in ["news.h5", "scores.h5", "2020-02/panel.h5"]:
        (tmp_path / name).write_bytes(old(Path(name).name))
    for name in ["posterior.h5", "summary.h5"]:
        (tmp_path / "2020-02/unbalanced" / name).write_bytes(old(f"study-{name}"))
    run("report", tmp_path)
    tables = [path.name for path in tmp_path.glob("report-files/*.csv")]
    assert all(any(name.startswith(part) for name in tables) for part in ["news", "scores"]), tables
