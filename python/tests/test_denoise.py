import re
import tracemalloc

import h5py
import numpy as np
import pytest
import xarray
import zarr
from support import assert_same, by_command, noisy, scene, tool

import videodenoise as vd
from videodenoise._options import AuditOptions, Options

FRAMES = noisy()


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return by_command(tmp_path_factory.mktemp("clean"), FRAMES)


def test_it_gives_the_commands_samples(clean):
    assert_same(vd.denoise(FRAMES), clean)
    assert (clean - scene()).std() < (FRAMES - scene()).std() / 2


@pytest.mark.parametrize("dtype", ["u1", "i2", ">u2", ">i4", "<f4"])
def test_any_type_and_byte_order(dtype, tmp_path):
    frames = FRAMES.astype(dtype)
    assert_same(vd.denoise(frames), by_command(tmp_path, frames))


def test_doubles_are_rounded_with_a_warning_at_the_callers_line(tmp_path):
    with pytest.warns(vd.DenoiseWarning, match="'frames' has 64-bit floats") as caught:
        assert_same(vd.denoise(FRAMES / 7), by_command(tmp_path, FRAMES / 7))
    assert caught[0].filename == __file__


def test_half_floats_are_widened():
    assert_same(vd.denoise(FRAMES.astype("f2"), filter="none"), FRAMES.astype("f4"))


def test_any_memory_order_or_stride(clean):
    assert_same(vd.denoise(np.asfortranarray(FRAMES)), clean)
    assert_same(vd.denoise(FRAMES[::-1].repeat(2, axis=2)[::-1, :, ::2]), clean)
    assert_same(vd.denoise(list(FRAMES)), clean)


@pytest.mark.parametrize(("axes", "order"), [("YXT", (1, 2, 0)), ("xty", (2, 0, 1))])
def test_the_result_has_the_sources_axes(axes, order, clean):
    assert_same(vd.denoise(FRAMES.transpose(order).copy(), axes=axes), clean.transpose(order))


def test_labels_say_what_the_axes_are(tmp_path, clean):
    last, names = FRAMES.transpose(1, 2, 0), ("lat", "lon", "time")
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["labelled"], file["scaled"], file["time"] = last, last, np.arange(20)
        file["labelled"].dims[2].label = "t"
        file["time"].make_scale()
        file["scaled"].dims[2].attach_scale(file["time"])
        stored = zarr.create_array({}, data=last, dimension_names=names)
        for source in file["labelled"], file["scaled"], stored, xarray.DataArray(last, dims=names):
            assert_same(vd.denoise(source), clean.transpose(1, 2, 0))
            with pytest.raises(vd.UsageError, match="has the axes YXT"):
                vd.stream(source)
    assert_same(vd.denoise(xarray.DataArray(FRAMES, dims=names), axes="TYX"), clean)
    with pytest.warns(vd.DenoiseWarning, match="slices and no time"):
        assert_same(vd.denoise(xarray.DataArray(FRAMES, dims=("z", "y", "x"))), clean)


def test_a_dark_array_has_its_own_labels():
    frames, dark = FRAMES[..., :40], np.random.default_rng(1).poisson(5, (64, 40, 40)).astype("u2")
    turned = xarray.DataArray(dark.swapaxes(1, 2), dims=("time", "x", "y"))
    assert_same(vd.denoise(frames, dark=turned, filter="none"), vd.denoise(frames, dark=dark, filter="none"))


def test_colour_and_a_still(tmp_path):
    colour = np.stack([noisy(seed=seed) for seed in range(3)], axis=-1)
    expected = by_command(tmp_path, colour)
    assert_same(vd.denoise(colour), expected)
    assert_same(vd.denoise(colour.transpose(0, 3, 1, 2), axes="TSYX"), expected.transpose(0, 3, 1, 2))
    assert_same(vd.denoise(FRAMES[0]), by_command(tmp_path, FRAMES[0]))
    assert_same(vd.denoise(FRAMES[..., None]), by_command(tmp_path, FRAMES[..., None]))


