"""Public panels of five economies, each with the arguments that `transform` needs."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd


@dataclass(frozen=True)
class Economy:
    """`arguments` gives the files, their codes and their delays, and may write to a folder."""

    target: str
    first: str
    last: str
    arguments: Callable[[Path, Path], list[str | Path]]


def codes_file(codes: "pd.Series[int]", folder: Path) -> Path:
    codes.to_csv(folder / "codes.csv", header=False)
    return folder / "codes.csv"


def euro(data: Path, folder: Path) -> list[str | Path]:
    """Bańbura and Modugno's, from R's dfms."""
    return [data / "months.csv", "--add", data / "quarters.csv", "--codes", data / "codes.csv",
            "--series", "gdp=100*dlog"]


def australia(data: Path, folder: Path) -> list[str | Path]:
    """The Reserve Bank's, whose proprietary series are blank."""
    table = pd.read_csv(data / "codes.csv", index_col=0).T
    codes = 1 + (table.tcode == "t2") + 3 * (table.tlog == "TRUE")
    return [data / "months.csv", "--add", data / "gdp-growth.csv",
            "--codes", codes_file(codes, folder),
            "--series", "RT-DGDP-QTR=growth"]


def brazil(data: Path, folder: Path) -> list[str | Path]:
    """From R's nowcasting. Its codes remove seasons by yearly changes; ragged does that itself."""
    table = pd.read_csv(data / "series.csv", index_col=0)
    positive = pd.read_csv(data / "months.csv", index_col=0).min()[table.index] > 0
    codes = table.trans.map({0: 1, 1: 5, 2: 2, 3: 5, 4: 2, 5: 1})
    return [data / "months.csv", "--codes", codes_file(codes.mask((codes == 5) & ~positive, 2),
                                                       folder),
            "--series", "PIB=100*dlog", "--delays", data / "series.csv"]


def hopp(data: Path, folder: Path) -> list[str | Path]:
    """Hopp's benchmark: all in growth rates, and out a month later than its `months_lag`."""
    lags = pd.read_csv(data / "meta_data.csv", index_col=0).months_lag
    ((lags + 1).astype(str) + "m").to_csv(folder / "delays.csv", header=False)
    return [data / "data_raw.csv", "--default-code", "5", "--series", "gdpc1=100*dlog",
            "--delays", folder / "delays.csv"]


def spain(data: Path, folder: Path) -> list[str | Path]:
    """From RafaJeroA/spain-gdp-nowcast-dfm: transformed already, and blank in 2020."""
    return [data / "adjusted.xlsx", "--missing", "99999", "--default-code", "1",
            "--series", "gdp_qoq=growth"]


# The last 40 quarters with a published value.
ABROAD = {
    "euro": Economy("gdp", "1999Q3", "2009Q2", euro),
    "australia": Economy("RT-DGDP-QTR", "2012Q3", "2022Q2", australia),
    "brazil": Economy("PIB", "2008Q1", "2017Q4", brazil),
    "spain": Economy("gdp_qoq", "2015Q2", "2026Q1", spain),
}
HOPP = Economy("gdpc1", "2005Q1", "2010Q1", hopp)
