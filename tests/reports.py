"""Reading a report's files back, and two small studies for it: one with GDP, one of a user's."""

import html
import json
import re
from xml.etree import ElementTree

import h5py
import numpy as np
import pandas
from quarters import add_trend, gdp
from revisions import parameters, published, write_panel, write_run
from studies import COMMAND, MARKUP

GDP_VINTAGES = [str(month) for month in pandas.period_range("2019-02", "2019-08", freq="M")]


def table(study, name):
    return pandas.read_csv(study / f"report-files/{name}.csv")


def layers(study, figure):
    """The rows that a figure's script plots, by the clause that draws them."""
    script = (study / f"report-files/{figure}.gp").read_text()
    blocks = dict(re.findall(r"^(\$layer\d+) << END\n(.*?)^END", script, re.S | re.M))
    clauses = re.findall(r"(\$layer\d+) (?!<<)(.*)", script)
    return {how: np.loadtxt(blocks[name].splitlines(), ndmin=2) for name, how in clauses}


def drawn(study, figure, *words):
    (rows,) = [r for how, r in layers(study, figure).items() if all(w in how for w in words)]
    return rows


def words_in(svg):
    return "".join(ElementTree.parse(svg).getroot().itertext()).replace("\u200b", "")


def number(text):
    """As the page writes one: −1,234.5%."""
    return float(text.replace("−", "-").replace(",", "").strip("%<>"))


def markup_of(study):
    return re.sub(r'"data:[^"]*"', '""', (study / "report.html").read_text())


def prose_of(study):
    """The page's words, without its scripts, and the settings and commands that it quotes."""
    page = re.sub(r"<(pre|style|script)\b.*?</\1>", "", markup_of(study), flags=re.S)
    return html.unescape(re.sub(r"<[^>]*>", "", page.replace("</td>", " | ")))


def write_gdp_study(run, out, vintages=GDP_VINTAGES, horizon=1):
    """As KEEP=summaries leaves one. The draws are noise; groups and a rival have awkward names."""
    pandas.DataFrame({"series": ["INDPRO", "UNRATE", "HOUST", "GDP"],
                      "group": [MARKUP, COMMAND, "Housing", "Other"],
                      "description": ["Output", "Jobless", MARKUP, "Real GDP"]}
                     ).to_csv(out / "labels.csv", index=False)
    before = None
    for vintage in vintages:
        folder = out / vintage
        folder.mkdir()
        gdp(vintage).to_timestamp().rename("GDP").to_csv(folder / "GDP.csv", index_label="DATE")
        flags = ["--add", folder / "GDP.csv", "--series", "GDP=400*dlog,delay=1",
                 "--descriptions", out / "labels.csv"]
        panel = write_panel(run, folder, published(vintage), flags=flags)
        posterior = write_run(run, panel, [parameters(series=7)] * 2, flags=["--horizon", horizon])
        add_trend(posterior, [6])
        summary = posterior.with_name("summary.h5")
        run("summarize", posterior, "-o", summary)
        if before:
            run("news", before, summary, "-o", summary.with_name("news.h5"))
        if vintage != vintages[-1]:
            posterior.unlink()
        before = summary
    pandas.DataFrame({"quarter": ["2019Q1", "2019Q2"], "survey": [1.5, 3.0], COMMAND: [2.5, 0.5]}
                     ).to_csv(out / "rivals.csv", index=False)
    run("score", out, "--rivals", out / "rivals.csv", "-o", out / "scores.h5")
    return out


def write_own_panel(path, frequency="M", series=5, periods=80):
    """Growing levels in the thousands, to the end of 2019. The first ends two periods early."""
    rng = np.random.default_rng(3)
    growth = 0.002 + 0.01 * (rng.normal(size=(periods, 1)) + rng.normal(size=(periods, series)))
    dates = pandas.period_range(end="2019-12-28", periods=periods, freq=frequency)
    frame = pandas.DataFrame(2e4 * np.exp(growth.cumsum(axis=0)),
                             dates.to_timestamp(how="end").date, [f"S{i}" for i in range(series)])
    frame.iloc[-2:, 0] = np.nan
    frame.to_csv(path, index_label="date")
    return frame


def write_lone_run(run, out, source, flags=(), **model):
    """One run in the folder itself, with one factor and one period of forecasts."""
    settings = out / "settings.json"
    settings.write_text(json.dumps({
        "pattern": {"horizon": 1},
        "dfm": {"factors": 1, "anchors": ["S1"], **model},
        "sampler": {"chains": 2, "warmup": 20, "draws": 30, "thin": 1, "until_converged": False,
                    "search_rounds": 0, "crossing_sweeps": 0, "start": "scattered"}}))
    data = run("transform", source, "--default-code", 5, *flags).stdout
    for tool in "pattern", "build-precision", "sample-missing":
        data = run(tool, "-c", settings, stdin=data).stdout
    run("gibbs-dfm", "-c", settings, "--threads", 1, "-o", out / "posterior.h5", stdin=data)
    run("summarize", out / "posterior.h5", "-o", out / "summary.h5")
    return out


def retitle(summary, title):
    with h5py.File(summary, "a") as file:
        file["panel"].attrs["title"] = title
