"""Two rivals' nowcasts of a quarterly target, from the panels that ragged was given."""

import hashlib
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels
from factor_mq import read_panel
from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

QUARTER = np.array([1, 2, 3, 2, 1]) / 3
PENALTIES = np.logspace(-2, 5, 36)
MQ = {"factors": 2, "factor_orders": 2}
EM = {"tolerance": 1e-4, "maxiter": 50, "cov_type": "none"}
MQ_MONTHS = 240
FILTERED_MONTHS = 48  # earlier ones hardly move a nowcast


@dataclass(frozen=True)
class Question:
    """What was known of the monthly series and the target, and the quarter to nowcast."""

    monthly: pd.DataFrame
    target: "pd.Series[float]"
    quarter: pd.Period

    @classmethod
    def of(cls, panel: Path, target: str, quarter: pd.Period) -> "Question":
        monthly, quarterly = read_panel(panel, months=10**6)
        return cls(monthly[:quarter.asfreq("M") + 3], quarterly[target][:quarter + 1], quarter)


def ridge(question: Question) -> float:
    """A ridge regression on every series added up to quarters, with missing months at their mean.

    The penalty has the least leave-one-out error.
    """
    months = (question.monthly - question.monthly.mean()).fillna(0)
    sums = sum(weight * months.shift(lag) for lag, weight in enumerate(QUARTER)).dropna()
    sums = sums[sums.index.month % 3 == 0].asfreq("Q")
    y = question.target.reindex(sums.index).dropna()
    sums = sums.loc[:, sums.loc[y.index].std() > 1e-9]
    x = (sums - sums.loc[y.index].mean()) / sums.loc[y.index].std()
    u, s, vt = np.linalg.svd(x.loc[y.index], full_matrices=False)
    centred = (y - y.mean()).to_numpy()

    def left_out_error(penalty: float) -> float:
        kept = s**2 / (s**2 + penalty)
        residuals = centred - u @ (kept * (u.T @ centred))
        return float(np.mean((residuals / (1 - 1 / len(y) - u**2 @ kept)) ** 2))

    slopes = vt.T @ (s / (s**2 + min(PENALTIES, key=left_out_error)) * (u.T @ centred))
    return float(y.mean() + x.loc[question.quarter] @ slopes)


class FactorMQ:
    """Two AR(2) factors and AR(1) errors. Parameters and nowcasts are kept in a folder."""

    def __init__(self, cache: Path):
        self.cache, self.last = cache, pd.Series(dtype=float)

    def kept(self, *questions: Question) -> Path:
        key = f"{MQ}{EM}{MQ_MONTHS}{statsmodels.__version__}" + "".join(
            question.monthly.to_csv() + question.target.to_csv() for question in questions)
        return self.cache / f"factor-mq-{hashlib.sha256(key.encode()).hexdigest()[:16]}.txt"

    def estimate(self, sample: Question, model: DynamicFactorMQ) -> "pd.Series[float]":
        """Each EM run starts where the last one ended."""
        names, kept = model.param_names, self.kept(sample)
        if not kept.exists():
            start = self.last[names] if set(names) <= set(self.last.index) else None
            np.savetxt(kept, model.fit_em(start, return_params=True, **EM))
        self.last = pd.Series(np.loadtxt(kept), names)
        return self.last

    def nowcast(self, sample: Question, question: Question) -> float:
        """With the parameters and the standardisation of an earlier sample."""
        monthly = sample.monthly.tail(MQ_MONTHS)
        monthly = monthly.loc[:, monthly.std() > 0]
        kept, month = self.kept(sample, question), question.quarter.asfreq("M")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            model = DynamicFactorMQ(monthly, endog_quarterly=quarters_of(sample, monthly), **MQ)
            parameters = self.estimate(sample, model)
            if not kept.exists():
                recent = question.monthly.reindex(columns=monthly.columns).tail(FILTERED_MONTHS)
                later = model.clone(recent, endog_quarterly=quarters_of(question, recent),
                                    retain_standardization=True)
                means = later.smooth(parameters, cov_type="none").predict(
                    month, month, information_set="smoothed")
                np.savetxt(kept, means[question.target.name])
        return float(np.loadtxt(kept))


def quarters_of(question: Question, monthly: pd.DataFrame) -> "pd.Series[float]":
    return question.target[monthly.index[0].asfreq("Q"):]
