"""An experiment's figures beside the paper's, and what its tests show."""

import math

from gep.case import Case
from gep.case.problems import listed
from gep.case.wording import counted, number
from gep.files.tabular.writing import csv_bytes
from gep.report.blocks import Table
from gep.report.words import money, money_scale
from gep.studies.experiments import Experiment, Study
from gep.studies.experiments.catalogue import PAPER_UNIT, Published
from gep.studies.experiments.statistics import RankSum
from gep.studies.experiments.study import Summary

_NONE = "–"
_EXACT = "Exact method"
_BETTER_AT = {
    "cost": "ends with cheaper plans",
    "evaluations": "needs fewer evaluations",
    "generations": "needs fewer generations",
}


def subject(case: Case) -> str:
    return f"The case is {case.settings.name}, over {counted(sum(case.stage_lengths), 'year')}."


def verdict(study: Study) -> str:
    """What the rank-sum tests show, in a sentence or a few."""
    if not study.found_a_plan:
        return "No run found a plan that meets every limit. More evaluations may help."
    beaten: dict[tuple[str, str], list[str]] = {}
    for test in study.tests:
        if test.better:
            other = test.second if test.better == test.first else test.first
            beaten.setdefault((test.better, test.measure), []).append(_named(other))
    sentences = [
        f"{_named(better)} {_BETTER_AT[measure]} than {listed(others)}."
        for (better, measure), others in beaten.items()
    ]
    if not sentences:
        return "The rank-sum tests find no difference that chance could not explain."
    if not all(test.better for test in study.tests):
        sentences.append("Chance could explain the other differences that were tested.")
    return " ".join(sentences)


def results(study: Study) -> Table:
    scale, unit = money_scale(_typical(study), study.case.settings.currency)
    decimals = max(5 - len(str(int(_typical(study) / scale))), 0)

    def cost(amount: float | None) -> str:
        return _NONE if amount is None else f"{amount / scale:,.{decimals}f}"

    rows = [
        [
            *(s.label, cost(s.best), cost(s.median), cost(s.worst), _errors(s), _success(s)),
            *(f"{s.hits} of {s.runs}", number(s.mean_seconds, 2)),
        ]
        for s in study.summaries.values()
    ]
    header = ["Variant", "Best", "Median", "Worst", "Error (%)", "Success % (95% interval)"]
    header += ["Best hit", "Mean time (s)"]
    if study.optimum is not None:
        rows.append([_EXACT, cost(study.optimum), *[""] * (len(header) - 2)])
    return Table(f"Total cost ({unit})", header, rows, " ".join(_notes(study)))


def published(experiment: Experiment) -> Table:
    figures = {variant.label: variant.paper for variant in experiment.variants}
    figures[_EXACT] = experiment.exact
    figures |= {f"{name} (quoted)": quoted for name, quoted in experiment.quoted.items()}
    cells = {label: _published_cells(row) for label, row in figures.items() if row}
    titles = [t for t in next(iter(cells.values())) if any(c[t] != _NONE for c in cells.values())]
    rows = [[label, *(row[title] for title in titles)] for label, row in cells.items()]
    note = "The paper is Karthikeyan et al. (2013), who used MATLAB on a PC of their day."
    if experiment.quoted:
        note += (
            " It quotes GA (a genetic algorithm) and PSO (a particle swarm) from earlier work;"
            " they are not run here."
        )
    return Table("The paper's figures ($ billion)", ["Variant", *titles], rows, note)


def results_beside_published(study: Study) -> Table:
    """Our figures alone where the paper's don't compare."""
    ours = results(study)
    if not study.as_published:
        return ours
    theirs = published(study.experiment)
    left, right = ({row[0]: row[1:] for row in table.rows} for table in (ours, theirs))
    blank_left, blank_right = ([""] * (len(table.header) - 1) for table in (ours, theirs))
    return Table(
        ours.title,
        [*ours.header, *(f"Paper: {title.lower()}" for title in theirs.header[1:])],
        [[k, *left.get(k, blank_left), *right.get(k, blank_right)] for k in left | right],
        f"{ours.note} {theirs.note}",
    )


