"""For tests that interrupt a tool or a study and then look at what is left."""

import os
import resource
import time


def with_room(size):
    """Options for subprocess, under which no file grows beyond so many bytes."""
    # Under `make coverage` a small limit would also cut short the files of counts.
    elsewhere = {"GCOV_PREFIX": f"{os.environ.get('RAGGED_BIN')}-uncounted",
                 "GCOV_ERROR_FILE": os.devnull}
    return {"env": os.environ | (elsewhere if size < 8192 else {}),
            "preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


def contents(folder):
    """Each file's bytes, and None for each folder."""
    return {path: path.read_bytes() if path.is_file() else None for path in folder.rglob("*")}


def wait_for(condition, process):
    """Waits as long as `process` lives."""
    while not condition():
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.005)


def results(folder):
    """The content of each stage's file, and of the table that joins them."""
    paths = [*folder.rglob("*.h5"), *folder.glob("realtime.csv")]
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def leftovers(folder):
    patterns = ["partial-*", "*.tmp-*", "*.checkpoint*", "*.failed"]
    return [path for pattern in patterns for path in folder.rglob(pattern)]
