"""The report as Chromium shows it: on a desk, on a phone, on paper, and without its script."""

import base64
import io
import os
import shutil
import struct
import subprocess
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlparse

import pandas
import pytest
from numpy.testing import assert_allclose
from posteriors import read_group
from reports import GDP_VINTAGES, number, table, words_in, write_gdp_study
from revisions import published
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait
from studies import COMMAND, MARKUP, write_study

FLAGS = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
         "disable-background-networking", "disable-component-update", "disable-dev-shm-usage"]
WIDE, PHONE, A4 = 1280, 390, 688  # pixels; the last is between the margins

# For each figure that is shown, the size on screen of a letter that was drawn at 1.
SCALES = """
return [...document.images].filter(image => image.offsetWidth).map(image =>
    image.naturalWidth &&
    image.width / decodeURIComponent(image.src).match(/viewBox=.0 0 (\\d+)/)[1])
"""

# The cells whose text leaves them or the page, that a table's box hides to one side, or that break
# a date over two lines.
CLIPPED = """
const range = document.createRange();
return [...document.querySelectorAll("td, th")].filter(cell => {
    range.selectNodeContents(cell);
    const text = range.getBoundingClientRect(), box = cell.getBoundingClientRect();
    const frame = cell.closest(".scroll").getBoundingClientRect();
    return text.width && (text.left < box.left - 1 || text.right > box.right + 1 ||
                          text.right > Math.min(frame.right, innerWidth) + 1 ||
                          /^\\d{4}(-\\d\\d)+$/.test(cell.textContent) &&
                          range.getClientRects().length > 1);
}).map(cell => cell.closest("table").id + ": " + cell.textContent)
"""


@pytest.fixture(scope="module")
def factors(run, tmp_path_factory):
    """A study without a target."""
    out = write_study(run, tmp_path_factory.mktemp("study"))
    run("report", out, "-o", out / "my #1 report.html")
    return out / "my #1 report.html"


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    out = write_gdp_study(run, tmp_path_factory.mktemp("gdp"), horizon=7)
    run("report", out, "--without-pdf")
    return out


@pytest.fixture(scope="module")
def nowcast(study, tmp_path_factory):
    """As it is mailed: without its folder."""
    return Path(shutil.copy(study / "report.html", tmp_path_factory.mktemp("mail")))


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    options.add_argument(f"--user-data-dir={tmp_path_factory.mktemp('profile')}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.get_log("browser") == []


def find(browser, selector):
    return browser.find_element(By.CSS_SELECTOR, selector)


def each(browser, selector, value="node.textContent"):
    return browser.execute_script(
        f"return [...document.querySelectorAll(arguments[0])].map(node => {value})", selector)


def rows_of(browser, name):
    return each(browser, f"#{name} tbody tr", "[...node.cells].map(cell => cell.textContent)")


def resize(browser, width):
    screen = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)


def visit(browser, page):
    resize(browser, WIDE)
    browser.get(page.as_uri())


def press(browser, label):
    browser.find_element(By.XPATH, f"//button[.='{label}']").click()


def download(browser, folder, figure, kind):
    browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                            {"behavior": "allow", "downloadPath": str(folder)})
    browser.find_element(By.XPATH, f"//*[@id='figure-{figure}']//a[.='{kind}']").click()
    return WebDriverWait(browser, 30, 0.05).until(lambda _: next(folder.glob(f"*.{kind}"), None))


@pytest.mark.parametrize("page", ["factors", "nowcast"])
def test_it_is_short_and_unfolded_fits_a_desk_a_phone_and_paper(browser, request, page, tmp_path):
    visit(browser, request.getfixturevalue(page))
    first = find(browser, "figure").rect
    assert first["y"] + first["height"] < 900 and find(browser, "footer").rect["y"] < 5000
    assert each(browser, "#convergence", "node.checkVisibility()") == [False]
    press(browser, "Unfold all")
    for width in WIDE, PHONE:
        resize(browser, width)
        assert browser.execute_script(
            "scrollTo(0, 3000); const root = document.documentElement;"
            "return [root.scrollWidth - root.clientWidth, scrollY]") == [0, 3000]
        assert each(browser, ".top", "node.getBoundingClientRect().top") == [0]
        assert browser.execute_script(CLIPPED) == []
        scales = browser.execute_script(SCALES)
        assert len(scales) > 10 and all(0.64 < scale < 1.3 for scale in scales), scales

    resize(browser, A4)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    clipped = browser.execute_script(CLIPPED)
    labels = each(browser, ".caption", "node.checkVisibility() && /:\\s*$/.test(node.innerText)")
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert clipped == []
    assert labels and not any(labels)


def test_every_number_of_every_table_is_printed_on_a4(browser, nowcast):
    visit(browser, nowcast)
    press(browser, "Unfold all")
    pdf = browser.execute_cdp_cmd("Page.printToPDF", {"paperWidth": 8.27, "paperHeight": 11.69})
    printed = subprocess.run(["pdftotext", "-raw", "-", "-"], input=base64.b64decode(pdf["data"]),
                             capture_output=True, check=True).stdout.decode()
    numbers = Counter(" ".join(each(browser, "td.number")).split())
    assert numbers.total() > 500 and not numbers - Counter(printed.split())


