"""Cases whose results are awkward to present."""

import io

from PIL import Image

from tests.model.by_hand import plant, small_case

TRICKY = ("=1+1", "<b>x</b>", "$5 *a* $6", "</script><i>%{y}")
COSTS = {"outage_pct": 5, "variable_cost_per_mwh": 30, "co2_t_per_mwh": 0.5}
PRICED = COSTS | {"capital_cost_per_kw": 900}
ONE_UNIT = PRICED | {"min_units_per_stage": 1, "max_units_per_stage": 1}


def picture(form="PNG", mode="RGB", size=(300, 100)):
    Image.new(mode, size, "teal" if mode == "RGB" else 1).save(file := io.BytesIO(), form)
    return file.getvalue()


def tricky_names():
    """Every name is both a fuel and a candidate that gets built."""
    return small_case(
        [plant("<u>old</u>", 60, units=2, retire_year=2031, **COSTS)],
        [plant(name, 30, **ONE_UNIT) for name in TRICKY],
        years=(2030, 2032),
        name="<b>case</b> $1 $2 </title>",
        currency="<s>",
        unserved_cost_per_mwh=1000,
    )


def crowded():
    name = "Combined-cycle gas turbine with district heating on the northern coast, phase {}"
    return small_case(
        [plant(f"Old {n}", 5, fuel="Coal", retire_year=2031 + n % 5, **COSTS) for n in range(40)],
        [plant(name.format(n), 1 + n % 4, fuel=f"Fuel {n % 14}", **ONE_UNIT) for n in range(30)],
        years=(2030, 2033, 2036),
        load_shape="linear",
        base_load_pct=40,
        name="A case with a long name, " * 4,
    )


ODD_CASES = {
    "no candidates": lambda: small_case([plant("Old", 60, units=3, **COSTS)], lole_max_hours=99),
    "new grid": lambda: small_case(
        candidates=[plant("Gas", 40, **PRICED)], reserve_min_pct=10, reserve_max_pct=60
    ),
    "nothing served": lambda: small_case(candidates=[plant("Gas", 40, **PRICED)]),
    "all free": lambda: small_case([plant("Old", 200)], years=(2030, 2031)),
    "tricky names": tricky_names,
    "crowded": crowded,
}
