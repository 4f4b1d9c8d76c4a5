"""chain-align: anchors in, significant gapped alignments out, no pair of bases aligned twice."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from killick.align import _paths
from killick.align.extension import extend_anchors
from killick.align.paths import Paths, gather, joined, on_diagonals
from killick.align.rows import alignment_columns, places_of
from killick.genomes.reading import GenomeLike, as_genome
from killick.scoring.evalues import BEYOND_DOUBT, evalues, nats_needed
from killick.scoring.settings import ALIGNMENT_EVALUE, checked_evalue, given_code
from killick.scoring.space import GenomePair
from killick.tables.arrow import to_arrow
from killick.tables.binding import bind
from killick.tables.files import TableLike, load
from killick.tables.matches import Column, Matches, Step, build_matches


def chain_align(
    table: TableLike,
    a: GenomeLike,
    b: GenomeLike,
    *,
    max_evalue: float = ALIGNMENT_EVALUE,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Align the kept anchors of `table`: translated ones as protein, by default in the code that found them."""
    max_evalue, code = checked_evalue(max_evalue), given_code(genetic_code)
    anchors = load(table, ("anchors", "clusters"))
    codes = (code or _recorded_code(anchors, "a"), code or _recorded_code(anchors, "b"))
    pair = GenomePair(as_genome(a, mask_lowercase), as_genome(b, mask_lowercase), codes, threads)
    return to_arrow(align_chains(bind(anchors, pair.a, pair.b), pair, max_evalue))


def align_chains(table: Matches, pair: GenomePair, max_evalue: float = ALIGNMENT_EVALUE) -> Matches:
    anchors = table.kept()
    translated = anchors["frame"] != 0
    found = []
    if not translated.all() or not len(anchors):
        found.append(extend_anchors(pair.dna, anchors.take(~translated), pair.threads))
    if translated.any():
        found.append(extend_anchors(pair.protein, anchors.take(translated), pair.threads))
    rated = _significant(_without_overlaps(_significant(found, max_evalue)), max_evalue)
    parts = [alignment_columns(pair, *group) for group in rated]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    findings: dict[str, Any] = {"anchors": len(anchors), "alignments": len(columns["frame"])}
    findings["translated_alignments"] = int(np.count_nonzero(columns["frame"]))
    if translated.any():
        findings["genetic_code_a"], findings["genetic_code_b"] = pair.genetic_codes
    step = Step("chain-align", {"max_evalue": max_evalue, "mask_lowercase": pair.is_masked}, findings)
    return build_matches("alignments", table.a, table.b, columns, (*table.steps, step))


class _Rated(NamedTuple):
    paths: Paths
    nats: NDArray[np.float64]
    evalue: Column


def _recorded_code(anchors: Matches, side: str) -> int | None:
    recorded = anchors.setting(f"genetic_code_{side}") or anchors.setting("genetic_code")
    return given_code(recorded) if isinstance(recorded, int) and anchors["frame"].any() else None


def _significant(groups: Sequence[Paths], max_evalue: float) -> list[_Rated]:
    """DNA comes first, and its certain alignments vouch for translated neighbours."""
    rated, certain = [], None
    for paths in groups:
        nats, places = paths.nats(), places_of(paths)
        owed = nats - paths.surcharge()
        evalue = evalues(paths.space, places, owed, certain)
        certain = places.take(owed >= nats_needed(paths.space.size, BEYOND_DOUBT))
        kept = np.flatnonzero(evalue <= max_evalue)
        rated.append(_Rated(paths.take(kept), nats[kept], evalue[kept]))
    return rated


def _without_overlaps(groups: Sequence[_Rated]) -> list[Paths]:
    """Where two paths align the same bases, as DNA and protein or in two frames, the more surprising keeps them."""
    every = joined(groups[0].paths.space, [(group.paths.blocks, group.paths.bounds) for group in groups])
    placed = np.concatenate([on_diagonals(group.paths.space, group.paths.blocks) for group in groups])
    backwards = np.concatenate([group.paths.runs_backwards() for group in groups])
    group_of = np.repeat(np.arange(len(groups)), [len(group.paths) for group in groups])
    order = np.argsort(-np.concatenate([group.nats for group in groups]), kind="stable")
    rows, bounds = gather(every.bounds, order)
    blocks, bounds, origins = _paths.Footprint().claim(
        every.blocks[rows], placed[rows], bounds, backwards[order].view(np.uint8)
    )
    return [
        Paths(group.paths.space, blocks, bounds).take(np.flatnonzero(group_of[order][origins] == number))
        for number, group in enumerate(groups)
    ]
