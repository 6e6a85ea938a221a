"""Makes a preset's gates again, from generated clips alone, on one core. `best` and `measure` build on `balanced`."""

import argparse
from collections.abc import Iterator

import torch
from torch import Tensor, nn

import causal
import core
import reference
import smoothing
import stills
import weights
from clips import Clips
from optimiser import Soap

STEPS = {"fast": 10000, "balanced": 14000, "best": 8000, "measure": 5000, "still": 4000}
RATE, WARM_UP = 0.008, 30

# Times the subjects' prices. Small gates tell a subject from noise less well, and the merge halves the noise once more.
# Either would otherwise be worth a little of every subject.
SURCHARGES = {"fast": 1.3, "balanced": 1.0, "best": 1.3, "measure": 1.0}


def prepare(preset: str, clips: Clips) -> tuple[nn.Module, Iterator[Tensor]]:
    if preset == "best":
        smoother = core.Smoother()
        recursion = weights.load(core.balanced(), "balanced").recursion
        return smoother, smoothing.losses(smoother, recursion, clips.draw, SURCHARGES[preset])
    if preset == "still":
        still = core.Still()
        return still, stills.losses(still, clips)
    model = core.fast() if preset == "fast" else core.balanced()
    if preset == "measure":
        weights.load(model, "balanced")
    return model, causal.losses(model, clips.draw, SURCHARGES[preset])


def train(model: nn.Module, losses: Iterator[Tensor], steps: int, rate: float) -> None:
    optimiser, recent = Soap(model.parameters()), []
    for step, loss in zip(range(steps), losses, strict=False):
        torch.autograd.backward(loss)
        if torch.isfinite(nn.utils.clip_grad_norm_(model.parameters(), 2)):
            optimiser.step(rate * min((step + 1) / WARM_UP, 1, 0.02 + 1.7 * (1 - step / steps)))
            recent.append(loss.item())
        model.zero_grad()
        if step % 500 == 499:
            print(f"step {step + 1} of {steps}: loss {sum(recent) / len(recent):.3f}", flush=True)
            recent.clear()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("preset", choices=STEPS)
    parser.add_argument("--steps", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--resume", action="store_true", help="go on from the saved gates, at half the rate")
    args = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    model, losses = prepare(args.preset, Clips(args.seed, args.preset == "measure"))
    if args.resume:
        weights.load(model, args.preset)
    train(model, losses, args.steps or STEPS[args.preset], RATE / 2 if args.resume else RATE)
    if isinstance(model, core.Still):
        model.ignore_memory()
    weights.save(model, args.preset)
    reference.write()


if __name__ == "__main__":
    main()
