"""The linear filters and elementary functions of the core, in the forms that the C# kernels use.

Pictures and maps are (..., rows, columns). Past an edge they continue as their mirror image, edge sample included.
"""

from collections.abc import Callable, Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

Matrix = NDArray[np.floating]


def mirror(index: int, length: int) -> int:
    index %= 2 * length
    return min(index, 2 * length - 1 - index)


class Separable:
    """A filter along one axis, held as a matrix for each length. On small pictures that is the quickest form."""

    def __init__(self, build: Callable[[int], Matrix]) -> None:
        self.build = build
        self._matrices: dict[int, Tensor] = {}

    def __call__(self, picture: Tensor) -> Tensor:
        return self.down(self.across(picture))

    def across(self, picture: Tensor) -> Tensor:
        return picture @ self._matrix(picture.shape[-1]).T

    def down(self, picture: Tensor) -> Tensor:
        return self._matrix(picture.shape[-2]) @ picture

    def _matrix(self, length: int) -> Tensor:
        if length not in self._matrices:
            self._matrices[length] = torch.tensor(self.build(length), dtype=torch.float32)
        return self._matrices[length]


def convolution(taps: Sequence[float] | Matrix, step: int = 1) -> Separable:
    """The taps are centred on each run of `step` samples."""

    def build(length: int) -> Matrix:
        matrix = np.zeros((length // step, length))
        for row, tap in np.ndindex(len(matrix), len(taps)):
            matrix[row, mirror(step * row + tap - (len(taps) - step) // 2, length)] += taps[tap]
        return matrix

    return Separable(build)


def bilinear(factor: int) -> Separable:
    tent = convolution(1 - abs(np.arange(2 * factor) + 0.5 - factor) / factor, factor)
    return Separable(lambda length: tent.build(factor * length).T)


def nearest(factor: int) -> Separable:
    return Separable(lambda length: np.eye(length).repeat(factor, 0))


MEAN = {side: convolution([1 / side] * side, side) for side in (2, 4, 8)}
ENLARGE = {factor: bilinear(factor) for factor in (2, 4, 8)}
REPEAT = {factor: nearest(factor) for factor in (2, 4)}
NEAR = convolution(np.array([1, 2, 1]) / 4)
WIDE = convolution(np.array([1, 2, 2, 2, 1]) / 8)
REDUCE = convolution(np.array([1, 3, 3, 1]) / 8, 2)
SLOPE = convolution([-0.5, 0, 0.5])
SLOPE_IN_BLOCKS = Separable(lambda length: np.kron(np.eye(length // 8), SLOPE.build(8)))

COSINES = np.cos(np.pi * np.arange(8)[:, None] * (np.arange(8) + 0.5) / 8) * np.sqrt([[1 / 8]] + [[1 / 4]] * 7)
TAPER = np.array([0.125, 0.35, 0.65, 0.875, 0.875, 0.65, 0.35, 0.125])


def _blocks(basis: Matrix, length: int) -> Matrix:
    return np.concatenate([convolution(wave, 4).build(length) for wave in basis])


# Blocks of eight, centred on each cell of four. The result is ordered by frequency, and then by cell.
DCT = Separable(lambda length: _blocks(COSINES, length))
INVERSE_DCT = Separable(lambda length: _blocks(COSINES * TAPER, length // 2).T)


def mirrored(picture: Tensor, reach: int) -> Tensor:
    for axis in -1, -2:
        length = picture.shape[axis]
        picture = picture.index_select(axis, torch.tensor([mirror(i, length) for i in range(-reach, length + reach)]))
    return picture


def greatest_near(cells: Tensor) -> Tensor:
    """Over 3x3."""
    return torch.nn.functional.max_pool2d(cells, 3, 1, 1)


def log2(value: Tensor) -> Tensor:
    """Read from a float's bits: exact at powers of two, and straight between them. It has the true one's gradient."""
    fixed = value.detach()
    return fixed.view(torch.int32) / 2**23 - 127 + (value - fixed) / (fixed * 0.6931)


def exp2(value: Tensor) -> Tensor:
    """The inverse of `log2`."""
    value = value.clamp(-20, 20)
    fixed = value.detach()
    return ((fixed + 127) * 2**23).int().view(torch.float32) * (1 + 0.6931 * (value - fixed))


def sigmoid(value: Tensor) -> Tensor:
    return 1 / (1 + exp2(-value))
