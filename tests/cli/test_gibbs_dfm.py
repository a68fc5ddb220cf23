"""gibbs-dfm and build-precision as a user runs them."""

import functools
import io
import json
import shutil
import subprocess
import time

import h5py
import numpy as np
import pytest
import scipy.sparse

from chains import SHORT, impute, simulate
from panels import assert_one_line, read_group

MODEL = ["--factors", 2]


@pytest.fixture(scope="module")
def imputed(run, tmp_path_factory):
    return impute(run, simulate(run, tmp_path_factory.mktemp("vintage")), *MODEL)


@pytest.fixture(scope="module")
def sample(run, imputed):
    def sample_with(*flags, source=imputed, status=0):
        return run("gibbs-dfm", *MODEL, *SHORT, *flags, source, status=status)

    return sample_with


@pytest.fixture(scope="module")
def sampled(sample):
    """As `sample`, but the same flags are run only once."""
    return functools.cache(sample)


def posterior_of(result):
    return read_group(result.stdout, "posterior")


def attributes_of(result):
    with h5py.File(io.BytesIO(result.stdout)) as file:
        return dict(file["posterior"].attrs)


def settings_file(folder, **sections):
    (folder / "settings.json").write_text(json.dumps(sections))
    return ["-c", folder / "settings.json"]


def test_the_posterior_has_the_documented_shapes_and_fixed_loadings(sampled, imputed):
    result = sampled()
    posterior = posterior_of(result)
    cells = len(read_group(imputed, "pattern")["cell_time"])
    shapes = {"f": (60, 2), "loading": (14, 2), "psi": (14, 2), "phi": (2, 2), "sigma2_h": (16,),
              "h_level": (16,), "h_probe": (3, 16), "y_missing": (cells,)}
    for name, shape in shapes.items():
        assert posterior[name].shape == (2, 10, *shape)
        assert posterior[name].dtype == np.float32 and np.isfinite(posterior[name]).all()
    loading = posterior["loading"]
    assert (loading[..., 0, :] == [1, 0]).all() and (loading[..., 1, 1] == 1).all()
    assert json.loads(attributes_of(result)["anchors"]) == ["USGOOD", "T10YFFM"]


def test_the_numbers_depend_on_the_seed_but_not_on_the_threads(sample):
    one, two, other = (posterior_of(sample("--chains", 3, *flags))
                       for flags in (["--threads", 1], ["--threads", 3], ["--seed", 2]))
    for name in one:
        np.testing.assert_array_equal(one[name], two[name])
    assert (one["f"] != other["f"]).all()
    assert (one["f"][0] != one["f"][2]).all()


def test_running_summaries_are_those_of_the_draws(sampled):
    posterior = posterior_of(sampled("--keep-volatility"))
    h = posterior["h"]
    np.testing.assert_allclose(posterior["h_mean"], h.mean(1), atol=1e-5)
    np.testing.assert_allclose(posterior["h_sd"], h.std(1), atol=1e-5)
    np.testing.assert_allclose(posterior["h_level"], h.mean(2), atol=1e-5)
    np.testing.assert_array_equal(posterior["h_last"], h[:, -1])
    np.testing.assert_array_equal(posterior["h_probe"], h[:, :, [19, 39, 59]])


@pytest.mark.parametrize("flags, name, shape", [
    (["--error-lags", 0, "--factor-lags", 0], "psi", (2, 10, 14, 0)),
    (["--error-lags", 1, "--factor-lags", 12], "phi", (2, 10, 2, 12)),
    (["--factors", 1], "f", (2, 10, 60, 1)),
    (["--errors", "student"], "scale_last", (2, 60, 16)),
    (["--errors", "outliers"], "outlier_probability", (2, 10, 14)),
    (["--sampler", "plain"], "f", (2, 10, 60, 2)),
    (["--kernels", "scalar", "--search-rounds", 0], "f", (2, 10, 60, 2)),
    (["--chains", 1, "--warmup", 0, "--draws", 1], "f", (1, 1, 60, 2)),
])
def test_variants_of_the_model_run_through_to_a_summary(run, sample, flags, name, shape):
    result = sample(*flags)
    assert posterior_of(result)[name].shape == shape
    summary = run("summarize", stdin=result.stdout)
    assert np.isfinite(read_group(summary.stdout, "factor")["mean"]).all()


