"""Writes a small clip, and what the saved gates make of it, for the test that holds the C# to this code."""

from pathlib import Path

import torch
from torch import Tensor

import core
import weights
from noise import Noise
from operators import MEAN, NEAR
from update import Estimate

PATH = Path(__file__).resolve().parent.parent / "tests/VideoDenoise.Filters.Tests/Auto/trainer.f32"

# TrainerTests.cs has the same figures.
FRAMES, HEIGHT, WIDTH, MIDDLE = 7, 16, 80, 3
SPECTRUM, TAILS, STATIC = 1.35 - 0.05 * (torch.arange(8) + torch.arange(8)[:, None]).flatten(), 1.2, 0.02
JUMP = torch.tensor([5.25, -2.0])


def _film() -> Tensor:
    """(frames, channels, rows, columns): ripples that drift, jump and flicker, with a flash and a colour."""
    generator, time = torch.Generator().manual_seed(0), torch.arange(FRAMES).view(-1, 1, 1)
    x = torch.arange(WIDTH) + 0.3 * time + JUMP[0] * (time > MIDDLE)
    y = torch.arange(HEIGHT)[:, None] - 0.2 * time + JUMP[1] * (time > MIDDLE)
    scene = (120 + 50 * torch.sin(0.7 * x + 2 * torch.sin(0.3 * y)) * torch.sin(0.11 * x + 0.2 * y)) * (1 + 0.05 * time.cos())
    scene = scene + 25 * (time == MIDDLE) * ((x - 2 * y).abs() < 2)
    light = torch.stack([scene, 100 + 0.2 * scene + time], 1)
    return (light + 5 * torch.randn(light.shape, generator=generator)).round()


def _noise(frame: Tensor, channel: int) -> Noise:
    """The variance is a fifth of the brightness."""
    quarter = torch.nn.functional.pad(MEAN[4](frame[:1]), (1, 1, 1, 1), mode="reflect")
    return Noise(NEAR(quarter)[:, 1:-1, 1:-1] / 5 * TAILS, SPECTRUM[None], torch.tensor([[channel, TAILS, STATIC, 0]]))


def _recur(recursion: core.Recursion, film: Tensor, jumps: Tensor) -> list[tuple[Estimate, Estimate]]:
    """Each channel's last estimate and prediction."""
    pasts, shifts = [core.Past.unknown(channel[None]) for channel in film[0]], []
    results: list[tuple[Estimate, Estimate]] = []
    hook = recursion.predictor.register_forward_hook(lambda _module, _inputs, outputs: shifts.append(outputs[0]))
    for t, (frame, jump) in enumerate(zip(film, jumps, strict=True)):
        results, searched = [], jump.view(2, 1, 1, 1).expand(2, 1, HEIGHT // 8, WIDTH // 8)
        for channel, past in enumerate(pasts):
            pasts[channel], *pair = recursion(frame[channel, None], past, searched, _noise(frame, channel))
            pasts[channel] = pasts[channel] if t else pasts[channel]._replace(motion=past.motion)
            results.append((pair[0], pair[1]))
            searched = shifts[-1]
    hook.remove()
    return results


@torch.no_grad()
def write() -> None:
    """The clip; `fast`'s and `balanced`'s last frame; and `best`'s middle one. All are little-endian floats."""
    film, jumps = _film(), JUMP * (torch.arange(FRAMES) == MIDDLE + 1)[:, None]
    parts = [film]
    balanced = weights.load(core.balanced(), "balanced")
    for model in weights.load(core.fast(), "fast"), balanced:
        lasts = _recur(model.recursion, film, jumps)
        parts += [model.shrinker(estimate, _noise(film[-1], channel)) for channel, (estimate, _) in enumerate(lasts)]
    forward = _recur(balanced.recursion, film[: MIDDLE + 1], jumps[: MIDDLE + 1])
    backward = _recur(balanced.recursion, film[MIDDLE:].flip(0), -jumps.roll(-1, 0)[MIDDLE:].flip(0))
    smoother = weights.load(core.Smoother(), "best")
    parts += [smoother(forward[channel][0], backward[channel][1], _noise(film[MIDDLE], channel)) for channel in (0, 1)]
    torch.cat([part.flatten() for part in parts]).numpy().astype("<f4").tofile(PATH)
