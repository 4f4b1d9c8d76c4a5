"""The JSON document in a table's schema metadata."""

import json
import re
import zlib
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from killick.core.errors import DataError
from killick.core.limits import MAX_COORDINATE
from killick.genomes.catalog import Catalog
from killick.tables.columns import ARTICLES, Kind
from killick.tables.intervals import NO_INTERVALS, Intervals
from killick.tables.matches import ALL_SEARCHED, NotSearched, Step
from killick.tables.packed_intervals import pack_intervals, unpack_intervals
from killick.tables.schemas import schema_violation

FORMAT_VERSION = 1
KEY = b"killick"

_NOT_IN_IDS = re.compile(r"[ \t-\r\ud800-\udfff]")


class Metadata(NamedTuple):
    """What a table knows beside its rows. A catalog is None for a genome that no step has seen."""

    kind: Kind
    a: Catalog | None
    b: Catalog | None
    steps: tuple[Step, ...]
    not_searched: NotSearched = ALL_SEARCHED


def encode_metadata(metadata: Metadata) -> dict[bytes, bytes]:
    in_a, in_b = metadata.not_searched
    document = {
        "kind": metadata.kind,
        "format_version": FORMAT_VERSION,
        "genomes": {"a": _describe(metadata.a, in_a), "b": _describe(metadata.b, in_b)},
        "steps": [step._asdict() for step in metadata.steps],
    }
    return {KEY: _dump(signed(document))}


def signed(document: dict[str, Any]) -> dict[str, Any]:
    """Add the digest by which a reader sees that the document is as killick wrote it."""
    return {**document, "digest": _digest(document)}


def decode_metadata(schema: pa.Schema, source: str) -> Metadata | None:
    """Read and check a table's metadata; None if it has none of killick's."""
    raw = (schema.metadata or {}).get(KEY)
    if raw is None:
        return None
    try:
        document = json.loads(raw)
        _check(document, source)
        genomes = document["genomes"]
        a, b = _catalog(genomes["a"]), _catalog(genomes["b"])
        not_searched = _not_searched(genomes["a"], a), _not_searched(genomes["b"], b)
        steps = tuple(map(_step, document["steps"]))
        if document["kind"] not in ARTICLES:
            raise ValueError("its kind is unknown")
        return Metadata(document["kind"], a, b, steps, not_searched)
    except (ValueError, RecursionError, LookupError, TypeError, OverflowError) as error:
        raise DataError(f"{source} has damaged metadata ({error}); make the table again.") from error


def last_findings(table: pa.Table) -> dict[str, Any]:
    """What the tool that has just made `table` found out, for its summary."""
    return dict(json.loads(table.schema.metadata[KEY])["steps"][-1]["findings"])


def _check(document: Any, source: str) -> None:
    if isinstance(document, dict):
        version = document.get("format_version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise DataError(
                f"{source} has format version {version}, newer than this killick's {FORMAT_VERSION}; upgrade killick."
            )
        # Importing jsonschema takes longer than a small run, so a document exactly as killick wrote it is spared.
        if document.get("digest") == _digest(document):
            return
    violation = schema_violation(document, "table-metadata")
    if violation:
        raise ValueError(violation)


def _describe(catalog: Catalog | None, not_searched: Intervals) -> dict[str, Any] | None:
    if catalog is None or catalog.checksums is None:
        return None
    values = zip(catalog.ids, catalog.lengths.tolist(), catalog.checksums, strict=True)
    records = [{"id": name, "length": length, "checksum": checksum} for name, length, checksum in values]
    for key, known in (("circular", catalog.circular), ("unknown_bases", catalog.unknown_bases)):
        if known is not None:
            for record, value in zip(records, known.tolist(), strict=True):
                record[key] = value
    if not len(not_searched):
        return {"records": records}
    return {"records": records, "not_searched": pack_intervals(not_searched, catalog.lengths)}


def _catalog(description: dict[str, Any] | None) -> Catalog | None:
    if description is None:
        return None
    records = description["records"]
    lengths = np.array([record["length"] for record in records], np.int64)
    ids, checksums = [record["id"] for record in records], [record["checksum"] for record in records]
    circular = _of_every_record(records, "circular", bool)
    unknown = _of_every_record(records, "unknown_bases", np.int64)
    catalog = Catalog(ids, lengths, checksums, circular, unknown)
    if len(catalog.numbers) != len(catalog):
        raise ValueError("two records share an id")
    # Compiled code relies on these, so they are not left to the digest.
    if lengths.ndim != 1 or (lengths < 0).any() or lengths.sum(dtype=np.float64) > MAX_COORDINATE:
        raise ValueError("the records' lengths are out of range")
    if not all(catalog.ids) or _NOT_IN_IDS.search("".join(catalog.ids)):
        raise ValueError("an id is empty or holds white space")
    if unknown is not None and ((unknown < 0) | (unknown > lengths)).any():
        raise ValueError("a count of unknown bases is out of range")
    return catalog


def _of_every_record(records: list[dict[str, Any]], key: str, dtype: type) -> NDArray[Any] | None:
    """The values of an optional key, if every record has it."""
    if not records or not all(key in record for record in records):
        return None
    return np.fromiter((record[key] for record in records), dtype, len(records))


def _not_searched(description: dict[str, Any], catalog: Catalog | None) -> Intervals:
    if catalog is None or "not_searched" not in description:
        return NO_INTERVALS
    return unpack_intervals(description["not_searched"], catalog.lengths)


def _step(description: dict[str, Any]) -> Step:
    options, findings = dict(description["options"]), dict(description.get("findings", {}))
    return Step(str(description["tool"]), options, findings, str(description["version"]))


def _dump(document: dict[str, Any]) -> bytes:
    return json.dumps(document, separators=(",", ":"), allow_nan=False).encode()


def _digest(document: dict[str, Any]) -> str:
    content = {key: value for key, value in document.items() if key != "digest"}
    return f"{zlib.crc32(_dump(content)):08x}"
