import inspect
import shlex
import subprocess
import sysconfig
from pathlib import Path

import pytest

import killick
from killick.cli.parsing import parse
from killick.cli.registry import STAGES, TOOL_NAMES, load_tool

FUNCTIONS = [name for name in TOOL_NAMES if name.replace("-", "_") in killick.__all__]
EXECUTABLES = ["find-mums", "find-xmismatch", "game-filter", "maxmin-cluster", "mincard-cluster", "msa", "evaluate"]


def test_the_overview_groups_every_tool_by_stage(run):
    text = run("--help").out.decode()
    assert all(f"\n{stage}:" in text for stage in STAGES)
    assert all(f"\n  {name} " in text for name in TOOL_NAMES)


@pytest.mark.parametrize("name", TOOL_NAMES)
def test_a_summary_is_a_phrase_in_lower_case(name):
    summary = load_tool(name).summary
    assert summary[0].islower() and not summary.endswith(".")


@pytest.mark.parametrize("name", TOOL_NAMES)
def test_the_help_has_an_example_that_parses(run, name):
    tool = load_tool(name)
    assert tool.example.splitlines()[0] in run(name, "--help").out.decode()
    commands = [shlex.split(part.split(">")[0]) for line in tool.example.splitlines() for part in line.split("|")]
    own = [words[2:] for words in commands if words[:2] == ["killick", name]]
    assert own and all(parse(tool, [*words, "--threads", "2", "--quiet"])[0].threads == 2 for words in own)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_tool_and_its_function_have_the_same_defaults(name):
    parameters = inspect.signature(getattr(killick, name.replace("-", "_"))).parameters
    settings = {option.name: option.default for option in load_tool(name).options if option.role == "setting"}
    assert settings == {keyword: parameters[keyword].default for keyword in settings}


@pytest.mark.parametrize("name", EXECUTABLES)
def test_the_tools_with_their_own_names(name):
    done = subprocess.run(
        [Path(sysconfig.get_path("scripts"), name), "--help"], capture_output=True, text=True, check=True
    )
    assert done.stdout.startswith(f"usage: killick {name}")


def test_bad_usage_gets_one_sentence_and_status_2(run):
    assert run("find-mum").refused("did you mean 'find-mums'", status=2)
    assert run("find-mums", "a", "b").refused("--output", status=2)
    assert run("find-mums", "a", "b", "-o", "c", "-l", "0").refused("a whole number from 1", status=2)
    assert run("compare", "a", "b", "-o", "c", "--max-evalue", "nan").refused("--max-evalue", status=2)
    assert run("compare", "-", "-", "-o", "c").refused("standard input", status=2)
