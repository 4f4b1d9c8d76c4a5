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
}

PLACE_COLUMNS = ("seq_a", "seq_b", "start_a", "end_a", "start_b", "end_b", "strand")
ANCHOR_COLUMNS = ("weight", "mismatches", "frame")
CLUSTER_COLUMNS = ("cluster", "noise", "block")
ALIGNMENT_COLUMNS = ("cigar", "score", "evalue", "identity", "bases_a", "bases_b")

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
    "clusters": "maxmin-cluster, mincard-cluster, greedy-cluster or msa",
    "alignments": "chain-align",
}


def kind_of(columns: Collection[str]) -> Kind:
    """The kind of table that these columns make."""
    if "cluster" in columns:
        return "clusters"
    return "alignments" if "cigar" in columns else "anchors"
