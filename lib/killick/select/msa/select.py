"""`msa`: keeping the anchors that a few rearrangements explain."""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa

from killick.chains.boxes import Boxes, boxes_of
from killick.chains.labels import count_of, reduce_by
from killick.core.errors import UsageError
from killick.core.limits import MAX_COORDINATE, MAX_THREADS, MAX_TOTAL_WEIGHT, require_integer, require_number
from killick.select.common import cluster_findings
from killick.select.defaults import CLUSTER_BONUS, GAP, MAX_CLUSTER_BONUS, MAX_MUTATIONS
from killick.select.msa.blocks import Assignment, cut_into_clusters
from killick.select.msa.chance import ChanceLevels, chance_levels
from killick.select.msa.hybrid import fill_spaces, fold_clusters
from killick.select.msa.mutations import Budget, mutated_subsequence
from killick.select.msa.naming import describe_mutations
from killick.tables.arrow import to_arrow
from killick.tables.files import TableLike, load
from killick.tables.matches import Column, Matches, Step

NumberOrAuto: TypeAlias = int | Literal["auto"]


class MsaOptions(NamedTuple):
    """The options of `msa` that shape its result, once checked."""

    k: NumberOrAuto = "auto"
    cluster_bonus: float = CLUSTER_BONUS
    unit_weights: bool = False
    min_size: NumberOrAuto = "auto"
    gap: int = GAP


_DEFAULTS = MsaOptions()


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

    This is the mutated subsequence algorithm, not a multiple sequence alignment.

    "auto" keeps the mutations (`k`) and blocks (`min_size`) that beat chance. Each cluster of the table `clusters`
    counts as one anchor, `cluster_bonus` times as heavy. Blocks are cut into clusters at spaces of more than `gap`.
    """
    options = MsaOptions(
        k=_number_or_auto("-k", k, MAX_MUTATIONS),
        cluster_bonus=require_number("--cluster-bonus", cluster_bonus, 1, MAX_CLUSTER_BONUS),
        unit_weights=bool(unit_weights),
        min_size=_number_or_auto("--min-size", min_size, MAX_TOTAL_WEIGHT),
        gap=require_integer("--gap", gap, 0, MAX_COORDINATE),
    )
    threads = require_integer("--threads", threads, 1, MAX_THREADS)
    matches = load(table)
    cluster_table = None if clusters is None else load(clusters, ["clusters"])
    return to_arrow(select_msa(matches, options, clusters=cluster_table, threads=threads))


def select_msa(
    matches: Matches, options: MsaOptions = _DEFAULTS, *, clusters: Matches | None = None, threads: int = 1
) -> Matches:
    """Each pair of records' backbone and mutations, as a cluster table. With `clusters`, this is the hybrid."""
    anchors = matches.as_anchors()
    boxes = boxes_of(anchors)
    if options.unit_weights:
        boxes = boxes._replace(weight=np.ones_like(boxes.weight))
    if clusters is None:
        grouped, box_of_row = _grouped_by_pair(boxes)
    else:
        grouped, box_of_row = fold_clusters(anchors, boxes, clusters, options.cluster_bonus)
    chance = chance_levels(anchors, boxes) if "auto" in (options.k, options.min_size) else None

    assignment = _assign_blocks(grouped, options, chance, threads).take(box_of_row)
    if clusters is not None:
        assignment = fill_spaces(boxes, assignment, grouped, box_of_row)
    labels = cut_into_clusters(anchors, boxes, assignment, options.gap)
    selected = anchors.clustered(labels, block=assignment.block)

    findings = {
        **cluster_findings(anchors, selected),
        "record_pairs": int(np.count_nonzero(np.bincount(boxes.pair[assignment.kept]))),
        "mutations": describe_mutations(anchors, boxes, assignment),
    }
    return selected.after(Step("msa", _recorded_options(options, clusters), findings))


def _grouped_by_pair(boxes: Boxes) -> tuple[Boxes, Column]:
    """The boxes grouped by pair, and where each went."""
    order = np.argsort(boxes.pair, kind="stable")
    new_place = np.empty_like(order)
    new_place[order] = np.arange(len(order))
    return boxes.take(order), new_place


def _assign_blocks(boxes: Boxes, options: MsaOptions, chance: ChanceLevels | None, threads: int) -> Assignment:
    """Find the blocks, then drop the backbones that are too light and the pairs of records that chance explains."""
    pairs = count_of(boxes.pair)
    zeros = np.zeros(pairs, np.int64)
    chance = chance or ChanceLevels(zeros, zeros, zeros, zeros)
    min_size = chance.common_block + 1 if options.min_size == "auto" else np.full(pairs, options.min_size, np.int64)
    if options.k == "auto":
        budget = Budget(k=None, cost=chance.common_gain, min_size=min_size, threads=threads)
    else:
        budget = Budget(k=options.k, cost=zeros, min_size=min_size, threads=threads)
    assignment, heaviest_chain = mutated_subsequence(boxes, budget)

    backbone_weight = reduce_by(np.add, boxes.pair, boxes.weight * assignment.in_backbone, pairs)
    in_light_backbone = assignment.in_backbone & (backbone_weight < min_size)[boxes.pair]
    kept = assignment.kept & ~in_light_backbone
    if options.min_size == "auto":
        best_gain = reduce_by(np.maximum, boxes.pair, assignment.gain, pairs)
        beats_chance = (heaviest_chain > chance.rare_backbone) | (best_gain > chance.rare_gain)
        kept &= beats_chance[boxes.pair]
    return assignment._replace(kept=kept)


def _recorded_options(options: MsaOptions, clusters: Matches | None) -> dict[str, Any]:
    """The options for the table's metadata. Only the hybrid has a bonus, and the step that made its clusters."""
    recorded = options._asdict()
    bonus = recorded.pop("cluster_bonus")
    if clusters is not None:
        recorded["clusters"] = [step._asdict() for step in clusters.steps[-1:]]
        recorded["cluster_bonus"] = bonus
    return recorded


def _number_or_auto(flag: str, value: object, highest: int) -> NumberOrAuto:
    if isinstance(value, str):
        if value != "auto":
            raise UsageError(f"{flag} must be a whole number from 0 to {highest:,} or auto, not {value!r}.")
        return "auto"
    return require_integer(flag, value, 0, highest)
