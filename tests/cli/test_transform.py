"""transform's arithmetic and options, on small files and on the real ones."""

import io
import subprocess

import numpy as np
import pandas as pd
import pytest
from panels import (
    NAMES,
    as_csv,
    assert_one_line,
    assert_panel_matches,
    months_of,
    read_attributes,
    read_group,
    small_rows,
)

SMALL = as_csv(small_rows())


def test_every_code_on_every_cell(run):
    table = pd.read_csv(io.StringIO(SMALL), index_col=0)
    assert_panel_matches(read_group(run("transform", stdin=SMALL).stdout), table[1:], range(1, 8))


def test_window_is_standardised_anew_and_keeps_earlier_levels(run):
    panel = read_group(run("transform", "--start=1999-08", "--end", "2000-09", stdin=SMALL).stdout)
    levels = pd.read_csv(io.StringIO(SMALL), index_col=0).loc["6/1/1999":"9/1/2000"]
    assert_panel_matches(panel, levels, range(1, 8))


def test_outliers_lie_over_ten_ranges_from_the_median(run):
    rows = small_rows()
    # Of these 28 values the median is 14.5 and the quartiles are 7.5 and 21.5.
    for row, value in zip(rows[4:], [*range(1, 27), 154, 155]):
        row[1] = str(value)
    kept = read_group(run("transform", stdin=as_csv(rows)).stdout)
    cleaned = read_group(run("transform", "--outliers", stdin=as_csv(rows)).stdout)
    assert not np.isnan(kept["y"][:, 0]).any()
    assert list(np.flatnonzero(np.isnan(cleaned["y"][:, 0]))) == [27]
    assert cleaned["center"][0] == pytest.approx(np.mean([*range(1, 27), 154]))


def test_drop_takes_any_spelling_and_optional_names(run):
    output = run("transform", "--drop", "s.p.500", "--drop", "GONE?", stdin=SMALL).stdout
    assert list(read_group(output)["series"]) == NAMES[:2] + NAMES[3:]
    assert_one_line(run("transform", "--drop", "GROWHT", stdin=SMALL, status=1), '"GROWTH"?')


