"""What the core is told of the noise."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

CONDITIONS = 6


def _level_shares() -> Tensor:
    """Each DCT coefficient's share in the fine, middle and coarse level of a pyramid of 2x2 means."""
    half, quarter = (np.cos(np.pi * np.arange(8) / period) ** 2 for period in (16, 8))
    half, quarter = np.outer(half, half).ravel(), np.outer(quarter, quarter).ravel()
    shares = np.stack([1 - half, half * (1 - quarter), half * quarter])
    return torch.tensor(shares / shares.sum(1, keepdims=True), dtype=torch.float32)


LEVEL_SHARES = _level_shares()


class Noise(NamedTuple):
    """The first axis is the batch's. DCT coefficient k has a power of `variance * spectrum[k]`."""

    variance: Tensor  # for each 4x4 cell
    spectrum: Tensor
    traits: Tensor  # whether it is colour, how heavy the tails are, the static share, and the share of impulses

    @property
    def levels(self) -> Tensor:
        """The spectrum's mean in each level."""
        return (LEVEL_SHARES @ self.spectrum.T)[..., None, None]

    @property
    def is_colour(self) -> Tensor:
        return self.traits[:, 0, None, None] > 0

    @property
    def static(self) -> Tensor:
        return self.traits[:, 2, None, None]

    @property
    def conditions(self) -> Tensor:
        """The inputs of the gates that hold for a whole frame."""
        fine, middle, coarse = self.levels[..., 0, 0].log2()
        colour, tails, static, impulses = self.traits.T
        return torch.stack([2 * colour, fine - middle, coarse - middle, 2 * tails.log2(), 2 * static, 8 * impulses], 1)
