import pickle
import struct

import h5py
import numpy as np
import pytest
import tifffile
from support import ROOT, assert_same, by_command, noisy, tool

import videodenoise as vd

FRAMES = noisy()


@pytest.fixture
def stack(tmp_path):
    metadata = {"axes": "TYX", "finterval": 0.00002, "unit": "um"}
    tifffile.imwrite(tmp_path / "a.tif", FRAMES, imagej=True, resolution=(4, 4), metadata=metadata)
    return tmp_path / "a.tif"


def write_ser(path, frames, ticks):
    """Twelve bits, with a stamp for each frame."""
    count, height, width = frames.shape
    head = struct.pack("<14s7i120s2q", b"LUCAM-RECORDER", 0, 0, 0, width, height, 12, count, b"", 0, 0)
    path.write_bytes(head + frames.tobytes() + (638 * 10**15 + np.array(ticks, "<i8")).tobytes())
    return path


def test_it_knows_its_frames(stack):
    clip = pickle.loads(pickle.dumps(vd.open(stack)))
    assert (clip.shape, clip.dtype, clip.axes, clip.fps, clip.pixel_um) == (FRAMES.shape, "u2", "TYX", 50_000, 0.25)
    np.testing.assert_allclose(clip.times, np.arange(20) * 0.00002)
    assert_same(np.asarray(clip), FRAMES)
    assert_same(np.array(list(clip)), FRAMES)


def test_it_is_indexed_as_an_array(stack):
    clip, s = vd.open(stack), np.s_
    for index in [-1, s[5:9], s[15:2:-4, 3:8], s[..., 7], s[3, 4, 5], [9, 2, 9], s[8:8], np.arange(20) % 7 == 0]:
        assert_same(clip[index], FRAMES[index])
    for index in [s[..., None], s[..., None, 3], s[..., FRAMES[0] > 60]]:
        assert_same(clip[index], FRAMES[index])
    with pytest.raises(IndexError):
        clip[20]


def test_frames_far_apart_are_read_without_those_between(tmp_path):
    frames = np.lib.format.open_memmap(tmp_path / "long.npy", "w+", "u1", (200_000, 512, 512))
    frames[::100_000, 0, 0] = [5, 6]
    frames.flush()
    clip = vd.open(tmp_path / "long.npy")
    assert clip[::100_000, 0, 0].tolist() == [5, 6]
    assert clip.chunks == (512, 512, 512)


def test_times_are_each_frames_own_or_unknown(tmp_path):
    ticks = np.cumsum([0] + [1000] * 9 + [5000] + [1000] * 9)
    clip = vd.open(write_ser(tmp_path / "a.ser", FRAMES, ticks))
    np.testing.assert_allclose(clip.times, ticks * 1e-7)
    np.save(tmp_path / "a.npy", FRAMES)
    untimed = vd.open(tmp_path / "a.npy")
    assert (untimed.fps, untimed.times) == (None, None)


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
def test_a_file_is_cleaned_at_its_own_depth_with_an_array_as_its_dark(tmp_path):
    dark = np.random.default_rng(1).poisson(5, (9, 40, 48)).astype("u2")
    path = write_ser(tmp_path / "a.ser", FRAMES, range(20))
    expected = by_command(tmp_path, path, "--depth", 16, "--dark", write_ser(tmp_path / "dark.ser", dark, range(9)))
    assert vd.open(path).bit_depth == 12
    assert_same(vd.denoise(vd.open(path), dark=dark, depth=16), expected)
    assert_same(np.array(list(vd.stream(path, dark=tmp_path / "dark.ser", depth=16))), expected)


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
def test_a_turned_clip_is_paired_with_its_dark_clip_as_both_are_stored(tmp_path):
    offsets = np.random.default_rng(1).integers(0, 200, (40, 48), "u2")
    shot, capped = tmp_path / "shot.tif", tmp_path / "capped.tif"
    for path, frames in (shot, FRAMES + offsets), (capped, offsets):
        tifffile.imwrite(path, frames, extratags=[("Orientation", "H", 1, 3, False)])
    expected = FRAMES[:, ::-1, ::-1] + offsets.mean()
    clean = vd.denoise(vd.open(shot), dark=vd.open(capped), filter="none", depth="float")
    np.testing.assert_allclose(clean, expected, atol=0.01)
    with pytest.warns(vd.DenoiseWarning, match="another rotation"):
        vd.denoise(shot, dark=vd.open(capped)[:], filter="none")


