"""simulate: its vintages look like FRED-MD's, and its truth describes them."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from panels import as_csv, assert_one_line, read_attributes, read_group, small_rows, transformed


@pytest.fixture(scope="module")
def folder(run, tmp_path_factory):
    path = tmp_path_factory.mktemp("simulated") / "new" / "folder"
    run("simulate", "--months=1500", "--factors=3", "--vintages=2", "--last=2021-01", "-o", path)
    return path


@pytest.fixture(scope="module")
def truth(folder):
    return read_group(folder / "truth.h5", "truth")


def test_vintages_have_codes_anchors_gaps_and_the_mark(run, folder):
    assert {path.name for path in folder.iterdir()} == {"2020-12.csv", "2021-01.csv", "truth.h5"}
    output = run("pattern", stdin=run("transform", folder / "2021-01.csv").stdout).stdout
    panel, cells = read_group(output), read_group(output, "pattern")
    assert panel["y"].shape == (1500, 40)
    assert set(panel["tcode"]) == set(range(1, 8))
    assert list(panel["series"][[0, 6, 7]]) == ["USGOOD", "S&P 500", "EXSZUSx"]
    assert set(cells["cell_gap"]) == {0, 1, 2} and cells["cell_series"].min() == 3
    assert read_attributes(output)["simulated"] == 1


def test_only_recent_figures_are_revised(folder):
    old, new = (pd.read_csv(folder / f"{v}.csv", index_col=0) for v in ("2020-12", "2021-01"))
    assert (old.index[-1], new.index[-1]) == ("11/1/2020", "12/1/2020")
    revised = ((new[:-1] - old).abs() > 0).to_numpy()
    assert revised[-3:, 0].all() and not revised[:-5].any()


def test_truth_is_in_the_units_of_the_last_panel(run, folder, truth):
    panel = read_group(run("transform", folder / "2021-01.csv").stdout)
    difference = np.abs(panel["y"] - truth["y"])
    assert np.nanmax(difference[:-5]) < 1e-6 and np.nanmax(difference) < 0.5
    fitted = truth["offset"] + truth["f"] @ truth["loading"].T
    np.testing.assert_allclose(fitted + truth["error"], truth["y"], atol=1e-10)
    np.testing.assert_array_equal(np.triu(truth["loading"][:3]), np.eye(3))
    complete = transformed(pd.DataFrame(truth["level"]), panel["tcode"]).to_numpy()
    standardised = (complete - truth["center"]) / truth["scale"]
    np.testing.assert_allclose(standardised[2:], truth["y"][2:], atol=1e-6)


@pytest.mark.parametrize("path, ar, kind", [("f", "phi", "factor"), ("error", "psi", "series")])
def test_stated_parameters_whiten_the_paths(truth, path, ar, kind):
    x, h = truth[path], truth[f"h_{kind}"]
    shocks = (x[2:] - truth[ar][:, 0] * x[1:-1] - truth[ar][:, 1] * x[:-2]) / np.exp(h[2:] / 2)
    steps = np.diff(h, axis=0) / np.sqrt(truth[f"sigma2_h_{kind}"])
    # h is reflected 2 from where it began, which shortens the steps that start near there.
    central = np.abs(h[:-1] - (h.max(axis=0) + h.min(axis=0)) / 2) < 1
    for z in (*shocks.T, *(column[keep] for column, keep in zip(steps.T, central.T))):
        assert abs(z.var() - 1) < 4.5 * np.sqrt(2 / len(z))
    for lag in (1, 2):
        products = (shocks[lag:] * shocks[:-lag]).mean(axis=0)
        assert np.abs(products).max() < 4.5 / np.sqrt(len(shocks))


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_opens_the_truth(folder, engine):
    truth = xr.load_dataset(folder / "truth.h5", group="truth", engine=engine)
    assert truth.loading.sel(series="T10YFFM", factor=2) == 1


def test_seed_decides_the_data(run, tmp_path):
    def vintage(seed):
        run("simulate", "--months=24", "--vintages=1", "--seed", seed, "-o", tmp_path)
        return (tmp_path / "2020-06.csv").read_text()

    assert vintage(1) == vintage(1) != vintage(2)


def test_real_vintage_is_never_replaced(run, tmp_path):
    (tmp_path / "2020-03.csv").write_text(as_csv(small_rows()))
    assert_one_line(run("simulate", "-o", tmp_path, status=1), "2020-03.csv: exists")
    assert [path.name for path in tmp_path.iterdir()] == ["2020-03.csv"]


@pytest.mark.parametrize(
    "flag, message",
    [("--series=7", "cannot anchor"), ("--vintages=230", "24 months"), ("--last=1001-01", "1000")],
)
def test_contradictory_options(run, tmp_path, flag, message):
    assert_one_line(run("simulate", flag, "-o", tmp_path, status=2), message)
