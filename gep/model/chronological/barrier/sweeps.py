"""The passes over one year's flows.

A point or a direction is four arrays by flow and step: the flow v, its room w below its bound, and
the prices z of v ≥ 0 and u of w ≥ 0. Newton's equations ask z Δv + v Δz and u Δw + w Δu to reach
targets k and l, with Δv + Δw = Δbound and Δz − Δu = −Δworth. So

    Δv = D (Δworth + h) + θ Δbound,   D = v w ÷ (z w + u v),   θ = D u ÷ w,   h = k ÷ v − l ÷ w.

Near the optimum D grows without limit for a flow between its bounds, such as a reservoir's level,
and multiplies the rounding in the prices. So z ÷ v counts as no less than `least`.
"""

import numpy as np

from gep.model.chronological.program.terms import Terms
from gep.model.chronological.program.year import Entries
from gep.model.kernel import kernel

# A rule for the targets: its kind, the product to aim at, and the primal and dual lengths at which
# the last direction is tried. CORRECT is Mehrotra's corrector or, with all three 0, his predictor.
# BALANCE leaves the products as they are.
Rule = tuple[int, float, float, float]
CORRECT, BALANCE = range(2)


@kernel
def _add(target: np.ndarray, source: np.ndarray, factor: float) -> None:
    for step in range(len(source)):
        target[step] += factor * source[step]


@kernel
def _add_later(target: np.ndarray, source: np.ndarray, factor: float, lag: int) -> None:
    """`lag` steps later, round the year's end."""
    _add(target[lag:], source[: len(source) - lag], factor)
    _add(target[:lag], source[len(source) - lag :], factor)


@kernel
def _dot(left: np.ndarray, right: np.ndarray) -> float:
    total = 0.0
    for step in range(len(left)):
        total += left[step] * right[step]
    return total


@kernel
def _sum(values: np.ndarray) -> float:
    total = 0.0
    for step in range(len(values)):
        total += values[step]
    return total


@kernel
def weigh(
    point: np.ndarray,
    least: float,
    entries: Entries,
    rates: np.ndarray,
    bounds: Terms,
    piece_of: np.ndarray,
    blocks: np.ndarray,
    links: np.ndarray,
    pieces: np.ndarray,
    corner: np.ndarray,
    spare: np.ndarray,
) -> None:
    """Adds the flows' part of the normal matrix, of its border's pieces and of the corner.

    The border has a column for each plant of `bounds`, then for each cap.
    """
    steps, free, areas = point.shape[2], bounds.plants, len(blocks) - len(links)
    scale, share, stiffness, term_share = spare[0], spare[1], spare[2], spare[3]
    for flow in range(point.shape[1]):
        v, w, z, u = point[0, flow], point[1, flow], point[2, flow], point[3, flow]
        for step in range(steps):
            firm = max(z[step], least * v[step])
            inverse = 1 / (firm * w[step] + u[step] * v[step])
            scale[step] = v[step] * w[step] * inverse
            share[step] = u[step] * v[step] * inverse
            stiffness[step] = firm * u[step] * inverse
        balance, weight, lag = entries.balance[flow], entries.weight[flow], entries.lag[flow]
        for side in range(2):
            if weight[side]:
                row = balance[side]
                _add_later(blocks[row, row], scale, weight[side] ** 2, lag[side])
                for cap in range(len(rates)):
                    if rates[cap, flow]:
                        piece = pieces[piece_of[row, free + cap]]
                        _add_later(piece, scale, weight[side] * rates[cap, flow], lag[side])
        if weight[0] and weight[1]:
            row, column = max(balance[0], balance[1]), min(balance[0], balance[1])
            _add(
                links[row - areas] if lag[1] else blocks[row, column], scale, weight[0] * weight[1]
            )
        total = _sum(scale) if len(rates) else 0.0
        for cap in range(len(rates)):
            for other in range(len(rates)):
                corner[free + cap, free + other] += total * rates[cap, flow] * rates[other, flow]
        for term in range(len(bounds.plant)):
            if bounds.target[term] != flow:
                continue
            plant, size, series = (
                bounds.plant[term],
                bounds.size[term],
                bounds.series[bounds.row[term]],
            )
            for step in range(steps):
                term_share[step] = size * series[step] * share[step]
            for side in range(2):
                if weight[side]:
                    piece = pieces[piece_of[balance[side], plant]]
                    _add_later(piece, term_share, weight[side], lag[side])
            for cap in range(len(rates)):
                coupling = rates[cap, flow] * _sum(term_share)
                corner[free + cap, plant] += coupling
                corner[plant, free + cap] += coupling
            for step in range(steps):
                term_share[step] = size * series[step] * stiffness[step]
            for other in range(len(bounds.plant)):
                if bounds.target[other] == flow:
                    product = _dot(term_share, bounds.series[bounds.row[other]])
                    corner[plant, bounds.plant[other]] -= bounds.size[other] * product


