"""The short comparison of each pair among many: its measures of similarity, and the ties between its genes."""

import os
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from zlib import crc32

import numpy as np
import pyarrow as pa

from killick.core.errors import DataError, quoted
from killick.core.parallel import ordered_map
from killick.core.paths import StrPath
from killick.core.version import VERSION
from killick.dp.proteins import ProteinAlignments
from killick.formats.pair_files import MEASURES, PairResult, pairs_table, read_pairs, write_pairs
from killick.genes.families.pool import Member
from killick.genes.families.ties import all_ties, base_ties, protein_ties, quick_hits
from killick.genes.links import linked_genes
from killick.genomes.genome import Genome
from killick.pipeline.many.samples import Sample
from killick.relatedness.measures import similarity_facts
from killick.relatedness.proteins import protein_measures
from killick.relatedness.word_search import word_alignments

# By the keys of A and B.
Results = dict[tuple[str, str], PairResult]


def compare_pair(first: Sample, second: Sample) -> PairResult:
    """A is the one with the lower key, so that neither their order nor their names matter."""
    first, second = sorted((first, second), key=lambda sample: sample.key)
    a, b = first.member, second.member
    hits = quick_hits(a.proteins, b.proteins)
    alignments = word_alignments(a.genome, b.genome)
    of_proteins = protein_measures(hits, a.proteins, b.proteins)
    facts = similarity_facts(alignments, (a.genome, b.genome), of_proteins, is_by_words=True)
    facts["proteome"] = _proteome_similarity(hits, a, b)
    ties = protein_ties(hits, (a.proteins, b.proteins), (a.genes, b.genes), (a.loci, b.loci))
    if facts["ani"] is not None and len(a.genes) and len(b.genes):
        links = linked_genes(alignments, a.genes, b.genes, None, (a.genome, b.genome))
        ties = all_ties([ties, base_ties(links, ties, a.genes, b.genes)])
    return PairResult(first.key, second.key, {name: facts[name] for name in MEASURES}, ties.narrowed())


def _proteome_similarity(hits: ProteinAlignments, a: Member, b: Member) -> float | None:
    """The share of the smaller proteome's residues that are identical in their best hits."""
    if not (a.proteins.size and b.proteins.size):
        return None
    own, hits = (a.proteins, hits) if a.proteins.size <= b.proteins.size else (b.proteins, hits.swapped())
    identical = np.zeros(len(own))
    np.maximum.at(identical, hits.gene_a, hits.identity * (hits.end_a - hits.start_a))
    return float(identical.sum() / own.size)


def all_pairs(samples: Sequence[Sample], cache: str | None, threads: int) -> tuple[Results, int]:
    """Compare every pair that is not in the `cache` folder, and add it there at once. Also count the new ones."""
    jobs = {(a.key, b.key): (a, b) for a, b in combinations(samples, 2)}

    def work(keys: tuple[str, str]) -> tuple[PairResult, bool]:
        path = cache and os.path.join(cache, "-".join(keys) + ".parquet")
        if path and (stored := _stored(path, keys)):
            return stored, False
        result = compare_pair(*jobs[keys])
        if path:
            write_pairs(pairs_table([result]), path)
        return result, True

    results, are_new = zip(*ordered_map(work, list(jobs), threads, "Comparing pairs"), strict=True)
    return dict(zip(jobs, results, strict=True)), sum(are_new)


def _stored(path: str, keys: tuple[str, str]) -> PairResult | None:
    """The pair as an earlier run of this version left it, if it is there and whole."""
    with suppress(DataError):
        return next((each for each in read_pairs(path) if (*each[:2], each.version) == (*keys, VERSION)), None)
    return None


def given_pairs(samples: Sequence[Sample], sources: Sequence[StrPath | pa.Table]) -> Results:
    """Take every pair from the files of pair-genomes. Those of other genomes are passed over."""
    results = {(each.key_a, each.key_b): each for source in sources for each in read_pairs(source)}
    for a, b in combinations(samples, 2):
        if (a.key, b.key) not in results:
            remedy = "run 'killick pair-genomes' on those two, with the same genes and options as here"
            raise DataError(f"No file of --pairs has {quoted(a.name)} with {quoted(b.name)}; {remedy}.")
    return results


def is_in_share(a: Genome, b: Genome) -> bool:
    """Whether a pair falls to A's job. Either way round one is true, and for about half of any genome's pairs."""
    own, other = crc32(a.codes.data), crc32(b.codes.data)
    return own == other or (own < other) == bool((own ^ other) & 1)
