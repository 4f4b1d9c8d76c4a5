"""The file of some pairs among many genomes: Parquet, with a row for each tie, and the measures in its metadata."""

import json
import os
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from killick.core.errors import DataError
from killick.core.output import atomic_output
from killick.core.paths import StrPath
from killick.core.version import VERSION
from killick.genes.families.ties import NO_TIES, Ties, all_ties

MEASURES = ("ani", "aligned_a", "aligned_b", "intergenomic", "aai", "pocp", "proteome")
_METADATA_KEY = b"killick_pairs"
_FORMAT = 1


class PairResult(NamedTuple):
    """The keys of genomes A and B, their measures of similarity, the ties between their genes, and what made it."""

    key_a: str
    key_b: str
    measures: dict[str, float | None]
    ties: Ties
    version: str = VERSION


def pairs_table(results: Sequence[PairResult]) -> pa.Table:
    """The pairs' ties one after another; the metadata says how many each has."""
    pairs = [{**result._asdict(), "ties": len(result.ties.kind)} for result in results]
    ties = all_ties([NO_TIES, *(result.ties for result in results)])
    return pa.table(ties._asdict(), metadata={_METADATA_KEY: json.dumps({"format": _FORMAT, "pairs": pairs})})


def write_pairs(table: pa.Table, path: StrPath) -> None:
    with atomic_output(path) as stream:
        pq.write_table(table, stream, write_statistics=False, write_page_checksum=True)


def read_pairs(source: StrPath | pa.Table) -> list[PairResult]:
    name = "A table" if isinstance(source, pa.Table) else os.fspath(source)
    try:
        table = source if isinstance(source, pa.Table) else _read(name)
        facts = json.loads(table.schema.metadata[_METADATA_KEY])
        if facts["format"] > _FORMAT:
            raise DataError(f"{name} was made by a later killick; upgrade this one.")
        ties = Ties._make(np.array(table[column]) for column in Ties._fields).narrowed()
        return list(_results(facts["pairs"], ties))
    except (OSError, ValueError, LookupError, TypeError, OverflowError, pa.ArrowException):
        raise DataError(f"{name} is not a whole file of 'killick pair-genomes'; make it again with that.") from None


def _results(pairs: list[dict[str, Any]], ties: Ties) -> Iterator[PairResult]:
    start = 0
    for pair in pairs:
        own, measures = (
            ties.take(slice(start, start + pair["ties"])),
            {name: pair["measures"][name] for name in MEASURES},
        )
        if len(own.kind) != pair["ties"] or not all(value is None or 0 <= value <= 1 for value in measures.values()):
            raise ValueError
        yield PairResult(str(pair["key_a"]), str(pair["key_b"]), measures, own, pair["version"])
        start += pair["ties"]
    if start != len(ties.kind):
        raise ValueError


def _read(path: str) -> pa.Table:
    with open(path, "rb") as stream:
        return pq.ParquetFile(pa.BufferReader(stream.read()), page_checksum_verification=True).read(use_threads=False)
