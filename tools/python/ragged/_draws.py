"""Reads the draws of a run, with their labels."""

import xarray as xr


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


def read(paths: dict[str, str]) -> xr.Dataset:
    """`paths` gives the file of each group."""
    groups = [_read_group(path, group) for group, path in paths.items()]
    return xr.merge(groups, join="outer", combine_attrs="override")
