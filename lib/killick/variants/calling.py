"""The variants of two aligned genomes, with their effects on the genes of A."""

from collections.abc import Callable, Iterator

from killick.coding.genetic_code import guess_genetic_code
from killick.genomes.genome import Genome
from killick.tables.cigar import resolved
from killick.tables.matches import Matches
from killick.variants.counts import VariantCounts
from killick.variants.doubt import with_doubts
from killick.variants.effects import NO_HITS, GeneModels, Hits
from killick.variants.finding import Result, Variants, mapped_variants


class VariantCaller:
    """Calls variants a stretch of A at a time, so that they need never all be in memory.

    The alignments must be bound to the genomes. A `genetic_code` of None is worked out from A.
    """

    def __init__(self, alignments: Matches, a: Genome, b: Genome, genetic_code: int | None, threads: int) -> None:
        self.a, self.b, self.genes, self._threads = a, b, a.genes, threads
        self._counts: VariantCounts | None = None
        self._parts = with_doubts(resolved(alignments, a, b))
        self._models = GeneModels(a, a.genes, genetic_code or guess_genetic_code(a)) if a.genes else None

    def mapped(self, work: Callable[[Variants, Hits], Result]) -> Iterator[Result]:
        """Give what `work` makes of each stretch's variants and the genes that they hit, in order along A."""

        def with_hits(variants: Variants) -> tuple[Variants, Hits, Result]:
            hits = self._models.hits(variants) if self._models else NO_HITS
            return variants, hits, work(variants, hits)

        counts = VariantCounts(self.genes)
        for variants, hits, result in mapped_variants(with_hits, self._parts, self.a, self.b, self._threads):
            counts.add(variants, hits)
            yield result
        self._counts = counts

    def counts(self) -> VariantCounts:
        """Count the variants, which costs nothing once they have been gone through."""
        if self._counts is None:
            list(self.mapped(lambda *_: None))
        assert self._counts is not None
        return self._counts
