"""The Python package, against the files that the tools write."""

import contextlib
import io
import json
import lzma
import os
import pickle
import shutil
import subprocess
import warnings
from types import SimpleNamespace
from unittest import mock

import h5py
import numpy as np
import pandas as pd
import pytest
from installed_library import ROOT
from numpy.testing import assert_allclose, assert_array_equal

import ragged
from ragged import _inputs, _options

SHORT = dict(chains=2, warmup=10, draws=12, thin=1, until_converged=False, without_pdf=True)
AWKWARD = ["-x", "a,b", 'say "c"', "Größe 日本", "NA", "$(touch ran)", "311", "=d;e"]
MONTHS = pd.period_range("2010-01", periods=60, freq="M")


@pytest.fixture(scope="module", autouse=True)
def home(bin_dir, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RAGGED", str(bin_dir / "ragged"))
        patch.setenv("MPLBACKEND", "agg")
        patch.chdir(tmp_path_factory.mktemp("home"))
        yield


@pytest.fixture(scope="module")
def guide(example):
    """The variables of the manual's example, and what it printed."""
    variables = {}
    with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
        warnings.simplefilter("ignore", ragged.RaggedWarning)
        exec(example["python"], variables)
    return SimpleNamespace(**variables, printed=printed.getvalue())


def noise(index, names=("A", "B")):
    random = np.random.default_rng(1)
    common = random.normal(size=(len(index), 1))
    return pd.DataFrame(common + random.normal(size=(len(index), len(names))), index, list(names))


def test_the_example_finds_the_simulated_cycle(guide):
    factor = guide.fit.factors.set_index("date")["mean"]
    cycle = pd.Series(guide.cycle[:, 0], guide.months.to_timestamp())
    assert factor[:"2024-10"].corr(cycle) > 0.9
    assert guide.printed.startswith("estimating")
    assert "Nowcast of GDP in 2024Q4" in repr(guide.later)


def test_tables_are_the_studys_own(guide):
    for name, table in ("factor", guide.fit.factors), ("loading", guide.fit.loadings):
        written = pd.read_csv(f"simulated/tables/{name}.csv", float_precision="round_trip")
        assert list(table) == list(written)
        assert_array_equal(table[["mean", "q05", "rhat"]], written[["mean", "q05", "rhat"]])
    history = guide.later.history
    latest = history[history["vintage"] == "2024-12-15"].reset_index(drop=True)
    pd.testing.assert_frame_equal(guide.later.nowcast, latest)
    assert latest["date"][0] == pd.Timestamp("2024-12-01") and latest["converged"].dtype == bool


def test_the_news_adds_up_to_the_change(guide):
    assert guide.fit.news.empty
    news = guide.later.news.query("period == '2024Q4'")
    assert list(news["series"]) == [*"ABCDEF", "GDP"]
    assert_allclose(news["release"].sum(), guide.later.nowcast["release"][0], rtol=1e-6)
    assert_allclose(news["actual"].iloc[0], 100 * guide.monthly["A"].pct_change().iloc[-2], 1e-6)
    assert news["series_units"].iloc[0] == "per cent a month"


def test_draws_are_labelled_as_the_tables_are(guide):
    means = guide.later.draws.mean(["chain", "draw"])
    assert "h_mean" not in means
    for row in guide.later.factors[::29].itertuples():
        assert_allclose(means["f"].sel(time=row.date, factor=row.factor), row.mean, atol=1e-5)
    for row in guide.later.tables["missing"].query("series != 'GDP'").itertuples():
        cell = (means["cell_series"] == row.series) & (means["cell_time"] == row.date.to_numpy())
        assert_allclose(means["y_missing"][cell], [row.mean], atol=1e-5)


def test_the_targets_draws_are_those_of_its_nowcast(guide):
    draws = guide.later.draws
    cells = draws["y_missing"].where(draws["cell_series"] == "GDP", drop=True)
    months = cells.where(cells["cell_time"] <= np.datetime64("2024-12-01"), drop=True)[..., -5:]
    quarter = (months.values @ [1, 2, 3, 2, 1]).ravel()
    growth = draws["growth_draws"].sel(quarterly_series="GDP", quarter="2024Q4").values.ravel()
    assert_allclose(np.corrcoef(quarter, np.log1p(growth / 100))[0, 1], 1, atol=1e-6)


def test_draws_that_another_run_replaced_are_refused(guide, tmp_path):
    shutil.copytree("simulated", tmp_path / "copy")
    fit = ragged.open(tmp_path / "copy")
    os.utime(tmp_path / "copy/2024-12-15/unbalanced/summary.h5")
    with pytest.raises(ragged.RaggedError, match="open it again"):
        fit.draws


def test_the_fan_is_the_outlook_and_opens_from_the_last_published_value(guide):
    lines = {line.get_label(): line.get_ydata() for line in guide.later.plot().lines}
    growth = guide.later.outlook.query("series == 'GDP' and measure == 'growth'")
    growth = growth[growth["period"].str.contains("Q")]
    published = 100 * ((guide.gdp / guide.gdp.shift()) ** 4 - 1)
    assert_allclose(lines["published"], published[-len(lines["published"]):], rtol=1e-6)
    assert_allclose(lines["mean"], [published.iloc[-1], *growth["mean"]], rtol=1e-6)
    drawn = guide.later.draws["growth_draws"].sel(quarterly_series="GDP", quarter="2025Q1")
    assert_allclose(drawn.median(), growth["q50"].iloc[1], rtol=1e-4)
    assert_array_equal(guide.fit.plot(factor=1).lines[0].get_ydata(), guide.fit.factors["mean"])
    with pytest.raises(ValueError, match="give one of level, growth"):
        guide.fit.plot("A", "size")


def test_a_scenario_holds_its_assumption_and_lowers_growth(guide):
    rows = guide.slump.difference.set_index(["series", "period", "measure"])
    assert_allclose(rows["scenario"]["A", "2025-03", "level"], 0.97 * guide.monthly["A"].iloc[-2],
                    rtol=1e-5)
    assert rows["difference"]["GDP", "2025Q1", "growth"] < -1
    assert guide.slump.folder == guide.fit.folder / "scenarios/slump"
    assert 'Scenario "slump"' in guide.slump.summary
    assert "baseline" in [line.get_label() for line in guide.slump.plot().lines]


def test_a_folder_reopens_at_any_vintage(guide):
    assert repr(ragged.open("simulated")) == repr(pickle.loads(pickle.dumps(guide.later)))
    earlier = ragged.open("simulated", vintage=pd.Timestamp("2024-11-15"))
    assert earlier.nowcast["mean"][0] == guide.later.history["mean"][0]
    outlook = earlier.outlook.set_index(["series", "period", "measure"])
    assert_allclose(outlook["mean"]["GDP", "2024Q4", "growth"], earlier.nowcast["mean"][0], 1e-5)
    drawn = earlier.draws["growth_draws"].sel(quarterly_series="GDP", quarter="2024Q4")
    assert_allclose(drawn.median(), outlook["q50"]["GDP", "2024Q4", "growth"], rtol=1e-4)
    with pytest.raises(ragged.RaggedError, match="has no vintage 2024-10; give one of its 2"):
        ragged.open("simulated", "2024-10")
    with pytest.raises(ragged.RaggedError, match="holds no results"):
        ragged.open(".")
    with pytest.raises(AttributeError, match="has no scores"):
        earlier.scores


def test_a_backtest_has_scores_and_can_be_compared(guide):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ragged.RaggedWarning)
        record = ragged.backtest([guide.monthly, guide.gdp], default_code=5, delays={"GDP": "1m"},
                                 from_=pd.Period("2024-03"), to="2024-04", quiet=True, **SHORT)
    assert list(record.history["vintage"].drop_duplicates().dt.day) == [31, 30]
    assert set(record.scores["series"]) == {"GDP"} and "pseudo real time" in record.summary
    both = ragged.compare(record, "simulated")
    assert "They share no vintage" in both.summary and "overview" in both.tables
    assert both.report().read_text().startswith("<!")


