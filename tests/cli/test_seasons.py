"""transform --seasonal removes a planted pattern, and results in levels have it back."""

from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from dateutil.easter import easter
from mixed import publish, read_constraints, recipes, true_cells, walk, write_series
from panels import assert_one_line, read_group
from posteriors import write_posterior

FIT = Path(__file__).parents[2] / "pipelines" / "presets" / "fit.json"
MONTHS = pd.date_range("2000-01-01", "2019-12-01", freq="MS")
SEASONS = pd.Series(np.tile([-9, -4, 6, 1, 3, 2, -3, -8, 7, 4, 0, 1], 20) / 100, MONTHS)
ADJUSTED = walk(MONTHS, 3)
PUBLISHED = ADJUSTED * np.exp(SEASONS)

# A season is a mean over 19 years of a walk with steps of 0.01, pinned at both ends of the year.
SEASON_ERROR = 0.01 * np.sqrt(12 / 12 / 19)


def adjust(run, folder, levels, *flags):
    return run("transform", write_series(folder, "A", levels), "--default-code", 5, "--seasonal",
               *flags)


def season_of(result, series=0):
    return read_group(result.stdout)["season"][:, series]


def test_a_fixed_pattern_is_found_despite_a_crisis(run, tmp_path):
    result = adjust(run, tmp_path, PUBLISHED * np.where(MONTHS == "2010-04-01", 0.6, 1))
    assert "seasonally adjusted: A;" in result.stderr
    np.testing.assert_allclose(season_of(result), SEASONS[2:], atol=4 * SEASON_ERROR)


def test_the_model_sees_the_level_less_the_stored_pattern(run, tmp_path):
    panel = read_group(adjust(run, tmp_path, PUBLISHED).stdout)
    np.testing.assert_allclose(panel["level"][:, 0], PUBLISHED[2:])
    logs = np.log(PUBLISHED) - np.vstack([panel["season_before"], panel["season"]])[:, 0]
    np.testing.assert_allclose(panel["y"][:, 0] * panel["scale"] + panel["center"], logs.diff()[2:],
                               atol=1e-12)


def test_a_pattern_that_grows_is_followed(run, tmp_path):
    moving = SEASONS * np.linspace(0.3, 2, len(MONTHS))
    found = season_of(adjust(run, tmp_path, ADJUSTED * np.exp(moving)))
    fixed = moving.groupby(MONTHS.month).transform("mean")
    assert np.std(found - moving[2:]) < 0.5 * np.std(fixed - moving)


def test_a_series_without_januaries_is_adjusted(run, tmp_path):
    found = season_of(adjust(run, tmp_path, PUBLISHED.mask(MONTHS.month == 1)))
    assert np.std((found - SEASONS[2:])[MONTHS[2:].month > 1]) < 2 * SEASON_ERROR


def test_later_data_have_no_say(run, tmp_path):
    cut = adjust(run, tmp_path, PUBLISHED[:"2012-05"]).stdout
    ended = adjust(run, tmp_path, PUBLISHED, "--end", "2012-05").stdout
    np.testing.assert_equal(read_group(ended), read_group(cut))


@pytest.mark.parametrize("frequency, periods", [("MS", 60), ("MS", 240), ("QS", 40)])
def test_walks_are_seldom_called_seasonal(run, tmp_path, frequency, periods):
    """At a rate of 1 in 200, over 5 of 200 has a chance below 0.001."""
    dates = pd.date_range("2000-01-01", periods=periods, freq=frequency)
    pd.DataFrame({f"S{k}": walk(dates, k) for k in range(200)}).to_csv(tmp_path / "walks.csv")
    panel = read_group(run("transform", tmp_path / "walks.csv", "--default-code", 5,
                           "--seasonal").stdout)
    assert np.any(panel.get("season", [0]), axis=0).sum() <= 5


def calendar_terms(months):
    def in_march(days, usual):
        early = np.array([(easter(m.year) - pd.Timedelta(days=days)).month == 3 for m in months])
        return early * ((months.month == 3) * 1.0 - (months.month == usual))

    ends = months + pd.offsets.MonthBegin()
    weekdays = np.busday_count(months.values.astype("M8[D]"), ends.values.astype("M8[D]"))
    return np.column_stack([weekdays, in_march(2, 4), in_march(47, 2)])


def test_weekdays_and_feasts_are_found_and_continued(run, tmp_path):
    effects = np.array([0.02, -0.06, -0.08])
    panel = adjust(run, tmp_path, PUBLISHED * np.exp(calendar_terms(MONTHS) @ effects)).stdout
    found = read_group(panel)["workday_effect"][0]
    np.testing.assert_allclose(found, effects, rtol=0.2)
    season = read_group(run("pattern", "--horizon", 72, stdin=panel).stdout)["season"][-84:, 0]
    rest = season - calendar_terms(pd.date_range("2019-01", periods=84, freq="MS")) @ found
    np.testing.assert_allclose(rest[12:], rest[:-12], atol=1e-12)


