"""The samplers under a limit on memory, and on an OpenBLAS that was built without threads."""

import os
import resource
import subprocess

import pytest
from stage_files import DFM, FACTORS, VAR

MEGABYTE = 1 << 20
SAMPLERS = [["gibbs-dfm", *DFM, "--search-rounds", 1, "--threads", 2, "imputed.h5"],
            ["gibbs-var", *VAR, "--threads", 2, "imputed.h5"]]

# Says that it has no threads, and aborts if a second thread is started all the same.
SERIAL_OPENBLAS = """
#include <stdlib.h>
int openblas_get_parallel(void) { return 0; }
int pthread_create() { abort(); }
"""


@pytest.fixture(scope="module")
def folder(bin_dir, stage_files):
    if b"__asan_init" in (bin_dir / "gibbs-dfm").read_bytes():
        pytest.skip("AddressSanitizer needs unlimited addresses, and must be loaded first")
    return stage_files


def launch(bin_dir, folder, command, environment, **options):
    return subprocess.run([bin_dir / command[0], *map(str, command[1:])], cwd=folder, timeout=60,
                          capture_output=True, env=environment, **options)


@pytest.mark.parametrize("blas_threads", ["1", "2"])
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
@pytest.mark.parametrize("command", [*SAMPLERS, ["build-precision", *FACTORS, "pattern.h5"]],
                         ids=lambda command: command[0])
def test_a_lack_of_memory_is_said_and_leaves_nothing(bin_dir, folder, tmp_path, command, kind,
                                                     blas_threads):
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": blas_threads}
    statuses = set()
    for megabytes in [120, 195, 230, 300, 400, 1000]:
        limit = (megabytes * MEGABYTE,) * 2
        result = launch(bin_dir, folder, [*command, "-q", "-o", tmp_path / "out.h5"], environment,
                        preexec_fn=lambda: resource.setrlimit(kind, limit))
        statuses.add(result.returncode)
        if result.returncode == 0:
            (tmp_path / "out.h5").unlink()
        else:
            assert result.stderr.startswith(f"{command[0]}: out of memory;".encode())
            assert result.stderr.count(b"\n") == 1
        assert not list(tmp_path.iterdir())
    assert statuses == {0, 1}


@pytest.mark.parametrize("command", SAMPLERS, ids=lambda command: command[0])
def test_a_serial_openblas_gets_one_thread(bin_dir, folder, tmp_path, command):
    subprocess.run(["gcc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "serial.so"],
                   input=SERIAL_OPENBLAS.encode(), check=True)
    usual = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    result = launch(bin_dir, folder, command, {**usual, "LD_PRELOAD": tmp_path / "serial.so"})
    assert result.returncode == 0 and b"using one thread" in result.stderr
    assert result.stdout == launch(bin_dir, folder, command, usual).stdout
