import numpy as np
from pytest import approx

from gep.model.probabilistic.stage import probabilistic_stages
from scripts.compare_storage import compare
from tests.model.by_hand import plant, small_case, store


def test_only_the_program_carries_energy_to_the_next_day():
    profiles = {"load": np.ones(8736), "wind": np.tile(np.repeat([1, 0], 24), 182)}
    plants = [
        plant("Gas", 100, outage_pct=10, variable_cost_per_mwh=50, co2_t_per_mwh=1),
        plant("Wind", 110, kind="variable", profile="wind"),
        store(100, 24, 80),
    ]
    case = small_case(plants, tables={"profiles": profiles}, unserved_cost_per_mwh=550)
    years = compare(probabilistic_stages(case)[0], np.zeros(0, int))
    # A MWh of load costs 0.9 × 50 + 0.1 × 550 = 100. A windy day's 240 spare MWh return 192.
    for name, left in (("daily rule", 2400), ("linear program", 2400 - 192)):
        assert (years[name].running_cost, years[name].co2_t) == approx(
            (182 * left * 100, 182 * left * 0.9)
        )
