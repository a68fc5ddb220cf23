"""What all tools share: flags, the settings file and the record of both."""

import json
import shutil

import pytest
from panels import as_csv, assert_one_line, read_attributes, small_rows


@pytest.fixture
def settings_file(tmp_path):
    def write(settings):
        text = settings if isinstance(settings, str) else json.dumps(settings)
        (tmp_path / "settings.json").write_text(text, encoding="utf-8-sig")
        return tmp_path / "settings.json"

    return write


@pytest.mark.parametrize("tool", ["transform", "pattern", "simulate"])
def test_help_and_version(run, tool):
    text = run(tool, "--help").stdout.decode()
    assert text.startswith(f"Usage: {tool} ") and f"Example:\n  {tool} " in text
    assert run(tool, "--version").stdout.decode().startswith(f"{tool} (ragged) ")


def test_flags_override_the_file_which_overrides_the_defaults(run, settings_file):
    path = settings_file({"pattern": {"balanced": True, "horizon": 2, "mask": ["A::"]}})
    flags = ["--no-balanced", "--mask", "B::", "-c", path, "--mask=C::", "--print-settings"]
    assert json.loads(run("pattern", *flags).stdout) == {
        "pattern": {"balanced": False, "drop": [], "mask": ["B::", "C::"], "horizon": 2,
                    "aggregation_variance": 0, "revised": [], "gap_sums": "auto",
                    "outside": None, "target": []},
        "dfm": {"anchors": None, "factors": None},
        "model": "dfm",
    }


def test_printed_settings_ignore_other_stages_and_read_back(run, settings_file):
    printed = run("transform", "--start", "1960-01", "--print-settings").stdout
    settings = {**json.loads(printed), "model": "var", "dfm": {"x": 1}, "sampler": {"seed": 9}}
    assert run("transform", "-c", settings_file(settings), "--print-settings").stdout == printed


@pytest.mark.parametrize(
    "flags, message",
    [
        (["--horizen", "1"], "did you mean --horizon?"),
        (["-z"], "unknown option -z"),
        (["--horizon"], "--horizon needs a value"),
        (["--horizon", "-1"], "a whole number from 0 to 1200"),
        (["--horizon", "1.5"], "a whole number"),
        (["--horizon", "3x"], "a whole number"),
        (["--balanced=no"], "takes no value"),
        (["a.h5", "b.h5"], 'unexpected argument "b.h5"'),
    ],
)
def test_bad_usage(run, flags, message):
    assert_one_line(run("pattern", *flags, status=2), message)


@pytest.mark.parametrize(
    "settings, message",
    [
        ({"transfrom": {}}, 'did you mean "transform"?'),
        ({"transform": {"outlier": True}}, 'did you mean "outliers"?'),
        ({"transform": {"outliers": "yes"}}, "transform.outliers: cannot be"),
        ({"transform": {"start": "1960-13"}}, "a month as YYYY-MM"),
        ({"transform": {"drop": "A"}}, "a list of strings"),
        ({"model": "arima"}, "dfm or var"),
        ({"dfm": 8}, '"dfm" is a section'),
        ([], "not a JSON object"),
        ('{\n"model": "dfm",\n}', "settings.json:3:"),
        ('{"dfm": {}, "dfm": {}}', "duplicate"),
    ],
)
def test_bad_settings(run, settings_file, settings, message):
    result = run("transform", "-c", settings_file(settings), status=1)
    assert_one_line(result, "settings.json", message)


def test_history_and_config_accumulate(run):
    flags = ["--drop", "S&P 500", "--vintage", "2002-02"]
    panel = run("transform", *flags, stdin=as_csv(small_rows())).stdout
    attributes = read_attributes(run("pattern", "--horizon=1", "-o", "-", stdin=panel).stdout)
    assert attributes["history"].splitlines() == [
        "transform --drop 'S&P 500' --vintage 2002-02",
        "pattern --horizon=1",
    ]
    config = json.loads(attributes["config"])
    assert (config["transform"]["drop"], config["pattern"]["horizon"]) == (["S&P 500"], 1)
    assert (attributes["format_version"], attributes["vintage"]) == (1, "2002-02")


def test_the_files_that_settings_name_are_listed(run, settings_file):
    path = settings_file({"transform": {"codes": "c.csv", "add": ["a b.csv", "{vintage}.csv"]},
                          "pattern": {"outside": "o.csv"}})
    listed = run("transform", "-c", path, "--list-inputs").stdout.decode().splitlines()
    assert sorted(listed) == ["a b.csv", "c.csv", "{vintage}.csv"]
    assert run("pattern", "-c", path, "--outside=p.csv", "--list-inputs").stdout == b"p.csv\n"
    assert run("gibbs-dfm", "--checkpoint=saved", "--list-inputs").stdout == b""


@pytest.mark.parametrize("bin_folder", ["bin", "build/bin"])
def test_a_preset_is_found_by_name_unless_a_file_has_it(run, bin_dir, tmp_path, monkeypatch,
                                                        bin_folder):
    for folder in [bin_folder, "pipelines/presets", "work/far"]:
        (tmp_path / folder).mkdir(parents=True)
    tool = shutil.copy(bin_dir / "pattern", tmp_path / bin_folder)
    (tmp_path / "pipelines/presets/far.json").write_text('{"pattern": {"horizon": 7}}')
    monkeypatch.chdir(tmp_path / "work")

    def horizon():
        return json.loads(run(tool, "-c", "far", "--print-settings").stdout)["pattern"]["horizon"]

    assert horizon() == 7
    (tmp_path / "work/far").rmdir()
    assert_one_line(run(tool, "-c", "./far", status=1), "./far: No such file")
    (tmp_path / "work/far").write_text('{"pattern": {"horizon": 1}}')
    assert horizon() == 1


def test_options_may_stand_anywhere_among_two_operands(run, stage_files):
    old, new = sorted(stage_files.glob("*/unbalanced/posterior.h5"))
    table = run("news", old, new, "--table").stdout
    assert b"from vintage 2020-01 to 2020-02" in table
    for words in [["--table", old, new], [old, "--table", new], [new, "--table", "--old", old],
                  ["--table", "--", old, new]]:
        assert run("news", *words).stdout == table
    assert run("news", "--table", old, stdin=new.read_bytes()).stdout == table
    assert_one_line(run("news", "--table", old, new, "x", status=2), 'unexpected argument "x"')
