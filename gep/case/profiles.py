"""Hourly columns, and the shape of the load over a year."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from hashlib import sha256

import numpy as np
from numpy.typing import ArrayLike

HOURS = 8760


class Profiles(Mapping[str, np.ndarray]):
    """Read-only hourly columns by name."""

    def __init__(self, columns: Mapping[str, ArrayLike]) -> None:
        self._columns = {name: np.array(v, dtype=float) + 0.0 for name, v in columns.items()}
        for values in self._columns.values():
            values.flags.writeable = False

    def __getitem__(self, name: str) -> np.ndarray:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Profiles) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"Profiles({list(self)})"

    @cached_property
    def digest(self) -> str:
        content = sha256()
        for name in sorted(self):
            content.update(name.encode() + b"\0" + self[name].astype("<f8").tobytes())
        return content.hexdigest()


def load_shape(
    shape: str, base_load_pct: float | None, profiles: Mapping[str, np.ndarray]
) -> np.ndarray:
    """Each hour's load as a fraction of the peak."""
    if shape == "hourly":
        return profiles["load"] / profiles["load"].max()
    if shape == "linear":
        return np.linspace(1, (base_load_pct or 0) / 100, HOURS)
    return np.ones(HOURS)
