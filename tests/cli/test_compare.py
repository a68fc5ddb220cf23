"""compare-runs, against numbers worked out from the two folders with pandas and statsmodels."""

import json
import shutil

import h5py
import numpy as np
import pandas
import pytest
import statsmodels.api as sm
import xarray
from panels import assert_one_line
from reports import markup_of, prose_of, table, write_gdp_study
from scipy import stats
from studies import MARKUP

DIFFER, AGREE = "differ by more than Monte Carlo", "show no clear difference"


@pytest.fixture
def compare(run, tmp_path):
    """Writes the page in tmp_path, and returns the verdict."""
    return lambda a, b: run("compare-runs", a, b, "-o", tmp_path / "report.html").stdout.decode()


@pytest.fixture(scope="module")
def fit(run, tmp_path_factory):
    """Fits one simulated panel, in a folder of its own with its own copy of the data."""
    data = tmp_path_factory.mktemp("data")
    run("simulate", "--series", 12, "--factors", 2, "--months", 80, "--vintages", 1, "-o", data)

    def make(seed=1, pattern=(), **model):
        out = tmp_path_factory.mktemp("fit")
        (out / "settings.json").write_text(json.dumps({
            "dfm": {"factors": 2, **model},
            "sampler": {"warmup": 100, "draws": 200, "thin": 1, "search_rounds": 0, "seed": seed,
                        "crossing_sweeps": 0}}))
        stream = run("transform", shutil.copy(data / "2020-06.csv", out)).stdout
        for words in (["pattern", *pattern], ["build-precision"], ["sample-missing"],
                      ["gibbs-dfm", "--threads", 1], ["summarize"]):
            stream = run(*words, "-c", out / "settings.json", stdin=stream).stdout
        (out / "summary.h5").write_bytes(stream)
        return out

    return make


@pytest.fixture(scope="module")
def base(fit):
    return fit()


@pytest.fixture
def copy(base, tmp_path):
    return shutil.copytree(base, tmp_path / "copy")


def group(folder, name):
    return xarray.load_dataset(folder / "summary.h5", group=name)


def differences(folder):
    rows = table(folder, "setup").fillna("").astype(str)
    return {(row.kind, row.name): (row.a, row.b) for row in rows.itertuples()}


def test_two_seeds_differ_by_monte_carlo_error_alone(compare, fit, base, tmp_path):
    other = fit(seed=2)
    verdict = compare(base, other)
    assert AGREE in verdict and verdict == (tmp_path / "report-files/verdict.txt").read_text()
    assert differences(tmp_path) == {("setting", "sampler.seed"): ("1", "2")}

    a, b = group(base, "factor"), group(other, "factor")
    z = (b["mean"] - a["mean"]) / np.sqrt(sum(f["sd"] ** 2 / f["ess_bulk"] for f in (a, b)))
    assert table(tmp_path, "factors")["z"].values == pytest.approx(z.T.values.ravel(), abs=1e-5)
    overview = table(tmp_path, "overview").set_index("what").loc["factors"]
    assert overview["beyond"] == pytest.approx(float((abs(z) > stats.norm.isf(0.025)).mean()))
    assert overview["rms_z"] == pytest.approx(float(np.sqrt((z**2).mean())))
    assert f"{overview['beyond']:.0%} of the factors' estimates" in verdict

    a, b = group(base, "missing"), group(other, "missing")
    z = (b["mean"] - a["mean"]) / np.sqrt(sum(f["sd"] ** 2 / f["ess_bulk"] for f in (a, b)))
    with h5py.File(base / "summary.h5") as file:
        at_edge = file["pattern/cell_gap"][()] == 2
    assert at_edge.any()
    listed = sorted(table(tmp_path, "nowcasts")["z"])
    assert listed == pytest.approx(sorted(z.values[at_edge]), abs=1e-4)


def test_a_changed_prior_does_not(compare, fit, base, tmp_path):
    assert DIFFER in compare(base, fit(priors={"loading_variance": 0.01}))
    assert differences(tmp_path) == {("setting", "dfm.priors.loading_variance"): ("1", "0.01")}


def test_one_period_far_out_is_a_difference(compare, base, copy):
    assert "identical" in compare(base, copy)
    with h5py.File(copy / "summary.h5", "a") as file:
        file["factor/mean"][-1, 0] += 0.5 * file["factor/sd"][-1, 0]
    assert DIFFER in compare(base, copy)


