"""Installation as a user who is not root, from the tarball and from a clone, with both removed."""

import os
import re
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

import h5py
import pandas
import pytest

ROOT = Path(__file__).resolve().parents[2]
TOOLS = sorted(path.stem for path in ROOT.glob("tools/*.c") if path.stem != "ragged")
SHORT = "--warmup 10 --draws 10 --thin 1 --chains 2 --search-rounds 0 --no-until-converged"

COMPLETE = """
source "$1"; shift
COMP_WORDS=(ragged "$@") COMP_CWORD=$#
_ragged ragged "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
echo "${COMPREPLY[@]}"
"""


class User:
    """Runs commands in a home of its own: as `nobody` if the tests are run by root."""

    def __init__(self, home):
        self.home, self.prefix = home, home / ".local"
        self.identity = {} if os.geteuid() else dict(user=65534, group=65534, extra_groups=[])
        self.environment = {name: os.environ[name] for name in os.environ if "OPENBLAS" in name}
        self.environment |= {"HOME": str(home), "PATH": f"{self.prefix}/bin:/usr/bin:/bin"}
        self.own(home)

    def own(self, path):
        if self.identity:
            subprocess.run(["chown", "-R", "65534:65534", path], check=True)

    def run(self, *command, cwd=".", status=0):
        result = subprocess.run(command, cwd=self.home / cwd, env=self.environment, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, umask=0o077,
                                **self.identity)
        assert result.returncode == status, result.stdout
        return result.stdout

    def make(self, source, *words, status=0):
        return self.run("make", "-s", "-j1", "CFLAGS=-O0", *words, cwd=source, status=status)

    def unpack(self, name):
        self.run("mkdir", name)
        self.run("tar", "-xf", *self.home.glob("*.tar.gz"), "--strip-components=1", "-C", name)
        return self.home / name

    def reuse_build(self, source):
        """Spares a second compilation of the same code."""
        self.run("cp", "-R", "built", source / "build")
        self.run("find", source / "build", "-exec", "touch", "-r", source, "{}", "+")


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")
            if path.is_symlink() or path.is_file()}


def members(tarball):
    with tarfile.open(tarball) as archive:
        return set(archive.getnames())


@pytest.fixture(scope="module")
def user():
    """Has installed from the tarball into ~/.local, and has deleted the source."""
    with tempfile.TemporaryDirectory() as home:
        subprocess.run(["make", "-s", "dist", f"BUILD={home}"], cwd=ROOT, check=True,
                       env={"PATH": os.environ["PATH"], "HOME": os.environ.get("HOME", "/")})
        user = User(Path(home))
        source = user.unpack("source")
        user.make(source, "install", "PREFIX=~/.local")
        (source / "build").rename(user.home / "built")
        shutil.rmtree(source)
        yield user


def test_only_ragged_is_on_the_path_and_all_may_read_the_rest(user):
    assert files_under(user.prefix / "bin") == {"ragged"}
    assert all(path.stat().st_mode & 0o066 == 0o044 for path in user.prefix.rglob("*"))
    assert user.run("ragged", "--list-tools").split() == TOOLS


def test_the_demo_runs_in_any_folder(user):
    user.run("mkdir", "my project")
    user.run("ragged", "demo", "TO=2020-01", "PANELS=unbalanced", f"GIBBS_DFM={SHORT}",
             cwd="my project")
    table = pandas.read_csv(user.home / "my project/vintages/demo/realtime.csv")
    assert len(table) == 8 and table["simulated"].all()
    assert (user.home / "my project/vintages/demo/report.html").exists()


def test_a_study_and_fit_find_the_robust_preset(user):
    user.run("ragged", "demo", "TO=2020-01", "PANELS=unbalanced", "CONFIG=robust", "OUT=preset",
             f"GIBBS_DFM={SHORT}")
    user.run("ragged", "fit", "preset/simulated/2020-01.csv", *SHORT.split(), "-o", "fitted")
    for run in "preset/2020-01/unbalanced", "fitted":
        with h5py.File(user.home / run / "summary.h5") as file:
            assert "robust" in str(file["summary"].attrs["preset"])


def test_an_application_finds_its_settings_and_plot_script(user):
    user.run("ragged", "weekly-gdp-simulated", "THREADS=1",
             "GIBBS_VAR=--chains 1 --warmup 1 --draws 4 --thin 1")
    assert "SIMULATED" in (user.home / "vintages/weekly-gdp-simulated/gdp.svg").read_text()


