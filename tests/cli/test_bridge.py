"""bridge, on a GDP that is a known sum of its indicators and a posterior whose draws are noise."""

import io

import h5py
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from panels import assert_one_line, read_group
from quarters import WEIGHTS, growth_draws
from revisions import parameters, write_run

MONTHS = pd.period_range("1980-01", "2019-12", freq="M")
RANDOM = np.random.default_rng(3)
X = pd.DataFrame(RANDOM.normal(1, [1, 20, 1, 1], (len(MONTHS), 4)), MONTHS, list("ABCD"))
SUMS = sum(w * X.shift(lag) for lag, w in enumerate(WEIGHTS))[5::3].asfreq("Q")
NOISE = pd.Series(RANDOM.normal(0, 0.3, len(SUMS)), SUMS.index)
GDP = 2 + 0.8 * SUMS.A - 0.03 * SUMS.B + NOISE


@pytest.fixture
def posterior(run, tmp_path):
    """Every month of 2019Q4 is out, but not its GDP. A quarter is appended."""

    def make(gdp=GDP[:-1], flags=(), **others):
        quarters = pd.DataFrame({**others, "GDP": 100 * np.expm1(gdp / 100)})
        X.join(quarters.asfreq("M", how="end")).to_csv(tmp_path / "data.csv", index_label="date")
        run("transform", tmp_path / "data.csv", "--default-code", 1, "--series", "GDP=growth",
            "-o", tmp_path / "panel.h5")
        chains = [parameters(series=X.shape[1] + quarters.shape[1])] * 2
        path = write_run(run, tmp_path / "panel.h5", chains, 100, ["--horizon", 3, *flags])
        # As under a sampler, a published quarter is the same in every draw.
        with h5py.File(path, "a") as file:
            cells, past = file["posterior/y_missing"], slice(-len(MONTHS), -6)
            cells[..., past] = cells[0, 0, past]
        return path

    return make


@pytest.fixture
def bridge(run):
    def pool(path, *flags):
        group = read_group(run("bridge", path, *flags).stdout, "bridge")
        return group | {"slopes": dict(zip(group["series"].astype(str), group["coefficient"].T))}

    return pool


def test_with_normal_errors_and_equal_weights_it_is_near_least_squares(posterior, bridge, tmp_path):
    (tmp_path / "plain.json").write_text('{"bridge": {"degrees_of_freedom": 1000}}')
    result = bridge(posterior(), "-c", tmp_path / "plain.json", "--half-life", 1e6)
    design = SUMS.assign(one=1).to_numpy()
    slopes = np.linalg.lstsq(design[:-1], GDP[:-1], rcond=None)[0]
    errors = 0.3 * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
    assert (np.abs(result["coefficient"][0, :4] - slopes[:4]) < errors[:4]).all()
    assert result["bridge_mean"][0] == pytest.approx(design[-1] @ slopes, abs=0.3)
    assert result["bridge_sd"][0] == pytest.approx(0.3, rel=0.3)
    assert result["bridge_sd"][1] > 3 * result["bridge_sd"][0]


def test_the_pool_averages_the_members_and_moves_nothing_published(run, posterior, tmp_path):
    before, after = posterior(), tmp_path / "bridged.h5"
    run("bridge", before, "--bridge-share", 0.25, "-o", after)
    group = read_group(after, "bridge")
    summary = run("summarize", after).stdout
    rows = pd.read_csv(io.BytesIO(run("realtime", "--nowcasts", stdin=summary).stdout))
    assert list(rows.period) == ["GDP 2019Q4", "GDP 2020Q1"]
    for p, quarter in enumerate(["2019Q4", "2020Q1"]):
        own, pooled = growth_draws(before, quarter), growth_draws(after, quarter)
        assert_allclose(rows.loc[p, ["factor_mean", "bridge_mean", "mean"]].astype(float),
                        [own.mean(), group["bridge_mean"][p], pooled.mean()], 1e-5)
        assert pooled.mean() == pytest.approx(0.75 * own.mean() + 0.25 * rows.bridge_mean[p], 1e-5)
        # Independent draws would give the root of the sum of squares.
        assert pooled.std() == pytest.approx(0.75 * own.std() + 0.25 * group["bridge_sd"][p], 0.02)
    old, new = (read_group(path, "posterior")["y_missing"] for path in (before, after))
    assert_array_equal(old[..., :-6], new[..., :-6])
    assert_one_line(run("bridge", after, status=1), "pooled already")


