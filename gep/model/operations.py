"""Which operation runs a case."""

from collections.abc import Sequence
from typing import Any

from gep.case import Case, InputError
from gep.case.fields import CHRONOLOGICAL
from gep.model.chronological.stage import chronological_stages
from gep.model.operation import Operation
from gep.model.probabilistic.operation import ProbabilisticOperation
from gep.model.stage import Stage


def operation_of(case: Case) -> Operation[Any]:
    if case.settings.operation == CHRONOLOGICAL:
        raise InputError("this version can open and save a chronological case, but not run it")
    return ProbabilisticOperation()


def stages_of(case: Case) -> Sequence[Stage]:
    """The case's stages, for code that works under any operation."""
    if case.settings.operation == CHRONOLOGICAL:
        return chronological_stages(case)
    return operation_of(case).stages(case)
