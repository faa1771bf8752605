"""Futures: sets of lever values, each with a weight."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gep.case import Case, InputError
from gep.studies.levers import find_lever

MOST_FUTURES = 100
NAMES = ("Low", "Middle", "High")

Ranges = Mapping[str, tuple[float, float, float]]  # by lever: its low, middle and high value


@dataclass(frozen=True)
class Future:
    name: str
    weight: float  # those of a set add up to 1
    values: dict[str, float]


def three_futures(ranges: Ranges, weights: Sequence[float]) -> list[Future]:
    """Every input at its low value, its middle and its high. Weights are in any unit."""
    if not all(0 <= weight < math.inf for weight in weights) or not sum(weights):
        raise InputError("weights: expected numbers of 0 or more, and not all 0")
    return [
        Future(name, weight / sum(weights), {key: three[at] for key, three in ranges.items()})
        for at, (name, weight) in enumerate(zip(NAMES, weights, strict=True))
    ]


def sampled_futures(case: Case, ranges: Ranges, count: int, seed: int = 0) -> list[Future]:
    """Inputs drawn independently, each from a triangle that peaks at its middle value.

    A Latin hypercube spreads even a few samples over each input's whole range.
    """
    if not 2 <= count <= MOST_FUTURES:
        raise InputError(f"expected 2 to {MOST_FUTURES} futures, found {count}")
    random, drawn = np.random.default_rng(seed), {}
    for key, (low, middle, high) in ranges.items():
        if not min(low, high) <= middle <= max(low, high) < math.inf:
            title = find_lever(case, key).title
            raise InputError(f"{title}: expected a middle value between the low and the high")
        low, high = sorted((low, high))
        shares = (random.permutation(count) + random.random(count)) / count
        rising = low + np.sqrt(shares * (high - low) * (middle - low))
        falling = high - np.sqrt((1 - shares) * (high - low) * (high - middle))
        decimals = 2 - math.floor(math.log10(high - low)) if high > low else 12
        drawn[key] = np.where(rising < middle, rising, falling).round(decimals).clip(low, high)
    return [
        Future(f"Future {at + 1}", 1 / count, {k: float(v[at]) + 0.0 for k, v in drawn.items()})
        for at in range(count)
    ]
