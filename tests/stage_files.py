"""Every stage's file for a tiny simulated panel."""

import h5py

CHAINS = ["--chains", 2, "--warmup", 5, "--draws", 8, "--thin", 1, "--threads", 1]
FACTORS = ["--factors", 2]
DFM = [*FACTORS, *CHAINS, "--search-rounds", 0, "--crossing-sweeps", 0]
VAR = ["--lags", 2, *CHAINS]
# The posteriors of write_study.
OLD, NEW = "2020-01/unbalanced/posterior.h5", "2020-02/unbalanced/posterior.h5"


def add_constraints(path):
    """The first two missing cells sum to 1, and the last is near 0."""
    with h5py.File(path, "a") as file:
        file.pop("constraints", None)
        last = len(file["pattern/cell_time"]) - 1
        arrays = {"indptr": [0, 2, 3], "indices": [0, 1, last], "data": [1.0, 1.0, 1.0],
                  "z": [1.0, 0.0], "variance": [0.0, 0.25]}
        for name, values in arrays.items():
            file[f"constraints/{name}"] = values


def write_stage_files(run, folder):
    """`run` is as the fixture of that name."""

    def stage(tool, source, target, *flags):
        run(tool, "-o", folder / target, *flags, stdin=(folder / source).read_bytes())

    run("simulate", "--series", 6, *FACTORS, "--months", 36, "--vintages", 2, "--last", "2020-02",
        "-o", folder)
    stage("transform", "2020-02.csv", "panel.h5", "--vintage", "2020-02")
    stage("pattern", "panel.h5", "pattern.h5")
    add_constraints(folder / "pattern.h5")
    stage("build-precision", "pattern.h5", "precision.h5", *FACTORS)
    stage("sample-missing", "precision.h5", "imputed.h5")
    stage("gibbs-dfm", "imputed.h5", "posterior.h5", *DFM)
    stage("gibbs-var", "imputed.h5", "var-posterior.h5", *VAR)
    stage("summarize", "posterior.h5", "summary.h5")


def write_study(run, folder):
    """Lays out both vintages of write_stage_files as `make vintages` would."""
    for month in ["2020-01", "2020-02"]:
        (folder / month / "unbalanced").mkdir(parents=True)
        data = (folder / f"{month}.csv").read_bytes()
        for command, name in [
            (["transform", "--vintage", month], "panel.h5"),
            (["pattern"], "unbalanced/pattern.h5"),
            (["build-precision", *FACTORS], "unbalanced/precision.h5"),
            (["sample-missing"], "unbalanced/imputed.h5"),
            (["gibbs-dfm", *DFM], "unbalanced/posterior.h5"),
            (["summarize"], "unbalanced/summary.h5"),
        ]:
            data = run(*command, stdin=data).stdout
            (folder / month / name).write_bytes(data)
    run("news", *sorted(folder.glob("*/unbalanced/posterior.h5")), "-o", folder / "news.h5")
    run("score", folder, "-o", folder / "scores.h5")
