"""ANI as ANIb has it (Goris and others 2007), and intergenomic similarity as VIRIDIC has it (Moraru and others 2020).

Both are defined on BLASTN's matches, which end elsewhere than killick's alignments do. So the alignments' rough parts
are aligned again under BLASTN's scores, cut back to the stretches that would be matches then, and extended from there
as BLASTN would extend them.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from killick.core.backend import use_vectors
from killick.core.parallel import ordered_map, split_range
from killick.dp._aligner import Aligner
from killick.genes.candidates import ranks
from killick.genomes._reader import Reader
from killick.genomes.genome import BOUNDARY, UNKNOWN, Genome
from killick.genomes.texts import layout
from killick.relatedness._blastn import Blastn
from killick.relatedness._realigning import Realigner
from killick.repeats.unknown import unknown_letters
from killick.scoring.schemes import Scheme
from killick.tables.cigar import resolved
from killick.tables.matches import Column, Matches

# BLASTN's scores under `-task blastn`, and their statistics.
_REWARD, _PENALTY, _GAP_OPEN, _GAP_EXTEND, _LAMBDA, _K = 2, 3, 5, 2, 0.625, 0.41
# ANIb's pieces, in bases; the shares of one that its match must pair and have identical; and the match's E-value.
PIECE, _LEAST_PAIRED, _LEAST_IDENTICAL, _PIECE_EVALUE = 1020, 0.7, 0.3, 1e-15
# BLASTN's scores break even at this identity, so a lower alignment holds few matches, and is not worth aligning again.
_LEAST_REALIGNED = 0.6
# BLASTN extends at length only what has reached the E-value in a short first try. This share of that score allows for
# the try's own gain.
_FIRST_TRY_SHARE = 0.75
_ANIB_DROP_BITS, _VIRIDIC_DROP_BITS, _VIRIDIC_EVALUE = 150, 100, 1.0
_PIECES_A_JOB = 2000


class OneWayAni(NamedTuple):
    """The mean identity of one genome's matched pieces, or None without any, and the share of it that they align."""

    identity: float | None
    aligned: float


class _Found(NamedTuple):
    """The columns of `_blastn`'s matches."""

    row: Column
    start_a: Column
    start_b: Column
    end_a: Column
    end_b: Column
    score: Column
    identical: Column
    pairs: Column


class Realigned(NamedTuple):
    """Alignments under BLASTN's scores: their CIGARs, and where they begin in the two strands of A and of B."""

    cigars: list[str]
    firsts: Column
    a: Genome
    b: Genome


def realigned(alignments: Matches, a: Genome, b: Genome) -> Realigned:
    in_b = layout(b, False).positions(*(alignments[name] for name in ("seq_b", "start_b", "end_b", "strand")))
    firsts = np.column_stack([a.starts[alignments["seq_a"]] + alignments["start_a"], in_b])
    realigner = Realigner(*blastn_aligner(a, b, _ANIB_DROP_BITS))
    cigars, is_close = resolved(alignments, a, b)["cigar"].copy(), alignments["identity"] >= _LEAST_REALIGNED
    cigars[is_close] = realigner.realigned(cigars[is_close].tolist(), firsts[is_close])
    return Realigned(cigars.tolist(), firsts, a, b)


def best_stretches(alignments: Realigned) -> tuple[Column, Column]:
    """The best match within each piece of A that these alignments reach, and within each piece of B."""
    return _best_stretches(alignments, "a"), _best_stretches(alignments, "b")


def one_way_anis(
    stretches: Iterable[tuple[Column, Column]], a: Genome, b: Genome, threads: int
) -> tuple[OneWayAni, OneWayAni]:
    """Measure each piece of A, and of B, by the best of the `best_stretches` of all the batches of alignments."""
    best = [np.zeros((_first_pieces(genome)[-1], len(_Found._fields)), np.int64) for genome in (a, b)]
    for batch in stretches:
        for side, own, so_far, rows in zip("ab", (a, b), best, batch, strict=True):
            found = _Found(*rows.T)
            piece, _, _ = _pieces_at(own, found.start_a if side == "a" else found.start_b)
            is_better = found.score > _Found(*so_far.T).score[piece]
            so_far[piece[is_better]] = rows[is_better]
    return _one_way_ani(best[0], a, b, "a", threads), _one_way_ani(best[1], a, b, "b", threads)


def _best_stretches(alignments: Realigned, side: str) -> Column:
    cigars, firsts, a, b = alignments
    own, other = (a, b) if side == "a" else (b, a)
    _, _, rooms = _pieces_at(own, firsts[:, "ab".index(side)])
    rows = Blastn(*blastn_aligner(a, b, _ANIB_DROP_BITS)).best_in_pieces(cigars, firsts, rooms, side == "a", PIECE)
    least = _FIRST_TRY_SHARE * least_score(PIECE * max(other.size, 1), _PIECE_EVALUE)
    rows = rows[_Found(*rows.T).score >= least]
    found = _Found(*rows.T)
    piece, _, _ = _pieces_at(own, found.start_a if side == "a" else found.start_b)
    return np.asarray(rows[ranks(piece, found.score) == 0])


