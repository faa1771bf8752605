"""Whether a case has any plan, found as quickly as possible."""

import math
from contextlib import suppress

from gep.case import Case
from gep.solvers.exact import ExactSearch
from gep.solvers.finding import Finding
from gep.solvers.methods import bounded
from gep.solvers.transition import TooLarge
from gep.solvers.watch import Stopped, Watch

_QUICK = 1.0  # seconds of exact search that are not worth trying to avoid
_SECONDS = 4.0


def try_case(case: Case, watch: Watch) -> Finding:
    """Some plan, a proof that there is none or, after a few seconds, neither."""
    watch = watch.within(_SECONDS, silent=True)
    if watch.stopped:
        return Finding()
    with suppress(Stopped):
        with suppress(TooLarge):
            if (exact := ExactSearch(case)).seconds <= _QUICK:
                return exact.run(watch)
        return bounded(case, watch, gap_pct=math.inf, plans=1, seed=0)
    return Finding()


def impossible(finding: Finding) -> bool:
    return finding.proven and not finding.plans