def test_the_headlines_need_no_script(browser, study, nowcast):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    visit(browser, nowcast)
    shown = [find(browser, part) for part in (".big", ".moved .lead", "#verdict", "noscript p")]
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
    assert all(part.is_displayed() for part in shown) and not each(browser, "button")
    assert_allclose(number(shown[0].text), table(study, "target-outlook")["mean"][0], atol=0.05)
    assert each(browser, "#figure-quarters img", "node.naturalWidth > 0") == [True, True]


def test_a_series_is_found_by_its_description_and_has_the_outlooks_numbers(
        run, browser, study, nowcast, tmp_path):
    outlook = pandas.read_csv(io.BytesIO(
        run("outlook", study / GDP_VINTAGES[-1] / "unbalanced/summary.h5", "--table").stdout))
    visit(browser, nowcast)
    find(browser, "#series-search").send_keys("jobl")
    expected = outlook.query("series == 'UNRATE' and measure == 'level'")
    rows = rows_of(browser, "series-outlook")[1:]
    assert [row[0].split()[0] for row in rows] == list(expected.period)
    assert_allclose([[number(row[1]), *map(number, row[2].split(" to "))] for row in rows],
                    expected[["mean", "q16", "q84"]], atol=0.051)

    press(browser, "Longest")
    saved = pandas.read_csv(download(browser, tmp_path, "series", "csv"))
    history = published(GDP_VINTAGES[-1]).UNRATE[2:]  # the panel starts after its differences
    assert list(saved.period) == [*history.index.astype(str), *expected.period]
    assert_allclose(saved.value, [*history, *expected["mean"]], 1e-5)

    find(browser, "#series-search").send_keys("zz")
    assert find(browser, "#series-matches").text == "No series matches."

    find(browser, "#series-search").clear()
    find(browser, "#series-search").send_keys("housing")  # only its group says so
    assert each(browser, "#series-matches button") == [f"{MARKUP} (HOUST)"]


def test_a_found_series_stays_text_in_its_figure_and_its_numbers(browser, factors, tmp_path):
    visit(browser, factors)
    for i, (name, field) in enumerate([(MARKUP, MARKUP), (COMMAND, "'" + COMMAND)]):
        (folder := tmp_path / str(i)).mkdir()
        find(browser, "#series-search").clear()
        find(browser, "#series-search").send_keys(name[:5])
        assert f"SIMULATED: {name}" in words_in(download(browser, folder, "series", "svg"))
        assert set(pandas.read_csv(download(browser, folder, "series", "csv")).series) == {field}
    assert {MARKUP, COMMAND} <= set(each(browser, "#nowcasts td:first-child"))
    assert not each(browser, "td img, button img")


def test_a_past_vintage_has_its_sentence_and_rows_that_add_up(browser, study, nowcast):
    visit(browser, nowcast)
    latest = rows_of(browser, "nowcast-causes")
    for vintage in "2019-05", "2019-03":
        Select(find(browser, ".moved select")).select_by_visible_text(vintage)
        news = read_group(study / vintage / "unbalanced/news.h5", "news")
        entry = [name.startswith(b"GDP") for name in news["target"]].index(True)
        sentence = find(browser, ".moved .lead").text
        assert f"to {vintage}, the nowcast of {news['target'][entry][4:].decode()}" in sentence
        *parts, total = (number(row[1]) for row in rows_of(browser, "nowcast-causes"))
        path = table(study, "nowcast-path").query("vintage == @vintage").iloc[-1]
        assert_allclose(total, path["mean"] - path.before, atol=0.005)
        assert_allclose(sum(parts), total, atol=1e-9)
    Select(find(browser, ".moved select")).select_by_index(0)
    assert rows_of(browser, "nowcast-causes") == latest and not each(browser, "td img")


def test_a_mailed_page_gives_a_slide_its_figure_and_numbers(browser, study, nowcast, tmp_path):
    visit(browser, nowcast)
    words = words_in(download(browser, tmp_path, "quarters", "svg"))
    assert words.split() and all(part in words for part in ("Per cent a year", "Vintage 2019-08"))
    assert download(browser, tmp_path, "quarters", "csv").read_bytes() == (
        study / "report-files/quarters-data.csv").read_bytes()
    picture = download(browser, tmp_path, "quarters", "png").read_bytes()
    width, height = struct.unpack(">II", picture[16:24])
    assert width == 2400 and 800 < height < 1200 and len(picture) > 50_000


def test_the_menu_unfolds_and_every_link_leads_somewhere(browser, factors):
    visit(browser, factors)
    browser.find_element(By.LINK_TEXT, "Diagnostics").click()
    assert each(browser, "#convergence", "node.checkVisibility()") == [True]
    (menu,) = each(browser, ".top", "node.getBoundingClientRect().bottom")
    assert menu <= each(browser, "#converged", "node.getBoundingClientRect().top")[0] < 200
    links = [urlparse(link) for link in each(browser, "a", "node.href")]
    anchors = {"", *each(browser, "[id]", "node.id")}
    assert len(links) > 40
    for link in links:
        assert link.scheme == "data" or Path(unquote(link.path)).is_file(), link
        assert link.fragment in anchors, link
