"""Each model gives the figures of the README's table on a real vintage."""

import re
from pathlib import Path

import pytest

from panels import read_group

README = Path(__file__).resolve().parents[2] / "README.md"


def in_readme(row, column):
    lines = [[cell.strip() for cell in line.split("|")] for line in README.read_text().splitlines()]
    header = next(cells for cells in lines if "Factor 1 in real time" in cells)
    cells = next(cells for cells in lines if len(cells) > 1 and re.match(row, cells[1]))
    return float(cells[header.index(column)].replace("−", "-"))


@pytest.mark.parametrize("vintage, row, column, settings, sampler", [
    ("2020-05", "Trough", "Paper's model", [], ["--crossing-sweeps", 0, "--thin", 2]),
    ("2020-07", "June 2020", "Paper's model", [], ["--crossing-sweeps", 0, "--thin", 2]),
    ("2020-07", "June 2020", "Robust model", ["-c", "robust"], ["--no-until-converged"]),
])
def test_factor_1_in_real_time(run, real_data, vintage, row, column, settings, sampler):
    data = run("transform", real_data / f"fred-md/{vintage}.csv").stdout
    months = len(read_group(data)["time"])
    for tool, *flags in (["pattern"], ["build-precision"], ["sample-missing"],
                         ["gibbs-dfm", "--chains", 2, "--draws", 100, *sampler], ["summarize"]):
        data = run(tool, *settings, *flags, stdin=data).stdout
    factor = {name: read_group(data, "factor")[name][months - 1]
              for name in ("mean", "sd", "ess_bulk", "rhat")}
    # The table's own Monte Carlo error is less than this run's, and it is rounded.
    error = (2 * factor["sd"][0]**2 / factor["ess_bulk"][0])**0.5
    assert abs(factor["mean"][0] - in_readme(row, column)) < 4 * error + 0.05
    assert error < 0.25, "the chains disagree, so the check above says little"