def tests(study: Study) -> Table:
    rows = [
        [t.first, t.second, _finding(t), f"{100 * t.first_wins:.0f}", _p_value(t.p_value)]
        for t in study.tests
    ]
    note = (
        "First wins: how often a run of the first beats a run of the second, with ties as half. "
        "p is the chance of so large a difference by luck alone, corrected for the number of "
        "tests (Holm); below 0.05 it counts."
    )
    if study.experiment.tests_speed and math.isfinite(study.milestone):
        milestone = money(study.milestone, study.case.settings.currency)
        note = f"Speed is the work to reach {milestone}, which half of each one's runs do. {note}"
    header = ["First", "Second", "Finding", "First wins (%)", "p"]
    return Table("Rank-sum tests", header, rows, note, word_columns=3)


def runs_csv(*studies: Study) -> bytes:
    """A row for each run."""
    return _csv([{"experiment": s.experiment.title} | row for s in studies for row in s.run_rows()])


def summary_csv(study: Study) -> bytes:
    """A row for each variant, with the paper's figures where they compare."""
    rows = study.to_dict()["variants"]
    for row in rows:
        row |= {f"paper_{name}": value for name, value in (row.pop("paper") or {}).items()}
    return _csv(rows)


def _csv(rows: list[dict[str, object]]) -> bytes:
    header = list(dict.fromkeys(name for row in rows for name in row))
    return csv_bytes(header, ([row.get(name) for name in header] for row in rows))


def _named(label: str) -> str:
    method, _, change = label.partition(", ")
    return f"{method} ({change})" if change else method


def _typical(study: Study) -> float:
    return abs(study.reference) if math.isfinite(study.reference) else 0.0


def _errors(summary: Summary) -> str:
    if summary.best_error_pct is None or summary.worst_error_pct is None:
        return _NONE
    ends = (number(error, 2) for error in (summary.best_error_pct, summary.worst_error_pct))
    return "–".join(dict.fromkeys(ends))


def _success(summary: Summary) -> str:
    if summary.success_pct is None:
        return _NONE
    interval = f"{summary.success_low_pct:.0f}–{summary.success_high_pct:.0f}"
    return f"{number(summary.success_pct)} ({interval})"


def _notes(study: Study) -> list[str]:
    if study.optimum is None:
        notes = ["No optimum was proven, so errors are measured from the cheapest plan of any run."]
    else:
        notes = ["Error and success are measured against the proven optimum."]
    notes.append("Best hit: the runs that found the row's own best. Times are processor times.")
    for s in study.summaries.values():
        if s.feasible_runs < s.runs:
            failed = counted(s.runs - s.feasible_runs, "run")
            notes.append(f"{_named(s.label)} found no plan in {failed}.")
        if s.mean_corridor_fleets:
            notes.append(
                f"{s.label} is our own method: after {s.mean_evaluations:,.0f} evaluations it "
                f"costed {s.mean_corridor_fleets:,.0f} more fleets on average, as many as "
                f"{s.mean_corridor_fleets / len(study.case.years):,.0f} plans hold."
            )
    return notes


def _published_cells(row: Published) -> dict[str, str]:
    billions = [cost and cost * PAPER_UNIT / 1e9 for cost in (row.best, row.worst)]
    cells = {
        "Best": (billions[0], ".3f"),
        "Worst": (billions[1], ".3f"),
        "Success %": (row.success_pct, "d"),
        "Best hit": (row.hits, "d"),
        "Time (s)": (row.seconds, ",g"),
    }
    return {t: _NONE if value is None else format(value, how) for t, (value, how) in cells.items()}


def _finding(test: RankSum) -> str:
    if test.better is None:
        return f"No clear difference in {test.measure}"
    return f"{'First' if test.better == test.first else 'Second'} {_BETTER_AT[test.measure]}"


def _p_value(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}"
