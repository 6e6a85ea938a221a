"""A line that shows how far long work has come."""

import sys
import time
from collections.abc import Callable

_DELAY_SECONDS, _INTERVAL_SECONDS, _BAR_LENGTH = 1.0, 0.2, 24


class Progress:
    """None shows it on a terminal and in a notebook, once the work has taken a second."""

    def __init__(self, how: bool | Callable[[int, int], object] | None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._listener = how if callable(how) else self._draw if how or (how is None and is_watched) else None
        self._began = time.monotonic()
        self._due = self._began + (0 if how else _DELAY_SECONDS)
        self._length = 0

    def tell(self, done: int, total: int) -> None:
        if self._listener:
            self._listener(done, total)

    def close(self) -> None:
        if self._length:
            print(file=sys.stderr, flush=True)

    def _draw(self, done: int, total: int) -> None:
        now = time.monotonic()
        if now < self._due and not (self._length and done == total):
            return
        self._due = now + _INTERVAL_SECONDS
        rate = done / max(now - self._began, 1e-3)
        minutes, seconds = divmod(round((total - done) / rate), 60)
        bar = "#" * (_BAR_LENGTH * done // total)
        line = f"[{bar:-<{_BAR_LENGTH}}] {done}/{total} frames, {rate:.1f} fps, {minutes}:{seconds:02} left"
        print(f"\r{line:<{self._length}}", end="", file=sys.stderr, flush=True)
        self._length = len(line)
