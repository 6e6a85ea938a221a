"""Arrays on a pipe, in NumPy's own format."""

import functools
import io
from typing import IO, Any, TypeAlias

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ._errors import UsageError

Array: TypeAlias = NDArray[Any]
Pipe: TypeAlias = IO[bytes]

# The flags that have the program write an array to standard output.
OUTPUT = ("--output=-", "--extension=npy", "--quiet")


class EndOfOutput(Exception):
    """The program has closed its output."""


def sent_type(dtype: Any) -> np.dtype[Any]:
    """The program settles byte order and 64 bits itself, as for a file."""
    own: np.dtype[Any] = np.dtype(dtype)
    if own.kind not in "buif" or own.itemsize > 8:
        raise UsageError(f"Samples cannot be {own}. Give integers or floats, such as frames.astype('float32').")
    return np.dtype("float32") if (own.kind, own.itemsize) == ("f", 2) else own


def header(shape: tuple[int, ...], dtype: np.dtype[Any], first_frame: int = 0) -> memoryview:
    """Filters schedule some work by a frame's number in the whole clip, so a stretch of one says where it begins."""
    fields = {"descr": dtype.str, "fortran_order": False, "shape": tuple(map(int, shape))}
    text = f"{fields} # first_frame={first_frame}\n".encode()
    return memoryview(npy.magic(1, 0) + len(text).to_bytes(2, "little") + text)


def samples(block: Array, dtype: np.dtype[Any]) -> memoryview:
    """The block's own memory, if that is in C order already."""
    return np.ascontiguousarray(block, dtype).reshape(-1).view(np.uint8).data


def read_header(pipe: Pipe) -> tuple[tuple[int, ...], np.dtype[Any]]:
    """Version 1, as the program writes it."""
    length = fill(pipe, np.empty(npy.MAGIC_LEN + 2, np.uint8)).tobytes()[npy.MAGIC_LEN :]
    return _parse(length + fill(pipe, np.empty(int.from_bytes(length, "little"), np.uint8)).tobytes())


# A stream repeats its header for each frame.
@functools.lru_cache
def _parse(text: bytes) -> tuple[tuple[int, ...], np.dtype[Any]]:
    shape, _, dtype = npy.read_array_header_1_0(io.BytesIO(text))
    return shape, dtype


def fill(pipe: Pipe, array: Array) -> Array:
    """Reads straight into an array in C order."""
    rest = array.reshape(-1).view(np.uint8).data
    while rest:
        count = pipe.readinto(rest)  # type: ignore[attr-defined]
        if not count:
            raise EndOfOutput
        rest = rest[count:]
    return array
