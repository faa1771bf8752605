"""Invented plants, in the layouts of well-known registers and models."""

import datetime

import pytest

from tests.files.importers.plants.lists import cells, megawatts, notes, read
from tests.files.samples import refusal
from tests.files.spreadsheets import WRITERS, xlsx


def test_eia_860():
    head = "Utility Name,Plant Code,Plant Name,Generator ID,Technology,Prime Mover,"
    head += "Nameplate Capacity (MW),Nameplate Power Factor,Summer Capacity (MW),Minimum Load (MW),"
    head += "Status,Operating Month,Operating Year,Planned Retirement Month,"
    head += "Planned Retirement Year,Energy Source 1,Nameplate Energy Capacity (MWh)"
    operable = [
        "U,1,Lake,1,Hydroelectric Pumped Storage,PS,500,0.9,480,0,OP,5,1975, , ,WAT,",
        "U,2,Quay,1,Natural Gas Fired Combined Cycle,CT,300,0.9,280,90,SB,5,2002,6,2035,NG,",
        "U,3,Mirror,1,Solar Thermal with Energy Storage,CP,110,1,110,0,OP,1,2015, , ,SUN,",
        "U,4,Cell,1,Batteries,BA,100,1,100,0,OP,1,2021, , ,MWH,250",
        "U,5,Idle,1,Petroleum Liquids,IC,20,1,20,0,OS,1,1980, , ,DFO,",
    ]
    retired = [f"U,6,Old {n},1,Coal,ST,90,1,90,0,RE,1,1950, , ,BIT," for n in range(9)]
    planned = [f"U,7,New {n},1,Wind,WT,90,1,90,0,U,1,2031, , ,WND," for n in range(9)]
    sheets = {"Proposed": planned, "Operable": operable, "Retired and Canceled": retired}
    footnote = ["NOTE: Information on planned changes is collected only for existing generators."]
    book = {
        title: [["Generator data"], *(row.split(",") for row in (head, *rows)), footnote]
        for title, rows in sheets.items()
    }
    found = read(xlsx(book))
    assert cells(found, "name kind unit_mw first_year retire_year storage_hours") == [
        ("Lake", "storage", 500, 1975, None, 8),
        ("Quay", "thermal", 300, 2002, 2035, None),
        ("Mirror", "variable", 110, 2015, None, None),
        ("Cell", "storage", 100, 2021, None, 2.5),
    ]
    assert "without their storage: Mirror" in notes(found)
    assert "not read: 'Proposed', 'Retired and Canceled'" in notes(found)
    assert len(read(xlsx(book), {"--sheet": ["operable", "Proposed"]}).plants) == 13


def test_prime_movers_alone_refine_the_fuel():
    rows = "A,CT,NG,100\nB,GT,NG,100\nC,CE,NG,100\nD,WS,WND,100\nE,WT,WND,100\nF,BA,OTH,100"
    found = read(f"plant_name_eia,prime_mover_code,energy_source_code_1,capacity_mw\n{rows}")
    a, b, c, d, e, f = found.plants
    assert a["variable_cost_per_mwh"] < b["variable_cost_per_mwh"]
    assert d["capacity_factor_pct"] > e["capacity_factor_pct"]
    assert c["kind"] == f["kind"] == "storage"


def test_global_energy_monitor():
    found = read(
        "Country/Area,Plant / Project name,Unit name,Fuel,Capacity (MW),Status,Start year,"
        "Retired year,Planned retire,Owner\n"
        'Chile,Quay,1,"fossil gas: LNG, fossil liquids: diesel",300,operating,1999,,2032,Hydro Co\n'
        "Chile,Far,1,fossil gas: LNG,200,operating,not found,,Beyond 2050,Hydro Co\n"
        "Chile,Next,1,fossil gas: LNG,400,construction,2029,,,Hydro Co\n"
        "Chile,Hope,1,fossil gas: LNG,500,pre-construction,2031,,,Hydro Co\n"
        "Chile,Gone,1,fossil gas: LNG,>0,shelved - inferred 2 y,,,,Hydro Co\n"
    )
    assert cells(found, "name first_year retire_year co2_t_per_mwh") == [
        ("Quay", 1999, 2032, 0.52),
        ("Far", None, None, 0.52),
        ("Next", 2029, None, 0.52),
    ]
    assert all(text in notes(found) for text in ("Beyond 2050", "'pre-construction': Hope"))


def test_a_tracker_of_one_fuel():
    tracker = "Plant name,Capacity (MW),Combustion technology,Technology,Owner\n"
    tracker += "Ridge,750,subcritical,steam,Wind and Sun Ltd"
    assert "--fuel NAME" in refusal(read, tracker)
    assert cells(read(tracker, {"--fuel": "Coal"}), "fuel co2_t_per_mwh") == [("Coal", 0.94)]
    dams = "Project Name,Capacity (MW),Technology Type\nA,90,conventional storage\n"
    dams += "B,90,pumped storage\nC,90,run-of-river\nD,90,unknown"
    kinds = [kind for (kind,) in cells(read(dams, {"--fuel": "Hydro"}), "kind")]
    assert kinds == ["hydro", "storage", "variable", "hydro"]


