"""Which coding sequences are isoforms of one gene, and what the genes are called. Every format ends here."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from killick.core.errors import warn
from killick.core.input import examples
from killick.core.wording import counted
from killick.genomes.genes import Gene, Genes, gene_of, genes_of
from killick.genomes.transcripts import Location, Transcript

# Isoforms share this many bases in one frame, or this share of the shorter. Less is a leader that a virus splices
# onto unrelated proteins: 9 bases for an adenovirus's polymerase and pTP, 26 and 30 in influenza's M and NS.
_MIN_SHARED_BASES = 45
_MIN_SHARED_PART = 0.1


class Feature(NamedTuple):
    """One coding sequence as a file gives it; in a file that has none, what stands in for one.

    `gene_id` is what the file calls its gene, or "" if it names none; `name` is what to show. Without `has_frame`,
    the transcript's phase is a guess.
    """

    record: str
    transcript: Transcript
    gene_id: str
    name: str
    line: int
    product: str = ""
    is_pseudogene: bool = False
    has_frame: bool = True
    is_coding: bool = True


def assemble_genes(source: str, features: Sequence[Feature]) -> Genes:
    """Make genes, in the file's order. Features are isoforms if they have one `gene_id` and also share codons."""
    namesakes: defaultdict[tuple[str, str | int], list[Feature]] = defaultdict(list)
    for number, feature in enumerate(features):
        namesakes[feature.record, feature.gene_id or number].append(feature)
    genes = [_gene(isoforms) for group in namesakes.values() for isoforms in _sharing_codons(group)]
    genes.sort(key=lambda gene: gene.line)
    return genes_of(source, _with_distinct_names(genes), _prevailing_code(genes))


def warn_of_unnamed_isoforms(genes: Genes, remedy: str) -> None:
    """Point out spliced genes that share whole exons, for a file that may have named only their transcripts."""
    owners: dict[tuple[str, Location], str] = {}
    names = []
    for gene in genes.genes:
        if len(gene.exons) > 1:
            exons = [exon for exon in gene.exons if exon.length >= _MIN_SHARED_BASES]
            if {owners.setdefault((gene.record, exon), gene.name) for exon in exons} - {gene.name}:
                names.append(gene.name)
    if names:
        found = f"{counted(len(names), 'transcript')} with exons of another ({examples(names)})"
        warn(f"{genes.source} has {found}, each read as a gene of its own; if they are isoforms, {remedy}.")


def _gene(isoforms: list[Feature]) -> Gene:
    """The longest intact isoform comes first, and speaks for the gene."""
    first, product, line = isoforms[0], isoforms[0].product, isoforms[0].line
    transcripts = [first.transcript]
    if len(isoforms) > 1:
        isoforms.sort(key=lambda each: (each.is_pseudogene, -each.transcript.length, each.transcript.exons))
        first = isoforms[0]
        product = next((isoform.product for isoform in isoforms if isoform.product), "")
        line = min(isoform.line for isoform in isoforms)
        distinct = {(each.transcript.exons, each.transcript.phase): each.transcript for each in isoforms}
        transcripts = list(distinct.values())
    gene = gene_of(first.name, first.record, transcripts)
    return gene._replace(line=line, product=product, is_pseudogene=first.is_pseudogene, is_coding=first.is_coding)


class _Reading(NamedTuple):
    """A feature's exons in order along the record, each with the position, modulo 3, at which its codons start."""

    exons: list[tuple[Location, int]]
    feature: Feature

    @staticmethod
    def of(feature: Feature) -> "_Reading":
        exons, bases_read = [], -feature.transcript.phase
        for exon in feature.transcript.exons:
            codon_start = exon.end + bases_read if exon.strand < 0 else exon.start - bases_read
            exons.append((exon, codon_start % 3))
            bases_read += exon.length
        return _Reading(sorted(exons), feature)

    @property
    def start(self) -> int:
        return self.exons[0][0].start

    @property
    def end(self) -> int:
        return self.exons[-1][0].end


def _sharing_codons(features: list[Feature]) -> list[list[Feature]]:
    """Group the features that share codons, directly or through others."""
    if len(features) == 1:
        return [features]
    passed: list[list[_Reading]] = []
    in_reach: list[list[_Reading]] = []
    for reading in sorted(map(_Reading.of, features), key=lambda reading: reading.start):
        own, others = [reading], []
        for group in in_reach:
            if all(member.end <= reading.start for member in group):
                passed.append(group)
            elif any(_share_codons(reading, member) for member in group):
                own += group
            else:
                others.append(group)
        in_reach = [*others, own]
    return [[member.feature for member in group] for group in passed + in_reach]


def _share_codons(first: _Reading, second: _Reading) -> bool:
    shorter = min(first.feature.transcript.length, second.feature.transcript.length)
    needed = min(_MIN_SHARED_BASES, _MIN_SHARED_PART * shorter)
    any_frame = not (first.feature.has_frame and second.feature.has_frame)
    shared = i = j = 0
    while shared < needed and i < len(first.exons) and j < len(second.exons):
        (exon, frame), (other, other_frame) = first.exons[i], second.exons[j]
        if exon.strand == other.strand and (any_frame or frame == other_frame):
            shared += exon.overlap(other)
        if exon.end < other.end:
            i += 1
        else:
            j += 1
    return shared >= needed


def _with_distinct_names(genes: list[Gene]) -> list[Gene]:
    """Of the genes of one name, the first along the genome keeps it, and the others get _2, _3 and so on."""
    uses = Counter(gene.name for gene in genes)
    shared = [number for number, gene in enumerate(genes) if uses[gene.name] > 1]
    # By place and not by line, so that every format of one annotation gives the same names.
    shared.sort(key=lambda number: (genes[number].record, genes[number].place, genes[number].exons))
    taken = set(uses)
    suffixes: Counter[str] = Counter()
    for number in shared:
        name = genes[number].name
        suffixes[name] += 1
        if suffixes[name] > 1:
            while f"{name}_{suffixes[name]}" in taken:
                suffixes[name] += 1
            genes[number] = genes[number]._replace(name=f"{name}_{suffixes[name]}")
            taken.add(genes[number].name)
    return genes


def _prevailing_code(genes: list[Gene]) -> int | None:
    """The genetic code that most genes state, if most do, so that a mitochondrion does not speak for the nucleus."""
    stated = Counter(gene.transcripts[0].genetic_code for gene in genes)
    return max(stated, key=stated.__getitem__, default=None)