def test_factors_are_paired_by_anchor_and_then_by_correlation(compare, base, copy, tmp_path):
    with h5py.File(copy / "summary.h5", "a") as file:
        for array in "mean", "sd", "quantiles", "ess_bulk":
            file["factor"][array][...] = file["factor"][array][()][..., ::-1]
        file["factor/mean"][:, 0] = 1 - 3 * file["factor/mean"][:, 0]
        file["factor/sd"][:, 0] *= 3
        first = json.loads(file["summary"].attrs["anchors"])[0]
        file["summary"].attrs["anchors"] = json.dumps([MARKUP, first])
    compare(base, copy)
    pairs = table(tmp_path, "pairs")
    assert pairs[["factor_a", "factor_b", "paired_by"]].values.tolist() == [
        [1, 2, "anchor"], [2, 1, "correlation"]]
    rows = table(tmp_path, "factors")
    assert rows["mean_b"].values == pytest.approx(rows["mean_a"].values, abs=1e-6)
    assert rows["sd_b"].values == pytest.approx(rows["sd_a"].values)
    means = [group(folder, "factor")["mean"].values.T for folder in (base, copy)]
    assert table(tmp_path, "correlations")[["b1", "b2"]].values == pytest.approx(
        np.corrcoef(*means)[:2, 2:])
    assert MARKUP not in markup_of(tmp_path)


def test_factors_that_traded_places_are_paired_despite_their_anchors(compare, base, copy, tmp_path):
    with h5py.File(copy / "summary.h5", "a") as file:
        file["factor/mean"][...] = file["factor/mean"][()][:, ::-1]
    compare(base, copy)
    assert list(table(tmp_path, "pairs")["factor_b"]) == [2, 1]


def test_other_series_and_fewer_factors(compare, fit, base, tmp_path):
    assert "2 and 1 factors" in compare(base, fit(pattern=["--drop", "SIM009"], factors=1))
    found = differences(tmp_path)
    assert found["stage", "pattern"] == ("pattern", "pattern --drop SIM009")
    assert found["data", "series that the other lacks"] == ("SIM009", "")
    assert "SIM009" not in set(table(tmp_path, "nowcasts")["series"])


def test_a_script_shows_as_its_stage(compare, base, copy, tmp_path):
    (copy / "commands.txt").write_text(
        "sh -c 'clip \"$@\"' 'my tools/clip.sh' x/panel.h5 -o x/pattern.h5 -c s.json  # pattern.h5")
    compare(base, copy)
    swapped = {("stage", "pattern"): ("pattern", "sh -c 'clip \"$@\"' clip.sh")}
    assert differences(tmp_path) == swapped

    # As the last release recorded it.
    (copy / "commands.txt").unlink()
    (copy / ".stages").mkdir()
    (copy / ".stages/pattern").write_text("sh -c 'clip \"$@\"' tools/clip.sh\n{}\n")
    compare(base, copy)
    assert differences(tmp_path) == swapped


@pytest.fixture(scope="module")
def studies(run, tmp_path_factory):
    """Two studies of GDP with other draws. B lacks the first vintage, and the given outcomes."""
    months = [str(month) for month in pandas.period_range("2018-12", "2019-11", freq="M")]
    a = write_gdp_study(run, tmp_path_factory.mktemp("a"), months)
    b = shutil.copytree(a, tmp_path_factory.mktemp("b") / "study")
    shutil.rmtree(b / months[0])
    (b / months[-1] / "unbalanced/posterior.h5").unlink()
    rng = np.random.default_rng(5)
    for summary in sorted(b.glob("*/unbalanced/summary.h5")):
        with h5py.File(summary, "a") as file:
            draws = file["edge/draws"]
            draws[...] = draws[()] + rng.normal(0, 0.5)
            file["aggregate/mean"][...] = file["aggregate/mean"][()] + 0.25
    rivals = a / "advance.csv"
    rivals.write_text("quarter,advance,bank\n2018Q4,1,1\n2019Q1,3.1,2\n2019Q2,2,2\n2019Q3,1.9,2\n")
    run("score", a, "--rivals", rivals, "--csv", a / "scores", "-o", a / "scores.h5")
    run("score", b, "-o", b / "scores.h5")
    run("score", b, "--rivals", rivals, "--csv", b / "scores")
    return a, b


@pytest.fixture(scope="module")
def scored(run, studies, tmp_path_factory):
    out = tmp_path_factory.mktemp("page")
    run("compare-runs", *studies, "-o", out / "report.html")
    return out


def diebold_mariano(losses, steps):
    n = len(losses)
    fit = sm.OLS(losses, np.ones(n)).fit(cov_type="HAC", cov_kwds={
        "maxlags": steps - 1, "kernel": "uniform", "use_correction": False})
    statistic = fit.tvalues[0] * np.sqrt((n + 1 - 2 * steps + steps * (steps - 1) / n) / n)
    return statistic, 2 * stats.t.sf(abs(statistic), n - 1)


