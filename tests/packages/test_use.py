"""The packages from outside: installing them, their progress, and an interrupt."""

import fcntl
import os
import re
import shutil
import signal
import subprocess
import sys

import pytest
from installed_library import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", "--no-cache-dir"]
OFFLINE = ["--no-index", "--no-build-isolation", "--no-deps"]

USE = """
import ragged
law = ragged.PrecisionLaw([[2, -1], [-1, 2]], [False, True])
law.update([[2, -1], [-1, 2]], [0, 0], [3, 0])
print(ragged.__file__, round(law.mean()[1], 9), ragged.options().type["default_code"])
"""


@pytest.fixture
def source(tmp_path):
    """A copy, since pip builds in the folder."""
    return shutil.copytree(ROOT / "tools/python", tmp_path / "source/tools/python",
                           ignore=shutil.ignore_patterns("build", "__pycache__", "*.egg-info"))


def install(prefix, requirement, target):
    prefix.run(*PIP, "install", *OFFLINE, "--no-compile", "--root-user-action=ignore",
               "--target", target, requirement)
    names = {path.name for path in (ROOT / "tools/python/ragged").glob("*.*")}
    assert {path.name for path in (target / "ragged").iterdir()} == names >= {"py.typed"}


def test_pip_installs_the_folder(prefix, source, tmp_path):
    install(prefix, source, tmp_path / "site")


def test_pip_installs_a_git_url(prefix, source, tmp_path):
    root = source.parents[1]
    for words in ["init", "-q"], ["add", "."], ["commit", "-qm", "Add the package"]:
        prefix.run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", *words,
                   cwd=root)
    install(prefix, f"git+{root.as_uri()}#subdirectory=tools/python", tmp_path / "site")


def test_a_wheel_of_the_installed_archive_finds_the_command_and_the_library(prefix, tmp_path):
    prefix.run(*PIP, "wheel", *OFFLINE, prefix.path / "share/ragged/python.tar.gz", cwd=tmp_path)
    install(prefix, *tmp_path.glob("*.whl"), tmp_path)
    printed = prefix.run(sys.executable, "-c", USE, cwd=tmp_path)
    assert printed == f"{tmp_path}/ragged/__init__.py 1.5 integer\n"


@pytest.mark.parametrize("path", ["python/pyproject.toml", "r/DESCRIPTION"])
def test_the_version_is_the_commands(run, path):
    version, = re.findall(r'^[Vv]ersion[ =:"]+([\d.]+)', (ROOT / "tools" / path).read_text(), re.M)
    assert run("ragged", "--version").stdout.decode() == f"ragged {version}\n"


# Each goes on after the interrupt, as a console does, until its input ends.
ENDLESS = "'data/2020-01.csv', output='out', factors=1, chains=1, warmup=1, draws=1000, thin=300"
SESSIONS = {
    "python": [sys.executable, "-c", f"""if True:
        import ragged, sys
        try: ragged.fit({ENDLESS})
        except KeyboardInterrupt: print("interrupted", flush=True)
        sys.stdin.read()"""],
    "r": ["Rscript", "-e", f"tryCatch(ragged::ragged_fit({ENDLESS}), interrupt = function(e) "
          "message('interrupted')); readLines('stdin')"],
}


def hear_interrupts():
    """A shell's background job, as the tests may be, ignores them."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize("language", SESSIONS)
def test_progress_shows_and_an_interrupt_stops_all_jobs(prefix, r_library, run, tmp_path, language):
    def wait_for(pattern):
        printed = b""
        while not re.search(pattern, printed):
            piece = os.read(session.stdout.fileno(), 4096)
            assert piece, printed
            printed += piece

    run("simulate", "--series", 8, "--factors", 1, "--months", 40, "--vintages", 1,
        "--last", "2020-01", "-o", tmp_path / "data")
    environment = prefix.environment | {"RAGGED_PROGRESS": "1", "PYTHONPATH": ROOT / "tools/python"}
    with subprocess.Popen(SESSIONS[language], cwd=tmp_path, env=environment, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          preexec_fn=hear_interrupts) as session:
        wait_for(rb"\rgibbs-dfm: \d+ of \d+ sweeps")
        session.send_signal(signal.SIGINT)
        wait_for(b"interrupted")
        with open(tmp_path / "out/.lock") as lock:  # every job holds it
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    assert not (tmp_path / "out/posterior.h5").exists()
