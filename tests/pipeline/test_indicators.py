"""INDICATORS of gdp-nowcasts, on made-up series with FRED-MD's names and a loopback server."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from mixed import publish, walk
from posteriors import read_group

MONTHS = pd.date_range("2008-01-01", "2020-06-01", freq="MS")
NAMES = ["INDPRO", "PAYEMS", "RPI", "HOUST", "DPCERA3M086SBEA", "RETAILx", "OILPRICEx", "BUSINVx",
         "WPSID61"]
PANEL = pd.DataFrame({name: walk(MONTHS, seed) for seed, name in enumerate(NAMES)})
BALANCE = walk(MONTHS, 20) - 200
PRESET = Path(__file__).resolve().parents[2] / "pipelines/presets/indicators.json"
FETCHED = "fredgraph.csv?id=BOPGSTB"


def text_of(**series):
    return pd.DataFrame(series).to_csv(index_label="observation_date")


def vintage_of(month, panel=PANEL):
    codes = "\nTransform:" + ",5" * len(NAMES) + "\n"
    return text_of(**panel[panel.index < month]).replace("\n", codes, 1)


@pytest.fixture
def us(study, tmp_path):
    """Vintages 2020-01 and 2020-02 with a bridge, and an empty folder of indicators."""
    for month in "2020-01", "2020-02":
        (study.variables["DATA"] / f"{month}.csv").write_text(vintage_of(month))
    (tmp_path / "GDPC1.csv").write_text(text_of(GDPC1=publish(walk(MONTHS, 30), "Q", "mean")))
    study.change_setting("dfm", anchors=["INDPRO", "HOUST"], blocks={"all": [1, 2]})
    study.change_setting("bridge", use="on")
    study.variables |= {"PANELS": "unbalanced", "GDP": "GDPC1.csv"}
    study.indicators = tmp_path / "my indicators"
    study.indicators.mkdir()
    return study


def panel_of(study, vintage):
    panel = read_group(study.out / vintage / "panel.h5", "panel")
    return pd.DataFrame(panel["level"], pd.to_datetime(panel["time"], unit="D"),
                        [name.decode() for name in panel["series"]])


def commands(study, **variables):
    return study.make("-n", "-B", "gdp-nowcasts", **variables)


def make_panels(study, **variables):
    """Stops before the model, which takes most of the time."""
    return study.make("gdp-nowcasts", PATTERN="false", succeeds=False, **variables)


def test_each_vintage_has_its_own_release_as_a_part_of_gdp_and_no_later_one(us):
    known = {"BOPGSTB_20200107": BALANCE[:"2019-11"], "BOPGSTB_20200205": 3 * BALANCE[:"2019-12"]}
    file = us.indicators / "BOPGSTB.csv"
    file.write_text(text_of(**known))
    printed = us.make("gdp-nowcasts", INDICATORS=us.indicators)
    assert "lacks" not in printed and "BOPGSTB.csv holds one set" not in printed
    january, february = (panel_of(us, v)["NET_EXPORTS"].dropna() for v in ("2020-01", "2020-02"))
    assert (str(january.index[-1]), len(february)) == ("2019-11-01 00:00:00", len(january) + 1)
    np.testing.assert_allclose(february[:-1], 3 * january)

    summary = us.out / "2020-02/unbalanced/summary.h5"
    series = list(panel_of(us, "2020-02"))
    bridge = read_group(summary, "bridge")
    weights = dict(zip(series, bridge["coefficient"][0]))
    assert "BOPGSTB" not in series
    for part in json.loads(PRESET.read_text())["bridge"]["parts"]:
        name, prior = part.split("?=")
        assert weights[name] == pytest.approx(float(prior), rel=0.4)
    loadings = read_group(summary.with_name("posterior.h5"), "posterior")["loading"]
    assert not loadings[:, :, series.index("NET_EXPORTS")].any()

    known["BOPGSTB_20200107"] = 2 * BALANCE[:"2019-11"]
    file.write_text(text_of(**known, BOPGSTB_20200301=-BALANCE[:"2020-01"]))
    make_panels(us, INDICATORS=us.indicators)
    np.testing.assert_allclose(panel_of(us, "2020-01")["NET_EXPORTS"].dropna(), 2 * january)
    np.testing.assert_allclose(panel_of(us, "2020-02")["NET_EXPORTS"].dropna(), february)


def test_a_plain_file_is_cut_by_its_delay(us):
    (us.indicators / "BOPGSTB.csv").write_text(text_of(BOPGSTB=BALANCE))
    printed = make_panels(us, INDICATORS=us.indicators, FROM="2020-02")
    assert "BOPGSTB.csv holds one set of values" in printed
    assert panel_of(us, "2020-02")["NET_EXPORTS"].last_valid_index() == pd.Timestamp("2019-12")


def test_without_them_the_study_runs_and_says_so(us, site):
    assert "lacks the indicator BOPGSTB in 1 of 1" in us.make("gdp-nowcasts", FROM="2020-02")
    assert {"INVENTORIES", "NET_EXPORTS"} & set(panel_of(us, "2020-02")) == {"INVENTORIES"}
    assert not site.requests


def test_todays_are_fetched_for_todays_vintage_alone(us, site, tmp_path):
    months = pd.date_range(end=pd.Timestamp.today().normalize(), periods=len(MONTHS), freq="MS")
    old, new = months[-3:-1].strftime("%Y-%m")
    raw = tmp_path / "vintages/raw"
    raw.mkdir(parents=True)
    for month in "2020-01", "2020-02", old, new:
        (raw / f"{month}.csv").write_text(vintage_of(month, PANEL.set_axis(months)))
    del us.variables["DATA"]
    assert "fetch-series" not in commands(us)

    us.variables |= {"FROM": old, "TO": new}
    site.refusals[FETCHED] = [403]
    printed = make_panels(us)
    assert "goes on without them" in printed and "BOPGSTB in 2 of 2" in printed
    site.files[FETCHED] = text_of(BOPGSTB=BALANCE.set_axis(months)[:-2]).encode()
    assert "BOPGSTB in 1 of 2" in make_panels(us)
    assert "NET_EXPORTS" not in panel_of(us, old)
    assert panel_of(us, new)["NET_EXPORTS"].last_valid_index() == months[-4]


def test_they_are_for_a_bridge_to_gdp_in_the_usual_units(us):
    us.change_setting("bridge", parts=["PAYEMS=1"])  # so that the preset's are flags, and printed
    assert "INVENTORIES?=0" in commands(us)
    for other in ({"INDICATORS": "off"}, {"BRIDGE": "off"}, {"TARGET": "RPI,GDPC1"},
                  {"TRANSFORM": "--series GDPC1=100*dlog"}):
        assert "INVENTORIES" not in commands(us, **other)
    printed = commands(us, INDICATORS=us.indicators, TARGET="RPI")
    assert "get no weights" in printed and "--derive" in printed and "INVENTORIES?=0" not in printed


def test_the_users_own_settings_stand(us):
    us.change_setting("bridge", parts=["INVENTORIES=0.3"])
    printed = commands(us, TRANSFORM="--derive 'INVENTORIES=diff(BUSINVx)'")
    assert "INVENTORIES=0.3" in printed and "INVENTORIES?" not in printed
    assert "NET_EXPORTS?=0" in printed


def test_a_folder_may_say_which_series_it_has_and_how_they_enter(us):
    (us.indicators / "ORDERS.csv").write_text(text_of(ORDERS=-BALANCE))
    preset = us.indicators / "indicators.json"
    preset.write_text(json.dumps(
        {"transform": {"add": ["ORDERS.csv"], "series": ["ORDERS=dlog,delay=3"]}}))
    make_panels(us, INDICATORS=us.indicators, FROM="2020-02")
    panel = panel_of(us, "2020-02")
    assert panel["ORDERS"].last_valid_index() == pd.Timestamp("2019-11")
    assert "INVENTORIES" not in panel

    preset.write_text('{"transform": {"start": "2010-01"}}')
    for folder, words in ((us.indicators, "cannot use transform.start"),
                          (preset, "is not a folder"), ("absent", "no such folder")):
        assert words in us.make("gdp-nowcasts", INDICATORS=folder, succeeds=False)
