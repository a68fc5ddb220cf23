"""Section 4.2 of the paper and its figure 8, from the results of `make vintages`."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

import numpy as np
import pandas as pd
from markup import Section, listed, number, plot, span
from summaries import Json, Summary, describe_chains, read_summary, unusual_settings

PANELS = {"unbalanced": "all series", "balanced": "the balanced panel"}


@dataclass
class Study:
    """The part of a study that lies within the paper's vintages."""

    latest: pd.DataFrame  # rows of realtime.csv
    runs: dict[tuple[str, str], Summary]  # by vintage and panel

    def of_panel(self, panel: str) -> list[Summary]:
        return [run for (_, kind), run in self.runs.items() if kind == panel]


def read_study(folder: Path, paper: Json) -> Study:
    first, last = paper["vintages"]
    latest = pd.read_csv(folder / "realtime.csv", parse_dates=["date"])
    latest = latest[latest.vintage.between(first, last)].sort_values("vintage", kind="stable")
    if latest.empty:
        raise ValueError(f"{folder} has none of the paper's vintages, {first} to {last}; give "
                         "another VINTAGES_OUT, or UPDATE=yes")
    return Study(latest, {(vintage, panel): read_summary(folder / vintage / panel / "summary.h5")
                          for vintage, panel in latest.groupby(["vintage", "panel"]).groups})


def count_wanted(paper: Json) -> int:
    return len(pd.period_range(*paper["vintages"], freq="M")) * len(PANELS)


def list_caveats(study: Study, tools: Path, paper: Json) -> list[str]:
    runs = list(study.runs.values())
    wanted = count_wanted(paper)
    departures = runs[-1].attributes.get("departures")
    unsettled = study.latest[study.latest.converged == 0].groupby(["vintage", "panel"]).ngroups
    partly = sum(not run.attributes["converged_all"] for run in runs)
    return list(filter(None, [
        "SIMULATED DATA: these results say nothing of the paper's."
        if any(run.simulated for run in runs) else "",
        f"The study has {len(runs)} of the paper's {wanted} runs. The paper has both panels for "
        f"each vintage from {' to '.join(paper['vintages'])}." if len(runs) < wanted else "",
        f"This is not the paper's model. It has {departures}." if departures else "",
        unusual_settings(runs[-1], tools / "gibbs-dfm", "dfm",
                         ["sampler"] if departures else ["dfm", "sampler"]),
        judge_readings(study),
        f"NOT CONVERGED: a plotted value, in {unsettled} of {len(runs)} runs." if unsettled else "",
        f"In {partly} of {len(runs)} runs some earlier month or some parameter has not converged."
        if partly > unsettled else ""]))


def draw_factors(section: Section, study: Study, factors: Sequence[int], caption: str) -> None:
    present = [j for j in factors if j in set(study.latest.factor)]
    if not present:
        section.say("The study has none of these factors.")
        return
    section.figure(plot("factors", study.latest, present[0], present[-1]), caption)


def find_extremes(study: Study, paper: Json) -> pd.DataFrame:
    """Factor 1's rows of realtime.csv at the trough and the peak of each panel."""
    first = study.latest[study.latest.factor == 1]
    return pd.DataFrame([
        {**rows.loc[rows["mean"].agg(pick)], "extreme": extreme, "paper": paper[extreme][panel]}
        for extreme, pick in [("trough", "idxmin"), ("peak", "idxmax")]
        for panel, rows in first.groupby("panel", sort=False)])


def judge_extreme(row: pd.Series) -> str:
    return (f"With {PANELS[row.panel]} our {row.extreme} is {abs(row['mean'] - row.paper):.1f} "
            f"{'above' if row['mean'] > row.paper else 'below'} the paper's; our 90% band "
            f"{'includes' if row.q05 <= row.paper <= row.q95 else 'excludes'} the paper's value.")


def judge_panels(extremes: pd.DataFrame) -> str:
    if extremes.panel.nunique() < len(PANELS):
        return ""
    table = extremes.set_index(["panel", "extreme"])[["mean", "paper"]]
    moves = table.loc["unbalanced"] - table.loc["balanced"]
    return "Going from the balanced panel to all series moves " + listed(
        f"the {extreme} by {number(move['mean'], '+.1f')} (paper: {number(move.paper, '+.1f')})"
        for extreme, move in moves.iterrows()) + "."


def judge_readings(study: Study) -> str:
    passed = study.latest.reindex(columns=["vintage", "panel", "passed_over"]).dropna()
    if passed.empty:
        return ""
    where = "; ".join(f"{listed(rows.vintage.unique())} with {PANELS[panel]}"
                      for panel, rows in passed.groupby("panel", sort=False))
    run = study.runs[passed.vintage.iloc[0], passed.panel.iloc[0]]
    reading = run.settings["sampler"]["reading"]
    return ("The largest shock has two readings: common, with factor 1 following its anchor, and "
            f"idiosyncratic. These estimates are held to the {reading} one, as an identifying "
            f"restriction. The other has more posterior weight in the vintages of {where}, at log "
            f"odds of {span(passed.passed_over)}.")


