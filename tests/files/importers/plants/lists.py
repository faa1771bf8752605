"""Reading a plant list as the tests do."""

from gep.files.importers.guesses import Guesses
from gep.files.importers.plants.importer import import_plants


def read(content, answers=None, **options):
    """`answers` has a text or a list of texts for each flag."""
    data = content.encode() if isinstance(content, str) else content
    given = {flag: [a] if isinstance(a, str) else a for flag, a in (answers or {}).items()}
    return import_plants(data, "a.csv", guesses=Guesses(given), **options)


def cells(result, columns):
    return [tuple(plant[column] for column in columns.split()) for plant in result.plants]


def megawatts(result):
    return {plant["name"]: round(plant["units"] * plant["unit_mw"], 6) for plant in result.plants}


def notes(result):
    return "\n".join(result.notes)
