"""Options and data that are well formed, but that no tool can do anything with."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from precisions import write_problem
from revisions import replace
from stage_files import CHAINS, DFM, FACTORS, NEW, OLD, VAR


def sheet(periods=12, start="2000-01", frequency="M", **series):
    dates = pd.period_range(start, periods=periods, freq=frequency).astype(str)
    return pd.DataFrame(series, dates).to_csv(index_label="date")


WAVE = 5 + np.sin(np.arange(12))
SHEETS = {
    "no series": (sheet(notes=["words"] * 12), [], "has dates but no series"),
    "all dropped": (sheet(A=WAVE), ["--drop", "A"], "every series is dropped"),
    "one without a code": (sheet(A=WAVE, B=WAVE), ["--series", "A=dlog"],
                           "B has no transformation code"),
    "all too short": (sheet(A=[1] + [None] * 11, B=[None] * 11 + [1]), ["--default-code", 5],
                      "no series has enough values"),
    "one value": (sheet(A=WAVE, B=[None] * 11 + [1]),
                  ["--series", "A=level", "--series", "B=level"], "B has only one value"),
    "finer than its rows": (sheet(frequency="Q", A=WAVE), ["--series", "A=level,monthly"],
                            "more often than its file has rows"),
}


@pytest.mark.parametrize("case", SHEETS)
def test_a_sheet_that_leaves_no_panel(refuses, case):
    text, flags, cause = SHEETS[case]
    refuses(["transform", *flags], cause, stdin=text)


@pytest.mark.parametrize("command, cause", [
    (["gibbs-var", *VAR, "--scope", "factors", "imputed.h5"], "a VAR has no factors"),
    (["gibbs-var", *CHAINS, "--lags", 36, "imputed.h5"], "36 periods are too few for 36 lags"),
    (["gibbs-dfm", *DFM, "--anchors", '"auto"', "imputed.h5"], "choose-factors"),
    (["summarize", "--scope", "latest", "var-posterior.h5"], "has no factors; use --scope all"),
    (["news", OLD, NEW, "--month", "2010-01"], "2010-01"),
    (["report", "absent"], "absent: No such file or directory"),
], ids=lambda value: value[0] if isinstance(value, list) else value)
def test_options_that_do_not_suit_the_input(refuses, command, cause):
    refuses(command, cause)


def test_simulate_needs_a_folder_and_a_size_that_it_can_draw(run, refuses):
    refuses(["simulate", "--model", "var", "--monthly", 50, "-o", "new"], "55 series are too many",
            status=2)
    assert "give -o FOLDER" in run("simulate", status=2).stderr


GIBBS_DFM, GIBBS_VAR = ["gibbs-dfm", *DFM, "imputed.h5"], ["gibbs-var", *CHAINS, "imputed.h5"]


@pytest.mark.parametrize("command, settings, cause", [
    (GIBBS_DFM, {"dfm": {"zzzzzzzzzzzz": 1}}, "use one of"),
    (GIBBS_VAR, {"var": {"lags": 33, "priors": {"sigma_degrees": 1}}}, "Sigma of 6 series undet"),
], ids=str)
def test_settings_that_cannot_be_obeyed(refuses, command, settings, cause):
    Path("settings.json").write_text(json.dumps(settings))
    refuses([*command, "-c", "settings.json"], cause)


START_DFM = ["build-precision", *FACTORS, "imputed.h5"]
START_VAR = ["build-precision", "--model", "var", "imputed.h5"]


@pytest.mark.parametrize("array, factor, command, cause", [
    *(("constraints/data", 0, command, "imputed.h5: hard constraint 0 (counted from 0) involves no")
      for command in (GIBBS_DFM, GIBBS_VAR, START_DFM, START_VAR)),
    ("constraints/z", 1e30, GIBBS_DFM, "is not positive definite"),
    ("constraints/z", 1e30, START_DFM, "imputed.h5: the precision of the"),
    ("panel/y", 1e30, GIBBS_VAR, "imputed.h5: chain "),
    ("imputed/draws", 1e30, GIBBS_VAR, "is singular"),
    ("panel/y", 1e30, GIBBS_VAR, "is not finite; check the data's scale"),
], ids=lambda value: value[0] if isinstance(value, list) else None)
def test_numbers_that_break_a_sampler(refuses, array, factor, command, cause):
    replace("imputed.h5", array, lambda values: factor * values)
    refuses(command, cause)


@pytest.mark.parametrize("line, cause", [
    ("USGOOD,2019-06,0.1,transformed", "already published"),
    ("AAA,2016-12,100,level", "not in the sample"),
    ("AAA,2017-02,100,level", "no earlier level"),
])
def test_outside_information_that_says_nothing(refuses, line, cause):
    Path("views.csv").write_text(f"series,date,value,units\n{line}\n")
    refuses(["pattern", "--outside", "views.csv", "panel.h5"], "views.csv:2", cause)


def test_a_horizon_beyond_the_calendar(run, refuses):
    panel = run("transform", "--default-code", 1, stdin=sheet(start="9998-01", A=WAVE)).stdout
    refuses(["pattern", "--horizon", 13], "passes the year 9999", stdin=panel)


@pytest.mark.parametrize("problem, cause", [
    ((1e-300 * np.eye(2), [1e300, 0.0]), "overflows"),
    ((np.eye(2), [0.0, 0.0], [[1.0, 1.0]], [1.0], [1e-40]), "swamp its precision"),
    ((np.eye(2), [0.0, 0.0], [[0.0, 0.0]], [1.0], [0.0]), "asks for 1"),
    ((np.eye(3), np.zeros(3), [[1, 1, 0], [1, 1 + 1e-9, 0]], [1.0, 2.0], [0.0, 0.0]),
     "almost, but not exactly"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_law_that_rounding_or_its_constraints_destroy(refuses, problem, cause):
    refuses(["sample-missing", write_problem("problem.h5", *problem)], "problem.h5", cause)


def test_news_between_two_models(run, refuses):
    run("gibbs-dfm", *DFM, "--factors", 1, OLD.replace("posterior", "imputed"), "-o", OLD)
    refuses(["news", OLD, NEW], "has 1 factors and", "same model")


def test_parameters_of_other_series(run, refuses):
    text = Path("2020-02.csv").read_text().replace("GS5", "GS10")
    pattern = run("pattern", stdin=run("transform", stdin=text).stdout).stdout
    refuses(["build-precision", *FACTORS, "--params", "posterior.h5"], "series 5 is GS5",
            stdin=pattern)


def test_a_soft_constraint_too_tight_to_compute(refuses):
    replace("imputed.h5", "constraints/variance", lambda values: values + 1e-300)
    refuses(GIBBS_DFM, "make a soft constraint of tiny variance a hard one")
