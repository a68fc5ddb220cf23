"""The robust model's settings: what each stores, what is refused, and that runs repeat."""

import io
import json

import h5py
import numpy as np
import pytest
import scipy.stats

from chains import SHORT, impute, simulate
from panels import read_group

TINY = [*SHORT, "--search-rounds", 0, "--factors", 2]


@pytest.fixture(scope="module")
def imputed(run, tmp_path_factory):
    csv = simulate(run, tmp_path_factory.mktemp("paper"))
    return impute(run, csv, "--factors", 2, pattern=["--horizon", 2])


@pytest.fixture(scope="module")
def preset_imputed(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("robust")
    run("simulate", "-c", "robust", "--series", 14, "--months", 60, "--vintages", 1, "-o", folder)
    return impute(run, folder / "2020-06.csv", "-c", "robust", pattern=["-c", "robust"])


def attributes(data):
    with h5py.File(io.BytesIO(data)) as file:
        return {key: value.decode() if isinstance(value, bytes) else value
                for key, value in file["posterior"].attrs.items()}


def test_the_default_departs_from_the_paper_in_nothing(run, imputed):
    data = run("gibbs-dfm", *TINY, imputed).stdout
    assert not {"departures", "preset"} & set(attributes(data))
    assert not {"shared_scale", "trend", "scale_last"} & set(read_group(data, "posterior"))


@pytest.mark.parametrize("flags, departure", [
    (["--shared-scale"], "a shared monthly scale"),
    (["--factor-shocks", "student"], "Student-t factor shocks"),
    (["--volatility-persistence", 0.9], "mean-reverting volatility"),
    (["--floor", 0.1], "a floor under error variances"),
    (["--white-error", "anchors"], "some errors without AR terms"),
    (["--drifting-mean", "SIM009"], "drifting means"),
    (["--blocks", '["all", "all"]'], "loadings in blocks"),
])
def test_each_setting_stands_alone_beside_the_search(run, imputed, flags, departure):
    data = run("gibbs-dfm", *SHORT, "--factors", 2, *flags, imputed).stdout
    assert attributes(data)["departures"] == departure
    assert np.isfinite(read_group(data, "posterior")["f"]).all()


def test_the_shared_scale_multiplies_every_series_and_factor(run, imputed):
    posterior = read_group(run("gibbs-dfm", *TINY, "--shared-scale", imputed).stdout, "posterior")
    shared = posterior["shared_scale"]
    assert shared.std() > 0.1
    np.testing.assert_allclose(posterior["scale_last"],
                               np.repeat(shared[:, -1, :, None], 16, -1), rtol=1e-4)
    np.testing.assert_allclose(posterior["log_scale_mean"][..., 0], np.log(shared**2).mean(1),
                               atol=1e-4)


def free_loadings(run, imputed, blocks):
    data = run("gibbs-dfm", *TINY, "--blocks", json.dumps(blocks), imputed).stdout
    return read_group(data, "posterior")["loading"].std((0, 1)) > 0


@pytest.mark.parametrize("blocks", [
    ["all", ["prices", "GS5", "sim009", "ABSENT?"]],
    ["all", ["all", "-Other", "-Interest and exchange rates", "-Output and income", "-Absent?",
             "-Stock market", "GS5", "SIM009"]],
    {"all": [1, 2], "Other": [1], "Interest and exchange rates": [1], "Output and income": [1],
     "Stock market": [1], "GS5": [1, 2], "SIM009": [2, 1]},
])
def test_blocks_and_masks_name_series_and_groups(run, imputed, blocks):
    free = free_loadings(run, imputed, blocks)
    assert np.flatnonzero(free[:, 0]).tolist() == list(range(1, 14))
    assert np.flatnonzero(free[:, 1]).tolist() == [2, 4, 8]  # CUSR0000SAC, GS5 and SIM009


def test_white_errors_have_no_ar_terms(run, imputed):
    data = run("gibbs-dfm", *TINY, "--white-error", "anchors", "--white-error", "SIM010", imputed)
    psi = read_group(data.stdout, "posterior")["psi"]
    assert np.flatnonzero((psi == 0).all((0, 1, 3))).tolist() == [0, 1, 9]


@pytest.mark.parametrize("flags, message", [
    (["--blocks", '["all", ["GS55"]]'], "no series or group GS55; did you mean GS5?"),
    (["--blocks", '["all", ["all", "-GS55"]]'], "no series or group GS55; did you mean GS5?"),
    (["--blocks", '{"all": [1], "-GS5": [2]}'], "-GS5 is an exception, which only a list may"),
    (["--blocks", '["all"]'], "2 factors need 2 blocks"),
    (["--blocks", '["all", [3]]'], "block 2 is not a list of names"),
    (["--blocks", '{"all": [0]}'], "all needs a list of factors"),
    (["--blocks", '{"all": 1}'], "all needs a list of factors"),
    (["--drifting-mean", "Nowhere"], 'dfm.drifting_means: the panel has no series or group'),
    (["--white-error", "quarterly"], 'write "quarterly?" if it may be absent'),
])
def test_a_bad_name_or_block_is_named(run, imputed, flags, message):
    assert message in run("gibbs-dfm", *TINY, *flags, imputed, status=1).stderr


def test_the_preset_takes_fewer_factors(run, preset_imputed):
    data = run("gibbs-dfm", "-c", "robust", "--no-until-converged", *TINY, preset_imputed).stdout
    assert read_group(data, "posterior")["f"].shape[-1] == 2
    assert attributes(data)["preset"] == "robust"


def test_the_numbers_do_not_depend_on_the_threads(run, preset_imputed):
    def draws(threads):
        return read_group(run("gibbs-dfm", "-c", "robust", "--no-until-converged", *SHORT,
                              "--drifting-mean", "SIM009", "--threads", threads,
                              preset_imputed).stdout, "posterior")

    one, two = draws(1), draws(2)
    for name in ("f", "shared_scale", "trend", "y_missing"):
        np.testing.assert_array_equal(one[name], two[name])


def test_a_stored_draw_needs_the_same_drifting_means(run, imputed, tmp_path):
    run("gibbs-dfm", *TINY, "--drifting-mean", "SIM009", imputed, "-o", tmp_path / "posterior.h5")
    result = run("build-precision", "--factors", 2, "--params", tmp_path / "posterior.h5", imputed,
                 status=1)
    assert "drifting means are not those of dfm.drifting_means" in result.stderr


def test_a_revised_series_has_noise_in_proportion_to_its_spread(run, tmp_path):
    run("simulate", "--model=var", "--monthly=2", "--quarterly=2", "--periods=240", "-o", tmp_path)
    data = run("pattern", "--revised", "Q2", "--revised", "ABSENT?", tmp_path / "panel.h5").stdout
    published = read_group(data)["published"][:, -1]
    published = published[np.isfinite(published)]
    spread = min(scipy.stats.iqr(x, scale="normal") for x in (published, np.diff(published)))
    first, second = np.split(read_group(data, "constraints")["variance"], 2)
    assert (first == 0).all()
    assert second[-1] == 0, "the newest quarter is a first release"
    np.testing.assert_allclose(second[:-1] * read_group(data)["scale"][-1]**2, 0.2 * spread**2)


@pytest.mark.parametrize("seed", range(1, 5))
def test_starting_values_stay_bounded_where_anchors_are_forecast(run, tmp_path, seed):
    run("simulate", "--robust", "--months", 175, "--vintages", 1, "--seed", seed, "-o", tmp_path)
    imputed = impute(run, tmp_path / "2020-06.csv", "-c", "robust",
                     pattern=["-c", "robust", "--balanced"])
    assert read_group(imputed, "imputed")["variance"].max() < 20**2
