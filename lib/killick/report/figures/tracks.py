"""Many genomes laid out one above another: each turned, ordered and rotated to follow its neighbour."""

import re
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple

from killick.core.errors import UsageError, quoted
from killick.core.wording import counted
from killick.genes.families.listing import FamilyGene, Record

# A circle's new start is chosen by so many of the first genes of its guides. It is rotated only if that leaves
# this share of the ribbons' slant, so that a line of unknown shape stays whole.
_START_GENES, _MOST_SLANT_LEFT = 12, 0.8
# Which way a family points is remembered from track to track by this share, so one odd genome does not turn the rest.
_MEMORY = 0.9
# A gene that spans so many others is spliced in trans, and would hide them.
_MOST_SPANNED = 6
# The gap between two records, and all the gaps together, as shares of the genome.
_GAP, _ALL_GAPS = 0.006, 0.1


class Arrow(NamedTuple):
    """A gene on its track. `direction` is 1, -1, or 0 if its strand is not known."""

    family: str
    start: float
    end: float
    direction: int

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def mirrored(self, edge: float) -> "Arrow":
        return Arrow(self.family, edge - self.end, edge - self.start, -self.direction)

    def moved(self, distance: float) -> "Arrow":
        return Arrow(self.family, self.start + distance, self.end + distance, self.direction)


class Track(NamedTuple):
    """One genome: what was done to it, the stretches that its records take, and its genes in order."""

    name: str
    note: str
    lines: list[tuple[float, float]]
    arrows: list[Arrow]


class _Piece(NamedTuple):
    record: Record
    arrows: list[Arrow]
    is_reversed: bool = False

    def reversed(self) -> "_Piece":
        return _Piece(self.record, [arrow.mirrored(self.record.length) for arrow in self.arrows], True)


def whole_tracks(genes: Sequence[FamilyGene], records: Sequence[Record]) -> list[Track]:
    """Lay out the genomes in the order of their records. The best assembled one stays as it is."""
    genomes, spread = _pieces_by_genome(genes, records), genomes_by_family(genes)
    names = list(genomes)

    def merit(name: str) -> tuple[int, int]:
        families = {arrow.family for piece in genomes[name] for arrow in piece.arrows}
        return -len(genomes[name]), sum(spread[family] for family in families)

    first = names.index(max(names, key=merit))
    tracks = {first: _end_to_end(names[first], genomes[names[first]])}
    for numbers in (range(first + 1, len(names)), range(first - 1, -1, -1)):
        guide, directions = tracks[first], dict.fromkeys(spread, 0.0)
        for number in numbers:
            directions = {family: _MEMORY * direction for family, direction in directions.items()}
            for arrow in guide.arrows:
                directions[arrow.family] += arrow.direction
            tracks[number] = _following(names[number], genomes[names[number]], (guide, tracks[first]), directions)
            guide = tracks[number] if tracks[number].arrows else guide
    return [tracks[number] for number in range(len(names))]


def tracks_around(genes: Sequence[FamilyGene], records: Sequence[Record], name: str, flank: int) -> list[Track]:
    """Lay out the surroundings of a gene or family in each genome that has it, with that gene at 0, pointing right."""
    family, tracks = family_named(genes, name), []
    for genome, pieces in _pieces_by_genome(genes, records).items():
        named = {gene.start for gene in genes if (gene.genome, gene.gene) == (genome, name)}
        copies = [(piece, arrow) for piece in pieces for arrow in piece.arrows if arrow.family == family]
        if copies:
            piece, centre = max(copies, key=lambda copy: (copy[1].start in named, copy[1].end - copy[1].start))
            tracks.append(_surroundings(genome, piece, centre, flank))
    if not tracks:
        raise UsageError(f"{quoted(name)} spans many other genes, so it is not drawn; give --around a gene beside it.")
    return tracks


def family_named(genes: Sequence[FamilyGene], name: str) -> str:
    """The family that has this name, or a gene of this name, or this product, or failing those, these words in one.

    Genes go by their locus tags, so a symbol such as dnaA is mostly found only as the last word of a product.
    """
    words = re.compile(rf"(?<![\w-]){re.escape(name)}(?![\w-])", re.IGNORECASE)
    tests: list[Callable[[FamilyGene], object]] = [
        lambda gene: gene.family == name,
        lambda gene: gene.gene == name,
        lambda gene: gene.product == name,
        lambda gene: words.search(gene.product),
    ]
    for test in tests:
        families = list(dict.fromkeys(gene.family for gene in filter(test, genes)))
        if len(families) == 1:
            return families[0]
        if families:
            problem = f"{quoted(name)} is in {len(families)} families, such as {families[0]} and {families[1]}"
            raise UsageError(f"{problem}; give --around one family's name.")
    raise UsageError(f"No gene, family or product is called {quoted(name)}; take a name from families.tsv.")


