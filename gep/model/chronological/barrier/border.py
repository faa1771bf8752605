"""What the weather years share: the free unit counts, the limits on them, and the caps.

Each inequality here pairs a slack with a price: a limit's, a cap's, and a cap's excess with what
is left of its penalty. One of them matters as much as many hours do, so it counts `weight` times.
"""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag, lu_solve
from scipy.linalg.lapack import dgetrf
from scipy.sparse.linalg import splu

from gep.model.chronological.barrier.sweeps import Rule, targets_for
from gep.model.chronological.program.stages import Choices, StageProgram

_LARGE = 1500  # rows


class Border:
    def __init__(
        self,
        stages: list[StageProgram],
        choices: Choices,
        price_levels: list[float],
        product: float,
        weight: float,
    ) -> None:
        self._stages, self._weight = stages, weight
        self._rows, self._ceilings = choices.rows, choices.ceilings
        self._columns = choices.rows.T.tocsr()
        self._counts = np.concatenate([stage.fleet[stage.free] for stage in stages])
        must_run = [
            s.weight * s.year_weights @ np.array([year.fleet_cost[s.free] for year in s.years])
            for s in stages
        ]
        self._prices = choices.prices + np.concatenate(must_run)
        penalties = np.concatenate([stage.weight * stage.cap_penalties for stage in stages])
        counts, caps, limits = len(self._counts), len(penalties), len(self._ceilings)
        self._counts_of = _split(np.arange(counts), [len(stage.free) for stage in stages])
        self._caps_of = _split(np.arange(caps), [len(stage.cap_penalties) for stage in stages])
        self._places = [
            np.append(own, counts + capped)
            for own, capped in zip(self._counts_of, self._caps_of, strict=True)
        ]
        self._parts = slice(limits), slice(limits, limits + caps), slice(limits + caps, None)
        room = np.maximum(self._ceilings - self._rows @ self._counts, 0.1)
        levels = np.multiply(price_levels, [stage.weight for stage in stages])
        first = np.minimum(levels.repeat([len(caps) for caps in self._caps_of]), penalties / 2)
        prices = np.concatenate([weight * product / room, first, penalties - first])
        self._point = np.array([weight * product / prices, prices])
        self._direction = np.zeros_like(self._point), np.zeros(counts)
        self.pairs = weight * len(prices)

    def fleet(self, stage: int) -> np.ndarray:
        fleet = self._stages[stage].fleet.astype(float)
        fleet[self._stages[stage].free] = self._counts[self._counts_of[stage]]
        return fleet

    def cap_prices(self, stage: int) -> np.ndarray:
        return self._point[1, self._parts[1]][self._caps_of[stage]]

    def factor(self, stages: list[int], corners: Iterable[np.ndarray]) -> None:
        """Given each year's stage and its part of the matrix."""
        limits, under, over = self._parts
        counts, ratio = len(self._counts), self._point[0] / self._point[1]
        self.corners = [np.zeros((len(places), len(places))) for places in self._places]
        for stage, corner in zip(stages, corners, strict=True):
            self.corners[stage] += corner
        if not self._point.size:
            return
        order, capped = (
            np.argsort(np.concatenate(self._places)),
            np.diag(ratio[under] + ratio[over]),
        )
        if not counts:
            self._solve = _factored(block_diag(*self.corners)[order][:, order] + capped)
            return
        # Stages meet only their neighbours, so the matrix is sparse if there are many.
        limited = -self._columns * (1 / ratio[limits]) @ self._rows
        matrix = sparse.block_diag(self.corners, "csr")[order][:, order]
        matrix += sparse.block_diag([limited, capped])
        self._solve = _factored(
            sparse.csr_array(matrix) if len(order) > _LARGE else matrix.toarray()
        )

    def solve(
        self, rule: Rule, stages: list[int], residuals: Iterable[np.ndarray]
    ) -> tuple[list[np.ndarray], tuple[float, ...]]:
        """A trial direction: each year's part of it, and what `sweeps.finish` gives for a year."""
        (slack, price), (limits, under, over) = self._point, self._parts
        shrink = np.array([[1 / self._weight], [1]])
        targets = self._weight * targets_for(
            shrink * self._point, shrink * self._direction[0], rule
        )
        unmet = self._rows @ self._counts + slack[limits] - self._ceilings
        pressure = price[limits] + (targets[limits] + price[limits] * unmet) / slack[limits]
        reached = slack + targets / price
        right = np.append(self._prices + self._columns @ pressure, reached[over] - reached[under])
        for stage, residual in zip(stages, residuals, strict=True):
            right[self._places[stage]] -= residual
        if len(right):
            right = self._solve(right)
        counts, multipliers = np.split(right, [len(self._counts)])
        d_slack, d_price = direction = np.empty_like(self._point)
        d_price[under], d_price[over] = -multipliers, multipliers
        d_price[limits] = 0
        d_slack[:] = (targets - slack * d_price) / price
        d_slack[limits] = -unmet - self._rows @ counts
        d_price[limits] = ((targets - price * d_slack) / slack)[limits]
        self._trial = direction, counts
        falls = (-direction / self._point).max(axis=1, initial=0)
        terms = price @ d_slack, slack @ d_price, d_slack @ d_price
        return [right[self._places[stage]] for stage in stages], (*falls, *terms)

    def accept(self) -> None:
        self._direction = self._trial

    def reach(self, primal: float, dual: float) -> float:
        """The complementarity gap after such a step."""
        slack, price = self._point + np.array([[primal], [dual]]) * self._direction[0]
        return float(slack @ price)

    def advance(self, primal: float, dual: float) -> None:
        self._point += np.array([[primal], [dual]]) * self._direction[0]
        self._counts += primal * self._direction[1]


def _factored(matrix: np.ndarray | sparse.sparray) -> Callable[[np.ndarray], np.ndarray]:
    """A function that solves with it. Its diagonal spans many powers of ten, so it is scaled."""
    scale = 1 / np.sqrt(np.abs(matrix.diagonal()) + 1e-300)
    scaled = matrix * scale * scale[:, None]
    if sparse.issparse(scaled):
        try:
            solve = splu(scaled.tocsc()).solve
        except RuntimeError:  # it is singular, and the method stops at a step that is not a number
            return lambda right: np.nan * right
    else:
        factors = dgetrf(scaled)[:2]  # `lu_factor` would warn the user if it is singular
        solve = partial(lu_solve, factors, check_finite=False)
    return lambda right: scale * solve(scale * right)


def _split(values: np.ndarray, sizes: list[int]) -> list[np.ndarray]:
    return np.split(values, np.cumsum(sizes)[:-1])
