"""The protein search: the likely genes that DNA has not settled, against all of the other genome's."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.segments import _protein
from killick.anchors.segments.dna import DnaMatches
from killick.anchors.segments.exons import saved_by_flanks
from killick.anchors.segments.found import rows_at, together, weight_of
from killick.anchors.segments.known import KnownAnchors
from killick.anchors.segments.plans import Plan, protein_plan
from killick.anchors.segments.protein_seeding import HitSearch
from killick.anchors.segments.proteins import Proteins, split_genes, translated
from killick.core.backend import use_vectors
from killick.core.parallel import ordered_map
from killick.dp._aligner import Aligner
from killick.scoring._scorer import Scorer
from killick.scoring.evalues import BEYOND_DOUBT, nats_for_a_trial, nats_needed, search_spaces
from killick.scoring.parameters import DNA, PROTEIN
from killick.scoring.sides import PreparedGenome
from killick.scoring.space import GenomePair, Space
from killick.tables.intervals import NO_INTERVALS, Intervals
from killick.tables.matches import Matches

_HITS_A_JOB = 1 << 14


class ProteinMatches(NamedTuple):
    anchors: Matches
    findings: dict[str, Any]


def search_protein(
    pair: GenomePair, dna: DnaMatches | None, known: KnownAnchors | None, max_evalue: float, effort: float
) -> ProteinMatches:
    """Search what is neither close as DNA nor `known` as genes, whose anchors join the result where DNA fails."""
    space, threads = pair.protein, pair.threads
    close = dna.close if dna else (NO_INTERVALS, NO_INTERVALS)
    given = [known.outside(close)] if known else []
    sides = zip(pair.prepared, close, "ab", strict=True)
    pieces = [
        (genome, piece) for genome, bases, side in sides for piece in _open_and_settled(genome, bases, known, side)
    ]
    if known:
        close = close[0] | known.genes[0], close[1] | known.genes[1]
    close_share = _close_share_of_genes(pair, close)
    open_a, settled_a, open_b, settled_b = ordered_map(lambda job: translated(*job), pieces, threads)
    parts = [np.empty(0, _protein.SEGMENT)]
    findings = _no_findings()
    most_hits = PROTEIN.hits_among_repeats if dna and dna.is_rich_in_repeats else PROTEIN.hits_a_residue
    for a, b in ((open_a, open_b), (open_a, settled_b), (settled_a, open_b)):
        is_all_open = a is open_a and b is open_b
        if not (a.size and b.size) or (is_all_open and known and known.fills_genomes):
            continue
        if is_all_open:
            plan = protein_plan(space.scheme, a.size, b.size, close_share, effort)
            findings |= {"seeds": list(plan.patterns), "step": plan.sampling, "thinned": plan.is_thinned}
        else:
            plan = protein_plan(space.scheme, a.size, b.size, 0, effort * PROTEIN.settled_effort)
            plan = plan._replace(patterns=plan.patterns[:1])
        hits = HitSearch(a, b, space.scheme, plan, most_hits, threads).hits(pair.index_room)
        findings["hits"] += len(hits)
        parts.append(_segments(space, a, b, hits, plan, max_evalue, threads))
    found = _significant(space, np.concatenate(parts), dna, max_evalue, threads)
    anchors = together([found, *given])
    return ProteinMatches(anchors, {**findings, "anchors": len(anchors)})


def without_search(dna: DnaMatches, known: KnownAnchors | None) -> ProteinMatches:
    """Only the `known` anchors, for genomes of which too little is left to search."""
    anchors = known.outside(dna.close) if known else dna.anchors.take(slice(0))
    return ProteinMatches(anchors, {**_no_findings(), "skipped": True, "anchors": len(anchors)})


def _close_share_of_genes(pair: GenomePair, close: tuple[Intervals, Intervals]) -> float:
    """Genes change slowest. So where they are few, and more DNA than theirs is close, they are all taken to be."""
    share = min(max(close[0].size / pair.a.size, close[1].size / pair.b.size), 1)
    coding_share = max(pair.coding_shares)
    return 1.0 if coding_share < min(share, DNA.mostly_coding) else share


def _no_findings() -> dict[str, Any]:
    return {"seeds": [], "step": 1, "thinned": False, "skipped": False, "hits": 0}


def _open_and_settled(
    genome: PreparedGenome, close: Intervals, known: KnownAnchors | None, side: str
) -> tuple[Intervals, Intervals]:
    """Split the likely genes. Of those that are `known`, only the ones without a partner are searched again."""
    if not known:
        return split_genes(genome, close)
    open_genes, _ = split_genes(genome, close | known.genes["ab".index(side)])
    _, unpaired = split_genes(genome, known.unpaired(side) - close)
    return open_genes, unpaired


def _segments(
    space: Space, a: Proteins, b: Proteins, hits: NDArray[np.uint64], plan: Plan, max_evalue: float, threads: int
) -> NDArray[Any]:
    """The hits' segments, at their positions in the six frames."""
    scheme, readers = space.scheme, (a.reader(), b.reader())
    cutoffs = {
        "ungapped_drop": scheme.ungapped_points(PROTEIN.ungapped_drop_nats),
        "least_score": plan.least_score,
        "gapped_drop": scheme.points(PROTEIN.trial_drop_nats),
        "least_nats": nats_for_a_trial(space, max_evalue),
        "enough_nats": nats_needed(space.size, min(BEYOND_DOUBT, max_evalue)),
    }

    def extend(job: NDArray[np.uint64]) -> NDArray[Any]:
        return _protein.extend_hits(Aligner(scheme, *readers, use_vectors()), Scorer(scheme, *readers), job, cutoffs)

    # A job ends where a diagonal does.
    diagonals = hits[::_HITS_A_JOB] // _protein.HITS_A_DIAGONAL * _protein.HITS_A_DIAGONAL
    jobs = np.split(hits, np.searchsorted(hits, diagonals[1:]))
    segments = np.concatenate(list(ordered_map(extend, jobs, threads, "Extending seeds")))
    segments["a"], segments["b"] = a.in_six_frames(segments["a"]), b.in_six_frames(segments["b"])
    return segments


def _significant(
    space: Space, segments: NDArray[Any], dna: DnaMatches | None, max_evalue: float, threads: int
) -> Matches:
    length, nats = segments["length"], segments["gapped_nats"]
    in_a, in_b = space.a.text.places(segments["a"], length), space.b.text.places(segments["b"], length)
    rows = rows_at(space, in_a, in_b, weight=weight_of(segments["nats"]), mismatches=segments["mismatches"])
    evalues = search_spaces(space, rows, nats, dna.certain if dna else None) * np.exp(-nats)
    close = dna.close if dna else (NO_INTERVALS, NO_INTERVALS)
    is_saved = saved_by_flanks(space, (in_a, in_b), segments["nats"], evalues, max_evalue, close, threads)
    return rows.take((evalues <= max_evalue) | is_saved)
