"""--reading, on panels whose largest shock is planted."""

import io
import json
import subprocess

import numpy as np
import pandas
import pytest

from chains import impute_array
from panels import read_group
from reports import drawn, prose_of

MONTHS, SHOCK, FALL = 120, 118, -12
MODEL = ["--factors", 1, "--anchors", json.dumps(["S0"]), "--error-lags", 0, "--factor-lags", 0]
SHORT = ["--draws", 50, "--thin", 1]


def plant(run, folder, shocks, noise):
    rng = np.random.default_rng(1)
    y = rng.normal(size=(MONTHS, 1)) + rng.normal(0, noise, (MONTHS, len(shocks)))
    y[SHOCK] = shocks
    return impute_array(run, folder, y, [f"S{i}" for i in range(len(shocks))], *MODEL)


@pytest.fixture(scope="module")
def camps(run, tmp_path_factory):
    """The anchor and four others fall; six do not, so the idiosyncratic reading is the heavier."""
    return plant(run, tmp_path_factory.mktemp("camps"), [FALL] * 5 + [0] * 6, 0.2)


def estimate(run, imputed, *flags):
    result = run("gibbs-dfm", *MODEL, *flags, imputed)
    return result, read_group(result.stdout, "posterior")["f"][:, :, SHOCK, 0]


def passed_over(run, result):
    summary = run("summarize", stdin=result.stdout).stdout
    table = pandas.read_csv(io.BytesIO(run("realtime", stdin=summary).stdout))
    assert table.columns[-1] == "passed_over"
    return table["passed_over"][0]


@pytest.mark.parametrize("search", [0, 2])
@pytest.mark.parametrize("reading, level, says_so", [
    ([], FALL, True), (["--reading", "idiosyncratic"], 0, False),
    (["--reading", "weighed"], 0, False)])
def test_each_reading_with_and_without_the_search(run, camps, search, reading, level, says_so):
    result, f = estimate(run, camps, *SHORT, "--search-rounds", search, *reading)
    assert (np.abs(f - level) < np.abs(FALL) / 2).all()
    assert ("another is heavier" in result.stderr) == says_so
    assert (passed_over(run, result) > 0) == says_so


@pytest.mark.parametrize("flags", [["--chains", 1], ["--crossing-sweeps", 0], ["--warmup", 0]])
def test_the_restriction_needs_no_crossing(run, camps, flags):
    assert (estimate(run, camps, *SHORT, *flags)[1] < FALL / 2).all()


def test_the_report_shows_the_heavier_reading_and_its_odds(run, camps, tmp_path):
    result, _ = estimate(run, camps, *SHORT)
    run("summarize", "-o", tmp_path / "summary.h5", stdin=result.stdout)
    run("report", tmp_path)
    modes = read_group(result.stdout, "modes")
    assert abs(modes["other_f"][0, -2, 0]) < 1
    np.testing.assert_allclose(drawn(tmp_path, "recent-1", "dt 2")[:, 1], modes["other_f"][0, :, 0],
                               atol=1e-3)
    assert drawn(tmp_path, "recent-1", "labels")[0, 2] == pytest.approx(
        modes["other_log_odds"][0], rel=1e-3)
    assert "restricted to the common reading" in prose_of(tmp_path)


def test_a_checkpoint_keeps_the_restriction_and_the_odds(run, bin_dir, camps, tmp_path):
    saving = [*MODEL, "--draws", 60, "--thin", 1, camps, "--checkpoint", tmp_path / "saved"]
    with open("/dev/full", "wb") as full:
        subprocess.run([bin_dir / "gibbs-dfm", *map(str, saving), "--checkpoint-seconds=0"],
                       stdout=full)
    resumed, unbroken = run("gibbs-dfm", *saving), run("gibbs-dfm", *saving)
    assert "resuming" in resumed.stderr and "resuming" not in unbroken.stderr
    for group in "modes", "posterior":
        for name, values in read_group(unbroken.stdout, group).items():
            np.testing.assert_array_equal(read_group(resumed.stdout, group)[name], values)


@pytest.mark.parametrize("reading", ["common", "idiosyncratic"])
def test_restricted_draws_are_the_unrestricted_ones_that_lie_in_the_region(run, tmp_path, reading):
    """With two noisy series nothing divides the readings, and a chain passes to and fro."""
    chains = 24
    imputed = plant(run, tmp_path, [-9, -2], 1)
    flags = ["--chains", chains, "--draws", 400, "--thin", 1, "--search-rounds", 0,
             "--crossing-sweeps", 0]
    free = estimate(run, imputed, *flags, "--reading", "weighed")[1]
    held = estimate(run, imputed, *flags, "--reading", reading)[1]

    def inside(f):
        return (f < -9 / 2) == (reading == "common")

    assert inside(held).all() and 0.1 < inside(free).mean() < 0.9
    mean = free[inside(free)].mean()
    of_free = ((free - mean) * inside(free)).mean(1) / inside(free).mean()
    error = np.sqrt((of_free.var(ddof=1) + held.mean(1).var(ddof=1)) / chains)
    assert abs(held.mean() - mean) < 4 * error
    assert abs(free.mean() - mean) > 8 * error, "so the check above could fail"


def test_a_calm_panel_is_not_restricted(run, tmp_path):
    imputed = plant(run, tmp_path, [1] * 4, 0.2)
    default, asked = (estimate(run, imputed, *SHORT, *flags)
                      for flags in ([], ["--reading", "idiosyncratic"]))
    np.testing.assert_array_equal(default[1], asked[1])
    assert "no idiosyncratic reading" in asked[0].stderr and "reading" not in default[0].stderr
