"""Translated anchors that are known before the search, from the proteins of annotated genes."""

from typing import NamedTuple

from killick.tables.intervals import Intervals
from killick.tables.matches import Matches
from killick.tables.measures import covered, spans

# What the genes leave is searched as DNA with at least this share of the usual effort, however little it is.
_LEAST_EFFORT = 0.05
# In bases: about the most that an alignment of two proteins leaves between its anchors.
_BESIDE = 60
# Genes fill a compact genome, from a bacterium's to a yeast's, beyond this share.
FILLING_SHARE = 0.45


class KnownAnchors(NamedTuple):
    """The `anchors` come of a search of the `genes` of A against those of B, which fill `searched_share` of either."""

    anchors: Matches
    genes: tuple[Intervals, Intervals]
    searched_share: float

    @property
    def dna_effort(self) -> float:
        """The share of the usual effort that faint matches of DNA are still worth: that of the pairs of bases left."""
        return max((1 - self.searched_share) ** 2, _LEAST_EFFORT) if self.fills_genomes else 1.0

    @property
    def fills_genomes(self) -> bool:
        """Whether so little is left that two genes, both unannotated, are not worth looking for."""
        return self.searched_share > FILLING_SHARE

    def unpaired(self, side: str) -> Intervals:
        """The bases of genome `side` that lie in its genes, and not in or beside an anchor."""
        lengths = getattr(self.anchors, side).lengths
        return self.genes["ab".index(side)] - covered(self.anchors, side).widened(_BESIDE, lengths)

    def outside(self, bases: tuple[Intervals, Intervals]) -> Matches:
        """The anchors, but for those that lie mostly in these bases of A and also in those of B."""
        rows = self.anchors
        in_a, in_b = (
            inside.overlap(rows[f"seq_{side}"], rows[f"start_{side}"], rows[f"end_{side}"])
            for inside, side in zip(bases, "ab", strict=True)
        )
        return rows.take((2 * in_a < spans(rows, "a")) | (2 * in_b < spans(rows, "b")))
