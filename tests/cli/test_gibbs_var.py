"""gibbs-var in the chain of filters, on what simulate --model var writes."""

import json
import shutil
import subprocess

import h5py
import numpy as np
import pytest
import scipy.sparse
import xarray as xr
from faults import wait_for
from panels import assert_one_line, read_attributes, read_group

SHORT = ("--chains=2", "--warmup=10", "--draws=5", "--thin=1")


def simulate_and_impute(run, folder, *design, lags=2, drop=()):
    run("simulate", "--model=var", f"--lags={lags}", *design, "-o", folder)
    pattern = run("pattern", *drop, folder / "panel.h5").stdout
    precision = run("build-precision", "--model=var", f"--lags={lags}", stdin=pattern).stdout
    run("sample-missing", "-o", folder / "imputed.h5", stdin=precision)
    return folder / "imputed.h5"


@pytest.fixture(scope="module")
def imputed(run, tmp_path_factory):
    return simulate_and_impute(run, tmp_path_factory.mktemp("var"), "--monthly=3", "--quarterly=1",
                               "--periods=90")


def test_simulated_truth_whitens_its_path_and_aggregates_to_the_panel(run, tmp_path):
    run("simulate", "--model=var", "--periods=3000", "--volatility-sd=0.2", "-o", tmp_path)
    truth, panel = read_group(tmp_path / "truth.h5", "truth"), read_group(tmp_path / "panel.h5")
    y = truth["y"]
    errors = y[5:] - truth["intercept"]
    for lag in range(1, 6):
        errors -= y[5 - lag:-lag] @ truth["coefficient"][:, lag - 1].T
    white = np.linalg.solve(np.linalg.cholesky(truth["sigma"]), errors.T)
    white /= np.exp(truth["h"][5:] / 2)
    assert np.abs(white @ white.T / len(errors) - np.eye(15)).max() < 4.5 * np.sqrt(2 / len(errors))
    np.testing.assert_array_equal(panel["y"][:, :10], y[:, :10])
    quarters = np.convolve(y[:, 12], [1, 2, 3, 2, 1], "valid")[1::3] / 3
    np.testing.assert_allclose(panel["published"][5::3, 12], quarters, atol=1e-12)
    assert read_attributes((tmp_path / "panel.h5").read_bytes())["simulated"] == 1


def test_simulate_refuses_the_other_models_options_and_spares_a_real_panel(run, tmp_path):
    assert_one_line(run("simulate", "--weekly=3", "-o", tmp_path, status=2), "--model var")
    assert_one_line(run("simulate", "--model=var", "--series=3", "-o", tmp_path, status=2), "dfm")
    assert_one_line(run("simulate", "--model=var", "--monthly=0", "-o", tmp_path, status=2))
    h5py.File(tmp_path / "panel.h5", "w").close()
    assert_one_line(run("simulate", "--model=var", "-o", tmp_path, status=1), "not simulated")
    assert [path.name for path in tmp_path.iterdir()] == ["panel.h5"]


def test_a_weekly_path_and_its_volatility_are_recovered(run, tmp_path):
    # The sample ends with a quarter, so that pattern appends no weeks.
    source = simulate_and_impute(run, tmp_path, "--weekly=6", "--monthly=1", "--quarterly=1",
                                 "--periods=404", "--volatility-sd=0.15")
    settings = tmp_path / "var.json"
    settings.write_text(json.dumps({"model": "var", "var": {"lags": 2, "priors": {
        "sigma_scale": 0.05, "sigma2_shape": 3, "sigma2_scale": 0.04}}}))
    output = run("gibbs-var", "-c", settings, "--chains=1", "--warmup=300", "--draws=300",
                 "--thin=1", source).stdout
    posterior, cells = read_group(output, "posterior"), read_group(output, "pattern")
    truth = read_group(tmp_path / "truth.h5", "truth")
    assert np.corrcoef(posterior["h"][0].mean(axis=0), truth["h"][2:])[0, 1] > 0.8

    draws = posterior["y_missing"][0].astype(float)
    low, high = np.quantile(draws, [0.05, 0.95], axis=0)
    actual = truth["y"][cells["cell_time"], cells["cell_series"]]
    assert ((low < actual) & (actual < high)).mean() > 0.75
    assert np.mean((draws.mean(axis=0) - actual) ** 2) < actual.var()

    sums = read_group(output, "constraints")
    rows = scipy.sparse.csr_matrix((sums["data"], sums["indices"], sums["indptr"]),
                                   shape=(len(sums["z"]), len(actual)))
    rounding = np.finfo(np.float32).eps * (abs(rows) @ abs(draws.T))
    assert (np.abs(rows @ draws.T - sums["z"][:, None]) <= rounding).all()


@pytest.mark.parametrize("volatility, extra", [
    ("constant", set()), ("student", {"scale"}),
    ("common-outliers", {"h", "phi", "sigma2_h", "scale", "outlier_probability"})])
def test_the_posterior_opens_in_xarray_and_is_summarised(run, imputed, tmp_path, volatility, extra):
    path = tmp_path / "posterior.h5"
    run("gibbs-var", *SHORT, f"--volatility={volatility}", imputed, "-o", path)
    for engine in ("netcdf4", "h5netcdf"):
        with xr.open_dataset(path, group="posterior", engine=engine) as posterior:
            assert set(posterior) == {"coefficient", "intercept", "sigma", "y_missing"} | extra
            assert posterior.coefficient.sel(series="Q1", lag=4, other="M2").shape == (2, 5)
    assert json.loads(read_attributes(path.read_bytes())["config"])["model"] == "var"
    assert set(json.loads(run("summarize", "--json", path).stdout)["blocks"]) >= extra | {"sigma"}


