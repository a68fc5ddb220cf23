"""What each part of the robust model is for, on panels whose truth is known."""

import json
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from chains import impute, impute_array
from panels import read_group

ROOT = Path(__file__).resolve().parents[2]
BRIEFLY = ["--no-until-converged", "--threads", 1, "--chains", 2, "--thin", 1]
MONTHS, SERIES, FACTORS = 240, 24, 4
PRIORS = {"loading_variance": 0.25, "psi_variance": 0.02, "phi_variance": 0.02, "h0_mean": -0.5,
          "h0_variance": 0.25, "sigma2_shape": 5, "sigma2_scale": 0.02}


def draw_from_prior(rng):
    """The robust model with one lag, no floor and no blocks, written apart from the sampler."""
    processes = SERIES + FACTORS
    step = np.sqrt(PRIORS["sigma2_scale"] / rng.gamma(PRIORS["sigma2_shape"], size=processes))
    h = rng.normal(PRIORS["h0_mean"], PRIORS["h0_variance"]**0.5, processes) + lfilter(
        [1], [1, -0.99], step * rng.normal(size=(MONTHS, processes)), axis=0)
    shared = np.sqrt(20 / rng.chisquare(20, MONTHS))
    for t in range(1, MONTHS):
        shared[t] *= max(1, 0.85 * shared[t - 1])
    e = np.exp(h / 2) * shared[:, None] * np.c_[rng.standard_t(5, (MONTHS, SERIES)),
                                                rng.standard_t(4, (MONTHS, FACTORS))]
    ar = rng.normal(0, PRIORS["psi_variance"]**0.5, processes) * (np.arange(processes) >= FACTORS)
    for t in range(1, MONTHS):
        e[t] += ar * e[t - 1]
    loading = np.tril(rng.normal(0, 0.5, (SERIES, FACTORS)), -1) + np.eye(SERIES, FACTORS)
    f = e[:, SERIES:]
    return f @ loading.T + e[:, :SERIES], {"f": f, "shared_scale": shared}


def test_bands_are_calibrated_on_panels_drawn_from_the_prior(run, tmp_path):
    names = [f"S{i}" for i in range(SERIES)]
    settings = json.loads((ROOT / "pipelines/robust.json").read_text())
    settings["dfm"].update(factors=FACTORS, anchors=names, error_lags=1, factor_lags=1, floor=0,
                           priors=PRIORS)
    (tmp_path / "settings.json").write_text(json.dumps(settings))
    model = ["-c", tmp_path / "settings.json"]
    shares = {"f": [], "shared_scale": [], "y_missing": []}
    for seed in range(1, 21):
        y, truth = draw_from_prior(np.random.default_rng(seed))
        truth["y_missing"] = y[:120, 10].copy()
        y[:120, 10] = np.nan
        imputed = impute_array(run, tmp_path, y, names, *model)
        posterior = read_group(run("gibbs-dfm", *model, *BRIEFLY, imputed).stdout, "posterior")
        for name, found in shares.items():
            low, high = np.quantile(posterior[name], [0.16, 0.84], axis=(0, 1))
            found.append(np.mean((low <= truth[name]) & (truth[name] <= high)))
    for name, found in shares.items():
        print(name, np.mean(found))
        assert abs(np.mean(found) - 0.68) < 4 * np.std(found, ddof=1) / np.sqrt(len(found))


def test_scattered_chains_find_each_simulated_factor_the_right_way_up(run, tmp_path):
    for seed in range(1, 9):
        run("simulate", "--robust", "--vintages", 1, "--seed", seed, "-o", tmp_path)
        imputed = impute(run, tmp_path / "2020-06.csv", "-c", "robust")
        posterior = run("gibbs-dfm", "-c", "robust", *BRIEFLY, "--floor", 0, imputed).stdout
        truth = read_group(tmp_path / "truth.h5", "truth")["f"]
        for chain in read_group(posterior, "posterior")["f"].mean(1):
            match = np.corrcoef(chain.T, truth.T)[:8, 8:]
            assert (abs(match).argmax(1) == np.arange(8)).all() and (match.diagonal() > 0).all()


