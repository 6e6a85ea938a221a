"""What a function is given: a file or an array. The keywords for reading it are used up here."""

from collections.abc import Mapping
from typing import Any

from ._calibration import is_path
from ._clip import Clip
from ._labels import labelled_axes
from ._options import READING, refuse, without
from ._stack import Stack


def is_file(source: object) -> bool:
    return is_path(source) or isinstance(source, Clip)


def as_clip(source: Any, options: Mapping[str, Any]) -> tuple[Clip, dict[str, Any]]:
    if isinstance(source, Clip):
        refuse(options, READING, "is settled for a clip that is open. Give it to open().")
    else:
        source = Clip(source, **{name: options[name] for name in READING if name in options})
    return source, without(options, *READING)


def as_stack(source: Any, options: Mapping[str, Any]) -> tuple[Stack, dict[str, Any]]:
    refuse(without(options, "axes"), READING, "is for files. Index the array instead.")
    axes = options["axes"] if "axes" in options else labelled_axes(source)
    return Stack.of(source, axes), without(options, "axes")
