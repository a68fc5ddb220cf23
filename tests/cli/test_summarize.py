"""summarize and realtime on posteriors whose summaries NumPy can work out."""

import io
import json
import os
import pty
import subprocess

import h5py
import numpy as np
import pandas
import pytest
import xarray
from numpy.testing import assert_allclose
from posteriors import autoregression, read_group, write_posterior

LEVELS = [0.05, 0.16, 0.5, 0.84, 0.95]
MONTHS, LAST_LEVEL, FORMULA = 10, 120.0, '=SUM(1,"2")'
SHAPE = (4, 400)


def vintage():
    """March to December 2020 after transformation; a log difference lacks its last two months."""
    rows = ['sasdate,A,"' + FORMULA.replace('"', '""') + '"', "Transform:,1,5"]
    levels = [100, 103, 101, 107, 106, 111, 110, 115, 114, LAST_LEVEL, "", ""]
    rows += [f"{i + 1}/1/2020,{i * i % 7},{level}" for i, level in enumerate(levels)]
    return "\n".join(rows) + "\n"


@pytest.fixture
def draws():
    rng = np.random.default_rng(5)
    shapes = {"f": (MONTHS, 2), "y_missing": (2,), "loading": (2, 2), "psi": (2, 0), "density": ()}
    arrays = {name: autoregression(rng, SHAPE + shape, 0.2) for name, shape in shapes.items()}
    arrays["loading"][:, :, 0] = [1, 0]
    return arrays


@pytest.fixture
def summarize(run, output_of, tmp_path, draws):
    """Summarises `draws` as the test has left them, into out.h5."""

    def call(*flags, status=0, pattern=()):
        source = tmp_path / "in.h5"
        panel = output_of("transform", stdin=vintage())
        source.write_bytes(output_of("pattern", *pattern, stdin=panel))
        write_posterior(source, **draws)
        return run("summarize", source, "-o", tmp_path / "out.h5", *flags, status=status)

    return call


def assert_describes(group, values, prefix=""):
    pooled = values.astype(float).reshape(-1, *values.shape[2:])
    assert_allclose(group[prefix + "mean"], pooled.mean(axis=0), rtol=1e-10)
    assert_allclose(group[prefix + "sd"], pooled.std(axis=0, ddof=1), rtol=1e-10)
    assert_allclose(group[prefix + "quantiles"], np.quantile(pooled, LEVELS, axis=0), rtol=1e-10)


def test_every_block_is_summarised(summarize, draws, tmp_path):
    assert summarize("--strict").stderr == ""
    for array, name in [("f", "factor"), ("y_missing", "missing"), ("density", "density")]:
        group = read_group(tmp_path / "out.h5", name)
        assert_describes(group, draws[array])
        assert_allclose(group["chain_mean"], draws[array].mean(axis=1, dtype=float))
    loading = read_group(tmp_path / "out.h5", "loading")
    assert np.isnan(loading["rhat"][0]).all() and loading["converged"].all()
    with h5py.File(tmp_path / "out.h5") as file:
        assert {"panel", "pattern", "psi"} <= set(file) and "posterior" not in file


def test_missing_cells_are_inverted_draw_by_draw(summarize, draws, tmp_path):
    summarize()
    panel, missing = (read_group(tmp_path / "out.h5", name) for name in ("panel", "missing"))
    growth = draws["y_missing"].astype(float) * panel["scale"][1] + panel["center"][1]
    assert_describes(missing, growth, "transformed_")
    assert_describes(missing, LAST_LEVEL * np.exp(growth.cumsum(axis=2)), "level_")


def test_running_volatilities_are_pooled(summarize, draws, tmp_path):
    paths = np.random.default_rng(6).normal(size=(*SHAPE, MONTHS, 4))
    paths[0] += 2
    draws.update(h_mean=paths.mean(axis=1), h_sd=paths.std(axis=1))
    summarize("--strict")
    volatility = read_group(tmp_path / "out.h5", "volatility")
    assert_allclose(volatility["mean"], paths.mean(axis=(0, 1)))
    assert_allclose(volatility["sd"], paths.std(axis=(0, 1)))


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_axes_are_labelled_though_the_input_had_no_scales(summarize, tmp_path, engine):
    summarize()
    with xarray.open_dataset(tmp_path / "out.h5", group="factor", engine=engine) as factor:
        assert factor["quantiles"].dims == ("quantile", "time", "factor")
        assert factor["mean"].sel(time="2020-12-01", factor=2) == factor["mean"][-1, -1]
    with xarray.open_dataset(tmp_path / "out.h5", group="loading", engine=engine) as loading:
        assert list(loading["series"]) == ["A", FORMULA]


def test_a_bare_f_is_enough_and_pipes_work(run, draws, tmp_path):
    source = write_posterior(tmp_path / "bare.h5", f=draws["f"].astype(float))
    summary = run("summarize", stdin=source.read_bytes()).stdout
    assert_describes(read_group(io.BytesIO(summary), "factor"), draws["f"])


def test_more_draws_than_one_slab_holds(run, tmp_path):
    """Unwritten chunks read as zeros, so the file stays small."""
    months, marked = 8500, [0, 4000, 8387, 8388, 8499]
    values = autoregression(np.random.default_rng(7), (2, 1000, len(marked), 2), 0)
    with h5py.File(tmp_path / "in.h5", "w") as file:
        f = file.create_dataset("posterior/f", (2, 1000, months, 2), "f4", chunks=(2, 1000, 1, 2))
        f[:, :, marked] = values
    run("summarize", tmp_path / "in.h5", "-o", tmp_path / "out.h5")
    means = read_group(tmp_path / "out.h5", "factor")["mean"]
    assert_allclose(means[marked], values.mean(axis=(0, 1), dtype=float))
    assert np.count_nonzero(means) == 2 * len(marked)