def one_factor_panel(rng, months=240, series=12):
    f = rng.normal(size=months)
    return f, f[:, None] + 0.5 * rng.normal(size=(months, series))


def estimate(run, folder, y, chains=2, **model):
    names = [f"S{i}" for i in range(y.shape[1])]
    settings = folder / "settings.json"
    settings.write_text(json.dumps({
        "dfm": {"factors": 1, "anchors": names[:1], **model},
        "sampler": {"chains": chains, "thin": 2, "search_rounds": 0, "crossing_sweeps": 0}}))
    imputed = impute_array(run, folder, y, names, "-c", settings)
    return read_group(run("gibbs-dfm", "-c", settings, imputed).stdout, "posterior")


SLOW = {"volatility_persistence": 0.98,
        "priors": {"h0_variance": 10, "sigma2_shape": 5, "sigma2_scale": 0.05}}


def test_a_wild_month_has_one_reading_under_a_shared_scale(run, tmp_path):
    """Even chains start with the shock on the factor, and odd ones with it on the errors."""
    rng = np.random.default_rng(1)
    _, y = one_factor_panel(rng, series=30)
    y[200] = -20 + 5 * rng.normal(size=30)
    posterior = estimate(run, tmp_path, y, chains=4, shared_scale=True, errors="student",
                         factor_shocks="student", **SLOW)
    shock, scale = posterior["f"][:, :, 200, 0], posterior["shared_scale"][:, :, 200]
    assert (abs(shock.mean(1) + 20) < 4 * shock.std(1)).all() and (shock.std(1) < 2).all()
    assert abs(np.log(scale / 10).mean()) < 4 * np.log(scale).std()


def test_a_floor_keeps_the_factor_off_an_identity(run, tmp_path):
    f, y = one_factor_panel(np.random.default_rng(2))
    y[:, 1:4] = y[:, [4]]

    def error_variance(floor):
        return np.exp(estimate(run, tmp_path, y, floor=floor, **SLOW)["h_level"][..., 4].mean())

    assert error_variance(0) < 1e-3
    # The usual variance is that of the values, 1.25, as 240 months' quartiles estimate it: to 15%.
    assert error_variance(0.1) > 0.125 * (1 - 3 * 0.15)


def test_mean_reversion_bounds_the_spread_in_a_long_gap(run, tmp_path):
    _, y = one_factor_panel(np.random.default_rng(3), months=480)
    y[240:, 5] = np.nan
    assert estimate(run, tmp_path, y)["y_missing"].std((0, 1)).max() > 20
    spread = estimate(run, tmp_path, y, **SLOW)["y_missing"].std((0, 1))
    assert spread.max() < 1  # the truth is 0.5, and 0.15 from the factor


def test_a_drifting_mean_follows_a_slow_change(run, tmp_path):
    _, y = one_factor_panel(np.random.default_rng(4), months=480)
    drift = np.linspace(0.6, -0.6, 480)
    y[:, 5] += drift
    y[100:130, 5] = np.nan
    trend = estimate(run, tmp_path, y, drifting_means=["S5"], **SLOW)["trend"][..., 0]
    assert (abs(trend.mean((0, 1)) - drift) < 4 * trend.std((0, 1))).all()
    assert trend.std((0, 1)).max() < 0.2


def test_a_factor_that_blocks_leave_alone_with_its_anchor_is_that_anchor(run, tmp_path):
    _, y = one_factor_panel(np.random.default_rng(5))
    f = estimate(run, tmp_path, y, blocks=[["S0"]], floor=0.05, **SLOW)["f"][..., 0]
    for chain in f:
        assert np.mean((chain - y[:, 0])**2) < 0.15 * y[:, 0].var()


def test_the_floor_leaves_a_lone_anchor_its_small_error(run, tmp_path):
    """Its volatility is held, so the fat tails and the shared scale would have to meet a floor."""
    _, y = one_factor_panel(np.random.default_rng(5), series=4)
    f = estimate(run, tmp_path, y, blocks=[["S0"]], floor=0.1, errors="student", shared_scale=True,
                 shared_degrees_of_freedom=20, **SLOW)["f"][..., 0]
    held_variance = np.exp(-5) * 5 / 3
    assert np.mean((f - y[:, 0])**2) < 2 * held_variance
