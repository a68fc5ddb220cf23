"""update-posterior and gibbs-dfm --start-from, on simulated vintages with a quarterly series."""

import io
import json
from types import SimpleNamespace

import h5py
import numpy as np
import pandas as pd
import pytest
from dense_news import explain
from held import QUARTER, read_paths, simulate
from panels import assert_one_line, read_group

NAMES = [*"ABCDEFGH", "GDP"]
MONTHS = pd.date_range("2000-01", periods=135, freq="MS")
FITTED = 116  # months: to August 2009
MODEL = {"factors": 2, "anchors": ["A", "B"], "blocks": ["all", "all"], "error_lags": 2,
         "factor_lags": 2, "drifting_means": ["GDP"], "white_errors": ["GDP"]}
CHAINS = ["--chains", 2, "--draws", 100, "--thin", 1, "--no-until-converged"]


def simulated_levels():
    world = simulate(np.random.default_rng(3), len(MONTHS), len(NAMES), 0.01, 0.99, 8)
    world.y[:, :2] = world.f + 0.3 * (world.y[:, :2] - world.f @ world.loading[:2].T)
    levels = pd.DataFrame(100 + world.y.cumsum(0), MONTHS, NAMES)
    growth = np.convolve(world.y[:, -1] + world.f[:, 0], QUARTER)[2:len(MONTHS):3]
    levels["GDP"] = pd.Series(100 + growth.cumsum(), MONTHS[2::3])
    return levels


def vintage(months):
    """Half of the series come a month late, and so does GDP."""
    levels = simulated_levels()[:months]
    levels.iloc[-1, 4:] = np.nan
    return levels


@pytest.fixture(scope="module")
def desk(run, bin_dir, tmp_path_factory):
    folder = tmp_path_factory.mktemp("update")
    settings = json.loads((bin_dir.parent / "pipelines/presets/robust.json").read_text())
    settings["dfm"] |= MODEL
    config = folder / "settings.json"
    config.write_text(json.dumps(settings))

    def pattern(levels, *flags, recipes=()):
        panel = run("transform", "--default-code", 2, *recipes,
                    stdin=levels.to_csv(index_label="date")).stdout
        return run("pattern", "-c", config, *flags, stdin=panel).stdout

    def estimate(data, *flags, **options):
        data = run("sample-missing", stdin=run("build-precision", "-c", config, stdin=data).stdout)
        return run("gibbs-dfm", "-c", config, *CHAINS, *flags, stdin=data.stdout, **options)

    def update(levels, *flags, start=folder / "fit.h5", **options):
        data = levels if isinstance(levels, bytes) else pattern(levels)
        return run("update-posterior", start, *flags, stdin=data, **options)

    estimate(pattern(vintage(FITTED)), "-o", folder / "fit.h5")
    return SimpleNamespace(fit=folder / "fit.h5", pattern=pattern, estimate=estimate, update=update)


def edge(result):
    """The draws of the last six months."""
    return read_paths(io.BytesIO(result.stdout))[:, -6:]


def assert_near(draws, expected):
    """As near as an update should be to a refit."""
    assert (np.abs(draws.mean(0) - expected.mean(0)) <= 0.15 * expected.std(0) + 1e-5).all()


def attributes(output, group="posterior"):
    with h5py.File(io.BytesIO(output)) as file:
        return dict(file[group].attrs)


def test_it_holds_the_parameters_and_the_earlier_factors(desk):
    result = desk.update(vintage(FITTED + 2))
    old, new = read_group(desk.fit, "posterior"), read_group(result.stdout, "posterior")
    assert set(old) == set(new) and result.stderr == ""
    for name in "loading", "psi", "phi", "sigma2_h", "sigma2_trend":
        np.testing.assert_array_equal(new[name], old[name][:, 1::2])
    start = FITTED - 2 - 12
    np.testing.assert_array_equal(new["f"][:, :, :start], old["f"][:, 1::2, :start])
    assert (new["f"][:, :, start] != old["f"][:, 1::2, start]).all()
    assert "refit_due" not in attributes(result.stdout)


def test_the_same_data_give_the_same_nowcast(desk):
    """Exactly from run to run; the fit's but for its Monte Carlo error; and under another seed, far
    closer than as many independent draws would be."""
    data = desk.pattern(vintage(FITTED))
    first = desk.update(data, "--threads", 1)
    draws, fitted = edge(first), read_paths(desk.fit)[:, -6:]
    np.testing.assert_array_equal(draws, edge(desk.update(data, "--threads", 2)))
    drawn = fitted.std(0) > 1e-6

    def distance(other):
        return np.sqrt(np.mean(((other.mean(0) - draws.mean(0))[drawn] / fitted.std(0)[drawn])**2))

    assert distance(fitted) < 2 * np.sqrt(2 / len(fitted))
    assert distance(edge(desk.update(data, "--seed", 2))) < np.sqrt(2 / len(draws)) / 3


