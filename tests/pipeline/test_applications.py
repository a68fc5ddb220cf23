"""applications.mk from another folder, on made-up series and a loopback server."""

import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from archives import zip_of
from mixed import publish, walk
from posteriors import read_group

MAKEFILE = Path(__file__).resolve().parents[2] / "pipelines" / "applications.mk"
SHORT = "--chains 2 --warmup 10 --draws 12 --thin 1"
WEEKS = pd.date_range("2018-01-06", "2022-12-31", freq="W-SAT")
MONTHS = pd.date_range("2010-01-01", "2022-12-01", freq="MS")
GDP = publish(walk(MONTHS, 1), "Q", "mean")


def text_of(**series):
    return pd.DataFrame(series).to_csv(index_label="observation_date").encode()


def address_of(name):
    return f"fredgraph.csv?id={name}"


@pytest.fixture
def make(tmp_path, shell_environment, bin_dir, site):
    def call(goal, succeeds=True, **variables):
        variables = {"BIN": bin_dir, "FRED_URL": site.url, "FRED_SERIES_URL": site.url,
                     "OUT": "out", "GIBBS_VAR": SHORT, "THREADS": 1, **variables}
        result = subprocess.run(
            ["make", "-f", MAKEFILE, goal, *(f"{k}={v}" for k, v in variables.items())],
            cwd=tmp_path, env=shell_environment, text=True, timeout=600,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        )
        assert (result.returncode == 0) == succeeds, result.stdout
        return result.stdout

    return call


def test_weekly_gdp_is_fetched_estimated_and_drawn(make, site, tmp_path):
    series = {"ICSA": walk(WEEKS, 2), "DGS1": walk(pd.bdate_range("2018", "2023"), 3),
              "UNRATE": walk(MONTHS, 4), "GDPC1": GDP}
    site.files = {address_of(name): text_of(**{name: x}) for name, x in series.items()}
    out = tmp_path / "my results"
    assert "4 of the 17 series" in make("weekly-gdp", OUT=out)
    path = pd.read_csv(out / "gdp.csv").dropna(subset="published")
    published = 400 * np.log(GDP).diff()["2018-04":"2022-04"]
    np.testing.assert_allclose(path["mean"], published, atol=1e-4)
    assert "published quarter" in (out / "gdp.svg").read_text()
    assert (out / "gdp.pdf").read_bytes().startswith(b"%PDF")

    data = tmp_path / "vintages/raw/series"
    site.requests.clear()
    assert "estimating" not in make("weekly-gdp", OUT=out, DATA=data) and not site.requests
    os.utime(data / "ICSA.csv", (0, 0))
    assert "delete to fetch again: ICSA.csv\n" in make("weekly-gdp", OUT=out, SEED=2)
    assert "estimating" in make("weekly-gdp", OUT=out, DATA=data)
    (data / "GDPC1.csv").unlink()
    assert 'no series "GDPC1"' in make("weekly-gdp", OUT=out, DATA=data, succeeds=False)
    assert (out / "gdp.svg").exists()


def test_weekly_gdp_is_set_beside_the_indexes(make, tmp_path):
    data, indexes, out = tmp_path / "data", tmp_path / "my indexes", tmp_path / "out"
    data.mkdir()
    indexes.mkdir()
    for name, x in {"ICSA": walk(WEEKS, 2), "GDPC1": GDP}.items():
        (data / f"{name}.csv").write_bytes(text_of(**{name: x}))
    ads, wei = walk(pd.date_range("2017", "2023"), 5), walk(WEEKS[60:], 6)
    ads.to_csv(indexes / "ADS.csv", date_format="%m/%d/%Y", lineterminator="\r\n")
    (indexes / "WEI.csv").write_bytes(text_of(WEI=wei) + b"2023-01-07,.\n")
    make("weekly-gdp", DATA=data, INDEXES=indexes)

    table = pd.read_csv(out / "indexes.csv", index_col="date", parse_dates=True)
    found = pd.read_csv(out / "correlations.csv", index_col=["index", "sample"]).correlation
    for name, weekly in ("ADS", ads.resample("W-SAT").mean()), ("WEI", wei):
        expected = weekly.rolling(13).mean().rolling(13).mean().reindex(table.index)
        np.testing.assert_allclose(table[name], expected, rtol=1e-5)
        for sample, rows in ("all", table), ("without 2020", table[table.index.year != 2020]):
            assert found[name, sample] == pytest.approx(rows.gdp.corr(rows[name]), abs=1e-3)
        assert name in (out / "indexes.svg").read_text()

    (indexes / "WEI.csv").write_text("date,WEI\n2020-01-04,high\n")
    assert 'WEI.csv:2: "high"' in make("weekly-gdp", DATA=data, INDEXES=indexes, succeeds=False)
    (data / "ADS.csv").write_bytes((indexes / "ADS.csv").read_bytes())
    assert "estimating" not in make("weekly-gdp", DATA=data)
    assert list(pd.read_csv(out / "indexes.csv")) == ["date", "gdp", "ADS"]
    (data / "ADS.csv").unlink()
    make("weekly-gdp", DATA=data)
    assert not list(out.glob("indexes.*")) and not (out / "correlations.csv").exists()


