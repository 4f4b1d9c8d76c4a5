"""From a tool's declaration to its argument parser and its help."""

import argparse
import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from killick.cli.common import UNIVERSAL
from killick.cli.options import Call, Option, Tool
from killick.cli.registry import STAGES, load_tool
from killick.core.errors import UsageError
from killick.core.version import VERSION


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message[:1].upper()}{message[1:]}; see '{self.prog} --help'.")


def overview() -> str:
    """Write the text of `killick --help`."""
    lines = ["usage: killick TOOL [options]", "", "Find the genes and regions that two genomes still share."]
    for stage, names in STAGES.items():
        lines += ["", f"{stage}:", *(f"  {name:<21}{load_tool(name).summary}" for name in names)]
    lines += ["", "Example:", "  killick compare a.fa b.fa -o results", "", "'killick TOOL --help' explains a tool."]
    return "\n".join(lines)


def parse(tool: Tool, arguments: Sequence[str]) -> tuple[Call, bool]:
    """Parse a tool's arguments into its call, and whether it is to be quiet."""
    values = vars(_parser(tool).parse_intermixed_args(arguments))
    files = {option.name: values[option.name] for option in tool.options if option.role != "setting"}
    settings = {option.name: values[option.name] for option in tool.options if option.role == "setting"}
    return Call(files, settings, values["threads"]), values["quiet"]


def explained(option: Option) -> str:
    """An option's help with its live default."""
    if option.default is None or option.type is bool:
        return option.help
    return f"{option.help} (default: {option.default})"


def _parser(tool: Tool) -> argparse.ArgumentParser:
    parser = _Parser(
        prog=f"killick {tool.name}",
        description="\n\n".join(textwrap.fill(paragraph, 79) for paragraph in tool.description.split("\n\n")),
        epilog="example:\n" + textwrap.indent(tool.example, "  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation that works today would break when a later release adds a flag.
        allow_abbrev=False,
    )
    for option in (*tool.options, *UNIVERSAL):
        keywords: dict[str, Any] = {"help": explained(option).replace("%", "%%"), "default": option.default}
        if option.type is bool:
            keywords["action"] = "store_true"
        else:
            keywords.update(type=partial(_convert, option), metavar=metavar(option))
        if option.is_positional:
            nargs = ("*", "+") if option.is_list else ("?", None)
            parser.add_argument(option.name, nargs=nargs[option.required], **keywords)
        else:
            keywords |= {"nargs": "+", "action": "extend"} if option.is_list else {}
            flags = filter(None, (option.short, option.flag))
            parser.add_argument(*flags, dest=option.name, required=option.required, **keywords)
    parser.add_argument("--version", action="version", version=f"killick {VERSION}")
    return parser


def metavar(option: Option) -> str:
    """What stands for the option's value in a usage line."""
    if option.choices and not option.metavar:
        return "|".join(map(str, option.choices))
    placeholder = option.metavar or {int: "N", float: "X"}.get(option.type, "TEXT")
    return "|".join((placeholder, *option.words))


def _convert(option: Option, text: str) -> Any:
    if text in option.words:
        return text
    try:
        value = option.type(text)
    except ValueError:
        value = None
    if value is None or not _is_allowed(option, value):
        raise argparse.ArgumentTypeError(f"{text!r} is not {allowed_values(option)}")
    return value


def _is_allowed(option: Option, value: Any) -> bool:
    return (
        (not option.choices or value in option.choices)
        and (option.minimum is None or value >= option.minimum)
        and (option.maximum is None or value <= option.maximum)
    )


def allowed_values(option: Option) -> str:
    """Say in words which values the option takes."""
    text = "a whole number" if option.type is int else "a number"
    if option.choices:
        text = "one of " + ", ".join(map(str, option.choices))
    elif option.minimum is not None:
        text += f" from {option.minimum:,}" + (" up" if option.maximum is None else f" to {option.maximum:,}")
    return " or ".join((text, *option.words))