def test_a_new_base_name_order_or_start_changes_nothing(desk):
    levels = vintage(FITTED + 1)
    expected = edge(desk.update(levels))
    other = levels.assign(C=3 * levels.C).rename(columns={"D": "RENAMED"})
    result = desk.update(pd.concat([other[:3].shift(-3, freq="MS"), other]))
    assert result.stderr == ""
    rebased = edge(result) / [1, 1, 3, *[1] * 8]
    np.testing.assert_allclose(rebased.mean(0), expected.mean(0), atol=0.02)
    reordered = edge(desk.update(levels[NAMES[::-1]].iloc[12:]))
    assert_near(reordered[:, :, [*range(8, -1, -1), 9, 10]], expected)


def test_the_change_is_the_sum_of_releases_and_revisions(desk, run, tmp_path):
    """Through a newly published quarter, from summaries."""
    paths = []
    for months in range(FITTED, FITTED + 6):
        levels = vintage(months)
        levels.iloc[-3, 0] += 0.3
        paths.append(tmp_path / f"{months}.h5")
        run("summarize", "-o", paths[-1], stdin=desk.update(levels).stdout)
    changes, remainders = [], []
    for old, new in zip(paths, paths[1:]):
        news, quarters = explain(run, old, new, "--series", "GDP"), read_group(new, "aggregate")
        means = dict(zip(quarters["period"], quarters["mean"]))
        np.testing.assert_allclose(news["after"][2:], [means[name] for name in news["target"][2:]],
                                   atol=1e-5)
        assert not news["reestimation"].any() and news["revision"].all()
        changes += list((news["after"] - news["before"])[2:])
        remainders += list(news["remainder"][2:])
    assert 0 < np.linalg.norm(remainders) < 0.1 * np.linalg.norm(changes)
    assert explain(run, desk.fit, paths[1])["reestimation"].all()


def test_a_refit_on_the_same_data_is_all_reestimation(desk, run, tmp_path):
    data = desk.pattern(vintage(FITTED + 1))
    refit, old, new = (tmp_path / name for name in ["refit.h5", "old.h5", "new.h5"])
    desk.estimate(data, "-o", refit)
    desk.update(data, "-o", old)
    desk.update(data, "-o", new, start=refit)
    news = explain(run, old, new, "--series", "GDP")
    assert news["reestimation"].all()
    np.testing.assert_allclose(news["reestimation"], news["after"] - news["before"], atol=1e-6)


@pytest.mark.parametrize("part, series", [("release", 4), ("revision", 2)])
def test_a_series_is_credited_with_the_change_in_its_own_variances(desk, run, tmp_path, part,
                                                                   series):
    """If no other variance moves or is uncertain, its part is the change in the conditional mean.

    The news between fits, which is tested against dense algebra, gives those means.
    """
    levels = vintage(FITTED + 2)
    old, new = tmp_path / "old.h5", tmp_path / "new.h5"
    run("summarize", "-o", old, stdin=desk.update(levels).stdout)
    levels.iloc[-1, series] = levels.iloc[-2, series] + 8
    run("summarize", "-o", new, stdin=desk.update(levels).stdout)
    with h5py.File(old) as before, h5py.File(new, "r+") as after:
        variances = before["digest/log_variance"][:]
        variances[:, -12:, series] += 1
        after["digest/log_variance"][:] = variances
        after["digest/log_variance_sd"][:] = 0
    news = explain(run, old, new, "--series", "GDP")
    for path in old, new:
        with h5py.File(path, "r+") as file:
            del file["summary"].attrs["fit_id"]
    first, second = (explain(run, old, path, "--series", "GDP") for path in [old, new])
    change = second["after"] - second["remainder"] - (first["after"] - first["remainder"])
    assert np.abs(change - second[part]).max() > 1e-3
    np.testing.assert_allclose(news[f"{part}_by_series"][:, series], change, atol=1e-5)
    np.testing.assert_allclose(news[part], change, atol=1e-5)


def test_exact_information_holds_in_every_draw_even_of_old_months(desk, tmp_path):
    levels = vintage(FITTED + 1)
    withdrawn = levels.copy()
    withdrawn.iloc[40, 2] = np.nan
    outside = tmp_path / "outside.csv"
    outside.write_text("series,date,value\nA,2010-01,2.5\n")
    result = desk.update(desk.pattern(withdrawn, "--horizon", 4, "--outside", outside))
    paths = read_paths(io.BytesIO(result.stdout))
    first = FITTED + 1 - 2  # October 2009
    np.testing.assert_allclose(paths[:, first + 3, 0], 2.5, atol=1e-4)
    np.testing.assert_allclose(paths[:, 38:40, 2].sum(1), levels.C.diff(2).iloc[41], atol=1e-4)
    assert paths[:, 38, 2].std() > 0.1


