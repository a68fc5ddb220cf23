"""The box plots of the paper's appendix C."""

from typing import Mapping, Sequence

import numpy as np
import pandas as pd
from factors import PANELS, Study
from markup import Section, listed, number, plot, span
from summaries import Summary

# The groups of summary.h5 in each box.
VAR_BOXES = {"missing values": ["missing"], "coefficients β": ["coefficient", "intercept"],
             "volatilities h": ["h"], "covariance Σ": ["sigma"]}
FACTOR_BOXES = {"missing values": ["missing"], "factors f": ["factor"], "loadings A": ["loading"],
                "volatilities h": ["h_probe"], "variances σ² of h": ["sigma2_h"],
                "errors' AR ψ": ["psi"], "factors' AR φ": ["phi"]}


def pool(runs: Sequence[Summary], groups: Sequence[str]) -> pd.Series:
    return pd.Series(np.concatenate([[], *(run.inefficiency.get(group, [])
                                           for run in runs for group in groups)]))


def judge_bound(runs: Sequence[Summary], pooled: Mapping[str, pd.Series], bound: int) -> str:
    if min(run.sweeps() for run in runs) < 2 * bound:
        return f"The chains are too short to show whether a factor is below {bound}."
    every = pd.concat(pooled)
    largest = f"The largest, {number(every.max())}, is in the box “{every.idxmax()[0]}”."
    above = every >= bound
    if not above.any():
        return f"All are below {bound}, as in the paper. {largest}"
    coarse = sum(2 * run.attributes["thin"] >= bound for run in runs)
    return (f"The paper has none at {bound} or more; we have {above.sum():,} of {len(every):,}, "
            f"or {above.mean():.2%}. {largest}"
            + (f" In {coarse} of {len(runs)} runs the thinning alone is half that bound or more, "
               "which can put a factor there." if coarse else ""))


def show_boxes(section: Section, runs: Sequence[Summary], boxes: Mapping[str, Sequence[str]],
               bound: int, caption: str) -> str:
    """Returns the greatest factor, as text."""
    pooled = {name: values for name, groups in boxes.items() if len(values := pool(runs, groups))}
    if not pooled:
        section.say("Not drawn: there is no such run, or it has too few draws to measure.")
        return "not measured"
    table = pd.DataFrame({name: values.describe() for name, values in pooled.items()}).T
    above = [int((values >= bound).sum()) for values in pooled.values()]
    thinning = [run.attributes["thin"] for run in runs]
    section.figure(plot("boxes", table.reset_index(), bound, min(thinning)), caption)
    section.table({
        "": {"Block": table.index, "Quantities": table["count"].map(number)},
        "Ours": {"Median": table["50%"].map(number), "Largest": table["max"].map(number),
                 f"{bound} or more": map(number, above)},
        "Paper": {f"{bound} or more": [0] * len(table)},
    }, f"Measured on one sweep in every {span(thinning)}.")
    section.findings(judge_bound(runs, pooled, bound))
    return number(table["max"].max())


def inefficiency_section(weekly: Summary, study: Study, bound: int) -> Section:
    section = Section("inefficiency", "Inefficiency factors")
    if any(run.attributes["thin"] > 1 for run in [weekly, *study.runs.values()]):
        section.caveats.append(
            "They are measured on thinned draws, which cannot show small values: a factor below "
            "the thinning comes out at about the thinning.")
    section.say(
        "An inefficiency factor is the number of sweeps that are worth one independent draw. Ours "
        "come from the effective sample size of all chains together, so chains that disagree "
        "raise them; the paper does not say how it measures its own. By default our sweeps have "
        "moves that the paper's lack, and so do more work. A box has the quartiles and the median, "
        "and its whiskers reach the extremes.", *section.caveats)
    section.heading("Figure 9: the weekly VAR")
    largest = {"in the weekly VAR": show_boxes(section, [weekly], VAR_BOXES, bound,
                                               "Inefficiency factors of the weekly VAR.")}
    for figure, (panel, name) in enumerate(PANELS.items(), 10):
        runs = study.of_panel(panel)
        section.heading(f"Figure {figure}: the factor model with {name}")
        largest[f"with {name}"] = show_boxes(
            section, runs, FACTOR_BOXES, bound,
            f"Inefficiency factors with {name}. The paper names no vintage, so all of ours are "
            "pooled. The volatilities are those of three months.")
    section.headline = (f"The paper's are all below {bound}. Our largest is "
                        f"{listed(f'{value} {where}' for where, value in largest.items())}.")
    return section