def test_a_balanced_panel_has_no_cells_to_draw(run, sample, tmp_path):
    balanced = impute(run, simulate(run, tmp_path), *MODEL, pattern=["--balanced", *MODEL])
    assert posterior_of(sample(source=balanced))["y_missing"].shape == (2, 10, 0)


def test_a_prior_in_the_settings_is_obeyed(sample, tmp_path):
    priors = {"psi_mean": 0.4, "psi_variance": 1e-8}
    posterior = posterior_of(sample(*settings_file(tmp_path, dfm={"priors": priors})))
    np.testing.assert_allclose(posterior["psi"], 0.4, atol=1e-3)
    assert posterior["phi"].std() > 0.01


def test_the_first_anchor_that_the_panel_has_is_used_and_recorded(sample):
    result = sample("--anchors", '[["ABSENT", "sim009", "AAA"], "GS5"]')
    assert json.loads(attributes_of(result)["anchors"]) == ["SIM009", "GS5"]
    assert (posterior_of(result)["loading"][:, :, 8] == [1, 0]).all()


def test_the_chains_start_from_the_imputed_cells(sample, sampled, imputed, tmp_path):
    changed = shutil.copy(imputed, tmp_path)
    with h5py.File(changed, "a") as file:
        file["imputed/draws"][...] += 1
    assert (posterior_of(sample(source=changed))["f"] != posterior_of(sampled())["f"]).any()


@pytest.mark.parametrize("limit, thin", [(1.0001, 2), (100, 1)])
def test_until_converged_doubles_the_thinning_up_to_the_cap(sample, limit, thin):
    result = sample("--until-converged", "--max-sweeps", 39, "--rhat-limit", limit)
    assert (attributes_of(result)["thin"], attributes_of(result)["warmup"]) == (thin, 20)


@pytest.mark.parametrize("draws", [10, 130])
def test_a_lengthened_run_equals_one_that_was_as_long_from_the_start(sample, draws):
    lengthened = posterior_of(sample("--draws", draws, "--until-converged", "--rhat-limit", 1.0001,
                                     "--max-sweeps", 4 * draws))
    long = posterior_of(sample("--draws", draws, "--thin", 4))
    for name in ("f", "loading", "sigma2_h", "y_missing", "h_last"):
        np.testing.assert_array_equal(lengthened[name], long[name])


@pytest.mark.parametrize("tool", ["gibbs-dfm", "build-precision"])
@pytest.mark.parametrize("flags, fragments", [
    (["--anchors", '["USGOOD", ["NOPE", "NOR"]]'], ["NOPE or NOR", "factor 2", "dfm.anchors"]),
    (["--anchors", '["USGOOD", "usgood"]'], ["USGOOD", "factors 1 and 2"]),
    (["--anchors", '["USGOOD", 7]'], ["entry 2"]),
    (["--factors", 9], ["9 factors", "lists 8"]),
])
def test_bad_anchors_are_named(run, imputed, tool, flags, fragments):
    assert_one_line(run(tool, *MODEL, *flags, imputed, status=1), "imputed.h5", *fragments)


def test_an_earlier_stages_file_is_refused(sample, imputed):
    result = sample(source=imputed.with_name("pattern.h5"), status=1)
    assert_one_line(result, "pattern.h5", "sample-missing")


def test_data_far_from_standardised_are_refused(sample, imputed, tmp_path):
    changed = shutil.copy(imputed, tmp_path)
    with h5py.File(changed, "a") as file:
        file["panel/y"][30, 3] = 1e9
    assert_one_line(sample(source=changed, status=1), "AAA", "standardise")


def dense_precision(panel, posterior, chain, draw):
    """K and K mu of the paper's section 2.1, one series at a time."""
    blocks, rhs = [], []
    months = len(panel["y"])
    for i, y in enumerate(panel["y"].T):
        gap = np.isnan(y)
        psi = posterior["psi"][chain, draw, i]
        lag = np.eye(months) - sum(p * np.eye(months, k=-1 - j) for j, p in enumerate(psi))
        whole = lag.T @ (np.exp(-posterior["h"][chain, draw, :, i, None].astype(float)) * lag)
        common = posterior["f"][chain, draw] @ posterior["loading"][chain, draw, i].astype(float)
        if gap.any():
            blocks.append(whole[gap][:, gap])
            rhs.append((whole @ (common - np.nan_to_num(y)))[gap])
    return scipy.sparse.block_diag(blocks).toarray(), np.concatenate(rhs)


