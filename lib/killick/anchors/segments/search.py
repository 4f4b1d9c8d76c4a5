"""One search for segments, in DNA or in protein: seed hits, their extension, and the test of significance."""

import math
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.rows import place_columns
from killick.anchors.segments import _segments
from killick.anchors.segments.hits import Hits, Piece, dna_hits, protein_hits
from killick.anchors.segments.seeds import Plan
from killick.core.backend import use_avx2
from killick.core.parallel import ordered_map, spans
from killick.dp._aligner import Aligner
from killick.genomes.genome import Codes
from killick.scoring.evalues import BEYOND_DOUBT, evalues, nats_needed, tries_beside
from killick.scoring.space import Space
from killick.tables.matches import Matches

_PIECE_LETTERS = 1 << 28
_HITS_A_JOB = 1 << 16
_UNGAPPED_DROP_NATS = 6.5
_GAPPED_DROP_NATS = 9.5
# One base of an exact match, the unit of every table's weight.
_NATS_A_BASE = math.log(4)


class Found(NamedTuple):
    """`rows` are in no order, and `certain` are those of them that are beyond doubt."""

    rows: Matches
    certain: Matches
    findings: dict[str, Any]


def pieces_of(letters: Codes, seedable: NDArray[np.bool_] | None = None) -> list[Piece]:
    return [Piece(letters, *span, seedable) for span in spans(len(letters), _PIECE_LETTERS)]


def search_pieces(
    space: Space,
    pieces: tuple[list[Piece], list[Piece]],
    plan: Plan,
    certain: Matches | None,
    max_evalue: float,
    threads: int,
) -> Found:
    """`certain` are the rows of an earlier search, whose neighbours count too."""
    find_hits = protein_hits if space.translated else dna_hits
    parts, hit_count = [np.empty(0, _segments.SEGMENT)], 0
    for piece_a, piece_b in product(*pieces):
        hits = np.concatenate(find_hits(piece_a, piece_b, space.scheme, plan, threads))
        hits.sort()
        hit_count += len(hits)
        parts += _extend(space, piece_a, piece_b, hits, plan, max_evalue, threads)
    segments = np.concatenate(parts)
    if max(map(len, pieces)) > 1:
        # A segment that crosses from one piece into the next is found in both.
        segments = np.unique(segments)
    a, b, length = (np.ascontiguousarray(segments[field]) for field in ("a", "b", "length"))
    text_a, text_b = space.a.text, space.b.text
    columns = place_columns(text_a.places(a, length), text_b.places(b, length))
    columns["weight"] = np.maximum(np.round(segments["nats"] / _NATS_A_BASE), 1)
    columns["mismatches"] = _segments.count_mismatches(text_a.letters, text_b.letters, a, b, length, text_a.alphabet)
    rows = Matches("anchors", text_a.genome.catalog, text_b.genome.catalog, columns)
    nats = segments["gapped_nats"] - space.surcharge(a + length // 2, b + length // 2)
    kept = evalues(space, rows, nats, certain) <= max_evalue
    rows = rows.take(kept)
    findings = {"seeds": list(plan.patterns), "step": plan.step, "hits": hit_count, "anchors": len(rows)}
    return Found(rows, rows.take(nats[kept] >= nats_needed(space.size, BEYOND_DOUBT)), findings)


def _extend(
    space: Space, a: Piece, b: Piece, hits: Hits, plan: Plan, max_evalue: float, threads: int
) -> list[NDArray[Any]]:
    scheme, avx2 = space.scheme, use_avx2()
    drops = round(_UNGAPPED_DROP_NATS / scheme.ungapped_lambda), round(_GAPPED_DROP_NATS / scheme.gapped_lambda)
    nats = nats_needed(tries_beside(space, 10), max_evalue), nats_needed(space.size, min(BEYOND_DOUBT, max_evalue))
    # A job ends where a diagonal does.
    diagonals = hits[::_HITS_A_JOB] // _segments.LONGEST_PIECE * _segments.LONGEST_PIECE
    jobs = np.split(hits, np.searchsorted(hits, diagonals[1:]))

    def extend(job: Hits) -> NDArray[Any]:
        texts = (a.letters, b.letters, a.start, b.start)
        return _segments.extend_hits(Aligner(scheme, avx2), *texts, job, drops[0], plan.least_score, drops[1], *nats)

    return list(ordered_map(extend, jobs, threads, "Extending seeds"))
