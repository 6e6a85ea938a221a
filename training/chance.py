"""Random numbers in the forms that scenes need."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

HEIGHT, WIDTH = 48, 96
Y, X = torch.meshgrid(torch.arange(HEIGHT) * 1.0, torch.arange(WIDTH) * 1.0, indexing="ij")
PLACES = torch.stack([X, Y])


def uniform(low: float = 0, high: float = 1) -> float:
    return low + (high - low) * float(torch.rand(()))


def happens(chance: float) -> bool:
    return uniform() < chance


def span(low: float, high: float) -> float:
    """Even on a logarithmic scale."""
    return float(np.exp(uniform(np.log(low), np.log(high))))


def pick(*weights: float) -> int:
    return int(torch.multinomial(torch.tensor(weights, dtype=torch.float32), 1))


def field(spacing: float) -> Tensor:
    """Two smooth random pictures, which change over about `spacing` pixels."""
    knots = torch.randn(1, 2, 2 + int(HEIGHT / spacing), 2 + int(WIDTH / spacing))
    return functional.interpolate(knots, (HEIGHT, WIDTH), mode="bicubic", align_corners=True)[0]


def wander(frames: int, memory: float, *shape: int) -> Tensor:
    """Series of deviation 1 that forget their past over `memory` frames."""
    keep, series = float(np.exp(-1 / memory)), torch.randn(frames, *shape)
    for t in range(1, frames):
        series[t] = keep * series[t - 1] + (1 - keep**2) ** 0.5 * series[t]
    return series
