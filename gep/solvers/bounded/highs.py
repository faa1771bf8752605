"""The little that the bounded method needs to know about HiGHS."""

import highspy
import numpy as np

ModelStatus = highspy.HighsModelStatus


def new_program(costs: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> highspy.Highs:
    """A silent, single-threaded minimisation with these columns and no rows."""
    program = highspy.Highs()
    program.silent()
    program.setOptionValue("parallel", "off")
    program.addVars(len(costs), lower.astype(float), upper.astype(float))
    program.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    return program


def add_rows(
    program: highspy.Highs,
    columns: np.ndarray,
    weights: np.ndarray,
    upper: np.ndarray,
    lower: np.ndarray | float = -np.inf,
) -> None:
    """`weights` has a row for each new row; `columns` says, for all or each, where they go."""
    count, width = weights.shape
    program.addRows(
        count,
        np.broadcast_to(lower, count).astype(float),
        upper.astype(float),
        weights.size,
        np.arange(count, dtype=np.int32) * width,
        np.broadcast_to(columns, weights.shape).astype(np.int32).ravel(),
        weights.ravel(),
    )
