"""The report of a change between vintages whose rows are not months."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from posteriors import read_group
from reports import prose_of, table, write_lone_run, write_own_panel


@pytest.mark.parametrize("frequency, latest", [("Q", "2019Q4"),
                                               ("W-SAT", "the week ending 2019-12-28")])
def test_the_report_shows_the_news_of_quarters_and_of_weeks(run, tmp_path, frequency, latest):
    frame = write_own_panel(tmp_path / "data.csv", frequency)
    if frequency == "Q":  # dated by their first days, as FRED has them
        frame.index = pd.PeriodIndex(frame.index, freq="Q").to_timestamp()
    frame.to_csv(tmp_path / "data.csv", index_label="date")
    (tmp_path / "old").mkdir()
    frame[:-1].to_csv(tmp_path / "old/data.csv", index_label="date")
    for folder in (tmp_path / "old", tmp_path):
        write_lone_run(run, folder, folder / "data.csv")
    run("news", tmp_path / "old/summary.h5", tmp_path / "summary.h5", "-o", tmp_path / "news.h5")
    run("report", tmp_path)
    assert f"factor 1 in {latest} fell by" in prose_of(tmp_path)
    after = table(tmp_path, "news-factors").after
    assert_allclose(after, read_group(tmp_path / "news.h5", "news")["after"][:len(after)], 1e-5)
