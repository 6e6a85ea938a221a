"""Trains the gate for frames that have no past: stills, and `temporal=off`."""

from collections.abc import Callable, Iterator

import torch
from torch import Tensor
from torch.utils._pytree import tree_map

from chance import uniform
from clips import Clips
from core import Still
from loss import picture_loss, subject_loss
from noise import Noise

BATCH, POOL = 48, 8000


def losses(model: Still, clips: Clips) -> Iterator[Tensor]:
    pool: list[tuple[Tensor, Tensor, Tensor, Noise, Tensor]] = []
    step: Callable[..., Tensor] = model
    while True:
        for _ in range(3 if pool else 300):
            clip = clips.make(is_still=True)
            for t in 0, -1:
                noise = clip.noise._replace(variance=clip.noise.variance[t])
                pool.append(tree_map(Tensor.clone, (clip.frames[t], clip.truth[t], clip.subject[t], noise, clip.price)))
        del pool[:-POOL]
        batch = (pool[int(uniform(0, len(pool)))] for _ in range(BATCH))
        frames, truth, subject, noise, price = tree_map(lambda *parts: torch.stack(parts), *batch)
        error = (step(frames, noise) - truth)[None]

        # One frame cannot tell a faint subject from the scene, so only those that pass quickly have a price.
        price = price * (1 - price[:, 1:]) / 8
        yield picture_loss(error, noise.traits[:, 1]) + subject_loss(error, (frames - truth)[None], subject[None], [], price)
        if step is model:
            step = torch.compile(model, dynamic=False)
