import pytest
from installed_library import Prefix


@pytest.fixture(scope="session")
def prefix(bin_dir, tmp_path_factory):
    return Prefix(tmp_path_factory.mktemp("stage"), bin_dir.parent)


@pytest.fixture(scope="session")
def ragged(prefix):
    """The Python binding, on the installed library."""
    return prefix.binding()