def test_open_power_system_data():
    found = read(
        "id,name_bnetza,capacity_net_bnetza,capacity_gross_uba,chp_capacity_uba,energy_source,"
        "technology,commissioned,shutdown,status,efficiency_estimate\n"
        "B1,Nord,400,420,90,Natural gas,Combined cycle,2008.0,,operating,0.6\n"
        "B2,Süd,300,330,,Hard coal,Steam turbine,1968.0,2016.0,shutdown,0.36\n"
        "B3,West,100,110,,Oil,Gas turbine,1975.0,,reserve,\n"
    )
    assert megawatts(found) == {"Nord": 400, "West": 100}
    assert found.plants[0]["variable_cost_per_mwh"] == 3 + 3.6 / 0.6 * 7
    assert found.plants[0]["efficiency_pct"] is None


def test_bundesnetzagentur():
    text = (
        "Kraftwerksliste;;;;\nStand: Mai;;;;\n"
        "Kraftwerksname;Aufnahme der Stromerzeugung (Datum/Jahr);"
        '"Kraftwerksstatus\n(in Betrieb/stillgelegt)";Energieträger;'
        "Netto-Nennleistung (elektrische Wirkleistung) in MW\n"
        "Nord;01.06.1999;in Betrieb;Braunkohle;1.060,5\n"
        "Ost;1975;Gesetzlich an Stilllegung gehindert;Erdgas;410\n"
        "Süd;1968;Endgültig Stillgelegt 2016 (mit StA);Steinkohle;300\n"
        "Berg;1960;Netzreserve;Pumpspeicher;120\n"
    )
    found = read(text.encode("cp1252"))
    assert megawatts(found) == {"Nord": 1060.5, "Ost": 410, "Berg": 120}
    assert found.plants[2]["kind"] == "storage"


def test_aemo():
    found = read(
        "Region,Site Name,Technology Type,Fuel Type,Number of Units,Upper Nameplate Capacity (MW),"
        "Nameplate Capacity (MW),Storage Capacity (MWh),Unit Status,Full Commercial Use Date,"
        "Expected Closure Year\n"
        "N1,Ridge,Turbine - Steam,Black Coal,4,660,2640,,In Service - Announced Withdrawal,,2033\n"
        "N1,Cell,Storage - Battery,Grid,1-4,,150,300,Committed*,47484,\n"
        "N1,Hope,Wind Turbine,Wind,,,100 - 200,,Publicly Announced,TBA,\n"
        "N1,Gone,Turbine - Steam,Brown Coal,2,200,400,,Withdrawn - Permanent,,\n"
    )
    assert cells(found, "name units unit_mw storage_hours first_year retire_year") == [
        ("Ridge", 4, 660, None, None, 2033),
        ("Cell", 1, 150, 2, 2030, None),
    ]
    assert "'1-4' (row 2)" in notes(found) and "'47484' as 2030" in notes(found)


@pytest.mark.parametrize("write", WRITERS)
def test_dukes(write):
    head = ["Company Name", "Site Name", "Technology", "Type", "Primary Fuel"]
    head += ["InstalledCapacity (MW) [note 1]", "Year of commission or year generation began"]
    rows = [
        ["Power stations, of 1 MW or more"],
        head,
        [
            "Sun Ltd",
            "Quay",
            "Fossil Fuel",
            "CCGT",
            "Natural Gas",
            800,
            datetime.datetime(1996, 5, 1),
        ],
        [None, "Bank", "Wind", "Offshore", "Wind", "630*", 2013],
        [None, "Total", None, None, None, 1430, None],
    ]
    found = read(write({"Cover": [["Plants"]], "5.11": rows}, merged=[]))
    assert cells(found, "name unit_mw first_year fixed_cost_per_kw_year") == [
        ("Quay", 800, 1996, 22),
        ("Bank", 630, 2013, 90),
    ]


def test_genx():
    found = read(
        "Resource,Zone,New_Build,Existing_Cap_MW,Existing_Cap_MWh,Max_Cap_MW,Cap_Size,"
        "Fixed_OM_Cost_per_MWyr,Var_OM_Cost_per_MWh,Heat_Rate_MMBTU_per_MWh,Fuel,Eff_Up,Eff_Down\n"
        "natural_gas_combined_cycle,1,0,1000,0,-1,250,10000,3,7,NG,1,1\n"
        "natural_gas_new,1,1,0,0,-1,250,10000,3,6,NG,1,1\n"
        "solar_pv,1,0,300,0,-1,0,18000,0,9,None,1,1\n"
        "battery,1,0,100,400,-1,0,5000,0,0,None,0.9,0.9\n"
    )
    assert cells(
        found, "kind units unit_mw fixed_cost_per_kw_year storage_hours efficiency_pct"
    ) == [
        ("thermal", 4, 250, 10, None, None),
        ("variable", 1, 300, 18, None, None),
        ("storage", 1, 100, 5, 4, 81),
    ]


