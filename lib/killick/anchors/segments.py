"""find-segments: gap-free stretches that score too well for chance, as DNA and, where DNA fails, as protein."""

import math
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from killick.anchors import _segments
from killick.anchors.rows import place_columns
from killick.anchors.segment_hits import Hits, Piece, dna_hits, protein_hits
from killick.anchors.segment_seeds import Plan, plan_search
from killick.core.backend import use_avx2
from killick.core.limits import require_choice
from killick.core.parallel import ordered_map, spans
from killick.genomes.genome import Codes
from killick.genomes.reading import GenomeLike, as_genome
from killick.scoring import _scans
from killick.scoring._aligner import Aligner
from killick.scoring.evalues import BEYOND_DOUBT, evalues, nats_needed, tries_beside
from killick.scoring.settings import SEARCHES, SEGMENT_EVALUE, checked_evalue, given_code
from killick.scoring.space import GenomePair, Side, Space
from killick.tables.arrow import to_arrow
from killick.tables.matches import Matches, Step, build_matches
from killick.tables.regions import covered_bases

_PIECE_LETTERS = 1 << 28
_HITS_A_JOB = 1 << 16
_UNGAPPED_DROP_NATS = 6.5
_GAPPED_DROP_NATS = 9.5
# One base of an exact match, the unit of every table's weight.
_NATS_A_BASE = math.log(4)
_SETTLED_IDENTITY = 0.72


def find_segments(
    a: GenomeLike,
    b: GenomeLike,
    *,
    search: str = "auto",
    max_evalue: float = SEGMENT_EVALUE,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Anchors for any distance: `search` is "dna", "translated", or "auto" for DNA and then protein in what is left."""
    require_choice("--search", search, SEARCHES)
    max_evalue, code = checked_evalue(max_evalue), given_code(genetic_code)
    pair = GenomePair(as_genome(a, mask_lowercase), as_genome(b, mask_lowercase), (code, code), threads)
    return to_arrow(segments_of(pair, search, max_evalue))


def segments_of(pair: GenomePair, search: str = "auto", max_evalue: float = SEGMENT_EVALUE) -> Matches:
    found: list[Matches] = []
    findings: dict[str, Any] = {}
    certain = settled = None
    if search != "translated":
        dna, repeat_share = _search_dna(pair.dna, max_evalue, pair.threads)
        found.append(dna.rows)
        certain = dna.rows.take(dna.certain)
        settled = certain.take(
            certain["mismatches"] <= (1 - _SETTLED_IDENTITY) * (certain["end_a"] - certain["start_a"])
        )
        findings = {"dna": dna.findings, "repeat_share": repeat_share, "close_share": _share(settled)}
    if search != "dna":
        protein = _search_protein(pair.protein, settled, certain, max_evalue, pair.threads)
        found.append(protein.rows)
        findings["translated"] = protein.findings
        findings["genetic_code_a"], findings["genetic_code_b"] = pair.genetic_codes
    options = {
        "search": search,
        "max_evalue": max_evalue,
        "genetic_code": pair.given_codes[0] or "auto",
        "mask_lowercase": pair.is_masked,
    }
    columns = {name: np.concatenate([rows[name] for rows in found]) for name in found[0].columns}
    return build_matches(
        "anchors", pair.a.catalog, pair.b.catalog, columns, (Step("find-segments", options, findings),)
    )


class _Found(NamedTuple):
    rows: Matches
    certain: NDArray[np.bool_]
    findings: dict[str, Any]


def _search_dna(space: Space, max_evalue: float, threads: int) -> tuple[_Found, float]:
    """Also returns the share of the known bases that were passed over as repeats."""
    stride, unknown = space.a.text.stride, space.scheme.alphabet
    plain_a, plain_b = space.a.plain[:stride].copy(), space.b.plain.copy()
    plan = plan_search(space, space.a.size // 2, space.b.size)
    pieces = _pieces(plain_a), _pieces(plain_b)
    found = _search(space, pieces, plan, None, max_evalue, threads)
    known = sum(np.count_nonzero(side.text.genome.codes < unknown) for side in (space.a, space.b))
    seeded = np.count_nonzero(plain_a < unknown) + np.count_nonzero(plain_b < unknown) / 2
    return found, round(float(1 - seeded / known), 4) if known else 0.0


def _share(rows: Matches) -> float:
    """How much of the smaller genome the rows cover."""
    side, size = min((("a", rows.a.total_length), ("b", rows.b.total_length)), key=lambda genome: genome[1])
    return round(covered_bases(rows[f"seq_{side}"], rows[f"start_{side}"], rows[f"end_{side}"]) / max(size, 1), 4)


def _search_protein(
    space: Space, settled: Matches | None, certain: Matches | None, max_evalue: float, threads: int
) -> _Found:
    seedable_a, seedable_b = _seedable(space.a, settled, "a"), _seedable(space.b, settled, "b")
    close_share = 0.0 if settled is None else _share(settled)
    plan = plan_search(space, int(np.count_nonzero(seedable_a)), int(np.count_nonzero(seedable_b)), close_share)
    pieces = _pieces(space.a.plain, seedable_a), _pieces(space.b.plain, seedable_b)
    return _search(space, pieces, plan, certain, max_evalue, threads)


def _pieces(letters: Codes, seedable: NDArray[np.bool_] | None = None) -> list[Piece]:
    return [Piece(letters, *span, seedable) for span in spans(len(letters), _PIECE_LETTERS)]


def _seedable(side: Side, settled: Matches | None, name: str) -> NDArray[np.bool_]:
    """The likely genes with their stops, less what close DNA has already explained."""
    assert side.genes is not None
    text, seedable = side.text, np.zeros(len(side.plain), np.uint8)
    _scans.fill_stretches(seedable, side.genes.starts, side.genes.ends + 1, 1)
    if settled is not None:
        start, end = settled[f"start_{name}"], settled[f"end_{name}"]
        for reverse, phase in product((False, True), range(3)):
            first = text.positions(settled[f"seq_{name}"], start + phase, end - phase, np.full(len(start), reverse))
            order = np.argsort(first)
            _scans.fill_stretches(seedable, first[order], (first + (end - start) // 3)[order], 0)
    return seedable.view(bool)


def _search(
    space: Space,
    pieces: tuple[list[Piece], list[Piece]],
    plan: Plan,
    certain: Matches | None,
    max_evalue: float,
    threads: int,
) -> _Found:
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
    return _Found(rows, nats[kept] >= nats_needed(space.size, BEYOND_DOUBT), findings)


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
