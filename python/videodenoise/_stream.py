"""Frames in, frames out."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _npy
from ._arrays import command
from ._calibration import Calibration, for_clip
from ._clip import frame_sizes, shaping_flags
from ._errors import UsageError
from ._labels import labelled_axes
from ._npy import Array, Pipe
from ._options import Options, Path, given
from ._process import run
from ._sources import as_clip, as_stack, is_file
from ._stack import Layer, Stack, as_array

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NOW = slice(0, 1)


def stream(source: Iterable[ArrayLike] | Path, /, **options: Unpack[Options]) -> Generator[Array, None, None]:
    """Cleans frames as they come, in bounded memory, and gives the samples that `denoise` gives.

    The source is iterated on the caller's thread, and may reuse its buffer. A frame comes back as a new array, once
    those that the filters look ahead to have gone in. `axes=` names a frame's axes: YX or YXS, unless given.
    """
    settings = given(options, Options)
    if not is_file(source):
        if "axes" not in settings and (axes := labelled_axes(source)):
            if not axes.startswith("T"):
                raise UsageError(f"'frames' has the axes {axes}, so iterating it gives no frames. Use denoise().")
            settings["axes"] = axes
        return _stream(iter(source), settings)  # type: ignore[arg-type]
    clip, settings = as_clip(source, settings)
    arguments, feeds = for_clip(clip, settings)
    return clip._frames(arguments, tuple(frame_sizes(clip._describe(shaping_flags(settings))).values()), feeds)


def _stream(source: Iterator[Any], options: Mapping[str, Any]) -> Generator[Array, None, None]:
    frames: Iterator[Array] = (np.asarray(as_array(frame)) for frame in source)
    if (first := next(frames, None)) is None:
        return
    axes = options.get("axes", "YX" if first.ndim == 2 else "YXS").upper().removeprefix("T")
    if "T" in axes or ("axes" not in options and (first.ndim not in (2, 3) or first.shape[2:] > (4,))):
        raise UsageError(f"A frame has the shape {first.shape}. Give axes= for a frame's own axes, such as CYX.")
    model, options = as_stack(first, {**options, "axes": axes})
    calibration = Calibration(options, {name: model.sizes[name] for name in "T" + axes})
    layers = model.layers
    arguments = command(model.block_axes[1:], options, len(layers))
    faults: list[Exception] = []
    frames = _until_fault(itertools.chain([first], frames), first, faults)

    # Each layer has a program of its own. They take a frame at different times, so it is copied for them.
    branches = itertools.tee(map(np.array, frames), len(layers)) if len(layers) > 1 else [frames]
    with contextlib.ExitStack() as stack:
        runs = [
            stack.enter_context(
                contextlib.closing(run(arguments, _receive, _encode(branch, model, layer), calibration.feeds(layer)))
            )
            for layer, branch in zip(layers, branches, strict=True)
        ]
        for parts in zip(*runs, strict=True):
            yield _assemble(parts, model, layers)
    if faults:
        raise faults[0]


def _until_fault(frames: Iterable[Array], first: Array, faults: list[Exception]) -> Iterator[Array]:
    """A fault ends the clip, so that the frames which the filters hold are not lost."""
    kind = f"{first.shape} of {first.dtype}"
    try:
        for number, frame in enumerate(frames):
            if (frame.shape, frame.dtype) != (first.shape, first.dtype):
                raise UsageError(f"Frame {number} is {frame.shape} of {frame.dtype}, but the first is {kind}.")
            yield frame
    except Exception as fault:
        faults.append(fault)


def _encode(frames: Iterable[Array], model: Stack, layer: Layer) -> Iterator[memoryview]:
    """An array for each frame, since their count is not known."""
    dtype = _npy.sent_type(model.array.dtype)
    header = _npy.header(model.shape[1:], dtype)
    for frame in frames:
        yield header
        yield _npy.samples(Stack(frame, model.axes, frame.shape).read(layer, _NOW), dtype)


def _receive(pipe: Pipe) -> Iterator[Array]:
    while True:
        try:
            shape, dtype = _npy.read_header(pipe)
        except _npy.EndOfOutput:
            return
        yield _npy.fill(pipe, np.empty(shape, dtype))


def _assemble(parts: tuple[Array, ...], model: Stack, layers: list[Layer]) -> Array:
    sizes = {**model.sizes, **dict(zip("YXS", parts[0].shape, strict=False))}
    axes = model.axes + ("S" if "S" in sizes and "S" not in model.axes else "")
    shape = tuple(sizes[name] for name in axes)
    if axes in ("YX", "YXS"):
        return parts[0].reshape(shape)
    frame = np.empty(shape, parts[0].dtype)
    whole = Stack(frame, axes, shape)
    for layer, part in zip(layers, parts, strict=True):
        whole.write(layer, _NOW, part.reshape(whole.shape))
    return frame