@kernel
def _aim(
    x: np.ndarray,
    y: np.ndarray,
    dx: np.ndarray,
    dy: np.ndarray,
    rule: Rule,
    targets: np.ndarray,
) -> None:
    """The targets for pairs x and y, after the direction dx and dy."""
    kind, aim, primal, dual = rule
    if kind == BALANCE:
        for step in range(len(x)):
            targets[step] = 0.0
    else:
        for step in range(len(x)):
            targets[step] = aim - x[step] * y[step] - primal * dual * dx[step] * dy[step]


def targets_for(point: np.ndarray, last: np.ndarray, rule: Rule) -> np.ndarray:
    """For values and their prices, in two rows."""
    targets = np.empty(point.shape[1])
    _aim(point[0], point[1], last[0], last[1], rule, targets)
    return targets


@kernel
def push(
    point: np.ndarray,
    last: np.ndarray,
    rule: Rule,
    least: float,
    widen: float,
    entries: Entries,
    rates: np.ndarray,
    bounds: Terms,
    new: np.ndarray,
    balances: np.ndarray,
    border: np.ndarray,
    spare: np.ndarray,
) -> None:
    """Starts the `new` direction with D h, k and l. Adds what the flows would then give to the
    `balances` and to the caps, and what the plants' units would earn, to the `border`."""
    steps, free = point.shape[2], bounds.plants
    moved, rent = spare[0], spare[1]
    for flow in range(point.shape[1]):
        v, w, z, u = point[0, flow], point[1, flow], point[2, flow], point[3, flow]
        dv, low, high = new[0, flow], new[2, flow], new[3, flow]
        _aim(v, z, last[0, flow], last[2, flow], rule, low)
        _aim(w, u, last[1, flow], last[3, flow], rule, high)
        for step in range(steps):
            firm = max(z[step], least * v[step])
            inverse = 1 / (firm * w[step] + u[step] * v[step])
            high[step] -= u[step] * widen
            dv[step] = (low[step] * w[step] - high[step] * v[step]) * inverse
            moved[step] = v[step] + dv[step]
            rent[step] = u[step] + (high[step] * firm + low[step] * u[step]) * inverse
        for side in range(2):
            if entries.weight[flow, side]:
                row = balances[entries.balance[flow, side]]
                _add_later(row, moved, entries.weight[flow, side], entries.lag[flow, side])
        for cap in range(len(rates)):
            if rates[cap, flow]:
                border[free + cap] += rates[cap, flow] * _sum(moved)
        for term in range(len(bounds.plant)):
            if bounds.target[term] == flow:
                earned = _dot(rent, bounds.series[bounds.row[term]])
                border[bounds.plant[term]] += bounds.size[term] * earned


