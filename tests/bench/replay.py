"""The filters of `ragged backtest`, run only on the dates that are scored."""

import subprocess
from pathlib import Path

import pandas as pd
from economies import Economy

# Enough for a mean. The bands and the diagnostics would need the usual length.
SHORT_CHAINS = ("--chains", 2, "--draws", 50, "--max-sweeps", 100)
PRESETS = Path(__file__).resolve().parents[2] / "pipelines" / "presets"


def call(tool: str, *words: object, stdin: bytes | None = None) -> bytes:
    done = subprocess.run([tool, "--quiet", *map(str, words)], input=stdin, capture_output=True)
    if done.returncode:
        raise SystemExit(done.stderr.decode())
    return done.stdout


class Replay:
    """One economy in pseudo real time. What its folder holds already is not made again."""

    def __init__(self, economy: Economy, data: Path, folder: Path):
        folder.mkdir(parents=True, exist_ok=True)
        self.economy, self.folder, self.settings = economy, folder, folder / "fit.json"
        self.source = economy.arguments(data, folder)
        call("merge-settings", "-c", "robust", PRESETS / "fit.json", "-o", self.settings)

    def panel(self, *flags: object) -> bytes:
        return call("transform", "-c", self.settings, *self.source, *flags)

    def pattern(self, panel: bytes, settings: Path) -> bytes:
        return call("pattern", "-c", settings, "--target", self.economy.target, "--horizon", 3,
                    stdin=panel)

    def fit(self, vintage: pd.Period) -> tuple[Path, Path]:
        """The settings that `fit` chooses in that month, and its posterior."""
        settings, posterior = (self.folder / f"fit-{vintage}.{end}" for end in ("json", "h5"))
        if not posterior.exists():
            panel = self.panel("--as-of", "--vintage", vintage)
            choice = call("choose-factors", "--all-anchors", "-c", self.settings,
                          stdin=self.pattern(panel, self.settings))
            call("merge-settings", "-c", self.settings, "-o", settings, stdin=choice)
            data = self.pattern(panel, settings)
            for tool in ("build-precision", "sample-missing"):
                data = call(tool, "-c", settings, stdin=data)
            call("gibbs-dfm", "-c", settings, *SHORT_CHAINS, "--threads", 1, "-o", posterior,
                 stdin=data)
        return settings, posterior

    def update(self, fitted: pd.Period, vintage: pd.Period, last: pd.Period) -> Path:
        """The posterior at the end of a month, with no data after `last`."""
        path = self.folder / f"{vintage}-to-{last}.h5"
        if not path.exists():
            settings, posterior = self.fit(fitted)
            panel = self.panel("--as-of", "--vintage", vintage,
                               *(["--end", last] if last < vintage else []))
            call("update-posterior", posterior, "--draws", 25, "--threads", 1, "-o", path,
                 stdin=self.pattern(panel, settings))
        return path
