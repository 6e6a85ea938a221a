"""Footage, and the command as the reference."""

import subprocess
import time
from pathlib import Path

import numpy as np
import psutil

from videodenoise._process import program

ROOT = Path(__file__).parents[2]


def scene(frames=20, height=40, width=48):
    """A spot that moves over a pattern, in photons."""
    t, y, x = np.ogrid[:frames, :height, :width]
    spot = np.exp(-((x - width / 2 - 12 * np.sin(t / 25)) ** 2 + (y - height / 2) ** 2) / 30)
    return 60 + 25 * np.sin(x / 5) * np.cos(y / 7) + 90 * spot


def noisy(frames=20, height=40, width=48, seed=0):
    return np.random.default_rng(seed).poisson(scene(frames, height, width)).astype("uint16")


def tool(*arguments):
    return subprocess.run([program(), *map(str, arguments)], check=True, capture_output=True).stdout


def by_command(folder, source, *flags, **arrays):
    """What the command makes of a file, or of an array that is saved as one."""
    if not isinstance(source, Path):
        np.save(folder / "in.npy", source)
        source = folder / "in.npy"
    for flag, array in arrays.items():
        np.save(folder / f"{flag}.npy", array)
        flags += (f"--{flag}", folder / f"{flag}.npy")
    tool("denoise", source, "-o", folder / "out.npy", "--overwrite", *flags)
    return np.load(folder / "out.npy")


def assert_same(actual, expected):
    np.testing.assert_array_equal(actual, expected, strict=True)


def programs(parent=None):
    """Those of our programs that a process has started, whether they run or have not been waited for."""
    return [child for child in psutil.Process(parent).children() if child.name().lower().startswith("videodenoise")]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