@pytest.mark.parametrize(
    "array, place, statuses",
    [("f", (-1, 1), (3, 3, 3)), ("f", (2, 0), (3, 3, 0)), ("loading", (1, 1), (3, 0, 0))],
)
def test_strict_follows_the_scope(summarize, draws, tmp_path, array, place, statuses):
    draws[array][(0, slice(None), *place)] += 5
    for scope, status in zip(("all", "factors", "latest"), statuses):
        (tmp_path / "out.h5").unlink(missing_ok=True)
        summarize("--strict", "--scope", scope, status=status)
        with h5py.File(tmp_path / "out.h5") as file:
            assert file["summary"].attrs[f"converged_{scope}"] == (status == 0)


def test_warnings_name_months_and_chains(summarize, draws):
    draws["f"][0, :, 1:4, 0] += 2
    draws["f"][2:, :, -1, 1] += 40
    counts, months, worst, latest = summarize().stderr.splitlines()
    assert "factor 4 of 20" in counts
    assert months.endswith("in 2020-12, 2020-04 to 2020-06")
    assert "worst: factor (2020-12, factor 2)" in worst
    shown = [float(word) for word in latest.split("chain means")[1].split()]
    assert_allclose(shown, draws["f"][:, :, -1, 1].mean(axis=1), rtol=1e-3)
    assert summarize("--rhat-limit", 100).stderr == ""


def test_chains_stuck_apart_or_too_short_have_not_converged(summarize, draws):
    draws["density"][:] = np.arange(4)[:, None]
    assert "density has R-hat inf" in summarize("--strict", status=3).stderr
    draws.update({name: values[:1, :1] for name, values in draws.items()})
    assert "has no R-hat" in summarize("--strict", status=3).stderr


def test_nan_is_an_error_that_says_where(summarize, draws, tmp_path):
    draws["f"][2, 17, 3, 1] = np.nan
    message = summarize(status=1).stderr
    assert "/posterior/f" in message and "chain 2, draw 17, time 2020-06-01, factor 2" in message
    assert not (tmp_path / "out.h5").exists()


@pytest.mark.parametrize("array, shape", [("f", (4, 9, 3, 2)), ("f", (4, 0, MONTHS, 2)),
                                          ("f", (4, 9)), ("y_missing", (4, 9, 3))])
def test_wrong_shapes_are_named(summarize, draws, array, shape):
    draws[array] = np.zeros(shape)
    assert f"/posterior/{array}" in summarize(status=1).stderr


def test_csv_has_the_same_numbers_and_no_formulas(summarize, tmp_path):
    summarize("--csv", tmp_path / "new" / "tables")
    table = pandas.read_csv(tmp_path / "new" / "tables" / "missing.csv")
    missing = read_group(tmp_path / "out.h5", "missing")
    assert list(table["series"]) == ["'" + FORMULA] * 2
    assert list(table["date"]) == ["2020-11-01", "2020-12-01"]
    assert_allclose(table["level_q84"], missing["level_quantiles"][3], rtol=1e-7)
    assert_allclose(table["ess_tail"], missing["ess_tail"], rtol=1e-7)


def test_json_and_realtime_give_the_last_observed_month(run, summarize, draws, tmp_path):
    forecasts = draws["f"][:, :, :1] + 100
    draws["f"][0, :, -1, 1] += 5
    expected = draws["f"][:, :, -1].mean(axis=(0, 1), dtype=float)
    draws["f"] = np.concatenate([draws["f"], forecasts], axis=2)
    del draws["y_missing"]
    headlines = json.loads(summarize("--json", pattern=("--horizon", 1)).stdout)
    assert headlines["latest"]["date"] == "2020-12-01" and not headlines["converged"]["latest"]
    assert_allclose([factor["mean"] for factor in headlines["latest"]["factors"]], expected)

    printed = run("realtime", tmp_path / "out.h5", "--panel", "unbalanced").stdout
    assert printed.splitlines()[1].startswith(b"2021-01,unbalanced,2020-12-01,1,")
    rows = pandas.read_csv(io.BytesIO(printed))
    assert_allclose(rows["mean"], expected)
    assert list(rows["converged"]) == [1, 0] and not rows["simulated"].any()


def test_a_terminal_gets_a_table(bin_dir, draws, tmp_path):
    source = write_posterior(tmp_path / "in.h5", f=draws["f"] + 7)
    screen, terminal = pty.openpty()
    subprocess.run([bin_dir / "summarize", source], stdout=terminal, check=True)
    os.close(terminal)
    shown = b""
    while b"unconverged" not in shown:
        shown += os.read(screen, 4096)
    os.close(screen)
    assert f"{draws['f'][:, :, -1, 0].mean() + 7:.2f}" in shown.decode()


@pytest.mark.parametrize("name", ["factor", "missing"])
def test_an_array_named_like_anothers_summary_is_refused(summarize, draws, name):
    draws[name] = draws["density"]
    assert f"/posterior/{name} looks like draws" in summarize(status=1).stderr


def test_a_cell_whose_mean_is_unusable_is_pointed_to_its_median(summarize, draws):
    draws["y_missing"] *= np.float32([9, 50])
    (warning,) = summarize("--strict").stderr.splitlines()
    assert "unusable in 1 of the missing cells" in warning and warning.endswith("median, q50")
    assert f"{FORMULA}, 2020-12: {draws['y_missing'][..., 1].std():.0f} times" in warning
