"""`make bench-masses`: the search's estimates of mass against thermodynamic integration."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

from runs import prepare, vintage_or_simulated

VINTAGES = ["2020-01", "2020-02", "2020-08", "2021-04", "2021-07", "2022-03", "2022-11"]
PANELS = {"unbalanced": [], "balanced": ["--balanced"]}


def rivals(data, vintage, panel):
    """A row for each finalist but the chosen one, in differences from that."""
    with tempfile.TemporaryDirectory() as scratch:
        csv, title = vintage_or_simulated(data, vintage, Path(scratch))
        imputed, _ = prepare(csv, Path(scratch), *PANELS[panel])
        modes = pd.DataFrame(json.loads(subprocess.check_output(["masses", imputed])))
    modes[["anchors", "rough", "fine"]] -= modes.loc[0, ["anchors", "rough", "fine"]].astype(float)
    return modes.assign(data=title, panel=panel)[1:]


def main(data):
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        runs = [pool.submit(rivals, data, vintage, panel)
                for vintage in VINTAGES for panel in PANELS]
    table = pd.concat(run.result() for run in runs)
    print("Rivals less the chosen mode\n" + table.round().to_string(index=False))
    table["correction"] = table.fine - table.rough
    print("\nFine less rough, by the difference in anchors followed")
    print(table.groupby(["eligible", "anchors"]).correction.agg(["count", "mean", "std"]).round())


if __name__ == "__main__":
    main(sys.argv[1])
