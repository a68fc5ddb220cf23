"""Section 4.1 and appendix A of the paper, from the results of `make weekly-gdp`."""

from pathlib import Path

import pandas as pd
from markup import Section, listed, number
from summaries import Json, Summary, describe_chains, unusual_settings


def judge_quarters(growth: pd.Series, paper: Json) -> str:
    if growth.empty:
        return "Our path has none of the quarters that the paper quotes."
    values = listed(f"{number(mean, '.1f')} in {quarter} (paper: about "
                    f"{number(paper['growth'][quarter])})" for quarter, mean in growth.items())
    return (f"Growth in per cent a year is {values}. Both paths are tied to published GDP at the "
            "end of a quarter, so a difference there lies in the data, which are revised.")


def show_path(section: Section, folder: Path, path: pd.DataFrame, paper: Json) -> None:
    published = path.dropna(subset="published")
    # A quarter is complete in its last week, which may end a few days into the next quarter.
    quarters = (published.date - pd.Timedelta(weeks=2)).dt.to_period("Q").astype(str)
    ours = published.set_index(quarters).reindex(list(paper["growth"]))
    trough, peak = path.loc[path["mean"].idxmin()], path.loc[path["mean"].idxmax()]

    section.heading("Figure 4: GDP growth over 13 weeks")
    section.figure((folder / "gdp.svg").read_bytes(),
                   "The growth of the latest 13 weeks on the 13 before them.")
    section.table({
        "": {"Quarter": ours.index},
        "Ours": {"Path": [number(value, ".1f") for value in ours["mean"]],
                 "GDP in our data": [number(value, ".1f") for value in ours.published]},
        "Paper": {"About": [number(value) for value in paper["growth"].values()]},
    }, "Per cent a year, as 400 times the change in the logarithm.")
    section.headline = judge_quarters(ours["mean"].dropna(), paper)
    section.findings(
        section.headline,
        f"The paper's path goes through every published quarter. Ours meets its {len(published)} "
        f"to within {number((published['mean'] - published.published).abs().max(), '.1g')}.",
        "The paper gives no figure for the weeks between. Our path is "
        + listed(f"{word} in the week to {week.date:%Y-%m-%d}, at {number(week['mean'], '.1f')} "
                 f"(68% band {number(week.q16, '.1f')} to {number(week.q84, '.1f')})"
                 for word, week in [("lowest", trough), ("highest", peak)]) + ".")


def show_indexes(section: Section, folder: Path, paper: Json) -> None:
    section.heading("Figure 5: weekly GDP beside two indexes of activity")
    if not (folder / "indexes.svg").is_file():
        section.caveats.append("Figure 5 is absent, since the run had neither index to compare.")
        section.say("Not drawn. Put ADS.csv and WEI.csv in a folder, and give it to make "
                    "weekly-gdp as INDEXES.")
        return
    section.figure((folder / "indexes.svg").read_bytes(),
                   "Weekly GDP and the indexes, each weighted over the same weeks and given "
                   "GDP's mean and standard deviation. ADS is the Aruoba–Diebold–Scotti index of "
                   "the Philadelphia Fed, and WEI the Weekly Economic Index.")
    findings = []
    for sample, rows in pd.read_csv(folder / "correlations.csv").groupby("sample", sort=False):
        correlation = rows.set_index("index").correlation.dropna()
        if correlation.empty:
            continue
        values = listed(f"{number(r, '.2f')} with {name}" for name, r in correlation.items())
        verdict = ("" if len(correlation) < 2 else ", in the paper's order"
                   if correlation.idxmax() == paper["closest_index"] else ", in the other order")
        findings.append(f"{'Over all weeks' if sample == 'all' else sample.capitalize()}, our "
                        f"path has a correlation of {values}{verdict}.")
    section.findings(f"The paper finds {paper['closest_index']} the closer to its path, and gives "
                     "no number.", *findings)


def show_series(section: Section, run: Summary, series: pd.DataFrame) -> None:
    asked = (entry.partition("=") for entry in run.settings.get("transform", {}).get("series", []))
    codes = {name.rstrip("?").upper(): code for name, _, code in asked}
    ours = [codes.get(name, "as given") if name in run.series else
            "absent" if name else "not on FRED" for name in series.name]
    section.heading("Table 3: the series")
    section.table({
        "": {"Series": series.subject, "Frequency": series.frequency,
             "FRED": series.name.fillna("")},
        "Ours": {"Transformation": ours},
        "Paper": {"Transformation": series.transformation},
    }, "dlog is the change in the logarithm since the last period, and yoy since a year before.")


def weekly_section(folder: Path, run: Summary, tools: Path, paper: Json) -> Section:
    section = Section("weekly-gdp", "Weekly GDP")
    path = pd.read_csv(folder / "gdp.csv", parse_dates=["date"])
    series = pd.DataFrame(paper["series"], columns=paper["columns"])
    shared = int(series.name.isin(run.series).sum())
    others = [name for name in run.series if name not in set(series.name)]
    unsettled = sum(int((flags == 0).sum()) for flags in run.converged.values())
    section.caveats += filter(None, [
        "SIMULATED DATA: these results say nothing of the paper's." if run.simulated else "",
        f"The VAR has {shared} of the paper's {len(series)} series"
        + (f", and {len(others)} others" if others else "")
        + f"; {series.name.isna().sum()} of the paper's are not on FRED.",
        unusual_settings(run, tools / "gibbs-var", "weekly-gdp", ["var", "sampler"]),
        f"NOT CONVERGED: {(path.converged == 0).sum()} of the path's {len(path)} weeks, and "
        f"{unsettled:,} of all {sum(map(len, run.converged.values())):,} quantities."
        if unsettled else ""])

    section.say(
        f"A weekly VAR with {run.settings['var']['lags']} lags, by {describe_chains([run])}; the "
        f"paper gives neither number. Our path runs from {path.date.min():%Y-%m} to "
        f"{path.date.max():%Y-%m}, and the paper's sample from {' to '.join(paper['sample'])}. "
        f"It has converged in {(path.converged == 1).sum()} of {len(path)} weeks.")
    show_path(section, folder, path, paper)
    show_indexes(section, folder, paper)
    show_series(section, run, series)
    return section
