"""`show`, on the files of a released study. tests/packages checks the figures in its tables."""

import json
import lzma
from pathlib import Path

import pandas
import pytest

RELEASED = Path(__file__).parents[1] / "fixtures/format-1"


@pytest.fixture
def study(run, tmp_path):
    summary = "2020-02/unbalanced/summary.h5"
    (tmp_path / summary).parent.mkdir(parents=True)
    for name, path in ("study-summary.h5", summary), ("news.h5",) * 2, ("scores.h5",) * 2:
        (tmp_path / path).write_bytes(lzma.decompress((RELEASED / f"{name}.xz").read_bytes()))
    run("realtime", summary, "--panel", "unbalanced", "-o", "realtime.csv", cwd=tmp_path)
    return tmp_path


def test_it_quotes_the_latest_factor_and_its_news(run, study):
    latest = pandas.read_csv(study / "realtime.csv")["mean"][0]
    printed = run("show", study).stdout.decode()
    assert f"Factor 1 in 2020-01: {latest:.2f} (" in printed and "Change since 2020-01" in printed


def test_every_table_that_it_names_has_rows(run, study):
    tables = json.loads(run("show", study, "--tables", study / "mine").stdout)["tables"]
    assert set(tables) >= {"factors", "loadings", "nowcast", "news", "history", "scores"}
    assert all(len(pandas.read_csv(path)) for path in tables.values())


@pytest.mark.parametrize("words, message", [
    ([".", "--panel", "balanced"], "lists no balanced run"),
    ([".", "--vintage", "2020-01"], "has no vintage 2020-01"),
    (["2020-02/unbalanced", "--vintage", "2020-01"], "has only one run"),
    (["2020-02"], "holds no results"),
    (["absent"], "no such folder"),
])
def test_it_refuses_a_run_that_is_not_there(run, study, words, message):
    assert message in run("show", *words, cwd=study, status=1).stderr
