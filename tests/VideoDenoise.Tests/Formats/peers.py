"""Writes files with tifffile, Astropy and NumPy, and checks our copies of them with the same three.

`write FOLDER` prints a line for each file: its name, times, slices and channels. NAME.samples beside it holds what we
should read. `check FOLDER` then compares every NAME.copy.* with that.
"""
import sys
from pathlib import Path

import numpy as np
import tifffile
from astropy.io import fits

TYPES = ["u1", "i1", "u2", "i2", "u4", "i4", "f4"]
random = np.random.default_rng(1)


def noise(dtype, *shape):
    if dtype[0] == "f":
        values = random.normal(0, 1e-12, shape + (6, 9)).astype(dtype)
        values[..., 2, 3] = np.nan
        return values
    return random.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape + (6, 9), dtype, endpoint=True)


def scaled(path, **cards):
    unit = fits.PrimaryHDU(noise("i2", 3))
    unit.data[1, 2, 3] = -7
    unit.header.update(cards)
    unit.writeto(path)
    return fits.getdata(path)


def files(folder):
    """Yields each file, with its samples as times, slices, channels, rows and columns."""
    def plain(frames):
        return frames[:, None, None]

    for dtype in TYPES:
        frames = noise(dtype, 5)
        for name, options in dict(little={}, big=dict(byteorder=">"), tiles=dict(byteorder=">", tile=(16, 16)),
                                  deflate=dict(byteorder=">", compression="zlib", predictor=dtype != "f4")).items():
            tifffile.imwrite(folder / f"{dtype}-{name}.tif", frames, photometric="minisblack", **options)
            yield f"{dtype}-{name}.tif", plain(frames)
        np.save(folder / f"{dtype}.npy", frames.astype(">" + dtype))
        yield f"{dtype}.npy", plain(frames)
        fits.writeto(folder / f"{dtype}.fits", frames.copy())
        yield f"{dtype}.fits", plain(frames)

    for wide, narrow in ("f8", "f4"), ("i8", "i4"):
        frames = noise(narrow, 5)
        np.save(folder / f"{wide}.npy", frames.astype(wide))
        fits.writeto(folder / f"{wide}.fits", frames.astype(wide))
        tifffile.imwrite(folder / f"{wide}.tif", frames.astype(wide), photometric="minisblack", tile=(16, 16))
        yield from ((f"{wide}.{extension}", plain(frames)) for extension in ("npy", "fits", "tif"))

    yield "scaled.fits", plain(scaled(folder / "scaled.fits", BSCALE=0.013, BZERO=-5.5))
    yield "blank.fits", plain(scaled(folder / "blank.fits", BLANK=-7))
    frames = noise("u2", 3)
    fits.HDUList([fits.PrimaryHDU(), *map(fits.ImageHDU, frames.copy())]).writeto(folder / "extensions.fits")
    yield "extensions.fits", plain(frames)

    stack = noise("u2", 5, 3, 2)
    tifffile.imwrite(folder / "imagej.tif", stack, imagej=True)
    tifffile.imwrite(folder / "shaped.tif", stack, photometric="minisblack")
    np.save(folder / "stack.npy", stack)
    fits.writeto(folder / "stack.fits", stack.copy())
    yield from ((name, stack) for name in ("imagej.tif", "shaped.tif", "stack.npy", "stack.fits"))
    for axes in "TZC", "TCZ", "ZTC", "ZCT", "CTZ", "CZT":
        for name in f"{axes}.ome.tif", f"{axes}.tif":
            tifffile.imwrite(folder / name, stack.transpose(*map("TZC".index, axes), 3, 4),
                             photometric="minisblack", metadata={"axes": axes + "YX"})
            yield name, stack


def write(folder):
    for name, samples in files(folder):
        samples = samples.astype(samples.dtype.newbyteorder("<"))
        (folder / f"{name}.samples").write_bytes(samples.tobytes())
        np.save(folder / f"{name}.expected.npy", samples)
        print(name, *samples.shape[:3])


def read(path):
    if path.suffix == ".npy":
        return np.load(path)
    if path.suffix == ".fits":
        with fits.open(path, memmap=False) as units:
            units.verify("exception")
            return units[0].data
    with tifffile.TiffFile(path) as tiff:
        assert tiff.is_ome == (".ome" == path.suffixes[-2]), path
        assert tiff.series[0].axes == ("TYX" if tiff.series[0].ndim == 3 else "TZCYX"), path
        return tiff.asarray()


def check(folder):
    for path in sorted(folder.glob("*.copy.*")):
        expected = np.load(folder / (path.name.split(".copy.")[0] + ".expected.npy")).squeeze()
        found = read(path)
        assert found.dtype.str[1:] == expected.dtype.str[1:], (path, found.dtype)
        assert np.array_equal(found, expected, equal_nan=True), path
        print(path.name)


{"write": write, "check": check}[sys.argv[1]](Path(sys.argv[2]))
