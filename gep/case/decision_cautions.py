"""Warnings about closures, budgets, construction times, sites, requirements and targets."""

from collections import Counter
from collections.abc import Iterator

from gep.case.case import Case
from gep.case.problems import Problem, suggestion
from gep.case.wording import figure_text

_FAR_ABOVE = 1000  # times what a stage could spend


def decision_cautions(case: Case) -> Iterator[Problem]:
    for check in (_closures, _budgets, _construction_times, _sites, _targets):
        yield from check(case)


def _closures(case: Case) -> Iterator[Problem]:
    for number, plant in enumerate(case.existing, 1):
        earliest, retires = plant.earliest_retire_year, plant.retire_year
        if earliest is None and plant.retire_cost_per_kw:
            message = f"has no effect, because '{plant.name}' has no earliest_retire_year."
            yield Problem(message, "existing", number, "retire_cost_per_kw")
        elif earliest is not None and retires is not None and earliest >= retires:
            message = f"has no effect, because '{plant.name}' retires in {retires} anyway."
            yield Problem(message, "existing", number, "earliest_retire_year")


def _budgets(case: Case) -> Iterator[Problem]:
    for number, stage in enumerate(case.demand, 1):
        if not (budget := stage.budget_millions):
            continue
        offers = [
            (case.overnight_cost(candidate, stage.year) / 1e6, most)
            for candidate in case.candidates
            if (most := case.build_range(candidate, stage.year)[1])
        ]
        everything = sum(price * most for price, most in offers)
        cheapest = min((price for price, _ in offers), default=0)
        if budget > _FAR_ABOVE * everything > 0:
            message = (
                f"{figure_text(budget)} looks like an amount in units, not millions; in millions "
                f"it is {figure_text(budget / 1e6)}. All that {stage.year} may build costs "
                f"{figure_text(everything, 4)} million."
            )
        elif budget < cheapest:
            message = (
                f"{figure_text(budget)} million buys no unit in {stage.year}: the cheapest costs "
                f"{figure_text(cheapest, 4)} million. The budget is in millions."
            )
        else:
            continue
        yield Problem(message, "demand", number, "budget_millions")


def _construction_times(case: Case) -> Iterator[Problem]:
    for number, candidate in enumerate(case.candidates, 1):
        ready = case.ready_year(candidate)
        if candidate.first_year is None and ready > case.years[-1]:
            message = (
                f"'{candidate.name}' can't be ready before {ready}, and the last stage starts in "
                f"{case.years[-1]}. If it is already under way, give its first_year."
            )
            yield Problem(message, "candidates", number, "build_years")


def _sites(case: Case) -> Iterator[Problem]:
    named = {candidate.name: candidate for candidate in case.candidates}
    sites = Counter(candidate.site for candidate in case.candidates if candidate.site)
    for number, candidate in enumerate(case.candidates, 1):
        if not (site := candidate.site):
            continue
        if sites[site] == 1:
            hint = suggestion(site, (other for other in sites if other != site))
            message = f"has no effect, because no other candidate has the site '{site}'.{hint}"
            yield Problem(message, "candidates", number, "site")
        needed = candidate
        while needed.requires:
            needed = named[needed.requires]
            if needed.site == site:
                message = (
                    f"'{candidate.name}' can never be built: it needs '{needed.name}', its rival "
                    f"for the site '{site}'."
                )
                yield Problem(message, "candidates", number, "requires")
                break


def _targets(case: Case) -> Iterator[Problem]:
    first_stage = {row: year for year in case.years[::-1] for row in case.targets_in(year)}
    for number, target in enumerate(case.targets, 1):
        if target.min_mw is None and target.max_mw is None:
            continue  # it only ends the row before
        if target not in first_stage:
            message = (
                f"has no effect, because no stage starts while this row of '{target.name}' holds."
            )
        elif case.years[0] < target.year < first_stage[target]:
            message = (
                f"{target.year} is inside a stage, so the target for '{target.name}' first holds "
                f"in {first_stage[target]}. Split the stage at {target.year} to meet it on time."
            )
        else:
            continue
        yield Problem(message, "targets", number, "year")
