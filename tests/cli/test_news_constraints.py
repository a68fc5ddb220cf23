"""news with quarterly GDP, gap sums, outside information and trends, against dense conditioning."""

from functools import partial

import h5py
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from dense_news import PARTS, dense_covariance, dense_split, explain
from panels import assert_one_line, read_group
from quarters import WEIGHTS, add_trend, gdp, growth_draws, write_panel_with_gdp
from revisions import CODES, parameters, published, replace, transformed_frame, write_run

OUTSIDE = """series,date,value,sd,vintage
HWI,2020-03,0.5,0.3,2020-03
HWI,2020-03,0.9,0.3,2020-05
INDPRO,2020-03,0.01,0.005,2020-03
GDP,2020Q2,-3,2,2020-05
HOUST,2020-05,4.6,,2020-05
"""


@pytest.fixture
def news(run):
    return partial(explain, run)


@pytest.fixture
def posterior(run, tmp_path):
    def make(vintage, *flags, levels=None, chains=None, start="2018-01", **options):
        # A short sample keeps the dense algebra cheap.
        levels = (published(vintage) if levels is None else levels)[start:]
        panel = write_panel_with_gdp(run, tmp_path / vintage, levels, **options)
        chains = chains or [parameters(series=levels.shape[1] + 1)]
        return write_run(run, panel, chains, flags=["--horizon", 1, *flags])

    return make


class Paths:
    """The series' transformed paths and then the factors', on a run's calendar."""

    def __init__(self, path, chain, trend=0):
        frame, panel = transformed_frame(path), read_group(path)
        self.months, self.names = frame.index, [*frame.columns, "factor 1", "factor 2"]
        scale = np.repeat(np.r_[panel["scale"], 1, 1], len(frame))
        self.mean = np.repeat(np.r_[panel["center"], 0, 0], len(frame)) + scale * trend
        self.covariance = dense_covariance(chain, len(frame)) * np.outer(scale, scale)

    def row(self, name, last, weights=(1,)):
        row = np.zeros((len(self.names), len(self.months)))
        end = self.months.get_loc(pd.Period(last).asfreq("M", "end")) + 1
        row[self.names.index(name), end - len(weights):end] = weights
        return row.ravel()

    def fact(self, name, last, value, weights=(1,), variance=0):
        key = (self.names.index(name), str(last), len(weights), variance)
        return {key: (self.row(name, last, weights), value, variance)}

    def facts(self, path, vintage, variance=0, first="2018Q3"):
        """A vintage's monthly values, and the quarters whose weights lie within the sample."""
        facts = {}
        for (month, name), value in transformed_frame(path).stack().dropna().items():
            facts |= self.fact(name, month, value)
        for quarter, value in (400 * np.log(gdp(vintage)).diff())[first:].items():
            facts |= self.fact("GDP", quarter, value, WEIGHTS, variance)
        return facts

    def targets(self, names, month):
        return np.array([
            self.row("GDP", name[4:], WEIGHTS) if name.startswith("GDP ") else self.row(name, month)
            for name in names
        ])


def assert_matches(result, expected):
    for name in ("release_by_series", "revision_by_series"):
        assert np.abs(expected[name]).max() > 0.01
        assert_allclose(result[name], expected[name], atol=1e-8, err_msg=name)
    assert_allclose(result["before"] + result["reestimation"], expected["old"], atol=1e-8)
    assert_allclose(result["after"] - result["remainder"], expected["new"], atol=1e-8)


@pytest.mark.parametrize("variance", [0, 0.5])
def test_quarters_gap_sums_and_outside_information(posterior, news, tmp_path, variance):
    (tmp_path / "outside.csv").write_text(OUTSIDE)
    flags = ["--outside", tmp_path / "outside.csv", "--aggregation-variance", variance]
    levels = {vintage: published(vintage) for vintage in ("2020-03", "2020-05")}
    for frame in levels.values():
        frame.loc["2019-11", "UNRATE"] = np.nan
    old, new = (posterior(vintage, *flags, levels=frame) for vintage, frame in levels.items())
    result = news(old, new)
    assert list(result["target"][-2:]) == ["GDP 2020Q1", "GDP 2020Q2"]
    assert list(result["target_month"][-3:] - 12 * 2020) == [3, 2, 5]

    paths = Paths(new, parameters(series=7))
    facts = {}
    for path, (vintage, frame) in zip((old, new), levels.items()):
        across = frame.UNRATE["2019-12"] - frame.UNRATE["2019-10"]
        facts[vintage] = paths.facts(path, vintage, variance)
        facts[vintage] |= paths.fact("UNRATE", "2019-12", across, (1, 1))
    for line in pd.read_csv(tmp_path / "outside.csv").fillna(0).itertuples():
        weights = WEIGHTS if line.series == "GDP" else (1,)
        facts[line.vintage] |= paths.fact(line.series, line.date, line.value, weights, line.sd**2)
    targets = paths.targets(result["target"], "2020-04")
    assert_matches(result, dense_split(paths.mean, paths.covariance, *facts.values(), targets))
    assert (result["released"][-1], result["revised"][-1]) == (2, 3)
    assert result["after"][-1] == pytest.approx(growth_draws(new, "2020Q2").mean())


