"""`make setup`, with stand-ins for the package manager and the compiler that record their calls."""

import subprocess

import pytest

STAND_INS = {
    "dpkg-query": 'case "$*" in *libcsv-dev|*shellcheck) exit 1;; *) echo installed;; esac',
    "apt-get": 'case "$*" in *install*) sleep 0.3; echo "$*" >"$STATE/installed";; esac',
    "sudo": 'touch "$STATE/sudo"; exec "$@"',
    "id": 'echo "$FAKE_UID"',
    "compiler": '[ -f "$STATE/installed" ] || touch "$STATE/too-early"; touch "$STATE/cc"; false',
}


@pytest.fixture
def make(tmp_path, shell_environment, pytestconfig):
    (tmp_path / "bin").mkdir()
    for name, text in STAND_INS.items():
        (tmp_path / f"bin/{name}").write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / f"bin/{name}").chmod(0o755)

    def call(*goals, uid=0):
        environment = shell_environment | {
            "PATH": f"{tmp_path}/bin:{shell_environment['PATH']}",
            "STATE": str(tmp_path),
            "FAKE_UID": str(uid),
        }
        command = ["make", "-j4", *goals, "CC=compiler", f"BUILD={tmp_path}/build"]
        subprocess.run(command, cwd=pytestconfig.rootpath, env=environment, capture_output=True)

    return call


@pytest.mark.parametrize("uid", [0, 1000])
def test_only_missing_packages_are_installed(make, tmp_path, uid):
    make("setup", uid=uid)
    assert (tmp_path / "installed").read_text().endswith("recommends libcsv-dev shellcheck\n")
    assert (tmp_path / "sudo").exists() == (uid != 0)


def test_setup_ends_before_the_build_starts(make, tmp_path):
    make("setup", "all")
    assert (tmp_path / "cc").exists() and not (tmp_path / "too-early").exists()
    assert "shellcheck" not in (tmp_path / "installed").read_text()