def test_names_and_values_arrive_exactly(tmp_path, capsys):
    frame = noise(MONTHS, AWKWARD)
    frame.iloc[-1, 0] = np.nan
    frame["<b>short"] = np.where(np.arange(60) < 57, np.nan, frame["311"] / 3)
    title, out = "--it's `x` $(touch ran) %s #\\", tmp_path / "-my $HOME's ünï"
    with pytest.warns(ragged.RaggedWarning) as notes:
        fit = ragged.fit(frame, output=out, default_code=1, codes={"a,b": 2, "-x": 1}, title=title,
                         series={"=d;e": "diff"}, anchors=AWKWARD[3], target="-x", quiet=True,
                         descriptions={"NA": "North; America"}, seasonal=False, **SHORT)
    assert capsys.readouterr().out == "" and not os.path.exists("ran")
    assert any("<b>short" in str(note.message) and note.filename == __file__ for note in notes)
    with h5py.File(out / "panel.h5") as file:
        panel = file["panel"]
        assert_array_equal(panel["level"], frame[AWKWARD][-len(panel["time"]):])
        assert list(panel["tcode"]) == [1, 2, 1, 1, 1, 1, 1, 2] and panel.attrs["title"] == title
        assert panel["description"][4] == b"North; America"
    assert list(fit.loadings["series"]) == AWKWARD == list(fit.draws["series"].values)
    assert set(fit.nowcast["series"]) == {"-x"}
    fit.summary += "<script>"
    assert "<td>-x</td>" in fit._repr_html_() and "<script>" not in fit._repr_html_()


STARTS = MONTHS.to_timestamp()
WIDE = noise(STARTS)


