"""Writes OUT/paper.html: each figure and table of the paper, from finished results."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from factors import factors_section, read_study
from inefficiency import inefficiency_section
from markup import HERE, page
from simulations import simulations_section
from summaries import read_summary
from weekly import weekly_section

INTRODUCTION = (
    "Every table and figure of “{title}”, by {authors} ({journal}), as ragged finds it. The "
    "paper's numbers, shaded in the tables, are from the text and tables of {version}; nothing was "
    "read off its figures. A quantity has converged if its chains agree, by an R-hat below "
    "{limit:g}. The tinted boxes say what was run at less than full size, simulated or not "
    "converged.")


def write_page(options: argparse.Namespace) -> Path:
    paper = json.loads((HERE / "published.json").read_text())
    weekly = read_summary(options.weekly_gdp / "summary.h5")
    study = read_study(options.vintages, paper["factors"])
    limit = max(run.attributes["rhat_limit"] for run in [weekly, *study.runs.values()])
    introduction = INTRODUCTION.format(**paper["source"], limit=limit)
    text = page("The paper's results, and ours", introduction, [
        simulations_section(options.monte_carlo, paper["monte_carlo"]),
        weekly_section(options.weekly_gdp, weekly, options.tools, paper["weekly_gdp"]),
        factors_section(study, options.tools, paper["factors"]),
        inefficiency_section(weekly, study, paper["inefficiency_below"])])
    options.out.mkdir(parents=True, exist_ok=True)
    partial: Path = options.out / "partial-paper.html"
    partial.write_text(text, encoding="utf-8")
    return partial.replace(options.out / "paper.html")


def main() -> None:
    parser = argparse.ArgumentParser(prog="paper", description=__doc__)
    for name in ("--tools", "--monte-carlo", "--weekly-gdp", "--vintages", "--out"):
        parser.add_argument(name, type=Path, required=True, metavar="FOLDER")
    try:
        print(f"open {write_page(parser.parse_args())}")
    except subprocess.CalledProcessError as failure:
        sys.exit(f"paper: {failure.cmd[0]} failed: {failure.stderr.decode().strip()}")
    except (OSError, ValueError) as error:
        sys.exit(f"paper: {error}")


if __name__ == "__main__":
    main()
