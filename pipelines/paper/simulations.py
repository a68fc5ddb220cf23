"""Section 3 of the paper, from the results of `make monte-carlo`."""

from pathlib import Path

import numpy as np
import pandas as pd
from markup import Section, number, span
from summaries import Json

# An error within this factor of the paper's, which has one significant digit, counts as a match.
MATCH = 1.5
SIZES = {"monthly": "monthly series", "quarterly": "quarterly series", "periods": "months",
         "lags": "lags"}
# The design that every panel of the scaling figure has.
BASE = {"monthly": 10, "quarterly": 5, "periods": 300, "lags": 5}


def read_table(folder: Path, name: str, paper: Json) -> pd.DataFrame:
    """Our columns, and the paper's as paper_mse_hard and so on."""
    design = ["quarterly", "monthly"]
    published = pd.DataFrame(paper[name], columns=paper["columns"]).set_index(design)
    return pd.read_csv(folder / f"{name}.csv").join(published.add_prefix("paper_"), on=design)


def with_error(table: pd.DataFrame, method: str) -> list[str]:
    return [number(mse, ".4f") + ("" if pd.isna(se) else f" ({se:.4f})")
            for mse, se in zip(table[f"mse_{method}"], table[f"se_{method}"])]


def show_table(section: Section, table: pd.DataFrame) -> None:
    design = {"Quarterly": table.quarterly, "Monthly": table.monthly}
    methods = {"Hard": "hard", "Soft": "soft", "DK": "dk", "CK": "ck"}
    ours = {"Hard": "hard", "Soft": "soft", "DK": "smoother"}
    section.table({
        "Series": design,
        "Ours, stated priors": {name: with_error(table, key) for name, key in ours.items()},
        "Scaled priors": {"Hard": with_error(table, "minnesota")},
        "True parameters": {"Floor": table.mse_known.map("{:.4f}".format)},
        "Paper": {name: table[f"paper_mse_{key}"] for name, key in methods.items()},
    }, "Mean squared error of the posterior mean of one missing value, with its standard error.")
    section.table({
        "Series": design,
        "Ours": {name: table[f"seconds_{key}"].div(60).map("{:.2f}".format)
                 for name, key in ours.items()},
        "Paper": {name: table[f"paper_minutes_{key}"].map("{:g}".format)
                  for name, key in methods.items()},
    }, "Minutes for a chain of the paper's length. Ours are CPU time, scaled up from a shorter "
       "chain; for DK they count its draws of the missing values alone.")


def judge_priors(table: pd.DataFrame) -> str:
    stated, scaled = (table[f"mse_{name}"] / table.paper_mse_hard for name in ("hard", "minnesota"))
    matches = [int(ratio.between(1 / MATCH, MATCH).sum()) for ratio in (stated, scaled)]
    if matches == [0, len(table)]:
        verdict = ("The paper's errors are matched only with priors on the data's scale, if a "
                   f"match is within a factor of {MATCH}.")
    else:
        verdict = (f"Of {len(table)} designs, {matches[0]} come within a factor of {MATCH} of the "
                   f"paper's error under the priors that it states, and {matches[1]} with priors "
                   "on the data's scale.")
    return (f"{verdict} With hard constraints, ours are {span(stated, '.1f')} times the paper's "
            f"under the priors that it states, and {span(scaled, '.2f')} times under the scaled "
            "ones.")


def judge_methods(table: pd.DataFrame) -> str:
    gaps = table[["mse_soft_less_hard", "mse_smoother_less_hard"]].abs()
    errors = table[["se_soft_less_hard", "se_smoother_less_hard"]].to_numpy()
    share = gaps.div(table.mse_hard.abs(), axis=0).max().max()
    return ("The paper's hard, soft and DK errors are equal as printed. Our soft and DK errors "
            f"differ from the hard one by up to {number(share, '.1%')}, and by up to "
            f"{number((gaps / errors).max().max(), '.1f')} standard errors of the difference.")


def judge_length(table: pd.DataFrame) -> str:
    def shift(check: str) -> str:
        return number(max((table[f"mse_{name}_{check}"] / table[f"mse_{name}"]).abs().max()
                          for name in ("hard", "minnesota")), ".1%")

    return ("Our errors are products of those of distant stretches of a chain, which leaves out "
            "its noise. With hard constraints, stretches twice as far apart move them by up to "
            f"{shift('further')}, and twice the warm-up by up to {shift('later')}.")


def judge_formula(table: pd.DataFrame) -> str:
    impossible = int((table.mse_known * table.quarterly > MATCH * table.paper_mse_hard).sum())
    return ("The paper's formula adds up the errors of the quarterly series, where we average "
            f"them. Added up, even the floor would be over {MATCH} times the paper's figure in "
            f"{impossible} of {len(table)} designs.") if impossible else ""


