"""Dark and flat frames, as the program takes them."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from ._clip import Clip
from ._errors import UsageError, warn
from ._labels import labelled_axes
from ._options import CALIBRATION, flags, without
from ._stack import Layer, Stack, as_array


class Calibration:
    """The dark and flat frames among a call's keywords, for an input whose axes have these sizes."""

    def __init__(self, options: Mapping[str, Any], sizes: Mapping[str, int]) -> None:
        self.stacks = {kind: _stack(kind, options[kind], sizes) for kind in CALIBRATION if kind in options}

    def feeds(self, layer: Layer) -> dict[str, Iterator[memoryview]]:
        """A channel's slices were all taken with the same pixels."""
        return {
            kind: stack.encode(
                [own for own in stack.layers if stack.sizes.get("C", 1) == 1 or own["C"] == layer.get("C", 0)]
            )
            for kind, stack in self.stacks.items()
        }


def for_clip(clip: Clip, options: Mapping[str, Any]) -> tuple[list[str], dict[str, Iterator[memoryview]]]:
    """The flags and the feeds. Beside a file, the program reads files itself, and so as they are stored."""
    options = {name: _as_file(value, clip) for name, value in options.items()}
    arrays = {kind: options[kind] for kind in CALIBRATION if kind in options and not is_path(options[kind])}
    calibration = Calibration(arrays, dict(zip(clip.axes, clip.shape, strict=True)))
    for kind, stack in calibration.stacks.items():
        if stack.sizes.get("C", 1) > 1:
            raise UsageError(f"{kind}= has several channels, and the frames are a file. Give its file's name too.")
    return flags(without(options, *arrays)), calibration.feeds({})


def _as_file(value: object, beside: Clip) -> object:
    """Its name stands for a clip only if neither has keywords, since the program would apply the input's to both."""
    return value.path if isinstance(value, Clip) and not value._reading and not beside._reading else value


def is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _stack(kind: str, source: Any, sizes: Mapping[str, int]) -> Stack:
    if isinstance(source, Stack):
        return source
    array = Clip(source) if is_path(source) else as_array(source)
    still = {name: size for name, size in sizes.items() if name != "T"}
    shape = tuple(array.shape)
    axes: str | None
    if named := array.axes if isinstance(array, Clip) else labelled_axes(array, kind):
        axes = named
    elif shape == tuple(still.values()):
        axes = "".join(still)
    elif len(shape) == len(sizes):
        axes = "".join(sizes)
    elif shape[1:] == tuple(still.values()):
        axes = "T" + "".join(still)
    elif len(shape) == 2:
        axes = "".join(name for name in sizes if name in "YX")
    else:
        axes = None
    stack = Stack.of(array, axes, kind)
    own, channels = stack.sizes.get("C", 1), sizes.get("C", 1)
    if own not in (1, channels):
        raise UsageError(f"'{kind}' has {own} channels, but the frames have {channels}.")
    if own < channels:
        warn(f"'{kind}' has one channel, which is used for all {channels} of the frames.")
    return stack
