"""Files as lazy arrays."""

from __future__ import annotations

import contextlib
import functools
import math
import operator
from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _npy
from ._errors import DenoiseError, warn
from ._npy import Array, Pipe
from ._options import Path, Reading, flags, full_path, given
from ._process import ask, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Across a wider gap between two frames, starting the program again is quicker than reading on.
_GAP_BYTES = 256 << 20
_CHUNK_BYTES = 128 << 20

# The flags that `describe` takes besides those for reading.
_SHAPING = (
    *("filter", "preset", "strength", "interleave", "mosaic", "crop", "depth"),
    *("levels", "gamma", "white_balance", "stamp", "side_by_side"),
)


def open(path: Path, /, **options: Unpack[Reading]) -> Clip:
    """Opens any file, folder or pattern that the command reads. No frame is read until it is asked for."""
    return Clip(path, **options)


def shaping_flags(options: Mapping[str, Any]) -> list[str]:
    return flags({name: value for name, value in options.items() if name in _SHAPING})


def frame_sizes(description: Mapping[str, Any]) -> dict[str, int]:
    """The axes of a time point, from what `describe` prints."""
    keys = {"Z": "slices", "C": "channels", "Y": "height", "X": "width", "S": "samples_per_pixel"}
    return {name: description[key] for name, key in keys.items() if name in "YX" or description[key] > 1}


def _axes_taken(index: Any) -> int:
    return 0 if index is None else np.ndim(index) if np.asarray(index).dtype == bool else 1


class Clip:
    """A file's frames, as an array that is read when it is sliced. It holds nothing open, and can be pickled."""

    path: str
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    axes: str
    """A letter for each axis: T, then Z and C if there are several, YX, and S for colour."""
    bit_depth: int
    fps: float | None
    """The rate at which the frames were taken, if the file says."""
    pixel_um: float | None

    def __init__(self, path: Path, /, **options: Unpack[Reading]) -> None:
        self.path = full_path(path)
        self._reading = flags(given(options, Reading))
        self._input = [self.path, *self._reading]
        self._told: set[str] = set()
        found = ask(["describe", *self._input, "--filter=none"], on_warning=self._warn_at_opening)
        if found["frames"] is None:
            raise DenoiseError(f"'{self.path}' does not say how many frames it has. Convert it with the command first.")
        if found["damage"]:
            self._warn_at_opening(found["damage"])
        sizes = {"T": found["frames"], **frame_sizes(found)}
        self.axes, self.shape, self.dtype = "".join(sizes), tuple(sizes.values()), np.dtype(found["dtype"])
        self.bit_depth, self.fps, self.pixel_um = found["bit_depth"], found["true_fps"], found["pixel_um"]

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def chunks(self) -> tuple[int, ...]:
        """A slice that is worth starting the program for. Dask goes by it, as for h5py's and Zarr's arrays."""
        return (min(max(_CHUNK_BYTES // self._frame_bytes, 1), len(self)), *self.shape[1:])

    @property
    def _frame_bytes(self) -> int:
        return math.prod(self.shape[1:]) * self.dtype.itemsize

    @functools.cached_property
    def times(self) -> Array | None:
        """Each frame's own time in seconds from the first, if the file has times or a rate."""
        times = self._describe(["--filter=none", "--times"]).get("times_s")
        return None if times is None else np.array(times, np.float64)

    def __len__(self) -> int:
        return self.shape[0]

    def __repr__(self) -> str:
        return f"<Clip {self.path!r}: {self.axes} {self.shape}, {self.dtype}, {self.fps or 'unknown'} fps>"

    def __iter__(self) -> Generator[Array, None, None]:
        return self._frames(["--filter=none"], self.shape[1:])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("A clip's frames must be read to become an array.")
        return np.asarray(self[:], dtype)

    def __getitem__(self, index: Any) -> Array:
        """Indexes as NumPy does, but for that the choice of frames is independent of any list on another axis."""
        time, *rest = (index if isinstance(index, tuple) else (index,)) or (slice(None),)
        if time is Ellipsis:
            time, *rest = [slice(None)] * (self.ndim - sum(map(_axes_taken, rest))) + rest
        within = tuple(rest)
        if not isinstance(time, slice) and np.ndim(time) == 0:
            if not -len(self) <= (place := operator.index(time)) < len(self):
                raise IndexError(f"There is no frame {place} among {len(self)}.")
            picked: Array = self[(slice(place, place + 1 or None), *within)][0]
            return picked

        wanted = np.arange(*time.indices(len(self))) if isinstance(time, slice) else np.arange(len(self))[time]
        if wanted.ndim != 1:
            raise IndexError("Frames are picked by a number, a slice, or a list or mask of one axis.")
        part = np.broadcast_to(0, self.shape[1:])[within].shape
        result = np.empty((len(wanted), *part), self.dtype)
        order = np.argsort(wanted)
        gaps = np.diff(wanted[order]) - 1 > _GAP_BYTES // self._frame_bytes
        for places in np.split(order, np.flatnonzero(gaps) + 1) if len(wanted) else []:
            first, last = wanted[places[0]], wanted[places[-1]]
            frames = self._frames(["--filter=none", f"--start={first}", f"--frames={last - first + 1}"], self.shape[1:])
            with contextlib.closing(frames):
                read = enumerate(frames, first)
                number, frame = next(read)
                for place in places:
                    while number < wanted[place]:
                        number, frame = next(read)
                    result[place] = frame[within]
                # A damaged frame that was stepped over shows only at the end.
                next(read, None)
        return result

    def _describe(self, arguments: list[str]) -> Any:
        return ask(["describe", *self._input, *arguments], on_warning=self._warn)

    def _command(self, arguments: list[str]) -> list[str]:
        return ["denoise", *self._input, *arguments, *_npy.OUTPUT]

    def _frames(
        self,
        arguments: list[str],
        shape: tuple[int, ...],
        calibration: Mapping[str, Iterable[memoryview]] | None = None,
    ) -> Generator[Array, None, None]:
        def receive(pipe: Pipe) -> Iterator[Array]:
            whole, dtype = _npy.read_header(pipe)
            for _ in range(self._count(whole, shape)):
                yield _npy.fill(pipe, np.empty(shape, dtype))

        return run(self._command(arguments), receive, None, calibration, self._warn)

    def _count(self, whole: tuple[int, ...], frame: tuple[int, ...]) -> int:
        """The program's array may have further axes of size 1, or none for time."""
        count, rest = divmod(math.prod(whole), math.prod(frame))
        if rest or [size for size in whole if size > 1] != [size for size in (count, *frame) if size > 1]:
            raise DenoiseError(f"'{self.path}' has changed since it was opened. Open it again.")
        return count

    def _warn_at_opening(self, line: str) -> None:
        self._told.add(line)
        warn(line)

    def _warn(self, line: str) -> None:
        if line not in self._told:
            warn(line)
