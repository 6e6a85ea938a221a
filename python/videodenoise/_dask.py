"""A Dask array is cleaned in stretches of time, each with the frames around it that the filters need."""

import math
from collections.abc import Mapping
from typing import Any

import dask.array as da
import numpy as np
from dask.delayed import delayed

from . import _npy
from ._arrays import clean_stack
from ._calibration import Calibration
from ._clip import shaping_flags
from ._errors import UsageError
from ._options import CALIBRATION, SIDE_FILES, refuse, without
from ._process import ask
from ._stack import Stack

# A stretch is so many times as long as its run-in, as far as it then fits in so many bytes.
_RUN_INS, _STRETCH_BYTES = 4, 512 << 20

# The program averages no more of a dark or flat clip.
_CALIBRATION_FRAMES = 1024


def clean_lazily(source: Stack, options: Mapping[str, Any]) -> Any:
    refuse(options, (*SIDE_FILES, "stamp"), "is for one run over the whole clip, and Dask makes several.")
    header = _npy.header(source.shape, _npy.sent_type(source.array.dtype))
    found = ask(["describe", "-", f"--axes={source.block_axes}", *shaping_flags(options)], [header])
    axes, dtype = source.axes, np.dtype(found["dtype"])
    sizes = {**source.sizes, "Y": found["height"], "X": found["width"], "S": found["samples_per_pixel"]}
    new_axes = "S" if sizes["S"] > 1 and "S" not in axes else ""
    first, end = _range(source.sizes["T"], options)

    calibration = Calibration(options, {name: source.sizes[name] for name in axes})
    # Dask gives each task a core.
    settings = {"threads": 1, **without(options, *CALIBRATION, "start", "frames")}
    references = delayed({kind: _reference(stack) for kind, stack in calibration.stacks.items()})

    def stretch(start: int, stop: int) -> Any:
        run_in = max(start - found["lookbehind"], 0)
        around = slice(run_in, stop + found["lookahead"])
        frames = source.array[tuple(around if name == "T" else slice(None) for name in axes)]
        return frames.rechunk(-1).map_blocks(
            denoise,
            axes,
            run_in,
            references,
            settings={**settings, "start": start, "frames": stop - start},
            chunks=tuple((stop - start if name == "T" else sizes[name],) for name in axes + new_axes),
            new_axis=[len(axes)] if new_axes else None,
            meta=np.empty((0,) * len(axes + new_axes), dtype),
        )

    chunks = dict(zip(axes, source.array.chunksize, strict=True))
    length = _stretch_length(source, chunks.get("T", 1), found["lookbehind"])
    stretches = [stretch(start, min(start + length, end)) for start in range(first, end, length)]
    whole = da.concatenate(stretches, axes.index("T")) if "T" in axes else stretches[0]
    return whole.rechunk(tuple(chunks.get(name, -1) for name in axes + new_axes))


def _range(count: int, options: Mapping[str, Any]) -> tuple[int, int]:
    first = options.get("start", 0)
    end = min(first + options.get("frames", count), count)
    if not 0 <= first < end:
        raise UsageError(f"start= and frames= leave none of the {count} frames.")
    return first, end


def _stretch_length(source: Stack, chunk: int, lookbehind: int) -> int:
    time_point = math.prod(source.array.shape) // source.sizes["T"] * source.array.dtype.itemsize
    wanted = max(min(_RUN_INS * lookbehind, _STRETCH_BYTES // time_point), lookbehind, 1)
    # Without a run-in, a stretch should still be worth starting a program for.
    wanted = max(wanted, 0 if lookbehind else _STRETCH_BYTES // 16 // time_point)
    return int(chunk * math.ceil(wanted / chunk))


def _reference(stack: Stack) -> list[Any]:
    """Dark or flat frames with their axes, in memory or still lazy: an open file cannot be sent to a worker."""
    index = tuple(slice(_CALIBRATION_FRAMES) if name == "T" else slice(None) for name in stack.axes)
    frames = stack.array[index]
    return [frames if isinstance(frames, da.Array) else np.asarray(frames), stack.axes]


def denoise(
    frames: Any, axes: str, first_frame: int, references: Mapping[str, Any], settings: Mapping[str, Any]
) -> Any:
    """One stretch. Dask names the task after this function."""
    stack = Stack.of(frames, axes)
    stack.first_frame = first_frame
    stacks = {kind: Stack.of(array, own, kind) for kind, (array, own) in references.items()}
    return clean_stack(stack, {**settings, **stacks}, None, lambda *_: None)
