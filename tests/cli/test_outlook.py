"""The outlook against pandas. Paths of levels are made first, and the model's draws from them."""

import io
import re

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray
from mixed import dates_of, recipes, write_series
from panels import assert_one_line, read_group
from posteriors import write_posterior

CHAINS, DRAWS = 2, 20
QUANTILES = {"q05": 0.05, "q16": 0.16, "q50": 0.5, "q84": 0.84, "q95": 0.95}
A_YEAR = {"W-SAT": 52, "M": 12, "Q": 4, "A": 1}
KEY = ["series", "period", "measure"]


def dlog(levels, lag=1):
    return np.log(levels).diff(lag)


# The recipe, the last published period, and the model's cells as a function of the levels.
MONTHLY = {
    "RATE": ("level", "2009-07", lambda x: x),
    "JOBLESS": ("diff", "2009-08", lambda x: x.diff()),
    "DEBT": ("diff2", "2009-08", lambda x: x.diff().diff()),
    "STARTS": ("log", "2009-08", np.log),
    "OUTPUT": ("dlog", "2009-06", dlog),
    "PRICES": ("dlog2", "2009-08", lambda x: dlog(x).diff()),
    "RESERVES": ("dpct", "2009-08", lambda x: x.pct_change().diff()),
    "SALES": ("100*yoy", "2009-08", lambda x: 100 * dlog(x, 12)),
    "STALE": ("1200*dlog", "2005-03", lambda x: 1200 * dlog(x)),
    "ORDERS": ("growth", "2009-07", lambda x: 100 * dlog(x)),
    "EXPORTS": ("yearly-growth", "2009-07", lambda x: 100 * dlog(x, 12)),
}
QUARTERLY = {
    "GDP": ("400*dlog", "2009Q1", lambda x: 400 * dlog(x)),
    "STOCKS": ("diff,stock", "2009Q2", lambda x: x.diff()),
    "GVA": ("annualised-growth", "2009Q1", lambda x: 400 * dlog(x)),
}
GAP = "2008-10"  # of PRICES


def paths_of(calendar, known, seed, gap=None):
    """Levels, with a column for each draw. They agree in the `known` periods but for a gap."""
    rng = np.random.default_rng(seed)
    steps = rng.normal(0, 0.01, (len(calendar), CHAINS * DRAWS))
    steps[known] = steps[known, :1]
    levels = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), calendar)
    if gap:
        levels.loc[gap] *= np.exp(rng.normal(0, 0.01, CHAINS * DRAWS))
    return levels


def at_frequency(levels, frequency, recipe):
    periods = levels.index.asfreq(frequency, how="end")
    if "stock" in recipe:
        return levels.groupby(periods).last()
    return np.exp(np.log(levels).groupby(periods).mean())


def as_published(levels, recipe):
    lag, power = {"growth": (1, 1), "annualised-growth": (1, 4), "yearly-growth": (12, 1)}.get(
        recipe, (0, 0))
    return 100 * np.expm1(power * dlog(levels, lag)) if lag else levels


def make_summary(run, folder, calendar, series, horizon):
    """`series` gives each one's frequency too. Returns their levels at that frequency."""
    own, cells, files = {}, {}, []
    for seed, (name, (frequency, recipe, last, transform)) in enumerate(series.items()):
        last = pd.Period(last, frequency)
        gap = GAP if name == "PRICES" else None
        fine = paths_of(calendar, calendar.asfreq(frequency, how="end") <= last, seed, gap)
        own[name], cells[name] = at_frequency(fine, frequency, recipe), transform(fine)
        shown = as_published(own[name], recipe)[0][:last].iloc[13:].copy()
        if gap:
            shown[gap] = np.nan
        how = "end" if frequency == "W-SAT" else "start"
        shown.index = shown.index.to_timestamp(how=how).normalize()
        files += ["--add", write_series(folder, name, shown)]
    words = recipes(*(f"{name}={given[1]}" for name, given in series.items()))
    panel = run("transform", *files[1:], *words, *["--peers"] * (calendar.freqstr == "M")).stdout
    path = folder / "posterior.h5"
    run("pattern", "--horizon", horizon, "-o", path, stdin=panel)
    panel, pattern = read_group(path), read_group(path, "pattern")
    rows = dates_of(panel).to_period(calendar.freq)
    y = np.stack([cells[name].loc[rows].to_numpy() for name in panel["series"]], axis=1)
    y = (y - panel["center"][:, None]) / panel["scale"][:, None]
    y = np.nan_to_num(y[pattern["cell_time"], pattern["cell_series"]])
    write_posterior(path, y_missing=y.T.reshape(CHAINS, DRAWS, -1))
    run("summarize", "-q", path, "-o", folder / "summary.h5")
    return own