def judge_times(table: pd.DataFrame, paper: Json) -> str:
    return ("The paper's times with hard constraints are "
            f"{span(60 * table.paper_minutes_hard / table.seconds_hard)} times ours, but for "
            f"{paper['computer']}. Within one computer, DK takes "
            f"{span(table.seconds_smoother / table.seconds_hard)} times as long as hard "
            f"constraints here, and {span(table.paper_minutes_dk / table.paper_minutes_hard)} "
            "times there.")


def show_scaling(section: Section, folder: Path) -> None:
    times = pd.read_csv(folder / "scaling.csv")
    largest = times.loc[times.groupby("size", sort=False).value.idxmax()]
    repeats = times[times.value == times["size"].map(BASE)].filter(like="ms_")
    section.heading("Figures 1 and 2: the time of a draw, by the size of the model")
    section.figure((folder / "scaling.svg").read_bytes(),
                   "The time of one draw, where the paper shows that of ten. Each panel changes "
                   "one size of a VAR with 10 monthly and 5 quarterly series, 300 months and 5 "
                   "lags. The upper row is figure 1, and the lower figure 2.")
    section.findings(
        "The paper has hard and soft constraints ahead of the smoothers. Here DK takes "
        f"{span(times.ms_smoother / times.ms_hard)} times as long as hard constraints.",
        "The paper has soft constraints well ahead of hard ones with many quarterly series, "
        "months or lags. Here the time of hard over that of soft is "
        + ", ".join(f"{row.ms_hard / row.ms_soft:.2f} with {row.value:,} {SIZES[row.size]}"
                    for row in largest.itertuples()) + ".",
        f"Timings vary with the computer's load: the {len(repeats)} of the unchanged design differ "
        f"by a factor of up to {(repeats.max() / repeats.min()).max():.1f}."
        if len(repeats) > 1 else "")


def show_means(section: Section, folder: Path) -> None:
    means = pd.read_csv(folder / "means.csv")

    def distance(one: str, other: str) -> str:
        return f"{np.sqrt(np.mean((means[one] - means[other]) ** 2)):.3f}"

    section.heading("Figure 3: posterior means by method")
    section.figure((folder / "means.svg").read_bytes(),
                   "The monthly paths of the three quarterly series, in the first dataset of "
                   "table 2. The smoother is DK.")
    section.findings(
        "The paper's methods give much the same means. Under the scaled priors our soft and DK "
        f"means are {distance('soft', 'hard')} and {distance('smoother', 'hard')} from the hard "
        f"ones, as root mean squares, and those are {distance('hard', 'truth')} from the truth.",
        f"Under the stated priors the hard means are {distance('stated', 'truth')} from the "
        "truth. These distances include the noise of the chains.")


def simulations_section(folder: Path, paper: Json) -> Section:
    section = Section("monte-carlo", "The Monte Carlo study")
    first, second = (read_table(folder, name, paper) for name in ("table-1", "table-2"))
    both = pd.concat([first, second])
    if both.replications.min() < paper["replications"]:
        section.caveats.append(f"Each design has {span(both.replications)} of the paper's "
                               f"{paper['replications']} replications.")
    if both.sweeps.min() < paper["sweeps"]:
        section.caveats.append(
            f"Chains have {span(both.sweeps)} sweeps, and half as many under the scaled priors; "
            f"the paper's have {paper['sweeps']:,}. The errors are estimated so as to leave out "
            "a short chain's noise.")
    section.caveats.append(
        "The Durbin–Koopman smoother has no chain of its own: it makes "
        f"{span(both.smoother_draws)} draws for each dataset, at parameters from the hard chain. "
        "The Carter–Kohn smoother is not run.")

    section.say(
        f"Each design has {span(both.replications)} simulated datasets: 300 months of a VAR with "
        "5 lags, some of whose series are seen only by the quarter. Hard constraints make the "
        "months add up to the quarter exactly, and soft ones up to a variance of 1e-8. DK and CK "
        "are the simulation smoothers of Durbin and Koopman and of Carter and Kohn; our DK is "
        "that of statsmodels.")
    section.say(
        "The stated priors are the paper's: N(0, I) for coefficients that are mostly below 0.1, "
        "and IW(5, I) for the covariance of errors whose variances are near 0.01. The scaled "
        "priors are on the data's scale: the Minnesota prior of the paper's weekly VAR, and "
        "IW(n + 3, 0.01 I) for n series.")
    section.heading("Table 1: monthly and quarterly series")
    show_table(section, first)
    section.heading("Table 2: the same, with about 30 months missing from each quarterly series")
    show_table(section, second)
    section.headline = judge_priors(both)
    section.findings(
        section.headline, judge_methods(both), judge_length(both), judge_formula(both),
        judge_times(both, paper),
        f"DK lost the data in rounding error in {span(both.smoother_failed, '.0%')} of a "
        "design's draws, as it does at explosive parameters. Neighbouring ones were used instead."
        if both.smoother_failed.any() else "")
    show_scaling(section, folder)
    show_means(section, folder)
    return section
