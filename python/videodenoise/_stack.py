"""An array with named axes, seen as clips of frames."""

import itertools
import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from . import _npy
from ._errors import UsageError, warn
from ._npy import Array

# Its place on each axis of slices, channels or positions.
Layer: TypeAlias = dict[str, int]

_BLOCK_BYTES, _MOST_BLOCK_BYTES = 4 << 20, 1 << 30
_ALL = slice(None)


def as_array(source: Any) -> Any:
    """One that has a shape stays as it is, to be read in slices."""
    if isinstance(source, np.ma.MaskedArray):
        raise UsageError("A mask would be ignored. Give frames.filled(VALUE), with invalid=VALUE.")
    return source if hasattr(source, "shape") and hasattr(source, "dtype") else np.asarray(source)


def check_axes(axes: str, shape: tuple[int, ...], name: str = "frames") -> str:
    letters = axes.upper()
    if len(set(letters)) != len(letters) or not {"Y", "X"} <= set(letters) <= set("TZCPYXS"):
        raise UsageError(
            f"axes= cannot be '{axes}'. Give a letter for each axis, such as YXT or TCYX: Y and X, and any of "
            "T (time), Z (slice), C (channel), P (position) and S (colour)."
        )
    if len(letters) != len(shape):
        raise UsageError(f"axes='{axes}' does not fit '{name}', whose shape is {shape}. Give a letter for each axis.")
    return letters


def guess_axes(shape: tuple[int, ...], name: str = "frames") -> str:
    """As the command reads a .npy file."""
    pixel = "S" if len(shape) > 3 and shape[-1] <= 4 else ""
    axes = {2: "YX", 3: "TYX", 4: "TCYX", 5: "TZCYX"}.get(len(shape) - len(pixel))
    if axes is None:
        raise UsageError(f"'{name}' has the shape {shape}. Give an array of frames, rows and columns, or axes=.")
    axes += pixel
    if "C" in axes or (shape[-1] in (3, 4) if axes == "TYX" else pixel and shape[-1] % 2 == 0):
        alpha = ", with alpha last, which is not cleaned" if pixel and shape[-1] % 2 == 0 else ""
        warn(f"'{name}' has the shape {shape}, and is taken as {axes}{alpha}. axes= says what its axes are.")
    return axes


class Stack:
    """Each layer is a clip of its own. A block is a run of its frames: time, then the axes of `frame` in that order."""

    first_frame = 0
    """Where it begins, if it is a stretch of a longer clip."""

    def __init__(self, array: Any, axes: str, shape: tuple[int, ...], frame: str = "YXS") -> None:
        self.array, self.axes = array, axes
        self.sizes = {"T": 1, **dict(zip(axes, shape, strict=True))}
        self.block_axes = "T" + "".join(name for name in frame if name in axes)
        self.shape = tuple(self.sizes[name] for name in self.block_axes)

    @classmethod
    def of(cls, source: Any, axes: str | None, name: str = "frames") -> "Stack":
        array = as_array(source)
        shape = tuple(array.shape)
        if 0 in shape:
            raise UsageError(f"'{name}' is empty: its shape is {shape}.")
        _npy.sent_type(array.dtype)
        return cls(array, guess_axes(shape, name) if axes is None else check_axes(axes, shape, name), shape)

    @property
    def layers(self) -> list[Layer]:
        names = [name for name in "PZC" if name in self.axes and name not in self.block_axes]
        places = itertools.product(*(range(self.sizes[name]) for name in names))
        return [dict(zip(names, place, strict=True)) for place in places]

    def spans(self, itemsize: int, first: int = 0) -> Iterator[slice]:
        """A few megabytes each, or whole chunks of a stored array, so that none is unpacked twice."""
        frame_bytes = math.prod(self.shape[1:]) * itemsize
        chunks = getattr(self.array, "shards", None) or getattr(self.array, "chunks", None)
        chunk = chunks[self.axes.index("T")] if isinstance(chunks, tuple) and "T" in self.axes else 1
        chunk = min(max(chunk) if isinstance(chunk, tuple) else chunk, max(_MOST_BLOCK_BYTES // frame_bytes, 1))
        # Where time is not the slowest axis, a short block would use little of each line of cache.
        wanted = _BLOCK_BYTES * (1 if self.axes.startswith("T") else 16)
        step = chunk * max(wanted // (frame_bytes * chunk), 1)
        end = self.shape[0]
        return (slice(start, min(start + step, end)) for start in range(first, end, step))

    def read(self, layer: Layer, span: slice) -> Array:
        """Of a NumPy array, this is a view."""
        block = np.asarray(as_array(self.array[self._index(layer, span)]))
        names = self._names(layer)
        if "T" not in names:
            block, names = block[np.newaxis], ["T", *names]
        return block.transpose([names.index(name) for name in self.block_axes])

    def write(self, layer: Layer, span: slice, block: Array) -> None:
        order = self.block_axes
        if "T" not in self.axes:
            block, order = block[0], order[1:]
        self.array[self._index(layer, span)] = block.transpose([order.index(name) for name in self._names(layer)])

    def encode(self, layers: list[Layer], skipped: int = 0) -> Iterator[memoryview]:
        """Those layers, one after another, as one array of frames."""
        dtype = _npy.sent_type(self.array.dtype)
        count = len(layers) * (self.shape[0] - skipped)
        yield _npy.header((count, *self.shape[1:]), dtype, self.first_frame + skipped)
        for layer in layers:
            for span in self.spans(dtype.itemsize, skipped):
                block, shape = self.read(layer, span), (span.stop - span.start, *self.shape[1:])
                # A lazy reader may scale what it has stored, or have fewer frames than it lists.
                if block.shape != shape or not np.can_cast(block.dtype, dtype):
                    raise UsageError(
                        f"Frames {span.start} to {span.stop - 1} came as {block.dtype} {block.shape}, but their array "
                        f"announces {dtype} {shape}. Read them into a NumPy array first."
                    )
                yield _npy.samples(block, dtype)

    def _names(self, layer: Layer) -> list[str]:
        return [name for name in self.axes if name not in layer]

    def _index(self, layer: Layer, span: slice) -> Any:
        index = [span if name == "T" else layer.get(name, _ALL) for name in self.axes]
        while len(index) > 1 and index[-1] == _ALL:
            index.pop()
        return index[0] if len(index) == 1 else tuple(index)
