"""libragged as `make install` leaves it, and the dense algebra that it is checked against."""

import importlib.util
import os
import subprocess
from pathlib import Path
from unittest import mock

import numpy as np

ROOT = Path(__file__).resolve().parents[1]


class Prefix:
    """An installed copy, staged under DESTDIR and used where it lies."""

    def __init__(self, stage, build):
        self.path = stage / "opt"
        self.examples = self.path / "share/doc/ragged/docs/examples"
        self.environment = {"PATH": os.environ["PATH"], "OPENBLAS_NUM_THREADS": "1",
                            "PKG_CONFIG_PATH": f"{self.path}/lib/pkgconfig", "LANG": "C.UTF-8"}
        self.run("make", "-s", "install", f"BUILD={os.path.relpath(build, ROOT)}",
                 f"DESTDIR={stage}", "PREFIX=/opt", cwd=ROOT)

    def run(self, *command, **options):
        """What the command printed; it must say nothing on standard error."""
        result = subprocess.run(list(map(str, command)), env=self.environment, text=True,
                                capture_output=True, timeout=600, **options)
        assert (result.returncode, result.stderr) == (0, ""), result.stdout + result.stderr
        return result.stdout

    def compile(self, compiler, source, program):
        flags = self.run("pkg-config", "--cflags", "--libs", "ragged").split()
        self.run(*compiler.split(), "-Wall", "-Wextra", "-Werror", source, *flags, "-lm",
                 f"-Wl,-rpath,{self.path}/lib", "-o", program)
        return program

    def binding(self):
        spec = importlib.util.spec_from_file_location("ragged", self.examples / "ragged.py")
        module = importlib.util.module_from_spec(spec)
        with mock.patch.dict(os.environ, self.environment):
            spec.loader.exec_module(module)
        return module


def dense_law(mean, covariance, y, rows, z, variance):
    """The mean, covariance and log-likelihood given z and the cells of y that are not NaN."""
    seen = ~np.isnan(y)
    rows = np.vstack([np.eye(len(y))[seen], rows])
    gap = np.append(y[seen], z) - rows @ mean
    spread = rows @ covariance @ rows.T + np.diag(np.append(np.zeros(seen.sum()), variance))
    inverse = np.linalg.inv(spread)
    gain = covariance @ rows.T @ inverse
    return (mean + gain @ gap, covariance - gain @ rows @ covariance,
            -(gap @ inverse @ gap + np.linalg.slogdet(2 * np.pi * spread)[1]) / 2)
