"""The shape of libcommon: includes point down, numerical code sees no files, groups have homes."""

import re
from pathlib import Path

import pytest

LIBRARY = Path(__file__).parents[2] / "libcommon"
LAYERS = ["base", "io", "panel", "gauss", "stats", "information", "models", "results", "report",
          "compare", "study"]

NUMERICAL = ("base/", "gauss/", "stats/", "models/dfm/", "models/var/")
FILE_FOLDERS = {"files", "groups"}
FILE_HEADERS = {"hdf5.h", "jansson.h"}

# Where a path inside each group may be written out.
HOMES = {
    "panel": ("panel/",),
    "pattern": ("panel/pattern.c", "gauss/groups/precision.c"),
    "constraints": ("gauss/groups/constraints.c",),
    "precision": ("gauss/groups/precision.c",),
    "imputed": ("gauss/groups/imputed.c",),
    "posterior": ("models/chains/", "models/dfm/files/posterior_write.c", "models/var/files/"),
    "modes": ("models/dfm/files/",),
    "bridge": ("models/bridge/group.c",),
    "edge": ("results/summary/edge_draws.c",),
    "digest": ("results/news/digest.c",),
    "news": ("results/news/group.c",),
    "truth": ("models/simulate/",),
    **dict.fromkeys(["factor", "missing", "aggregate", "trend", "volatility", "shared_scale"],
                    ("results/summary/groups",)),
}


@pytest.fixture(scope="module")
def sources():
    """Each file's text without its comments, by its path from libcommon."""
    return {str(path.relative_to(LIBRARY)): re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)
            for path in LIBRARY.rglob("*.[ch]")}


def includes(text):
    return re.findall(r'^#include [<"](.+)[>"]', text, flags=re.M)


def height(name):
    return LAYERS.index(name.split("/")[0])


def test_includes_point_down(sources):
    assert {name.split("/")[0] for name in sources} == set(LAYERS)
    assert not [(name, header) for name, text in sources.items() for header in includes(text)
                if header in sources and height(header) > height(name)]


def reached_from(name, sources):
    reached, waiting = set(), [name]
    while waiting:
        new = set(includes(sources.get(waiting.pop(), ""))) - reached
        reached |= new
        waiting += new
    return reached


def test_numerical_code_reaches_neither_stores_nor_settings(sources):
    numerical = [name for name in sources
                 if name.startswith(NUMERICAL) and not FILE_FOLDERS & set(name.split("/"))]
    assert len(numerical) > 50
    forbidden = FILE_HEADERS | {"io/store.h", "io/option.h"}
    assert not [name for name in numerical if forbidden & reached_from(name, sources)]


@pytest.mark.parametrize("group", HOMES)
def test_a_groups_arrays_are_named_only_in_its_home(sources, group):
    assert not [name for name, text in sources.items()
                if f'"/{group}/' in text and not name.startswith(HOMES[group])]