@pytest.mark.parametrize("data, last_day", [
    (noise(MONTHS.to_timestamp(how="end")), "2014-12-01"),
    (noise(STARTS.tz_localize("Asia/Tokyo")), "2014-12-01"),
    (noise(STARTS.date), "2014-12-01"),
    (noise(STARTS.astype(str)), "2014-12-01"),
    (WIDE.assign(when=STARTS).reset_index(drop=True), "2014-12-01"),
    (WIDE.stack().rename("value"), "2014-12-01"),
    (WIDE.astype("Float64")[::-1], "2014-12-01"),
    (noise(pd.period_range("2000Q1", periods=60, freq="Q-JUN")), "2014-06-01"),
    (noise(pd.period_range("2010-01-04", periods=60, freq="W-SUN")), "2011-02-26"),
])
def test_dates_may_come_in_any_form(run, tmp_path, data, last_day):
    result = run("transform", *_inputs.data_files([data], tmp_path), "--default-code", 1)
    with h5py.File(io.BytesIO(result.stdout)) as file:
        assert_array_equal(file["panel/level"], WIDE[2:])
        assert pd.Timestamp(file["panel/time"][-1], unit="D") == pd.Timestamp(last_day)


@pytest.mark.parametrize("names", [[0, 1], ["value"]])
def test_names_that_a_file_would_lose_are_kept(run, tmp_path, names):
    files = _inputs.data_files([noise(MONTHS, names)], tmp_path)
    with h5py.File(io.BytesIO(run("transform", *files, "--default-code", 1).stdout)) as file:
        assert list(file["panel/series"].asstr()) == list(map(str, names))


def test_keywords_become_flags(tmp_path):
    (tmp_path / "late.csv").touch()
    given = dict(start=pd.Period("2001Q1"), outliers=True, seasonal=False, seed=np.int64(3),
                 coverage=0.1 + 0.2, anchors=np.array(["A", "B"]), drop=("C", "-D"), title=None,
                 gap_sums=True, delays=["45d", os.path.relpath(tmp_path / "late.csv")])
    *words, path = _options.flags("fit", given, tmp_path)
    assert words == ["--start=2001-01", "--outliers", "--no-seasonal", "--seed=3",
                     "--coverage=0.30000000000000004", '--anchors=["A", "B"]', "--drop=C",
                     "--drop=-D", "--gap-sums=on", "--delays=45d"]
    assert path.startswith("--delays=/") and os.path.samefile(path[9:], tmp_path / "late.csv")
    word, = _options.flags("fit", {"config": {"dfm": {"floor": 0}}}, tmp_path)
    with open(word.removeprefix("--config=")) as file:
        assert json.load(file) == {"dfm": {"floor": 0}}


@pytest.mark.parametrize("data, options, kind, message", [
    (WIDE, {"defaultcode": 5}, TypeError, "did you mean 'default_code'"),
    (WIDE, {"refit": True}, TypeError, "unexpected keyword argument 'refit'"),
    (WIDE, {"outliers": "no"}, TypeError, "give True or False"),
    (WIDE, {"chains": 0}, ragged.RaggedError, "--chains: cannot be 0"),
    (WIDE, {}, ragged.RaggedError, "has no transformation codes"),
    (WIDE.to_numpy(), {}, TypeError, "cannot take ndarray"),
    (WIDE["A"].rename(None), {}, ValueError, "needs a name"),
    (noise(pd.period_range("2000Q1", periods=9, freq="Q-NOV")), {}, ValueError, "calendar's"),
    (WIDE, dict(SHORT, default_code=1, strict=True, rhat_limit=1), ragged.NotConverged, "NOT CONV"),
])
def test_a_failure_names_its_cause(data, options, kind, message):
    with pytest.raises(kind, match=message):
        ragged.fit(data, **options)


def test_without_the_command_it_says_how_to_install():
    with mock.patch.dict(os.environ, RAGGED="", PATH="/nowhere"):
        with pytest.raises(ragged.NotInstalled, match="make setup install"):
            ragged.open(".")


def test_a_released_study_opens_without_its_draws(tmp_path):
    def unpack(name, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        packed = ROOT / f"tests/fixtures/format-1/{name}.xz"
        path.write_bytes(lzma.decompress(packed.read_bytes()))

    summary = tmp_path / "2020-02/unbalanced/summary.h5"
    unpack("study-summary.h5", summary)
    for name in "news.h5", "scores.h5":
        unpack(name, tmp_path / name)
    subprocess.run([os.environ["RAGGED"], "realtime", summary, "--panel=unbalanced",
                    "-o", tmp_path / "realtime.csv"], check=True)
    study = ragged.open(tmp_path)
    with h5py.File(summary) as file, h5py.File(tmp_path / "news.h5") as news:
        assert_allclose(study.factors["mean"], file["factor/mean"][()].ravel(), rtol=1e-7)
        assert_allclose(study.loadings["sd"], file["loading/sd"][()].ravel(), rtol=1e-7)
        assert_allclose(study.news.groupby("target")["release"].sum(), news["news/release"][:2],
                        atol=1e-7)
    assert set(study.history["vintage"]) == {pd.Timestamp("2020-02-29")} and len(study.scores)
    with pytest.raises(ragged.RaggedError, match="has not kept the draws"):
        study.draws
    shutil.copy(summary, tmp_path)
    for name in "realtime.csv", "posterior.h5":
        unpack(name, tmp_path / name)
    assert ragged.open(tmp_path).draws["f"].dims == ("chain", "draw", "time", "factor")
