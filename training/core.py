"""The stages of `auto`'s core, put together. The C# in src/VideoDenoise.Filters/Auto is held to this."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from noise import Noise
from predict import UNKNOWN, Motion, Predictor, carry, challenge, relight, warp
from shrink import DctShrinker, PyramidShrinker
from update import Estimate, Merger, Updater, detect


class Past(NamedTuple):
    """Every tensor ends in (batch, rows, columns)."""

    picture: Tensor
    maps: Tensor
    motion: Motion

    @staticmethod
    def unknown(frame: Tensor) -> "Past":
        maps = torch.zeros_like(frame[:, ::4, ::4]).repeat(Updater.MAPS, 1, 1, 1)
        maps[:3] = UNKNOWN
        return Past(frame, maps, Motion.at_rest(frame))


class Recursion(nn.Module):
    """Averages frames along their motion."""

    def __init__(self, predicting: int, updating: int) -> None:
        super().__init__()
        self.predictor, self.updater = Predictor(predicting), Updater(updating)

    def forward(self, frame: Tensor, past: Past, searched: Tensor, noise: Noise) -> tuple[Past, Estimate, Estimate]:
        """Gives the new past, the estimate and the prediction. Colour is moved by `searched`, its brightness's motion."""
        with torch.no_grad():
            replaced = challenge(frame, past.picture, past.maps[0], past.motion.velocity, searched, noise)
        motion = past.motion._replace(velocity=torch.where(replaced, searched, past.motion.velocity))
        shift, gain, offset, motion = self.predictor(frame, past.picture, past.maps[1], motion, replaced, noise)
        shift = torch.where(noise.is_colour, searched, shift)
        moved = warp(past.picture, shift)
        tinted = moved + (frame - moved).detach().mean((-2, -1), keepdim=True)
        predicted = torch.where(noise.is_colour, tinted, relight(moved, gain, offset))
        maps, outside = carry(past.maps, shift)
        maps = torch.cat([torch.where(outside, UNKNOWN, maps[:3]), maps[3:]])
        picture, maps, estimate, prediction = self.updater(frame, predicted, maps, noise)
        return Past(picture, maps, motion), estimate, prediction


class Causal(nn.Module):
    """`fast` and `balanced`."""

    def __init__(self, recursion: Recursion, shrinker: DctShrinker | PyramidShrinker) -> None:
        super().__init__()
        self.recursion, self.shrinker = recursion, shrinker

    def forward(self, frame: Tensor, past: Past, searched: Tensor, noise: Noise) -> tuple[Tensor, Tensor, Past]:
        """Gives the clean frame, the prediction and the new past."""
        past, estimate, prediction = self.recursion(frame, past, searched, noise)
        return self.shrinker(estimate, noise), prediction.picture, past


class Smoother(nn.Module):
    """What `best` makes of `balanced`'s recursion, run both ways."""

    def __init__(self) -> None:
        super().__init__()
        self.merger, self.shrinker = Merger(48), DctShrinker(64)

    def forward(self, forward: Estimate, backward: Estimate, noise: Noise) -> Tensor:
        clean: Tensor = self.shrinker(self.merger(forward, backward, noise), noise)
        return clean


class Still(nn.Module):
    """Cleans a frame that has no past. Of the context, it gets only the powers of the frame's own detail."""

    def __init__(self) -> None:
        super().__init__()
        self.shrinker = DctShrinker(48)

    def ignore_memory(self) -> None:
        """Three inputs are zero in training, but hold another gate's memory in the product."""
        self.shrinker.gate.first.data[:, 19:22] = 0

    def forward(self, frame: Tensor, noise: Noise) -> Tensor:
        features, _ = detect(frame, 0 * frame, torch.zeros(()), noise.variance, noise)
        estimate = Estimate(frame, torch.ones_like(features[:3]), torch.cat([0 * features[:3], features[-2:]]))
        clean: Tensor = self.shrinker(estimate, noise)
        return clean


def fast() -> Causal:
    return Causal(Recursion(24, 16), PyramidShrinker(16))


def balanced() -> Causal:
    return Causal(Recursion(24, 24), DctShrinker(24))
