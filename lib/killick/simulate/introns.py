"""Introns, and how they move a gene's bases apart."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from killick.simulate.evolution import Codes, Evolution
from killick.simulate.parameters import SHORTEST_INTRON, Settings
from killick.simulate.randomness import RandomStream

Run = tuple[int, int, int]

_DONOR, _ACCEPTOR = np.array([2, 3]), np.array([0, 2])
_SIGNALS = len(_DONOR) + len(_ACCEPTOR)
# In bases: what `--introns` is counted for, about the mean gene.
_USUAL_GENE = 840


class Intron(NamedTuple):
    """An intron lies before the base at `offset` of the spliced gene. `inside` is what lies between its GT and AG.

    A descendant has its ancestor's offset, and the runs of `inside` that it inherited.
    """

    offset: int
    inside: Codes
    ancestor: int = -1
    runs: tuple[Run, ...] = ()

    @property
    def size(self) -> int:
        return len(self.inside) + _SIGNALS


Introns = tuple[Intron, ...]


def drawn_introns(random: RandomStream, evolution: Evolution, settings: Settings, codons: int) -> Introns:
    """Draw the introns of a gene of so many codons, which lie at any phase after its start codon."""
    if not settings.introns:
        return ()
    offsets = 3 + np.flatnonzero(random.fractions(3 * codons) < settings.introns / _USUAL_GENE)
    extras = (random.waiting_time(settings.intron_length - SHORTEST_INTRON) for _ in offsets)
    insides = (evolution.bases(SHORTEST_INTRON - _SIGNALS + extra) for extra in extras)
    return tuple(map(Intron, offsets.tolist(), insides))


def inherited_introns(evolution: Evolution, introns: Introns, coding_runs: list[Run]) -> Introns:
    """Draw the introns' descendants. One is lost if the base after it is."""
    inherited = []
    for intron in introns:
        for old, new, length in coding_runs:
            if old <= intron.offset < old + length:
                inside = evolution.changed_bases(intron.inside)
                inherited.append(Intron(new + intron.offset - old, inside.codes, intron.offset, tuple(inside.runs)))
    return tuple(inherited)


def unspliced(bases: Codes, introns: Introns) -> Codes:
    """Put the introns into a gene's bases."""
    first, *exons = np.split(bases, [intron.offset for intron in introns])
    rest = (
        part for intron, exon in zip(introns, exons, strict=True) for part in (_DONOR, intron.inside, _ACCEPTOR, exon)
    )
    return np.concatenate([first, *rest])


def exon_ranges(length: int, introns: Introns) -> list[tuple[int, int]]:
    """Where the exons of a spliced gene of this length lie in the unspliced one."""
    ranges = pairwise([0, *(intron.offset for intron in introns), length])
    shifts = accumulate((intron.size for intron in introns), initial=0)
    return [(start + shift, end + shift) for (start, end), shift in zip(ranges, shifts, strict=True)]


def unspliced_runs(coding_runs: list[Run], old_introns: Introns, new_introns: Introns) -> list[Run]:
    """Turn the runs that a spliced gene inherited into those of the unspliced one, with its introns'."""
    runs = []
    for old, new, length in coding_runs:
        cuts = {intron.offset - old for intron in old_introns} | {intron.offset - new for intron in new_introns}
        for start, end in pairwise([0, *sorted(cut for cut in cuts if 0 < cut < length), length]):
            runs.append((_shifted(old + start, old_introns), _shifted(new + start, new_introns), end - start))
    old_sizes = {intron.offset: intron.size for intron in old_introns}
    for intron in new_introns:
        if intron.ancestor in old_sizes:
            old_end, new_end = _shifted(intron.ancestor, old_introns), _shifted(intron.offset, new_introns)
            old, new = old_end - old_sizes[intron.ancestor], new_end - intron.size
            runs += [(old, new, len(_DONOR)), (old_end - len(_ACCEPTOR), new_end - len(_ACCEPTOR), len(_ACCEPTOR))]
            runs += [(old + len(_DONOR) + x, new + len(_DONOR) + y, length) for x, y, length in intron.runs]
    return sorted(runs)


def _shifted(offset: int, introns: Introns) -> int:
    """Where a base of the spliced gene lies in the unspliced one."""
    return offset + sum(intron.size for intron in introns if intron.offset <= offset)
