"""Where chains start in the largest shock, and what becomes of a run whose chains stay apart."""

import io
import json

import h5py
import numpy as np
import pytest

from chains import impute_array
from panels import read_group

MONTHS, SHOCK, FALL = 120, 118, -12
MODEL = ["--factors", 2, "--anchors", json.dumps(["CALM0", "S0"]), "--error-lags", 0,
         "--factor-lags", 0]
BRIEFLY = ["--draws", 50, "--thin", 1, "--search-rounds", 0]
STUCK = ["--reading", "weighed", "--crossing-sweeps", 0, "--until-converged", "--scope", "factors"]


@pytest.fixture(scope="module")
def camps(run, tmp_path_factory):
    """Factor 1 is calm. Eight of factor 2's series fall, its anchor among them, and four do not."""
    rng = np.random.default_rng(1)
    y = rng.normal(size=(MONTHS, 2))[:, [0] * 4 + [1] * 12] + rng.normal(0, 0.2, (MONTHS, 16))
    y[SHOCK, 4:] = [FALL] * 8 + [0] * 4
    names = [f"CALM{i}" for i in range(4)] + [f"S{i}" for i in range(12)]
    return impute_array(run, tmp_path_factory.mktemp("camps"), y, names, *MODEL)


def has_fallen(result):
    return read_group(result.stdout, "posterior")["f"][:, :, SHOCK, 1].mean(1) < FALL / 2


def test_a_shock_to_any_anchor_starts_every_chain_in_the_common_reading(run, camps):
    flags = [*MODEL, *BRIEFLY, "--chains", 8, "--crossing-sweeps", 0, camps]
    assert has_fallen(run("gibbs-dfm", *flags)).all()
    assert set(has_fallen(run("gibbs-dfm", *flags, "--reading", "weighed"))) == {False, True}


def test_chains_that_stay_apart_are_doubled_only_twice(run, camps):
    result = run("gibbs-dfm", *MODEL, *BRIEFLY, *STUCK, camps)
    assert set(has_fallen(result)) == {False, True}
    assert "at 200 sweeps, since R-hat is not falling" in result.stderr
    with h5py.File(io.BytesIO(result.stdout)) as file:
        assert file["posterior"].attrs["thin"] == 4


def test_the_common_reading_of_spring_2020_is_found_without_the_search(run, real_data):
    data = run("transform", real_data / "fred-md/2022-09.csv").stdout
    for tool in "pattern", "build-precision", "sample-missing":
        data = run(tool, stdin=data).stdout
    result = run("gibbs-dfm", "--search-rounds", 0, "--crossing-sweeps", 0, "--chains", 2,
                 "--draws", 20, "--thin", 1, stdin=data)
    assert "found no" not in result.stderr
    assert (read_group(result.stdout, "posterior")["f"][..., 0].min(2) < -15).all()