def test_each_channel_is_cleaned_with_its_own_dark(tmp_path):
    frames = np.stack([FRAMES, 3 * noisy(seed=1)], axis=1)
    dark = np.random.default_rng(2).poisson([[[[4]], [[9]]]], (64, 2, 40, 48)).astype("u2")
    with pytest.warns(vd.DenoiseWarning, match="is taken as TCYX"):
        vd.denoise(frames, filter="none")
    expected = by_command(tmp_path, frames, "--axes", "TCYX", dark=dark)
    assert_same(vd.denoise(frames, axes="TCYX", dark=dark), expected)
    assert_same(vd.denoise(frames.swapaxes(0, 1), axes="CTYX", dark=dark.swapaxes(0, 1)), expected.swapaxes(0, 1))


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
def test_dark_and_flat_may_be_arrays_or_files(tmp_path, clean):
    random = np.random.default_rng(1)
    # It is longer than the program reads, and than a pipe holds.
    dark = random.poisson(random.uniform(2, 12, (40, 48)), (1500, 40, 48)).astype("u2")
    flat = random.poisson(np.linspace(800, 1000, 48), (40, 48)).astype("u2")
    expected = by_command(tmp_path, FRAMES, dark=dark, flat=flat)
    assert (expected != clean).mean() > 0.5
    assert_same(vd.denoise(FRAMES, dark=dark, flat=flat), expected)
    assert_same(vd.denoise(FRAMES, dark=tmp_path / "dark.npy", flat=vd.open(tmp_path / "flat.npy")), expected)


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"preset": "best", "strength": 0.5, "depth": "float"}, "--preset best --strength 0.5 --depth float"),
        ({"start": 4, "frames": 9, "crop": (8, 4, 32, 24)}, "--start 4 --frames 9 --crop 8,4,32,24"),
        ({"keep": [(0, 0, 9, 2), (5, 9, 3, 3)], "invalid": 60}, "--keep 0,0,9,2 --keep 5,9,3,3 --invalid 60"),
        ({"keep": (0, 0, 9, 2), "interleave": 2, "preset": None}, "--keep 0,0,9,2 --interleave 2"),
        ({"levels": (20, 180), "side_by_side": True, "stamp": False}, "--levels 20:180 --side-by-side"),
    ],
)
def test_keywords_mirror_the_flags(keywords, flags, tmp_path):
    assert_same(vd.denoise(FRAMES, **keywords), by_command(tmp_path, FRAMES, *flags.split()))


@pytest.mark.parametrize(("command", "keywords"), [("denoise", Options), ("audit", AuditOptions)])
def test_every_keyword_is_a_flag(command, keywords):
    flags = set(re.findall(r"--([a-z-]+)", tool(command, "--help").decode()))
    assert {name.replace("_", "-") for name in keywords.__annotations__} <= flags


def test_the_residual_goes_to_a_file(tmp_path, clean):
    vd.denoise(FRAMES, residual=tmp_path / "removed.npy")
    assert_same(np.load(tmp_path / "removed.npy"), FRAMES.astype("f4") - clean)


def test_stored_arrays_in_and_out(tmp_path, clean):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        source = file.create_dataset("in", data=FRAMES.transpose(1, 2, 0), chunks=(8, 8, 7), dtype=">u2")
        out = zarr.create(source.shape, chunks=(40, 48, 3), dtype="u2", store=tmp_path / "a.zarr")
        assert vd.denoise(source, axes="YXT", out=out) is out
        vd.denoise(out, axes="YXT", filter="none", out=file.create_dataset("out", source.shape, "f4"))
        assert_same(file["out"][:], clean.transpose(1, 2, 0).astype("f4"))


def test_out_may_be_the_source_or_a_list(tmp_path, clean):
    np.save(tmp_path / "a.npy", FRAMES)
    mapped = np.load(tmp_path / "a.npy", mmap_mode="r+")
    vd.denoise(mapped, out=mapped).flush()
    assert_same(np.load(tmp_path / "a.npy"), clean)
    assert_same(np.array(vd.denoise(FRAMES, out=[])), clean)


