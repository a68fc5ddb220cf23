"""Panels with gaps, blank months and outliers give estimates within reach of their data."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from panels import read_group

CASES = Path(__file__).parent.parent / "fixtures" / "cases"
BRIEF = ["--chains", 2, "--warmup", 30, "--draws", 40, "--thin", 1, "--max-sweeps", 40]


def through_sampler(run, panel, model, pattern=(), sampler=BRIEF):
    data = run("pattern", *pattern, stdin=panel).stdout
    data = run("sample-missing", stdin=run("build-precision", *model, stdin=data).stdout).stdout
    return run("gibbs-dfm", *model, *sampler, stdin=data).stdout


@pytest.mark.parametrize("name, anchor", [("blank-month", "S06"), ("blank-month-2", "S05")])
def test_the_factor_crosses_a_blank_month_as_the_levels_do(run, name, anchor):
    model = ["-c", "robust", "--factors", 1, "--anchors", f'["{anchor}"]', "--blocks", '["all"]']
    panel = run("transform", "--default-code", 5, CASES / f"{name}.csv").stdout
    data = through_sampler(run, panel, model, ["-c", "robust"])
    factor = read_group(data, "posterior")["f"].mean((0, 1))[:-1, 0]  # less the forecast
    levels = pd.read_csv(CASES / f"{name}.csv", index_col=0)
    growth = np.log(levels).interpolate(limit_area="inside").diff()[2:]
    average = ((growth - growth.mean()) / growth.std()).mean(axis=1)
    assert np.corrcoef(factor, average)[0, 1] > 0.9
    assert np.abs(factor).max() < 2 * np.abs(average).max()
