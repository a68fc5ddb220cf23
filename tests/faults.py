"""For tests that interrupt a study and then look at what is left."""

import time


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
