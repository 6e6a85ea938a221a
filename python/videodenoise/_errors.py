"""What the package raises, and warns with."""

import inspect
import sys
import warnings


class DenoiseError(Exception):
    """An input cannot be read, or the program has failed. The message is one line with the cause and the remedy."""


class UsageError(DenoiseError, ValueError):
    """A keyword's value is wrong, or does not fit the frames."""


class DenoiseWarning(UserWarning):
    """Something that bears on the result, such as that part of the subject may have been removed."""


def warn(line: str) -> None:
    """Warns at the caller's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    # On a cluster's worker, Dask's function also tells the client.
    getattr(sys.modules.get("distributed"), "warn", warnings.warn)(line, DenoiseWarning, stacklevel=level)
