"""Runs the commands of a page of the manual."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
INTERPRETERS = {"sh": ["bash", "-e"], "python": [sys.executable], "r": ["Rscript", "-"]}


def follow(section, folder, environment):
    """Saves the blocks whose fence names a file, runs the others, and returns the last output."""
    printed = ""
    for language, name, text in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", section, re.S | re.M):
        if name:
            (folder / name).write_text(text)
            continue
        result = subprocess.run(INTERPRETERS[language], input=text, cwd=folder, env=environment,
                                capture_output=True, text=True, timeout=600)
        assert result.returncode == 0, result.stdout + result.stderr
        printed = result.stdout
    return printed


def lay_out_ragged(home, bin_dir):
    """Makes `home` an installed copy, and returns an environment that has it on the PATH."""
    pipelines = shutil.copytree(ROOT / "pipelines", home / "pipelines")
    (home / "bin").symlink_to(bin_dir)
    return {"PATH": f"{pipelines}:{os.environ['PATH']}", "LANG": "C.UTF-8"}


def follow_page(name, folder, bin_dir, home):
    """What each section printed last, by its heading."""
    environment = lay_out_ragged(home, bin_dir)
    sections = (ROOT / "docs" / name).read_text().split("\n## ")[1:]
    return {text.split("\n")[0]: follow(text, folder, environment) for text in sections}
