"""summarize adds up a series of lower frequency, draw by draw."""

import io
import json
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest
from mixed import WEEKS, dates_of, publish, recipes, walk, write_series
from panels import assert_one_line, read_group
from posteriors import write_posterior

FINE = walk(WEEKS, 2)
GDP = publish(FINE, "Q", "geometric")
UNPUBLISHED = WEEKS >= "2018-07"


@pytest.fixture(scope="module")
def case(run, tmp_path_factory):
    """The folder, and draws of the log level that leave the truth after the last publication."""
    folder = tmp_path_factory.mktemp("aggregates")
    panel = run("transform", write_series(folder, "A", walk(WEEKS[:-5], 1)), "--add",
                write_series(folder, "GDP", GDP[:-2]), *recipes("A=dlog", "GDP=400*dlog")).stdout
    run("pattern", "-o", folder / "posterior.h5", stdin=panel)
    panel = read_group(folder / "posterior.h5")
    shocks = np.random.default_rng(3).normal(0, 0.01, (len(WEEKS), 200)) * UNPUBLISHED[:, None]
    logs = pd.DataFrame(shocks.cumsum(axis=0), WEEKS).add(np.log(FINE), axis=0)
    y = (400 * logs.diff().loc[dates_of(panel)] - panel["center"][1]) / panel["scale"][1]
    cells = np.hstack([np.zeros((200, 5)), y.T]).reshape(2, 100, -1)
    write_posterior(folder / "posterior.h5", y_missing=cells)
    run("summarize", folder / "posterior.h5", "--csv", folder, "-o", folder / "summary.h5")
    return folder, logs


def assert_summarises(table, prefix, draws):
    np.testing.assert_allclose(table[prefix + "mean"], draws.mean(axis=1), rtol=1e-5, atol=1e-4)
    np.testing.assert_allclose(table[prefix + "q16"], draws.quantile(0.16, axis=1), rtol=1e-5,
                               atol=1e-4)


def test_quarters_and_their_levels(case):
    folder, logs = case
    table = pd.read_csv(folder / "aggregate.csv", index_col="period")
    quarters = logs.groupby(WEEKS.to_period("Q")).mean()
    assert list(table.index) == [f"GDP {quarter}" for quarter in quarters.index[2:]]
    assert_summarises(table, "", 400 * quarters.diff()[2:])
    assert_summarises(table, "level_", np.exp(quarters[2:]))
    assert list(table["gap"][-3:]) == ["interior", "edge", "edge"]
    np.testing.assert_allclose(table["published"][:-2], 400 * np.log(GDP).diff()[2:-2], rtol=1e-7)
    assert table["rhat"][:-2].isna().all() and table["converged"][:-2].all()
    assert table["rhat"][-2:].notna().all()


def test_a_published_quarter_with_a_spread_has_an_rhat(run, case, tmp_path):
    """As under --revised. The chains agree on the first years, and not on the later ones."""
    path = shutil.copy(case[0] / "posterior.h5", tmp_path)
    with h5py.File(path, "r+") as file:
        cells = file["posterior/y_missing"]
        noise = np.random.default_rng(4).normal(0, 0.5, cells.shape)
        noise[0, :, cells.shape[2] // 2:] += 1
        cells[:] += noise
    run("summarize", path, "--csv", tmp_path, "-o", tmp_path / "summary.h5")
    table = pd.read_csv(tmp_path / "aggregate.csv").dropna(subset="published")
    assert table["rhat"][:5].between(0.98, 1.05).all()
    assert (table["rhat"][-5:] > 1.5).all() and not table["converged"][-5:].any()


def test_rolling_growth_spans_13_weeks_and_meets_the_quarters(case):
    folder, logs = case
    table = pd.read_csv(folder / "rolling.csv", index_col="date", parse_dates=True)
    known = table.dropna(subset="published")
    assert len(known) == len(GDP) - 4
    np.testing.assert_allclose(known["mean"], known["published"], atol=1e-4)
    # This quarter and the one before it both have 13 weeks.
    growth = 400 * logs.rolling(13).mean().diff(13)
    assert_summarises(table.loc["2018-10":], "", growth.loc["2018-10":])


def test_weekly_levels_follow_from_the_published_ones(case):
    folder, logs = case
    table = pd.read_csv(folder / "missing.csv", index_col="date", parse_dates=True)
    assert_summarises(table[table["series"] == "GDP"].loc["2010":], "level_",
                      np.exp(logs.loc["2010":]))


def test_nowcasts_are_among_the_headlines(run, case):
    folder, _ = case
    expected = pd.read_csv(folder / "aggregate.csv")[-2:].reset_index()
    printed = json.loads(run("summarize", folder / "posterior.h5", "--json").stdout)["nowcasts"]
    assert [row["mean"] for row in printed] == pytest.approx(list(expected["mean"]))
    assert b"GDP 2018Q4" in run("summarize", folder / "posterior.h5", "--table").stdout
    rows = pd.read_csv(io.BytesIO(run("realtime", "--nowcasts", folder / "summary.h5").stdout))
    shared = list(rows.loc[:, "period":"simulated"])
    pd.testing.assert_frame_equal(rows[shared], expected[shared])
    result = run("realtime", "--nowcasts", folder / "posterior.h5", status=1)
    assert_one_line(result, "summarize")
