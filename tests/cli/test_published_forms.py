"""Growth rates and sums from January: their recipes, and the notes that suggest them."""

import shlex

import numpy as np
import pandas as pd
import pytest
from mixed import MONTHS, WEEKS, publish, read_constraints, recipes, true_cells, walk, write_series
from panels import assert_one_line, read_group
from posteriors import write_posterior

FINE = walk(MONTHS, 5)
GDP = publish(FINE, "Q", "geometric")
RATES = {
    "growth": 100 * (GDP / GDP.shift() - 1),
    "annualised-growth": 100 * ((GDP / GDP.shift()) ** 4 - 1),
    "yearly-growth": 100 * (GDP / GDP.shift(4) - 1),
}
SUMS = FINE.groupby(MONTHS.year).cumsum()


def with_gdp(run, folder, values, *flags, name="GDP", calendar=MONTHS):
    return run("transform", write_series(folder, "A", walk(calendar, 1)), "--default-code", 5,
               "--add", write_series(folder, name, values, "added.csv"), *flags)


@pytest.mark.parametrize("recipe, of_level", [("growth", "100*dlog"),
                                              ("annualised-growth", "400*dlog")])
def test_growth_gives_the_constraints_of_its_level(run, tmp_path, recipe, of_level):
    rate, level = (run("pattern", stdin=with_gdp(run, tmp_path, values, *recipes(text)).stdout)
                   for values, text in [(RATES[recipe], f"GDP={recipe}"), (GDP, f"GDP={of_level}")])
    for found, expected in zip(read_constraints(rate.stdout), read_constraints(level.stdout)):
        np.testing.assert_allclose(found, expected, atol=1e-9)
    for name in "published", "center", "scale", "multiplier", "tcode":
        np.testing.assert_allclose(read_group(rate.stdout)[name], read_group(level.stdout)[name])


@pytest.mark.parametrize("calendar", [MONTHS, WEEKS], ids=["months", "weeks"])
def test_yearly_growth_is_a_sum_of_the_fine_growth(run, tmp_path, calendar):
    fine = walk(calendar, 5)
    level = publish(fine, "Q", "geometric")
    rates = 100 * (level / level.shift(4) - 1)
    panel = with_gdp(run, tmp_path, rates, *recipes("GDP=yearly-growth"), calendar=calendar)
    pattern = run("pattern", stdin=panel.stdout).stdout
    matrix, z, _ = read_constraints(pattern)
    assert len(z) >= len(level) - 6
    np.testing.assert_allclose(matrix @ true_cells(pattern, GDP=100 * np.log(fine).diff()), z,
                               atol=1e-8)


@pytest.mark.parametrize("recipe", RATES)
def test_levels_of_a_rate_are_in_its_published_units(run, tmp_path, recipe):
    """Given the true cells, the two unpublished quarters come back as they would be published."""
    panel = with_gdp(run, tmp_path, RATES[recipe][:-2], *recipes(f"GDP={recipe}")).stdout
    path = tmp_path / "posterior.h5"
    run("pattern", "-o", path, stdin=panel)
    multiplier = 400 if recipe == "annualised-growth" else 100
    cells = true_cells(path, GDP=multiplier * np.log(FINE).diff())
    run("summarize", write_posterior(path, y_missing=np.tile(cells, (2, 8, 1))), "--csv", tmp_path)
    table = pd.read_csv(tmp_path / "aggregate.csv")
    np.testing.assert_allclose(table["level_mean"][-6:], RATES[recipe][-6:], atol=1e-4)

    (tmp_path / "outside.csv").write_text(
        f"series,date,value,units\nGDP,2009-12,{RATES[recipe].iloc[-1]:.17g},level\n")
    pattern = run("pattern", "--outside", tmp_path / "outside.csv", stdin=panel).stdout
    matrix, z, _ = read_constraints(pattern)
    assert len(z) == len(read_constraints(path)[1]) + 1
    np.testing.assert_allclose(matrix @ cells, z, atol=1e-8)