def test_channels_and_slices(tmp_path):
    frames = noisy(24).reshape(4, 3, 2, 40, 48)
    tifffile.imwrite(tmp_path / "a.tif", frames, imagej=True, metadata={"axes": "TZCYX"})
    clip = vd.open(tmp_path / "a.tif")
    assert (clip.axes, clip.shape) == ("TZCYX", frames.shape)
    assert_same(clip[1:3, :, 1], frames[1:3, :, 1])
    assert_same(vd.denoise(clip), by_command(tmp_path, tmp_path / "a.tif"))


def test_a_dataset_and_headerless_frames(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["one"], file["two"] = FRAMES, FRAMES + 1
    assert_same(vd.open(tmp_path / "a.h5", dataset="two")[3:5], FRAMES[3:5] + 1)
    FRAMES.tofile(tmp_path / "a.raw")
    dark = np.random.default_rng(1).poisson(5, (64, 40, 48)).astype("u2")
    assert_same(vd.denoise(tmp_path / "a.raw", raw="48x40:uint16", dark=dark), vd.denoise(FRAMES, dark=dark))


def test_a_video_comes_as_rgb(tmp_path):
    path = tmp_path / "a.mp4"
    tool("denoise", ROOT / "media/noisy.mp4", "-o", path, "--filter", "none", "--frames", 9, "--crop", "0,0,64,48")
    with pytest.warns(vd.DenoiseWarning, match="YUV becomes RGB"):
        clip = vd.open(path)
        assert_same(clip[4:7], by_command(tmp_path, path, "--filter", "none")[4:7])
    assert clip.shape == (9, 48, 64, 3)
    np.testing.assert_allclose(clip.times, np.arange(9) / clip.fps)


def test_a_cut_file_has_its_whole_frames_and_a_warning(tmp_path):
    np.save(tmp_path / "a.npy", FRAMES)
    (tmp_path / "a.npy").write_bytes((tmp_path / "a.npy").read_bytes()[:-5])
    with pytest.warns(vd.DenoiseWarning, match="cut short"):
        assert_same(vd.open(tmp_path / "a.npy")[:], FRAMES[:19])


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
def test_a_damaged_frame_never_shifts_the_others(tmp_path):
    frames = FRAMES.astype("i8")
    frames[5, 0, 0] = 1 << 40
    np.save(tmp_path / "a.npy", frames)
    clip = vd.open(tmp_path / "a.npy")
    assert_same(clip[6:9], FRAMES[6:9].astype("i4"))
    for index in [np.s_[3:9], 5]:
        with pytest.raises(vd.DenoiseError, match="frame 5"):
            clip[index]


@pytest.mark.parametrize("name", ["-", "--help.npy", "a b;$(c) é.npy"])
def test_a_name_is_only_a_name(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with open(name, "wb") as file:
        np.save(file, FRAMES.transpose(1, 2, 0))
    clip = vd.open(name, axes="YXT")
    monkeypatch.undo()
    assert_same(clip[2], FRAMES[2])


def test_errors(stack):
    with pytest.raises(vd.DenoiseError, match="does not exist"):
        vd.open(stack.with_name("absent.cine"))
    clip = vd.open(stack)
    with pytest.raises(vd.UsageError, match=r"Give it to open\(\)"):
        vd.denoise(clip, axes="YXT")
    tifffile.imwrite(stack, FRAMES.transpose(0, 2, 1), imagej=True, metadata={"axes": "TYX"})
    with pytest.raises(vd.DenoiseError, match="has changed"):
        clip[0]
