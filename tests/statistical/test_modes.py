"""gibbs-dfm on panels whose modes are planted, so that the right answer is known."""

import json

import numpy as np
import pytest

from chains import impute_array
from panels import read_group

MONTHS = 120


def estimate(run, folder, series, model, *flags):
    imputed = impute_array(run, folder, np.column_stack(list(series.values())), list(series),
                           *model)
    result = run("gibbs-dfm", *model, *flags, imputed).stdout
    return read_group(result, "modes"), read_group(result, "posterior")


def clusters():
    """Four clusters for two factors. The second anchor's own is the loosest, and C the tightest."""
    rng = np.random.default_rng(1)
    series = {}
    for cluster, noise in {"A": 0.2, "B": 0.5, "C": 0.05, "D": 0.3}.items():
        factor = rng.normal(size=MONTHS)
        series |= {f"{cluster}{i}": factor + rng.normal(0, noise, MONTHS) for i in range(4)}
    return series


CLUSTER_MODEL = ["--factors", 2, "--anchors", json.dumps(["A0", "B0"])]


@pytest.mark.parametrize("seed", range(1, 6))
def test_the_search_leaves_an_anchor_for_a_far_heavier_cluster(run, tmp_path, seed):
    modes, posterior = estimate(run, tmp_path, clusters(), CLUSTER_MODEL, "--thin", 1,
                                "--seed", seed)
    assert list(modes["follows_anchor"][0]) == [1, 0]
    assert modes["has_chains"].sum() == 1
    assert set(np.abs(posterior["loading"][..., 1]).mean(1).argmax(1)) <= {8, 9, 10, 11}


SHOCK = 60
ONE_FACTOR = ["--factors", 1, "--anchors", json.dumps(["S0"]), "--error-lags", 0,
              "--factor-lags", 0]


def twins():
    """Two series that are equal but in one month, when they are opposite and all others are 0.

    Exchanging them and negating that month's factor changes nothing, so either sign has half the
    mass.
    """
    rng = np.random.default_rng(2)
    factor = rng.normal(0, 0.5, MONTHS)
    series = {f"S{i}": factor + rng.normal(0, 0.8, MONTHS) for i in range(2)}
    series |= {"LEFT": 2 * factor, "RIGHT": 2 * factor}
    for values, shock in zip(series.values(), [0, 0, -4, 4]):
        values[SHOCK] = shock
    return series


def shares_above_zero(posterior):
    return (posterior["f"][:, :, SHOCK, 0] > 0).mean(1)


def test_chains_keep_crossing_between_twins_of_equal_weight(run, tmp_path):
    chains = 12
    modes, posterior = estimate(run, tmp_path, twins(), ONE_FACTOR, "--chains", chains,
                                "--thin", 40)
    assert list(modes["twin_series"]) == ["LEFT", "RIGHT"]
    made = modes["handover_accepted"] == 1
    assert len(set(zip(modes["handover_chain"][made], modes["handover_to"][made]))) == 2 * chains
    shares = shares_above_zero(posterior)
    assert 0 < shares.min() and shares.max() < 1
    assert abs(shares.mean() - 0.5) < 4 * shares.std(ddof=1) / np.sqrt(chains)


def test_without_crossings_a_chain_stays_with_one_twin(run, tmp_path):
    modes, posterior = estimate(run, tmp_path, twins(), ONE_FACTOR, "--crossing-sweeps", 0)
    assert len(modes["twin_series"]) == len(modes["handover"]) == 0
    assert set(shares_above_zero(posterior)) <= {0, 1}


def changing_tie():
    """DRIFT loads 0.5 in the first half and 1.5 in the second."""
    rng = np.random.default_rng(3)
    factor = rng.normal(size=MONTHS)
    series = {f"S{i}": factor + rng.normal(0, 0.1, MONTHS) for i in range(6)}
    loading = np.where(np.arange(MONTHS) < MONTHS // 2, 0.5, 1.5)
    return series | {"DRIFT": loading * factor + rng.normal(0, 0.1, MONTHS)}


def test_a_series_that_fits_either_era_is_found_and_tried_in_both(run, tmp_path):
    modes, _ = estimate(run, tmp_path, changing_tie(), ONE_FACTOR, "--thin", 1)
    assert list(modes["era_series"]) == ["DRIFT", "DRIFT"]
    assert set(modes["refit_from"]) == {0, 1}


def test_chains_end_in_the_heavier_era(run, tmp_path):
    """More noise in the later era makes its fit the worse by some fifty nats."""
    series = changing_tie()
    series["DRIFT"][MONTHS // 2:] += np.random.default_rng(4).normal(0, 0.2, MONTHS // 2)
    modes, posterior = estimate(run, tmp_path, series, ONE_FACTOR, "--thin", 1)
    assert set(modes["refit_from"]) == {0, 1}
    assert (np.abs(posterior["loading"][:, :, -1, 0].mean(1) - 0.5) < 0.25).all()


def test_a_steady_panel_has_no_eras(run, tmp_path):
    series = changing_tie()
    del series["DRIFT"]
    assert len(estimate(run, tmp_path, series, ONE_FACTOR, "--thin", 1)[0]["era_series"]) == 0


@pytest.mark.parametrize("flags", [["--chains", 1], ["--warmup", 30]])
def test_no_crossing_is_forced_on_a_lone_or_unsettled_chain(run, tmp_path, flags):
    modes, _ = estimate(run, tmp_path, changing_tie(), ONE_FACTOR, "--thin", 1, *flags)
    assert len(modes["refit"]) == 0


def test_the_search_takes_its_constants_from_the_settings(run, tmp_path):
    """No spare factors, or a large enough credit, keep the anchor that the search would leave."""
    for search in {"spare_factors": 0}, {"anchor_credit": 100, "trials": 2, "beam_width": 3}:
        (tmp_path / "search.json").write_text(json.dumps({"sampler": {"search": search}}))
        modes, _ = estimate(run, tmp_path, clusters(), CLUSTER_MODEL, "--thin", 1,
                            "-c", tmp_path / "search.json")
        assert list(modes["follows_anchor"][0]) == [1, 1]
