"""A new array whose memory is there before its frames come."""

import ctypes
import mmap
import sys
import threading
import weakref
from typing import Any

import numpy as np

from ._npy import Array

_MADV_POPULATE_WRITE = 23
_STEP = 4 << 20


def empty(shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    """A first write to a page is slow, above all in a virtual machine, and the program would wait for each."""
    array = np.empty(shape, dtype)
    if sys.platform == "linux" and array.nbytes > 4 * _STEP:
        threading.Thread(target=_populate, args=[weakref.ref(array)], daemon=True).start()
    return array


def _populate(reference: "weakref.ref[Array]") -> None:
    """It changes no value. It ends when the array is dropped, or at once before Linux 5.14."""
    madvise, done = ctypes.CDLL(None).madvise, 0
    while (array := reference()) is not None and done < array.nbytes:
        start = ctypes.c_void_p(array.ctypes.data // mmap.PAGESIZE * mmap.PAGESIZE + done)
        if madvise(start, ctypes.c_size_t(min(_STEP, array.nbytes - done)), _MADV_POPULATE_WRITE):
            return
        array, done = None, done + _STEP
