"""Clips to train on: a scene and perhaps a subject, as a sensor records them."""

from typing import NamedTuple

import torch
from torch import Tensor

import subjects
from chance import happens, pick, span, uniform, wander
from noise import Noise
from operators import NEAR, REPEAT, SLOPE
from scenes import Scene, Scenes
from sensors import Sensor

STRIDE = 6  # a clip's length is a multiple of this

# For each kind of subject: how often it is drawn, the price of losing it against the logarithm of the error, and
# whether it lasts.
KINDS: dict[str, tuple[float, float, bool]] = {
    "none": (46, 0, False),
    "particles": (14, 4.5, False),
    "stars": (6, 14, True),
    "spots": (5, 12, False),
    "discs": (9, 26, False),
    "threads": (11, 32, False),
    "waves": (6, 11, False),
    "fronts": (4, 7, False),
    "cracks": (4, 6, False),
    "pulses": (9, 26, True),
    "vibration": (8, 8, True),
}

# `measure` has a high price on every kind, and meets subjects more often and down to a share of their height.
MEASURING = {kind: (share, 45, lasts) for kind, (share, price, lasts) in KINDS.items() if price} | {
    "none": (0, 0, False),
    "vibration": (24, 120, True),
}
FAINTEST = 0.45


class Clip(NamedTuple):
    """The noise has a mean variance of about 1. Time is the first axis of all but `price` and the noise's traits."""

    frames: Tensor
    truth: Tensor
    subject: Tensor
    motion: Tensor  # of each 8x8 block
    searched: Tensor  # stands in for the block search
    noise: Noise
    price: Tensor

    def flipped(self, axis: int) -> "Clip":
        frames, truth, subject, motion, searched, variance = (maps.flip(axis) for maps in (*self[:5], self.noise.variance))
        for vectors in motion, searched:
            vectors[:, -1 - axis] *= -1
        return Clip(frames, truth, subject, motion, searched, self.noise._replace(variance=variance), self.price)


class Clips:
    """Making a clip takes as long as training on it, so each is used a few times, mirrored."""

    def __init__(self, seed: int, is_for_measuring: bool = False) -> None:
        self._scenes, self._is_for_measuring = Scenes(seed), is_for_measuring
        self._kinds = MEASURING if is_for_measuring else KINDS
        self._recent: list[Clip] = []

    def draw(self) -> Clip:
        if len(self._recent) < 24 or happens(0.35):
            self._recent = [*self._recent[-400:], self.make()]
            return self._recent[-1]
        index = int(uniform(0, len(self._recent)))
        self._recent[index] = self._recent[index].flipped(-1 - pick(1, 1))
        return self._recent[index]

    def make(self, is_still: bool = False) -> Clip:
        """A still's noise is measured in one frame."""
        is_video = happens(0.3 if self._is_for_measuring else 0.74)
        is_colour = happens(0.33 if is_video else 0.04)
        kind = "none" if is_video and happens(0.85) else list(self._kinds)[pick(*(share for share, *_ in self._kinds.values()))]
        frames = STRIDE * int(1 if is_still else uniform(2, 5) if is_video else span(4, 24))
        sensor = Sensor(is_video, is_colour)
        if kind == "vibration":
            light, flow, subject = self._vibrating(frames, sensor)
        else:
            light, flow = self._background(
                frames, sensor, is_video, is_colour, is_plain=happens(0.6 if kind in ("particles", "stars") else 0.2)
            )
            height = span(FAINTEST, 1) if self._is_for_measuring else 1
            added, subject = (height * sensor.deviation(light) * part for part in self._subject(kind, frames))
            light, subject = (light + added).clamp(min=0), torch.maximum(subject, -light)

        noisy, light, noise = sensor.record(light, flow, is_still)
        unit = float((noisy - light).std())
        return Clip(
            noisy / unit,
            light / unit,
            subject / unit,
            flow[..., 4::8, 4::8].clone(),
            self._search(flow, is_colour),
            noise._replace(variance=noise.variance / unit**2),
            torch.tensor(self._kinds[kind][1:], dtype=torch.float32),
        )

    def _background(self, frames: int, sensor: Sensor, is_video: bool, is_colour: bool, is_plain: bool) -> Scene:
        light, flow = self._scenes.scene(frames, is_video, shake=None)
        shown = light
        if is_colour:
            shown = 0.5 + (torch.lerp(light, NEAR(light), uniform(0, 1)) - 0.5) * span(0.04, 0.6)
        elif is_plain:
            level = span(0.08, 0.5)
            light = shown = level + (light - 0.45) * level * span(0.01, 1.5)
        return Scene(sensor.resample(shown, light), flow)

    def _vibrating(self, frames: int, sensor: Sensor) -> tuple[Tensor, Tensor, Tensor]:
        """The light, its flow and the subject. Many vibrate too faintly for a few frames to show it."""
        is_faint, shake = happens(0.25 if self._is_for_measuring else 0.5), subjects.vibration(frames)
        shake = shake if is_faint else shake * span(0.04, 0.4)
        light, flow = self._scenes.scene(frames, is_brisk=False, shake=shake * (not is_faint))
        light = sensor.resample(light, light)
        subject = SLOPE.across(light) * shake[:, 0] + SLOPE.down(light) * shake[:, 1]
        if is_faint:
            subject = subject * min(span(0.012, 0.04) / float((subject / sensor.deviation(light)).std()), span(0.012, 0.04))
            light = (light + subject).clamp(min=0)
        return light, flow, subject

    @staticmethod
    def _subject(kind: str, frames: int) -> tuple[Tensor, Tensor]:
        """What is added to the scene, and the part of it that has a price."""
        if kind in ("cracks", "pulses", "stars"):
            return getattr(subjects, kind)(frames)
        if kind in subjects.SHAPES:
            subject = subjects.events(frames, kind)
        else:
            subject = torch.zeros(()) if kind == "none" else getattr(subjects, kind)(frames)
        return subject, subject

    @staticmethod
    def _search(flow: Tensor, is_colour: bool) -> Tensor:
        """The truth, a little off and sometimes wrong. Colour gets what its brightness would have been moved by."""
        if is_colour:
            motion = flow[..., 4::8, 4::8]
            return motion + NEAR(wander(len(flow), 2, *motion.shape[1:])) * span(0.1, 1) * (0.1 + flow.std().clamp(max=1))
        motion = flow[..., 7::16, 7::16]
        wrong = torch.rand_like(motion[:, :1]) < 0.04
        return REPEAT[2](motion + torch.randn_like(motion) * (span(0.1, 0.4) + 3 * wrong))
