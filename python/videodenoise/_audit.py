"""What a filter would do to a subject in the user's own footage."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypedDict

from numpy.typing import ArrayLike

from ._calibration import Calibration, for_clip
from ._errors import UsageError
from ._options import CALIBRATION, AuditOptions, Path, Sliceable, flags, given, without
from ._process import ask
from ._sources import as_clip, as_stack, is_file

if TYPE_CHECKING:
    from typing_extensions import NotRequired, Unpack

# The program's excerpt is shorter, and lies in the middle. It stops reading there, so only the start is left out.
_MIDDLE_FRAMES = 256


class Probe(TypedDict):
    """What one filter keeps of one kind of subject."""

    filter: str
    kind: str
    visibility: float
    kept: float | None
    early: float | None
    late: float | None
    frequency: NotRequired[float]
    frequency_hz: NotRequired[float | None]
    lag: NotRequired[float | None]
    height: NotRequired[float]
    size_px: NotRequired[float]
    amplitude_px: NotRequired[float]


class Audit(TypedDict):
    """The members of `videodenoise audit --json`."""

    probes: list[Probe]
    advice: str
    sigma: float
    first_frame: int
    frames: int
    x: int
    y: int
    width: int
    height: int


def audit(source: ArrayLike | Sliceable | Path, /, **options: Unpack[AuditOptions]) -> Audit:
    """Adds known probes to an excerpt, and gives how much of each the presets keep, or the filters named.

    `filter`, `preset` and `strength` may be lists. `output="audit.html"` also writes the page.
    """
    settings = given(options, AuditOptions)
    found: Audit
    if is_file(source):
        clip, settings = as_clip(source, settings)
        arguments, feeds = for_clip(clip, settings)
        found = ask(["audit", *clip._input, *arguments, "--json"], None, feeds, clip._warn)
    else:
        found = _of_array(source, settings)
    return found


def _of_array(source: Any, options: dict[str, Any]) -> Audit:
    stack, options = as_stack(source, options)
    if len(stack.layers) > 1:
        raise UsageError("An audit is of one channel and slice. Index the array first.")
    count = stack.shape[0]
    skipped = options.get("start", max(count - _MIDDLE_FRAMES, 0) // 2)
    if not 0 <= skipped < count:
        raise UsageError(f"start= cannot be {skipped}: there are {count} frames.")

    arguments = ["audit", "-", f"--axes={stack.block_axes}", *flags(without(options, *CALIBRATION)), "--json"]
    calibration = Calibration(options, {name: stack.sizes[name] for name in stack.axes})
    found: Audit = ask(arguments, stack.encode(stack.layers, skipped), calibration.feeds({}))
    return found
