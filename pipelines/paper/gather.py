"""usage: gather.py MAKE...

Runs the targets whose results the page needs and lacks; with UPDATE, all three. A finished study is
otherwise left alone: run with other variables than its own, it would replace hours of draws.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

FOLDERS = "OUT", "VINTAGES_OUT", "WEEKLY_GDP_OUT", "MONTE_CARLO_OUT"
MONTE_CARLO_FILES = ("table-1.csv", "table-2.csv", "scaling.csv", "scaling.svg", "means.csv",
                     "means.svg")


def stop(message: str) -> NoReturn:
    sys.exit(f"paper: {message}")


def is_wanted(variable: str, *files: str) -> bool:
    folder = Path(os.environ[variable])
    if os.environ["UPDATE"] or not all((folder / name).is_file() for name in files):
        return True
    print(f"paper: taking {folder} as it is; UPDATE=yes brings it up to date", file=sys.stderr)
    return False


def run_target(target: str, **variables: str) -> None:
    """Make would expand a $ in a value once more. It shares its jobs through open descriptors."""
    words = [f"{name}={value}".replace("$", "$$") for name, value in variables.items()]
    status = subprocess.run([*sys.argv[1:], target, *words], close_fds=False).returncode
    if status:
        sys.exit(status)


def main() -> None:
    given = os.environ
    if given["UPDATE"] not in ("", "yes"):
        stop(f"UPDATE={given['UPDATE']}: write UPDATE=yes, or leave it out")
    for name in FOLDERS:
        if given[name][:1] in ("", "~", "-"):
            stop(f"{name}={given[name]} is not a folder's name; write the path in full")

    # Nothing is fetched once DATA or SERIES is given.
    data, series = given["DATA"], given["SERIES"]
    weekly = is_wanted("WEEKLY_GDP_OUT", "gdp.csv", "gdp.svg", "summary.h5")
    vintages = is_wanted("VINTAGES_OUT", "realtime.csv")
    if weekly and data and not series and not Path(data, "ICSA.csv").expanduser().is_file():
        stop(f"DATA={data} has no ICSA.csv for weekly GDP; give the folder of its series as "
             "SERIES=, or a finished run as WEEKLY_GDP_OUT=")
    if vintages and series and not data:
        stop("SERIES is local, so nothing is fetched; give the vintages as DATA=, or a finished "
             "study as VINTAGES_OUT=")

    # The quickest first, so that a mistake shows early.
    if weekly:
        run_target("weekly-gdp", OUT=given["WEEKLY_GDP_OUT"], DATA=series or data,
                   CONFIG="weekly-gdp")
    if vintages:
        run_target("vintages", OUT=given["VINTAGES_OUT"])
    if is_wanted("MONTE_CARLO_OUT", *MONTE_CARLO_FILES):
        run_target("monte-carlo")


if __name__ == "__main__":
    main()
