"""Each guess about a plant list can be changed, and a refusal names the flag that helps."""

import pytest

import gep
from gep.files.importers.guesses import Guesses
from gep.files.importers.plants.areas import TargetCase
from gep.files.importers.plants.importer import import_plants
from gep.files.importers.plants.plant_list import MOST_PLANTS
from tests.files.importers.plants.lists import cells, megawatts, notes, read
from tests.files.samples import refusal, small_tables

LIST = "Name,Fuel,Net MW,Gross MW,Land,Status\nA,Gas,90,100,Perú,operating\n"
LIST += "B,Coal,180,200,Chile,operating\nC,Oil,45,50,Chile,announced\n"
ZONES = "Name,Fuel,MW,Zone,Maintenance days\nA,Gas,900,north,20\nB,Coal,900,South,30\n"
ZONES += "C,Solar,1,North,\nD,Solar,2,North,\nE,Solar,4,South,\n"


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({}, {"A": 90, "B": 180}),
        ({"--map capacity": "gross_mw"}, {"A": 100, "B": 200}),
        ({"--map name": "Land"}, {"Perú": 90, "Chile": 180}),
        ({"--map status": ""}, {"A": 90, "B": 180, "C": 45}),
        ({"--unit": "gw"}, {"A": 90_000, "B": 180_000}),
        ({"--status": "all"}, {"A": 90, "B": 180, "C": 45}),
        ({"--status": "Announced"}, {"C": 45}),
        ({"--status": "operating,announced", "--where": "land=chile"}, {"B": 180, "C": 45}),
        ({"--where": ["Land=PERU", "Land=Chile", "Fuel=Coal"]}, {"B": 180}),
    ],
)
def test_an_answer_takes_the_place_of_the_guess(answers, expected):
    assert megawatts(read(LIST, answers)) == expected


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"--map capacity": "Gros MW"}, "Did you mean 'Gross MW'?"),
        ({"--map capacty": "Net MW"}, "Did you mean 'capacity'?"),
        ({"--where": "Land=Spain"}, "it has 'Chile', 'Perú'"),
        ({"--where": "Land"}, "expected HEADING=VALUE"),
        ({"--unit": "hp"}, "expected one of 'W', 'kW'"),
        ({"--header-row": "99"}, "has no row 99"),
        ({"--sheet": "Gas"}, "--sheet: expected one of 'a.csv'"),
        ({"--status": "operating", "--map status": ""}, "--map status=HEADING"),
    ],
)
def test_a_wrong_answer_is_refused_with_the_right_ones(answers, expected):
    assert expected in refusal(read, LIST, answers)


def test_a_list_without_headings():
    bare = "A,Gas,90\nB,Coal,180"
    assert "--map capacity=HEADING" in refusal(read, bare)
    assert megawatts(read(bare, {"--map capacity": "column 3"})) == {"A": 90, "B": 180}


def test_the_header_row_can_be_chosen():
    two = "Name,Fuel,MW\nAll,Any,9\n\nUnit,Source,Size\nA,Gas,90"
    assert megawatts(read(two, {"--header-row": "4"})) == {"A": 90}


def test_unknown_statuses_are_asked_about():
    coded = "g,fuel,Status,StYr,RetrYr,Capacity\nA,Water,1,2001,2061,300\nB,Solar,3,2030,,90000"
    assert "column Status" in refusal(read, coded) and "--status" in refusal(read, coded)
    found = read(coded, {"--status": "1"})
    assert cells(found, "name first_year retire_year") == [("A", 2001, 2061)]
    assert "status is '3': B" in notes(found)
    assert megawatts(read("name,fuel,mw,status\nA,Gas,9,1\nB,Gas,9,0")) == {"A": 9}


def test_a_filter_comes_before_the_limit_on_rows():
    world = "name,fuel,mw,country\n" + "A,Gas,50,X\n" * MOST_PLANTS + "B,Gas,big,X\nC,Gas,70,Y"
    assert "--where" in refusal(read, world)
    assert megawatts(read(world, {"--where": "country=Y"})) == {"C": 70}


def test_a_refusal_leaves_the_guesses_so_far_and_on_a_page_names_the_widget():
    guesses = Guesses(on_page=True)
    found = refusal(import_plants, b"Laitos,Polttoaine,Teho\nA,Gas,9", "a.csv", guesses=guesses)
    assert "under 'Capacity'" in found and "--" not in found
    assert guesses.made["--map fuel"].chosen == ("Polttoaine",)
    assert guesses.made["--map capacity"].options == ("Laitos", "Polttoaine", "Teho")


def test_an_encoding_can_be_given():
    data = "name,fuel,mw\nBoğaz,Gas,9".encode("cp1254")
    assert "--encoding" in refusal(read, data)
    assert megawatts(read(data, {"--encoding": "Turkish"})) == {"Boğaz": 9}


@pytest.mark.parametrize("case", [None, TargetCase()])
def test_a_case_without_areas_stays_valid(case):
    found = read(ZONES, case=case)
    assert len(gep.build_case(small_tables() | {"existing": found.plants}).existing) == 3
    assert "'Zone' was not read" in notes(found)


def test_plants_go_into_the_areas_of_the_case():
    found = read(ZONES, case=TargetCase(True, ("North", "South")))
    assert cells(found, "name area maintenance_days")[:2] == [
        ("A", "North", 20),
        ("B", "South", 30),
    ]
    assert cells(found, "area unit_mw")[2:] == [("South", 4), ("North", 3)]
    assert "no area 'South'" in notes(read(ZONES, case=TargetCase(True, ("North", "East"))))
    assert set(cells(read(ZONES, case=TargetCase(True, ("All",))), "area")) == {("All",)}
    assert read(ZONES, {"--map area": "Zone"}).plants[1]["area"] == "South"
