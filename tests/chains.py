"""A small simulated vintage, taken through the filters as far as a test needs."""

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
