import os
import re
import sys

import pytest
from installed_library import ROOT, Prefix

sys.path.insert(0, str(ROOT / "tools/python"))


@pytest.fixture(scope="session")
def prefix(bin_dir, tmp_path_factory):
    """An installed copy, which is on the PATH of the commands that it runs."""
    prefix = Prefix(tmp_path_factory.mktemp("stage"), bin_dir.parent)
    prefix.environment["PATH"] = f"{prefix.path}/bin:{os.environ['PATH']}"
    del prefix.environment["PKG_CONFIG_PATH"]
    return prefix


@pytest.fixture(scope="session")
def r_library(prefix, tmp_path_factory):
    """Installs the R package from the installed archive, for prefix.run."""
    library = tmp_path_factory.mktemp("r-library")
    prefix.run("sh", "-c", 'R CMD INSTALL --no-docs --no-byte-compile --no-test-load "$@" 2>&1',
               "sh", "-l", library, prefix.path / "share/ragged/r.tar.gz")
    prefix.environment["R_LIBS"] = str(library)


@pytest.fixture(scope="session")
def example():
    """The manual's worked example, by its language."""
    page = (ROOT / "docs/guides/python-and-r.md").read_text()
    return dict(re.findall(r"^```(python|r)\n(.*?)^```", page, re.S | re.M))
