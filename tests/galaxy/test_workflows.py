"""The workflows fit the wrappers as they are now, and pass their own tests.

Galaxy's editor warns of any field that a step's state lacks, even one that `in` connects; so connections are `$link`s.
"""

from typing import NamedTuple

import pytest

from tests.galaxy.wrapper import FOLDER, Dataset, Wrapper

yaml = pytest.importorskip("yaml")
assert_list = pytest.importorskip("galaxy.tool_util.parser.yaml").to_test_assert_list
verify_assertions = pytest.importorskip("galaxy.tool_util.verify.asserts").verify_assertions

WORKFLOWS = sorted((FOLDER / "workflows").glob("*.gxwf.yml"))
# Where a step departs from its tool's defaults on purpose.
CHOSEN = {"genomes|given", "target|to", "target|regions", "share", "merge_frames", "wanted_outputs"}

every_workflow = pytest.mark.parametrize("file", WORKFLOWS, ids=lambda file: file.name)


class Link(NamedTuple):
    source: str


def flattened(state, prefix=""):
    """A step's values by path, spelled as in a wrapper."""
    for name, value in state.items():
        if isinstance(value, dict) and "$link" in value:
            yield prefix + name, Link(value["$link"])
        elif isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}|")
        elif isinstance(value, list):
            yield prefix + name, ",".join(value)
        else:
            yield prefix + name, "" if value is None else str(value).lower()


@every_workflow
def test_each_step_sets_or_connects_every_field(file):
    steps = yaml.safe_load(file.read_text())["steps"].values()
    ours = [step for step in steps if step["tool_id"].startswith("killick_")]
    assert len(ours) >= 2
    for step in ours:
        wrapper, state = Wrapper(step["tool_id"].removeprefix("killick_")), dict(flattened(step["state"]))
        defaults = {field.path: field.default for field in wrapper.shown(state)}
        assert step["tool_version"] == wrapper.xml.get("version")
        assert sorted(state) == sorted(defaults)
        typed = {path: value for path, value in state.items() if not isinstance(value, Link)}
        assert {path for path, value in typed.items() if value != defaults[path]} <= CHOSEN


@every_workflow
def test_a_workflows_test(file, tmp_path_factory):
    """Without a server, so the outputs of Galaxy's own tools go unchecked."""
    workflow = yaml.safe_load(file.read_text())
    (test,) = yaml.safe_load(file.with_stem(f"{file.stem}-tests").read_text())
    made = {name: _input(value) for name, value in test["job"].items()}
    for label, step in workflow["steps"].items():
        if step["tool_id"].startswith("killick_"):
            outputs = _run_step(step, made, tmp_path_factory)
            made |= {f"{label}/{name}": output for name, output in outputs.items()}
    for name, expected in test["outputs"].items():
        source = workflow["outputs"][name]["outputSource"]
        if workflow["steps"][source.partition("/")[0]]["tool_id"].startswith("killick_"):
            _check(made[source], expected)


def _input(value):
    """A setting as text, a dataset, or a collection as a list of datasets."""
    if not isinstance(value, dict):
        return str(value).lower()
    if value["class"] == "Collection":
        return [_input(element) for element in value["elements"]]
    return Dataset(FOLDER / "workflows" / value["path"], value["filetype"], value.get("name"), value.get("identifier"))


def _run_step(step, made, folders):
    """A collection in a field for one dataset gives a job for each element, and collections as outputs."""
    wrapper, state = Wrapper(step["tool_id"].removeprefix("killick_")), flattened(step["state"])
    given = {path: made[value.source] if isinstance(value, Link) else value for path, value in state}
    single = [field.path for field in wrapper.shown(given) if not field.xml.get("multiple")]
    mapped = [path for path in single if isinstance(given[path], list)]
    if not mapped:
        return _run_job(wrapper, given, folders.mktemp("job"))
    (path,) = mapped
    jobs = [
        _run_job(wrapper, given | {path: each}, folders.mktemp("job"), each.element_identifier) for each in given[path]
    ]
    return {name: [job[name] for job in jobs] for name in jobs[0]}


def _run_job(wrapper, given, folder, identifier=None):
    finished = wrapper.run(given, folder)
    assert finished.returncode == 0, finished.stderr.decode()
    files = {name: folder / data.get("from_work_dir") for name, data in wrapper.outputs(given).items()}
    return {name: Dataset(file, identifier=identifier) for name, file in files.items()}


def _check(output, expected):
    for identifier, of_element in expected.get("element_tests", {}).items():
        _check(next(element for element in output if element.element_identifier == identifier), of_element)
    if "path" in expected:
        assert output.path.read_text() == (FOLDER / "workflows" / expected["path"]).read_text()
    if "asserts" in expected:
        verify_assertions(output.path.read_bytes(), assert_list(expected["asserts"]))
