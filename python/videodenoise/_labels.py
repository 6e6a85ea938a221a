"""The names that an array gives its own axes. They are read as the command reads an HDF5 dataset's."""

from collections.abc import Iterable
from typing import Any

from ._errors import warn

_NAMES = {
    "T": ("t", "time", "frame", "frames"),
    "Z": ("z", "slice", "slices", "plane", "planes", "depth"),
    "C": ("c", "channel", "channels"),
    "Y": ("y", "row", "rows", "height"),
    "X": ("x", "column", "columns", "width"),
    "S": ("s", "rgb"),
}
_LETTERS = {name: letter for letter, names in _NAMES.items() for name in names}
_UNNAMED = "?"


def labelled_axes(array: Any, name: str = "frames") -> str | None:
    """A letter for each axis, or None if no label says anything."""
    letters = [_LETTERS.get(str(label).strip().lower(), _UNNAMED) for label in _labels(array)]
    axes = "".join(letter if letters.count(letter) == 1 else _UNNAMED for letter in letters)
    if not axes.strip(_UNNAMED):
        return None
    # Time is the slowest of the axes that are left, and each of the others the fastest.
    for letter in "XYTCZP":
        if letter not in axes and _UNNAMED in axes:
            axes = letter.join(axes.split(_UNNAMED, 1) if letter == "T" else axes.rsplit(_UNNAMED, 1))
    if set(axes) - set("YXS") == {"Z"}:
        warn(f"'{name}' has slices and no time, so they are taken as time. axes='{axes}' keeps them apart.")
        return axes.replace("Z", "T")
    return axes


def _labels(array: Any) -> list[Any]:
    dims = getattr(array, "dims", None)
    if isinstance(dims, Iterable):
        return [_label(axis) for axis in dims]
    zarr = getattr(getattr(array, "metadata", None), "dimension_names", None)
    return list(zarr or getattr(array, "attrs", {}).get("_ARRAY_DIMENSIONS", ()))


def _label(axis: Any) -> Any:
    """In xarray an axis is its name. In h5py it has a label, or a dataset as its scale."""
    if not hasattr(axis, "label"):
        return axis
    return axis.label or (len(axis) and axis[0].name.rpartition("/")[2])
