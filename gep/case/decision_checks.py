"""Errors in closures, construction times, sites, requirements and targets.

Like the other checks between cells, they see None in a cell that is empty or could not be read.
"""

from collections.abc import Iterator

from gep.case.case import Tables
from gep.case.fields import PLANT_TABLES
from gep.case.problems import Problem, suggestion


def decision_checks(tables: Tables) -> Iterator[Problem]:
    for check in (_closures, _construction_times, _requirements, _groups, _targets):
        yield from check(tables)


def _closures(tables: Tables) -> Iterator[Problem]:
    for number, row in enumerate(tables["existing"], 1):
        first, earliest = row["first_year"], row["earliest_retire_year"]
        if None not in (first, earliest) and earliest < first:
            message = (
                f"a plant can't close before its first_year; expected {first} or later, "
                f"found {earliest}"
            )
            yield Problem(message, "existing", number, "earliest_retire_year")


def _construction_times(tables: Tables) -> Iterator[Problem]:
    for number, row in enumerate(tables["candidates"], 1):
        if row["build_years"] and tables["settings"]["accounting"] == "benchmark":
            message = (
                "benchmark accounting has no construction time; empty it or set accounting to "
                "standard"
            )
            yield Problem(message, "candidates", number, "build_years")


def _requirements(tables: Tables) -> Iterator[Problem]:
    needs = {row["name"]: row["requires"] for row in tables["candidates"] if row["name"]}
    existing, circling = {row["name"] for row in tables["existing"]}, set[str]()
    for number, row in enumerate(tables["candidates"], 1):
        name, needed = row["name"], row["requires"]
        if needed is None:
            continue
        chain = [name]
        while (following := needs.get(chain[-1])) and following not in chain:
            chain.append(following)
        if needed not in needs and needed in existing:
            message = f"'{needed}' is an existing plant; expected the name of a candidate"
        elif needed not in needs:
            message = f"unknown candidate '{needed}'.{suggestion(needed, needs)}"
        elif name and following == name and name not in circling:
            circling.update(chain)
            steps = ", which requires ".join(f"'{each}'" for each in [*chain[1:], name])
            message = f"the requirements form a circle: '{name}' requires {steps}. Remove one"
        else:
            continue
        yield Problem(message, "candidates", number, "requires")


def _fuels(tables: Tables) -> set[str]:
    used = {row["fuel"] for table in PLANT_TABLES for row in tables[table]}
    return (used | {row["name"] for row in tables["fuels"]}) - {None}


def _groups(tables: Tables) -> Iterator[Problem]:
    fuels = _fuels(tables)
    for table in PLANT_TABLES:
        for number, row in enumerate(tables[table], 1):
            if row["group"] in fuels:
                message = (
                    f"'{row['group']}' is also a fuel, so a target could mean either; give the "
                    "group another name. A target on a fuel needs no group"
                )
                yield Problem(message, table, number, "group")


def _targets(tables: Tables) -> Iterator[Problem]:
    groups = {row["group"] for table in PLANT_TABLES for row in tables[table] if row["group"]}
    known = _fuels(tables) | groups
    for number, row in enumerate(tables["targets"], 1):
        if (name := row["name"]) and name not in known:
            message = f"unknown group or fuel '{name}'.{suggestion(name, sorted(known))}"
            yield Problem(message, "targets", number, "name")
