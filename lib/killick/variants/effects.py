"""The effects of variants on A's genes. The names are the Sequence Ontology's, as `bcftools csq` shortens them."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from killick.genomes.constants import GENETIC_CODES
from killick.genomes.genes import Gene, Genes
from killick.genomes.genome import Genome
from killick.genomes.transcripts import Transcript, gap_between
from killick.tables.matches import Column
from killick.variants import _effects
from killick.variants.finding import Variants

# The gravest first, as in _effects.pyx.
EFFECTS = (
    *("frameshift", "stop_gained", "start_lost", "stop_lost", "splice_donor", "splice_acceptor"),
    *("inframe_insertion", "inframe_deletion", "missense", "coding_sequence"),
    *("start_retained", "stop_retained", "synonymous", "non_coding", "intron"),
)
_DONOR, _ACCEPTOR, _CODING, _NON_CODING, _INTRON = map(
    EFFECTS.index, ("splice_donor", "splice_acceptor", "coding_sequence", "non_coding", "intron")
)
# In bases. A shorter step between exons is the ribosome's slip, or an annotator's way round an error.
_SHORTEST_INTRON = 15
_SPLICE_SITE = 2
# The codons one change away from ATG that some genetic code starts with, and the share of a genome's genes that must
# start with one for it to count there. Bacteria's GTG and TTG pass, and the odd misannotated gene does not.
_OTHER_STARTS, _LEAST_START_SHARE = ("CTG", "GTG", "TTG", "ATA", "ATC", "ATT"), 0.01
_FIELDS = ("start", "end", "gene", "kind", "strand", "offset", "transcript_length", "has_start", "code")


class Hits(NamedTuple):
    """A row for each gene that a variant lies in: the variant, the gene, the effect, and the end of its `changes`."""

    rows: Column
    changes: bytes


NO_HITS = Hits(np.zeros((0, 4), np.int64), b"")


class GeneModels:
    """The exons, splice sites and introns of genes that are `on` a genome, at their positions in its codes."""

    def __init__(self, genome: Genome, genes: Genes, genetic_code: int) -> None:
        self._codes = genome.unmasked
        rows = [row for number, gene in enumerate(genes.genes) for row in _features(number, gene, genetic_code)]
        self._features = np.array(rows, np.int64).reshape(-1, len(_FIELDS))
        self._column = dict(zip(_FIELDS, self._features.T, strict=True))
        self._features[:, :2] += genome.starts[genes.places.record[self._column["gene"]], None]
        self._by_start = np.argsort(self._column["start"], kind="stable")
        self._starts = self._column["start"][self._by_start]
        self._reach = np.maximum.accumulate(self._column["end"][self._by_start])
        self._is_start = self._start_codons()
        self._residues = np.full((max(GENETIC_CODES) + 1, 65), ord("X"), np.uint8)
        for code, residues in GENETIC_CODES.items():
            self._residues[code, :64] = list(residues.encode())

    def hits(self, variants: Variants) -> Hits:
        rows = variants.rows
        if not len(rows):
            return NO_HITS
        first = np.searchsorted(self._reach, rows[0]["start"])
        nearby = self._by_start[first : np.searchsorted(self._starts, rows[-1]["start"] + rows[-1]["old_length"])]
        found = _effects.effects_of(
            rows, variants.pool, self._codes, self._features, nearby, self._residues, self._is_start
        )
        return Hits(*found)

    def _start_codons(self) -> Column:
        """A mask of the codons, from AAA to TTT and then the unknown one, with which this genome starts its genes."""
        column = self._column
        is_first = (column["has_start"] > 0) & (column["offset"] == 0)
        start, end, strand = (column[name][is_first, None] for name in ("start", "end", "strand"))
        bases = self._codes[np.where(strand > 0, start + np.arange(3), end - 1 - np.arange(3))]
        letters = np.frombuffer(b"ACGTNNTGCANN", "S1")[bases + 6 * (strand < 0)]
        counts = Counter(letters.view("S3").ravel().tolist())
        is_start = np.zeros(65, np.uint8)
        for codon in ("ATG", *_OTHER_STARTS):
            number = int(codon.translate(str.maketrans("ACGT", "0123")), 4)
            is_start[number] = codon == "ATG" or counts[codon.encode()] > _LEAST_START_SHARE * len(letters)
        return is_start


def _features(number: int, gene: Gene, genetic_code: int) -> Iterator[tuple[int, ...]]:
    """A gene's rows of `_FIELDS`. A transcript's coding exons stand together, in reading order."""
    if gene.is_pseudogene or not gene.is_coding or not gene.place.strand:
        yield from ((start, end, number, _NON_CODING, 0, 0, 0, 0, 0) for start, end, _ in gene.exons)
        return
    for transcript in gene.transcripts or [Transcript(gene.exons[:: gene.place.strand])]:
        offset, length = -transcript.phase, transcript.length - transcript.phase
        has_start = not (transcript.is_start_partial or transcript.phase)
        for start, end, strand in transcript.exons:
            yield (
                start,
                end,
                number,
                _CODING,
                strand,
                offset,
                length,
                has_start,
                transcript.genetic_code or genetic_code,
            )
            offset += end - start
        for before, after in pairwise(transcript.exons):
            if before.strand == after.strand and gap_between(before, after) >= _SHORTEST_INTRON:
                start, end = min(before.end, after.end), max(before.start, after.start)
                left, right = (_DONOR, _ACCEPTOR)[:: before.strand]
                sites = (start, start + _SPLICE_SITE, left), (start, end, _INTRON), (end - _SPLICE_SITE, end, right)
                yield from ((first, stop, number, kind, 0, 0, 0, 0, 0) for first, stop, kind in sites)