@pytest.mark.parametrize(
    "codes",
    [
        SMALL,
        as_csv([name.lower(), str(code)] for code, name in enumerate(NAMES, 1)),
        as_csv([["id", "tcode", "fred"], *(["9", str(c), n] for c, n in enumerate(NAMES, 1))]),
    ],
    ids=["vintage", "pairs", "appendix"],
)
def test_codes_from_a_file(run, tmp_path, codes):
    bare = as_csv(row for row in small_rows() if row[0] != "Transform:")
    assert_one_line(run("transform", stdin=bare, status=1), "--codes FILE")
    (tmp_path / "codes.csv").write_text(codes)
    output = run("transform", "--codes", tmp_path / "codes.csv", stdin=bare).stdout
    assert list(read_group(output)["tcode"]) == [1, 2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize(
    "codes, message",
    [("LOG,1\nlog,2\n", ":2: column 2: a second code"), ("OTHER,1\n", "no code for any series")],
)
def test_bad_codes_file(run, tmp_path, codes, message):
    (tmp_path / "codes.csv").write_text(codes)
    result = run("transform", "--codes", tmp_path / "codes.csv", stdin=SMALL, status=1)
    assert_one_line(result, "codes.csv", message)


@pytest.mark.parametrize(
    "column, value, message",
    [
        (1, "3.3", "LEVEL is constant"),
        (5, "-1", ":4: column 6: GROWTH is -1 in 1998-12"),
        (7, "0", ":3: column 8: RATIO is 0 in 1998-11"),
    ],
)
def test_unusable_series_is_named_and_can_be_dropped(run, column, value, message):
    rows = small_rows()
    for row in rows[2:]:
        row[column] = value
    assert_one_line(run("transform", stdin=as_csv(rows), status=1), message, "--drop")
    run("transform", "--drop", rows[0][column], stdin=as_csv(rows))


def test_empty_window(run):
    result = run("transform", "--start", "2030-01", stdin=SMALL, status=1)
    assert_one_line(result, "1998-11 to 2001-04")


@pytest.mark.parametrize(
    "name, vintage",
    [
        ("2020-05.csv", "2020-05"),
        ("FRED-MD_2024m03.csv", "2024-03"),
        ("2026-01-md.csv", "2026-01"),
        ("my current data.csv", "2001-05"),
    ],
)
def test_source_is_recorded(run, tmp_path, name, vintage):
    (tmp_path / name).write_text(SMALL)
    attributes = read_attributes(run("transform", tmp_path / name).stdout)
    checksum = subprocess.check_output(["cksum"], input=SMALL, text=True).strip()
    assert attributes["vintage"] == vintage
    assert attributes["source_checksum"] == f"cksum {checksum}"
    assert attributes["simulated"] == 0


def test_check_values_of_may_2020(run, real_data):
    panel = read_group(run("transform", real_data / "fred-md/2020-05.csv").stdout)
    missing = np.isnan(panel["y"])
    assert missing.shape == (734, 127)
    assert (missing.sum(), missing.any(axis=0).sum(), missing[-1].sum()) == (1004, 23, 14)
    assert (months_of(panel)[0], months_of(panel)[-1]) == ("1959-03", "2020-04")
    assert panel["y"][-1, list(panel["series"]).index("USGOOD")] == pytest.approx(-18.532, abs=5e-4)


def test_series_with_gaps_over_the_papers_vintages(run, real_data):
    counts = []
    for vintage in pd.period_range("2020-03", "2022-09", freq="M"):
        panel = read_group(run("transform", real_data / f"fred-md/{vintage}.csv").stdout)
        assert months_of(panel)[-1] == str(vintage - 1)
        counts.append(np.isnan(panel["y"]).any(axis=0).sum())
    assert np.mean(counts) == pytest.approx(23.2, abs=0.05)


@pytest.mark.parametrize(
    "name",
    [
        "fred-md/2020-05.csv",
        "formats/md-1999-08.csv",
        "formats/md-2015-01.csv",
        "formats/md-2021-08-earlier-download.csv",
        "formats/md-2022-11-earlier-download.csv",
        "formats/md-2025-11.csv",
        "formats/md-2026-02.csv",
        "formats/qd-2022-06.csv",
        "formats/qd-2022-09.csv",
        "formats/qd-2025-10.csv",
        "formats/resaved-R-md-2020-02.csv",
    ],
)
def test_real_file_on_every_cell(output_of, real_data, name):
    table = pd.read_csv(real_data / name, index_col="sasdate", dtype=str)
    table = table[table.index.notna()].drop(columns="Unnamed: 0", errors="ignore")
    codes = table[table.index.str.lower().str.startswith("transform")].iloc[0].astype(int)
    levels = table[table.index.str.contains("/")].astype(float)
    assert_panel_matches(read_group(output_of("transform", real_data / name)), levels, codes)


def test_real_file_without_codes(run, real_data):
    bare = real_data / "formats/resaved-pandas-md-no-tcode-row.csv"
    appendix = real_data / "formats/FRED-MD_historic_appendix.csv"
    vintage = real_data / "formats/md-2026-02.csv"
    assert_one_line(run("transform", bare, status=1), "--codes FILE")
    assert_one_line(run("transform", appendix, status=1), "no column of dates")
    codes = pd.read_csv(vintage, index_col=0).iloc[0].astype(int)
    panel = read_group(run("transform", "--codes", vintage, bare).stdout)
    assert_panel_matches(panel, pd.read_csv(bare, index_col=0), codes)
    listed = pd.read_csv(appendix, encoding="cp1252")
    listed = dict(zip(listed["fred"].str.upper(), listed["tcode"]))
    panel = read_group(run("transform", "--codes", appendix, bare).stdout)
    assert list(panel["tcode"]) == [listed[name.upper()] for name in panel["series"]]
