import pytest

from gep.files.importers.plants.statuses import Standing, standing_of
from tests.files.importers.plants.lists import megawatts, read

STATUSES = {
    Standing.IN_SERVICE: "Operational;Existing;(OA) Out of service but expected to return;"
    "Announced Withdrawal;Retiring;Em operação;İşletmede;Standby",
    Standing.COMMITTED: "Under construction;Committed;In Commissioning;En construcción;"
    "(TS) Construction complete, but not yet in commercial operation",
    Standing.PROPOSED: "Announced;Candidate;pre-permit;Planned;Not yet operational;In Planung;"
    "(L) Regulatory approvals pending. Not under construction;Awaiting Construction",
    Standing.CLOSED: "Decommissioned;mothballed;Not operating;Inoperable;Inactive;cancelled",
    None: "3;X;Sonderfall;not installed;(OT) Other",
}


@pytest.mark.parametrize("standing", STATUSES)
def test_statuses_are_known_by_their_words(standing):
    statuses = STATUSES[standing].split(";")
    assert {s: standing_of(s) for s in statuses} == dict.fromkeys(statuses, standing)


def test_statuses_are_found_under_any_heading_but_not_among_owners():
    assert megawatts(read("name,fuel,mw,Phase\nA,Gas,9,Existing\nB,Gas,9,Candidate")) == {"A": 9}
    owners = "name,fuel,mw,Held by\nA,Gas,90,Bay Projects\nB,Gas,90,Hill Development"
    assert megawatts(read(owners)) == {"A": 90, "B": 90}


@pytest.mark.parametrize(
    ("heading", "old", "new"),
    [("Type", "Existing", "New"), ("Candidate", "0", "1"), ("Existing", "yes", "no")],
)
def test_candidates_are_left_out_however_they_are_marked(heading, old, new):
    assert megawatts(read(f"name,fuel,mw,{heading}\nA,Gas,9,{old}\nB,Gas,9,{new}")) == {"A": 9}


def test_a_status_may_be_one_that_the_filter_removes():
    text = "name,fuel,mw,Build status,state\nA,Gas,9,1,X\nB,Gas,9,2,Y\nC,Gas,9,3,X"
    assert megawatts(read(text, {"--status": "1,2", "--where": "state=X"})) == {"A": 9}
