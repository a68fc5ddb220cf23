"""choose-factors: factor 1 for the target, and the series that must not sway the choice."""

import json

import numpy as np
import pandas as pd
import pytest
from planted import cluster_of, plant

AUTO = "--factors", "auto", "--anchors", "auto", "--blocks", "auto"


@pytest.fixture
def choose(run, tmp_path):
    def call(frame, *targets, flags=()):
        frame.to_csv(tmp_path / "panel.csv", index_label="date")
        panel = run("transform", tmp_path / "panel.csv", "--default-code", 1, *flags).stdout
        panel = run("pattern", *(f"--target={name}" for name in targets), stdin=panel).stdout
        result = run("choose-factors", *AUTO, stdin=panel)
        return json.loads(result.stdout)["dfm"], result.stderr

    return call


def factors_of(chosen, name):
    return [j for j, block in enumerate(chosen["blocks"], 1)
            if f"{name}?" in block or "all" in block and f"-{name}?" not in block]


def noise(size, seed=9):
    return np.random.default_rng(seed).normal(size=size)


def quarterly(months):
    return months.rolling(3).mean().where(months.index.month % 3 == 0)


def activity(frame, cluster):
    return frame.filter(like=f"C{cluster}_").mean(axis=1) + 0.5 * noise(len(frame))


@pytest.mark.parametrize("cluster, publish", [(1, quarterly), (2, quarterly), (2, pd.Series)])
def test_factor_1_is_the_targets_cluster_though_another_is_larger(choose, cluster, publish):
    frame = plant(3)
    frame["Y"] = publish(activity(frame, cluster))
    chosen, said = choose(frame, "Y")
    found = [cluster_of(name) for name in chosen["anchors"]]
    assert found[0] == cluster and sorted(found) == [0, 1, 2]
    assert factors_of(chosen, "Y") == [1, 2, 3] and "for the target, Y" in said


def test_a_cluster_too_small_for_the_criterion_is_added_for_the_target(choose):
    frame = plant(2)
    common = noise(len(frame), 3)
    for i in range(3):
        frame[f"C2_{i}"] = common + 2 * noise(len(frame), 4 + i)
    assert choose(frame)[0]["factors"] == 2
    frame["GDP"] = quarterly(activity(frame, 2))
    chosen, said = choose(frame)
    assert cluster_of(chosen["anchors"][0]) == 2 and "3 in all" in said


def test_a_target_that_nothing_moves_with_is_reported(choose):
    frame = plant(1, size=3)
    anchors = choose(frame)[0]["anchors"]
    x = np.column_stack([np.ones(80), frame.apply(quarterly).dropna()])
    frame.loc[frame.index[2::3], "GDP"] = noise(80) - x @ np.linalg.pinv(x) @ noise(80)
    chosen, said = choose(frame)
    assert chosen["anchors"] == anchors and "no series clearly moves with the target" in said


def test_an_unrelated_pair_stays_off_factor_1(choose):
    frame = plant(1, size=3)
    frame["GDP"] = quarterly(activity(frame, 0))
    frame["A"], frame["LONE"] = noise(240, 2), noise(240, 3)
    frame["B"] = frame["A"] + 0.3 * noise(240, 4)
    assert choose(frame)[0]["blocks"][0] == ["all", "-A?", "-B?"]


def test_the_anchor_did_not_sit_out_the_targets_crisis(choose):
    """As employment did in 2020, where furloughs kept it up."""
    frame = plant(1, size=3)
    common = frame.mean(axis=1)
    frame["JOBS"] = common + 0.1 * noise(240, 2)
    frame["GDP"] = quarterly(frame["JOBS"] + 0.3 * noise(240, 3))
    assert choose(frame)[0]["anchors"][0] == "JOBS"
    frame.loc[frame.index[198:201], frame.columns != "JOBS"] -= 12
    assert choose(frame)[0]["anchors"][0].startswith("C0_")


def test_the_anchor_is_of_a_cluster_rather_than_a_little_closer_to_the_target(choose):
    frame = plant(3)
    for k in range(2):
        frame[f"L{k}"] = 0.5 * activity(frame, 0) + noise(240, 2 + k)
    frame["GDP"] = quarterly(activity(frame, 0) + 0.6 * frame["L0"])
    closest = frame.drop(columns="GDP").apply(quarterly).corrwith(frame["GDP"]).idxmax()
    assert closest == "L0" and choose(frame)[0]["anchors"][0].startswith("C0_")


def test_yearly_growth_is_not_matched_by_its_trend(choose):
    frame = plant(2)
    slowdown = np.linspace(15, -15, 240)
    frame.loc[:, frame.columns.str.startswith("C0_")] += 0.1 * slowdown[:, None]
    frame["GDP"] = quarterly(0.1 * activity(frame, 1).rolling(12).sum() + 0.2 * slowdown + 6)
    chosen = choose(frame, flags=["--series", "GDP=yearly-growth"])[0]
    assert cluster_of(chosen["anchors"][0]) == 1


def test_a_series_with_a_typo_is_no_anchor(choose):
    frame = 100 + plant(1, size=3)
    anchors = choose(frame)[0]["anchors"]
    frame.loc[frame.index[100], anchors] *= 10
    assert choose(frame)[0]["anchors"] != anchors


def test_copies_count_once_and_load_on_nothing(choose):
    frame = plant(1, size=3)
    for k in range(20):
        frame[f"N{k}"] = (k + 1) * noise(len(frame))
    chosen, said = choose(frame)
    assert chosen["anchors"][0].startswith("C0_") and "copies load on no factor" in said
    assert sum(not factors_of(chosen, f"N{k}") for k in range(20)) == 19


def test_monthly_series_count_on_a_weekly_calendar(choose, tmp_path):
    months = plant(1, size=4, periods=120)
    months.to_csv(tmp_path / "months.csv")
    weeks = pd.date_range("2010-01-02", "2019-12-28", freq="W-SAT")
    frame = pd.DataFrame(noise((len(weeks), 1)) + 0.5 * noise((len(weeks), 3), 2), weeks, [*"ABC"])
    recipes = [f"--series={name}=level" for name in months]
    chosen, said = choose(frame, flags=["--add", tmp_path / "months.csv", *recipes])
    assert chosen["anchors"][0] in months and chosen["anchors"][1] in frame
    assert set(chosen["blocks"][1]) == {"A?", "B?", "C?"} and "monthly file first" in said
