"""HDF5 in and out: other programs' files, damaged files and failed writes."""

import os
import pty
import subprocess

import h5py
import numpy as np
import pytest
import xarray as xr
from faults import with_room
from panels import NAMES, as_csv, assert_one_line, read_group, small_rows


@pytest.fixture
def panel(output_of, tmp_path):
    (tmp_path / "panel.h5").write_bytes(output_of("transform", stdin=as_csv(small_rows())))
    return tmp_path / "panel.h5"


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
@pytest.mark.parametrize("flags, n_cells", [([], 10), (["--balanced"], 0)])
def test_xarray_sees_labelled_axes_in_own_and_foreign_groups(run, panel, engine, flags, n_cells):
    extra = xr.Dataset(
        {"weight": (("row", "name"), np.eye(2, 3), {f"a{i}": i for i in range(12)})},
        coords={"row": [5, 6], "name": ["a", "b", "é"]},
        attrs={"by": "someone"},
    )
    foreign, output = panel.with_name("foreign.h5"), panel.with_name("pattern.h5")
    xr.load_dataset(panel, group="panel").to_netcdf(foreign, group="panel", engine=engine)
    extra.to_netcdf(foreign, group="extra/nested", mode="a", engine=engine)
    run("pattern", *flags, foreign, "-o", output)
    assert xr.load_dataset(output, group="extra/nested", engine=engine).identical(extra)
    assert xr.load_dataset(output, group="pattern", engine=engine).sizes == {"cell": n_cells}
    for path in (panel, output):
        y = xr.load_dataset(path, group="panel", engine=engine).y
        assert y.sel(series="S&P 500", time="2001-04-01") == read_group(panel)["y"][-1, 2]


@pytest.mark.parametrize("text", ["S8", h5py.string_dtype()])
def test_bare_h5py_file_is_read(run, tmp_path, text):
    with h5py.File(tmp_path / "bare.h5", "w") as file:
        file["panel/y"] = np.array([[1, np.nan], [2, 3], [np.nan, 4]], dtype=">f4")
        file["panel/time"] = np.array([0, 31, 59], dtype="u2")
        file["panel/series"] = np.array(["A", "EIGHT888"], dtype=text)
        file["precision/stale"] = file["mine/kept"] = [1, 2]
        file["alias"] = h5py.SoftLink("/mine")
    run("pattern", tmp_path / "bare.h5", "-o", tmp_path / "out.h5")
    with h5py.File(tmp_path / "out.h5") as file:
        assert set(file) == {"panel", "pattern", "mine", "alias"}
        assert list(file["alias/kept"]) == [1, 2]
        assert list(file["panel/series"].asstr()) == ["A", "EIGHT888"]
        assert list(file["pattern/cell_time"]) == [2, 0]


def test_reruns_are_identical_to_the_byte_and_carry_no_clock(run, panel):
    run("pattern", panel, "-o", panel.with_name("a.h5"))
    assert panel.with_name("a.h5").read_bytes() == run("pattern", panel).stdout
    with h5py.File(panel.with_name("a.h5")) as file:
        assert file["panel/y"].fletcher32
        for path in ("/", "panel", "panel/y"):
            assert h5py.h5g.get_objinfo(file.id, path.encode()).mtime == 0


@pytest.mark.parametrize(
    "name, value, message",
    [
        ("y", np.zeros(28), "/panel/y must be time by series"),
        ("y", np.full((28, 7), np.inf), "LEVEL is infinite in 1999-01"),
        ("y", np.full((28, 7), np.nan), "LEVEL has no values"),
        ("y", np.full((28, 7), b"1"), "/panel/y does not hold numbers"),
        ("time", np.arange(27), "/panel/time has shape (27), not (28)"),
        ("time", np.zeros(28), "/panel/time must increase"),
        ("time", np.arange(28) * 2**40, "not a date"),
        ("time", None, "has no /panel/time"),
        ("series", np.arange(7), "/panel/series does not hold text"),
        ("series", NAMES[:6] + ["level"], "has LEVEL twice"),
        ("tcode", np.arange(7), "/panel/tcode of LEVEL is 0"),
        ("scale", np.zeros(7), "positive /panel/scale"),
    ],
)
def test_wrong_shapes_and_values(run, panel, name, value, message):
    with h5py.File(panel, "a") as file:
        del file["panel"][name]
        if value is not None:
            file["panel"][name] = value
    assert_one_line(run("pattern", panel, status=1), str(panel), message)


