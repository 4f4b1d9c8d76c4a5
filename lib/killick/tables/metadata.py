"""The JSON document in a table's schema metadata."""

import json
import re
import zlib
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from killick.core.errors import DataError
from killick.core.limits import MAX_COORDINATE
from killick.genomes.catalog import Catalog
from killick.tables.columns import ARTICLES, Kind
from killick.tables.matches import Step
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


def encode_metadata(metadata: Metadata) -> dict[bytes, bytes]:
    document = {
        "kind": metadata.kind,
        "format_version": FORMAT_VERSION,
        "genomes": {"a": _describe(metadata.a), "b": _describe(metadata.b)},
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
        a, b = (_catalog(document["genomes"][side]) for side in "ab")
        steps = tuple(map(_step, document["steps"]))
        if document["kind"] not in ARTICLES:
            raise ValueError("its kind is unknown")
        return Metadata(document["kind"], a, b, steps)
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


def _describe(catalog: Catalog | None) -> dict[str, Any] | None:
    if catalog is None or catalog.checksums is None:
        return None
    records = zip(catalog.ids, catalog.lengths.tolist(), catalog.checksums, strict=True)
    return {"records": [{"id": name, "length": length, "checksum": checksum} for name, length, checksum in records]}


def _catalog(description: dict[str, Any] | None) -> Catalog | None:
    if description is None:
        return None
    records = description["records"]
    lengths = np.array([record["length"] for record in records], np.int64)
    catalog = Catalog([record["id"] for record in records], lengths, [record["checksum"] for record in records])
    if len(catalog.numbers) != len(catalog):
        raise ValueError("two records share an id")
    # Compiled code relies on these, so they are not left to the digest.
    if lengths.ndim != 1 or (lengths < 0).any() or lengths.sum(dtype=np.float64) > MAX_COORDINATE:
        raise ValueError("the records' lengths are out of range")
    if not all(catalog.ids) or _NOT_IN_IDS.search("".join(catalog.ids)):
        raise ValueError("an id is empty or holds white space")
    return catalog


def _step(description: dict[str, Any]) -> Step:
    options, findings = dict(description["options"]), dict(description.get("findings", {}))
    return Step(str(description["tool"]), options, findings, str(description["version"]))


def _dump(document: dict[str, Any]) -> bytes:
    return json.dumps(document, separators=(",", ":"), allow_nan=False).encode()


def _digest(document: dict[str, Any]) -> str:
    content = {key: value for key, value in document.items() if key != "digest"}
    return f"{zlib.crc32(_dump(content)):08x}"
