"""One run of the program, which never outlasts its use."""

import atexit
import collections
import contextlib
import json
import os
import queue
import re
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from ._errors import DenoiseError, UsageError, warn
from ._npy import EndOfOutput, Pipe
from ._pipes import SidePipe, join, send

T = TypeVar("T")

_WRONG_USAGE, _DAMAGED_INPUT = 2, 3
_GRACE_SECONDS = 2

# What an array has no place for is no news to someone who asks for an array.
_ABOUT_THE_PIPE = re.compile(r"Standard output (holds (no rate|frames alone|the mosaic)|has |ends after|cannot flag)")


def program() -> str:
    name = "videodenoise.exe" if sys.platform == "win32" else "videodenoise"
    path = os.environ.get("VIDEODENOISE_PROGRAM") or os.path.join(os.path.dirname(__file__), "program", name)
    if not os.path.isfile(path):
        raise DenoiseError(f"The program '{path}' is missing. Install the wheel, or set VIDEODENOISE_PROGRAM.")
    return path


def run(
    arguments: Sequence[str],
    receive: Callable[[Pipe], Iterator[T]],
    feed: Iterable[memoryview] | None = None,
    calibration: Mapping[str, Iterable[memoryview]] | None = None,
    on_warning: Callable[[str], None] = warn,
) -> Generator[T, None, None]:
    """Yields what `receive` makes of the program's output. Closing the generator ends the program.

    `feed` is its input, and is iterated on the caller's thread. `calibration` has a feed for each of those flags.
    """
    with contextlib.ExitStack() as stack:
        atexit.register(stack.close)
        stack.callback(atexit.unregister, stack.close)
        pipes = {
            flag: stack.enter_context(contextlib.closing(SidePipe(data))) for flag, data in (calibration or {}).items()
        }
        process = stack.enter_context(contextlib.closing(_Process(arguments, pipes, on_warning)))
        is_whole = True
        try:
            for result in receive(process.output) if feed is None else process.exchange(feed, receive):
                process.tell()
                yield result
        except EndOfOutput:
            is_whole = False
        process.finish(may_be_damaged=is_whole and feed is None, is_whole=is_whole)


def ask(
    arguments: Sequence[str],
    feed: Iterable[memoryview] | None = None,
    calibration: Mapping[str, Iterable[memoryview]] | None = None,
    on_warning: Callable[[str], None] = warn,
) -> Any:
    """The JSON that a command prints."""
    [text] = run(arguments, lambda pipe: iter([pipe.read()]), feed, calibration, on_warning)
    return json.loads(text)


class _Process:
    def __init__(
        self, arguments: Sequence[str], pipes: Mapping[str, SidePipe], on_warning: Callable[[str], None]
    ) -> None:
        self._pipes, self._on_warning = pipes, on_warning
        self._lines: collections.deque[str] = collections.deque()
        self._remarks: collections.deque[str] = collections.deque(maxlen=20)
        self._last_warning = ""
        self._closing = False
        self._receiver: threading.Thread | None = None

        # In a session or console of its own, it gets no Ctrl-C: what that means is for Python to say.
        self._child = subprocess.Popen(
            [program(), *arguments, *(f"--{flag}={pipe.path}" for flag, pipe in pipes.items())],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            pass_fds=[descriptor for pipe in pipes.values() for descriptor in pipe.inherited],
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            env={**os.environ, "DOTNET_EnableDiagnostics": "0"},  # or a killed runtime leaves its sockets behind
        )
        assert self._child.stdin and self._child.stdout and self._child.stderr
        self._input, self.output = self._child.stdin, self._child.stdout
        self._listener = threading.Thread(target=self._listen, args=[self._child.stderr], daemon=True)
        self._listener.start()

    def exchange(self, feed: Iterable[memoryview], receive: Callable[[Pipe], Iterator[T]]) -> Iterator[T]:
        """All results are passed on before more is sent, so no more wait here than the program can hold."""
        results: queue.SimpleQueue[tuple[T] | Exception | None] = queue.SimpleQueue()

        def collect() -> None:
            ending = None
            try:
                with self.output:
                    for result in receive(self.output):
                        if self._closing:
                            break
                        results.put((result,))
            except Exception as error:
                ending = error
            results.put(ending)

        self._receiver = threading.Thread(target=collect, daemon=True)
        self._receiver.start()
        unsent = iter(feed)
        while True:
            if results.empty() and not self._input.closed:
                if (data := next(unsent, None)) is None or not send(self._input, data):
                    self._input.close()
                continue
            # On Windows, only a wait with a limit lets Ctrl-C through.
            with contextlib.suppress(queue.Empty):
                match results.get(timeout=0.1):
                    case None:
                        return
                    case Exception() as error:
                        raise error
                    case (result,):
                        yield result

    def tell(self) -> None:
        """Passes on the warnings so far, on the caller's thread."""
        for pipe in self._pipes.values():
            if pipe.error:
                raise pipe.error
        while self._lines:
            self._last_warning = self._lines.popleft()
            self._on_warning(self._last_warning)

    def finish(self, may_be_damaged: bool, is_whole: bool) -> None:
        self._input.close()
        status = self._child.wait()
        self._listener.join()
        if status == _DAMAGED_INPUT and not may_be_damaged:
            damage = self._lines.pop() if self._lines else self._last_warning
            self.tell()
            raise DenoiseError(damage)
        self.tell()
        if status not in (0, _DAMAGED_INPUT) or not is_whole:
            errors = [line.removeprefix("error: ") for line in self._remarks if line.startswith("error: ")]
            ending = f"The program ended early, with status {status}. {' '.join(self._remarks)}".strip()
            raise (UsageError if status == _WRONG_USAGE else DenoiseError)(errors[-1] if errors else ending)

    def close(self) -> None:
        """Asks first, so that the program can remove what it has half written."""
        self._closing = True
        try:
            self._child.terminate()
            self._input.close()
            if self._receiver is None:
                self.output.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._child.wait(_GRACE_SECONDS)
        finally:
            self._child.kill()
            self._child.wait()
            for thread in filter(None, [self._receiver, self._listener]):
                join(thread)

    def _listen(self, errors: Pipe) -> None:
        names = {"'-'": "'frames'", **{f"'{pipe.path}'": f"'{flag}'" for flag, pipe in self._pipes.items()}}
        with errors, open(errors.fileno(), encoding="utf-8", errors="replace", closefd=False) as lines:
            for line in map(str.strip, lines):
                for name, better in names.items():
                    line = line.replace(name, better)
                if not line.startswith("warning: "):
                    self._remarks.append(line)
                elif not _ABOUT_THE_PIPE.match(line := line.removeprefix("warning: ")):
                    self._lines.append(line.replace("Standard output", "The array"))