def expected_draws(levels, recipe, frequency, measure):
    """Each period's draws before they are compounded, and the power to which they are, if any."""
    own = levels.index.freqstr.replace("Q-DEC", "Q")
    if recipe == "yearly-growth":
        levels = levels / levels.shift(12)
    means = levels.groupby(levels.index.asfreq(frequency, how="end")).mean()
    if measure == "level":
        return means, 0
    if recipe == "yearly-growth":
        return np.log(means), 1
    lag = A_YEAR[frequency] if measure.startswith("yearly") else 1
    if measure.endswith("change"):
        return means.diff(lag), 0
    annualised = recipe.startswith((f"{100 * A_YEAR[own]}*dlog", "annualised"))
    return dlog(means, lag), A_YEAR[frequency] if annualised and lag == 1 else 1


def draws_of_rows(table, levels, series):
    """Yields runs of rows, their draws, and that power."""
    frequencies = table.period.str.len().map({4: "A", 6: "Q", 7: "M", 10: "W-SAT"})
    for (name, measure, frequency), rows in table.groupby(["series", "measure", frequencies]):
        draws, power = expected_draws(levels[name], series[name][1], frequency, measure)
        yield rows, draws.loc[pd.PeriodIndex(rows.period, freq=frequency)].to_numpy(), power


def quote(values, power):
    return 100 * np.expm1(power * values) if power else values


def table_of(run, path, *flags):
    return pd.read_csv(io.BytesIO(run("outlook", path, "--table", *flags).stdout),
                       dtype={"period": str})


def assert_rows_match(table, levels, series):
    assert set(table.series) == set(series) and not table.duplicated(KEY).any()
    for rows, draws, power in draws_of_rows(table, levels, series):
        wanted = [draws.mean(axis=1), *np.quantile(draws, list(QUANTILES.values()), axis=1)]
        if rows.measure.iloc[0] == "level" and re.search("log|yoy", series[rows.series.iloc[0]][1]):
            wanted[0] = np.exp(np.log(draws).mean(axis=1))
        np.testing.assert_allclose(rows[["mean", *QUANTILES]].T, quote(np.array(wanted), power),
                                   rtol=2e-5, atol=2e-4, err_msg=str(rows.iloc[0]))
        np.testing.assert_allclose(rows.below_zero, (draws < 0).mean(axis=1))


SERIES = {name: ("M", *given) for name, given in MONTHLY.items()}
SERIES.update({name: ("Q", *given) for name, given in QUARTERLY.items()})


