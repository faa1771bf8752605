"""Keeps the rows that refer to a plant or fuel with it, when it is renamed or deleted."""

from collections.abc import Iterable
from dataclasses import replace

from gep.case.draft import Draft, Row

_FUEL_TREND = "price_per_gj"


def carry_over(
    before: Draft, after: Draft, changed: Iterable[tuple[Row, Row]] = (), table: str = ""
) -> tuple[Draft, list[str]]:
    """`after` with its references mended, and what was done, in words.

    `changed` pairs the old and new forms of rows of `table`. While a name is empty, its trends
    have an empty name too, so they follow when the next one is typed.
    """
    notes: list[str] = []
    for old, new in changed:
        if table == "fuels" and _is_renamed(old, new, "name", _listed(before), _listed(after)):
            after = _with_fuel_renamed(after, old["name"], new["name"], notes)
            after = _with_trends_moved(after, True, old["name"], new["name"], notes)
        elif table in ("existing", "candidates"):
            if _is_renamed(old, new, "name", _plants(before), _plants(after)):
                after = _with_trends_moved(after, False, old["name"], new["name"], notes)
                marks = (
                    (new["name"] if p == old["name"] else p, c, v) for p, c, v in after.typical
                )
                after = replace(after, typical=tuple(marks))
            if _is_renamed(old, new, "fuel", _fuels(before), _fuels(after)):
                after = _with_trends_moved(after, True, old["fuel"], new["fuel"], notes)
    gone = {
        False: _plants(before) - _plants(after),
        True: (_fuels(before) - _fuels(after)) | (_listed(before) - _listed(after)),
    }
    trends = after.tables["trends"]
    stranded = [row for row in trends if row["name"] in gone[row["column"] == _FUEL_TREND]]
    for name in dict.fromkeys(row["name"] for row in stranded if row["name"]):
        notes.append(f"The trends of '{name}' were removed with it.")
    kept = [row for row in trends if row not in stranded]
    return after.with_tables(trends=kept) if stranded else after, notes


def _plants(draft: Draft) -> set[str | None]:
    return {row["name"] for row in draft.plants}


def _listed(draft: Draft) -> set[str | None]:
    return {row["name"] for row in draft.tables["fuels"]}


def _fuels(draft: Draft) -> set[str | None]:
    return _listed(draft) | {row["fuel"] for row in draft.plants}


def _is_renamed(
    old: Row, new: Row, column: str, names_before: set[str | None], names_after: set[str | None]
) -> bool:
    return old[column] not in names_after and new[column] not in names_before


def _with_fuel_renamed(draft: Draft, old: str | None, new: str | None, notes: list[str]) -> Draft:
    if new and any(row["fuel"] == old for row in draft.plants):
        notes.append(f"The plants that use this fuel now call it '{new}'.")
    return draft.with_tables(
        **{
            table: [row | {"fuel": new} if row["fuel"] == old else row for row in rows]
            for table, rows in draft.tables.items()
            if table in ("existing", "candidates")
        }
    )


def _with_trends_moved(
    draft: Draft, of_fuel: bool, old: str | None, new: str | None, notes: list[str]
) -> Draft:
    trends = [
        row | {"name": new}
        if (row["name"], row["column"] == _FUEL_TREND) == (old, of_fuel)
        else row
        for row in draft.tables["trends"]
    ]
    if new and trends != draft.tables["trends"]:
        notes.append(f"Its trends now belong to '{new}'.")
    return draft.with_tables(trends=trends)
