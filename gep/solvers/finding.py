"""What a search hands back, before its plans are costed by `evaluate`."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class Finding:
    plans: list[np.ndarray] = field(default_factory=list)  # builds, cheapest first
    failing_stage: int | None = None  # the first that no plan gets through
