"""The target: how pattern chooses it, and that later files keep it."""

import io
from pathlib import Path

import h5py
import pytest
from panels import as_csv, assert_one_line, read_group, small_rows

CASES = Path(__file__).parent.parent / "fixtures" / "cases"


def targets_of(output):
    with h5py.File(io.BytesIO(output)) as file:
        text = file["panel"].attrs.get("targets", b"")
    return (text.decode() if isinstance(text, bytes) else text).splitlines()


@pytest.fixture(scope="module")
def two_quarterly(run, tmp_path_factory):
    """A panel of eight monthly series, "Foreign GDP", and a second quarterly one of any name."""
    def transform(name):
        path = tmp_path_factory.mktemp("target") / "quarters.csv"
        path.write_text((CASES / "two-gdps.csv").read_text().replace("Real GDP", name))
        return run("transform", CASES / "two-gdps-months.csv", "--add", path,
                   "--default-code", 5).stdout
    return transform


@pytest.mark.parametrize("name, flags, expected", [
    ("gdp", [], ["gdp"]),
    ("GdpC1", [], ["GdpC1"]),
    ("Real GDP", [], ["Real GDP"]),
    ("Output", ["--drop", "Foreign GDP"], ["Output"]),
    ("GDP", ["--drop", "GDP"], ["Foreign GDP"]),
    ("GDP", ["--target", "ind3", "--target", "Foreign.GDP", "--target", "IND3", "--drop", "IND1"],
     ["IND3", "Foreign GDP"]),
    ("GDP", ["--target", "absent?"], ["GDP"]),
])
def test_the_target_is_named_or_else_the_usual_one(run, two_quarterly, name, flags, expected):
    result = run("pattern", *flags, stdin=two_quarterly(name))
    assert targets_of(result.stdout) == expected
    assert "--target" not in result.stderr
    assert targets_of(run("pattern", stdin=result.stdout).stdout) == expected


def test_a_doubt_is_put_to_the_user(run, two_quarterly):
    result = run("pattern", stdin=two_quarterly("Output"))
    assert targets_of(result.stdout) == []
    assert 'name "Foreign GDP" or "Output" with --target' in result.stderr


@pytest.mark.parametrize("flags, message", [
    (["--target", "GDP"], 'did you mean "Foreign GDP" or "Real GDP"?'),
    (["--target", "Rael GDP"], 'did you mean "Real GDP"?'),
    (["--target", "Bruttoinlandsprodukt"], 'did you mean "Foreign GDP" or "Real GDP"?'),
    (["--target", "IND1", "--drop", "IND1"], "IND1 is dropped"),
])
def test_an_absent_target_is_refused(run, two_quarterly, flags, message):
    assert_one_line(run("pattern", *flags, stdin=two_quarterly("Real GDP"), status=1), message)


def test_a_named_target_has_a_period_to_nowcast(run):
    panel = run("transform", stdin=as_csv(small_rows())).stdout
    rows = [len(read_group(run("pattern", *flags, stdin=panel).stdout)["time"]) for flags in (
        [], ["--target", "RATIO"], ["--target", "LEVEL"], ["--target", "LEVEL", "--horizon", 1])]
    assert rows == [28, 28, 29, 29]


def test_a_balanced_panel_keeps_its_target(run):
    panel = run("transform", stdin=as_csv(small_rows())).stdout
    assert "RATIO" not in read_group(run("pattern", "--balanced", stdin=panel).stdout)["series"]
    kept = run("pattern", "--balanced", "--target", "RATIO", stdin=panel).stdout
    assert targets_of(kept) == ["RATIO"]