def test_a_complete_panel_and_a_single_series_are_ordinary(run, tmp_path):
    source = simulate_and_impute(run, tmp_path, "--monthly=1", "--quarterly=0")
    posterior = read_group(run("gibbs-var", *SHORT, source).stdout, "posterior")
    assert posterior["y_missing"].shape == (2, 5, 0) and posterior["sigma"].min() > 0


def test_the_seed_matters_and_the_threads_do_not(run, imputed):
    one, two, other = (read_group(run("gibbs-var", *SHORT, flag, imputed).stdout, "posterior")
                       for flag in ("--threads=1", "--threads=2", "--seed=2"))
    np.testing.assert_equal(one, two)
    assert (one["h"] != other["h"]).all() and (one["h"][0] != one["h"][1]).all()


def test_the_hamiltonian_move_mixes_faster_in_the_same_posterior(run, imputed, tmp_path):
    def quarterly_variance(*flags):
        draws = run("gibbs-var", "--lags=1", "--chains=2", "--warmup=200", "--draws=400", *flags,
                    imputed).stdout
        sigma = read_group(run("summarize", stdin=draws).stdout, "sigma")
        return (sigma[name][3, 3] for name in ("mean", "sd", "ess_bulk", "inefficiency"))

    mean, sd, size, inefficiency = np.array([
        list(quarterly_variance("--thin=4")),
        list(quarterly_variance("--thin=1", "--leapfrogs=4"))]).T
    assert abs(mean[0] - mean[1]) < 4 * np.sqrt(np.sum(sd ** 2 / size))
    assert inefficiency[1] < inefficiency[0]


def test_an_untuned_hamiltonian_move_is_left_out_and_mentioned(run, imputed):
    plain, asked = (run("gibbs-var", *SHORT, f"--leapfrogs={n}", imputed) for n in (0, 4))
    assert "raise --warmup" in asked.stderr and "Hamiltonian" not in plain.stderr
    np.testing.assert_equal(read_group(plain.stdout, "posterior"),
                            read_group(asked.stdout, "posterior"))


def test_the_hamiltonian_move_needs_no_observed_series(run, tmp_path):
    source = simulate_and_impute(run, tmp_path, "--monthly=1", "--quarterly=2", "--periods=60",
                                 drop=["--drop=M1"])
    result = run("gibbs-var", *SHORT, "--warmup=40", "--lags=2", "--leapfrogs=2", source)
    assert "Hamiltonian" not in result.stderr
    assert np.isfinite(read_group(result.stdout, "posterior")["sigma"]).all()


def test_a_killed_run_resumes_to_the_same_numbers(run, bin_dir, imputed, tmp_path):
    saved = tmp_path / "checkpoint"
    flags = ["--chains=2", "--threads=1", "--warmup=40", "--draws=600", "--thin=2", "--lags=2",
             "--volatility=common-outliers", "--leapfrogs=1", str(imputed)]
    resumable = [*flags, f"--checkpoint={saved}", "--checkpoint-seconds=0", "-o", tmp_path / "p.h5"]
    with subprocess.Popen([bin_dir / "gibbs-var", *resumable]) as process:
        draws = tmp_path / "checkpoint.draws"
        wait_for(lambda: draws.exists() and draws.stat().st_size > 300_000, process)
        process.kill()
    message = run("gibbs-var", *resumable).stderr
    assert "resuming at draw" in message and "draw 0" not in message and not saved.exists()
    np.testing.assert_equal(read_group(tmp_path / "p.h5", "posterior"),
                            read_group(run("gibbs-var", *flags).stdout, "posterior"))


def test_bad_input_gets_one_line(run, imputed, tmp_path):
    def refuses(*args, says):
        assert_one_line(run(*args, status=1), *says)

    refuses("gibbs-var", "--lags=90", imputed, says=["imputed.h5", "--lags"])
    wide = simulate_and_impute(run, tmp_path / "wide", "--monthly=1", "--quarterly=12",
                               "--periods=52", lags=1)
    refuses("gibbs-var", "--lags=30", "--leapfrogs=1", wide, says=["--leapfrogs 0"])
    run("pattern", imputed, "-o", tmp_path / "pattern.h5")
    refuses("gibbs-var", tmp_path / "pattern.h5", says=["pattern.h5", "sample-missing"])
    (tmp_path / "dfm.json").write_text('{"model": "dfm"}')
    refuses("gibbs-var", "-c", tmp_path / "dfm.json", imputed, says=["dfm.json", "model"])

    constant = shutil.copy(imputed, tmp_path / "constant.h5")
    with h5py.File(constant, "r+") as file:
        file["panel/y"][:, 1] = 3
    refuses("gibbs-var", constant, says=["constant.h5", "M2"])

    posterior = tmp_path / "posterior.h5"
    run("gibbs-var", *SHORT, imputed, "-o", posterior)
    given = ("build-precision", "--model=var", "--params", posterior, imputed)
    refuses(*given, "--lags=3", says=["posterior.h5", "coefficient"])
    refuses(*given, "--draw=5", says=["draw 5"])
    refuses(*given, "--volatility=constant", says=["/posterior/h"])
    with h5py.File(posterior, "r+") as file:
        file["posterior/sigma"][0, -1, 0, 0] = -1
    refuses(*given, says=["posterior.h5", "positive definite"])
