"""Cholesky's factors of one year's normal matrix.

A step's balances meet each other, and a store's also meets its own in the next step. The areas
are eliminated first, in all steps at once. That leaves a ring of stores. Folded so that the steps
come as first, last, second, second to last and so on, the ring is a band of twice their number.
"""

import numpy as np

from gep.model.kernel import kernel

_ROUNDING = 2e-16  # of a diagonal entry: a smaller pivot is noise
_NEGLIGIBLE = 1e-100  # fill fades along the band, and subnormal numbers are slow
_CHUNK = 2048  # rows of the border that are kept at a time


class NormalMatrix:
    """Fill `blocks` (the lower triangle, by step) and `links`, then `factor`."""

    def __init__(self, areas: int, balances: int, steps: int) -> None:
        stores = balances - areas
        self.blocks = np.zeros((balances, balances, steps))
        self.links = np.zeros((stores, steps))  # between a step and the next
        self.filled = np.zeros((balances, balances), dtype=np.bool_)  # blocks that aren't 0
        self._areas = areas
        self._folded = np.column_stack([np.arange(steps), np.arange(steps)[::-1]]).ravel()[:steps]
        # Row i holds the entries to its left, then 1 ÷ its pivot. Rows of zeros come first.
        self._band = np.zeros(((steps + 2) * stores, 2 * stores + 1))
        self._diagonal, self._ring = np.empty((balances, steps)), np.zeros(len(self._band))

    def clear(self) -> None:
        self.blocks[self.filled] = 0
        self.links[:] = 0

    def factor(self) -> None:
        _eliminate_areas(self.blocks, self.filled, self._areas, self._diagonal)
        if len(self.links):
            _factor_ring(self.blocks, self.links, self._diagonal, self._folded, self._band)

    def solve(self, right: np.ndarray) -> None:
        """In place, by balance and step."""
        _areas_forward(self.blocks, self.filled, self._areas, right)
        if len(self.links):
            _solve_ring(self._band, self._folded, right[self._areas :], self._ring)
        _areas_backward(self.blocks, self.filled, self._areas, right)

    def border(self, pieces: np.ndarray, places: np.ndarray, columns: int) -> np.ndarray:
        """Cᵀ M⁻¹ C. Each piece is C's entries by step, at one of `places`: balance and column."""
        balances, stores = len(self.blocks), len(self.links)
        steps = max(_CHUNK // max(balances, 1), 1)
        product = np.zeros((columns, columns))
        areas, ring = (
            np.empty((steps, self._areas, columns)),
            np.zeros((steps + 2, stores, columns)),
        )
        for start in range(0, len(self._folded), steps):
            count = min(steps, len(self._folded) - start)
            factors = self.blocks, self.filled, self._band[start * stores :]
            areas[:], ring[2:] = 0, 0
            _border_rows(*factors, self._folded[start : start + count], pieces, places, areas, ring)
            for rows in (areas[:count], ring[2 : count + 2]):
                flat = rows.reshape(-1, columns)
                product += flat.T @ flat
            ring[:2] = ring[count : count + 2]
        return product


@kernel
def _subtract_product(target: np.ndarray, left: np.ndarray, right: np.ndarray) -> None:
    for step in range(len(target)):
        target[step] -= left[step] * right[step]


@kernel
def _multiply(target: np.ndarray, factors: np.ndarray) -> None:
    for step in range(len(target)):
        target[step] *= factors[step]


@kernel
def _eliminate_areas(
    blocks: np.ndarray, filled: np.ndarray, areas: int, diagonal: np.ndarray
) -> None:
    for row in range(len(blocks)):
        own, least = blocks[row, row], diagonal[row]
        for step in range(len(own)):
            least[step] = _ROUNDING * own[step] + 1e-200
    for area in range(areas):
        pivots, least = blocks[area, area], diagonal[area]
        for step in range(len(pivots)):
            pivots[step] = 1 / np.sqrt(max(pivots[step], 0.0) + least[step])
        for row in range(area + 1, len(blocks)):
            if filled[row, area]:
                _multiply(blocks[row, area], pivots)
                for column in range(area + 1, row + 1):
                    if filled[column, area]:
                        filled[row, column] = True
                        _subtract_product(
                            blocks[row, column], blocks[row, area], blocks[column, area]
                        )


@kernel
def _areas_forward(blocks: np.ndarray, filled: np.ndarray, areas: int, right: np.ndarray) -> None:
    for area in range(areas):
        _multiply(right[area], blocks[area, area])
        for row in range(area + 1, len(blocks)):
            if filled[row, area]:
                _subtract_product(right[row], blocks[row, area], right[area])


@kernel
def _areas_backward(blocks: np.ndarray, filled: np.ndarray, areas: int, right: np.ndarray) -> None:
    for area in range(areas - 1, -1, -1):
        for row in range(area + 1, len(blocks)):
            if filled[row, area]:
                _subtract_product(right[area], blocks[row, area], right[row])
        _multiply(right[area], blocks[area, area])


# Indices are unsigned in the loops along the band: Numba then adds no test for negative ones.
_at = np.uint64


@kernel
def _factor_ring(
    blocks: np.ndarray, links: np.ndarray, least: np.ndarray, folded: np.ndarray, band: np.ndarray
) -> None:
    stores, steps = links.shape
    areas, width = len(blocks) - stores, 2 * stores
    for position in range(steps):
        step = folded[position]
        for store in range(stores):
            number = (position + 2) * stores + store
            row = band[number]
            for column in range(width):
                row[column] = 0.0
            for other in range(store + 1):
                row[width - store + other] = blocks[areas + store, areas + other, step]
            for back in range(1, min(position, 2) + 1):
                earlier = folded[position - back]
                if (earlier + 1) % steps == step:
                    row[width - back * stores] = links[store, earlier]
                elif (step + 1) % steps == earlier:
                    row[width - back * stores] = links[store, step]
            pivot = row[width]
            for column in range(width):
                above, entry = _at(number - width + column), row[_at(column)]
                for inner in range(column):
                    entry -= row[_at(inner)] * band[above, _at(width - column + inner)]
                entry *= band[above, _at(width)]
                entry = entry if entry * entry > _NEGLIGIBLE**2 else 0.0
                row[_at(column)] = entry
                pivot -= entry * entry
            row[width] = 1 / np.sqrt(max(pivot, 0.0) + least[areas + store, step])


@kernel
def _solve_ring(band: np.ndarray, folded: np.ndarray, right: np.ndarray, ring: np.ndarray) -> None:
    stores, steps = right.shape
    width = 2 * stores
    for number in range(width):
        ring[number] = 0.0
    for position in range(steps):
        for store in range(stores):
            number = (position + 2) * stores + store
            value = right[_at(store), _at(folded[position])]
            for column in range(width):
                value -= band[_at(number), _at(column)] * ring[_at(number - width + column)]
            ring[_at(number)] = value * band[_at(number), _at(width)]
    for position in range(steps - 1, -1, -1):
        for store in range(stores - 1, -1, -1):
            number = (position + 2) * stores + store
            value = ring[_at(number)] * band[_at(number), _at(width)]
            right[_at(store), _at(folded[position])] = value
            for column in range(width):
                ring[_at(number - width + column)] -= band[_at(number), _at(column)] * value


@kernel
def _border_rows(
    blocks: np.ndarray,
    filled: np.ndarray,
    band: np.ndarray,
    steps: np.ndarray,
    pieces: np.ndarray,
    places: np.ndarray,
    of_areas: np.ndarray,
    of_stores: np.ndarray,
) -> None:
    """The rows of L⁻¹ C for some steps. `of_stores` begins with those of the two before."""
    areas, stores, columns = of_areas.shape[1], of_stores.shape[1], of_areas.shape[2]
    ring, width = of_stores.reshape(len(of_stores) * stores, columns), 2 * stores
    for piece in range(len(pieces)):
        balance, column = places[piece, 0], places[piece, 1]
        for position in range(len(steps)):
            if balance < areas:
                of_areas[position, balance, column] = pieces[piece, steps[position]]
            else:
                of_stores[position + 2, balance - areas, column] = pieces[piece, steps[position]]
    for position in range(len(steps)):
        step, own = steps[position], of_areas[position]
        for balance in range(areas + stores):
            number = (position + 2) * stores + balance - areas
            row = own[balance] if balance < areas else ring[number]
            for area in range(min(balance, areas)):
                if filled[balance, area]:
                    factor = blocks[balance, area, step]
                    for column in range(columns):
                        row[_at(column)] -= factor * own[_at(area), _at(column)]
            for back in range(0 if balance < areas else width):
                factor = band[number, back]
                if factor != 0.0:
                    for column in range(columns):
                        row[_at(column)] -= factor * ring[_at(number - width + back), _at(column)]
            factor = blocks[balance, balance, step] if balance < areas else band[number, width]
            for column in range(columns):
                value = row[_at(column)] * factor
                row[_at(column)] = value if abs(value) > _NEGLIGIBLE else 0.0
