"""Files that several modules need, made once."""

import shutil

import pytest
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
