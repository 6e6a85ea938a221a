import dask.array as da
import h5py
import numpy as np
import psutil
import pytest
import zarr
from distributed import Client, LocalCluster
from support import assert_same, has_ended, noisy, programs, scene, wait_for

import videodenoise as vd


@pytest.mark.parametrize("preset", ["balanced", "best"])
def test_a_seam_costs_under_0_15_db(preset):
    frames, truth = noisy(900, 64, 64), scene(900, 64, 64)
    lazy = vd.denoise(da.from_array(frames, (10, 32, 64)), preset=preset, depth="float")
    assert (lazy.chunksize, lazy.dtype) == ((10, 32, 64), "f4")
    whole, parts = vd.denoise(frames, preset=preset, depth="float"), lazy.compute()
    seam = 740
    assert_same(parts[:seam], whole[:seam])
    assert_same(parts[seam:], vd.denoise(frames, preset=preset, depth="float", start=seam))
    for after in [slice(seam, seam + 10), slice(seam, None)]:
        assert 10 * np.log10(np.mean((parts - truth)[after] ** 2) / np.mean((whole - truth)[after] ** 2)) < 0.15


def test_nothing_is_read_until_it_is_computed():
    def fail(block):
        raise OSError("It was read.")

    source = da.zeros((50, 8, 8), dtype="u2").map_blocks(fail, meta=np.empty((0, 0, 0), "u2"))
    lazy = vd.denoise(source)
    with pytest.raises(vd.UsageError, match="--preset"):
        vd.denoise(source, preset="bets")
    with pytest.raises(vd.UsageError, match="report= is for one run"):
        vd.denoise(source, report="r.json")
    with pytest.raises(OSError, match="It was read"):
        lazy.compute()


@pytest.mark.filterwarnings("ignore::videodenoise.DenoiseWarning")
def test_keywords_mean_what_they_do_for_any_array(tmp_path):
    frames = np.stack([noisy(), noisy(seed=1)]).transpose(0, 2, 3, 1)
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["dark"] = np.random.default_rng(2).poisson(5, (2, 40, 48, 6)).astype("u2")
        flat = da.from_array(np.tile(np.arange(900, 948, dtype="u2"), (40, 1)), 16)
        keywords = {
            "axes": "CYXT",
            "start": 3,
            "frames": 11,
            "crop": (4, 8, 32, 24),
            "dark": file["dark"],
            "flat": flat,
        }
        expected = vd.denoise(frames, **keywords)
        lazy = vd.denoise(da.from_array(frames, (1, 16, 16, 4)), **keywords)
    assert lazy.shape == expected.shape
    assert_same(lazy.compute(), expected)


def test_a_file_as_a_dask_array(tmp_path):
    np.save(tmp_path / "a.npy", noisy())
    source = da.from_array(vd.open(tmp_path / "a.npy"))
    assert_same(vd.denoise(source).compute(), vd.denoise(noisy()))
    assert_same(vd.denoise(source, out=np.empty(source.shape, "u2")), vd.denoise(noisy()))


def test_a_cluster_outlives_a_worker_that_is_killed_midway(tmp_path):
    da.from_array(noisy(2400, 64, 64), (100, 64, 64)).to_zarr(tmp_path / "in.zarr")
    lazy = vd.denoise(da.from_zarr(tmp_path / "in.zarr"))
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **loopback) as cluster,
        Client(cluster) as client,
    ):
        workers = [nanny.pid for nanny in cluster.workers.values()]
        writing = client.compute(lazy.to_zarr(tmp_path / "out.zarr", compute=False))
        worker, [program] = wait_for(lambda: next(((pid, own) for pid in workers if (own := programs(pid))), None))
        assert not writing.done()
        psutil.Process(worker).kill()
        writing.result(timeout=120)
        wait_for(lambda: has_ended(program))

        with pytest.warns(vd.DenoiseWarning, match="64-bit floats"):
            vd.denoise(da.from_array(scene()), filter="none").compute()
    assert_same(zarr.load(tmp_path / "out.zarr"), lazy.compute(scheduler="threads"))
