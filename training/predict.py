"""Moves the past onto a new frame, and into its light. Motion is an offset into the past, for each 8x8 block."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from gate import Gate
from noise import Noise
from operators import ENLARGE, MEAN, NEAR, REPEAT, SLOPE, SLOPE_IN_BLOCKS, WIDE, convolution, log2, sigmoid

UNKNOWN = 64.0  # the variance of a past that counts for nothing

# How many pixels' worth of evidence a block, NEAR and WIDE have.
PIXELS = 64, 455, 1337

# Undoes the blur of a block's mean and of the interpolation between blocks.
SHARPEN = convolution([-1 / 8, 5 / 4, -1 / 8])

# Interpolation, centred on the nearest sample. Row n has the factor of the fraction's power n + 1 in the taps 1, 2, ...
# places ahead. Those behind are the same for the opposite fraction, and all add up to one.
# The past is moved again and again, so errors add up. These leave the least in an average along a steady motion, with
# gains of 0.03 to 0.3, of a picture whose power falls as the frequency's square. The short ones do for a trial.
SHORT = torch.tensor([[0.771, -0.1435], [1.0442, -0.1529], [-0.4421, 0.2474], [-1.2977, 0.3693]])
EXACT = torch.tensor(
    [
        [0.9065, -0.333, 0.1239, -0.0291],
        [1.0586, -0.2568, 0.0793, -0.0156],
        [-0.5029, 0.4426, -0.1884, 0.0478],
        [-0.756, 0.3155, -0.0576, -0.0053],
    ]
)


class Motion(NamedTuple):
    """What is remembered for each block."""

    velocity: Tensor
    shifts: Tensor  # running sums of the fitted shift, across and down, at four scales
    lights: Tensor  # the same of the light, at two
    powers: Tensor  # slow means of those six fits' squares
    light: Tensor  # the last change of light
    shift: Tensor  # only for training: the last motion
    mismatch: Tensor  # the same: its gradient is that of the error that the last velocity left

    @staticmethod
    def at_rest(frame: Tensor) -> "Motion":
        zero = torch.zeros_like(frame[:, ::8, ::8])
        velocity, shifts, lights, powers = (zero.repeat(count, 1, 1, 1) for count in (2, 8, 2, 6))
        return Motion(velocity, shifts, lights, powers + 1, zero, velocity, zero)


def patches(picture: Tensor, offsets: Tensor, side: int, size: int) -> Tensor:
    """(..., row, column, y, x): for each square of `side`, `size` samples each way from its corner plus its offset."""
    *_, batch, height, width = picture.shape
    span = torch.arange(size)
    x = (torch.arange(0, width, side) + offsets[0].long())[..., None, None] + span
    y = (torch.arange(0, height, side)[:, None] + offsets[1].long())[..., None, None] + span[:, None]
    places = (torch.arange(batch).view(-1, 1, 1, 1, 1) * height + y.clamp(0, height - 1)) * width
    return picture.flatten(-3)[..., places + x.clamp(0, width - 1)]


def joined(squares: Tensor) -> Tensor:
    return squares.transpose(-3, -2).flatten(-4, -3).flatten(-2)


def warp(picture: Tensor, motion: Tensor, factors: Tensor = EXACT) -> Tensor:
    whole, reach = (motion.detach() + 0.5).floor(), factors.shape[1]
    terms = [(motion - whole)[..., None] ** (power + 1) * row for power, row in enumerate(factors)]
    odd, even = (torch.stack(terms[first::2]).sum(0) for first in (0, 1))
    taps = torch.cat([(even - odd).flip(-1), 1 - 2 * even.sum(-1, keepdim=True), even + odd], -1)
    bands = torch.stack([nn.functional.pad(taps, (i, 7 - i)) for i in range(8)], -2)
    return joined(bands[1] @ patches(picture, whole - reach, 8, 8 + 2 * reach) @ bands[0].mT)


def carry(maps: Tensor, motion: Tensor) -> tuple[Tensor, Tensor]:
    """Moves maps by whole cells. Also says which cells come from outside."""
    offsets = (motion.detach() / 4 + 0.5).floor()
    rows, columns = maps.shape[-2:]
    x, y = REPEAT[2](offsets)
    x, y = x + torch.arange(columns), y + torch.arange(rows)[:, None]
    return joined(patches(maps, offsets, 2, 2)), (x < 0) | (x >= columns) | (y < 0) | (y >= rows)


def challenge(frame: Tensor, past: Tensor, variance: Tensor, velocity: Tensor, searched: Tensor, noise: Noise) -> Tensor:
    """Where a searched vector matches so much better than the kept velocity that it takes its place."""

    def cost(motion: Tensor) -> Tensor:
        change = frame - joined(patches(past, (motion + 0.5).floor(), 8, 8))
        ramp = change * (torch.arange(change.shape[-2]) % 8 - 3.5)[:, None]
        return MEAN[8](change**2) - MEAN[8](change) ** 2 - MEAN[8](ramp) ** 2 / 5.25 + 1e-3

    lead = (cost(velocity) / cost(searched) - 1).clamp(-0.5, 0.5) * ((velocity - searched).abs().amax(0) > 0.75)
    chance = 0.6 * noise.traits[:, 1, None, None] * variance[:, ::2, ::2].clamp(max=1).sqrt()
    return (lead > 0) & (lead + REPEAT[2](MEAN[2](lead)) > (0.2 + chance).clamp(max=0.95))


def fit_rows(change: Tensor, level: Tensor, variance: Tensor) -> tuple[Tensor, Tensor]:
    """Fits change = gain * level + offset to each row of blocks, as far as that explains the row."""

    def mean(values: Tensor) -> Tensor:
        return values.mean(-1, keepdim=True)

    chance, own, spread = mean(variance), change - mean(change), level - mean(level)
    gain = mean(own * spread) / (mean(spread**2) + 4 * chance)
    explained, left = mean(change) ** 2 + gain**2 * mean(spread**2), mean((own - gain * spread) ** 2)
    share = explained / (explained + (left - 1.3 * chance).relu() + 4 * chance / change.shape[-1])
    gain = gain.clamp(-0.75, 3)
    return share * gain, share * (mean(change) - gain * mean(level))


class Predictor(nn.Module):
    def __init__(self, hidden: int) -> None:
        super().__init__()
        self.gate = Gate(26, hidden, [-4, -2, -1, 1, -2, -2, -2, -1, -3, -5, -4, -1, -4])

    def forward(
        self, frame: Tensor, past: Tensor, variance: Tensor, motion: Motion, replaced: Tensor, noise: Noise
    ) -> tuple[Tensor, Tensor, Tensor, Motion]:
        """Gives this frame's motion, the gain and offset of its light, and what to remember."""
        velocity, power = motion.velocity, MEAN[2](noise.variance)
        with torch.no_grad():
            trial = warp(past, velocity, SHORT)
            terms = torch.stack([SLOPE.across(trial), SLOPE_IN_BLOCKS.down(trial), frame - trial, trial])
            means, first, second = MEAN[8](terms), [0, 0, 1, 0, 1, 2], [0, 1, 1, 2, 2, 2]
            moments = MEAN[8](terms[first] * terms[second]) - means[first] * means[second]
            xx, xy, yy, xr, yr, rr = moments / (power * noise.levels[1])
            gain, offset = fit_rows(means[2], means[3], power * noise.levels[2] / 64)
            light = means[2] - gain * means[3] - offset

        # A better velocity would have left less to fit. This is zero, but carries that gradient.
        dx, dy = velocity - velocity.detach()
        sums = torch.stack([xx, xy, yy, xr - xx * dx - xy * dy, yr - xy * dx - yy * dy])
        sums = sums / (1 + rr / 4)
        usual = 0.05 + (rr.flatten(1).median(1).values - 1).relu()[:, None, None]
        mismatch = -2 * (xr * dx + yr * dy) / (1 + rr / 4) / usual * ~noise.is_colour
        scales = torch.stack([sums, NEAR(sums), WIDE(sums), sums.mean((-2, -1), keepdim=True).expand_as(sums)], 1)
        pixels = torch.tensor([*PIXELS, frame[0].numel()]).view(-1, 1, 1, 1)
        a, b, c, u, v = scales
        a, c = a + 0.03 * (a + c) + 2 / pixels, c + 0.03 * (a + c) + 2 / pixels
        fits = torch.stack([c * u - b * v, a * v - b * u]) / (a * c - b * b)
        steps = torch.cat([fits[:, :3] - fits[:, 1:], fits[:, 3:]], 1)
        lights = torch.stack([NEAR(light) - WIDE(light), WIDE(light)])
        weight = sums[0] + sums[2] + 0.01
        pull = NEAR(weight * velocity) / NEAR(weight) - velocity

        def significance(shift: Tensor) -> Tensor:
            return (pixels * (a * shift[0] ** 2 + 2 * b * shift[0] * shift[1] + c * shift[1] ** 2) / 2).detach()

        unit = 1 / (power * noise.levels[2])
        shifts = 0.75 * motion.shifts + 0.66 * steps.detach().flatten(0, 1)
        lasting = 0.75 * motion.lights + 0.66 * lights
        now = torch.cat([significance(steps), lights**2 * unit * pixels[1:3]])
        powers = motion.powers + 0.06 * (now.clamp(max=16) - motion.powers)
        dissent, speed = pull.detach().square().sum(0), velocity.detach().square().sum(0)
        gates = self.gate(
            [
                log2(now + 0.5),
                log2(torch.cat([significance(shifts.view_as(steps)), lasting**2 * unit * pixels[1:3]]) + 0.5),
                2 * log2(powers + 0.1),
                log2((a + c)[::2].detach()) + 2,
                log2(64 * light**2 * unit + 0.5),
                2 * log2(rr.relu() + 0.1),
                log2(MEAN[2](variance.detach()) + 0.005) + 3,
                3.0 * replaced,
                log2(dissent + 0.001) + 6,
                log2(speed + 0.001) + 4,
            ],
            noise,
        )
        shares = sigmoid(gates)
        velocity = velocity + shares[8] * pull / (1 + dissent / 4) - shares[9] * velocity / (1 + 4 * speed)
        # A vibration can be too faint for any frame to show, so the frame's fit always counts, and the wide
        # one does where detail could carry a vibration.
        detail = (a + c)[2].detach() ** 2
        least = 0.85 * torch.stack([0 * detail, 0 * detail, detail / (detail + 0.1), torch.ones_like(detail)])
        steps = 1.25 * (least + (1 - least) * shares[:4]) * steps
        light = (shares[10:12] * lights).sum(0) + shares[12] * motion.light
        shift, velocity = (velocity + step.sum(1).clamp(-1.5, 1.5) for step in (steps, shares[4:8] * steps))
        kept = Motion(velocity, shifts, lasting, powers, light, shift, mismatch)
        return shift, SHARPEN.down(gain), SHARPEN.down(offset) + light, kept


def relight(moved: Tensor, gain: Tensor, offset: Tensor) -> Tensor:
    return moved * (1 + ENLARGE[8].down(gain)) + ENLARGE[8](offset)
