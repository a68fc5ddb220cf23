"""usage: freeze_format.py TOOLS FOLDER

Writes the fixtures of a new format version. Those of a released version never change.
"""

import lzma
import subprocess
import sys
import tempfile
from pathlib import Path

from stage_files import write_stage_files, write_study


def freeze(tools, target):
    def relative(word):
        """The files record their commands."""
        return str(word.relative_to(scratch) if isinstance(word, Path) else word)

    def run(tool, *words, stdin=b""):
        return subprocess.run([tools / tool, *map(relative, words), "-q"], input=stdin,
                              cwd=scratch, stdout=subprocess.PIPE, check=True)

    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_stage_files(run, folder)
        write_study(run, folder)
        run("summarize", "var-posterior.h5", "-o", "var-summary.h5")
        run("realtime", "summary.h5", "-o", "realtime.csv")
        (folder / "truth.h5").unlink()
        for name in ["posterior.h5", "summary.h5"]:
            (folder / "2020-02/unbalanced" / name).rename(folder / f"study-{name}")
        for path in [*folder.glob("*.h5"), folder / "2020-02.csv", folder / "realtime.csv"]:
            (target / f"{path.name}.xz").write_bytes(lzma.compress(path.read_bytes()))


if __name__ == "__main__":
    freeze(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