def test_an_outlier_moves_little_and_recent_years_count_more(posterior, bridge):
    calm = bridge(posterior())
    shocked = bridge(posterior(GDP[:-1].mask(GDP.index[:-1] == "2018Q2", -60)))
    assert_allclose(shocked["slopes"]["A"], calm["slopes"]["A"], atol=0.02)
    assert shocked["bridge_mean"][0] == pytest.approx(calm["bridge_mean"][0], abs=0.1)

    steeper = posterior((GDP + SUMS.A * (GDP.index.year >= 2010))[:-1])
    assert bridge(steeper, "--half-life", 2)["slopes"]["A"][0] == pytest.approx(1.8, abs=0.1)
    assert bridge(steeper, "--half-life", 1000)["slopes"]["A"][0] < 1.2


def test_a_list_of_series_and_prior_weights(posterior, bridge):
    path = posterior()
    for names in ["A", "C"], ["-B", "-D"]:
        slopes = bridge(path, *(f"--bridge-series={name}" for name in names))["slopes"]
        assert [name for name in "ABCD" if slopes[name][0]] == ["A", "C"]
    slopes = bridge(path, "--part", "A=0.75+-0", "--part", "B=1+-10", "--part", "Z?=1")["slopes"]
    assert slopes["A"][0] == pytest.approx(0.75)
    assert slopes["B"][0] == pytest.approx(-0.03, abs=0.005)
    assert 0.55 < bridge(path, "--part", "A=0.5+-0.03")["slopes"]["A"][0] < 0.78


def test_a_quarterly_series_counts_only_where_it_is_out_first(posterior, bridge):
    assert not bridge(posterior(Survey=NOISE[:-1]))["slopes"]["Survey"].any()
    early = bridge(posterior(Survey=NOISE))["slopes"]["Survey"]
    assert early[0] != 0 and early[1] == 0


def test_outside_information_outranks_it(posterior, bridge, tmp_path):
    (tmp_path / "survey.csv").write_text("series,date,value,sd\nGDP,2019Q4,1,0.5\n")
    result = bridge(posterior(flags=["--outside", tmp_path / "survey.csv"]))
    assert list(result["period"].astype(str)) == ["GDP 2020-03-01"]
    assert not result["shift"][:-3].any()


def test_with_nothing_to_pool_the_draws_pass_through(run, posterior):
    for gdp, flags, note in (GDP[:-1], ["--bridge", "off"], ""), (GDP[-9:-1], [], "too few"):
        path = posterior(gdp)
        result = run("bridge", path, *flags)
        assert note in result.stderr
        assert_array_equal(*(read_group(file, "posterior")["y_missing"]
                             for file in (path, result.stdout)))


def test_bad_names_and_weights_are_refused(run, posterior):
    path = posterior()
    for flag, value, status, words in [
        ("--part", "A", 2, "TRADE=0.8"), ("--part", "A=1+--1", 2, "TRADE=0.8"),
        ("--part", "A=nan", 2, "TRADE=0.8"), ("--part", "Z=1", 1, "Z"),
        ("--part", "GDP=1", 1, "the target itself"), ("--bridge-series", "Z", 1, "Z"),
        ("--bridge-share", "1.5", 2, "--bridge-share"),
    ]:
        assert words in run("bridge", path, flag, value, status=status).stderr
