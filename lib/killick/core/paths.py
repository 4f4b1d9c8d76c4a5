"""How files are named in calls and in messages."""

import os

StrPath = str | os.PathLike[str]
STANDARD_STREAM = "-"


def input_name(path: StrPath) -> str:
    name = os.fspath(path)
    return "standard input" if name == STANDARD_STREAM else name


def output_name(path: StrPath) -> str:
    name = os.fspath(path)
    return "standard output" if name == STANDARD_STREAM else name
