"""How much work and memory a case's dispatch takes, told from its tables alone."""

from gep.case import Case, InputError
from gep.model.cores import cores

MOST_BYTES = 8e9  # for one stage's dispatch
COMFORTABLE_BYTES = 2e9

# By kind, the most flows that a plant has in an hour.
_FLOWS = {"thermal": 1, "variable": 1, "hydro": 3, "storage": 3, "line": 2, "export": 1}
_STORES = ("hydro", "storage")


def flows_per_hour(case: Case) -> int:
    """Plants of one area that cost the same share a flow."""
    apart = {
        (
            *(p.kind, p.area, p.to_area, p.loss_pct, p.price_profile, p.co2_t_per_mwh),
            *(p.heat_rate_gj_per_mwh, case.running_cost(p, case.years[-1])),
            p.name if p.kind in _STORES else None,
        )
        for p in case.plants
    }
    return sum(_FLOWS[kind] for kind, *_ in apart) + 2 * max(len(case.areas), 1)


def stage_bytes(case: Case) -> float:
    """For one stage with all its weather years at once: 16 numbers for a flow and hour, the blocks
    and band of the normal matrix, and each plant's hourly figures."""
    stores = sum(plant.kind in _STORES for plant in case.plants)
    balances = stores + max(len(case.areas), 1)
    matrix = balances * (balances + 6) + stores * (2 * stores + 3)
    return 8.0 * case.profiles.rows * (16 * flows_per_hour(case) + matrix + 3 * len(case.plants))


def stages_at_once(case: Case) -> int:
    return max(min(cores(), int(COMFORTABLE_BYTES / stage_bytes(case))), 1)


def check_memory(case: Case) -> None:
    if (needed := stage_bytes(case)) > MOST_BYTES:
        raise InputError(
            f"dispatching this case would take about {needed / 1e9:,.1f} GB of memory; the limit "
            f"is {MOST_BYTES / 1e9:g} GB. Use fewer weather years, or merge stores, reservoirs "
            "and thermal plants that are alike."
        )