def test_a_study_and_a_pipe_of_tools_agree(user):
    data = "it's $(error data)"
    user.run("ragged", "simulate", "--series", "12", "--factors", "2", "--months", "60",
             "--vintages", "1", "--last", "2020-01", "-o", data)
    (user.home / "two.json").write_text('{"dfm": {"factors": 2}}')
    user.run("ragged", "vintages", "-j", "1", f"DATA={data}", "OUT=out", "CONFIG=two.json",
             "PANELS=unbalanced", f"GIBBS_DFM={SHORT}", "FRED_URL=http://127.0.0.1:9")
    piped = user.run("bash", "-o", "pipefail", "-c", f"""
        PATH=$(ragged path):$PATH
        ragged transform -q "$0/2020-01.csv" | pattern -q | build-precision -c two.json |
            sample-missing | gibbs-dfm -q -c two.json {SHORT} | summarize -q |
            realtime --panel unbalanced""", data)
    assert piped == (user.home / "out/realtime.csv").read_text()


@pytest.mark.parametrize(
    "words, message",
    [
        (["transfrom"], 'unknown command "transfrom"'),
        (["../pipelines/ragged"], "unknown command"),
        (["demo", "DATE=fred-md"], "unknown variable DATE"),
        (["demo", "fred-md"], "write it as DATA=fred-md"),
        (["demo", "CLUSTER=pbs"], "give CLUSTER=slurm"),
        ([], "Usage: ragged"),
    ],
)
def test_misuse_is_explained(user, words, message):
    assert message in user.run("ragged", *words, status=2)


@pytest.mark.parametrize("name", ["", *TOOLS])
def test_a_man_page_has_every_word_of_the_help(user, name):
    page = user.prefix / f"share/man/man1/{f'ragged-{name}' if name else 'ragged'}.1"
    assert user.run("groff", "-man", "-ww", "-z", page) == ""
    shown = user.run("groff", "-man", "-Tascii", "-P-cbou", "-rLL=900n", page)
    words = user.run("ragged", "help", *name.split()).lower().split()
    assert {word.rstrip(":") for word in words} - {"usage"} <= {
        word.rstrip(":") for word in shown.lower().split()}


def test_completion(user):
    def offered(*words):
        script = user.prefix / "share/bash-completion/completions/ragged"
        return user.run("bash", "-c", COMPLETE, "bash", script, *words).split()

    assert set(offered("")) >= {"vintages", "demo", "help", *TOOLS}
    flags = re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", user.run("ragged", "help", "pattern"), re.M)
    assert sorted(offered("pattern", "-")) == sorted(flags)
    assert offered("summarize", "--scope", "") == ["all", "factors", "latest"]
    assert offered("summarize", "--scope", "=", "f") == ["factors"]
    assert offered("fit", "--default-c") == ["--default-code"]
    assert offered("vintages", "DA") == ["DATA="]
    assert offered("vintages", "DATA", "=", "") == offered("pattern", "") == []


def test_a_staged_copy_works_when_moved_and_uninstall_takes_only_its_own(user):
    source, stage = user.unpack("staging"), user.home / "my stage"
    user.reuse_build(source)
    assert "use sudo" in user.make(source, "install", status=2)
    assert "without spaces" in user.make(source, "install", f"PREFIX={stage}", status=2)
    user.make(source, "install", f"DESTDIR={stage}", "PREFIX=/opt/x")
    assert files_under(stage) == {f"opt/x/{name}" for name in files_under(user.prefix)}
    user.run("cp", "-a", stage / "opt/x", "moved")
    assert user.run("moved/bin/ragged", "path") == f"{user.home}/moved/libexec/ragged/bin\n"

    others = {"opt/x/bin/other", "opt/x/share/man/man1/ragged-array.1"}
    user.run("touch", *others, cwd=stage)
    user.make(source, "uninstall", f"DESTDIR={stage}", "PREFIX=/opt/x")
    assert files_under(stage) == others


def test_a_used_tarball_packs_itself_again_without_results(user):
    source = user.unpack("used")
    user.reuse_build(source)
    user.run("install", "-D", "README.md", "vintages/raw/2020-01.csv", cwd=source)
    again = user.make(source, "dist").strip()
    assert members(source / again) == members(*user.home.glob("*.tar.gz"))


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a Git checkout")
def test_a_clone_installs_a_copy_that_outlives_it(user):
    clone = user.home / "clone"
    subprocess.run(["git", "clone", "--quiet", "--no-hardlinks", ROOT, clone], check=True)
    user.own(clone)
    user.reuse_build(clone)
    user.make(clone, "install", "PREFIX=~/from-clone")
    shutil.rmtree(clone)
    user.run("from-clone/bin/ragged", "demo", "TO=2020-01", "PANELS=balanced", "OUT=cloned",
             f"GIBBS_DFM={SHORT}")
    assert len(pandas.read_csv(user.home / "cloned/realtime.csv")) == 8
