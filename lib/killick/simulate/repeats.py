"""Interspersed repeats and satellites, modelled loosely on the human genome's."""

from typing import NamedTuple

import numpy as np

from killick.simulate.bulk import REPEAT, Bases, Integers, RandomBases, Substitutions, reverse_complement
from killick.simulate.evolution import Rates
from killick.simulate.parameters import Settings
from killick.simulate.randomness import RandomStream


class _Kind(NamedTuple):
    """A class of repeats. A copy is the last bases of its family's consensus, as if insertion had stopped early."""

    families: int
    consensus_length: int
    # The scale of the exponential distribution of the copies' lengths, which the consensus cuts off.
    copy_scale: int
    share_of_bases: float


# Like SINEs, LINEs, LTR elements and DNA transposons. In a kind, the nth family has 1/n of the first one's copies.
_KINDS = (_Kind(4, 300, 1500, 0.3), _Kind(6, 6000, 900, 0.45), _Kind(20, 2000, 600, 0.18), _Kind(60, 800, 300, 0.07))
_SHORTEST_COPY = 50
# Substitutions a base between an old copy and its consensus when the genomes parted. Families take these in turn.
_OLD_AGES = (0.03, 0.08, 0.15, 0.25)
# The same for a young copy today, as shares of the time since they parted.
_YOUNG_AGES = (0.1, 0.5, 0.9)
# The young share of a genome's repeats, for each unit of divergence and at most: 3% at 0.013, 60% from 0.3 on.
_YOUNG_PER_DIVERGENCE, _MOST_YOUNG = 2, 0.6
# Like alpha satellite: a unit of 4 to 12 diverged monomers, in near-identical copies. In substitutions a base.
_MONOMER_LENGTH, _MONOMERS = 171, (4, 12)
_MONOMER_AGE, _UNIT_AGE = 0.15, 0.01


class Copies(NamedTuple):
    """Copies of repeats: where each lies in the consensus sequences, its length, and the number of its age."""

    start: Integers
    length: Integers
    age: Integers


class Repeats:
    """The repeat families of two genomes. Old copies are in both; young ones were inserted in one since."""

    def __init__(self, random: RandomStream, settings: Settings) -> None:
        kinds = [kind for kind in _KINDS for _ in range(kind.families)]
        rank = np.concatenate([np.arange(kind.families) for kind in _KINDS])
        self._lengths = np.array([kind.consensus_length for kind in kinds])
        self._scales = np.array([kind.copy_scale for kind in kinds])
        self._ages = rank % len(_OLD_AGES)
        self._mean_lengths = _SHORTEST_COPY - self._scales * np.expm1((_SHORTEST_COPY - self._lengths) / self._scales)
        shares = np.concatenate([_shares_by_rank(kind) for kind in _KINDS])
        self._copies_per_base = shares / self._mean_lengths

        self.young_share = min(_YOUNG_PER_DIVERGENCE * settings.divergence, _MOST_YOUNG)
        self._indels = settings.indels
        since_split = settings.divergence / 2
        self._old_ageing = Substitutions(settings.gc, *_OLD_AGES)
        self._young_ageing = Substitutions(settings.gc, *(since_split * share for share in _YOUNG_AGES))
        self._satellite_ageing = Substitutions(settings.gc, _MONOMER_AGE, _UNIT_AGE)

        new_bases, lineage = RandomBases(settings.gc), Substitutions(settings.gc, since_split)
        consensus = new_bases.draw(random, int(self._lengths.sum()))
        self._old_consensus = _both_strands(consensus)
        self._young_consensus = {side: _both_strands(lineage.apply(random, consensus)) for side in "ab"}
        self._monomer = new_bases.draw(random, _MONOMER_LENGTH)

    def old_copies(self, random: RandomStream, total: int) -> tuple[Bases, Integers]:
        """Draw copies of at most `total` bases, as the common ancestor had them: their bases, and each one's length."""
        copies = self._drawn(random, total, self._copies_per_base)
        age = np.repeat(copies.age.astype(np.uint8), copies.length)
        bases = self._old_ageing.apply(random, _spelled(copies, self._old_consensus), age)
        # Each copy has lost single bases, the more the older it is, so that copies align with gaps.
        losses = np.array(_OLD_AGES)[copies.age] * self._indels * copies.length
        losses = (losses + random.fractions(len(losses))).astype(np.int64)
        copy = np.repeat(np.arange(len(losses)), losses)
        offsets = np.cumsum(copies.length) - copies.length
        lost, firsts = np.unique(offsets[copy] + random.below(copies.length[copy]), return_index=True)
        return np.delete(bases, lost) | REPEAT, copies.length - np.bincount(copy[firsts], minlength=len(losses))

    def young_copies(self, random: RandomStream, total: int) -> Copies:
        """Draw copies of at most `total` bases from the youngest families, which alone are still active."""
        copies = self._drawn(random, total, self._copies_per_base * (self._ages == 0))
        return copies._replace(age=random.below(np.full(len(copies.age), len(_YOUNG_AGES))))

    def young_bases(self, random: RandomStream, copies: Copies, side: str) -> Bases:
        age = np.repeat(copies.age.astype(np.uint8), copies.length)
        return self._young_ageing.apply(random, _spelled(copies, self._young_consensus[side]), age) | REPEAT

    def satellite(self, random: RandomStream, length: int) -> Bases:
        """Draw an array of its own unit, made from the monomer that all arrays share."""
        unit = self._satellite_ageing.apply(random, np.tile(self._monomer, random.between(*_MONOMERS)), 0)
        return self._satellite_ageing.apply(random, np.resize(unit, length), 1) | REPEAT

    def _drawn(self, random: RandomStream, total: int, frequencies: Rates) -> Copies:
        frequencies = frequencies / frequencies.sum()
        # Twice the expected number nearly always reaches the total, at which the last copy is cut short.
        count = 2 * int(total / (frequencies @ self._mean_lengths)) + 8
        family = np.searchsorted(np.cumsum(frequencies), random.fractions(count)).clip(max=len(frequencies) - 1)
        wanted = _SHORTEST_COPY + random.waiting_times(self._scales[family])
        ends = np.cumsum(np.minimum(wanted, self._lengths[family])).clip(max=total)
        length = np.diff(ends, prepend=0)
        family, length = family[length > 0], length[length > 0]
        end = np.cumsum(self._lengths)[family]
        reverse = random.fractions(len(family)) < 0.5
        start = np.where(reverse, len(self._old_consensus) - end, end - length)
        return Copies(start, length, self._ages[family])


def _shares_by_rank(kind: _Kind) -> Rates:
    weights = 1 / np.arange(1, kind.families + 1)
    shares: Rates = kind.share_of_bases * weights / weights.sum()
    return shares


def _both_strands(bases: Bases) -> Bases:
    return np.concatenate([bases, reverse_complement(bases)])


def _spelled(copies: Copies, consensus: Bases) -> Bases:
    places = zip(copies.start.tolist(), (copies.start + copies.length).tolist(), strict=True)
    return np.concatenate([consensus[:0], *(consensus[start:end] for start, end in places)])