def test_pypsa():
    found = read(
        "name,bus,type,p_nom,p_nom_max,carrier,marginal_cost,efficiency,build_year,lifetime,"
        "max_hours,efficiency_store,efficiency_dispatch,active\n"
        "A,n1,,400,inf,CCGT,48.5,1.0,2005,30,,,,True\n"
        "B,n1,,200,inf,PHS,0,,0,inf,6,0.9,0.8,True\n"
        "C,n1,,0,9000,onwind,0,1.0,0,inf,,,,True\n"
        "D,n1,,90,inf,coal,30,0.4,0,inf,,,,False\n"
    )
    figures = "name variable_cost_per_mwh first_year retire_year storage_hours efficiency_pct"
    assert cells(found, figures) == [
        ("A", 48.5, 2005, 2035, None, None),
        ("B", 0, None, None, 6, 72),
    ]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Santral Adı;Yakıt Cinsi;Kurulu Güç (MWe)\nAfşin;Linyit;150\nIşık;Güneş;50", "cp1254"),
        ("発電所名,燃料,認可出力(万kW)\n鹿島,石炭,15\n浮島,太陽光,5", "cp932"),
        ("Plants (all figures in kW)\nName,Fuel,Capacity\nA,Coal,150000\nB,Solar,50000", "ascii"),
        ("Name,Fuel,Capacity\n-,-,GW\nA,Coal,0.15\nB,Solar,0.05", "ascii"),
        ('Laitos,Polttoaine,"Maximum, total, MW"\nA,Coal,150\nB,Solar,50', "ascii"),
        ("Name,Fuel,MW\nA,Coal,1.5E+02\nB,Solar,5e+1", "ascii"),
        ("Name,Kind,Capacity\nA,Coal,2 x 50 + 50\nB,Solar,50000 kW", "ascii"),
    ],
)
def test_other_languages_and_units(text, encoding):
    found = read(text.encode(encoding))
    assert list(megawatts(found).values()) == [150, 50]
    assert cells(found, "kind") == [("thermal",), ("variable",)]


def test_merged_headings_and_fuels():
    rows = [
        ["Name", "Fuel", "Capacity", None],
        [None, None, "Installed (MW)", "Available (MW)"],
        ["A", "Coal", 300, 250],
        ["B", None, 200, 150],
    ]
    merged = [(0, 1, 0, 0), (0, 1, 1, 1), (0, 0, 2, 3), (2, 3, 1, 1)]
    found = read(xlsx({"a": rows}, merged))
    assert cells(found, "name fuel unit_mw") == [("A", "Coal", 300), ("B", "Coal", 200)]


def test_sheets_are_read_together_only_if_each_has_fuels_of_its_own():
    head = ["Name", "Fuel", "MW"]
    gas, coal = ["Quay", "Gas", 300], ["Ridge", "Coal", 500]
    parts = {"Gas": [head, gas], "Coal": [head, coal]}
    summary = [["Fuel", "MW"], ["Gas", 300], ["Coal", 500], ["Oil", 0]]
    for sheets in (
        parts,
        parts | {"All": [head, gas, coal]},
        {"Summary": summary} | parts,
        parts | {"Candidates": [head, ["New", "Wind", 900]]},
        {"2023": [head, gas], "2024": [head, gas, coal]},
        {
            "Gas": [["Name", "MW"], ["Quay", 300]],
            "Coal": [["Coal"], ["MW", "Plant"], [500, "Ridge"]],
        },
    ):
        assert megawatts(read(xlsx(sheets))) == {"Quay": 300, "Ridge": 500}


@pytest.mark.parametrize(
    ("column", "cell", "expected"),
    [
        ("first_year", "36312", 1999),
        ("first_year", "19990601", 1999),
        ("first_year", "1987.4", 1987),
        ("first_year", "after 2030", 2031),
        ("first_year", "soon", None),
        ("retire_year", "2050+", None),
        ("retire_year", ">2050", None),
        ("units", "3x250", 3),
        ("units", "2.5", 1),
        ("outage_pct", "150", 8),
        ("outage_pct", "high", 8),
        ("renewable", "partly", False),
    ],
)
def test_an_odd_optional_cell_is_read_or_skipped_with_a_note(column, cell, expected):
    found = read(f"name,fuel,mw,{column}\nA,Coal,750,{cell}")
    assert found.plants[0][column] == expected
    assert megawatts(found) == {"A": 750}
    assert cell in notes(found) or cell in ("1987.4", "3x250")


@pytest.mark.parametrize(("of_wind", "hours"), [("", 2), ("300000", 4)])
def test_energy_is_a_stores_size_only_if_other_plants_have_none(of_wind, hours):
    found = read(f"Name,Fuel,MW,Energy (MWh)\nA,Battery,100,200\nB,Wind,100,{of_wind}")
    assert found.plants[0]["storage_hours"] == hours