def test_a_page_or_a_cut_series_is_not_kept(script, site, tmp_path):
    site.states_length = False
    site.files = {address_of(name): text_of(**{name: GDP}) for name in ("WHOLE", "CUT")}
    site.files[address_of("OTHER")] = site.files[address_of("WHOLE")]
    site.cut.add(address_of("CUT"))
    script("fetch-series", site.url, tmp_path, "PAGE", "CUT", "OTHER", "WHOLE")
    assert [path.name for path in tmp_path.glob("*.csv")] == ["WHOLE.csv"]


def test_simulated_run_has_the_papers_size_and_says_what_it_is(make, tmp_path):
    make("weekly-gdp-simulated")
    assert "SIMULATED DATA" in (tmp_path / "out/gdp.svg").read_text()
    assert len(pd.read_csv(tmp_path / "out/tables/intercept.csv")) == 22


def test_monthly_gdp_is_set_beside_the_published_figures(make, site, tmp_path):
    names = "INDPRO", "CPIAUCSL", "PAYEMS", "UNRATE", "UNUSED"
    monthly = text_of(**{name: walk(MONTHS, seed) for seed, name in enumerate(names)})
    for kind, first, text in ("md", "2015-01", monthly), ("qd", "2018-05", text_of(GDPC1=GDP)):
        site.files[f"historical-vintages-of-fred-{kind}-{first}-to-2025-12.zip"] = zip_of(
            {f"FRED-{kind.upper()}_2025m10.csv": text})
    make("monthly-gdp")
    growth = pd.read_csv(tmp_path / "out/gdp.csv", index_col="date")["mean"]
    quarter = growth["2020-02-01":"2020-06-01"] @ np.array([1, 2, 3, 2, 1]) / 3
    assert quarter == pytest.approx(100 * np.log(GDP).diff()["2020-04-01"], abs=1e-4)
    compared = pd.read_csv(tmp_path / "out/comparison.csv", index_col="date")
    assert len(compared) == 6
    np.testing.assert_allclose(compared["mean"], growth[compared.index], atol=0.005)


def test_each_vintage_gets_a_gdp_nowcast_from_what_was_then_known(study, tmp_path):
    quarterly = tmp_path / "my gdp"
    quarterly.mkdir()
    (quarterly / "qd-2019-12.csv").write_bytes(text_of(GDPC1=GDP[:"2019-07"]))
    (quarterly / "FRED-QD_2020m2.csv").write_bytes(text_of(GDPC1=GDP[:"2019-10"]))
    (tmp_path / "GDPC1.csv").write_bytes(text_of(GDPC1=GDP))
    study.variables |= {"PANELS": "unbalanced", "TRANSFORM": "--drop SIM009"}

    printed = study.make("gdp-nowcasts", GDP=quarterly)
    assert "vintage 2020-01, so its GDP is stale: that of qd-2019-12.csv" in printed
    assert printed.count("stale") == 1
    table = pd.read_csv(study.out / "nowcasts.csv")
    assert list(table["period"]) == ["GDPC1 2019Q4", "GDPC1 2020Q1"]
    assert (table["q05"] < table["q95"]).all() and table["simulated"].all()
    series = read_group(study.out / "2020-01/panel.h5", "panel")["series"]
    assert b"GDPC1" in series and b"SIM009" not in series

    (quarterly / "qd-2019-12.csv").write_bytes(text_of(GDPC1=GDP["2011":"2019-07"]))
    rebuilt = study.rebuilt("gdp-nowcasts", GDP=quarterly)
    assert "2020-01/panel" in rebuilt and "2020-02/panel" not in rebuilt

    assert "as later revised" in study.make("gdp-nowcasts", GDP="GDPC1.csv")
    pd.testing.assert_frame_equal(table, pd.read_csv(study.out / "nowcasts.csv"))


def test_a_file_of_releases_gives_first_values_news_and_scores_beside_rivals(study, tmp_path):
    releases = {"GDPC1_20191220": GDP[:"2019-07"], "GDPC1_20200130": GDP[:"2019-10"],
                "GDPC1_20200227": GDP[:"2019-10"] * 1.01 ** (GDP[:"2019-10"].index.year == 2019)}
    (tmp_path / "releases.csv").write_bytes(text_of(**releases))
    rivals = tmp_path / "my rivals.csv"
    rivals.write_text("quarter,advance,survey\n2020Q1,1.5,2.5\n")
    study.variables |= {"PANELS": "unbalanced", "GDP": "releases.csv", "RIVALS": rivals,
                        "KEEP": "summaries"}
    assert "revised" not in study.make("gdp-nowcasts")
    assert list(pd.read_csv(study.out / "nowcasts.csv")["period"]) == ["GDPC1 2020Q1"]
    assert "survey" in (study.out / "scores/quarterly_nowcasts.csv").read_text()
    assert [path.parts[-3] for path in study.out.glob("*/*/news.h5")] == ["2020-02"]
    rivals.write_text("quarter,advance,bank\n2020Q1,1.5,2.5\n")
    assert study.rebuilt("gdp-nowcasts") == {"scores"}

    assert "2020-02/unbalanced/news" not in study.rebuilt("gdp-nowcasts", TO="2020-03")
    (study.variables["DATA"] / "2020-02.csv").unlink()
    study.make("gdp-nowcasts", TO="2020-03")
    with h5py.File(study.out / "2020-03/unbalanced/news.h5") as news:
        assert news["news"].attrs["old_vintage"] == "2020-01"


