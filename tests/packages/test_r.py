"""The R package: the manual's example and then checks.R, in one session; and R CMD check."""

import re
import subprocess
from pathlib import Path

import pytest
from installed_library import ROOT

CHECKS = Path(__file__).with_name("checks.R").read_text()


@pytest.fixture(scope="module")
def outcomes(prefix, r_library, example, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "session.R").write_text(example["r"] + CHECKS)
    result = subprocess.run(["Rscript", "session.R"], cwd=home, text=True, capture_output=True,
                            env=prefix.environment | {"R_ENABLE_JIT": "0"}, timeout=600)
    assert result.returncode == 0, result.stderr
    return dict(re.findall(r"^check\t(.*)\t(.*)", result.stdout, re.M))


@pytest.mark.parametrize("name", re.findall(r'^check\("(.*?)"', CHECKS, re.M))
def test_in_r(outcomes, name):
    assert outcomes[name] == "ok"


def test_r_cmd_check_is_clean(prefix, tmp_path):
    """It asks its repositories about cycles of dependencies, so it is given an empty one."""
    (tmp_path / "src/contrib").mkdir(parents=True)
    (tmp_path / "src/contrib/PACKAGES").touch()
    # R passes over a profile's last line unless it is ended.
    (tmp_path / "profile.R").write_text(f'options(repos = c(CRAN = "{tmp_path.as_uri()}"))\n')
    printed = prefix.run(
        "env", f"R_PROFILE_USER={tmp_path}/profile.R", "R_ENABLE_JIT=0", "sh", "-c",
        'exec 2>&1; R CMD build "$1" && R CMD check --no-manual --install-args=--no-byte-compile '
        "*.tar.gz", "sh", ROOT / "tools/r", cwd=tmp_path)
    assert "Status: OK" in printed and "Warning" not in printed, printed
