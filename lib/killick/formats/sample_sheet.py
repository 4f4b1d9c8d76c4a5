"""A sample sheet: a row for each of many genomes, with its name and its files."""

import os
import re
from typing import NamedTuple

from killick.core.errors import DataError, quoted
from killick.core.input import open_text
from killick.core.paths import StrPath
from killick.formats.spreadsheet import Sheet

# Letters of a sample's name that are kept in a path.
_LONGEST_FILE_NAME = 80


class SampleFiles(NamedTuple):
    """`genes` is empty if the sheet gives none."""

    name: str
    genome: str
    genes: str


def read_sample_sheet(path: StrPath) -> list[SampleFiles]:
    """Read the columns `name`, `genome` and perhaps `genes`. Paths are relative to the sheet."""
    samples, folder = [], os.path.dirname(path)
    # Some file systems take two names that differ only in case for one.
    taken: dict[str, int] = {}
    with open_text(path) as text:
        sheet = Sheet(text, ("name", "genome"))
        for line, row in sheet.rows():
            key = as_file_name(row["name"])
            if not key or not row["genome"]:
                raise text.error(line, "a sample needs a name, with a letter or digit, and a genome; fill them in")
            if (earlier := taken.setdefault(key.casefold(), line)) != line:
                raise text.error(line, f"{quoted(row['name'])} is too like the name on line {earlier}; rename one")
            samples.append(SampleFiles(row["name"], _in(folder, row["genome"]), _in(folder, row.get("genes", ""))))
    if len(samples) < 2:
        raise DataError(f"{os.fspath(path)} lists fewer than two samples; add a row for each genome.")
    return samples


def as_file_name(name: str) -> str:
    """A sample's name as it can stand in a path."""
    return re.sub(r"[^\w.-]+", "_", name).strip("._")[:_LONGEST_FILE_NAME]


def _in(folder: str, path: str) -> str:
    return path and os.path.normpath(os.path.join(folder, os.path.expanduser(path)))
