"""Series in time that are linear in the units of the plants."""

from typing import NamedTuple

import numpy as np


class Terms(NamedTuple):
    """Each term adds its plant's units × `size` × its row of `series` to a target."""

    plant: np.ndarray
    target: np.ndarray
    size: np.ndarray
    row: np.ndarray
    series: np.ndarray  # by row and step
    plants: int

    def at(self, fleet: np.ndarray, targets: int) -> np.ndarray:
        """By target and step."""
        total = np.zeros((targets, self.series.shape[1]))
        for term, amount in enumerate((fleet[self.plant] * self.size).tolist()):
            if amount:
                total[self.target[term]] += amount * self.series[self.row[term]]
        return total

    def per_unit(self, weights: np.ndarray) -> np.ndarray:
        """By plant: what one unit adds to the targets' sum, weighted by target and step."""
        pairs = zip(self.target.tolist(), self.row.tolist(), strict=True)
        sums = [np.einsum("i,i", weights[target], self.series[row]) for target, row in pairs]
        return np.bincount(self.plant, self.size * sums, self.plants).astype(float)

    def onto(self, targets: np.ndarray) -> "Terms":
        """Only those onto the marked targets, which are numbered anew."""
        kept = self._only(targets[self.target])
        return kept._replace(target=(targets.cumsum() - 1)[kept.target])

    def of(self, plants: np.ndarray) -> "Terms":
        """Only those of these plants, which are numbered in that order."""
        number = np.full(self.plants, -1)
        number[plants] = np.arange(len(plants))
        kept = self._only(number[self.plant] >= 0)
        return kept._replace(plant=number[kept.plant], plants=len(plants))

    def _only(self, marked: np.ndarray) -> "Terms":
        plant, target, size, row = (column[marked] for column in self[:4])
        return Terms(plant, target, size, row, self.series, self.plants)