def summarize_truth(run, folder, panel, **transformed):
    """Checks the constraints on the true cells, and makes tables of draws that are those."""
    path = folder / "posterior.h5"
    run("pattern", "--gap-sums", "on", "--outside", folder / "outside.csv", "-o", path, stdin=panel)
    cells = true_cells(path, **transformed)
    matrix, z, _ = read_constraints(path)
    assert len(z) >= 2
    np.testing.assert_allclose(matrix @ cells, z, atol=1e-8)
    run("summarize", write_posterior(path, y_missing=np.tile(cells, (2, 8, 1))), "--csv", folder)


def state_level(folder, name, value):
    (folder / "outside.csv").write_text(
        f"series,date,value,units\n{name},2019-12,{value:.17g},level\n")


@pytest.mark.parametrize("recipe", ["dlog", "dlog2", "diff", "log"])
def test_levels_have_the_seasons_back(run, tmp_path, recipe):
    hidden = (MONTHS == "2015-03-01") | (MONTHS >= "2019-08-01")
    panel = adjust(run, tmp_path, PUBLISHED.mask(hidden), *recipes(f"A={recipe}")).stdout
    season = np.vstack([read_group(panel)[name] for name in ("season_before", "season")])[:, 0]
    x = (PUBLISHED if recipe == "diff" else np.log(PUBLISHED)) - season
    state_level(tmp_path, "A", PUBLISHED.iloc[-1])
    with open(tmp_path / "outside.csv", "a") as file:
        file.write(f"A,2019-10,{PUBLISHED.iloc[-3]:.17g},level\n")
    transformed = {"log": x, "dlog2": x.diff().diff()}.get(recipe, x.diff())
    summarize_truth(run, tmp_path, panel, A=transformed)
    table = pd.read_csv(tmp_path / "missing.csv", parse_dates=["date"])
    np.testing.assert_allclose(table["level_mean"], PUBLISHED[table["date"]], rtol=1e-5)


@pytest.mark.parametrize("recipe", ["100*dlog", "growth"])
def test_quarters_have_the_seasons_back(run, tmp_path, recipe):
    level = publish(PUBLISHED, "Q", "geometric")
    given = 100 * level.pct_change() if recipe == "growth" else level
    panel = adjust(run, tmp_path, ADJUSTED, "--add", write_series(tmp_path, "GDP", given[:-2]),
                   *recipes(f"GDP={recipe}"))
    assert "seasonally adjusted: GDP;" in panel.stderr
    season = pd.Series(season_of(panel, 1), MONTHS[2:]).reindex(MONTHS).bfill()
    if recipe == "growth":
        season = season.where(MONTHS.month % 3 == 1, 0).cumsum()
    # Any path will do whose quarters' means are the adjusted levels.
    path = np.log(level).reindex(MONTHS).ffill() - season
    state_level(tmp_path, "GDP", given.iloc[-1])
    summarize_truth(run, tmp_path, panel.stdout, GDP=100 * path.diff())
    np.testing.assert_allclose(pd.read_csv(tmp_path / "aggregate.csv")["level_mean"][-4:],
                               given[-4:], rtol=1e-4)
    if recipe != "growth":
        np.testing.assert_allclose(pd.read_csv(tmp_path / "missing.csv")["level_mean"][-12:],
                                   np.repeat(level[-4:], 3), rtol=1e-5)


@pytest.mark.parametrize("name, value", [("season", np.nan), ("workday_effect", np.inf)])
def test_a_damaged_pattern_is_refused(run, tmp_path, name, value):
    adjust(run, tmp_path, PUBLISHED, "-o", tmp_path / "panel.h5")
    with h5py.File(tmp_path / "panel.h5", "a") as file:
        file["panel"][name][0, 0] = value
    assert_one_line(run("pattern", tmp_path / "panel.h5", status=1), f"/panel/{name}")


def test_fit_adjusts_but_trusts_fred_md(run, tmp_path, real_data):
    own = write_series(tmp_path, "A", PUBLISHED)
    flags = [real_data / "fred-md" / "2020-01.csv", "--add", own, "-c", FIT, "--start", "2000-03",
             *recipes("A=dlog")]
    assert "seasonally adjusted: A;" in run("transform", *flags).stderr
    assert "TOTRESNS" in run("transform", *flags, "--no-trust-adjusted").stderr
    assert "seasonal" not in run("transform", *flags, "--no-seasonal").stderr
