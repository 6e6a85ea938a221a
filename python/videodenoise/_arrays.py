"""Cleaning a whole array or file into an array."""

import contextlib
import functools
from collections.abc import Callable, Generator, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from . import _npy, _pages
from ._calibration import Calibration, for_clip
from ._clip import Clip, frame_sizes, shaping_flags
from ._errors import UsageError
from ._npy import Array, Pipe
from ._options import CALIBRATION, SIDE_FILES, flags, refuse, without
from ._process import run
from ._stack import Layer, Stack

Listener: TypeAlias = Callable[[int, int], object]

# Frames that have come: their place, and themselves unless they went straight there.
_Arrival: TypeAlias = tuple[slice, Array | None]


def command(frame: str, options: Mapping[str, Any], layers: int) -> list[str]:
    """For frames with these axes on standard input."""
    if layers > 1:
        refuse(options, SIDE_FILES, "is for one channel and slice. Clean each by itself.")
    return ["denoise", "-", f"--axes=T{frame}", *flags(without(options, *CALIBRATION)), *_npy.OUTPUT]


def clean_stack(source: Stack, options: Mapping[str, Any], out: Any, listener: Listener) -> Any:
    calibration = Calibration(options, {name: source.sizes[name] for name in source.axes})
    arguments = command(source.block_axes[1:], options, len(source.layers))
    _check_overlap(source.array, out)
    result = _Result(out, "YXS", listener)

    def receive(layer: Layer, pipe: Pipe) -> Iterator[_Arrival]:
        shape, dtype = _npy.read_header(pipe)
        sizes = {**source.sizes, **dict(zip("TYXS", shape, strict=False))}
        # A white balance makes colour of a mosaic.
        axes = source.axes + ("S" if "S" in sizes and "S" not in source.axes else "")
        return result.receive(pipe, layer, {name: sizes[name] for name in axes}, dtype)

    for layer in source.layers:
        feed = source.encode([layer])
        result.gather(layer, run(arguments, functools.partial(receive, layer), feed, calibration.feeds(layer)))
    return result.stack.array


def clean_clip(clip: Clip, options: Mapping[str, Any], out: Any, listener: Listener) -> Any:
    arguments, feeds = for_clip(clip, options)
    frame = frame_sizes(clip._describe(shaping_flags(options)))
    result = _Result(out, "ZCYXS", listener)

    def receive(pipe: Pipe) -> Iterator[_Arrival]:
        shape, dtype = _npy.read_header(pipe)
        return result.receive(pipe, {}, {"T": clip._count(shape, tuple(frame.values())), **frame}, dtype)

    result.gather({}, run(clip._command(arguments), receive, None, feeds, clip._warn))
    return result.stack.array


def _check_out(out: Any, shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
    if not hasattr(out, "__setitem__"):
        raise UsageError(f"out= cannot be a {type(out).__name__}. Give an array, such as a dataset of h5py or Zarr.")
    if tuple(getattr(out, "shape", shape)) != shape:
        raise UsageError(f"out= has the shape {tuple(out.shape)}, but the result has {shape}.")
    if not np.can_cast(dtype, getattr(out, "dtype", dtype)):
        raise UsageError(f"out= holds {out.dtype}, which would lose some of the result's {dtype}.")


def _check_overlap(source: Any, out: Any) -> None:
    """A frame is written only after it was read, so the very same array will do."""
    if isinstance(source, np.ndarray) and isinstance(out, np.ndarray):
        is_same = source.__array_interface__ == out.__array_interface__
        if not is_same and np.shares_memory(source, out):
            raise UsageError("out= overlaps the frames, and would spoil some before they are read. Give another array.")


class _Result:
    """The caller's array or a new one, whose shape is known once the program has announced it."""

    stack: Stack

    def __init__(self, out: Any, frame: str, listener: Listener) -> None:
        self._out, self._frame, self._listener = out, frame, listener
        self._done = 0

    def receive(self, pipe: Pipe, layer: Layer, sizes: Mapping[str, int], dtype: np.dtype[Any]) -> Iterator[_Arrival]:
        shape = tuple(sizes.values())
        if self._out is None:
            self._out = _pages.empty(shape, dtype)
        _check_out(self._out, shape, dtype)
        self.stack = Stack(self._out, "".join(sizes), shape, self._frame)
        for span in self.stack.spans(dtype.itemsize):
            place = self.stack.read(layer, span) if isinstance(self._out, np.ndarray) else None
            if place is not None and place.flags.c_contiguous and place.flags.writeable and place.dtype == dtype:
                _npy.fill(pipe, place)
                yield span, None
            else:
                yield span, _npy.fill(pipe, np.empty((span.stop - span.start, *self.stack.shape[1:]), dtype))

    def gather(self, layer: Layer, arrivals: Generator[_Arrival, None, None]) -> None:
        with contextlib.closing(arrivals):
            total = 0
            for span, block in arrivals:
                if block is not None:
                    self.stack.write(layer, span, block)
                total = total or self.stack.shape[0] * len(self.stack.layers)
                self._done += span.stop - span.start
                self._listener(self._done, total)
