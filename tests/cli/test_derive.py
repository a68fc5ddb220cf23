"""Series that formulas make from others, against pandas."""

import numpy as np
import pandas as pd
import pytest
from mixed import MONTHS, publish, walk
from panels import assert_one_line, read_group

A, B, C = (walk(MONTHS, seed) for seed in (1, 2, 3))


@pytest.fixture
def transform(run, tmp_path):
    """With A and "B & co" in the first file, which has their codes, and `added` in a second."""

    def call(*flags, added=None, until=None, status=0):
        first = pd.DataFrame({"A": A, "B & co": B})[:until].to_csv(index_label="date")
        (tmp_path / "first.csv").write_text(first.replace("\n", "\nTransform:,5,5\n", 1))
        if added is not None:
            pd.DataFrame(added).to_csv(tmp_path / "added.csv", index_label="date")
        return run("transform", "first.csv", "--add", "added.csv?", *flags, status=status,
                   cwd=tmp_path)

    return call


def transformed(result):
    panel = read_group(result.stdout)
    return pd.DataFrame(panel["y"] * panel["scale"] + panel["center"],
                        pd.to_datetime(panel["time"], unit="D"),
                        panel["series"])


def assert_equal(found, expected):
    assert found.notna().sum() > 12
    np.testing.assert_allclose(found, expected.reindex(found.index), atol=1e-9)


@pytest.mark.parametrize("formula, expected", [
    ("A - B...co - 2*A/4/B...co", A - B - 2 * A / 4 / B),
    (" -(A + 1e1) * -.5", (A + 10) / 2),
    ("diff(a) / lag(A, 3)", A.diff() / A.shift(3)),
    ("dlog(A,12) + diff(log(lag(A)), 2)", np.log(A).diff(12) + np.log(A.shift()).diff(2)),
    ("diff(NEW|B...co|A)", B.diff()),
])
def test_a_formula_is_worked_out_as_it_reads(transform, formula, expected):
    assert_equal(transformed(transform("--derive", f"X={formula}"))["X"], expected)


def test_a_derived_series_takes_a_recipe_a_description_and_a_part_in_the_next(transform):
    result = transform("--derive", "REAL = A/C # Real sales", "--derive", "STEP=diff(REAL)",
                       "--series", "REAL=100*dlog", added={"C": C})
    found = transformed(result)
    assert list(found) == ["A", "B & co", "REAL", "STEP"]
    assert_equal(found["REAL"], 100 * np.log(A / C).diff())
    assert_equal(found["STEP"], (A / C).diff())
    assert list(read_group(result.stdout)["description"][2:]) == ["Real sales", "diff(REAL)"]


def test_net_takes_out_a_regression_on_the_past_in_which_weights_halve_in_three_years(transform):
    x, z = (A + 2 * C).diff().dropna(), C.diff().dropna()
    expected = pd.Series(np.nan, x.index)
    for t in range(12, len(x)):
        root = np.sqrt(0.5 ** (np.arange(t, -1, -1) / 36))
        slope = np.linalg.lstsq((root * z[:t + 1]).values[:, None], root * x[:t + 1], rcond=None)[0]
        expected.iloc[t] = x.iloc[t] - slope[0] * z.iloc[t]
    result = transform("--derive", "X=net(diff(A + 2*C), diff(C))", added={"C": C})
    assert_equal(transformed(result)["X"], expected)


@pytest.mark.parametrize("until, flags", [
    ("2005-05", ["--series", "C,delay=2"]),
    (None, ["--vintage", "2005-06", "--delays", "1m", "--delays", "C=2m"]),
])
def test_what_an_ingredient_has_yet_to_publish_is_not_seen(transform, until, flags):
    found = [transformed(transform("--derive", "X=net(diff(C), dlog(A))", *flags, until=until,
                                   added={"C": C.where(C.index < "2005-05", later * C)}))
             for later in (1, 9)]
    pd.testing.assert_frame_equal(*found)
    assert found[0]["X"].last_valid_index() == pd.Timestamp("2005-04-01")
    assert found[0].index[-1] == pd.Timestamp("2005-05-01")


def test_an_ingredient_is_as_released_and_may_be_absent_if_its_formula_may(transform):
    releases = {"C_20050610": C[:"2005-04"], "C_20050710": 2 * C[:"2005-05"]}
    flags = ["--derive", "X?=diff(C)", "--derive", "Y?=X*A", "--series", "C?"]
    assert_equal(transformed(transform(*flags, added=releases, until="2005-05"))["X"],
                 C[:"2005-04"].diff())
    early = transform(*flags, added=releases, until="2005-04")
    assert list(transformed(early)) == ["A", "B & co"]
    assert "X is left out, for want of C" in early.stderr and "Y is left out" in early.stderr
    assert_one_line(transform("--derive", "X=C", added=releases, until="2005-04", status=1),
                    "--derive X", "the first release of C")


def test_what_is_undefined_is_missing_and_noted(transform):
    result = transform("--derive", "X=A/C", added={"C": C.where(C.index != "2004-03-01", 0)})
    assert list(transformed(result)["X"].isna().loc[lambda gap: gap].index) == [
        pd.Timestamp("2004-03-01")]
    assert "X is missing where" in result.stderr and "1 time;" in result.stderr


@pytest.mark.parametrize("formulas, words", [
    (["A/2"], "is no formula"),
    (["X=3"], "names no series"),
    (["X=A+"], "needs a series or a number at its end"),
    (["X=(A"], 'needs ")" at its end'),
    (["X=A B"], 'needs +, -, * or / before "B"'),
    (["X=sqrt(A)"], "sqrt is no function"),
    (["X=lag(A,-1)"], "a number of periods"),
    (["X=net(A)"], 'needs ","'),
    (["X=" + "(" * 99 + "A"], "nested too deeply"),
    (["a=diff(A)"], "there is such a series already"),
    (["X=AA"], 'there is no series "AA"'),
    (["X?=AA", "Y=X"], "X is left out; write Y?"),
    (["X=A/Q"], "A and Q are published at different frequencies"),
])
def test_a_bad_formula_is_explained(transform, formulas, words):
    flags = [f"--derive={formula}" for formula in formulas]
    assert_one_line(transform(*flags, "--series", "Q=dlog", added={"Q": publish(C, "Q", "mean")},
                              status=1), "--derive", words)
