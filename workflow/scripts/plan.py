"""From the settings and the sample sheet to the pairs to compare, and what each job needs."""

import os
import shlex
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any, NamedTuple

from killick.cli.parsing import parse
from killick.cli.registry import load_tool
from killick.core.errors import UsageError, quoted
from killick.formats.sample_sheet import SampleFiles, as_file_name, read_sample_sheet

SETTINGS = ("samples", "reference", "output", "options", "families")
# The file of a large yeast or alga. Larger genomes get families only on request.
SMALL_BYTES = 50_000_000
# Files that hold about four bases a byte.
COMPRESSED = (".gz", ".bgz", ".bz2", ".xz", ".zst", ".2bit")


class Plan(NamedTuple):
    """Samples and pairs go by key: the name as it can stand in a path."""

    samples: dict[str, SampleFiles]
    pairs: list[tuple[str, str]]
    output: str
    options: list[str]
    # The settings of call_families; None if no families are made.
    families: dict[str, Any] | None

    def files(self, a: str, b: str) -> dict[str, str]:
        first, second = self.samples[a], self.samples[b]
        paths = {"a": first.genome, "b": second.genome, "genes_a": first.genes, "genes_b": second.genes}
        return {role: path for role, path in paths.items() if path}

    def pair_flags(self) -> list[str]:
        """Those of the options that pair-genomes has too."""
        settings = self.families
        assert settings is not None
        return [f"--genetic-code={settings['genetic_code']}"] + ["--mask-lowercase"] * settings["mask_lowercase"]


def read_plan(config: Mapping[str, Any]) -> Plan:
    if unknown := sorted(set(config) - set(SETTINGS)):
        raise UsageError(f"There is no setting {quoted(unknown[0])}; the settings are {', '.join(SETTINGS)}.")
    sheet = str(config.get("samples", "samples.tsv"))
    samples = {as_file_name(sample.name): sample for sample in read_sample_sheet(sheet)}
    if "reference" in config:
        reference = as_file_name(str(config["reference"]))
        if reference not in samples:
            raise UsageError(f"{sheet} has no sample {quoted(str(config['reference']))}; take a reference from it.")
        pairs = [(reference, key) for key in samples if key != reference]
    else:
        # Sorted, so that a sample added anywhere in the sheet leaves the finished pairs as they are.
        pairs = list(combinations(sorted(samples), 2))
    options, settings = checked_options(config)
    shared = {name: settings[name] for name in ("genetic_code", "mask_lowercase", "no_report")}
    families = shared if wants_families(config, samples.values(), settings) else None
    return Plan(samples, pairs, os.path.normpath(str(config.get("output", "results"))), options, families)


def checked_options(config: Mapping[str, Any]) -> tuple[list[str], Mapping[str, Any]]:
    """A mistyped flag fails now, and not in each of a thousand jobs."""
    try:
        options = shlex.split(str(config.get("options") or ""))
    except ValueError:
        raise UsageError("The setting 'options' has an unclosed quote; close it.") from None
    call, _ = parse(load_tool("compare"), ["a", "b", "--output", "folder", *options])
    return options, call.settings


def wants_families(config: Mapping[str, Any], samples: Iterable[SampleFiles], settings: Mapping[str, Any]) -> bool:
    """Unless the setting says, families are made where all pairs are compared, with genes, and no genome is large."""
    is_possible = "reference" not in config and not settings["no_genes"]
    if "families" not in config:
        return is_possible and all(is_small(sample.genome) for sample in samples)
    choice = str(config["families"]).lower()
    if choice not in ("true", "false"):
        raise UsageError(f"The setting 'families' is {quoted(choice)}; make it true or false.")
    if choice == "true" and not is_possible:
        raise UsageError("Families need all pairs, with genes; leave out the setting 'reference', and --no-genes.")
    return choice == "true"


def is_small(path: str) -> bool:
    """A file that is not on this machine is of unknown size."""
    return os.path.isfile(path) and os.path.getsize(path) * (4 if path.endswith(COMPRESSED) else 1) <= SMALL_BYTES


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