def test_a_published_quarter_is_its_own_surprise(posterior, news):
    old, new = posterior("2020-03"), posterior("2020-04")
    result = news(old, new, "--series", "GDP", "--month", "2020-02")
    assert list(result["target"][2:]) == ["GDP 2020Q1"]
    actual = 400 * np.log(gdp("2020-04")).diff().iloc[-1]
    assert result["actual"][-1] == pytest.approx(actual)
    assert result["before"][2] == pytest.approx(growth_draws(old, "2020Q1").mean())
    assert_allclose(result["release_by_series"][2], [0] * 6 + [actual - result["expected"][-1]],
                    atol=1e-8)


def test_quarters_whose_noise_drifts_are_not_released_again(posterior, news):
    old = posterior("2020-03", "--aggregation-variance", 1)
    drifted = news(old, posterior("2020-04", "--aggregation-variance", 1.05))
    steady = news(old, posterior("2020-04", "--aggregation-variance", 1))
    assert drifted["released"][-1] == steady["released"][-1] == 1


def test_a_quarter_that_is_no_longer_the_newest_is_not_released_again(posterior, news):
    old, new = (posterior(vintage, "--revised", "GDP") for vintage in ("2020-03", "2020-04"))
    result = news(old, new, "--series", "GDP", "--month", "2020-02")
    assert (result["released"][-1], result["revised"][-1]) == (1, 3)
    surprise = result["actual"][-1] - result["expected"][-1]
    assert_allclose(result["release_by_series"][2], [0] * 6 + [surprise], atol=1e-8)


def test_only_the_newest_revised_quarter_moves_to_its_published_value(posterior, news):
    old, new = (posterior(vintage, "--revised", "GDP") for vintage in ("2019-12", "2020-04"))
    result = news(old, new, "--series", "GDP")
    assert list(result["target"][2:4]) == ["GDP 2019Q4", "GDP 2020Q1"]
    actual = 400 * np.log(gdp("2020-04")).diff().to_numpy()[-2:]
    older, newest = np.abs((result["after"] - result["remainder"])[2:4] - actual)
    assert newest < 1e-8 and older > 1e-3


def test_redundant_and_rebased_constraints_change_nothing(posterior, news, tmp_path):
    levels = {vintage: published(vintage) for vintage in ("2020-02", "2020-03")}
    for frame in levels.values():
        frame.loc["2019-11", "UNRATE"] = np.nan
    expected = news(*(posterior(vintage, levels=frame) for vintage, frame in levels.items()))
    (tmp_path / "twice.csv").write_text("series,date,value\n" + "GDP,2020Q1,2\n" * 2)
    old = posterior("2020-02", levels=levels["2020-02"] * 3, quarterly=gdp("2020-02") * 1.1)
    result = news(old, tmp_path / "2020-03/unbalanced/posterior.h5")
    for name in ("release_by_series", "revision_by_series", "revised"):
        assert_allclose(result[name], expected[name], atol=1e-8)
    new = posterior("2020-03", "--outside", tmp_path / "twice.csv")
    result = news(old, new)
    assert result["after"][-1] - result["remainder"][-1] == pytest.approx(2)


def test_contradictory_constraints_are_refused(run, posterior, tmp_path):
    (tmp_path / "twice.csv").write_text("series,date,value\n" + "GDP,2020Q1,2\n" * 2)
    old, new = posterior("2020-02"), posterior("2020-03", "--outside", tmp_path / "twice.csv")
    replace(new, "constraints/z", lambda z: np.r_[z[:-1], z[-1] + 1])
    assert_one_line(run("news", old, new, status=1), "contradict")


@pytest.mark.parametrize("lags", [(2, 1), (0, 0)])
def test_a_wide_ragged_edge_is_traced_through_the_factors(posterior, news, lags):
    """With more targets than recent factor values. Some have a gap or a sum in the way."""

    def wide(vintage):
        rng = np.random.default_rng(5)
        frame = published(vintage)
        for i in range(18):
            noise = pd.Series(rng.normal(size=90)[:len(frame)], frame.index)
            frame[f"X{i}"] = (frame.UNRATE.diff().fillna(0) + noise).iloc[:-1 - i % 2]
        frame.loc["2019-11", "X1"] = np.nan
        return frame

    chain = parameters(1, 25, *lags)
    codes = dict.fromkeys((f"X{i}" for i in range(18)), 1)
    old, new = (posterior(vintage, levels=wide(vintage), chains=[chain], codes=codes)
                for vintage in ("2020-02", "2020-03"))
    result, paths = news(old, new), Paths(new, chain)
    assert len(result["target"]) == 2 + 3 + 18 + 1
    facts = paths.facts(old, "2020-02"), paths.facts(new, "2020-03")
    targets = paths.targets(result["target"], "2020-02")
    assert_matches(result, dense_split(paths.mean, paths.covariance, *facts, targets))


