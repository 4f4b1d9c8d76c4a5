"""Genes with a little DNA on either side, and their descendants."""

from typing import NamedTuple

import numpy as np

from killick.simulate.evolution import CONSERVATION_LEVELS, Changed, Codes, Evolution, gene_bases
from killick.simulate.introns import (
    Intron,
    Introns,
    Run,
    drawn_introns,
    exon_ranges,
    inherited_introns,
    unspliced,
    unspliced_runs,
)
from killick.simulate.parameters import Settings
from killick.simulate.randomness import RandomStream

# A gene averages 280 codons and a flank 65 bases, which gives a gene for each 1,000 bases, as in bacteria.
_FEWEST_CODONS, _MEAN_EXTRA_CODONS = 60, 220
_SHORTEST_FLANK, _MEAN_EXTRA_FLANK = 10, 55
# The chance that a gene lies on the other strand from the last, so that genes come in runs like operons.
_STRAND_CHANGE = 0.3
# Substitutions at a free site between paralogs: old enough that the ortholog is usually the closer.
_PARALOG_DIVERGENCE = 1.5
# How old the copies that B made are, as a share of the time between A and B.
_COPY_AGE = 0.1
_NO_FAMILY = -1


class Locus(NamedTuple):
    """A gene with the DNA on either side. Paralogs share a family.

    A descendant has `true_blocks`: the start in its ancestor, own start and length of each run of inherited bases.
    Its gene `is_copy` of another if that has taken the place of its own.
    """

    before: Codes
    codons: Codes
    after: Codes
    strand: int
    level: int
    family: int
    stop: int
    introns: Introns
    true_blocks: Codes = np.zeros((0, 3), np.int64)
    is_copy: bool = False

    @property
    def exons(self) -> list[tuple[int, int]]:
        """The exons' starts and ends, counted from the gene's first base."""
        return exon_ranges(3 * (len(self.codons) + 2), self.introns)

    @property
    def size(self) -> int:
        return len(self.before) + self.exons[-1][1] + len(self.after)

    def bases(self) -> Codes:
        """The locus as read on its gene's strand."""
        return np.concatenate([self.before, unspliced(gene_bases(self.codons, self.stop), self.introns), self.after])


def ancestral_loci(random: RandomStream, evolution: Evolution, settings: Settings, length: int) -> list[Locus]:
    """Draw loci that have `length` bases together."""
    duplication = Evolution(random, settings.gc, _PARALOG_DIVERGENCE, settings.indels, settings.genetic_code)
    loci: list[Locus] = []
    room, strand = length, 1
    while True:
        strand = -strand if random.chance(_STRAND_CHANGE) else strand
        before, after = (evolution.bases(_SHORTEST_FLANK + random.waiting_time(_MEAN_EXTRA_FLANK)) for _ in range(2))
        if loci and random.chance(settings.paralogs):
            parent = loci[random.between(0, min(len(loci), settings.families or len(loci)) - 1)]
            codons, introns, _ = _changed_gene(duplication, parent)
            level, family = parent.level, parent.family
        else:
            extra = random.waiting_time(_MEAN_EXTRA_CODONS / 2) + random.waiting_time(_MEAN_EXTRA_CODONS / 2)
            codons = evolution.codons(_FEWEST_CODONS + extra)
            introns = drawn_introns(random, evolution, settings, len(codons))
            level, family = random.between(0, CONSERVATION_LEVELS - 1), len(loci)
        locus = Locus(before, codons, after, strand, level, family, evolution.stop_codon(level), introns)
        if locus.size <= room:
            loci.append(locus)
            room -= locus.size
        elif loci:
            return [*loci[:-1], loci[-1]._replace(after=np.concatenate([loci[-1].after, evolution.bases(room)]))]


def descendant(evolution: Evolution, locus: Locus, is_replaced: bool) -> Locus:
    """Draw what becomes of a locus in B. A replaced gene gets unrelated codons and introns."""
    before, after = evolution.changed_bases(locus.before), evolution.changed_bases(locus.after)
    if is_replaced:
        codons = evolution.codons(len(locus.codons))
        introns = tuple(Intron(intron.offset, evolution.bases(len(intron.inside))) for intron in locus.introns)
        runs = _coding_runs(locus.codons, Changed(codons, []))
    else:
        codons, introns, runs = _changed_gene(evolution, locus)
    family = _NO_FAMILY if is_replaced else locus.family
    changed = locus._replace(before=before.codes, codons=codons, after=after.codes, family=family, introns=introns)

    start_old, start_new = len(locus.before), len(before.codes)
    end_old, end_new = locus.size - len(locus.after), changed.size - len(after.codes)
    in_gene = unspliced_runs(runs, locus.introns, introns)
    blocks = [*before.runs, *((start_old + old, start_new + new, length) for old, new, length in in_gene)]
    blocks += [(end_old + old, end_new + new, length) for old, new, length in after.runs]
    return changed._replace(true_blocks=np.array(blocks))


def with_young_copies(random: RandomStream, settings: Settings, loci: list[Locus], spared: set[int]) -> list[Locus]:
    """Replace some of B's genes, but none of the `spared`, with copies of others that were made in B."""
    if not settings.copies:
        return loci
    since = Evolution(random, settings.gc, _COPY_AGE * settings.divergence, settings.indels, settings.genetic_code)
    is_copy = [number not in spared and random.chance(settings.copies) for number in range(len(loci))]
    originals = [locus for locus, copied in zip(loci, is_copy, strict=True) if not copied] or loci
    result = list(loci)
    for number in np.flatnonzero(is_copy).tolist():
        site, original = loci[number], originals[random.between(0, len(originals) - 1)]
        codons, introns, _ = _changed_gene(since, original)
        # Of the site, only the flank before the gene is taken for inherited.
        in_flank = site.true_blocks[site.true_blocks[:, 1] < len(site.before)]
        copy = site._replace(codons=codons, introns=introns, family=original.family)
        result[number] = copy._replace(true_blocks=in_flank, is_copy=True)
    return result


def _changed_gene(evolution: Evolution, locus: Locus) -> tuple[Codes, Introns, list[Run]]:
    """Draw a gene's descendant: its codons, its introns, and the runs of spliced bases that it inherited."""
    codons = evolution.changed_codons(locus.codons, locus.level)
    runs = _coding_runs(locus.codons, codons)
    return codons.codes, inherited_introns(evolution, locus.introns, runs), runs


def _coding_runs(old_codons: Codes, new: Changed) -> list[Run]:
    """The runs of codons as runs of bases, between those of the start and the stop codon."""
    inner = [(3 * (1 + old), 3 * (1 + start), 3 * length) for old, start, length in new.runs]
    return [(0, 0, 3), *inner, (3 * (1 + len(old_codons)), 3 * (1 + len(new.codes)), 3)]
