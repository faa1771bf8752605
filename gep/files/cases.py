"""Opens and saves a case."""

import csv
import io
from pathlib import Path

from gep.case import Case, InputError, build_case
from gep.case.fields import TABLES
from gep.files.writing import csv_bytes, unguarded, write_file


def load_case(source: str | Path) -> Case:
    """Open a case folder, or the example of that name."""
    path = Path(source)
    if not path.exists():
        from gep.files.examples import EXAMPLES

        if str(source) not in EXAMPLES:
            raise InputError(f"{source}: no such file, folder or example")
        example = EXAMPLES[str(source)]
        case = load_case(example.folder)
        return case.first_stages(example.stages) if example.stages else case
    tables: dict = {}
    for name in (*TABLES, "profiles"):
        if (file := path / f"{name}.csv").exists():
            text = io.StringIO(file.read_bytes().decode("utf-8-sig"), newline="")
            header, *rows = ([unguarded(cell) for cell in row] for row in csv.reader(text))
            if name == "settings":
                tables[name] = dict(rows)  # type: ignore[arg-type]
            elif name == "profiles":
                tables[name] = dict(zip(header, zip(*rows, strict=True), strict=True))
            else:
                tables[name] = [dict(zip(header, row, strict=True)) for row in rows]
    return build_case(tables)


def save_case(case: Case, path: str | Path) -> None:
    """Save as a folder of CSV files."""
    for name, table in case.tables().items():
        file = Path(path) / f"{name}.csv"
        if name == "settings":
            write_file(file, csv_bytes(["setting", "value"], table.items()))
        elif name != "profiles":
            write_file(file, csv_bytes(list(TABLES[name].columns), [[*r.values()] for r in table]))
        elif table:
            write_file(file, csv_bytes(list(table), zip(*table.values(), strict=True)))
        else:
            file.unlink(missing_ok=True)
