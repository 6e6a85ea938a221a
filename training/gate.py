"""The trained part of the core."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn

from noise import CONDITIONS, Noise


class Gate(nn.Module):
    """outputs = B relu(A (features, conditions, 1)) + b, for each cell by itself."""

    def __init__(self, features: int, hidden: int, start: Sequence[float]) -> None:
        """`start` is roughly what it gives before any training."""
        super().__init__()
        inputs = features + CONDITIONS
        self.first = nn.Parameter(torch.randn(hidden, inputs + 1) * 0.3 / inputs**0.5)
        self.second = nn.Parameter(torch.cat([torch.randn(len(start), hidden) * 0.03, torch.tensor(start)[:, None]], 1))

    def forward(self, features: Sequence[Tensor], noise: Noise) -> Tensor:
        inputs = torch.cat([maps if maps.dim() == 4 else maps[None] for maps in features])
        count, *shape = inputs.shape
        bias = self.first[:, count:-1] @ noise.conditions.T + self.first[:, -1:]
        hidden = (self.first[:, :count] @ inputs.flatten(1)).view(-1, *shape) + bias[..., None, None]
        return (self.second[:, :-1] @ hidden.relu().flatten(1) + self.second[:, -1:]).view(-1, *shape)
