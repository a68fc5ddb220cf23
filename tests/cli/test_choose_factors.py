"""choose-factors against NumPy and on planted panels; merge-settings."""

import json
import re

import numpy as np
import pandas
import pytest
from planted import cluster_of, plant

AUTO = "--factors", "auto", "--anchors", "auto", "--blocks", "auto"


@pytest.fixture
def choose(run, tmp_path):
    """The section dfm that is chosen for a frame, and what the tool said."""

    def call(frame, *flags, status=0):
        frame.to_csv(tmp_path / "panel.csv")
        panel = run("transform", tmp_path / "panel.csv", "--default-code", 1, "--start",
                    f"{frame.index[0]:%Y-%m}").stdout
        result = run("choose-factors", *(flags or AUTO), stdin=panel, status=status)
        return None if status else json.loads(result.stdout)["dfm"], result.stderr

    return call


def criterion_by_numpy(x, most):
    gaps, (periods, series) = np.isnan(x), x.shape
    filled, fit = np.where(gaps, np.nanmean(x, axis=0), x), 0
    penalty = (series + periods) / x.size * np.log(min(x.shape))
    for _ in range(50):
        z = (filled - filled.mean(axis=0)) / filled.std(axis=0)
        u, s, vt = np.linalg.svd(z, full_matrices=False)
        fits = [u[:, :k] * s[:k] @ vt[:k] for k in range(1, most + 1)]
        values = [np.log(np.mean((z - f) ** 2)) + k * penalty for k, f in enumerate(fits, 1)]
        before, fit = fit, fits[np.argmin(values)]
        if np.sum((fit - before) ** 2) < 1e-6 * np.sum(before ** 2):
            break
        filled = np.where(gaps, filled.mean(axis=0) + filled.std(axis=0) * fit, x)
    return values


@pytest.mark.parametrize("size, periods", [(10, 200), (25, 80)])
def test_the_criterion_is_numpys(choose, size, periods):
    frame = plant(3, size, periods)
    frame = frame.mask(np.random.default_rng(2).random(frame.shape) < 0.08)
    frame.iloc[:periods // 4, :6] = np.nan
    chosen, said = choose(frame, "--criterion")
    expected = criterion_by_numpy(frame.to_numpy(), 8)
    assert [float(value) for value in re.findall(r"for \d: (\S+)", said)] == pytest.approx(
        expected, abs=1e-6)
    assert chosen["factors"] == np.argmin(expected) + 1 and "blocks" not in chosen


def members(block):
    return {name.rstrip("?") for name in block}


def assert_recovered(chosen, frame, clusters):
    found = [cluster_of(name) for name in chosen["anchors"]]
    assert chosen["factors"] == clusters and found[0] == 0 and sorted(found) == [*range(clusters)]
    assert chosen["blocks"][0] == "all"
    for j, block in zip(found[1:], chosen["blocks"][1:]):
        assert members(block) == {name for name in frame if name.startswith(f"C{j}_")}


@pytest.mark.parametrize("clusters", [1, 2, 4, 7])
def test_planted_factors_anchors_and_blocks_are_found(choose, clusters):
    frame = plant(clusters)
    assert_recovered(choose(frame)[0], frame, clusters)


def test_a_crisis_and_a_stray_value_change_nothing(choose):
    frame = plant(3)
    calm = choose(frame)[0]
    frame.iloc[200:203] += np.random.default_rng(3).normal(scale=12, size=(3, frame.shape[1]))
    frame.iloc[50, 3] = 1000
    chosen, said = choose(frame)
    assert chosen == calm and "leaving out 3" in said


@pytest.mark.parametrize("gap", [slice(-6, None), slice(0, 60)])
def test_an_anchor_is_current_and_nearly_complete(choose, gap):
    frame = plant(3)
    best = choose(frame)[0]["anchors"]
    frame.loc[frame.index[gap], best] = np.nan
    chosen = choose(frame)[0]
    assert not set(chosen["anchors"]) & set(best)
    assert_recovered(chosen, frame, 3)


def test_decades_of_one_series_alone_are_passed_over(choose):
    frame = plant(2)
    long = frame.reindex(pandas.date_range("1950-01-01", frame.index[-1], freq="MS", name="date"))
    long.iloc[:600, 0] = np.random.default_rng(4).normal(size=600)
    assert choose(long)[0] == choose(frame)[0]


def test_a_quarterly_series_loads_on_all_and_anchors_none(choose):
    frame = plant(3)
    frame["Q"] = frame.iloc[:, :24].mean(axis=1).where(frame.index.month % 3 == 0)
    chosen = choose(frame)[0]
    assert "Q" not in chosen["anchors"] and all("Q?" in block for block in chosen["blocks"][1:])


def test_twins_are_no_factor(choose):
    frame = plant(1, size=6)
    frame["A"] = np.random.default_rng(5).normal(size=len(frame))
    frame["B"] = frame["A"] + np.random.default_rng(6).normal(scale=0.1, size=len(frame))
    chosen, said = choose(frame)
    assert chosen["factors"] == 1 and "keeping 1 of them" in said


@pytest.mark.parametrize("series", [1, 2, 5])
def test_a_small_panel_has_one_factor(choose, series):
    assert choose(plant(1).iloc[:, :series])[0]["factors"] == 1


def test_what_is_given_is_kept(choose):
    frame, anchors = plant(3), ["C0_1", "C2_1", "C1_1", "C1_2"]
    chosen = choose(frame, "--anchors", json.dumps(anchors), "--factors", "auto", "--blocks",
                    "auto")[0]
    assert_recovered({**chosen, "anchors": anchors[:3]}, frame, 3)
    assert chosen["anchors"] == anchors
    assert choose(frame, "--anchors", json.dumps(anchors), "--all-anchors")[0]["factors"] == 4
    chosen = choose(frame, *AUTO, "--factors", 5)[0]
    assert len(set(chosen["anchors"])) == 5 and min(map(len, chosen["blocks"][1:])) >= 3
    assert choose(frame, "--most-factors", 2)[0]["factors"] == 2


def test_a_presets_blocks_go_with_its_anchors(choose):
    frame = plant(2)
    chosen, said = choose(frame, "-c", "robust", "--factors", "auto", "--anchors", "auto")
    assert_recovered(chosen, frame, 2)
    assert "dfm.blocks is replaced" in said


@pytest.mark.parametrize("flags, message", [
    (["--factors", "6"], "too few to choose 6 factors"),
    (["--factors", "many"], 'dfm.factors: cannot be "many"'),
    (["--anchors", '["GDP"]'], "no series GDP"),
])
def test_refusals(choose, flags, message):
    assert message in choose(plant(1).iloc[:, :5], *flags, status=1)[1]


def test_later_settings_win_and_blocks_are_replaced_whole(run, tmp_path):
    (tmp_path / "last.json").write_text('{"dfm": {"factors": 3}}')
    changes = {"dfm": {"factors": 2, "blocks": {"A": [1]}, "priors": {"h0_mean": 7}}}
    preset = json.loads(run("merge-settings", "robust").stdout)
    merged = json.loads(run("merge-settings", "-c", "robust", "--add", tmp_path / "last.json",
                            stdin=json.dumps(changes)).stdout)
    preset["dfm"] |= {"factors": 3, "blocks": {"A": [1]}}
    preset["dfm"]["priors"]["h0_mean"] = 7
    assert merged == preset
