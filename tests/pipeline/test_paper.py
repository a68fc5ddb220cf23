"""`make paper` on tiny local studies, and the Monte Carlo study that it reads."""

import base64
import html
import importlib
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from mixed import publish, walk
from scipy.signal import lfilter

ROOT = Path(__file__).resolve().parents[2]
SHORT = "--chains 2 --warmup 10 --draws 12 --thin 2"
# A request would be refused, and would not leave the machine.
NO_SITE = "http://127.0.0.1:0"


@pytest.fixture(scope="module")
def monte_carlo(bin_dir):
    """With the smallest design of each table, and a fixed time for a draw."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(bin_dir), prepend=os.pathsep)
        module = importlib.import_module("experiment")
        patch.setitem(module.TABLES, "table-1", module.TABLES["table-1"][:1])
        patch.setattr(module, "SCALING", {**dict.fromkeys(module.SCALING, (2,)), "periods": (60,)})
        patch.setattr(module.Dataset, "draw_ms", lambda _, kind: {"hard": 3, "soft": 2}[kind])
        patch.setattr(module.Dataset, "smoother_ms", lambda _: 600)
        yield module


def make_paper(folder, bin_dir, status=0, **variables):
    variables = {"BIN": bin_dir, "TOOLS": "", "FRED_URL": NO_SITE, "FRED_SERIES_URL": NO_SITE,
                 "OUT": folder / "page", "VINTAGES_OUT": folder / "the $tudy",
                 "WEEKLY_GDP_OUT": folder / "weekly", "MONTE_CARLO_OUT": folder / "monte carlo",
                 **variables}
    words = [f"{name}={value}".replace("$", "$$") for name, value in variables.items()]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    done = subprocess.run(["make", "-j1", "paper", *words], cwd=ROOT, env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300)
    assert done.returncode == status, done.stdout
    return done.stdout


def words_on(folder):
    page = (folder / "page" / "paper.html").read_text()
    return html.unescape(re.sub("<[^>]*>", " ", page))


@pytest.fixture(scope="module")
def finished(monte_carlo, run, bin_dir, tmp_path_factory):
    """A folder in which `make paper` has run both studies from local data."""
    folder = tmp_path_factory.mktemp("paper")
    monte_carlo.main(["--replications=2", "--sweeps=16", "--smoother-draws=2", "--processes=1",
                      f"--out={folder / 'monte carlo'}"])
    run("simulate", "--series", 12, "--factors", 2, "--months", 60, "--vintages", 2,
        "--last", "2020-03", "-o", folder / "data")
    (folder / "series").mkdir()
    weeks = pd.date_range("2019-01-05", "2021-06-30", freq="W-SAT")
    months = pd.date_range("2018-01-01", "2021-06-01", freq="MS")
    for name, values in {"ICSA": walk(weeks, 2), "GDPC1": publish(walk(months, 1), "Q", "mean"),
                         "ADS": walk(weeks, 3), "WEI": walk(weeks, 4)}.items():
        values.rename(name).to_csv(folder / "series" / f"{name}.csv", index_label="date")
    (folder / "small.json").write_text('{"dfm": {"factors": 2}}')
    make_paper(folder, bin_dir, DATA=folder / "data", SERIES=folder / "series", FROM="2020-03",
               CONFIG=folder / "small.json", GIBBS_VAR=SHORT, THREADS=1,
               GIBBS_DFM=f"{SHORT} --search-rounds 0 --crossing-sweeps 0")
    return folder


def test_the_page_stands_alone_and_says_what_is_not_full_size(finished):
    assert os.listdir(finished / "page") == ["paper.html"]
    page = (finished / "page" / "paper.html").read_text()
    assert all(link.startswith(("#", "data:")) for link in re.findall('(?:src|href)="(.*?)"', page))
    figures = re.findall('base64,(.*?)"', page)
    assert len(figures) == 9  # of 11: the first two are one, and there are no factors 5 to 8
    for figure in figures:
        assert ElementTree.fromstring(base64.b64decode(figure)).tag.endswith("svg")

    words = words_on(finished)
    gdp = 400 * np.log(pd.read_csv(finished / "series/GDPC1.csv", index_col=0).GDPC1).diff()
    correlation = pd.read_csv(finished / "weekly/indexes.csv", index_col=0).corr().gdp
    closer_to_ads = correlation.ADS > correlation.WEI
    for expected in ["2 of the paper's 100 replications", "SIMULATED DATA", "NOT CONVERGED",
                     "2 of the paper's 62 runs", "2 of the paper's 22 series",
                     "sampler.draws 12 (default", "thinned draws", "too short to show",
                     "in the paper's order" if closer_to_ads else "in the other order",
                     "DK takes 200 times", "1.50 with 2 monthly series",
                     f"{gdp['2020-04-01']:.1f} in 2020Q2 (paper: about -37)".replace("-", "−")]:
        assert expected in words


def test_finished_results_are_kept_and_the_sentences_follow_them(finished, bin_dir, tmp_path):
    folder = shutil.copytree(finished, tmp_path / "copy")
    latest = pd.read_csv(folder / "the $tudy/realtime.csv")
    all_series = latest.panel == "unbalanced"
    latest.loc[all_series, ["mean", "q05", "q95", "passed_over"]] = [-17.0, -18.0, -16.0, 13]
    latest.to_csv(folder / "the $tudy/realtime.csv", index=False)
    for name in ("table-1.csv", "table-2.csv"):
        table = pd.read_csv(folder / "monte carlo" / name)
        table.assign(mse_hard=0.04, mse_minnesota=0.005).to_csv(folder / "monte carlo" / name)
    dates = {path: path.stat().st_mtime_ns for path in folder.rglob("*.h5")}

    make_paper(folder, bin_dir, SEED=2)
    assert dates == {path: path.stat().st_mtime_ns for path in folder.rglob("*.h5")}
    words = words_on(folder)
    assert "our trough is 0.6 below the paper's; our 90% band includes" in words
    assert "our peak is 22.7 below the paper's; our 90% band excludes" in words
    assert "held to the common one" in words
    assert "the vintages of 2020-03 with all series, at log odds of 13" in words
    assert "matched only with priors on the data's scale" in words and "10.0 times" in words

    table.assign(mse_hard=0.004, mse_minnesota=0.04).to_csv(folder / "monte carlo" / name)
    make_paper(folder, bin_dir)
    assert "matched only" not in words_on(folder) and "Of 2 designs, 1 come" in words_on(folder)


def test_local_data_are_not_made_up_from_the_network(finished, bin_dir, tmp_path):
    assert "SERIES=" in make_paper(tmp_path, bin_dir, status=2, DATA=finished / "data")
    assert "DATA=" in make_paper(tmp_path, bin_dir, status=2, SERIES=finished / "series")
    assert not os.listdir(tmp_path)


def test_a_replication_is_not_run_again(finished, monte_carlo, monkeypatch):
    monkeypatch.setenv("PATH", "")
    results = [monte_carlo.replicate(finished / "monte carlo/replications",
                                     monte_carlo.TABLES["table-1"][0], seed, 16, 2)
               for seed in (1, 2)]
    table = pd.read_csv(finished / "monte carlo/table-1.csv")
    assert table.mse_known[0] == pytest.approx(np.mean([result["known"] for result in results]))


def test_the_squared_error_leaves_out_the_noise_of_a_chain(monte_carlo):
    """Each cell's chain is an AR(1) of variance 25 around an error of 1."""
    from replications import STRETCHES, stretch_products

    cells, rho = 4000, 0.9
    shocks = np.random.default_rng(1).normal(0, 5 * np.sqrt(1 - rho ** 2), (600, cells))
    errors = 1 + lfilter([1], [1, -rho], shocks, axis=0)[-40 * STRETCHES:]
    noise = 25 * (1 + rho) / (1 - rho) / len(errors)
    # The standard error of a product of two halves, each with twice that noise.
    tolerance = 4 * np.sqrt((4 * noise + 4 * noise ** 2) / cells)
    assert monte_carlo.squared_error(stretch_products(errors)) == pytest.approx(1, abs=tolerance)
    assert np.mean(errors.mean(axis=0) ** 2) == pytest.approx(1 + noise, abs=tolerance)
