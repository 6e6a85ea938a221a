"""Trains `fast` or `balanced`. Gradients reach back a few frames, and the past carries on to each clip's end."""

from collections.abc import Callable, Iterator

import torch
from torch import Tensor
from torch.nn import functional
from torch.utils._pytree import tree_map

from clips import STRIDE, Clip
from core import Causal, Past
from loss import picture_loss, prediction_loss, subject_loss
from noise import Noise

BATCH = 12


def _restarted(past: Past | None, frames: Tensor, begins: Tensor) -> Past:
    """Without its gradients so far, and made anew for the clips that begin."""
    fresh = Past.unknown(frames)
    return tree_map(lambda new, old: torch.where(begins, new, old.detach()).contiguous().requires_grad_(), fresh, past or fresh)


def losses(model: Causal, draw: Callable[[], Clip]) -> Iterator[Tensor]:
    clips, starts = [draw() for _ in range(BATCH)], [0] * BATCH
    step: Callable[..., tuple[Tensor, Tensor, Past]] = model
    past = None
    while True:

        def cut(select: Callable[[Clip], Tensor], lag: int = 0) -> Tensor:
            parts = [select(clip)[max(t - lag, 0) : t + STRIDE - lag] for clip, t in zip(clips, starts, strict=True)]
            return torch.stack([functional.pad(p, (0, 0, 0, 0, STRIDE - len(p), 0)) if lag else p for p in parts], -3)

        frames, searched, variances = cut(lambda c: c.frames), cut(lambda c: c.searched), cut(lambda c: c.noise.variance)
        spectra, traits = (torch.stack([clip.noise[i] for clip in clips]) for i in (1, 2))
        past = _restarted(past, frames[0], torch.tensor(starts).view(-1, 1, 1) == 0)
        cleaned, predictions, mismatch = [], [], torch.zeros(())
        for frame, vectors, variance in zip(frames, searched, variances, strict=True):
            clean, predicted, past = step(frame, past, vectors, Noise(variance, spectra, traits))
            cleaned.append(clean)
            predictions.append(predicted)
            mismatch = mismatch + past.motion.mismatch.mean() / STRIDE
        truth = cut(lambda c: c.truth)
        error = torch.stack(cleaned) - truth
        now, *earlier = (cut(lambda c: c.subject, lag) for lag in range(4))
        price = torch.stack([clip.price for clip in clips])
        lost = subject_loss(error, frames - truth, now, [earlier[0], earlier[1] + earlier[2]], price)
        yield picture_loss(error, traits[:, 1]) + lost + prediction_loss(torch.stack(predictions) - truth, mismatch)

        for i, clip in enumerate(clips):
            starts[i] = (starts[i] + STRIDE) % len(clip.frames)
            clips[i] = clip if starts[i] else draw()
        if step is model:
            # The first round has built every filter's matrix, which the compiler takes as constants.
            step = torch.compile(model, dynamic=False)