def genomes_by_family(genes: Sequence[FamilyGene]) -> Counter[str]:
    return Counter(family for family, _ in dict.fromkeys((gene.family, gene.genome) for gene in genes))


def _pieces_by_genome(genes: Sequence[FamilyGene], records: Sequence[Record]) -> dict[str, list[_Piece]]:
    pieces = {(record.genome, record.seq): _Piece(record, []) for record in records}
    for gene in genes:
        direction = {"+": 1, "-": -1}.get(gene.strand, 0)
        pieces[gene.genome, gene.seq].arrows.append(Arrow(gene.family, gene.start, gene.end, direction))
    genomes = defaultdict(list)
    for piece in pieces.values():
        genomes[piece.record.genome].append(piece._replace(arrows=_without_spanning(piece.arrows)))
    return genomes


def _without_spanning(arrows: list[Arrow]) -> list[Arrow]:
    middles = sorted(arrow.middle for arrow in arrows)
    return [each for each in arrows if bisect(middles, each.end) - bisect(middles, each.start) <= _MOST_SPANNED]


def _single(arrows: Sequence[Arrow]) -> dict[str, Arrow]:
    """The genes that are alone in their family."""
    counts = Counter(arrow.family for arrow in arrows)
    return {arrow.family: arrow for arrow in arrows if counts[arrow.family] == 1}


def _following(name: str, pieces: list[_Piece], guides: tuple[Track, Track], directions: dict[str, float]) -> Track:
    """The `guides` are the genome's neighbour, and the one that stays as it is."""
    beside = _single(guides[0].arrows)

    def turned(piece: _Piece) -> _Piece:
        agreement = sum(arrow.direction * directions[arrow.family] for arrow in piece.arrows)
        return piece.reversed() if agreement < 0 else piece

    def place(piece: _Piece) -> float:
        places = [beside[arrow.family].middle for arrow in piece.arrows if arrow.family in beside]
        return median(places) if places else float("inf")

    pieces = sorted(map(turned, pieces), key=place)
    track = _end_to_end(name, pieces)
    return _rotated(track, guides) if len(pieces) == 1 and pieces[0].record.circular is not False else track


def _end_to_end(name: str, pieces: list[_Piece]) -> Track:
    gap = sum(piece.record.length for piece in pieces) * min(_GAP, _ALL_GAPS / len(pieces))
    lines, arrows, offset = [], [], 0.0
    for piece in pieces:
        lines.append((offset, offset + piece.record.length))
        arrows += [arrow.moved(offset) for arrow in piece.arrows]
        offset += piece.record.length + gap
    note = counted(len(pieces), "record") if len(pieces) > 1 else "reversed" * pieces[0].is_reversed
    return Track(name, note, lines, sorted(arrows, key=lambda arrow: arrow.start))


def _rotated(track: Track, guides: tuple[Track, Track]) -> Track:
    """Begin a circle where one of its guides begins, so that ribbons to both would be most upright."""
    own, length = _single(track.arrows), track.lines[0][1]
    shifts, places = [], []
    for guide in guides:
        pairs = [(own[family], arrow) for family, arrow in _single(guide.arrows).items() if family in own]
        shifts += [(mine.start - other.start) % length for mine, other in pairs[:_START_GENES]]
        places += [(mine.middle, other.middle / guide.lines[-1][1]) for mine, other in pairs]

    def slant(shift: float) -> float:
        return sum(abs((middle - shift) % length / length - share) for middle, share in places)

    shift = min(shifts, key=slant, default=0)
    if slant(shift) >= _MOST_SLANT_LEFT * slant(0):
        return track
    # No gene is cut: the one at the new origin begins the track.
    shift = min((arrow.start for arrow in track.arrows if arrow.start <= shift < arrow.end), default=shift)
    arrows = [arrow.moved(length * (arrow.start < shift) - shift) for arrow in track.arrows]
    note = ", ".join(filter(None, (track.note, "rotated")))
    return track._replace(note=note, arrows=sorted(arrows, key=lambda arrow: arrow.start))


def _surroundings(name: str, piece: _Piece, centre: Arrow, flank: int) -> Track:
    length = piece.record.length
    if centre.direction < 0:
        piece, centre = piece.reversed(), centre.mirrored(length)
    arrows, reach = [arrow.moved(-centre.middle) for arrow in piece.arrows], (centre.end - centre.start) / 2 + flank
    low, high = max(-reach, -centre.middle), min(reach, length - centre.middle)
    if piece.record.circular:
        low, high = max(-reach, -length / 2), min(reach, length / 2)
        arrows = [arrow.moved(-length * round(arrow.middle / length)) for arrow in arrows]
    shown = [arrow for arrow in arrows if low <= arrow.middle <= high]
    line = min(low, *(arrow.start for arrow in shown)), max(high, *(arrow.end for arrow in shown))
    return Track(name, "reversed" * piece.is_reversed, [line], sorted(shown, key=lambda arrow: arrow.start))