@pytest.fixture(scope="module")
def months(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("outlook")
    calendar = pd.period_range("2000-01", "2011-12", freq="M")
    return folder / "summary.h5", make_summary(run, folder, calendar, SERIES, 17)


@pytest.fixture(scope="module")
def table(run, months):
    return table_of(run, months[0])


def test_every_recipe_gives_the_figures_of_its_levels(table, months):
    assert_rows_match(table, months[1], SERIES)


@pytest.mark.parametrize("calendar, series, horizon", [
    (pd.period_range("2005-01-01", "2011-12-31", freq="W-SAT"),
     {"CLAIMS": ("W-SAT", "dlog", "2009-08-15", dlog),
      "JOBLESS": ("M", "diff,stock", "2009-06", lambda x: x.diff()),
      "GDP": ("Q", *QUARTERLY["GDP"])}, 21),
    (pd.period_range("1990Q1", "2011Q4", freq="Q"),
     {"GDP": ("Q", *QUARTERLY["GDP"]), "RATE": ("Q", "level", "2009Q2", lambda x: x)}, 6),
], ids=["weeks", "quarters"])
def test_other_calendars(run, tmp_path, calendar, series, horizon):
    levels = make_summary(run, tmp_path, calendar, series, horizon)
    table = table_of(run, tmp_path / "summary.h5")
    assert_rows_match(table, levels, series)
    assert set(table.query("period == '2009'").series) == set(series)


def periods(table, series, measure):
    return " ".join(table.query("series == @series and measure == @measure").period)


def test_the_periods_are_the_unpublished_ones_that_the_horizon_completes(table):
    quarters = "2009Q2 2009Q3 2009Q4 2010Q1 2010Q2 2010Q3 2010Q4 2011Q1"
    assert periods(table, "GDP", "growth") == quarters + " 2009 2010"
    assert periods(table, "GDP", "yearly_growth") == quarters
    assert periods(table, "JOBLESS", "change").startswith("2009-09 2009-10")
    assert periods(table, "JOBLESS", "level").endswith(f"2011-03 {quarters[7:]} 2009 2010")


def test_a_series_that_ended_long_ago_starts_a_year_back_and_says_so(table):
    stale = table.query("series == 'STALE'")
    assert stale.period.iloc[0] == "2008-07" and set(stale.last_published) == {"2005-03"}


def test_a_recent_gap_is_filled_by_its_own_draws(table):
    assert "2009-10" in periods(table, "PRICES", "yearly_growth")
    assert periods(table, "PRICES", "growth").endswith("2009 2010")


def test_a_month_that_is_published_after_a_gap_is_not_forecast(run, tmp_path):
    months = pd.date_range("2000-01", "2009-10", freq="MS")
    prices = pd.Series(100 + np.random.default_rng(1).normal(size=len(months)).cumsum(), months)
    prices["2009-09-01"] = np.nan
    panel = run("transform", write_series(tmp_path, "PRICES", prices), "--series", "PRICES=dlog")
    path = tmp_path / "posterior.h5"
    run("pattern", "--horizon", 3, "-o", path, stdin=panel.stdout)
    cells = len(read_group(path, "pattern")["cell_time"])
    write_posterior(path, y_missing=np.random.default_rng(2).normal(size=(1, 4, cells)))
    rows = table_of(run, path)
    assert periods(rows, "PRICES", "level").startswith("2009-09 2009-11")
    assert periods(rows, "PRICES", "growth").startswith("2009-09 2009-10 2009-11")
    assert set(rows.last_published) == {"2009-10"}


def test_each_series_has_the_measures_that_mean_something_for_it(table):
    measures = table.groupby("series").measure.agg(set)
    assert measures.RATE == measures.STOCKS == {"level", "change", "yearly_change"}
    assert measures.STARTS == measures.PRICES == {"level", "growth", "yearly_growth"}
    assert measures.ORDERS == measures.GVA == {"growth", "yearly_growth"}
    assert periods(table, "EXPORTS", "growth") == "2009 2010"
    units = table.set_index(KEY).unit
    assert units["GDP", "2009Q3", "growth"] == "per cent a year"
    assert units["OUTPUT", "2009Q3", "growth"] == "per cent a quarter"
    assert units["GDP", "2010", "growth"] == "per cent on a year before"


def test_two_falls_in_a_row_count_the_published_quarter(table, months):
    falls = dlog(months[1]["GDP"]) < 0
    twice = (falls & falls.shift(fill_value=False))["2009Q2":"2011Q1"]
    rows = table.query("series == 'GDP' and measure == 'growth'")
    assert twice.to_numpy().any()
    np.testing.assert_allclose(rows.two_falls[:-2], twice.mean(axis=1))
    np.testing.assert_allclose(rows.two_falls_by_then[:-2], twice.cummax().mean(axis=1))
    assert rows.two_falls[-2:].isna().all()
    assert table.query("series == 'RATE' or measure != 'growth'").two_falls.isna().all()


def test_thresholds_are_in_the_quoted_units(run, months):
    bound = round(months[1]["JOBLESS"].loc["2009-08", 0], 1)
    asked = {"gdp : growth < -1.5": ("GDP", "growth", lambda x: x < -1.5),
             "GDP:yearly_growth<=1%": ("GDP", "yearly_growth", lambda x: x < 1),
             f"JOBLESS>{bound}": ("JOBLESS", "level", lambda x: x > bound),
             f"JOBLESS:level>{bound}": ("JOBLESS", "level", lambda x: x > bound)}
    table = table_of(run, months[0], *(word for text in asked for word in ("--threshold", text)))
    for text, (name, measure, test) in asked.items():
        own = (table.series == name) & (table.measure == measure)
        assert 0 < table[text][own].mean() < 1 and table[text][~own].isna().all()
        for rows, draws, power in draws_of_rows(table[own], months[1], SERIES):
            np.testing.assert_allclose(rows[text], test(quote(draws, power)).mean(axis=1))


@pytest.mark.parametrize("text, words", [
    ("GDP<1", "GDP:MEASURE"), ("GDP:growth<", "SERIES:MEASURE"), ("GPD:growth<1", "no series"),
    ("RATE:growth>1", "level, change, yearly_change"), ("GVA:level>1", "growth, yearly_growth")])
def test_a_threshold_that_cannot_be_answered_is_refused(run, months, text, words):
    assert_one_line(run("outlook", months[0], "--threshold", text, status=1), text, words)


def test_the_group_holds_the_table_and_the_labelled_draws(run, months, table, tmp_path):
    run("outlook", months[0], "-o", tmp_path / "outlook.h5")
    assert (run("outlook", tmp_path / "outlook.h5", "--print", "outlook").stdout
            == run("outlook", months[0], "--table").stdout)
    with xarray.open_dataset(tmp_path / "outlook.h5", group="outlook") as group:
        for column in KEY + ["unit"]:
            assert list(group[column].values) == list(table[column])
        for column in "mean", "below_zero", "two_falls":
            np.testing.assert_allclose(group[column], table[column], rtol=1e-7)
        np.testing.assert_allclose(group.quantiles.T, table[list(QUANTILES)], rtol=1e-7)
        gdp = group.sel(quarterly_series="GDP", quarter="2010Q1")
        levels = months[1]["GDP"]
        assert gdp.growth_draws.dims == ("chain", "draw")
        for array, wanted in [("level_draws", levels), ("growth_draws", quote(dlog(levels), 4)),
                              ("yearly_growth_draws", quote(dlog(levels, 4), 1))]:
            np.testing.assert_allclose(gdp[array].values.ravel(), wanted.loc["2010Q1"], atol=1e-4)
        assert group.level_draws.sel(quarterly_series="STOCKS", quarter="2009Q2").isnull().all()


def test_a_posterior_gives_what_its_summary_does(run, months, table):
    pd.testing.assert_frame_equal(table_of(run, months[0].with_name("posterior.h5")), table,
                                  rtol=1e-4, atol=1e-4)


def test_a_nowcast_has_one_number_and_unit_in_every_table(run, months, table):
    def read(*command):
        return pd.read_csv(io.BytesIO(run(*command, months[0]).stdout)).query("series == 'GDP'")

    nowcasts, history = read("realtime", "--nowcasts"), read("history")
    outlook = table.query("series == 'GDP' and measure == 'growth'")[:-2]
    for column in ["mean", *QUANTILES]:
        quoted = nowcasts["quoted" if column == "mean" else f"quoted_{column}"]
        np.testing.assert_allclose(quoted, outlook[column], atol=1e-4)
        np.testing.assert_allclose(quoted, history[column], atol=1e-6)
    assert set(nowcasts.unit) == set(history.units) == set(outlook.unit)
    np.testing.assert_allclose(nowcasts.quoted, 100 * np.expm1(nowcasts["mean"] / 100), atol=1e-6)
    terminal = run("summarize", "--table", months[0].with_name("posterior.h5")).stdout.decode()
    line = next(line for line in terminal.splitlines() if line.startswith("GDP 2009Q2"))
    assert line.split()[2] == f"{nowcasts.quoted.iloc[0]:.2f}" and "per cent a year" in line


def test_only_growth_on_the_period_before_is_seasonally_adjusted(run, tmp_path):
    months = pd.date_range("2000-01", "2009-12", freq="MS")
    noise = np.random.default_rng(1).normal(0, 0.002, len(months))
    sales = pd.Series(100 * np.exp(noise.cumsum() + 0.3 * (months.month == 12)), months)
    file = write_series(tmp_path, "SALES", sales[:"2009-10"])
    panel = run("transform", file, "--series", "SALES=dlog", "--seasonal").stdout
    path = tmp_path / "posterior.h5"
    run("pattern", "--horizon", 2, "-o", path, stdin=panel)
    with h5py.File(path) as file:
        flat = -file["panel/center"][0] / file["panel/scale"][0]
    write_posterior(path, y_missing=np.full((1, 4, 2), flat))
    rows = table_of(run, path).set_index(["period", "measure"])
    december = rows.loc["2009-12"]
    assert december["mean"].level == pytest.approx(sales["2009-12-01"], rel=0.01)
    assert abs(december["mean"].growth) < 1e-4 and december.below_zero.growth == 0
    assert december.unit.growth == "per cent a month, seasonally adjusted"
    assert december["mean"].yearly_growth == pytest.approx(
        100 * (december["mean"].level / sales["2008-12-01"] - 1), abs=1e-4)