@pytest.mark.parametrize("flags, chain, draw", [([], 0, 9), (["--chain", 1, "--draw", 3], 1, 3)])
def test_the_precision_given_a_draw_is_the_papers(run, sampled, imputed, tmp_path, flags, chain,
                                                  draw):
    path = tmp_path / "posterior.h5"
    path.write_bytes(sampled("--keep-volatility").stdout)
    result = run("build-precision", *MODEL, "--params", path, *flags, imputed)
    built = read_group(result.stdout, "precision")
    matrix, rhs = dense_precision(read_group(path), read_group(path, "posterior"), chain, draw)
    lower = scipy.sparse.csc_matrix((built["data"], built["indices"], built["indptr"]))
    np.testing.assert_allclose(lower.toarray(), np.tril(matrix), rtol=1e-5, atol=1e-5)
    np.testing.assert_allclose(built["rhs"], rhs, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("flags, fragment", [
    (["--draw", 3], "--keep-volatility"), (["--chain", 5], "chain 5"), (["--factors", 3], "60 x 3"),
])
def test_parameters_that_do_not_fit_are_refused(run, sampled, imputed, tmp_path, flags, fragment):
    path = tmp_path / "posterior.h5"
    path.write_bytes(sampled().stdout)
    result = run("build-precision", *MODEL, "--params", path, *flags, imputed, status=1)
    assert_one_line(result, "posterior.h5", fragment)


LONG = ["--draws", 600, "--until-converged", "--rhat-limit", 1.0001, "--max-sweeps", 2400]


def interrupt(bin_dir, imputed, checkpoint, saves):
    """Kills a run once it has replaced its snapshot so many times."""
    flags = [*MODEL, *SHORT, *LONG, "--checkpoint", checkpoint, "--checkpoint-seconds", 0,
             imputed, "-o", checkpoint.with_name("killed.h5")]
    process = subprocess.Popen([bin_dir / "gibbs-dfm", *map(str, flags)], stderr=subprocess.DEVNULL)
    seen = set()
    while len(seen) < saves:
        assert process.poll() is None
        if checkpoint.exists():
            seen.add(checkpoint.stat().st_mtime_ns)
        time.sleep(0.0005)
    process.kill()
    process.wait()
    assert not checkpoint.with_name("killed.h5").exists()


@pytest.fixture(scope="module")
def unbroken(sample):
    return posterior_of(sample(*LONG))


@pytest.mark.parametrize("saves", [3, 14, 21])
def test_a_killed_run_resumes_to_the_same_numbers(bin_dir, imputed, sample, unbroken, tmp_path,
                                                  saves):
    interrupt(bin_dir, imputed, tmp_path / "saved", saves)
    resumed = sample(*LONG, "--checkpoint", tmp_path / "saved")
    assert "resuming" in resumed.stderr and not list(tmp_path.glob("saved*"))
    for name, values in posterior_of(resumed).items():
        np.testing.assert_array_equal(values, unbroken[name])


@pytest.fixture(scope="module")
def failed_run(bin_dir, imputed, tmp_path_factory):
    """Holds the checkpoint of a run that failed at the very end."""
    folder = tmp_path_factory.mktemp("failed")
    flags = [*MODEL, *SHORT, "--draws", 60, "--checkpoint", folder / "saved",
             "--checkpoint-seconds", 0, imputed]
    with open("/dev/full", "wb") as full:
        subprocess.run([bin_dir / "gibbs-dfm", *map(str, flags)], stdout=full)
    return folder


@pytest.mark.parametrize("change", ["nothing", "seed", "snapshot", "draws"])
def test_a_checkpoint_of_another_run_or_a_damaged_one_is_not_used(sample, failed_run, tmp_path,
                                                                  change):
    saved = shutil.copytree(failed_run, tmp_path / "copy") / "saved"
    if change == "snapshot":
        content = bytearray(saved.read_bytes())
        content[len(content) // 2] ^= 1
        saved.write_bytes(content)
    if change == "draws":
        saved.with_suffix(".draws").unlink()
    result = sample("--draws", 60, "--checkpoint", saved, "--seed", 2 if change == "seed" else 1)
    assert ("resuming" in result.stderr) == (change == "nothing")


def test_a_checkpoint_never_replaces_another_file(sample, tmp_path):
    (tmp_path / "notes").write_text("mine")
    assert_one_line(sample("--checkpoint", tmp_path / "notes", status=1), "not a checkpoint")
    assert (tmp_path / "notes").read_text() == "mine"
