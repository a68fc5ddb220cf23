"""Outside information: from a CSV file to constraints, and on to bands in both units."""

import h5py
import numpy as np
import pandas as pd
import pytest
from mixed import MONTHS, has_group, publish, read_constraints, recipes, true_cells, walk
from mixed import write_series
from panels import assert_one_line

SAMPLE = MONTHS[:108]  # to 2008-12, so the vintage is 2009-01
LEVELS = {name: walk(MONTHS, seed) for seed, name in enumerate("ABCDEQ")}
GDP = publish(LEVELS["Q"], "Q", "geometric")
TRANSFORMED = {
    "A": 100 * np.log(LEVELS["A"]).diff(),
    "B": np.log(LEVELS["B"]).diff().diff(),
    "C": LEVELS["C"],
    "D": LEVELS["D"].pct_change().diff(),
    "E": 100 * np.log(LEVELS["E"]).diff(12),
    "Q": 400 * np.log(LEVELS["Q"]).diff(),
}


@pytest.fixture(scope="module")
def panel(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("outside")
    pd.DataFrame(LEVELS).loc[SAMPLE, :"E"].to_csv(folder / "monthly.csv", index_label="date")
    return run("transform", folder / "monthly.csv", "--add", write_series(folder, "Q", GDP),
               *recipes("A=100*dlog", "B=dlog2", "C=level", "D=dpct", "E=100*yoy",
                        "Q=400*dlog")).stdout


@pytest.fixture
def condition(run, panel, tmp_path):
    def call(text, *flags, status=0):
        (tmp_path / "views.csv").write_text(text)
        return run("pattern", "--horizon", 6, "--outside", tmp_path / "views.csv", *flags,
                   stdin=panel, status=status)

    return call


def test_true_claims_hold_on_the_true_path(condition):
    lines = [f"{name},2009-04,{LEVELS[name]['2009-04-01']!r},level" for name in "ABCE"]
    lines += [
        f"d,2009-02-15,{TRANSFORMED['D']['2009-02-01']!r},transformed",
        f"Q,2008Q4,{400 * np.log(GDP).diff()['2008-10-01']!r},",
        f"Q,2009-04-01,{GDP['2009-04-01']!r},level",
    ]
    output = condition("\n".join(["Series,Date,Value,Units", *lines])).stdout
    matrix, z, variance = read_constraints(output)
    np.testing.assert_allclose(matrix @ true_cells(output, **TRANSFORMED), z, atol=1e-8)
    assert list((matrix[-7:] != 0).sum(axis=1)) == [4, 4, 1, 1, 1, 5, 11] and not variance.any()


def test_lines_of_other_vintages_and_dropped_series_are_passed_over(condition):
    output = condition("series;date;value;vintage;note\nC;2009-01;1,5;2009-01;ours\n"
                       "C;2009-01;7;2009-02;later\nGONE;2001-01;7;2001-01;earlier\n"
                       "E;2009-02;7;;dropped\n", "--drop", "E").stdout
    matrix, z, _ = read_constraints(output)
    assert (matrix[-1] != 0).sum() == 1 < (matrix[-2] != 0).sum()
    assert z[-1] == pytest.approx(true_cells(output, C=0 * LEVELS["C"] + 1.5) @ matrix[-1])


@pytest.mark.parametrize(
    "lines, message",
    [
        ("A,2009-07,1,,", ":2: 2009-07-01 is after the panel's last row"),
        ("A,1990-01,1,,", ":2: 1990-01-01 is not in the sample"),
        ("A,2008-12,1,,", ":2: A is already published"),
        ("Q,2008Q3,1,,level", ":2: Q is already published"),
        ("AA,2009-01,1,,", ':2: there is no series "AA"'),
        ("A,soon,1,,", ":2: column 2:"),
        ("A,2009-01,,,", ":2: column 3: the value"),
        ("A,2009-01,1,-1,", ":2: column 4: the sd"),
        ("A,2009-01,1,1e300,", ":2: the value or its sd is too large"),
        ("A,2009-01,1,,logs", ":2: column 5: the units"),
        ("A,2009-01,1,,,5", ":2: column 6: a cell without a heading"),
        ("A,2009-01,-3,,level", ":2: code 5 takes the log"),
        ("D,2009-01,3,,level", "is not linear"),
        ("A,2009-01,1,,\nA,2009-02,1,,\nA,2009-02,50,,level\nC,2009-01,1,,", ":4: column 3:"),
    ],
)
def test_bad_line(condition, lines, message):
    result = condition(f"series,date,value,sd,units\n{lines}\n", status=1)
    assert_one_line(result, "views.csv", message)


@pytest.mark.parametrize("header", ["series,date", "series,date,value,error"])
def test_bad_header(condition, header):
    assert_one_line(condition(header + "\n", status=1), "views.csv:1:", "head the columns")


def test_stale_groups_are_dropped(run, panel, tmp_path):
    stale, fresh = tmp_path / "stale.h5", tmp_path / "fresh.h5"
    data = panel
    for stage in ["pattern"], ["build-precision", "--model", "var"], ["sample-missing"]:
        stale.write_bytes(data)
        with h5py.File(stale, "a") as file:
            file["modes/mass"] = file["posterior/f"] = [1.0]
        run(*stage, stale, "-o", fresh)
        assert not has_group(fresh, "modes") and not has_group(fresh, "posterior"), stage
        data = fresh.read_bytes()


@pytest.mark.parametrize(
    "model, sampler",
    [
        (["--factors", 1, "--anchors", '["A"]'], ["gibbs-dfm", "--search-rounds", 0]),
        (["--lags", 1], ["gibbs-var"]),
    ],
    ids=["dfm", "var"],
)
def test_samplers_honour_it_in_both_units(run, condition, tmp_path, model, sampler):
    data = condition("series,date,value,sd,units\nA,2009-03,150,,level\nC,2009-01,90,0.01,\n"
                     "Q,2009Q1,-6,,\nE,2009-01,120,0.012,level\n").stdout
    data = run("build-precision", "--model", sampler[0][-3:], *model, stdin=data).stdout
    data = run("sample-missing", stdin=data).stdout
    data = run(*sampler, *model, "--chains", 2, "--warmup", 50, "--draws", 200, "--thin", 1,
               "--threads", 1, stdin=data).stdout
    run("summarize", "--csv", tmp_path, stdin=data)
    cells = pd.read_csv(tmp_path / "missing.csv", index_col=["series", "date"])
    path = cells.loc["A"]
    np.testing.assert_allclose(path.loc["2009-03-01", ["level_q05", "level_q95"]].astype(float),
                               150, rtol=1e-6)
    for units in "transformed", "level":
        free = path.drop("2009-03-01")
        assert (free[f"{units}_q95"] - free[f"{units}_q05"] > 0.5).all()
    # The stated errors are far below the model's, so the 400 draws are all but independent.
    for name, value, sd in ("C", 90, 0.01), ("E", 120, 0.012):
        cell = cells.loc[name, "2009-01-01"]
        assert cell["level_mean"] == pytest.approx(value, abs=sd / 2)
        assert cell["level_sd"] == pytest.approx(sd, rel=4 / np.sqrt(2 * 400))
    quarters = pd.read_csv(tmp_path / "aggregate.csv", index_col="period")
    assert list(quarters.loc["Q 2009Q1", ["q05", "q95"]]) == pytest.approx([-6, -6], abs=1e-4)
    known = quarters.dropna(subset="published")
    np.testing.assert_allclose(known[["q05", "q95"]].T, [known["published"]] * 2, atol=1e-4)
    assert quarters.loc["Q 2008Q4", "sd"] > 0.5
