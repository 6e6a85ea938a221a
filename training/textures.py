"""Generated pictures for scenes to be cut from. No photograph is used."""

import numpy as np
import torch
from numpy.typing import NDArray
from scipy import fft, ndimage
from torch import Tensor

SIDE = 512
Picture = NDArray[np.float64]


def _cloud(rng: np.random.Generator, slope: float, stretch: float = 1) -> Picture:
    frequency = np.hypot(fft.fftfreq(SIDE)[:, None] * stretch, fft.rfftfreq(SIDE)) + 1 / SIDE
    waves: Picture = fft.irfft2(fft.rfft2(rng.normal(size=(SIDE, SIDE))) / frequency**slope)
    return (waves - waves.mean()) / waves.std()


def _dead_leaves(rng: np.random.Generator) -> Picture:
    """Shapes that hide one another, with sizes spread as in photographs. Some have a grain, stripes or a grid."""
    picture, least, contrast = np.full((SIDE, SIDE), 0.45), 1.8 * 7 ** rng.random(), rng.uniform(0.08, 0.2)
    grains = [_cloud(rng, rng.uniform(0.4, 1.7), float(rng.choice([1, 1, 0.25, 4]))) for _ in range(5)]
    upright, grain, ground = rng.random(), rng.uniform(0.015, 0.08), 0.45 + 0.13 * _cloud(rng, 1.8)
    for radius in np.minimum(least / np.sqrt(rng.random(int(rng.uniform(2e4, 1e5) / least**2)) + 1e-4), 170):
        (cx, cy), reach = rng.integers(SIDE, size=2), int(1.5 * radius) + 2
        box = np.s_[max(cy - reach, 0) : min(cy + reach, SIDE), max(cx - reach, 0) : min(cx + reach, SIDE)]
        y, x = np.ogrid[box]
        turn = rng.integers(2) + rng.normal(0, 0.04) if rng.random() < upright else 2 * rng.random()
        place = (x - cx + rng.random() + 1j * (y - cy + rng.random())) * 1j**turn
        u, v, aspect = place.real, place.imag, rng.uniform(0.2, 1) ** rng.choice([1, 1, 3])
        if rng.random() < 0.5:
            outside = np.maximum(abs(u) - radius, abs(v) - radius * aspect)
        else:
            outside = (np.hypot(u, v / aspect) - radius) * aspect + rng.choice([0, 0.15]) * radius * grains[0][box]
        shade = ground[cy, cx] + rng.normal(0, contrast) + u / radius * rng.normal(0, 0.04)
        shade = shade + grains[rng.integers(5)][box] * rng.exponential(grain)
        if rng.random() < 0.2:
            stripes = np.sin(u * rng.uniform(0.2, 1.5)) + rng.integers(2) * np.sin(v * rng.uniform(0.2, 1.5))
            shade = shade + rng.exponential(0.07) * np.tanh(2 * stripes)
        picture[box] += np.clip(0.5 - outside / rng.choice([1, 1, 1, 3, 8]), 0, 1) * (shade - picture[box])
    blurred: Picture = ndimage.gaussian_filter(picture, rng.choice([0.4, 0.6, 0.7, 0.8, 1, 1.6]))
    return blurred


def _speckles(rng: np.random.Generator) -> Picture:
    waves: Picture = ndimage.gaussian_filter(rng.normal(size=(SIDE, SIDE)), rng.uniform(1.3, 3.5))
    return 0.5 + 0.22 * waves / waves.std()


def _seeding(rng: np.random.Generator) -> Picture:
    points = (rng.random((SIDE, SIDE)) < 10 ** rng.uniform(-2.8, -1.4)) * rng.uniform(0.3, 1, (SIDE, SIDE))
    width = rng.uniform(1, 2)
    spots: Picture = ndimage.gaussian_filter(points, width)
    return 0.08 + spots * 2 * np.pi * width**2


def textures(seed: int) -> list[Tensor]:
    """Their light lies between 0 and about 1."""
    rng = np.random.default_rng(seed)
    kinds = [_dead_leaves] * 48 + [_speckles] * 6 + [_seeding] * 6
    return [torch.tensor(np.clip(kind(rng), 0.01, 1.4), dtype=torch.float32) for kind in kinds]
