"""--revised takes the size of revisions from a file of all releases."""

import numpy as np
import pandas as pd
import pytest
from mixed import write_series
from panels import read_group

QUARTERS = pd.date_range("1900-01", periods=420, freq="QS")
SD = 1.5


def releases(rng):
    """Annualised growth, by quarter and day of release. Each quarter is revised once, by SD, in
    the third release that has it; from 2000 on, by ten times that."""
    days = QUARTERS[8:] + pd.DateOffset(months=3, days=27)
    age = np.arange(8, len(QUARTERS)) - np.arange(len(QUARTERS))[:, None]
    first, revision = rng.normal([[3], [0.5]], [[3], [SD]], (2, len(QUARTERS)))[:, :, None]
    revision[QUARTERS >= "2000"] *= 10
    growth = np.where(age < 0, np.nan, first + (age >= 2) * revision)
    return pd.DataFrame(growth, QUARTERS, days.strftime("GDP_%Y%m%d"))


def noise(run, folder, table, recipe, vintage):
    months = pd.date_range("1900-01", vintage, freq="MS")[:-1]
    monthly = write_series(folder, "A", pd.Series(np.sin(np.arange(len(months))), months))
    table.to_csv(folder / "all.csv", index_label="observation_date")
    panel = run("transform", monthly, "--add", folder / "all.csv", "--series", "A=level",
                "--series", recipe).stdout
    data = run("pattern", "--revised", "GDP", stdin=panel).stdout
    return read_group(data, "constraints")["variance"] * read_group(data)["scale"][1]**2


@pytest.mark.parametrize("in_levels", [True, False])
def test_the_noise_is_that_of_the_revisions_so_far(run, tmp_path, in_levels):
    table = releases(np.random.default_rng(1))
    if in_levels:  # and each release has a base of its own
        table = np.exp(table.cumsum() / 400) * np.arange(1, table.shape[1] + 1)
    recipe = "GDP=400*dlog" if in_levels else "GDP=annualised-growth"
    variance = noise(run, tmp_path, table, recipe, "2000-02")
    assert variance[-1] == 0, "the newest quarter is a first release"
    # By the mean absolute deviation of n values, a log variance has the variance 2 (pi - 2) / n.
    assert np.ptp(variance[:-1]) == 0
    assert abs(np.log(variance[0] / SD**2)) < 3 * np.sqrt(2 * (np.pi - 2) / 385)


def test_a_few_releases_tell_nothing(run, tmp_path):
    table = np.exp(releases(np.random.default_rng(2)).cumsum() / 400).iloc[:, :392]
    few, one = table.iloc[:, -12:], table.iloc[:, -1].rename("GDP").dropna()
    np.testing.assert_allclose(*(noise(run, tmp_path, x, "GDP=400*dlog", "2000-02")
                                 for x in (few, one)))