def add_robust_arrays(path):
    """Trends for GDP and HOUST, and variances that the scales multiply. Returns their means."""
    trend = add_trend(path, [6, 2])[0].mean(axis=0)
    with h5py.File(path, "a") as file:
        log_scale = np.random.default_rng(4).normal(0, 0.5, file["posterior/h_mean"].shape)
        file["posterior/log_scale_mean"] = log_scale
        file["posterior/scale_last"] = np.full(log_scale.shape, 9.0)
    paths = np.zeros((len(CODES) + 3, len(trend)))
    paths[[6, 2]] = trend.T
    return paths.ravel(), log_scale[0]


def test_trends_and_shared_scales(posterior, news):
    old, new = posterior("2020-02"), posterior("2020-04")
    trend, log_scale = add_robust_arrays(new)
    chain = parameters(series=7)
    chain.h = chain.h + log_scale
    result, paths = news(old, new), Paths(new, chain, trend)
    facts = paths.facts(old, "2020-02"), paths.facts(new, "2020-04")
    targets = paths.targets(result["target"], "2020-03")
    assert_matches(result, dense_split(paths.mean, paths.covariance, *facts, targets))


def test_the_old_forecast_keeps_its_trend(posterior, news):
    """Raising a series' draws and its trend alike raises its forecasts by as much."""
    old, new = posterior("2020-02"), posterior("2020-04")
    add_trend(old, [6])
    before = news(old, new)["before"]
    panel = read_group(old)
    replace(old, "posterior/trend", lambda trend: trend + 1)
    is_gdp = read_group(old, "pattern")["cell_series"] == 6
    replace(old, "posterior/y_missing", lambda cells: cells.astype(float) + is_gdp)
    rise = 3 * panel["scale"][6]
    assert_allclose(news(old, new)["before"] - before, [0] * 5 + [rise] * 2, atol=1e-9)


def test_summaries_give_the_news_of_their_posteriors(run, posterior, news):
    chains = [parameters(seed, 7) for seed in (1, 2)]
    runs = [posterior(vintage, chains=chains) for vintage in ("2020-02", "2020-04")]
    summaries = [path.with_name("summary.h5") for path in runs]
    for path, summary in zip(runs, summaries):
        add_robust_arrays(path)
        run("summarize", path, "-q", "-o", summary)
    expected, result = news(*runs), news(*summaries)
    for name in ("before", "after", *PARTS, "release_by_series", "expected"):
        # A digest is in single precision.
        assert_allclose(result[name], expected[name], atol=1e-5, err_msg=name)
    far = posterior("2020-04", "--horizon", 15)
    assert_one_line(run("news", summaries[0], far, status=1), "only 12 months")
    replace(summaries[1], "digest/loading", lambda loading: loading[:, 1:])
    assert_one_line(run("news", *summaries, status=1), "shapes in /digest")
    with h5py.File(summaries[0], "a") as file:
        del file["digest"]
    assert_one_line(run("news", *summaries, status=1), "summarize it again")


@pytest.fixture
def pooled(run, posterior):
    def make(vintage, *flags):
        path = posterior(vintage, *flags, start="2016-01")
        run("bridge", path, "--part", "INDPRO=50", "-o", path.with_name("bridged.h5"))
        return path.with_name("bridged.h5")

    return make


def test_a_pooled_nowcast_is_traced_through_both_members(pooled, news):
    old, new = pooled("2020-02"), pooled("2020-03")
    result, bridge = news(old, new), read_group(new, "bridge")
    assert result["target"][-1] == "GDP 2020Q1"
    assert result["before"][-1] == pytest.approx(growth_draws(old, "2020Q1").mean())
    assert result["after"][-1] == pytest.approx(growth_draws(new, "2020Q1").mean())

    paths = Paths(new, parameters(series=7))
    regression = sum(slope * paths.row(name, "2019Q4" if name == "GDP" else "2020Q1", WEIGHTS)
                     for name, slope in zip(paths.names, bridge["coefficient"][0]))
    target = 0.3 * paths.row("GDP", "2020Q1", WEIGHTS) + 0.7 * regression
    facts = (paths.facts(*run, first="2016Q3") for run in [(old, "2020-02"), (new, "2020-03")])
    expected = dense_split(paths.mean, paths.covariance, *facts, target[None])
    for name in ("release_by_series", "revision_by_series"):
        assert np.abs(expected[name]).max() > 0.01
        assert_allclose(result[name][-1], expected[name][0], atol=1e-8, err_msg=name)


@pytest.mark.parametrize("flags", [[], ["--revised", "GDP"]])
def test_a_published_quarter_surprises_the_pooled_nowcast(pooled, news, flags):
    old, new = pooled("2020-03", *flags), pooled("2020-04", *flags)
    result = news(old, new, "--series", "GDP", "--month", "2020-02")
    assert result["target"][2] == "GDP 2020Q1"
    assert result["before"][2] == pytest.approx(growth_draws(old, "2020Q1").mean())
    surprise = result["actual"][-1] - result["expected"][-1]
    assert_allclose(result["release_by_series"][2], [0] * 6 + [surprise], atol=1e-8)