@pytest.mark.parametrize("series, horizon, query, steps", [
    ("GDP", "all", "months_to_release > 0", 1),
    ("GDP", "months to release: 2", "months_to_release == 2", 1),
    ("all series", "edge", "ahead == 0", 1),
    ("all series", "1 ahead", "ahead == 1", 2),
])
def test_scores_are_of_the_common_nowcasts(scored, studies, series, horizon, query, steps):
    name = "quarterly_nowcasts" if series == "GDP" else "nowcasts"
    a, b = (pandas.read_csv(study / f"scores/{name}.csv", index_col=["vintage", "series", "date"])
            .dropna(subset="actual").query(query) for study in studies)
    assert len(b) < len(a) or horizon.endswith("2")
    a = a.loc[b.index]
    unit = 1 if series == "GDP" else np.sqrt(a["unit"] * b["unit"])
    squared = [((side["model_mean"] - side["actual"]) / unit) ** 2 for side in (a, b)]
    crps = [side["model_crps"] / unit for side in (a, b)]
    expected = [len(b), *(np.sqrt(loss.mean()) for loss in squared), *(c.mean() for c in crps)]
    for of_a, of_b in squared, crps:
        expected += diebold_mariano((of_b - of_a).groupby("date").sum().values, steps)
    row = table(scored, "scores").set_index(["series", "horizon"]).loc[series, horizon]
    columns = "count rmse_a rmse_b crps_a crps_b dm dm_p crps_dm crps_dm_p".split()
    assert list(row[columns]) == pytest.approx(expected, rel=1e-4)
    if horizon == "all":
        assert f"On {len(b)} past nowcasts of GDP" in prose_of(scored)


def test_the_targets_nowcasts_are_compounded(scored, studies):
    verdict = (scored / "report-files/verdict.txt").read_text()
    rows = table(scored, "nowcasts").query("series == 'GDP'")
    assert rows["vintage"].nunique() == 11
    for study, side in zip(studies, "ab"):
        growth = group(study / "2019-11/unbalanced", "aggregate")["mean"].values[-1]
        assert rows[f"mean_{side}"].iloc[-1] == pytest.approx(100 * np.expm1(growth / 100))
        assert f"{100 * np.expm1(growth / 100):.2f}%".replace("-", "−") in verdict


def test_runs_outside_a_studys_range_are_left_out(compare, studies, tmp_path):
    narrowed = shutil.copytree(studies[1], tmp_path / "narrowed")
    (narrowed / ".stages").mkdir()
    runs = "2019-03/unbalanced 2019-04/unbalanced"
    (narrowed / ".stages/runs").write_text(f"{runs} finished {runs}\n")
    with h5py.File(narrowed / "2019-03/unbalanced/summary.h5", "a") as file:
        file.attrs["source_checksum"] = "cksum 1 2"
    compare(studies[0], narrowed)
    assert differences(tmp_path) == {("data", "other vintages whose files differ"): ("", "2019-03")}
    assert set(table(tmp_path, "nowcasts")["vintage"]) == {"2019-03", "2019-04"}


def test_a_script_shows_behind_an_update_of_its_fit(compare, studies, tmp_path):
    updated = shutil.copytree(studies[1], tmp_path / "updated")
    (updated / "2019-06/fit").mkdir()
    (updated / "2019-06/fit/commands.txt").write_text("mine.py a.h5 -o b.h5  # posterior.h5\n")
    (updated / "2019-11/unbalanced/commands.txt").write_text(
        "update-posterior b.h5 c.h5 -o d.h5  # posterior.h5\n")
    compare(studies[1], updated)
    assert differences(tmp_path)["stage", "gibbs-dfm"] == ("", "mine.py")


def test_folders_that_share_no_vintage_say_so(compare, base, studies, tmp_path):
    assert "2020-06 stands beside 2019-11" in compare(base, studies[0])
    assert "has no scores" in prose_of(tmp_path)


def test_what_cannot_be_compared_is_refused(run, base, copy, tmp_path):
    page = tmp_path / "new/report.html"
    assert_one_line(run("compare-runs", base, tmp_path / "no", "-o", page, status=1), "No such")
    assert "two folders" in run("compare-runs", base, "-o", page, status=2).stderr
    with h5py.File(copy / "summary.h5", "a") as file:
        del file["factor"]
    assert_one_line(run("compare-runs", base, copy, "-o", page, status=1), "VAR")
    assert not page.parent.exists()

    (copy / "report.html").write_text("a study's own")
    refusal = run("compare-runs", base, base, "-o", copy / "report.html", status=1)
    assert_one_line(refusal, "not a comparison")
    assert (copy / "report.html").read_text() == "a study's own"
