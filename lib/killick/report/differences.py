"""How two genomes differ: their similarity, rearrangements and variants, which summary.json and the report state."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from killick.formats.genomes import Genomes
from killick.relatedness.measures import similarity_facts
from killick.synteny.rearrangements.events import Events
from killick.synteny.rearrangements.find import find_rearrangements
from killick.tables.matches import Matches
from killick.tables.measures import covered
from killick.variants.calling import VariantCaller
from killick.variants.counts import VariantCounts

if TYPE_CHECKING:
    from killick.relatedness.proteins import ProteinMeasures

# Below this identity, most differences cannot be placed to the base, and a list of them says nothing.
VARIANT_IDENTITY = 0.9


@dataclass(frozen=True, eq=False)
class Differences:
    """Works out each part on first use. `proteins` has AAI and POCP, or the reason why there are none.

    Unless `are_whole`, the genomes have only the bases that the table holds.
    """

    alignments: Matches
    genomes: Genomes
    proteins: "ProteinMeasures | str"
    are_whole: bool = True
    genetic_code: int | None = None
    threads: int = 1

    @cached_property
    def similarity(self) -> dict[str, Any]:
        return similarity_facts(self.alignments, self.genomes, self.proteins, self.threads)

    @cached_property
    def events(self) -> Events:
        return find_rearrangements(self.alignments, self.genomes if self.are_whole else None)

    @cached_property
    def caller(self) -> VariantCaller | None:
        """None unless most of the smaller genome aligns closely enough for variants."""
        close = self.alignments["identity"] >= VARIANT_IDENTITY
        size, side = min((genome.size, side) for genome, side in zip(self.genomes, "ab", strict=True))
        if 2 * covered(self.alignments, side, close).size <= size:
            return None
        return VariantCaller(self.alignments, *self.genomes, self.genetic_code, self.threads)

    @property
    def variants(self) -> VariantCounts | None:
        return self.caller.counts() if self.caller else None

    def facts(self) -> dict[str, Any]:
        """The three parts as plain JSON values."""
        variants = self.variants.facts() if self.variants else None
        return {"similarity": self.similarity, "rearrangements": self.events.facts(), "variants": variants}
