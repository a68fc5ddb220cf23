"""Every stage's files, made once, and what a tool must do when it refuses them."""

import shutil

import pytest
from faults import contents
from panels import assert_one_line
from stage_files import write_stage_files, write_study


@pytest.fixture(scope="session")
def stage_files(run, tmp_path_factory):
    """A folder with every stage's file and a study of two vintages. It is only to be read."""
    folder = tmp_path_factory.mktemp("stages")
    write_stage_files(run, folder)
    write_study(run, folder)
    return folder


@pytest.fixture
def in_stage_files(stage_files, tmp_path, monkeypatch):
    """Makes a copy of that folder the current one."""
    shutil.copytree(stage_files, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def refuses(run, in_stage_files):
    """Checks that a command fails with one line that has these words, and changes no file.

    Its output is to replace an earlier one, unless it names its own.
    """

    def check(command, *words, status=1, **options):
        earlier = in_stage_files / "earlier.html"
        earlier.write_text("an earlier result")
        before = contents(in_stage_files)
        result = run(command[0], "-q", "-o", earlier.name, *command[1:], status=status, **options)
        assert_one_line(result, *words)
        assert contents(in_stage_files) == before

    return check
