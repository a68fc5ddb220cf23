"""Runs docs/guides/outlook.md as a reader would, and then asks more of its fit and scenario."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import xarray
from faults import contents
from reports import drawn, number, prose_of, words_in

PAGE = "guides/outlook.md"
KEY = ["series", "period", "measure"]


def table(path):
    return pd.read_csv(path, dtype={"period": str}).set_index(KEY).sort_index()


@pytest.fixture
def ragged(printed, folder, tmp_path, bin_dir, shell_environment):
    """Works on a copy of the guide's folder."""
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)

    def call(*words, status=0):
        done = subprocess.run([bin_dir / "ragged", *words], cwd=tmp_path, env=shell_environment,
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == status, done.stdout
        return done.stdout

    return call


def test_a_fit_has_the_year_and_the_nowcast_that_it_printed(printed, folder):
    rows = table(folder / "fit/outlook.csv")
    nowcast = pd.read_csv(folder / "fit/nowcasts.csv").iloc[0]
    assert rows["mean"]["GDP", "2020Q1", "growth"] == pytest.approx(nowcast.quoted, abs=1e-4)
    assert f"2020Q1: {nowcast.quoted:.1f} {nowcast.unit}" in printed["The table"]
    assert 0 <= rows["GDP:growth<1"]["GDP", "2020", "growth"] <= 1


def test_the_scenario_holds_and_the_difference_is_the_draws(printed, folder):
    out = folder / "fit/scenarios/slump"
    rows = table(out / "scenario.csv")
    last = pd.read_csv(folder / "data/2020-02.csv").USGOOD.dropna().iloc[-1]
    assert rows.scenario["USGOOD", "2020-06", "level"] == pytest.approx(0.95 * last, rel=1e-4)
    assert "(-5% on the" in printed["Scenarios"] and "not what they would" in printed["Scenarios"]
    baseline = rows.baseline["USGOOD", "2020-06", "level"]
    assert f"the baseline's level is {baseline:g}\n" in printed["Scenarios"]
    np.testing.assert_allclose(rows.difference, rows.scenario - rows.baseline, rtol=1e-5, atol=1e-3)
    np.testing.assert_array_equal(table(out / "outlook.csv")["mean"], rows.scenario)
    scenario, baseline = (xarray.load_dataset(out / "outlook.h5", group=name).growth_draws
                          for name in ("outlook", "baseline"))
    np.testing.assert_allclose((scenario - baseline).sel(quarter="2020Q2").quantile(0.84),
                               rows.difference_q84["GDP", "2020Q2", "growth"], atol=1e-4)


def test_the_scenarios_page_names_it_with_its_caveat_and_shows_both_sides(printed, folder):
    out = folder / "fit/scenarios/slump"
    top, rest = prose_of(out).split("Nowcast of GDP in", 1)
    assert "Scenario “slump”" in top and "conditioning, not a causal effect" in top
    told = [line.strip() for line in printed["Scenarios"].splitlines()
            if "the baseline's level" in line or line.startswith("Other series")]
    assert len(told) == 2 and all(line in top for line in told)
    rows = table(out / "scenario.csv").xs(("GDP", "growth"), level=("series", "measure"))
    rows = rows.filter(like="Q", axis=0)
    period, headline = re.search(r"Largest difference, in (\w{6})(\S+)", rest).groups()
    assert period == rows.difference.abs().idxmax()
    assert number(headline) == pytest.approx(rows.difference[period], abs=0.005)
    assert number(re.search(r"The baseline has (\S+)\.", rest)[1]) == pytest.approx(
        100 * rows.baseline_below_zero.iloc[0], abs=1)
    for side in "baseline", "scenario":
        np.testing.assert_allclose(drawn(out, "quarters", side)[:, 1], rows[side], atol=1e-4)
    assert "slump" in words_in(out / "report-files/quarters.svg")


def test_a_line_that_says_nothing_changes_no_draw(ragged, tmp_path):
    (tmp_path / "vague.csv").write_text("series,date,value,sd\nUSGOOD,2021-06,0,1000\n")
    before = contents(tmp_path / "fit")
    ragged("update", "fit", "--scenario", "vague.csv", "-o", "vague")
    assert contents(tmp_path / "fit") == before
    rows, own = table(tmp_path / "vague/scenario.csv"), table(tmp_path / "vague/outlook.csv")
    assert ("GDP", "2021Q2", "growth") in rows.index
    assert ((rows.difference_q84 - rows.difference_q16) < 0.02 * (own.q84 - own.q16)).all()


def test_a_line_on_the_target_holds_and_leaves_the_baseline_alone(ragged, tmp_path):
    (tmp_path / "fall.csv").write_text("series,date,value,units\nGDP,2020Q1,-4,growth\n")
    said = ragged("scenario", "fit", "fall.csv")
    assert "GDP is -4 in 2020Q1, as growth in per cent at an annual rate" in said
    assert "USGOOD -" in said and said.splitlines()[-3] in ragged("show", "fit/scenarios/fall")
    fall, slump = (table(tmp_path / f"fit/scenarios/{name}/scenario.csv")
                   .loc["GDP", "2020Q1", "growth"] for name in ("fall", "slump"))
    assert f"the baseline's growth is {fall.baseline:.3g}%" in said
    assert fall.scenario == pytest.approx(-4, abs=0.01)
    assert fall.baseline == pytest.approx(slump.baseline, abs=0.01)


def test_a_rate_that_is_held_cannot_fall(ragged, tmp_path):
    (tmp_path / "held.csv").write_text("series,date,value\nUSGOOD,2020-02,+0%\nUSGOOD,2020-03,+0%")
    ragged("fit", "--scenario", "held.csv", "-o", "fit")
    row = table(tmp_path / "fit/scenarios/held/scenario.csv").loc["USGOOD", "2020-03", "growth"]
    assert row.scenario_below_zero == 0 < row.baseline_below_zero


def test_an_update_renews_the_outlook_and_then_the_scenario(ragged, tmp_path):
    said = ragged("update", "fit", "data/2020-03.csv", "--scenario", "slump.csv", "gdp.csv")
    assert said.index("Nowcast of GDP") < said.index('Scenario "slump" assumes')
    rows = table(tmp_path / "fit/outlook.csv")
    history = pd.read_csv(tmp_path / "fit/history.csv").query("vintage == '2020-03'").iloc[0]
    assert set(rows.vintage) == {"2020-03"} and "GDP:growth<1" in rows
    assert rows["mean"]["GDP", history.period, "growth"] == pytest.approx(history["mean"], abs=1e-4)
    assert set(table(tmp_path / "fit/scenarios/slump/scenario.csv").vintage) == {"2020-03"}


@pytest.mark.parametrize("lines, words, status, says", [
    ("USGOOD,2020-06,+1%\nUSGOOD,2020-06,+2%", "scenario fit s.csv", 1, "s.csv:3"),
    ("USGOD,2020-06,+1%", "scenario fit s.csv", 1, "USGOOD"),
    ("USGOOD,2920-06,+1%", "scenario fit s.csv", 1, "correct the date"),
    ("", "scenario fit s.csv", 1, "has no line"),
    ("", "scenario data s.csv", 1, "holds no fit"),
    ("", "scenario fit s.csv -o fit", 1, "holds a study"),
    ("", "fit data/2020-02.csv --threshold USGOOD>1 -o new", 1, "names no measure"),
    ("", "update fit data/2020-03.csv gdp.csv --threshold GPD:growth<1", 1, "no series"),
])
def test_refusals_name_their_cause(ragged, tmp_path, lines, words, status, says):
    (tmp_path / "s.csv").write_text(f"series,date,value\n{lines}\n")
    said = ragged(*words.split(), status=status)
    assert says in said and len(said.splitlines()) == 1
    assert not (tmp_path / "new").exists() and not (tmp_path / "fit/2020-03").exists()
