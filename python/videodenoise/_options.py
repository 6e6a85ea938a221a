"""Keywords, and the flags that they stand for."""

import os
import pathlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

import numpy as np

from ._errors import UsageError

Path: TypeAlias = str | os.PathLike[str]


class Sliceable(Protocol):
    """An array of NumPy, h5py, Zarr, xarray or the like."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    @property
    def dtype(self) -> Any: ...

    def __getitem__(self, index: Any, /) -> Any: ...


class Reading(TypedDict, total=False):
    """Which clip a file or an array stands for."""

    axes: str | None
    series: int | None
    dataset: str | None
    raw: str | None


class Processing(Reading, total=False):
    """What cleaning and auditing share."""

    start: int | None
    dark: Sliceable | Path | None
    flat: Sliceable | Path | None
    keep: Sequence[int] | Sequence[Sequence[int]] | None
    invalid: float | Sequence[float] | None
    interleave: int | None
    mosaic: str | None
    crop: Sequence[int] | None
    threads: int | None
    overwrite: bool


class Options(Processing, total=False):
    """The flags of `videodenoise denoise`. None is the same as leaving one out."""

    filter: str | None
    preset: str | None
    strength: float | None
    frames: int | None
    depth: Literal["float", "16", 16] | None
    levels: str | tuple[float, float] | None
    gamma: float | None
    white_balance: str | tuple[float, float, float] | None
    stamp: bool
    side_by_side: bool
    residual: Path | None
    timings: Path | None
    report: Path | None


class AuditOptions(Processing, total=False):
    """The flags of `videodenoise audit`."""

    filter: str | Sequence[str] | None
    preset: str | Sequence[str] | None
    strength: float | Sequence[float] | None
    output: Path | None


READING = tuple(Reading.__annotations__)
CALIBRATION = ("dark", "flat")
SIDE_FILES = ("residual", "timings", "report")
_SWITCHES = ("stamp", "side_by_side", "overwrite")

# These take a tuple of numbers as one value. Any other sequence repeats its flag.
_SEPARATORS = {"keep": ",", "crop": ",", "levels": ":", "white_balance": ":"}


def given(options: Mapping[str, object], known: type) -> dict[str, Any]:
    """The keywords that have a value."""
    for name in options:
        if name not in known.__annotations__:
            raise TypeError(f"There is no keyword '{name}'. Give any of: {', '.join(known.__annotations__)}.")
    return {name: value for name, value in options.items() if value is not None}


def without(options: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name not in names}


def refuse(options: Mapping[str, Any], names: Iterable[str], reason: str) -> None:
    for name in names:
        if name in options:
            raise UsageError(f"{name}= {reason}")


def full_path(path: Path) -> str:
    """It cannot be taken for a flag, a URL or standard input, and outlasts a change of folder."""
    return str(pathlib.Path(path).absolute())


def flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name in _SWITCHES:
            words += [flag] if value else []
            continue
        for text in _texts(name, value):
            if not text:
                raise UsageError(f"{name}= is empty. Give it a value, or leave it out.")
            words.append(f"{flag}={text}")
    return words


def _texts(name: str, value: Any) -> list[str]:
    if name in (*CALIBRATION, *SIDE_FILES, "output"):
        return [full_path(value)]
    if isinstance(value, str) or np.ndim(value) == 0:
        return [str(value)]
    separator = _SEPARATORS.get(name)
    if separator and np.ndim(value) == 1 and len(value):
        return [separator.join(map(str, value))]
    return [text for each in value for text in _texts(name, each)]
