"""Small vintages, and a computation of their panels that shares nothing with the tools."""

import io

import h5py
import numpy as np
import pandas as pd

NAMES = ["LEVEL", "DIFF", "S&P 500", "LOG", "GROWTH", "S&P: indust", "RATIO"]
MONTHS = pd.date_range("1998-11-01", periods=30, freq="MS")


def small_rows():
    """A vintage's cells: one series for each code, a late start, a hole and a ragged edge."""
    levels = 1000 + np.random.default_rng(1).normal(5, 20, (len(MONTHS), 7)).cumsum(axis=0)
    rows = [["sasdate", *NAMES], ["Transform:", *"1234567"]]
    for month, values in zip(MONTHS, levels):
        rows.append([f"{month.month}/1/{month.year}", *(f"{x:.2f}" for x in values)])
    for row in rows[2:8]:
        row[2] = ""
    rows[15][5] = rows[-1][5] = rows[-1][7] = rows[-2][7] = ""
    return rows


def as_csv(rows, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


def read_group(source, group="panel"):
    """The arrays of a group, from a path or from a tool's output."""
    with h5py.File(io.BytesIO(source) if isinstance(source, bytes) else source) as file:
        return {
            name: array.asstr()[:] if array.dtype.kind == "O" else array[:]
            for name, array in file[group].items()
        }


def read_attributes(output):
    with h5py.File(io.BytesIO(output)) as file:
        return dict(file.attrs)


def months_of(panel):
    return list(np.datetime_as_string(panel["time"].astype("datetime64[D]"), "M"))


def transformed(levels, codes):
    """FRED-MD's codes on a frame of levels."""
    rules = {
        1: lambda x: x,
        2: lambda x: x.diff(),
        3: lambda x: x.diff().diff(),
        4: np.log,
        5: lambda x: np.log(x).diff(),
        6: lambda x: np.log(x).diff().diff(),
        7: lambda x: (x / x.shift() - 1).diff(),
    }
    return pd.DataFrame({name: rules[code](levels[name]) for name, code in zip(levels, codes)})


def assert_panel_matches(panel, levels, codes):
    expected = transformed(levels, codes)[2:]
    assert list(panel["series"]) == list(levels)
    assert list(panel["tcode"]) == list(codes)
    assert months_of(panel) == list(pd.to_datetime(expected.index).strftime("%Y-%m"))
    standardised = (expected - expected.mean()) / expected.std()
    np.testing.assert_allclose(panel["y"], standardised, atol=1e-8)
    np.testing.assert_allclose(panel["scale"], expected.std(), rtol=1e-8)
    np.testing.assert_allclose(panel["center"], expected.mean(), rtol=1e-8, atol=1e-12)
    np.testing.assert_allclose(np.vstack([panel["level_before"], panel["level"]]), levels)


def assert_one_line(result, *fragments):
    """A refusal is one line with a cure, and no output."""
    assert result.stdout == b""
    assert result.stderr.count("\n") == 1 and "; " in result.stderr, result.stderr
    for fragment in fragments:
        assert fragment in result.stderr, result.stderr
