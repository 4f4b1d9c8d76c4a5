"""Naming the mutations that `msa` keeps, for its summary and the table's metadata."""

from typing import Any

import numpy as np

from killick.chains.boxes import Boxes
from killick.chains.labels import count_of, ranks_by, reduce_by
from killick.select.msa.blocks import Assignment
from killick.select.msa.gains import prefix_weights
from killick.tables.matches import Column, Matches

# A chance anchor of the backbone may stray across a reversal's end, so this share of its weight is not yet a move.
_IN_PLACE_SHARE = 0.1


def describe_mutations(anchors: Matches, boxes: Boxes, assignment: Assignment) -> list[dict[str, Any]]:
    """Each mutation's kind, place and gain, in order along A."""
    rows = np.flatnonzero(assignment.in_mutation)
    mutation = ranks_by(boxes.pair[rows], assignment.block[rows])
    first_rows = rows[np.unique(mutation, return_index=True)[1]]
    count = len(first_rows)
    columns = {
        "kind": _kinds(boxes.take(rows).merged(mutation), boxes.take(assignment.in_backbone)),
        "block": assignment.block[first_rows],
        "strand": np.where(boxes.reverse[first_rows], "-", "+"),
    }
    for side, catalog in (("a", anchors.a), ("b", anchors.b)):
        seq, start, end = f"seq_{side}", f"start_{side}", f"end_{side}"
        columns[seq] = np.array(catalog.ids, object)[anchors[seq][first_rows]]
        columns[start] = reduce_by(np.minimum, mutation, anchors[start][rows], count)
        columns[end] = reduce_by(np.maximum, mutation, anchors[end][rows], count)
    columns["anchors"] = np.bincount(mutation)
    columns["gain"] = assignment.gain[first_rows]
    along_a = np.argsort(first_rows)
    lists = [column[along_a].tolist() for column in columns.values()]
    return [dict(zip(columns, values, strict=True)) for values in zip(*lists, strict=True)]


def _kinds(mutations: Boxes, backbone: Boxes) -> Column:
    """Each mutation's name. It is reversed if it runs against its backbone, and has moved if it has crossed some."""
    pairs = max(count_of(mutations.pair), count_of(backbone.pair))
    backbone_weights = reduce_by(np.add, backbone.pair, backbone.weight, pairs)
    own_backbone = backbone_weights[mutations.pair]
    earlier_backbones = backbone_weights.cumsum()[mutations.pair] - own_backbone
    backbone_is_reverse = reduce_by(np.maximum, backbone.pair, backbone.reverse, pairs)[mutations.pair]

    prefix = prefix_weights(mutations, backbone)
    before_a, before_b = prefix.before_a - earlier_backbones, prefix.before_b - earlier_backbones
    before_b = np.where(backbone_is_reverse, own_backbone - before_b, before_b)
    in_place = np.abs(before_a - before_b) <= _IN_PLACE_SHARE * mutations.weight
    is_reversed = mutations.reverse != backbone_is_reverse
    return np.where(is_reversed, np.where(in_place, "reversal", "reversed transposition"), "transposition")