def test_a_gap_in_a_rate_has_no_known_sum(run, tmp_path):
    rates = (100 * FINE.pct_change()).drop(MONTHS[50]).reindex(MONTHS)
    panel = run("transform", write_series(tmp_path, "A", rates), *recipes("A=growth")).stdout
    found = read_group(panel)
    np.testing.assert_allclose(found["y"][:, 0] * found["scale"] + found["center"],
                               100 * np.log1p(rates[2:] / 100), atol=1e-9)
    with pytest.raises(KeyError):
        read_constraints(run("pattern", "--gap-sums", "on", stdin=panel).stdout)


def test_sums_from_january_become_amounts(run, tmp_path):
    def amounts(sums, recipe="A=year-to-date"):
        path = write_series(tmp_path, "A", sums)
        return read_group(run("transform", path, *recipes(recipe)).stdout)

    panel = amounts(SUMS)
    np.testing.assert_allclose(panel["level"][:, 0], FINE[2:])
    assert panel["tcode"] == 5 and amounts(SUMS, "A=yoy,year-to-date")["span"] == 12
    expected = FINE.mask(MONTHS.month == 2, FINE.rolling(2).mean()).mask(MONTHS.month == 1)
    np.testing.assert_allclose(amounts(SUMS.mask(MONTHS.month == 1))["level"][:, 0], expected[2:])
    assert amounts(SUMS.mask(MONTHS == "2005-06-01", 0))["tcode"] == 2


@pytest.mark.parametrize("name, values, recipe", [
    ("GDP", RATES["growth"], "growth"),
    ("GDP, 'real'", RATES["growth"], "growth"),
    ("GDP (SAAR)", RATES["annualised-growth"], "annualised-growth"),
    ("GDP y/y", RATES["yearly-growth"], "yearly-growth"),
    ("CPI", 100 * FINE.pct_change(12), "yearly-growth"),
    ("SALES", SUMS.mask(MONTHS.month == 1), "year-to-date"),
    ("GDP", GDP.groupby(GDP.index.year).cumsum(), "year-to-date"),
])
def test_the_suggested_flag_mends_a_misread_series(run, tmp_path, name, values, recipe):
    notes = with_gdp(run, tmp_path, values, name=name).stderr
    flag = shlex.split(notes[notes.index("--series"):notes.index(", or --guess-recipes")])
    assert flag[1].endswith(f"={recipe}")
    mended = with_gdp(run, tmp_path, values, *flag, name=name)
    assert "plainly" not in mended.stderr
    guessed = with_gdp(run, tmp_path, values, "--guess-recipes", name=name)
    assert name in guessed.stderr
    np.testing.assert_equal(read_group(guessed.stdout), read_group(mended.stdout))


def test_a_stated_level_is_doubted_only_if_aggregated_and_never_overridden(run, tmp_path):
    result = with_gdp(run, tmp_path, RATES["growth"], *recipes("GDP=level"), "--guess-recipes")
    assert "'GDP=growth' instead" in result.stderr and read_group(result.stdout)["tcode"][1] == 1
    assert not with_gdp(run, tmp_path, 100 * FINE.pct_change(), *recipes("GDP=level")).stderr


def test_codes_may_run_across_a_file_without_dates(run, tmp_path):
    (tmp_path / "codes.csv").write_text("name,A,GDP\ngroup,real,real\ntcode,2,6\n")
    result = with_gdp(run, tmp_path, GDP, "--codes", tmp_path / "codes.csv")
    assert list(read_group(result.stdout)["tcode"]) == [2, 6]


def test_impossible_forms_are_refused(run, tmp_path):
    months = write_series(tmp_path, "A", (100 * FINE.pct_change()).mask(MONTHS == "2005-06", -120))
    assert_one_line(run("transform", months, *recipes("A=growth"), status=1), "-120", "2005-06")
    assert_one_line(run("transform", months, *recipes("A=growth,year-to-date"), status=1), "summed")
    weeks = write_series(tmp_path, "W", walk(WEEKS, 1))
    assert_one_line(run("transform", weeks, *recipes("W=year-to-date"), status=1), "monthly")
    assert_one_line(run("transform", months, "--add", weeks, *recipes("A=level", "W=growth"),
                        status=1), "more often")
