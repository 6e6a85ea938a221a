import json

import numpy as np
import pytest
from support import ROOT, noisy, tool

import videodenoise as vd

QUICK = {"filter": ["none", "auto:preset=fast"], "crop": (0, 0, 64, 64)}
FLAGS = ["--filter", "none", "--filter", "auto:preset=fast", "--crop", "0,0,64,64", "--json"]


def test_a_file_gives_the_commands_figures_and_page(tmp_path):
    found = vd.audit(ROOT / "media/shock.tif", output=tmp_path / "a.html", **QUICK)
    assert found == json.loads(tool("audit", ROOT / "media/shock.tif", *FLAGS))
    assert {probe["filter"] for probe in found["probes"]} == set(QUICK["filter"])
    assert "<html" in (tmp_path / "a.html").read_text()


@pytest.mark.parametrize("start", [None, 571])
def test_a_long_array_gives_them_too(start, tmp_path):
    frames, dark = noisy(601, 64, 64), np.random.default_rng(1).poisson(5, (64, 64, 64)).astype("u2")
    np.save(tmp_path / "a.npy", frames)
    np.save(tmp_path / "dark.npy", dark)
    flags = [*FLAGS, "--dark", tmp_path / "dark.npy", *(["--start", start] if start else [])]
    expected = json.loads(tool("audit", tmp_path / "a.npy", *flags))
    assert vd.audit(frames, dark=dark, start=start, **QUICK) == {**expected, "input": "-"}
