"""ragged update and ragged backtest: what they keep, what they refuse, and what they may know."""

import datetime
import shutil
import subprocess

import pandas
import pytest
from faults import contents
from planted import plant

SHORT = "--warmup 10 --draws 20 --thin 1 --chains 2 --no-until-converged --default-code 1".split()
FILES = "monthly.csv", "gdp.csv"
PANEL = plant(2, size=5, periods=100)
GDP = PANEL.iloc[:, :3].mean(axis=1).resample("QS").mean().rename("GDP")


@pytest.fixture
def ragged(tmp_path, bin_dir, shell_environment):
    def call(*words, status=0, program=bin_dir / "ragged"):
        done = subprocess.run([program, *words], cwd=tmp_path, env=shell_environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == status, done.stdout
        return done.stdout

    return call


@pytest.fixture
def download(tmp_path):
    def until(month, quarter="2019-07", names=FILES):
        PANEL[:month].to_csv(tmp_path / names[0])
        GDP[:quarter].to_csv(tmp_path / names[1])

    return until


@pytest.fixture
def desk(ragged, download, tmp_path):
    download("2019-10")
    ragged("fit", *FILES, *SHORT, "--vintage", "2019-11-15", "-o", "my desk")
    return tmp_path / "my desk"


def history(folder):
    return pandas.read_csv(folder / "history.csv", index_col=["period", "vintage"])


def test_the_same_data_give_the_same_nowcast_and_nothing_is_overwritten(ragged, download, desk):
    fitted = {path: path.read_bytes() for path in [*desk.glob("*.h5"), *desk.glob("tables/*")]
              if path.name != "outlook.h5"}
    ragged("update", desk, *FILES, "--vintage", "2019-11-22")
    rows = history(desk).loc["2019Q4"]
    assert rows["mean"]["2019-11-22"] == rows["mean"]["2019-11-15"]

    past = contents(desk / "2019-11-15") | contents(desk / "2019-11-22") | fitted
    download("2019-11")
    for day, refusal in [("2019-11-22", "is not overwritten"), ("2019-11-20", "a later --vintage")]:
        assert refusal in ragged("update", desk, *FILES, "--vintage", day, status=1)
    assert "update --refit" in ragged("fit", *FILES, *SHORT, "-o", desk, status=1)
    assert "C0_33" in ragged("update", desk, *FILES, "--vintage", "2019-12-06", "--drop", "C0_33",
                             status=1)
    said = ragged("update", desk, *FILES, "--vintage", "2019-12-13", "--seed", "5")
    assert ragged("update", desk, *FILES, "--vintage", "2019-12-13").endswith(
        "\n".join(said.splitlines()[-2:]) + "\n")
    assert list(history(desk).loc["2019Q4"].index) == ["2019-11-15", "2019-11-22", "2019-12-13"]

    held = history(desk).loc["2019Q4", "2019-12-13"]
    ragged("update", desk, *FILES, "--vintage", "2019-12-13", "--refit")
    assert held["reestimation"] == 0 != history(desk).loc["2019Q4", "2019-12-13"]["reestimation"]
    kept = pandas.read_csv(desk / "2019-12-13/history-before-refit.csv", index_col="period")
    assert kept["mean"]["2019Q4"] == held["mean"]
    assert "--start-from" in (desk / "2019-12-13/fit/commands.txt").read_text()

    download("2019-12", "2019-10")
    ragged("update", desk, *FILES, "--vintage", "2020-01-03")
    commands = (desk / "2020-01-03/unbalanced/commands.txt").read_text()
    assert "2019-12-13/fit/posterior.h5" in commands
    assert [period for period, day in history(desk).index if day == "2020-01-03"] == [
        "2020Q1", "2020Q2", "2020Q3", "2020Q4"]
    assert past == {path: path.read_bytes() if path.is_file() else None for path in past}


def test_an_update_is_of_today_and_make_resumes_it(ragged, desk):
    ragged("update", desk, *FILES)
    rows = (desk / "history.csv").read_text()
    today = sorted(desk.glob("2*"))[-1]
    assert abs(datetime.date.fromisoformat(today.name) - datetime.date.today()).days <= 1
    shutil.rmtree(today)
    assert "GDP" in ragged("-C", desk, program="make")
    assert (desk / "history.csv").read_text() == rows


def test_later_data_change_nothing_in_a_backtest(ragged, download, tmp_path):
    words = ["backtest", *FILES, *SHORT, "--delays", "20d", "--delays", "GDP=45d", "--every",
             "release", "--from", "2018-11", "--to", "2019-02", "--refit-every", "2"]
    download("2019-01", "2018-10")
    ragged(*words, "-o", "then")
    later = PANEL.copy()
    later["2019-02":] = 50 * later["2019-02":].iloc[:, ::-1].to_numpy()
    later.to_csv(tmp_path / FILES[0])
    GDP.to_csv(tmp_path / FILES[1])
    assert "PSEUDO" in ragged(*words, "-o", "now")
    then = history(tmp_path / "then")
    assert sorted({day for _, day in then.index}) == [
        "2018-11-14", "2018-11-20", "2018-12-20", "2019-01-20", "2019-02-14", "2019-02-20"]
    pandas.testing.assert_frame_equal(then, history(tmp_path / "now"))
    assert "estimating" not in ragged(*words, "-o", "now")

    # Nor does a choice of factors that was made for a later start.
    ragged(*words, "--from", "2019-02", "-o", "now")
    ragged(*words, "-o", "now")
    assert "2018-11-14/panel.h5" in (tmp_path / "now/choice/commands.txt").read_text()


def test_a_folder_of_dated_files_is_true_real_time(ragged, tmp_path):
    (tmp_path / "dated").mkdir()
    for day, month, quarter in [("2019-11-15", "2019-10", "2019-07"),
                                ("2019-12-06", "2019-10", "2019-07"),
                                ("2019-12-20", "2019-11", "2019-07"),
                                ("2020-01-31", "2019-12", "2019-10")]:
        quarters = GDP[:quarter].shift(2, freq="MS")
        PANEL[:month].join(quarters).to_csv(tmp_path / f"dated/us_{day}.csv")
    (tmp_path / "bank.csv").write_text("date,quarter,bank\n2019-12-01,2019Q4,0.5\n")
    said = ragged("backtest", "dated", *SHORT, "--every", "month", "--rivals", "bank.csv",
                  "-o", "out")
    assert "true real time" in said
    assert {day for _, day in history(tmp_path / "out").index} == {
        "2019-11-15", "2019-12-20", "2020-01-31"}
    assert "bank" in (tmp_path / "out/scores/quarterly_nowcasts.csv").read_text()


@pytest.mark.parametrize("words, status, message", [
    (["update", "nowhere", *FILES], 1, "holds no fit"),
    (["update", "nowhere"], 2, "FOLDER FILE"),
    (["backtest", *FILES, "-o", "out"], 2, "give --from and --to"),
    (["backtest", *FILES, "--from", "2019-05", "--to", "2019-01", "-o", "out"], 2, "the earlier"),
    (["backtest", *FILES, "--every", "day", "-o", "out"], 2, "month or week or release"),
    (["backtest", ".", "--refit-every", "often", "-o", "out"], 2, "a number of months"),
    (["compare", ".", "-o", "out"], 2, "two folders"),
    (["compare", ".", "nowhere", "-o", "out"], 1, "no such folder"),
])
def test_misuse_is_explained_and_writes_nothing(ragged, download, tmp_path, words, status, message):
    download("2019-10")
    assert message in ragged(*words, status=status)
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(FILES)


def test_the_bridge_is_on_at_the_desk_and_can_be_turned_off(ragged, download, desk):
    def assert_pooled(table, share):
        assert (table.bridge_mean != table.factor_mean).all()
        mixed = share * table.bridge_mean + (1 - share) * table.factor_mean
        assert list(table["mean"]) == pytest.approx(list(mixed), abs=1e-4)

    def nowcasts(folder):
        return pandas.read_csv(desk.parent / folder / "nowcasts.csv")

    download("2019-11")
    ragged("update", desk, *FILES, "--vintage", "2019-12-13")
    assert_pooled(nowcasts(desk), 0.7)
    rows = history(desk).loc["2019Q4"]
    assert_pooled(rows, 0.7)
    change, last = rows["mean"].diff().iloc[-1], rows.iloc[-1]
    assert last.release + last.revision + last.remainder == pytest.approx(change, abs=1e-4)
    assert last.reestimation == 0 and abs(last.remainder) < abs(last.release)

    words = ["backtest", *FILES, *SHORT, "--from", "2019-09", "--to", "2019-09", "-o", "past"]
    ragged(*words, "--bridge-share", "0.2")
    own = nowcasts("past")
    assert_pooled(own, 0.2)
    assert "estimating" not in ragged(*words, "--bridge", "off")
    assert nowcasts("past").bridge_mean.isna().all()
    assert list(nowcasts("past")["mean"]) == pytest.approx(list(own.factor_mean), abs=1e-4)
