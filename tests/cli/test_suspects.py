"""Likely typos and copies are named, and real shocks are not."""

import numpy as np
import pandas as pd
import pytest
from mixed import MONTHS, walk
from panels import read_group

CLEAN = pd.DataFrame({f"S{k}": walk(MONTHS, k) for k in range(12)})


def transform(run, levels, *flags):
    return run("transform", "--default-code", 5, *flags, stdin=levels.to_csv(index_label="date"))


@pytest.mark.parametrize("row, factor", [(50, 10), (50, 0.1), (50, 2.4), (-1, 1000), (-1, 0.1),
                                         (0, 100)])
def test_a_typo_is_named_and_may_be_dropped(run, row, factor):
    levels = CLEAN.copy()
    levels.iloc[row, 3] *= factor
    kept = transform(run, levels)
    assert "typos: S3 is" in kept.stderr and "--drop-typos" in kept.stderr
    assert f"in {MONTHS[row]:%Y-%m} (line {row % len(MONTHS) + 2})" in kept.stderr
    assert not np.isnan(read_group(kept.stdout)["y"]).any()

    dropped = read_group(run("pattern", stdin=transform(run, levels, "--drop-typos").stdout).stdout)
    assert list(np.flatnonzero(dropped["suspects"])) == [3]
    levels.iloc[row, 3] = np.nan
    np.testing.assert_equal(dropped["y"], read_group(transform(run, levels).stdout)["y"])


@pytest.mark.parametrize("rows, columns, factor", [
    (50, slice(0, 3), 0.1),  # a shock that others share
    (-1, slice(0, 3), 0.1),
    (slice(50, None), 3, 10),  # a step
    (50, 3, 0.7),  # a strike
    (-1, 3, 0.3),  # a collapse that no decimal mark explains
])
def test_a_shock_is_no_typo(run, rows, columns, factor):
    levels = CLEAN.copy()
    levels.iloc[rows, columns] *= factor
    assert "typo" not in transform(run, levels).stderr


def test_a_sentinel_makes_its_series_suspect(run):
    levels = CLEAN.copy()
    levels.iloc[:20, 5] = 99999
    assert list(np.flatnonzero(read_group(transform(run, levels).stdout)["suspects"])) == [5]


def test_copies_are_named_whatever_their_units(run):
    levels = CLEAN.assign(LATE=(1000 * CLEAN["S1"][30:]).round(), INVERSE=1 / CLEAN["S2"],
                          RELATED=CLEAN["S3"] ** 5 * CLEAN["S4"])
    assert "series: LATE (of S1), INVERSE (of S2);" in transform(run, levels).stderr


@pytest.mark.parametrize("file", ["fred-md/2020-04.csv", "fred-md/2020-05.csv",
                                  "formats/md-2026-02.csv", "formats/qd-2025-10.csv"])
def test_fred_raises_no_alarm(run, real_data, file):
    """Nor do its values under other names, but for two series of FRED-QD that are all but equal."""
    text = (real_data / file).read_text()
    header, rest = text.split("\n", 1)
    assert not run("transform", stdin=text).stderr
    notes = run("transform", stdin=header.replace(",", ",z") + "\n" + rest).stderr
    assert all("zTFAABSHNOx (of zTARESAx);" in note for note in notes.splitlines())
