"""The long DNA between the genes of a genome with repeats.

A spacer's bases are never stored. It has random numbers of its own, from which they are made whenever they are needed,
so a genome of any size takes little memory.

Both genomes descend from a common ancestor, each by half of the substitutions and with its own young repeats. B takes
all the small indels.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.simulate.bulk import Bases, Integers, RandomBases, Substitutions, in_first_runs, interleaved
from killick.simulate.evolution import MEAN_INDEL, indel_rate
from killick.simulate.parameters import Settings
from killick.simulate.randomness import RandomStream
from killick.simulate.rearrangements import divided
from killick.simulate.repeats import Copies, Repeats

# What each of a spacer's streams of random numbers is for. `_LAYOUT` is the stream of all spacers together.
_LAYOUT, _YOUNG_COPIES, _INDELS, _ANCESTOR, _LINEAGE_A, _LINEAGE_B = range(6)


class _Insertions(NamedTuple):
    """Young repeats, and the rising places of the ancestor before which they were inserted."""

    copies: Copies
    place: Integers


class _Edits(NamedTuple):
    """B's runs of inherited bases, as places in the ancestor, and what was inserted before each."""

    start: Integers
    length: Integers
    inserted: Integers
    is_repeat: NDArray[np.bool_]


class Spacers:
    """One spacer before each gene. Together they have `total` bases in A."""

    def __init__(self, settings: Settings, chromosomes: list[range], total: int) -> None:
        random = RandomStream(settings.seed, _LAYOUT)
        self._seed = settings.seed
        self._repeats = Repeats(random, settings)
        self._new_bases = RandomBases(settings.gc)
        self._lineage = Substitutions(settings.gc, settings.divergence / 2)
        self._indel_rate = indel_rate(settings.divergence, settings.indels)

        gene_count = chromosomes[-1].stop
        satellite_bases = int(settings.satellites * settings.length)
        self._satellites = np.zeros(gene_count, np.int64)
        middles = [genes[len(genes) // 2] for genes in chromosomes]
        self._satellites[middles] = divided(satellite_bases, [len(genes) for genes in chromosomes])
        # The lengths vary as waiting times do, but none is under a fifth of the mean.
        weights = 250 + random.waiting_times(np.full(gene_count, 1000))
        self._dispersed = np.array(divided(total - satellite_bases, weights.tolist()))
        repeat_bases = self._dispersed * (settings.repeats * settings.length / (total - satellite_bases))
        self._young = (repeat_bases * self._repeats.young_share).astype(np.int64)
        self._old = repeat_bases.astype(np.int64) - self._young
        self._insertions = [self._drawn_insertions(gene) for gene in range(gene_count)]

    def length(self, gene: int, side: str) -> int:
        if side == "a":
            return int(self._dispersed[gene] + self._satellites[gene])
        edits = self._edits(gene)
        return int(edits.length.sum() + edits.inserted.sum())

    def bases(self, gene: int, side: str) -> Bases:
        random = self._random(gene, _LINEAGE_A if side == "a" else _LINEAGE_B)
        young = self._insertions[gene][side]
        ancestor = self._lineage.apply(random, self._ancestor(gene))
        repeats = self._repeats.young_bases(random, young.copies, side)
        if side == "a":
            return interleaved(
                ancestor, np.diff(young.place, prepend=0, append=len(ancestor)), repeats, young.copies.length
            )
        edits = self._edits(gene)
        deleted = edits.start - np.append(0, (edits.start + edits.length)[:-1])
        inherited = ancestor[~in_first_runs(deleted, edits.length)]
        inserted = self._new_bases.draw(random, int(edits.inserted.sum()))
        inserted[np.repeat(edits.is_repeat, edits.inserted)] = repeats
        return interleaved(inserted, edits.inserted, inherited, edits.length)

    def true_blocks(self, gene: int) -> Integers:
        """The start in A, start in B and length of each gap-free run of bases with a common ancestor."""
        edits, young_a = self._edits(gene), self._insertions[gene]["a"]
        start_b = np.cumsum(edits.inserted + edits.length) - edits.length
        # B's runs are cut again wherever A has an insertion.
        cuts = np.sort(np.append(edits.start, young_a.place), kind="stable")
        run = np.searchsorted(edits.start, cuts, side="right") - 1
        ends = np.minimum((edits.start + edits.length)[run], np.append(cuts[1:], np.iinfo(np.int64).max))
        inserted_a = np.append(0, np.cumsum(young_a.copies.length))[np.searchsorted(young_a.place, cuts, side="right")]
        blocks = np.column_stack([cuts + inserted_a, start_b[run] + cuts - edits.start[run], ends - cuts])
        return blocks.compress(ends > cuts, axis=0)

    def _random(self, gene: int, purpose: int) -> RandomStream:
        return RandomStream(self._seed, purpose, gene)

    def _ancestor(self, gene: int) -> Bases:
        """Unique DNA with old repeats at random places, then any satellite."""
        random = self._random(gene, _ANCESTOR)
        repeats, lengths = self._repeats.old_copies(random, int(self._old[gene]))
        satellite = int(self._satellites[gene])
        unique = self._ancestor_length(gene, self._insertions[gene]["a"].copies) - satellite - len(repeats)
        places = np.sort(random.below(np.full(len(lengths), unique + 1)))
        between = np.diff(places, prepend=0, append=unique)
        bases = interleaved(self._new_bases.draw(random, unique), between, repeats, lengths)
        return np.concatenate([bases, self._repeats.satellite(random, satellite)]) if satellite else bases

    def _ancestor_length(self, gene: int, young_in_a: Copies) -> int:
        return self.length(gene, "a") - int(young_in_a.length.sum())

    def _drawn_insertions(self, gene: int) -> dict[str, _Insertions]:
        random = self._random(gene, _YOUNG_COPIES)
        copies = {side: self._repeats.young_copies(random, int(self._young[gene])) for side in "ab"}
        room = self._ancestor_length(gene, copies["a"]) - int(self._satellites[gene])
        places = {side: np.sort(random.below(np.full(len(copies[side].length), room))) for side in "ab"}
        return {side: _Insertions(copies[side], places[side]) for side in "ab"}

    def _edits(self, gene: int) -> _Edits:
        random, young = self._random(gene, _INDELS), self._insertions[gene]
        total = self._ancestor_length(gene, young["a"].copies)
        count = int(total * self._indel_rate + random.fractions(1)[0])
        size = 1 + random.waiting_times(np.full(count, MEAN_INDEL))
        is_insertion = random.fractions(count) < 0.5
        # An edit of nothing comes first, so that every run follows one.
        place = np.concatenate([[0], young["b"].place, random.below(np.full(count, total))])
        inserted = np.concatenate([[0], young["b"].copies.length, size * is_insertion])
        deleted = np.concatenate([np.zeros(len(place) - count, np.int64), size * ~is_insertion])
        order = np.argsort(place, kind="stable")
        is_repeat = (order > 0) & (order <= len(young["b"].place))
        next_place = np.append(place[order][1:], total)
        start = np.minimum(place[order] + deleted[order], next_place)
        return _Edits(start, next_place - start, inserted[order], is_repeat)
