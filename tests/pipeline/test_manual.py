"""The manual stays short, and its links and the source files that it names lead somewhere."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
MANUAL = sorted(ROOT.glob("docs/**/*.md"))
PAGES = [README, ROOT / "vintages/README.md", *MANUAL]
LAYERS = [folder.name for folder in (ROOT / "libcommon").iterdir()]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.S | re.M)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link."""
    found = re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


@each_page
def test_links_resolve(page):
    assert [f"{target}#{anchor}" for target, anchor in links(page)
            if not target.exists() or anchor and anchor not in anchors(target)] == []


def test_the_manual_stays_short():
    assert sum(len(page.read_text().split()) for page in PAGES) < 18000


def test_the_readme_lists_every_page():
    assert set(MANUAL) - {target for target, _ in links(README)} == set()


@each_page
def test_named_sources_exist(page):
    folders = "|".join(["libcommon", "pipelines", "tests", "tools", *LAYERS])
    named = re.findall(rf"`((?:{folders})/[\w./-]*)`", prose(page))
    assert [name for name in named
            if not (ROOT / name).exists() and not (ROOT / "libcommon" / name).exists()] == []


def test_pages_named_in_comments_and_messages_exist():
    patterns = "libcommon/**/*.[ch]", "tools/*.c", "pipelines/**/*"
    sources = [path for pattern in patterns for path in ROOT.glob(pattern)]
    named = {ROOT / name for source in sources if source.is_file()
             for name in re.findall(r"docs/[\w/-]+\.md", source.read_text())}
    assert named and named - set(MANUAL) == set()