def judge_data(study: Study, paper: Json) -> str:
    counts = pd.Series({key: len(run.series) for key, run in study.runs.items()}).unstack()
    counts = counts.reindex(columns=list(PANELS))
    omitted = (counts.unbalanced - counts.balanced).mean()
    swaps = sorted({f"factor {j} is anchored on {ours}, not {theirs}" for run in study.runs.values()
                    for j, (ours, theirs) in enumerate(
                        zip(json.loads(run.attributes["anchors"]), paper["anchors"]), 1)
                    if ours.upper() != theirs.upper()})
    return " ".join(filter(None, [
        f"Our vintages have {span(counts.unbalanced)} series, and the paper's {paper['series']}."
        if counts.unbalanced.notna().any() else "",
        f"The balanced panel omits {omitted:.1f} on average, and the paper's about "
        f"{paper['series_with_gaps']}." if pd.notna(omitted) else "",
        f"Here {'; '.join(swaps)}." if swaps else "",
        "The paper's model also has many modes, or peaks of the posterior, and the paper does not "
        "say which one its chains were in."]))


def show_first_factor(section: Section, study: Study, paper: Json) -> None:
    extremes = find_extremes(study, paper)
    section.heading("Figure 6: factor 1")
    draw_factors(section, study, [1], "Factor 1 in the last month of each vintage, with 68% bands.")
    section.table({
        "": {"Factor 1": extremes.extreme + ", " + extremes.panel.map(PANELS)},
        "Ours": {"Month": extremes.date.dt.strftime("%Y-%m"), "Vintage": extremes.vintage,
                 "90% band": [span(band, ".1f") for band in zip(extremes.q05, extremes.q95)],
                 "Mean": [number(mean, ".1f") for mean in extremes["mean"]]},
        "Paper": {"Mean": [number(mean, ".1f") for mean in extremes.paper]},
    }, "The lowest and the highest of the plotted means.")
    is_whole = len(study.runs) == count_wanted(paper)
    section.headline = "" if is_whole else "Runs are missing, which may hide the true extremes. "
    section.headline += " ".join(
        f"With {PANELS[panel]}, factor 1 has " + listed(
            f"a {row.extreme} of {number(row['mean'], '.1f')} (paper: {number(row.paper, '.1f')})"
            for _, row in rows.iterrows()) + "."
        for panel, rows in extremes.groupby("panel", sort=False))
    section.findings(*(judge_extreme(row) for _, row in extremes.iterrows()),
                     judge_panels(extremes), judge_readings(study), judge_data(study, paper))


def count_adrift(runs: Sequence[Summary], factor: int) -> str:
    searched = sum(run.searched for run in runs)
    return f"{sum(factor in run.adrift for run in runs)} of {searched}" if searched else "unknown"


def compare_panels(section: Section, study: Study, paper: Json) -> None:
    means = study.latest.pivot(index=["factor", "vintage"], columns="panel", values="mean")
    pairs = means.reindex(columns=list(PANELS)).dropna()
    if pairs.empty:
        return
    gaps = pairs.groupby("factor").apply(
        lambda pair: np.sqrt(((pair.unbalanced - pair.balanced) ** 2).mean()
                             / (pair ** 2).to_numpy().mean()))
    section.heading("How far the two panels differ")
    section.table({
        "": {"Factor": gaps.index, "Relative gap": [number(gap, ".2f") for gap in gaps]},
        "Runs in which it has left its anchor": {
            name.capitalize(): [count_adrift(study.of_panel(panel), j) for j in gaps.index]
            for panel, name in PANELS.items()},
    }, "The gap is the root mean square of the difference between the panels' means, over that of "
       "the means themselves.")
    middle = gaps.loc[2:4]
    adrift = sorted(set().union(*(run.adrift for run in study.runs.values())))
    section.findings(
        f"Of factors 2 to 4, the paper finds that factor {paper['most_different_of_2_to_4']} "
        f"differs most between the panels. Here factor {middle.idxmax()} does, with a gap of "
        f"{middle.max():.2f}." if len(middle) == 3 else "",
        "The paper also finds the panels well apart on factors 5 to 8, and gives no number. Our "
        f"gaps there are {span(gaps.loc[5:8], '.2f')}." if len(gaps.loc[5:8]) else "",
        "A factor that has left its anchor describes other series, and its sign is barely "
        f"identified, so it need not resemble the paper's. Factors concerned: {listed(adrift)}."
        if adrift else "")


def factors_section(study: Study, tools: Path, paper: Json) -> Section:
    section = Section("factors", "Real-time factors", list_caveats(study, tools, paper))
    section.say(
        f"The factor model on vintages {study.latest.vintage.min()} to "
        f"{study.latest.vintage.max()}, each run by {describe_chains(list(study.runs.values()))}. "
        "The balanced panel leaves out every series with a missing value. A factor's anchor is "
        "the series that defines it, by a loading of 1.")
    show_first_factor(section, study, paper)
    section.heading("Figure 7: factors 2 to 4")
    draw_factors(section, study, range(2, 5), "Factors 2 to 4, as in figure 6.")
    section.heading("Figure 8: factors 5 to 8")
    draw_factors(section, study, range(5, 9), "Factors 5 to 8, as in figure 6.")
    compare_panels(section, study, paper)
    return section
