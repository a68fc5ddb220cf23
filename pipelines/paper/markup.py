"""The pieces of the page. Every function takes plain text, and escapes it."""

import base64
import subprocess
import tempfile
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Iterable, Mapping, Sequence

import pandas as pd

HERE = Path(__file__).resolve().parent


def number(value: float, form: str = ",.0f") -> str:
    return "n/a" if pd.isna(value) else format(value, form).replace("-", "−")


def span(values: Iterable[float], form: str = ",.0f") -> str:
    """As "3 to 5", or one number if the least and the greatest print alike."""
    series = pd.Series(list(values), dtype=float)
    least, most = number(series.min(), form), number(series.max(), form)
    return least if least == most else f"{least} to {most}"


def listed(words: Iterable[object]) -> str:
    *others, last = map(str, words)
    return f"{', '.join(others)} and {last}" if others else last


def plot(script: str, table: pd.DataFrame, *arguments: object) -> bytes:
    """The SVG that a gnuplot script of this folder makes of `table`, which it reads as data.csv."""
    with tempfile.TemporaryDirectory() as scratch:
        table.to_csv(Path(scratch, "data.csv"), index=False, na_rep="NaN")
        done = subprocess.run(["gnuplot", "-c", HERE / f"{script}.gnuplot", *map(str, arguments)],
                              cwd=scratch, capture_output=True, check=True)
    return done.stdout


@dataclass
class Section:
    """The page opens with each `headline`, and `caveats`: what was short, simulated or unsure."""

    anchor: str
    title: str
    caveats: list[str] = field(default_factory=list)
    headline: str = ""
    parts: list[str] = field(default_factory=list)

    def heading(self, text: str) -> None:
        self.parts.append(f"<h3>{escape(text)}</h3>")

    def say(self, *sentences: str) -> None:
        self.parts.append(f"<p>{escape(' '.join(filter(None, sentences)))}</p>")

    def findings(self, *sentences: str) -> None:
        self.parts.append(bullets(filter(None, sentences)))

    def figure(self, svg: bytes, caption: str) -> None:
        source = "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
        self.parts.append(f'<figure><img src="{source}" alt="{escape(caption.split(". ")[0])}">'
                          f"<figcaption>{escape(caption)}</figcaption></figure>")

    def table(self, groups: Mapping[str, Mapping[str, Iterable[object]]], caption: str) -> None:
        """Columns by name, in named groups. The group "Paper" is shaded."""
        columns = [("paper" if group == "Paper" else "ours", name, values)
                   for group, members in groups.items() for name, values in members.items()]
        top = "".join(f'<th colspan="{len(members)}" class="group">{escape(group)}</th>'
                      for group, members in groups.items())
        names = "".join(f'<th class="{kind}">{escape(name)}</th>' for kind, name, _ in columns)
        cells = [[f'<td class="{kind}">{escape(str(value))}</td>' for value in values]
                 for kind, _, values in columns]
        rows = "\n".join(f"<tr>{''.join(row)}</tr>" for row in zip(*cells, strict=True))
        self.parts.append(f'<div class="scroll"><table><thead><tr>{top}</tr><tr>{names}</tr>'
                          f'</thead>\n{rows}</table></div><p class="caption">{escape(caption)}</p>')


def bullets(sentences: Iterable[str]) -> str:
    return "<ul>" + "\n".join(f"<li>{escape(sentence)}</li>" for sentence in sentences) + "</ul>"


def overview(section: Section) -> str:
    return (f'<p><a href="#{section.anchor}"><b>{escape(section.title)}.</b></a> '
            f"{escape(section.headline)}</p>"
            + (f'<div class="caveats">{bullets(section.caveats)}</div>' if section.caveats else ""))


def page(title: str, introduction: str, sections: Sequence[Section]) -> str:
    return "\n".join([
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title><style>{(HERE / 'style.css').read_text()}</style></head>",
        f"<body><h1>{escape(title)}</h1><p>{escape(introduction)}</p>",
        *map(overview, sections),
        *(f'<h2 id="{each.anchor}">{escape(each.title)}</h2>\n' + "\n".join(each.parts)
          for each in sections),
        "</body></html>\n"])
