"""Title, credit, groups and descriptions: from the user, or FRED's for FRED's series alone."""

import io
from pathlib import Path

import h5py
import pandas as pd
import pytest
from mixed import MONTHS, walk
from panels import as_csv, assert_one_line, read_group, small_rows

PIPELINES = Path(__file__).parent.parent.parent / "pipelines"
SMALL = as_csv(small_rows())


def labels_of(output):
    with h5py.File(io.BytesIO(output)) as file:
        panel = file["panel"]
        texts = dict(panel.attrs, order=panel["group"].attrs["order"].split("\n"))
    panel = read_group(output)
    return texts, dict(zip(panel["series"], zip(panel["group"], panel["description"])))


def catalogue(name):
    return pd.read_csv(PIPELINES / f"{name}.csv", skiprows=2, index_col=0, keep_default_na=False)


def panel_of(run, names, dates=MONTHS):
    csv = pd.DataFrame({name: walk(dates, i) for i, name in enumerate(names)}).to_csv()
    return run("transform", "--default-code=5", stdin=csv).stdout


def test_users_labels_pass_through_pattern(run, tmp_path):
    (tmp_path / "about.csv").write_text(
        'title,Utopia\ncredit,Its office\nSeries,Description,Group\nabsent,,First\n'
        'log,"Prix, <b>à</b>",Prices\nDIFF,,Output\nLEVEL,Plain,\nRATIO,,prices\n')
    result = run("transform", "--descriptions", tmp_path / "about.csv", "--credit=Us", stdin=SMALL)
    assert "descriptions: S&P 500, GROWTH, S&P: indust;" in result.stderr
    texts, series = labels_of(run("pattern", "--drop=DIFF", stdin=result.stdout).stdout)
    assert (texts["title"], texts["credit"]) == ("Utopia", "Us")
    assert texts["order"] == ["First", "Prices", "Output", "Other"]
    assert [series[name] for name in ("LOG", "LEVEL", "RATIO", "S&P 500")] == [
        ("Prices", "Prix, <b>à</b>"), ("Other", "Plain"), ("Prices", ""), ("Other", "")]


@pytest.mark.parametrize(
    "text, message",
    [("LOG,Prices,Logs\n", "has no header"),
     ("series,group,description\nLOG,Prices,Food, drink\n", ":2: column 4: a cell without")],
)
def test_bad_descriptions(run, tmp_path, text, message):
    (tmp_path / "about.csv").write_text(text)
    result = run("transform", "--descriptions", tmp_path / "about.csv", stdin=SMALL, status=1)
    assert_one_line(result, message)


@pytest.mark.parametrize("name, dates", [("FRED-MD", MONTHS), ("FRED-QD", MONTHS[2::3])])
@pytest.mark.parametrize("stored", [True, False])
def test_freds_series_are_known_also_in_files_without_labels(run, name, dates, stored):
    known = catalogue(name.lower())[:-2:9]
    data = io.BytesIO(panel_of(run, [*known.index, "MINE"], dates))
    if not stored:
        with h5py.File(data, "a") as file:
            panel = file["panel"]
            del panel["group"], panel["description"], panel.attrs["title"], panel.attrs["credit"]
    texts, series = labels_of(run("pattern", stdin=data.getvalue()).stdout)
    assert texts["title"] == name and "McCracken and Ng" in texts["credit"]
    assert list(series.values()) == [*known.itertuples(index=False), ("Other", "")]


def test_a_few_of_freds_names_do_not_make_fred(run):
    texts, series = labels_of(panel_of(run, ["UNRATE", "INDPRO", "M1SL", "HICP"]))
    assert "title" not in texts and "credit" not in texts
    assert set(series.values()) == {("Other", "")}


def test_real_vintages_are_described_in_full(output_of, real_data):
    for path in real_data.glob("formats/[mq]d-*.csv"):
        texts, series = labels_of(output_of("transform", path))
        assert texts["title"] == f"FRED-{path.name[:2].upper()}"
        assert all(description for _, description in series.values()), path


def test_groups_are_those_of_the_appendix(real_data):
    appendix = pd.read_csv(real_data / "formats/FRED-MD_historic_appendix.csv", encoding="cp1252")
    ours = catalogue("fred-md").rename(str.upper)["group"]
    pairs = set(zip(appendix["group"], ours[appendix["fred"].str.upper()]))
    assert sorted(pairs) == list(enumerate(ours.unique()[:8], 1))
