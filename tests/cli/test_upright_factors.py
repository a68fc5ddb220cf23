"""A factor whose anchor has AR errors is still the right way up after warm-up."""

import os
from pathlib import Path

import pytest
from panels import read_group


@pytest.mark.skipif("RAGGED_TEST_DATA" not in os.environ, reason="needs RAGGED_TEST_DATA")
def test_warm_up_seldom_leaves_a_loosely_held_factor_upside_down(run):
    """The anchor is employment's yearly growth. Free reflection turns one chain in eight over, and
    the sampler proper one in a hundred; either is on the wrong side of the bound once in 200."""
    data = run("transform", Path(os.environ["RAGGED_TEST_DATA"]) / "abroad/spain/adjusted.xlsx",
               "--missing", 99999, "--guess-recipes", "--start", "2005-08").stdout
    model = "-c", "robust", "--factors", 1, "--anchors", '["affiliation"]'
    for command in ["pattern", "-c", "robust"], ["build-precision", *model], ["sample-missing"]:
        data = run(*command, stdin=data).stdout
    data = run("gibbs-dfm", *model, "--blocks", '["all"]', "--chains", 96, "--draws", 4,
               "--no-until-converged", "--seed", 1, stdin=data).stdout
    loading_of_gdp = read_group(data, "posterior")["loading"][:, -1, 0, 0]
    assert (loading_of_gdp < 0).sum() <= 4
