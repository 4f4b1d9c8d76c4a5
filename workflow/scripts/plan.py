"""From the settings and the sample sheet to the pairs to compare, and what each job needs."""

import os
import re
import shlex
from collections.abc import Mapping
from itertools import combinations
from typing import Any, NamedTuple

from killick.cli.parsing import parse
from killick.cli.registry import load_tool
from killick.core.errors import DataError, UsageError, quoted
from killick.core.input import open_text
from killick.formats.spreadsheet import Sheet

SETTINGS = ("samples", "reference", "output", "options")
COMPRESSED = (".gz", ".bgz", ".bz2", ".xz", ".zst")


class Sample(NamedTuple):
    name: str
    genome: str
    genes: str


class Plan(NamedTuple):
    """Samples and pairs go by key: the name as it can stand in a path."""

    samples: dict[str, Sample]
    pairs: list[tuple[str, str]]
    output: str
    options: list[str]

    def files(self, a: str, b: str) -> dict[str, str]:
        first, second = self.samples[a], self.samples[b]
        paths = {"a": first.genome, "b": second.genome, "genes_a": first.genes, "genes_b": second.genes}
        return {role: path for role, path in paths.items() if path}


def read_plan(config: Mapping[str, Any]) -> Plan:
    if unknown := sorted(set(config) - set(SETTINGS)):
        raise UsageError(f"There is no setting {quoted(unknown[0])}; the settings are {', '.join(SETTINGS)}.")
    sheet = str(config.get("samples", "samples.tsv"))
    samples = read_samples(sheet)
    if "reference" in config:
        reference = key_of(str(config["reference"]))
        if reference not in samples:
            raise UsageError(f"{sheet} has no sample {quoted(str(config['reference']))}; take a reference from it.")
        pairs = [(reference, key) for key in samples if key != reference]
    else:
        # Sorted, so that a sample added anywhere in the sheet leaves the finished pairs as they are.
        pairs = list(combinations(sorted(samples), 2))
    return Plan(samples, pairs, os.path.normpath(str(config.get("output", "results"))), checked_options(config))


def checked_options(config: Mapping[str, Any]) -> list[str]:
    """A mistyped flag fails now, and not in each of a thousand jobs."""
    try:
        options = shlex.split(str(config.get("options") or ""))
    except ValueError:
        raise UsageError("The setting 'options' has an unclosed quote; close it.") from None
    parse(load_tool("compare"), ["a", "b", "--output", "folder", *options])
    return options


def key_of(name: str) -> str:
    return re.sub(r"[^\w.-]+", "_", name).strip("._")[:80]


def read_samples(path: str) -> dict[str, Sample]:
    samples: dict[str, Sample] = {}
    # Some file systems take two names that differ only in case for one.
    taken: dict[str, int] = {}
    with open_text(path) as text:
        sheet = Sheet(text, ("name", "genome"))
        for line, cells in sheet:
            row = dict(zip(sheet.columns, cells, strict=True))
            key = key_of(row["name"])
            if not key or not row["genome"]:
                raise text.error(line, "a sample needs a name, with a letter or digit, and a genome; fill them in")
            if (earlier := taken.setdefault(key.casefold(), line)) != line:
                raise text.error(line, f"{quoted(row['name'])} is too like the name on line {earlier}; rename one")
            samples[key] = Sample(row["name"], beside(path, row["genome"]), beside(path, row.get("genes", "")))
    if len(samples) < 2:
        raise DataError(f"{path} lists fewer than two samples; add a row for each genome.")
    return samples


def beside(sheet: str, path: str) -> str:
    return path and os.path.normpath(os.path.join(os.path.dirname(sheet), os.path.expanduser(path)))


def gene_flags(files: Any) -> list[str]:
    return [f"--{role.replace('_', '-')}={path}" for role, path in files.items() if role.startswith("genes")]


def megabases(files: Any) -> float:
    """A generous guess at the two genomes' length. Snakemake knows the sizes of remote files too."""
    return float(files.size_mb * (4 if files.a.endswith(COMPRESSED) or files.b.endswith(COMPRESSED) else 1))


def threads_for(files: Any) -> int:
    return 1 if megabases(files) < 40 else 4


def megabytes_for(files: Any) -> int:
    # The search takes 3 MB for each Mb; the rest is for the genes, the variants and the report.
    return round(1000 + 8 * megabases(files))


def minutes_for(files: Any) -> int:
    return round(15 + megabases(files) / 2)
