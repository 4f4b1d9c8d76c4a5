"""The wrappers' own tests, run without a server: each command is rendered and run, and its assertions are checked."""

import json

import pytest

from tests.galaxy.wrapper import FOLDER, WRAPPED, Dataset, Wrapper

verify_assertions = pytest.importorskip("galaxy.tool_util.verify.asserts").verify_assertions

CASES = [
    pytest.param(wrapper, test, id=f"{tool}-{number}")
    for tool, wrapper in zip(WRAPPED, map(Wrapper, WRAPPED), strict=True)
    for number, test in enumerate(wrapper.tests, 1)
]


@pytest.mark.parametrize(("wrapper", "test"), CASES)
def test_a_wrappers_test(wrapper, test, tmp_path):
    given = {entry["name"]: _value(entry) for entry in test["inputs"]}
    finished = wrapper.run(given, tmp_path)
    assert finished.returncode == int(test["expect_exit_code"] or 0), finished.stderr.decode()
    verify_assertions(finished.stderr, test["stderr"] or [])
    if test["expect_failure"]:
        return
    outputs = wrapper.outputs(given)
    assert len(outputs) == int(test["expect_num_outputs"])
    contents = {name: (tmp_path / data.get("from_work_dir")).read_bytes() for name, data in outputs.items()}
    for expected in test["outputs"]:
        name, attributes = expected["name"], expected["attributes"]
        assert _datatype(outputs[name], wrapper.state(given)) == attributes["ftype"]
        verify_assertions(contents[name], attributes["assert_list"])
    for name, data in outputs.items():
        if _datatype(data, wrapper.state(given)) == "tabular":
            assert _column_names(data, tmp_path) == contents[name].decode().partition("\n")[0].split("\t")


def _value(entry):
    ftype = entry["attributes"].get("ftype")
    if not ftype:
        return entry["value"]
    datasets = [Dataset(FOLDER / "test-data" / name, ftype) for name in entry["value"].split(",")]
    return datasets if len(datasets) > 1 else datasets[0]


def _datatype(data, state):
    for case in data.findall("change_format/when"):
        value = state
        for key in case.get("input").split("."):
            value = value[key]
        if value == case.get("value"):
            return case.get("format")
    return data.get("format")


def _column_names(data, folder):
    action = data.find("actions/action[@name='column_names']")
    if action is not None:
        return action.get("default").split(",")
    return json.loads((folder / "galaxy.json").read_text())[data.get("name")]["metadata"]["column_names"]
