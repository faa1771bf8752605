"""Planned maintenance, placed in the weeks in which load leaves room for it."""

import numpy as np

_WEEK, _WEEKS = 168, 52


def maintenance_share(total_load: np.ndarray, days: float) -> np.ndarray:
    """By hour, the share of a plant that is out: min(1, k × the week's room below the year's peak).

    The shares add up to `days`. They are even if the weeks with room are too few for that.
    """
    hours, wanted = len(total_load), 24 * days
    starts = _WEEK * np.arange(_WEEKS)  # the last week takes the year's odd days
    lengths = np.diff(starts, append=hours)
    room = total_load.max() - np.maximum.reduceat(total_load, starts)
    room[room < 1e-12 * total_load.max()] = 0  # rounding must not part weeks with equal peaks
    if wanted > lengths[room > 0].sum():
        return np.full(hours, min(wanted / hours, 1))
    # The sum is piecewise linear in k, with a corner wherever a week becomes wholly out.
    corners = np.append(0, np.unique(1 / room[room > 0]))
    sums = np.minimum(np.outer(corners, room), 1) @ lengths
    return np.repeat(np.minimum(np.interp(wanted, sums, corners) * room, 1), lengths)
