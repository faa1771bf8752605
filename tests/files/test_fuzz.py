"""Whatever is done to a file, a reader gives a result or an InputError.

GEP_FUZZ_RUNS sets how many damaged copies of each sample are tried.
"""

import csv
import io
import os
import random
import zipfile
from contextlib import suppress
from functools import partial

import pytest

import gep
from gep.files.cases.forms import read_case, read_table
from gep.files.cases.plans import read_plan
from gep.files.importers.guesses import Guesses
from gep.files.importers.plants.areas import TargetCase
from gep.files.importers.plants.importer import import_plants
from tests.files.samples import FILES, zipped
from tests.files.spreadsheets import WRITERS

RUNS = int(os.environ.get("GEP_FUZZ_RUNS", "25"))
PLANTS = (
    "Name,Fuel,Prime mover,Units,Unit size,Capacity (MW),Status,Start year,Planned retire,Zone,"
    "Efficiency,Storage MWh,Heat rate,Fuel price ($/GJ),FOR,Lifetime,Kind\n"
    "Quay,Gas,CT,2,150,300,OP,1999,2032,North,0.5,,8,5,0.05,30,\n"
    "Lake,Water,PS,1,400,400,construction,2031,,South,0.75,3200,,,0.02,,storage\n"
    "Roof,Solar,PV,1,,0.01,OP,2020,,North,,,,,,,\nShed,Solar,PV,1,,0.02,OP,2020,,North,,,,,,,\n"
)
PLAN = "year,Oil,LNG\n2018,1,2\n2020,0,1\n"
ODD = (
    *(
        "",
        " ",
        "0",
        "-1",
        "1e308",
        "1e-320",
        "9" * 400,
        "nan",
        "inf",
        "1,234",
        "5%",
        "3x250",
        "0x0",
    ),
    *(
        "9999x9999",
        "²",
        "٣",
        "2050+",
        "Total",
        "MW",
        "#REF!",
        "line",
        "hydro",
        '"',
        "\n",
        "#",
        "=1",
    ),
    *("Name", "Capacity", "Status", "é" * 300, "\u200b", "1e15", "column 2"),
    *("Candidates", "9 MW / 1e MWh", "1 MW/9,9.9 MWh", "kW", "2-hour battery"),
)
ANSWERS = (
    *({}, {}, {}, {"--status": ["all"]}, {"--header-row": ["0"]}, {"--header-row": ["2"]}),
    *({"--sheet": ["all"]}, {"--where": ["Zone=North"]}, {"--encoding": ["utf-16"]}),
    *({"--map area": ["Zone"]}, {"--map capacity": [""]}, {"--fuel": ["\u200b"]}),
)


def with_odd_cells(text, chance):
    rows = list(csv.reader(text.splitlines()))
    for _ in range(chance.randint(1, 4)):
        row = chance.choice(rows)
        start = chance.randrange(len(row) + 1)
        row[start : start + chance.choice([1] * 9 + [0, 99])] = [chance.choice(ODD)]
    return rows[: chance.choice([99] * 9 + [0, 1])]


def with_odd_bytes(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.8:  # past the zip's own checks
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = {name: archive.read(name) for name in archive.namelist()}
        name = chance.choice(list(members))
        return zipped(members | {name: with_odd_bytes(members[name], chance)})
    for _ in range(chance.randint(1, 3)):
        start, length = chance.randrange(len(data) + 1), chance.choice([1, 1, 1, 4])
        data = data[:start] + chance.randbytes(length) + data[start + length :]
    return data[: chance.choice([len(data)] * 9 + [len(data) // 2])]


def text_files(sheets):
    files = {f"{name}.csv": "\n".join(map(",".join, rows)) for name, rows in sheets.items()}
    return zipped(files) if len(files) > 1 else files.popitem()[1].encode()


def plants(data, name, chance):
    case = chance.choice([None, TargetCase(), TargetCase(True, ("North", "South"))])
    import_plants(data, name, guesses=Guesses(chance.choice(ANSWERS)), case=case)


def plan(data, name, chance):
    read_plan(data, name, ["Oil", "LNG"], [2018, 2020])


def plain(read, data, name, chance, **options):
    read(data, name, **options)


@pytest.mark.parametrize("write", [text_files, *WRITERS])
@pytest.mark.parametrize(
    ("read", "tables"),
    [
        (plants, {"plants.csv": PLANTS}),
        (plants, {"Gas.csv": PLANTS, "existing.csv": FILES["existing.csv"]}),
        (plan, {"plan.csv": PLAN}),
        (partial(plain, read_case), FILES),
        (partial(plain, read_table, table="existing"), {"a.csv": FILES["existing.csv"]}),
    ],
)
def test_only_an_input_error_comes_out(read, tables, write):
    for seed in range(RUNS):
        chance = random.Random(seed)
        sheets = {name[:-4]: list(csv.reader(text.splitlines())) for name, text in tables.items()}
        if seed % 3:
            name = chance.choice(list(tables))
            data = write(sheets | {name[:-4]: with_odd_cells(tables[name], chance)})
        else:
            data = with_odd_bytes(write(sheets), chance)
        with suppress(gep.InputError):
            read(data, "file", chance)
