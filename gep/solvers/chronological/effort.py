"""How much time a chronological case gets, and how finely its hours can be afforded."""

from gep.case import Case
from gep.model.chronological.program.steps import step_starts
from gep.model.chronological.size import COMFORTABLE_BYTES, flows_per_hour, stage_bytes
from gep.model.chronological.stage import chronological_stages

STEPS = (1, 2, 3, 4, 6, 8, 12, 24, 72, 168)  # hours that may be averaged
_WORTH_DRAFTS, _DRAFT_SIZE, _LONGEST_DRAFT_STEP = 500_000, 200_000, 6  # flows × steps
_SECONDS_PER_MILLION, _FEWEST_SECONDS, _MOST_SECONDS = 40, 60, 1800


def program_size(case: Case) -> int:
    """The flows of all stages and weather years, times their steps. Where candidates are many, each
    takes about as long as a flow."""
    years = chronological_stages(case)[0].system.years
    flows = flows_per_hour(case) + max(len(case.candidates) - 15, 0)
    return len(case.years) * flows * sum(len(step_starts(year)) for year in years)


def default_seconds(case: Case) -> float:
    """The time limit if none is given, in whole half minutes."""
    seconds = 30 * round(program_size(case) / 1e6 * _SECONDS_PER_MILLION / 30)
    return float(min(max(seconds, _FEWEST_SECONDS), _MOST_SECONDS))


def finest_step(case: Case) -> int:
    """The shortest step at which all stages fit in memory together."""
    return _step_for(len(case.years) * stage_bytes(case) / COMFORTABLE_BYTES)


def draft_step(case: Case) -> int:
    """For a first plan; 1 if every hour is quick enough."""
    if (size := program_size(case)) < _WORTH_DRAFTS:
        return 1
    return max(min(_step_for(size / _DRAFT_SIZE), _LONGEST_DRAFT_STEP), finest_step(case))


def _step_for(shrinking: float) -> int:
    return next((step for step in STEPS if step >= shrinking), STEPS[-1])