@pytest.mark.parametrize("columns, name", [
    ({"gdp": GDP}, "gdp"),
    ({"Output": GDP}, "Output"),
    ({"Imports": GDP / 7, "Gdp": GDP}, "Gdp"),
    ({"ROUTPUT19Q4": GDP[:"2019-07"], "ROUTPUT20Q1": GDP[:"2019-10"]}, "ROUTPUT"),
])
def test_gdp_may_have_any_name(study, tmp_path, columns, name):
    (tmp_path / "quarters.csv").write_bytes(text_of(**columns))
    study.make("gdp-nowcasts", GDP="quarters.csv", PANELS="unbalanced", FROM="2020-02")
    assert list(pd.read_csv(study.out / "nowcasts.csv")["period"]) == [f"{name} 2020Q1"]
    panel = read_group(study.out / "2020-02/panel.h5", "panel")
    assert list(panel["multiplier"][panel["series"] == name.encode()]) == [400]


def test_a_study_leaves_nothing_of_a_target_that_it_no_longer_has(study, tmp_path):
    (tmp_path / "GDPC1.csv").write_bytes(text_of(GDPC1=GDP))
    study.variables["PANELS"] = "unbalanced"
    study.make("gdp-nowcasts", GDP="GDPC1.csv")
    rivals = study.out / "scores/rivals.csv"
    rivals.write_text("quarter,advance,survey\n2020Q1,1.5,2.5\n")
    study.make("gdp-nowcasts", GDP="GDPC1.csv", RIVALS=rivals)
    assert "survey" in (study.out / "scores/quarterly_nowcasts.csv").read_text()

    study.make(TARGET="SIM009")
    assert set(pd.read_csv(study.out / "nowcasts.csv")["period"].str[:7]) == {"SIM009 "}
    assert (study.out / "2020-02/unbalanced/news.h5").exists()
    assert (study.out / "scores/monthly_scores.csv").exists()
    assert not (study.out / "scores/quarterly_nowcasts.csv").exists()

    study.make()
    assert not (study.out / "nowcasts.csv").exists()
    assert not [*study.out.glob("*/*/news.h5"), *study.out.glob("*/*/nowcasts.csv")]
    assert list((study.out / "scores").iterdir()) == [rivals]


def test_a_file_of_gdp_that_ends_too_soon_is_called_stale(study, tmp_path):
    for last, stale in ("2019-07", True), ("2019-10", False):
        (tmp_path / "GDPC1.csv").write_bytes(text_of(GDPC1=GDP[:last]))
        assert ("is stale" in study.make("-n", "gdp-nowcasts", GDP="GDPC1.csv")) == stale


def test_the_robust_nowcast_is_of_all_series_unless_panels_are_named(study, tmp_path):
    (tmp_path / "GDPC1.csv").write_bytes(text_of(GDPC1=GDP))
    study.variables.pop("PANELS", None)
    for named in {}, {"PANELS": "balanced unbalanced"}:
        printed = study.make("-n", "gdp-nowcasts", GDP="GDPC1.csv", CONFIG="robust", **named)
        assert "/unbalanced/" in printed and ("/balanced/" in printed) == bool(named)


def test_on_slurm_a_var_asks_for_a_core_for_each_chain(study):
    study.script("srun", 'echo "$@" >asked; exit 1')
    study.environment["PATH"] = f"{study.folder}:{study.environment['PATH']}"
    del study.variables["CONFIG"]
    study.make("weekly-gdp-simulated", CLUSTER="slurm", GIBBS_VAR="--chains 37", succeeds=False)
    assert "--cpus-per-task=37 " in (study.folder / "asked").read_text()


def test_the_bridge_is_on_for_the_robust_model_and_can_be_swapped(study, tmp_path, bin_dir):
    def table(**variables):
        study.make("gdp-nowcasts", GDP="GDPC1.csv", PANELS="unbalanced", FROM="2020-02",
                   **variables)
        return pd.read_csv(study.out / "nowcasts.csv").iloc[0]

    (tmp_path / "GDPC1.csv").write_bytes(text_of(GDPC1=GDP))
    own = table()
    assert pd.isna(own.bridge_mean)
    swapped = table(BRIDGE=study.script("mine", f'exec {bin_dir}/bridge --bridge-share 1 "$@"'))
    assert swapped.factor_mean == pytest.approx(own["mean"], abs=1e-4)
    assert swapped["mean"] == pytest.approx(swapped.bridge_mean, abs=1e-4)
    for variables, on in ({}, True), ({"BRIDGE": "off"}, False):
        printed = study.make("-n", "gdp-nowcasts", GDP="GDPC1.csv", CONFIG="robust", **variables)
        assert ("bridged.h5" in printed) == on
