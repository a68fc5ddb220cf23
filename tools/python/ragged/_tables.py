"""Reads the tools' CSV tables as data frames."""

import pandas as pd

# Names stay text even if they look like numbers.
TEXT = ("series", "target", "group", "period", "quarter", "month", "units", "description",
        "last_published")
DAYS = ("date", "vintage", "old_vintage", "fit_vintage", "released")
COUNTS = ("factor", "cell", "count", "unconverged", "steps", "months_to_release")
SWITCHES = ("converged", "simulated", "refit_due")


def read(path: str) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=dict.fromkeys(TEXT + DAYS, str), keep_default_na=False,
                        na_values=[""], float_precision="round_trip", low_memory=False)
    if "period" in table and "date" not in table:
        table.insert(table.columns.get_loc("period") + 1, "date", table["period"])
    for name, column in table.items():
        if name in DAYS:
            table[name] = _days(column, "start" if name == "date" else "end")
        elif name in SWITCHES and column.isin([0, 1]).all():
            table[name] = column.astype(bool)
        elif column.dtype == int and name not in COUNTS:
            table[name] = column.astype(float)
        elif len(column) and not pd.api.types.is_numeric_dtype(column):
            # The tools put an apostrophe before text that a spreadsheet would run.
            table[name] = column.replace(r"^'(?=\s*[-=+@])", "", regex=True)
    return table


def _days(labels: pd.Series, end_of_month: str) -> pd.Series:
    """As in the tools, a period is dated by its last month, and a vintage by its last day."""
    def day(label: str) -> pd.Timestamp:
        period = pd.Period(label)
        if period.freqstr != "D":
            period = period.asfreq("M", "end").asfreq("D", end_of_month)
        return period.to_timestamp()

    return pd.to_datetime(labels.map({label: day(label) for label in labels.dropna().unique()}))
