"""Running one command, and turning each expected failure into one sentence and an exit status."""

import os
import sys
import warnings
from collections.abc import Sequence

from killick.cli.options import Call, Tool
from killick.cli.parsing import overview, parse
from killick.cli.registry import TOOL_NAMES, load_tool
from killick.core.errors import DataError, KillickError, KillickWarning, UsageError, quoted
from killick.core.output import check_output
from killick.core.paths import STANDARD_STREAM
from killick.core.progress import showing_progress
from killick.core.version import VERSION
from killick.core.wording import printable

INTERRUPTED = 130
PIPE_CLOSED = 141


def main(arguments: Sequence[str]) -> int:
    """Run `killick ARGUMENTS` in this process and return its exit status."""
    tool = None
    try:
        if not arguments:
            print(overview(), file=sys.stderr)
            return 2
        if arguments[0] in ("-h", "--help", "--version"):
            print(f"killick {VERSION}" if arguments[0] == "--version" else overview(), flush=True)
            return 0
        tool = _find_tool(arguments[0])
        _run(tool, arguments[1:])
    except SystemExit as request:
        return int(request.code or 0)
    except BrokenPipeError:
        return PIPE_CLOSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        return _fail(f"Out of memory; {tool.memory_remedy if tool else 'free some'}.", 1)
    except KillickError as error:
        return _fail(str(error), 2 if isinstance(error, UsageError) else 1)
    return 0


def _find_tool(name: str) -> Tool:
    if name in TOOL_NAMES:
        return load_tool(name)
    from difflib import get_close_matches

    close = get_close_matches(name, TOOL_NAMES, 1)
    remedy = f"did you mean '{close[0]}'?" if close else "'killick --help' lists them."
    raise UsageError(f"There is no tool {quoted(name)}; {remedy}")


def _run(tool: Tool, arguments: Sequence[str]) -> None:
    call, quiet = parse(tool, arguments)
    _check_files(tool, call)
    with warnings.catch_warnings(), showing_progress(not quiet and sys.stderr.isatty()):
        warnings.simplefilter("always", KillickWarning)
        warnings.showwarning = lambda message, *_, **__: _say(f"killick: warning: {message}")
        summary = tool.run(call)
    if summary and not quiet:
        for line in summary.split("\n"):
            _say(line)


def _check_files(tool: Tool, call: Call) -> None:
    """Refuse, before any work is done, files that cannot be read or written."""
    named = [option for option in tool.options if call.files.get(option.name) is not None]
    values = [call.files[option.name] if option.is_list else [call.files[option.name]] for option in named]
    given = [(option.role, path) for option, paths in zip(named, values, strict=True) for path in paths]
    inputs = [path for role, path in given if role == "input"]
    if any(not path for _, path in given):
        raise UsageError("A file's name is empty; check the variables in the command.")
    if inputs.count(STANDARD_STREAM) > 1:
        raise UsageError("Only one input can come from standard input; name a file for the others.")
    for path in inputs:
        if path != STANDARD_STREAM and not os.path.exists(path):
            raise DataError(f"Cannot read {path}: no such file; check the path.")
    for role, path in given:
        if role == "output":
            check_output(path, inputs)


def _fail(message: str, status: int) -> int:
    _say(f"killick: error: {message}")
    return status


def _say(line: str) -> None:
    print(printable(line), file=sys.stderr)
