"""A small simulated vintage, taken through the filters as far as a test needs."""

import h5py
import numpy as np

SHORT = ["--chains", 2, "--warmup", 20, "--draws", 10, "--thin", 1, "--search-rounds", 1]


def simulate(run, folder, series=14, factors=2, months=60, seed=1):
    """Returns the CSV; truth.h5 lies beside it."""
    run("simulate", "--series", series, "--factors", factors, "--months", months, "--vintages", 1,
        "--seed", seed, "-q", "-o", folder)
    return folder / "2020-06.csv"


def impute(run, csv, *model, pattern=()):
    """Leaves pattern.h5, precision.h5 and imputed.h5 beside the CSV, and returns the last."""
    folder = csv.parent
    run("pattern", *pattern, "-o", folder / "pattern.h5", stdin=run("transform", csv).stdout)
    run("build-precision", *model, folder / "pattern.h5", "-o", folder / "precision.h5")
    run("sample-missing", folder / "precision.h5", "-o", folder / "imputed.h5")
    return folder / "imputed.h5"


def impute_array(run, folder, y, names, *flags):
    """A months x series array, taken as it is, through sample-missing."""
    with h5py.File(folder / "panel.h5", "w") as file:
        file["panel/y"], file["panel/series"] = y, names
        months = np.datetime64("2000-01") + np.arange(len(y))
        file["panel/time"] = months.astype("datetime64[D]").astype(int)
    precision = run("build-precision", *flags, stdin=run("pattern", folder / "panel.h5").stdout)
    run("sample-missing", "-o", folder / "imputed.h5", stdin=precision.stdout)
    return folder / "imputed.h5"


def through_sampler(run, panel, model, pattern=(), draws=40, sampler=()):
    """From transform's output to that of two short chains."""
    data = run("pattern", *pattern, stdin=panel).stdout
    data = run("sample-missing", stdin=run("build-precision", *model, stdin=data).stdout).stdout
    return run("gibbs-dfm", *model, "--chains", 2, "--warmup", 30, "--draws", draws, "--thin", 1,
               "--no-until-converged", *sampler, stdin=data).stdout
