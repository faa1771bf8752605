import subprocess
import sys

import numpy as np
import pytest

from gep.model.highs import HighsError, Program

BOTH = np.arange(2)


def knapsack():
    """Most of 5x + 4y with 6x + 4y <= 24 and x + 2y <= 6: 21 at (3, 1.5), or 20 at (4, 0)."""
    program = Program(np.array([-5, -4]), np.zeros(2), np.full(2, 10))
    program.add_rows(BOTH, np.array([[6, 4], [1, 2]]), np.array([24, 6]))
    return program


def test_linear_and_integer_solves_can_alternate():
    program = knapsack()
    for _ in range(2):
        linear, integer = program.solve(), program.solve_integer(BOTH)
        assert (linear.ending, integer.ending) == ("optimal", "optimal")
        assert (linear.bound, *linear.values) == pytest.approx((-21, 3, 1.5))
        assert linear.duals == pytest.approx([-0.75, -0.5])
        assert (integer.bound, *integer.values) == pytest.approx((-20, 4, 0))


def test_an_infeasible_or_unbounded_program_gives_no_bound():
    program = knapsack()
    program.set_bounds(BOTH, np.full(2, 5), np.full(2, 10))
    unbounded = Program(np.array([-1]), np.zeros(1), np.full(1, np.inf)).solve()
    solutions = program.solve(), program.solve_integer(BOTH), unbounded
    assert [solution.ending for solution in solutions] == ["infeasible", "infeasible", "failed"]
    assert all(solution.bound == -np.inf and solution.values is None for solution in solutions)


@pytest.mark.parametrize("weight", [1e16, np.nan, np.inf])
def test_a_refused_row_is_an_error(weight):
    with pytest.raises(HighsError):
        knapsack().add_rows(BOTH, np.array([[weight, 1]]), np.ones(1))


def test_an_unknown_option_is_an_error():
    with pytest.raises(HighsError, match="thread"):
        knapsack().set_options(thread=1)


def test_ctrl_c_in_the_callback_reaches_the_caller():
    def interrupt(bound):
        raise KeyboardInterrupt

    weights = np.random.default_rng(0).integers(10, 100, (6, 30))
    program = Program(-weights[0], np.zeros(30), np.ones(30))
    program.add_rows(np.arange(30), weights[1:], weights[1:].sum(axis=1) / 2)
    with pytest.raises(KeyboardInterrupt):
        program.solve_integer(np.arange(30), should_stop=interrupt)
    assert program.solve().ending == "optimal"


def test_a_scheduler_that_the_caller_started_with_more_threads_is_no_obstacle():
    script = """
import highspy, numpy as np
from gep.model.highs import Program
theirs = highspy.Highs()
theirs.silent()
theirs.setOptionValue("threads", 2)
theirs.addVar(0, 1)
theirs.run()
assert Program(np.ones(1), np.full(1, 3), np.full(1, 4)).solve().bound == 3
"""
    subprocess.run([sys.executable, "-c", script], check=True)
