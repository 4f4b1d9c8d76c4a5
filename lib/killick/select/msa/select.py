"""Keeping the anchors that a few rearrangements explain."""

from typing import Any, Literal, TypeAlias

import numpy as np
import pyarrow as pa

from killick.chains.boxes import Boxes, boxes_of, reduce_by
from killick.core.errors import UsageError
from killick.core.limits import MAX_COORDINATE, MAX_THREADS, MAX_TOTAL_WEIGHT, require_integer, require_number
from killick.select.common import cluster_findings
from killick.select.defaults import CLUSTER_BONUS, GAP, MAX_CLUSTER_BONUS, MAX_MUTATIONS
from killick.select.msa.chance import Chance, chance_levels
from killick.select.msa.hybrid import folded, refilled
from killick.select.msa.mutations import Blocks, Budget, mutated_subsequence
from killick.select.msa.regions import cut_into_regions, describe_mutations
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Column, Matches, Step

NumberOrAuto: TypeAlias = int | Literal["auto"]


def msa(
    table: TableLike,
    *,
    k: NumberOrAuto = "auto",
    clusters: "TableLike | None" = None,
    cluster_bonus: float = CLUSTER_BONUS,
    unit_weights: bool = False,
    min_size: NumberOrAuto = "auto",
    gap: int = GAP,
    threads: int = 1,
) -> pa.Table:
    """Keep, for each pair of records, a backbone of anchors and at most `k` reversed or transposed blocks.

    "auto" keeps the mutations (`k`) and blocks (`min_size`) that beat chance. Each cluster of the table `clusters`
    counts as one anchor, `cluster_bonus` times as heavy. Blocks are cut into clusters at spaces of more than `gap`.
    """
    options: dict[str, Any] = {
        "k": _number_or_auto("-k", k, MAX_MUTATIONS),
        "cluster_bonus": require_number("--cluster-bonus", cluster_bonus, 1, MAX_CLUSTER_BONUS),
        "unit_weights": bool(unit_weights),
        "min_size": _number_or_auto("--min-size", min_size, MAX_TOTAL_WEIGHT),
        "gap": require_integer("--gap", gap, 0, MAX_COORDINATE),
        "threads": require_integer("--threads", threads, 1, MAX_THREADS),
    }
    matches = load(table)
    return to_arrow(select_msa(matches, clusters=None if clusters is None else load(clusters, ["clusters"]), **options))


def select_msa(
    matches: Matches,
    *,
    k: NumberOrAuto = "auto",
    clusters: Matches | None = None,
    cluster_bonus: float = CLUSTER_BONUS,
    unit_weights: bool = False,
    min_size: NumberOrAuto = "auto",
    gap: int = GAP,
    threads: int = 1,
) -> Matches:
    anchors = matches.as_anchors()
    boxes = boxes_of(anchors)
    if unit_weights:
        boxes = boxes._replace(weight=np.ones_like(boxes.weight))
    items, holder = _by_pair(boxes) if clusters is None else folded(anchors, boxes, clusters, cluster_bonus)
    chance = chance_levels(anchors, boxes) if "auto" in (k, min_size) else None
    blocks = _kept_blocks(items, k, min_size, chance, threads).take(holder)
    if clusters is not None:
        blocks = refilled(boxes, blocks, items, holder)
    selected = anchors.clustered(cut_into_regions(anchors, boxes, blocks, gap), block=blocks.block)
    options: dict[str, Any] = {"k": k, "unit_weights": unit_weights, "min_size": min_size, "gap": gap}
    if clusters is not None:
        options |= {"clusters": [step._asdict() for step in clusters.steps[-1:]], "cluster_bonus": cluster_bonus}
    findings = {
        **cluster_findings(anchors, selected),
        "record_pairs": int(np.count_nonzero(np.bincount(boxes.pair[blocks.kept]))),
        "mutations": describe_mutations(anchors, boxes, blocks),
    }
    return selected.after(Step("msa", options, findings))


def _by_pair(boxes: Boxes) -> tuple[Boxes, Column]:
    """The boxes grouped by pair, and where each went."""
    order = np.argsort(boxes.pair, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return boxes.take(order), places


def _kept_blocks(boxes: Boxes, k: NumberOrAuto, min_size: NumberOrAuto, chance: Chance | None, threads: int) -> Blocks:
    pairs = int(boxes.pair.max(initial=-1)) + 1
    nothing = np.zeros(pairs, np.int64)
    chance = chance or Chance(nothing, nothing, nothing, nothing)
    lightest = chance.block + 1 if min_size == "auto" else nothing + min_size
    budget = Budget(None, chance.gain, lightest, threads) if k == "auto" else Budget(k, nothing, lightest, threads)
    blocks, heaviest_chain = mutated_subsequence(boxes, budget)
    in_backbone = blocks.kept & (blocks.block == 0)
    backbone = reduce_by(np.add, boxes.pair, boxes.weight * in_backbone, pairs)
    kept = blocks.kept & ~(in_backbone & (backbone < lightest)[boxes.pair])
    if min_size == "auto":
        gain = reduce_by(np.maximum, boxes.pair, blocks.gain, pairs)
        kept &= ((heaviest_chain > chance.rare_backbone) | (gain > chance.rare_gain))[boxes.pair]
    return blocks._replace(kept=kept)


def _number_or_auto(flag: str, value: object, highest: int) -> NumberOrAuto:
    if isinstance(value, str):
        if value != "auto":
            raise UsageError(f"{flag} must be a whole number from 0 to {highest:,} or auto, not {value!r}.")
        return "auto"
    return require_integer(flag, value, 0, highest)
