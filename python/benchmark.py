"""For `perf/run python`: the median seconds of the package and of the command on the same frames, as JSON."""

import itertools
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np

import videodenoise as vd
from videodenoise._process import program

SIDE = 512


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main(path: str, count: int, rounds: int) -> None:
    random = np.random.default_rng(0)
    y, x = np.ogrid[:SIDE, :SIDE]
    frames = np.empty((count, SIDE, SIDE), np.uint16)
    for t, frame in enumerate(frames):
        spot = np.exp(-((x - 256 - 200 * np.sin(t / 90)) ** 2 + (y - 256) ** 2) / 900)
        photons = 40 + 20 * np.sin(x / 9) * np.cos(y / 13) + 80 * spot
        frame[...] = 100 + 4 * (photons + np.sqrt(photons) * random.standard_normal(frame.shape, np.float32))
    np.save(path, frames)

    jobs: dict[str, Callable[[], object]] = {
        "command": lambda: subprocess.run([program(), "denoise", path, "--discard", "--quiet"], check=True),
        "denoise": lambda: vd.denoise(frames, progress=False),
        "stream": lambda: next(itertools.islice(vd.stream(iter(frames)), count, None), None),
    }
    # They run in turn, so that a busy spell of the machine slows all.
    taken = [{name: seconds(job) for name, job in jobs.items()} for _ in range(rounds)]
    print(json.dumps({name: statistics.median(each[name] for each in taken) for name in jobs}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
