"""A stand-in for the Fed's site on the loopback interface, and Make pointed only at that."""

import http.server
import json
import os
import signal
import subprocess
import threading
from pathlib import Path

import pytest
from tutorials import follow_page

PIPELINES = Path(__file__).resolve().parents[2] / "pipelines"


class Handler(http.server.BaseHTTPRequestHandler):
    """Serves by file name. As at the Fed, an unknown name gets a web page and status 200.

    A name in `refusals` first gets each status of its list.
    """

    def do_GET(self):
        name = self.path.rsplit("/", 1)[-1]
        self.server.requests.append(name)
        if self.server.refusals.get(name):
            self.send_response(self.server.refusals[name].pop(0))
            self.send_header("Retry-After", "1")
            self.end_headers()
            return
        body = self.server.files.get(name, b"<!DOCTYPE html>\n<html>Page, not found</html>\n")
        self.send_response(200)
        if self.server.states_length:
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:len(body) * 2 // 3] if name in self.server.cut else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def site():
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.cut, server.requests, server.states_length = {}, set(), [], True
        server.refusals = {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="session")
def vintages(run, tmp_path_factory):
    """The text of three small simulated vintages, by month."""
    folder = tmp_path_factory.mktemp("simulated")
    run("simulate", "--series", 12, "--factors", 2, "--months", 60, "--vintages", 3,
        "--last", "2020-03", "-o", folder)
    return {path.stem: path.read_bytes() for path in sorted(folder.glob("*.csv"))}


@pytest.fixture
def shell_environment():
    """Without the calling Make's variables and job slots, and without a proxy."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    return {**kept, "no_proxy": "*"}


class Study:
    """Runs a study as an installed copy would: from a folder that is not the checkout."""

    def __init__(self, folder, environment, **variables):
        self.folder, self.environment, self.variables = folder, environment, variables
        self.out = folder / "out"

    def start(self, *words, **variables):
        assignments = [f"{name}={value}" for name, value in {**self.variables, **variables}.items()]
        return subprocess.Popen(
            ["make", "-j2", "-f", PIPELINES / "applications.mk", *(words or ["vintages"]),
             *assignments],
            cwd=self.folder, env=self.environment, text=True, start_new_session=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            # A shell's background job ignores Ctrl-C, and so would all that it starts.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def make(self, *words, succeeds=True, **variables):
        process = self.start(*words, **variables)
        printed = process.communicate(timeout=600)[0]
        assert (process.returncode == 0) == succeeds, printed
        return printed

    def script(self, name, text):
        path = self.folder / name
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
        return path

    def change_setting(self, section, **values):
        config = self.variables["CONFIG"]
        settings = json.loads(config.read_text())
        settings.setdefault(section, {}).update(values)
        config.write_text(json.dumps(settings))

    def dates(self):
        return {path: path.stat().st_mtime_ns for path in self.out.rglob("*.h5")}

    def rebuilt(self, *words, **variables):
        """The files that one more run writes, as "2020-01/balanced/summary"."""
        before = self.dates()
        self.make(*words, **variables)
        changed = (path for path, date in self.dates().items() if before.get(path) != date)
        return {str(path.relative_to(self.out).with_suffix("")) for path in changed}


@pytest.fixture
def study(tmp_path, shell_environment, bin_dir, site, vintages):
    """Two vintages in a folder whose name has spaces, and a model that takes a moment."""
    data = tmp_path / "my data (it's new)"
    data.mkdir()
    for month, text in vintages.items():
        (data / f"{month}.csv").write_bytes(text)
    config = tmp_path / "my settings.json"
    config.write_text('{"dfm": {"factors": 2}, "sampler": {"warmup": 20, "draws": 20, "thin": 1,'
                      ' "search_rounds": 0, "crossing_sweeps": 0}}')
    return Study(tmp_path, shell_environment, BIN=bin_dir, FRED_URL=site.url, DATA=data,
                 FRED_SERIES_URL=site.url, CONFIG=config, OUT="out", TO="2020-02")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Where the commands of the module's PAGE are run."""
    return tmp_path_factory.mktemp("reader")


@pytest.fixture(scope="module")
def printed(request, folder, bin_dir, tmp_path_factory):
    return follow_page(request.module.PAGE, folder, bin_dir, tmp_path_factory.mktemp("ragged"))


@pytest.fixture
def script(shell_environment, bin_dir):
    """Runs one script of pipelines/scripts, and returns what it said."""

    def call(name, *arguments, status=0):
        result = subprocess.run([PIPELINES / "scripts" / name, *arguments],
                                env={**shell_environment, "BIN": str(bin_dir)},
                                capture_output=True, text=True, timeout=120)
        assert result.returncode == status, result.stderr
        return result.stderr

    return call