@kernel
def finish(
    point: np.ndarray,
    least: float,
    widen: float,
    entries: Entries,
    rates: np.ndarray,
    bounds: Terms,
    prices: np.ndarray,
    border: np.ndarray,
    new: np.ndarray,
    found: np.ndarray,
    spare: np.ndarray,
) -> None:
    """Completes the `new` direction, given the changes in the prices and in the border.

    `found` gets the steepest relative fall of a value and of a price, and the sums by which the
    complementarity gap moves with the primal length, with the dual one, and with both.
    """
    steps, free = point.shape[2], bounds.plants
    worth, wider = spare[0], spare[1]
    for flow in range(point.shape[1]):
        v, w, z, u = point[0, flow], point[1, flow], point[2, flow], point[3, flow]
        dv, dw, dz, du = new[0, flow], new[1, flow], new[2, flow], new[3, flow]
        capped = 0.0
        for cap in range(len(rates)):
            capped += rates[cap, flow] * border[free + cap]
        for step in range(steps):
            worth[step], wider[step] = capped, 0.0
        for side in range(2):
            if entries.weight[flow, side]:
                row, lag = prices[entries.balance[flow, side]], entries.lag[flow, side]
                _add_later(worth, row, entries.weight[flow, side], lag and steps - 1)
        for term in range(len(bounds.plant)):
            if bounds.target[term] == flow:
                size = bounds.size[term] * border[bounds.plant[term]]
                _add(wider, bounds.series[bounds.row[term]], size)
        for step in range(steps):
            firm = max(z[step], least * v[step])
            inverse = 1 / (firm * w[step] + u[step] * v[step])
            pulled = dv[step] + v[step] * w[step] * inverse * worth[step]
            dv[step] = pulled + u[step] * v[step] * inverse * wider[step]
            dw[step] = firm * w[step] * inverse * wider[step] - pulled + widen
            du[step] += u[step] * widen
        _follow(v, z, dv, dz, found)
        _follow(w, u, dw, du, found)


@kernel
def _follow(
    x: np.ndarray, y: np.ndarray, dx: np.ndarray, dy: np.ndarray, found: np.ndarray
) -> None:
    """Turns the targets in `dy` into the changes that meet them."""
    # The bits of numbers above 0 rank as they do, and a maximum of whole numbers vectorises.
    primal = dual = np.int64(0)
    by_primal = by_dual = by_both = 0.0
    for step in range(len(x)):
        inverse = 1 / (x[step] * y[step])
        shift = y[step] * dx[step]
        rest = dy[step] - shift
        dy[step] = rest * y[step] * inverse
        primal = max(primal, np.float64(-shift * inverse).view(np.int64))
        dual = max(dual, np.float64(-rest * inverse).view(np.int64))
        by_primal += shift
        by_dual += rest
        by_both += shift * rest * inverse
    found[0] = max(found[0], np.int64(primal).view(np.float64))
    found[1] = max(found[1], np.int64(dual).view(np.float64))
    found[2] += by_primal
    found[3] += by_dual
    found[4] += by_both


@kernel
def reach(
    point: np.ndarray,
    direction: np.ndarray,
    primal: float,
    dual: float,
    kept: float,
    reached: np.ndarray,
) -> tuple[float, float]:
    """Writes the point that a step reaches. Gives its complementarity gap, and the worth of the
    flows that were held back so as to keep a share of their distance from a bound.

    A price is held up by raising both of its flow's, which leaves their difference right.
    """
    gap = held = 0.0
    for flow in range(point.shape[1]):
        v, w, z, u = point[0, flow], point[1, flow], point[2, flow], point[3, flow]
        dv, dw = direction[0, flow], direction[1, flow]
        dz, du = direction[2, flow], direction[3, flow]
        v1, w1, z1, u1 = reached[0, flow], reached[1, flow], reached[2, flow], reached[3, flow]
        for step in range(len(v)):
            flows, room = v[step] + primal * dv[step], w[step] + primal * dw[step]
            share = kept * min((flows + room) / (v[step] + w[step]), 1.0)
            back = max(share * v[step] - flows, 0.0) - max(share * w[step] - room, 0.0)
            flows, room = max(flows + back, share * v[step]), max(room - back, share * w[step])
            low, high = z[step] + dual * dz[step], u[step] + dual * du[step]
            rise = max(kept * z[step] - low, kept * u[step] - high, 0.0)
            low, high = max(low + rise, kept * z[step]), max(high + rise, kept * u[step])
            held += abs(back) * (low + high)
            gap += flows * low + room * high
            v1[step], w1[step], z1[step], u1[step] = flows, room, low, high
    return gap, held


@kernel
def add_pieces(
    pieces: np.ndarray, places: np.ndarray, border: np.ndarray, balances: np.ndarray
) -> None:
    """balances += C @ border"""
    for piece in range(len(pieces)):
        _add(balances[places[piece, 0]], pieces[piece], border[places[piece, 1]])


@kernel
def sum_pieces(
    pieces: np.ndarray, places: np.ndarray, balances: np.ndarray, border: np.ndarray
) -> None:
    """border += Cᵀ @ balances"""
    for piece in range(len(pieces)):
        border[places[piece, 1]] += _dot(pieces[piece], balances[places[piece, 0]])
