"""Searching one of many genomes for the families of which it has no gene."""

from killick.align.chain_align import align_chains
from killick.dp.proteins import Reals
from killick.genes.families.finding import Families
from killick.genes.families.pool import GenePool
from killick.genes.families.traces import Models, Trace, aligned_traces, models_for, profile_traces
from killick.genes.pairs import NOT_SEARCHED
from killick.genomes.transcripts import Location
from killick.pipeline.presets import select
from killick.scoring.space import GenomePair
from killick.tables.matches import Matches
from killick.tables.not_searched import not_searched

# Over all the families that one genome lacks.
_MAX_EVALUE = 0.01


def traces_in(pool: GenePool, families: Families, number: int, distances: Reals) -> list[Trace]:
    """Compare the nearest gene of each such family with the genome, then try the profiles of those still missing."""
    member, models = pool.members[number], models_for(pool, families.of_gene, number, distances)
    if not models.genes:
        return []
    pair = GenomePair(models.genome, member.genome, (models.genetic_code, member.genetic_code), 1, None)
    clusters = select(pair, "auto", _MAX_EVALUE, "fast", None).clusters
    alignments = align_chains(clusters, pair, _MAX_EVALUE, "fast")
    traces = list(aligned_traces(alignments, models, member))

    missing = {int(gene.name) for gene in models.genes} - {trace.family for trace in traces}
    profiles = {family: profile for family, profile in families.profiles.items() if family in missing}
    traces += profile_traces(profiles, member, traces)
    missing -= {trace.family for trace in traces}
    unsearched = sorted(missing & _mostly_not_searched(models, alignments))
    return traces + [Trace(family, NOT_SEARCHED, "", Location(0, 0, 0)) for family in unsearched]


def _mostly_not_searched(models: Models, alignments: Matches) -> set[int]:
    """The families whose gene is mostly a tandem repeat."""
    skipped, lengths = not_searched(alignments, "a"), models.genome.catalog.lengths
    bases = skipped.overlap(range(len(lengths)), 0 * lengths, lengths)
    return {int(gene.name) for gene, is_skipped in zip(models.genes, 2 * bases > lengths, strict=True) if is_skipped}
