"""Runs docs/guides/your-data.md as a reader would, and checks what it says will happen."""

import pandas

PAGE = "guides/your-data.md"


def factors(fit):
    return (fit / "tables/factor.csv").read_text()


def test_the_first_run(printed, folder):
    for words in "by Bai and Ng's criterion", "anchor 1: ", "open first/report.html":
        assert words in printed["A first run"]
    for name in "factor", "loading", "missing":
        assert pandas.read_csv(folder / f"first/tables/{name}.csv")["simulated"].all()


def test_the_report_has_the_users_words(printed, folder):
    page = (folder / "named/report.html").read_text()
    assert "My economy" in page and "Order books" in page and "St. Louis" not in page


def test_gdp_is_forecast_to_the_end_of_the_year(printed, folder):
    assert pandas.read_csv(folder / "nowcast/tables/factor.csv")["date"].max() == "2020-12-01"
    assert set(pandas.read_csv(folder / "nowcast/tables/trend.csv").iloc[:, 1]) == {"GDP"}


def test_flags_and_written_settings(printed, folder):
    factor = pandas.read_csv(folder / "small/tables/factor.csv")
    assert set(factor["factor"]) == {1}
    assert (factor["date"].min(), factor["date"].max()) == ("2010-01-01", "2020-06-01")
    first = (folder / "first/settings.json").read_text()
    assert first == (folder / "again/settings.json").read_text()
    assert not (folder / "again/choice").exists()
    assert factors(folder / "again") == factors(folder / "first")
