"""A checkpoint is resumed only if every byte of it is as it was saved."""

import shutil
import subprocess

import numpy as np
import pytest
from chains import impute, simulate
from panels import read_group

FLAGS = ["--lags", 1, "--chains", 2, "--warmup", 5, "--draws", 160, "--thin", 1, "--threads", 1]


@pytest.fixture(scope="module")
def imputed(run, tmp_path_factory):
    return impute(run, simulate(run, tmp_path_factory.mktemp("vintage"), series=4), "--factors", 1)


@pytest.fixture(scope="module")
def unbroken(run, imputed):
    return read_group(run("gibbs-var", *FLAGS, imputed).stdout, "posterior")


@pytest.fixture(scope="module")
def original(bin_dir, imputed, tmp_path_factory):
    """Holds the checkpoint of a run that failed at the very end."""
    folder = tmp_path_factory.mktemp("failed")
    flags = [*FLAGS, imputed, "--checkpoint", folder / "saved", "--checkpoint-seconds", 0]
    with open("/dev/full", "wb") as full:
        subprocess.run([bin_dir / "gibbs-var", *map(str, flags)], stdout=full)
    return folder


@pytest.fixture
def saved(original, tmp_path):
    return shutil.copytree(original, tmp_path / "copy") / "saved"


def rerun(run, imputed, saved, unbroken):
    result = run("gibbs-var", *FLAGS, imputed, "--checkpoint", saved)
    for name, values in read_group(result.stdout, "posterior").items():
        np.testing.assert_array_equal(values, unbroken[name])
    assert not list(saved.parent.iterdir())
    return result.stderr


def test_a_sound_checkpoint_is_resumed(run, imputed, saved, unbroken):
    assert "resuming at draw 150" in rerun(run, imputed, saved, unbroken)


@pytest.mark.parametrize(
    "ending, place", [("", 0), ("", 16), ("", 31), ("", 32), ("", 200), ("", -20), (".draws", 0),
                      (".draws", 9001)]
)
def test_one_changed_bit_makes_the_run_start_afresh(run, imputed, saved, unbroken, ending, place):
    path = saved.with_name(saved.name + ending)
    content = bytearray(path.read_bytes())
    content[place] ^= 0x40
    path.write_bytes(content)
    said = rerun(run, imputed, saved, unbroken)
    assert "damaged" in said and "starting afresh" in said and "resuming" not in said
