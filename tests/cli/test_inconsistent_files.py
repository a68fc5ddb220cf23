"""Files whose arrays are each sound, but empty, unreadable or at odds with each other."""

import shutil

import h5py
import numpy as np
import pytest
from reports import GDP_VINTAGES, write_gdp_study
from revisions import replace
from stage_files import DFM, NEW, OLD

OLD_SUMMARY, NEW_SUMMARY = (path.replace("posterior", "summary") for path in (OLD, NEW))
NEWS, REPORT = ["news", OLD, NEW], ["report", "."]


def changing(arrays, change):
    def edit(path):
        for array in arrays.split():
            replace(path, array, change)

    return edit


def without(*names):
    """Each is the path of an array, or path@attribute."""
    def edit(path):
        with h5py.File(path, "a") as file:
            for name in names:
                place, _, attribute = name.partition("@")
                del (file[place].attrs if attribute else file)[attribute or place]

    return edit


def garbling(array):
    """Overwrites the stored values, as a bad disk would."""
    def edit(path):
        with h5py.File(path) as file:
            dataset = file[array].id
            start = dataset.get_offset() or dataset.get_chunk_info(0).byte_offset
        with open(path, "r+b") as file:
            file.seek(start + 4)
            file.write(b"\x55" * 8)

    return edit


def without_draws(path):
    with h5py.File(path, "a") as file:
        del file["posterior"]
        file.create_group("posterior")


CASES = {
    "is negative": (["gibbs-dfm", *DFM, "imputed.h5"], "imputed.h5",
                    changing("imputed/variance", np.negative)),
    "/panel/y is not an array": (["pattern", "panel.h5"], "panel.h5",
                                 changing("panel/y", lambda _: h5py.Empty("f8"))),
    "/panel/series is damaged": (["pattern", "panel.h5"], "panel.h5", garbling("panel/series")),
    "/panel/group is damaged": (["sample-missing", "precision.h5"], "precision.h5",
                                garbling("panel/group")),
    "/posterior has no draws": (["summarize", "posterior.h5"], "posterior.h5", without_draws),
    "has no chains": (["summarize", "posterior.h5"], "posterior.h5",
                      changing("posterior/h_mean posterior/h_sd", lambda x: x[:0])),
    "y_missing holds no draws": (NEWS, NEW, changing("posterior/y_missing", lambda x: x[:, :0])),
    "lags": (NEWS, NEW, changing("posterior/psi", lambda x: np.tile(x, 100))),
    "not positive definite": (NEWS, NEW, changing("posterior/loading", lambda x: 1e30 * x)),
    "/edge/draws has no draws": (["score", "."], OLD_SUMMARY,
                                 changing("edge/draws", lambda x: x[:, :0])),
    "period by period": (REPORT, NEW_SUMMARY, changing("factor/time", lambda days: 2 * days)),
    "/news lacks its month": (REPORT, "news.h5", without("news@month")),
    "/scores/series is empty": (REPORT, "scores.h5",
                                changing("scores/series", lambda _: np.array([], "S1"))),
}


@pytest.mark.parametrize("cause", CASES)
def test_a_stages_file(refuses, in_stage_files, cause):
    command, path, edit = CASES[cause]
    edit(path)
    if path == OLD_SUMMARY:
        (in_stage_files / OLD).unlink()
    refuses(command, path, cause)


@pytest.fixture(scope="module")
def gdp_study(run, tmp_path_factory):
    return write_gdp_study(run, tmp_path_factory.mktemp("gdp"), GDP_VINTAGES[1:3])


LATEST = f"{GDP_VINTAGES[2]}/unbalanced/summary.h5"
GDP_CASES = {
    "is no cell of /pattern": (LATEST, changing("aggregate/last_cell", lambda x: x + 10**6)),
    "is no series of /panel": (LATEST, changing("trend/trend", lambda _: ["ABSENT"])),
    "without its outcome": ("scores.h5", without("quarterly_scores@outcome")),
    "has no series or date": ("scores.h5",
                              changing("quarterly_scores/nowcast_series", lambda x: x + 1)),
}


@pytest.mark.parametrize("cause", GDP_CASES)
def test_a_study_with_gdp(refuses, gdp_study, cause):
    path, edit = GDP_CASES[cause]
    edit(f"{shutil.copytree(gdp_study, 'gdp')}/{path}")
    refuses(["report", "gdp"], path, cause)
