"""Joining the pairs of many genomes into families, their fates, a tree and the pairs' rows."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from killick.core.errors import DataError, quoted
from killick.core.parallel import ordered_map
from killick.formats.newick import newick_text
from killick.formats.pair_files import PairResult
from killick.genes.families.finding import Families, find_families
from killick.genes.families.listing import FamilyFate, FamilyGene, Record, kind_of
from killick.genes.families.pool import GenePool
from killick.genes.families.ties import Ties, all_ties
from killick.genes.families.traces import Trace
from killick.genes.overlap import Flags
from killick.genes.pairs import NOT_SEARCHED, UNANNOTATED, gene_cells
from killick.genomes.genes import STRAND_SIGNS
from killick.pipeline.many.missing import traces_in
from killick.pipeline.many.pairs import Results
from killick.pipeline.many.samples import Sample
from killick.relatedness.matrices import Matrix, PairRow
from killick.relatedness.tree import average_linkage
from killick.report.many import ManyGenomes

_FEWEST_DIGITS = 4

# By the numbers of A and B, the lower first.
_Pairs = dict[tuple[int, int], PairResult]


def joined(samples: Sequence[Sample], results: Results, threads: int) -> ManyGenomes:
    """The samples must be in the order of their keys."""
    numbers = range(len(samples))
    pairs = {(a, b): results[samples[a].key, samples[b].key] for a, b in combinations(numbers, 2)}
    pool, distances = GenePool([sample.member for sample in samples]), _distances(pairs, len(samples))
    families = find_families(pool, _pooled_ties(samples, pairs, pool), threads)

    def search(number: int) -> list[Trace]:
        return traces_in(pool, families, number, distances[number])

    traces = list(ordered_map(search, numbers, threads, "Searching for missing genes"))
    is_present = _presence(pool, families, traces)
    tree, names = average_linkage(distances), [sample.name for sample in samples]
    digits = max(len(str(families.total)), _FEWEST_DIGITS)
    family_names = [f"F{number:0{digits}}" for number in range(1, families.total + 1)]
    fates = [_fate(trace, family_names, names[number]) for number in tree.order for trace in traces[number]]
    in_order = [samples[number] for number in tree.order]
    return ManyGenomes(
        origins={sample.name: sample.own.origin if sample.own else None for sample in in_order},
        records=[record for sample in in_order for record in _records(sample)],
        genes=list(_family_genes(pool, families, family_names, names, tree.order, is_present)),
        fates=sorted(fates, key=lambda fate: fate.family),
        pairs=[_pair_row(a, b, pairs, names, is_present, distances) for a, b in combinations(tree.order, 2)],
        tree=newick_text(tree, names),
        joins=tree.joins_by_place(),
    )


def _distances(pairs: _Pairs, count: int) -> Matrix:
    """One less the likeness of the proteomes; or of the DNA, if some genome has no protein."""
    has_proteins = all(pair.measures["proteome"] is not None for pair in pairs.values())
    distances = np.zeros((count, count))
    for (a, b), pair in pairs.items():
        measure = {name: value or 0.0 for name, value in pair.measures.items()}
        by_dna = measure["ani"] * max(measure["aligned_a"], measure["aligned_b"])
        distances[a, b] = distances[b, a] = max(1 - (measure["proteome"] if has_proteins else by_dna), 0)
    return distances


def _pooled_ties(samples: Sequence[Sample], pairs: _Pairs, pool: GenePool) -> Ties:
    parts, firsts = [], pool.firsts.tolist()
    for (a, b), pair in pairs.items():
        for number, genes in ((a, pair.ties.gene_a), (b, pair.ties.gene_b)):
            if ((genes < 0) | (genes >= len(pool.members[number].genes))).any():
                problem = f"A file of pairs names a gene that {quoted(samples[number].name)} does not have"
                raise DataError(f"{problem}; make it again with 'killick pair-genomes'.")
        parts.append(pair.ties._replace(gene_a=pair.ties.gene_a + firsts[a], gene_b=pair.ties.gene_b + firsts[b]))
    return all_ties(parts)


def _presence(pool: GenePool, families: Families, traces: list[list[Trace]]) -> Flags:
    """For each genome, which families it has, annotated or not."""
    is_present = np.zeros((len(pool.members), families.total), bool)
    is_present[pool.member_of, families.of_gene] = True
    for number, found in enumerate(traces):
        is_present[number, [trace.family for trace in found if trace.fate == UNANNOTATED]] = True
    return is_present


def _family_genes(
    pool: GenePool, families: Families, family_names: list[str], names: list[str], order: list[int], is_present: Flags
) -> Iterator[FamilyGene]:
    kinds = [kind_of(count, len(names)) for count in is_present.sum(axis=0).tolist()]
    for number in np.lexsort((np.argsort(order)[pool.member_of], families.of_gene)).tolist():
        family, gene = families.of_gene[number], pool.genes[number]
        genome = names[pool.member_of[number]]
        yield FamilyGene(family_names[family], genome, *gene_cells(gene), gene.product, kinds[family])


def _fate(trace: Trace, family_names: list[str], genome: str) -> FamilyFate:
    if trace.fate == NOT_SEARCHED:
        return FamilyFate(family_names[trace.family], genome, trace.fate, None, None, None, None, None, None)
    place = trace.record, trace.place.start, trace.place.end, STRAND_SIGNS[trace.place.strand]
    return FamilyFate(family_names[trace.family], genome, trace.fate, *place, trace.gene, trace.damage)


def _records(sample: Sample) -> Iterator[Record]:
    catalog = sample.member.genome.catalog
    for number, (record, length) in enumerate(zip(catalog.ids, catalog.lengths.tolist(), strict=True)):
        yield Record(sample.name, record, length, catalog.stated_shape(number))


def _pair_row(a: int, b: int, pairs: _Pairs, names: list[str], is_present: Flags, distances: Matrix) -> PairRow:
    measures = pairs[min(a, b), max(a, b)].measures
    aligned_a, aligned_b = (measures[f"aligned_{side}"] for side in ("ab" if a < b else "ba"))
    shares = measures["ani"], aligned_a, aligned_b, measures["intergenomic"], measures["aai"], measures["pocp"]
    shared = int(np.count_nonzero(is_present[a] & is_present[b]))
    return PairRow(names[a], names[b], *shares, shared, float(distances[a, b]))
