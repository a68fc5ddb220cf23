"""Reads the draws of a run, with their labels."""

import tempfile

import xarray as xr

from . import _command


def _open(path: str, group: str) -> xr.Dataset:
    return xr.open_dataset(path, group=group, engine="h5netcdf")


def _read_group(path: str, group: str) -> xr.Dataset:
    with _open(path, group) as arrays:
        names = [name for name, array in arrays.items() if array.dims[:2] == ("chain", "draw")]
        draws = arrays[names].load()
    if "cell" not in draws.dims:
        return draws
    with _open(path, "panel") as panel, _open(path, "pattern") as pattern:
        return draws.assign_coords({
            f"cell_{axis}": ("cell", panel[axis].values[pattern[f"cell_{axis}"].values])
            for axis in ("series", "time")})


def _read_outlook(summary: str) -> xr.Dataset:
    """A folder keeps only its latest outlook, so each run's is made from its summary."""
    with tempfile.TemporaryDirectory() as scratch:
        _command.read("outlook", summary, "--quiet", f"--output={scratch}/outlook.h5")
        return _read_group(f"{scratch}/outlook.h5", "outlook")


def _read_posterior(posterior: str, summary: str | None) -> xr.Dataset:
    """Only the summary has the targets' draws as they were pooled with the bridge equation's."""
    draws = _read_group(posterior, "posterior")
    if summary and "y_missing" in draws:
        with _open(summary, "edge") as edge:
            draws["y_missing"].values[:, :, edge["cell"].values] = edge["draws"].values
    return draws


def read(posterior: str | None = None, summary: str | None = None) -> xr.Dataset:
    """From those of a run's two files that it has."""
    groups = [_read_posterior(posterior, summary)] if posterior else []
    groups += [_read_outlook(summary)] if summary else []
    return xr.merge(groups, combine_attrs="override")