def test_a_long_stored_array_is_never_whole_in_memory(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        source = file.create_dataset("in", (600, 512, 512), "u2", fillvalue=7, chunks=(3, 512, 512))
        sums = {}

        class Sums:
            def __setitem__(self, span, block):
                sums.update(zip(range(span.start, span.stop), block.sum(axis=(1, 2)), strict=True))

        tracemalloc.start()
        vd.denoise(source, filter="none", out=Sums())
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert sums == dict.fromkeys(range(600), 7 * 512 * 512)
    assert peak < 600 * 512 * 512 * 2 / 5


def test_progress_is_told_or_drawn(capsys):
    told = []
    vd.denoise(np.zeros((20, 2, 512, 512), "u2"), axes="TCYX", filter="none", progress=lambda *now: told.append(now))
    assert told == [(done, 40) for done in (8, 16, 20, 28, 36, 40)]
    assert capsys.readouterr().err == ""
    vd.denoise(FRAMES, filter="none", progress=True)
    assert re.fullmatch(r"\r\[#{24}\] 20/20 frames, .* fps, 0:00 left\n", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("source", "keywords", "kind", "cause"),
    [
        (FRAMES, {"preset": "bets"}, vd.UsageError, "--preset cannot be 'bets'.*best"),
        (FRAMES, {"filter": "--help"}, vd.UsageError, "'--help'"),
        (FRAMES, {"filter": ""}, vd.UsageError, "filter= is empty"),
        (FRAMES, {"presets": "best"}, TypeError, "no keyword 'presets'"),
        (FRAMES, {"axes": "TCYX"}, vd.UsageError, "does not fit"),
        (FRAMES, {"axes": "TYY"}, vd.UsageError, "cannot be 'TYY'"),
        (FRAMES, {"series": 1}, vd.UsageError, "is for files"),
        (FRAMES, {"start": 20}, vd.UsageError, "'frames' ends before frame 20"),
        (FRAMES, {"dark": FRAMES[:, 1:]}, vd.DenoiseError, "'dark' is 48x39 .* but 'frames' is 48x40"),
        (FRAMES, {"dark": "absent.tif"}, vd.DenoiseError, "absent.tif' does not exist"),
        (FRAMES, {"out": np.empty((20, 40, 47), "u2")}, vd.UsageError, "out= has the shape"),
        (FRAMES, {"out": np.empty(FRAMES.shape, "u1")}, vd.UsageError, "would lose"),
        (FRAMES, {"out": FRAMES[::-1]}, vd.UsageError, "overlaps"),
        (FRAMES, {"out": "clean.tif"}, vd.UsageError, "out= cannot be a str"),
        (FRAMES[:0], {}, vd.UsageError, "is empty"),
        (FRAMES[0, 0], {}, vd.UsageError, r"shape \(48,\)"),
        (FRAMES * 1j, {}, vd.UsageError, "cannot be complex"),
        (np.ma.masked_less(FRAMES, 50), {}, vd.UsageError, "mask"),
    ],
)
def test_an_error_names_its_cause_in_one_line(source, keywords, kind, cause):
    with pytest.raises(kind, match=cause) as caught:
        vd.denoise(source, **keywords)
    assert "\n" not in str(caught.value)


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
def test_a_sample_that_does_not_fit_is_an_error():
    frames = FRAMES.astype("i8")
    frames[7, 3, 3] = 1 << 40
    with pytest.raises(vd.DenoiseError, match="frame 7 on: a sample does not fit in 32 bits"):
        vd.denoise(frames)


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
@pytest.mark.parametrize("role", ["source", "dark"])
def test_a_readers_own_exception_comes_through(role):
    class Failing:
        shape, dtype = FRAMES.shape, FRAMES.dtype

        def __getitem__(self, index):
            raise OSError("The disk is gone.")

    with pytest.raises(OSError, match="The disk is gone"):
        vd.denoise(Failing()) if role == "source" else vd.denoise(FRAMES, dark=Failing())


@pytest.mark.parametrize("change", [lambda block: block / 10, lambda block: block[:-1], np.ma.masked_array])
def test_a_lazy_array_must_give_what_it_announces(change):
    class Lazy:
        shape, dtype = FRAMES.shape, FRAMES.dtype

        def __getitem__(self, index):
            return change(FRAMES[index])

    with pytest.raises(vd.UsageError, match=r"announces uint16|mask would be ignored"):
        vd.denoise(Lazy())


def test_a_large_result_is_whole():
    frames = np.random.default_rng(0).integers(1, 60000, (50, 500, 500), "u2")
    assert_same(vd.denoise(frames, filter="none"), frames)
