import itertools
import threading

import numpy as np
import pytest
from support import assert_same, by_command, noisy

import videodenoise as vd

FRAMES = noisy(70)


def camera(frames):
    """It fills one buffer again and again, and must be read on the thread that opened it."""
    buffer = np.empty_like(frames[0])
    for frame in frames:
        assert threading.current_thread() is threading.main_thread()
        buffer[...] = frame
        yield buffer


@pytest.mark.parametrize("preset", ["balanced", "best"])
def test_it_gives_the_commands_samples(preset, tmp_path):
    expected = by_command(tmp_path, FRAMES, "--preset", preset)
    assert_same(np.array(list(vd.stream(camera(FRAMES), preset=preset))), expected)


@pytest.mark.parametrize("axes", ["YXS", "CYX", "XSY"])
def test_axes_name_a_frames_own(axes):
    frames = np.stack([noisy(12, seed=seed) for seed in range(3)], axis=1 + axes.replace("C", "S").index("S"))
    cleaned = vd.stream(camera(frames), axes=None if axes == "YXS" else axes)
    assert_same(np.array(list(cleaned)), vd.denoise(frames, axes="T" + axes))


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
def test_dark_frames_and_a_range(tmp_path):
    dark = np.random.default_rng(1).poisson(5, (9, 40, 48)).astype("u2")
    expected = by_command(tmp_path, FRAMES, "--start", 3, "--frames", 5, "--depth", "float", dark=dark)
    assert_same(
        np.array(list(vd.stream(itertools.cycle(FRAMES), dark=dark, start=3, frames=5, depth="float"))), expected
    )


def test_an_endless_source_is_read_only_a_little_ahead():
    taken = itertools.count()
    frames = (np.full((512, 512), number, "u2") for number in taken)
    for number, frame in enumerate(itertools.islice(vd.stream(frames, filter="none"), 500)):
        assert frame[0, 0] == frame[-1, -1] == number
    assert next(taken) < 500 + 100


def test_no_frames_give_none():
    assert list(vd.stream([])) == []


def test_the_frames_before_a_fault_come_out_before_it():
    cleaned = []
    with pytest.raises(vd.UsageError, match=r"Frame 9 is \(39, 48\)"):
        cleaned.extend(vd.stream([*FRAMES[:9], FRAMES[9, 1:]]))
    assert_same(np.array(cleaned), vd.denoise(FRAMES[:9]))


def test_wrong_usage():
    with pytest.raises(vd.UsageError, match="--strength"):
        list(vd.stream(itertools.cycle(FRAMES), strength=9))
    with pytest.raises(vd.UsageError, match="a frame's own axes"):
        list(vd.stream([FRAMES]))
