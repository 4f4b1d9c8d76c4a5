"""Genes with a little DNA on either side, and their descendants."""

from typing import NamedTuple

import numpy as np

from killick.simulate.evolution import CONSERVATION_LEVELS, Changed, Codes, Evolution, gene_bases
from killick.simulate.parameters import Settings
from killick.simulate.randomness import RandomStream

# A gene averages 280 codons and a flank 65 bases, which gives a gene for each 1,000 bases, as in bacteria.
_FEWEST_CODONS, _MEAN_EXTRA_CODONS = 60, 220
_SHORTEST_FLANK, _MEAN_EXTRA_FLANK = 10, 55
# The chance that a gene lies on the other strand from the last, so that genes come in runs like operons.
_STRAND_CHANGE = 0.3
# Substitutions at a free site between paralogs: old enough that the ortholog is usually the closer.
_PARALOG_DIVERGENCE = 1.5
_NO_FAMILY = -1


class Locus(NamedTuple):
    """A gene with the DNA on either side. Paralogs share a family.

    A descendant has `true_blocks`: the start in its ancestor, own start and length of each run of inherited bases.
    """

    before: Codes
    codons: Codes
    after: Codes
    strand: int
    level: int
    family: int
    true_blocks: Codes = np.zeros((0, 3), np.int64)

    @property
    def size(self) -> int:
        return len(self.before) + 3 * (len(self.codons) + 2) + len(self.after)

    def bases(self) -> Codes:
        """The locus as read on its gene's strand."""
        return np.concatenate([self.before, gene_bases(self.codons, stop=self.level), self.after])


def ancestral_loci(random: RandomStream, evolution: Evolution, settings: Settings, length: int) -> list[Locus]:
    """Draw loci that have `length` bases together."""
    duplication = Evolution(random, settings.gc, _PARALOG_DIVERGENCE, settings.indels)
    loci: list[Locus] = []
    room, strand = length, 1
    while True:
        strand = -strand if random.chance(_STRAND_CHANGE) else strand
        before, after = (evolution.bases(_SHORTEST_FLANK + random.waiting_time(_MEAN_EXTRA_FLANK)) for _ in range(2))
        if loci and random.chance(settings.paralogs):
            parent = loci[random.between(0, len(loci) - 1)]
            codons = duplication.changed_codons(parent.codons, parent.level).codes
            level, family = parent.level, parent.family
        else:
            extra = random.waiting_time(_MEAN_EXTRA_CODONS / 2) + random.waiting_time(_MEAN_EXTRA_CODONS / 2)
            codons = evolution.codons(_FEWEST_CODONS + extra)
            level, family = random.between(0, CONSERVATION_LEVELS - 1), len(loci)
        locus = Locus(before, codons, after, strand, level, family)
        if locus.size <= room:
            loci.append(locus)
            room -= locus.size
        elif loci:
            return [*loci[:-1], loci[-1]._replace(after=np.concatenate([loci[-1].after, evolution.bases(room)]))]


def descendant(evolution: Evolution, locus: Locus, is_replaced: bool) -> Locus:
    """Draw what becomes of a locus in B. A replaced gene gets unrelated codons."""
    before, after = evolution.changed_bases(locus.before), evolution.changed_bases(locus.after)
    if is_replaced:
        codons, family = Changed(evolution.codons(len(locus.codons)), []), _NO_FAMILY
    else:
        codons, family = evolution.changed_codons(locus.codons, locus.level), locus.family

    start_old, start_new = len(locus.before), len(before.codes)
    stop_old, stop_new = start_old + 3 * (1 + len(locus.codons)), start_new + 3 * (1 + len(codons.codes))
    blocks = [*before.runs, (start_old, start_new, 3)]
    blocks += [(start_old + 3 * (1 + old), start_new + 3 * (1 + new), 3 * length) for old, new, length in codons.runs]
    blocks += [(stop_old, stop_new, 3)]
    blocks += [(stop_old + 3 + old, stop_new + 3 + new, length) for old, new, length in after.runs]
    return Locus(before.codes, codons.codes, after.codes, locus.strand, locus.level, family, np.array(blocks))
