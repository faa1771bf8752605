"""Costed fleets, kept between solves so that an edit pays only for the stages it changes."""

from collections import OrderedDict
from dataclasses import dataclass
from hashlib import sha256
from threading import Lock

import numpy as np

from gep.model.limits import Limits
from gep.model.probabilistic.stage import ProbabilisticStage
from gep.solvers.exact.fleets import FleetSpace
from gep.solvers.exact.transition import in_box

_MOST_BYTES = 300e6
_MOST_STAGES = 2000


@dataclass(frozen=True)
class CostedFleets:
    """Every fleet in a box that meets all of a stage's limits, with its yearly cost."""

    low: np.ndarray
    high: np.ndarray
    fleets: np.ndarray
    yearly_cost: np.ndarray


_kept: OrderedDict[bytes, CostedFleets] = OrderedDict()
_lock = Lock()


def stage_key(stage: ProbabilisticStage, space: FleetSpace) -> bytes:
    """A digest of all that decides a stage's fleets and running costs, and nothing else.

    Capital costs, lives, the discount rate and the other stages are not in it.
    """
    settings = stage.settings
    plants = [(p.kind, p.storage_hours, p.efficiency_pct) for p in stage.plants]
    rules = settings.unserved_cost_per_mwh, settings.accounting, settings.load_shape, stage.grid_mw
    digest = sha256(repr((plants, rules, stage.load.shape, stage.first_candidate)).encode())
    for values in (
        *(stage.load, stage.existing_units, stage.unit_mw, stage.outage, stage.fixed_cost),
        *(stage.running_cost, stage.co2_rate, stage.fossil, space.order, *stage.output.values()),
        *(limit.row() for limit in Limits(stage).each),
    ):
        digest.update(values.tobytes())
    return digest.digest()


def recall(key: bytes, space: FleetSpace) -> CostedFleets | None:
    """The costed fleets of a space, if they or those of a larger box are kept."""
    with _lock:
        kept = _kept.get(key)
        if kept is None or (space.low < kept.low).any() or (space.high > kept.high).any():
            return None
        _kept.move_to_end(key)
    if (space.low == kept.low).all() and (space.high == kept.high).all():
        return kept
    inside = in_box(kept.fleets, space.low, space.high)
    return CostedFleets(space.low, space.high, kept.fleets[inside], kept.yearly_cost[inside])


def keep(key: bytes, costed: CostedFleets) -> None:
    with _lock:
        _kept[key] = costed
        size = sum(each.fleets.nbytes + each.yearly_cost.nbytes for each in _kept.values())
        while size > _MOST_BYTES or len(_kept) > _MOST_STAGES:
            _, oldest = _kept.popitem(last=False)
            size -= oldest.fleets.nbytes + oldest.yearly_cost.nbytes


def forget() -> None:
    with _lock:
        _kept.clear()
