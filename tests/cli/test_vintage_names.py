"""The one parser of the names of vintage files."""

NAMES = {
    "2020-05.csv": "md 2020-05 -",
    "Historical FRED-MD Vintages Final/1999-08.csv": "md 1999-08 -",
    "md-1999-08.csv": "md 1999-08 -",
    "FRED-MD_2024m03.csv": "md 2024-03 -",
    "FRED-MD-2025m05.csv": "md 2025-05 -",
    "2026-01-MD.CSV": "md 2026-01 -",
    "2026-rev-08-md.csv": "md 2026-08 reissued",
    "qd-2022-06.csv": "qd 2022-06 -",
    "FRED-QD_2020m06.csv": "qd 2020-06 -",
    "FRED-QD_2019m1.csv": "qd 2019-01 -",
    "FRED-QD_2019m11.csv": "qd 2019-11 -",
    "2025-04-QD.csv": "qd 2025-04 -",
    "2026-rev-08-qd.csv": "qd 2026-08 reissued",
    "2020-05 (1).csv": "- 2020-05 -",
    "2016-10-07.csv": "- 2016-10-07 -",
    "us_2020_02_29 (1).xlsx": "- 2020-02-29 -",
    "2019-02-29.csv": "- 2019-02 -",
    "2020-05-123.csv": "- 2020-05 -",
    "2020-05.txt": "- 2020-05 -",
    "__MACOSX/._2024-05.csv": "- 2024-05 -",
    "2020-05/current.csv": "- - -",
    "2020-13.csv": "- - -",
    "2019m13.csv": "- - -",
    "2019-1.csv": "- - -",
    "12020-05.csv": "- - -",
}


def test_every_name_that_the_fed_has_used_and_some_that_it_has_not(run):
    printed = run("vintage-names", stdin="\n".join(NAMES)).stdout.decode()
    rows = [line.split("\t") for line in printed.splitlines()]
    assert {row[3]: " ".join(row[:3]) for row in rows} == NAMES


def test_no_names_give_no_rows(run):
    assert run("vintage-names").stdout == b""
