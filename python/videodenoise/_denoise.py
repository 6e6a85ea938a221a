"""An array in, an array out."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, overload

from numpy.typing import ArrayLike

from ._arrays import Listener, clean_clip, clean_stack
from ._npy import Array
from ._options import Options, Path, Sliceable, given
from ._progress import Progress
from ._sources import as_clip, as_stack, is_file

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Assignable(Protocol):
    def __setitem__(self, index: Any, value: Any, /) -> Any: ...


class _DaskArray(Protocol):
    def map_overlap(self, *args: Any, **kwargs: Any) -> Any: ...


Out = TypeVar("Out", bound=_Assignable)
Lazy = TypeVar("Lazy", bound=_DaskArray)


@overload
def denoise(
    source: Lazy, /, *, out: None = None, progress: bool | Listener | None = None, **options: Unpack[Options]
) -> Lazy: ...


@overload
def denoise(
    source: ArrayLike | Sliceable | Path,
    /,
    *,
    out: None = None,
    progress: bool | Listener | None = None,
    **options: Unpack[Options],
) -> Array: ...


@overload
def denoise(
    source: ArrayLike | Sliceable | Path,
    /,
    *,
    out: Out,
    progress: bool | Listener | None = None,
    **options: Unpack[Options],
) -> Out: ...


def denoise(
    source: Any, /, *, out: Any = None, progress: bool | Listener | None = None, **options: Unpack[Options]
) -> Any:
    """Cleans a clip, and gives the samples that `videodenoise denoise` gives.

    Args:
        source: An array, which is read in slices; a Dask array, which stays lazy; or a `Clip` or a file's name.
        out: Takes the result by slices, and is returned. It may be the source itself.
        progress: Whether to show it, or a function to call with the frames done and their total.
        options: The command's flags, such as `preset="measure"`, `dark=capped` or `axes="YXT"`.

    Raises:
        UsageError: A keyword's value is wrong, or does not fit the frames.
        DenoiseError: The source cannot be read.
    """
    with contextlib.closing(Progress(progress)) as shown:
        return _denoise(source, given(options, Options), out, shown.tell)


def _denoise(source: Any, options: Mapping[str, Any], out: Any, listener: Listener) -> Any:
    if is_file(source):
        return clean_clip(*as_clip(source, options), out, listener)
    stack, options = as_stack(source, options)
    # A cluster's workers would each fill a copy of `out`, so with that a Dask array is read in slices like any other.
    if out is None and isinstance(source, getattr(sys.modules.get("dask.array"), "Array", ())):
        from ._dask import clean_lazily

        return clean_lazily(stack, options)
    return clean_stack(stack, options, out, listener)
