"""A small results folder, with awkward names and a changing list of series, for the report."""

import csv

VINTAGES = ["2020-01", "2020-02", "2020-03"]

# Both replace series that are published late, so they appear in the figures and the nowcasts.
MARKUP = "<img src=x>&#x41;]]> %s"
COMMAND = "=`touch ran`\"'@x\\"


def edit_vintage(path, renamed, dropped):
    rows = list(csv.reader(path.read_text().splitlines()))
    kept = [i for i, name in enumerate(rows[0]) if name not in dropped]
    rows[0] = [renamed.get(name, name) for name in rows[0]]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([row[i] for i in kept] for row in rows)


def estimate(run, panel, folder):
    data = run("pattern", panel, *["--balanced"] * (folder.name == "balanced")).stdout
    data = run("build-precision", "--factors", 2, stdin=data).stdout
    data = run("sample-missing", stdin=data).stdout
    folder.mkdir()
    run("gibbs-dfm", "--factors", 2, "--chains", 2, "--warmup", 30, "--draws", 40, "--thin", 1,
        "--search-rounds", 1, "--crossing-sweeps", 0, "--threads", 1,
        "-o", folder / "posterior.h5", stdin=data)
    run("summarize", folder / "posterior.h5", "-o", folder / "summary.h5")


def write_study(run, out):
    """SIM011 is dropped in the second vintage; in the third SIM010 is added and SIM009 renamed."""
    data = out / "data"
    run("simulate", "--series", 14, "--factors", 2, "--months", 60, "--vintages", 3,
        "--last", VINTAGES[-1], "-o", data)
    awkward = {"CUSR0000SAC": MARKUP, "IPCONGD": COMMAND}
    edit_vintage(data / "2020-01.csv", awkward, {"SIM010"})
    edit_vintage(data / "2020-02.csv", awkward, {"SIM010", "SIM011"})
    edit_vintage(data / "2020-03.csv", {**awkward, "SIM009": "NEWNAME"}, {"SIM011"})
    for vintage in VINTAGES:
        (out / vintage).mkdir()
        run("transform", data / f"{vintage}.csv", "-o", out / vintage / "panel.h5")
        for panel in "unbalanced", "balanced":
            estimate(run, out / vintage / "panel.h5", out / vintage / panel)
    pair = [out / vintage / "unbalanced/posterior.h5" for vintage in VINTAGES[-2:]]
    run("news", *pair, "-o", out / "news.h5")
    run("score", out, "-o", out / "scores.h5")
    return out
