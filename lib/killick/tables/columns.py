"""The columns of each kind of table."""

from collections.abc import Collection
from typing import Literal

import pyarrow as pa

Kind = Literal["anchors", "clusters", "alignments"]

TYPES: dict[str, pa.DataType] = {
    "seq_a": pa.string(),
    "seq_b": pa.string(),
    "start_a": pa.int64(),
    "end_a": pa.int64(),
    "start_b": pa.int64(),
    "end_b": pa.int64(),
    "strand": pa.string(),
    "weight": pa.int64(),
    "mismatches": pa.int32(),
    "frame": pa.int8(),
    "cluster": pa.int64(),
    "noise": pa.bool_(),
    "block": pa.int32(),
    "cigar": pa.string(),
    "score": pa.int64(),
    "evalue": pa.float64(),
    "identity": pa.float64(),
    "bases_a": pa.string(),
    "bases_b": pa.string(),
    "primary": pa.bool_(),
}

PLACE_COLUMNS = ("seq_a", "seq_b", "start_a", "end_a", "start_b", "end_b", "strand")
ANCHOR_COLUMNS = ("weight", "mismatches", "frame")
CLUSTER_COLUMNS = ("cluster", "noise", "block")
ALIGNMENT_COLUMNS = ("cigar", "score", "evalue", "identity")
BASES_COLUMNS = ("bases_a", "bases_b")

# In memory a record is its number in the catalog, `strand` is true for "-", and other text is an array of str.
DTYPES: dict[str, str] = {
    **{name: "object" if kind == pa.string() else str(kind) for name, kind in TYPES.items()},
    "seq_a": "int32",
    "seq_b": "int32",
    "strand": "bool",
}

ARTICLES: dict[Kind, str] = {
    "anchors": "an anchor table",
    "clusters": "a cluster table",
    "alignments": "an alignment table",
}
MAKERS: dict[Kind, str] = {
    "anchors": "find-mums, find-segments or another anchor finder",
    "clusters": "chain-cluster, maxmin-cluster or another cluster tool",
    "alignments": "chain-align",
}


def usable_columns(present: Collection[str]) -> list[str]:
    """The columns of a table that killick reads, in its own order. Those of a group count only together."""
    ignored = set() if "cluster" in present else set(CLUSTER_COLUMNS)
    if not all(name in present for name in ALIGNMENT_COLUMNS):
        ignored.update(ALIGNMENT_COLUMNS, BASES_COLUMNS)
    if not all(name in present for name in BASES_COLUMNS):
        ignored.update(BASES_COLUMNS)
    return [name for name in TYPES if name in present and name not in ignored]


def kind_of(columns: Collection[str]) -> Kind:
    """The kind of table that these columns make."""
    if "cluster" in columns:
        return "clusters"
    return "alignments" if "cigar" in columns else "anchors"
