"""Cleans low-light and high-speed footage. The bundled program does the work, and frames reach it through pipes."""

from ._audit import Audit, Probe, audit
from ._clip import Clip, open
from ._denoise import denoise
from ._errors import DenoiseError, DenoiseWarning, UsageError
from ._stream import stream

__all__ = [
    "Audit",
    "Clip",
    "DenoiseError",
    "DenoiseWarning",
    "Probe",
    "UsageError",
    "audit",
    "denoise",
    "open",
    "stream",
]