def test_a_series_that_goes_missing(desk, run):
    result = desk.update(vintage(FITTED + 1).drop(columns="A"))
    assert "does without these series of the fit: A;" in result.stderr
    assert list(read_group(result.stdout)["series"]) == NAMES[1:]
    run("summarize", stdin=result.stdout)


def with_shock(levels):
    levels.iloc[-2:] -= 25
    return levels


@pytest.mark.parametrize("levels, reason", [
    (with_shock(vintage(FITTED + 3)), "the shocks of 2009-10 are"),
    (vintage(FITTED + 13), "13 months of data have come since the fit"),
    (vintage(FITTED + 1).assign(NEW=np.random.default_rng(1).normal(size=FITTED + 1)),
     "leaves out the new or recoded series NEW"),
    (vintage(FITTED + 1).eval("C = C + A"), "rewritten the history of C"),
], ids=["shock", "age", "new series", "redefined series"])
def test_it_says_when_a_refit_is_due(desk, run, levels, reason):
    result = desk.update(levels)
    assert "a refit is due: " in result.stderr and reason in result.stderr
    summary = attributes(run("summarize", stdin=result.stdout).stdout, "summary")
    assert reason in str(summary["refit_due"]) and "2009-09" in str(summary["fit_vintage"])


def test_an_update_of_an_update_is_one_of_the_same_fit(desk, tmp_path):
    desk.update(vintage(FITTED + 1), "-o", tmp_path / "first.h5")
    direct = desk.update(vintage(FITTED + 3))
    second = desk.update(vintage(FITTED + 3), start=tmp_path / "first.h5")
    for name in "fit_id", "fit_vintage", "fit_draws":
        assert attributes(second.stdout)[name] == attributes(direct.stdout)[name]
    assert_near(edge(second), edge(direct))


def test_score_and_report_take_updates(desk, run, tmp_path):
    for months, name in (FITTED + 1, "2009-10"), (FITTED + 2, "2009-11"):
        folder = tmp_path / name / "unbalanced"
        folder.mkdir(parents=True)
        (folder.parent / "panel.h5").write_bytes(desk.pattern(vintage(months)))
        desk.update(folder.parent.joinpath("panel.h5").read_bytes(), "-o", folder / "posterior.h5")
        run("summarize", folder / "posterior.h5", "-o", folder / "summary.h5")
    assert read_group(run("score", tmp_path).stdout, "scores")["count"].sum() > 0
    run("report", tmp_path, "-o", tmp_path / "report.html")
    assert "2009Q4" in (tmp_path / "report.html").read_text().replace(" Q4", "Q4")


def test_what_it_refuses(desk, run, tmp_path):
    run("summarize", desk.fit, "-o", tmp_path / "summary.h5")
    newer = vintage(FITTED + 1)
    absurd = newer.copy()
    absurd.iloc[-1, 0] = 1e9
    for result, words in [
        (desk.update(vintage(FITTED - 1), status=1), "has seen later data"),
        (desk.update(newer, start=tmp_path / "summary.h5", status=1), "is a summary"),
        (desk.update(newer.shift(240, freq="MS"), status=1), "do not continue those of the fit"),
        (desk.update(desk.pattern(newer, recipes=["--series", "GDP=dlog"]), status=1),
         "lacks the target GDP"),
        (desk.update(absurd, status=1), "A of 2009-09-01 is"),
        (run("update-posterior", status=2), "a posterior is needed"),
    ]:
        assert_one_line(result, words)


def test_a_refit_starts_where_the_last_one_ended(desk):
    """With no warm-up, its first draws are already those of a settled chain."""
    levels = vintage(FITTED + 2)
    data = desk.pattern(levels.assign(A=10 * levels.A, NEW=levels.B + levels.C.diff()))
    settled = read_group(desk.estimate(data).stdout, "posterior")
    result = desk.estimate(data, "--start-from", desk.fit, "--warmup", 0, "--draws", 1)
    assert "afresh" not in result.stderr
    first = read_group(result.stdout, "posterior")
    for name in "f", "h_level":
        z = (first[name] - settled[name].mean((0, 1))) / settled[name].std((0, 1))
        assert np.sqrt(np.mean(z**2)) < 2


def test_a_refit_of_another_model_starts_afresh(desk):
    data, short = desk.pattern(vintage(FITTED + 1)), ["--warmup", 0, "--draws", 2]
    for flags, reason in [(["--anchors", '["C", "B"]'], "C did not anchor its factor 1"),
                          (["--error-lags", 1], "other factors, lags or tails")]:
        result = desk.estimate(data, *short, *flags, "--start-from", desk.fit)
        assert "the chains start afresh" in result.stderr and reason in result.stderr
        cold = read_group(desk.estimate(data, *short, *flags).stdout, "posterior")
        np.testing.assert_array_equal(read_group(result.stdout, "posterior")["f"], cold["f"])