@pytest.mark.parametrize("shape", [(10**5, 10**4), (2**40, 2**20)])
def test_absurd_size_is_refused_before_allocation(run, tmp_path, shape):
    with h5py.File(tmp_path / "big.h5", "w") as file:
        file.create_dataset("panel/y", shape, "f8", chunks=(1, 1))
    assert_one_line(run("pattern", tmp_path / "big.h5", status=1), "limit")


def test_files_that_are_not_a_panel(run, panel):
    whole = panel.read_bytes()
    with h5py.File(panel, "a") as file:
        at = file["panel/y"].id.get_chunk_info(0).byte_offset
        file.attrs["format_version"] = 2
    h5py.File(panel.with_name("other.h5"), "w").close()
    for arguments, stdin, message in [
        ([panel], None, "format version 2"),
        ([panel.with_name("other.h5")], None, "has no /panel; run transform first"),
        ([panel.with_name("absent.h5")], None, "absent.h5: No such file"),
        ([panel.parent], None, "is a folder"),
        ([], b"", "standard input: is empty"),
        ([], as_csv(small_rows()), "not an HDF5 file"),
        ([], whole[:-100], "truncated"),
        ([], whole[:at] + b"damage" + whole[at + 6:], "/panel/y is damaged"),
    ]:
        assert_one_line(run("pattern", *arguments, stdin=stdin, status=1), message)
    assert_one_line(run("transform", panel, status=1), "is an HDF5 file")
    assert_one_line(run("transform", panel.with_name("absent.csv"), status=1), "No such file")


def failure_of(bin_dir, *arguments, status=1, **options):
    result = subprocess.run(
        [bin_dir / "pattern", *arguments], stderr=subprocess.PIPE, text=True, **options
    )
    assert (result.returncode, result.stderr.count("\n")) == (status, 1), result.stderr
    return result.stderr


@pytest.mark.parametrize("share", [0.01, 0.3, 0.6, 0.9, 0.999])
def test_full_disk_leaves_the_earlier_result_whole(run, bin_dir, panel, share):
    output = panel.with_name("pattern.h5")
    run("pattern", panel, "-o", output)
    earlier = output.read_bytes()
    options = with_room(int(share * len(earlier)))
    assert "free some space" in failure_of(bin_dir, panel, "-o", output, **options)
    assert output.read_bytes() == earlier
    assert set(panel.parent.iterdir()) == {panel, output}


def test_closed_pipe_is_a_failure_and_leaves_no_temporary_file(bin_dir, panel):
    reader, writer = os.pipe()
    os.close(reader)
    environment = {**os.environ, "TMPDIR": str(panel.parent)}
    assert "Broken pipe" in failure_of(bin_dir, panel, stdout=writer, env=environment)
    os.close(writer)
    assert list(panel.parent.iterdir()) == [panel]


def test_terminal_is_refused_at_either_end(bin_dir, panel):
    controller, terminal = pty.openpty()
    assert "give -o FILE" in failure_of(bin_dir, panel, stdout=terminal, status=2)
    assert "name an input file" in failure_of(bin_dir, stdin=terminal, status=2)
    os.close(controller)
    os.close(terminal)


def test_output_paths(run, panel):
    expected = run("pattern", panel).stdout
    link, target = panel.with_name("link.h5"), panel.with_name("target.h5")
    target.touch()
    link.symlink_to(target)
    run("pattern", panel, "-o", link)
    assert link.is_symlink() and target.read_bytes() == expected
    assert_one_line(run("pattern", panel, "-o", panel.parent / "no/x.h5", status=1), "its folder")
    assert_one_line(run("pattern", panel, "-o", panel.parent, status=1), "not a folder")
