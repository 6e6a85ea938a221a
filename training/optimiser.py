"""Adam in the eigenbasis of each matrix's gradients (SOAP: Vyas and others, 2024).

The gates' inputs are strongly correlated, so plain Adam needs several times as many steps.
"""

from collections.abc import Iterable

import torch
from torch import Tensor


class Soap:
    def __init__(self, matrices: Iterable[Tensor]) -> None:
        self._matrices = [_Matrix(matrix) for matrix in matrices]
        self._steps = 0

    @torch.no_grad()
    def step(self, rate: float) -> None:
        self._steps += 1
        for matrix in self._matrices:
            matrix.step(rate, self._steps)


class _Matrix:
    def __init__(self, weights: Tensor) -> None:
        self._weights = weights
        self._mean, self._power = torch.zeros(2, *weights.shape)
        self._covariances = [torch.zeros(side, side) for side in weights.shape]
        self._bases = [torch.eye(side) for side in weights.shape]

    def step(self, rate: float, steps: int) -> None:
        gradient, self._weights.grad = self._weights.grad, None
        assert gradient is not None
        left, right = self._bases
        self._mean.lerp_(gradient, 0.1)
        self._power.lerp_((left.T @ gradient @ right) ** 2, 0.02)
        scale = (self._power / (1 - 0.98**steps)).sqrt() + 1e-8
        self._weights -= rate * left @ (left.T @ self._mean @ right / scale) @ right.T
        self._covariances[0].lerp_(gradient @ gradient.T, 0.02)
        self._covariances[1].lerp_(gradient.T @ gradient, 0.02)
        if steps % 10 == 1:
            self._bases = [torch.linalg.eigh(covariance.double())[1].float() for covariance in self._covariances]
            self._power = (self._bases[0].T @ left) ** 2 @ self._power @ (right.T @ self._bases[1]) ** 2
