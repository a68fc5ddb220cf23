"""Scores the probability of a falling quarter against the Survey of Professional Forecasters'.

    /usr/bin/python3 tests/bench/falls.py STUDY Individual_RECESS.xlsx professionals.csv

STUDY is a finished gdp-nowcasts. The workbook is the Philadelphia Fed's; its RECESS1 is each
forecaster's probability, in per cent, that real GDP falls in the quarter of the survey. The last
file has the columns quarter and advance, the first release of growth.

The survey closes in the first half of a quarter's second month. The vintage at the end of the first
month knows less than the forecasters did, and that of the second month more.
"""

import argparse
import os
import subprocess
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

BIN = Path(os.environ.get("RAGGED_BIN", Path(__file__).resolve().parents[2] / "build" / "bin"))
MONTHS = {3: "first", 2: "second", 1: "third"}  # of the quarter, by the months to its release
BLOCK, RESAMPLES = 4, 10000


def nowcasts_of(study):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([BIN / "score", study, "--csv", folder, "-q"], check=True)
        return pd.read_csv(Path(folder) / "quarterly_nowcasts.csv").query("series == 'GDPC1'")


def survey_of(workbook):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of its page headers
        answers = pd.read_excel(workbook)
    quarter = answers.YEAR.astype(str) + "Q" + answers.QUARTER.astype(str)
    return answers.RECESS1.groupby(quarter).mean() / 100


def interval(differences):
    """90% of the means of circular blocks of a year, since falls come together."""
    count = len(differences)
    starts = np.random.default_rng(1).integers(count, size=(RESAMPLES, -(-count // BLOCK), 1))
    places = (starts + np.arange(BLOCK)).reshape(RESAMPLES, -1)[:, :count] % count
    return np.quantile(differences.to_numpy()[places].mean(axis=1), [0.05, 0.95])


def brier_scores(rows):
    losses = rows[["ragged", "survey", "ar2"]].sub(rows.fell, axis=0) ** 2
    low, high = interval(losses.ragged - losses.survey)
    return {"from": rows.index[0], "to": rows.index[-1], "quarters": len(rows),
            "falls": rows.fell.sum(), **losses.mean(), "constant": rows.fell.var(ddof=0),
            "ragged - survey: 5%": low, "95%": high}


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in "study", "workbook", "outcomes":
        parser.add_argument(name, type=Path)
    given = parser.parse_args()
    advance = pd.read_csv(given.outcomes, index_col="quarter").advance.dropna()
    nowcasts, survey = nowcasts_of(given.study), survey_of(given.workbook)
    scores, falls = {}, []
    for distance, month in MONTHS.items():
        own = nowcasts[nowcasts.months_to_release == distance].groupby("quarter").last()
        rows = pd.DataFrame({"ragged": own.model_below_zero, "ar2": own.ar2_below_zero,
                             "survey": survey, "fell": (advance < 0).astype(int)}).dropna()
        if len(rows):
            scores[f"{month} month"] = brier_scores(rows)
            falls.append(rows.ragged[rows.fell == 1].rename(f"{month} month"))
    if not scores:
        raise SystemExit(f"{given.study}: has no nowcast of a quarter that the other files have")
    print("Brier scores: 0 is perfect. The constant is the share of falls, known with hindsight.")
    print(pd.DataFrame.from_dict(scores, orient="index").round(4).to_string())
    print("\nThe probabilities given to the quarters that fell:")
    print(pd.concat(falls, axis=1).assign(survey=survey).round(2).to_string())


if __name__ == "__main__":
    main()
