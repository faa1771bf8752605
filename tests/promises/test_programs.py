"""The first promise: programs written against release 0.1.0 keep working."""

import pytest

import gep
from tests.promises import observe
from tests.promises.frozen import breaches, frozen

INTERFACE, OUTCOMES = frozen("interface"), frozen("outcomes")


@pytest.fixture(autouse=True)
def empty_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("GEP_DATA_DIR", str(tmp_path / "data"))


def test_public_names_stay():
    assert set(INTERFACE["names"]) <= {name for name in gep.__all__ if hasattr(gep, name)}


@pytest.mark.parametrize("part", ["commands", "signatures"])
def test_parameters_stay_and_new_ones_are_optional(part):
    then, now = INTERFACE[part], getattr(observe, part)()
    assert breaches(then, now) == []
    for name, parameters in then.items():
        assert {key for key, facts in now[name].items() if facts["required"]} <= set(parameters)


def test_attributes_keep_their_values():
    assert breaches(frozen("attributes"), observe.attributes()) == []


@pytest.mark.parametrize("line", OUTCOMES)
def test_commands_keep_their_exit_status_and_json(line, tmp_path):
    assert breaches(OUTCOMES[line], observe.run(line, tmp_path)) == []


@pytest.mark.parametrize("name", INTERFACE["examples"])
def test_examples_keep_their_names(name):
    assert gep.load_case(name).years


def test_page_addresses_stay():
    assert set(INTERFACE["addresses"]) <= set(observe.addresses())
