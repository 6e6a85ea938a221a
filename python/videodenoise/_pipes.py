"""Writing to the program: on its standard input, and on further pipes that it opens by name."""

import contextlib
import os
import sys
import threading
from collections.abc import Iterable
from typing import IO


def send(pipe: IO[bytes], data: memoryview) -> bool:
    """False if the program has stopped reading. Its exit status tells whether that is a fault."""
    try:
        while data:
            data = data[pipe.write(data) :]
    except OSError:
        return False
    return True


if sys.platform == "win32":
    import _winapi
    import msvcrt
    import uuid

    class _NamedPipe:
        def __init__(self) -> None:
            outbound, capacity = 2, 1 << 20
            self.path = rf"\\.\pipe\videodenoise-{uuid.uuid4().hex}"
            self.inherited: list[int] = []
            self._handle = _winapi.CreateNamedPipe(self.path, outbound, 0, 1, capacity, 0, 0, _winapi.NULL)

        def connect(self) -> IO[bytes]:
            # It fails if the program was quicker.
            with contextlib.suppress(OSError):
                _winapi.ConnectNamedPipe(self._handle, False)
            return open(msvcrt.open_osfhandle(self._handle, os.O_WRONLY), "wb", buffering=0)

        def release(self) -> None:
            with contextlib.suppress(OSError):
                open(self.path, "rb").close()

else:

    class _NamedPipe:
        def __init__(self) -> None:
            reading, self._writing = os.pipe()
            self.path = f"/dev/fd/{reading}"
            self.inherited = [reading]

        def connect(self) -> IO[bytes]:
            return open(self._writing, "wb", buffering=0)

        def release(self) -> None:
            with contextlib.suppress(IndexError):
                os.close(self.inherited.pop())


class SidePipe(_NamedPipe):
    """Feeds a pipe from a thread of its own. Close it once the program has ended."""

    def __init__(self, feed: Iterable[memoryview]) -> None:
        super().__init__()
        self.error: Exception | None = None
        self._thread = threading.Thread(target=self._write, args=[feed], daemon=True)
        self._thread.start()

    def close(self) -> None:
        self.release()
        join(self._thread)

    def _write(self, feed: Iterable[memoryview]) -> None:
        with self.connect() as pipe:
            try:
                all(send(pipe, data) for data in feed)
            except Exception as error:
                self.error = error


def join(thread: threading.Thread) -> None:
    # The collector may close an abandoned generator on any thread, also on one of that generator's own.
    if thread is not threading.current_thread():
        thread.join()