def _one_way_ani(best: Column, a: Genome, b: Genome, side: str, threads: int) -> OneWayAni:
    """`best` has a row for each piece of genome `side`, which is all 0 if the piece has no match."""
    jobs = [best[first:stop] for first, stop in split_range(len(best), _PIECES_A_JOB)]
    extended = ordered_map(lambda rows: _counted_matches(rows[_Found(*rows.T).score > 0], a, b, side), jobs, threads)
    found = _Found(*np.concatenate([best[:0], *extended]).T)
    # A match may run through a gap of a scaffold, which is no difference. Where both have one, they face each other.
    unknown = np.maximum(_unknown_in(a, found.start_a, found.end_a), _unknown_in(b, found.start_b, found.end_b))
    columns = (found.end_a - found.start_a) + (found.end_b - found.start_b) - found.pairs - unknown
    identity = math.fsum(found.identical / columns) / len(columns) if len(columns) else None
    known_pairs = np.maximum(found.pairs - unknown, found.identical)
    return OneWayAni(identity, int(known_pairs.sum()) / max(_known_size(a if side == "a" else b), 1))


def _counted_matches(rows: Column, a: Genome, b: Genome, side: str) -> Column:
    """Extend each piece's match within the piece, and keep those that ANIb counts."""
    own, other = (a, b) if side == "a" else (b, a)
    found = _Found(*rows.T)
    start, end = (found.start_a, found.end_a) if side == "a" else (found.start_b, found.end_b)
    _, before, onward = _pieces_at(own, start)
    size, after = before + onward, onward - (end - start)
    rooms = np.column_stack([before, before + PIECE, after, after + PIECE])
    Blastn(*blastn_aligner(a, b, _ANIB_DROP_BITS)).extend(rows, rooms if side == "a" else rooms[:, [1, 0, 3, 2]].copy())

    counts = (found.pairs > _LEAST_PAIRED * size) & (found.identical > _LEAST_IDENTICAL * size)
    counts &= found.score >= least_score(size * other.size, _PIECE_EVALUE)
    return np.asarray(rows[counts])


class IdenticalBases:
    """The bases of two genomes that are identical in any of the matches added so far."""

    def __init__(self, a: Genome, b: Genome) -> None:
        self._in_a, self._in_b = np.zeros(len(a.codes), np.uint8), np.zeros(len(b.codes), np.uint8)
        self._known = max(_known_size(a) + _known_size(b), 1)

    def add(self, alignments: Realigned) -> None:
        cigars, firsts, a, b = alignments
        blastn = Blastn(*blastn_aligner(a, b, _VIRIDIC_DROP_BITS))
        least = math.ceil(least_score(max(a.size * b.size, 1), _VIRIDIC_EVALUE))
        # BLASTN gives up on a weaker stretch after a short try. Extended at length, those would add up to a point.
        stretches = blastn.stretches(cigars, firsts, max(least, 1))
        blastn.mark_identical(cigars, firsts, stretches, self._in_a, self._in_b)

    @property
    def share(self) -> float:
        """Of both lengths, N aside: the intergenomic similarity."""
        return int(np.count_nonzero(self._in_a) + np.count_nonzero(self._in_b)) / self._known


def blastn_aligner(a: Genome, b: Genome, drop_bits: float) -> tuple[Aligner, int]:
    matrix = np.full((32, 32), np.iinfo(np.int8).min, np.int8)
    matrix[:BOUNDARY, :BOUNDARY] = -_PENALTY
    matrix[range(UNKNOWN), range(UNKNOWN)] = _REWARD
    even = np.full(UNKNOWN, 1 / UNKNOWN)
    scheme = Scheme(matrix, UNKNOWN, even, even, _GAP_OPEN, _GAP_EXTEND, _LAMBDA, _LAMBDA, _K)
    reader_a, reader_b = (Reader(each.unmasked, each.unmasked, len(each.codes), 0, BOUNDARY) for each in (a, b))
    return Aligner(scheme, reader_a, reader_b, use_vectors()), scheme.points(drop_bits * math.log(2))


def _known_size(genome: Genome) -> int:
    unknown = genome.catalog.unknown_bases
    return genome.size if unknown is None else genome.size - int(unknown.sum())


def _unknown_in(genome: Genome, start: Column, end: Column) -> Column:
    """How many unknown bases lie between each two positions of the two strands."""
    places = layout(genome, False).places(start, end - start)
    return unknown_letters(genome).overlap(places.record, places.start, places.end)


def _pieces_at(genome: Genome, positions: Column) -> tuple[Column, Column, Column]:
    """The number of the piece at each position of the two strands, and its bases before the position and from it on."""
    places = layout(genome, False).places(positions, np.ones_like(positions))
    start = places.start // PIECE * PIECE
    end = np.minimum(start + PIECE, genome.catalog.lengths[places.record])
    before = np.where(places.reverse, end - places.end, places.start - start)
    return _first_pieces(genome)[places.record] + start // PIECE, before, end - start - before


def _first_pieces(genome: Genome) -> Column:
    """The number of each record's first piece, and then how many there are."""
    return np.append(0, np.cumsum(-(-genome.catalog.lengths // PIECE)))


def least_score(search_space: Column | int, evalue: float) -> Column:
    score: Column = np.log(_K * search_space / evalue) / _LAMBDA
    return score
