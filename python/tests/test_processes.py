"""However a call ends, its program does. After every test, conftest.py checks that too."""

import itertools
import signal
import subprocess
import sys

import numpy as np
import pytest
from support import has_ended, noisy, programs, wait_for

import videodenoise as vd

FRAMES = noisy()

ENDLESS = """
import numpy as np, videodenoise as vd
frames = np.broadcast_to(np.arange(512, dtype="u2"), (10**7, 512, 512))
class Nowhere:
    def __setitem__(self, span, block): print(flush=True)
"""


def test_an_abandoned_generator(tmp_path):
    np.save(tmp_path / "a.npy", np.zeros((100, 512, 512), "u2"))
    for begin in [lambda: vd.stream(itertools.cycle(FRAMES)), lambda: iter(vd.open(tmp_path / "a.npy"))]:
        frames = begin()
        next(frames)
        assert len(programs()) == 1
        del frames
        assert programs() == []


def test_an_exception_whose_traceback_is_kept(tmp_path):
    def interrupt(done, total):
        assert len(programs()) == 1
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        vd.denoise(np.zeros((200, 512, 512), "u2"), filter="none", progress=interrupt, report=tmp_path / "r.json")
    assert caught.traceback and programs() == []
    assert not list(tmp_path.glob("*.part"))


def test_a_program_that_is_killed_is_an_error():
    def kill(done, total):
        for program in programs():
            program.kill()

    with pytest.raises(vd.DenoiseError, match="status -9"):
        vd.denoise(np.zeros((200, 512, 512), "u2"), filter="none", progress=kill)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_to_python(how):
    script = ENDLESS + "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += "vd.denoise(frames, out=Nowhere())"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as python:
        python.stdout.readline()
        [program] = programs(python.pid)
        python.send_signal(how)
        _, errors = python.communicate(timeout=60)
    assert (b"KeyboardInterrupt" in errors) == (how == signal.SIGINT)
    wait_for(lambda: has_ended(program))


def test_python_ends_with_a_generator_half_used():
    script = ENDLESS + "kept = vd.stream(frames); next(kept); print(flush=True); input()"
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as python:
        python.stdout.readline()
        [program] = programs(python.pid)
        _, errors = python.communicate(b"\n", timeout=60)
    assert (python.returncode, errors, program.is_running()) == (0, b"", False)
