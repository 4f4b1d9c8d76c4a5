"""Traces: what a genome has of a family of which it has no annotated gene."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from killick.coding.exons import CodingExons, exons_as_read, main_transcript
from killick.coding.open_frames import open_frames, six_frames_of_codons
from killick.coding.proteins import translated_stretches
from killick.dp.proteins import Reals
from killick.genes.counterparts import Counterpart, bases_of, projections
from killick.genes.families.pool import GenePool, Member
from killick.genes.families.profiles import Profile, as_protein, profile_hits
from killick.genes.fates import LEAST_PART, has_introns
from killick.genes.overlap import Numbers
from killick.genes.pairs import DISRUPTED, HOMOLOG, PARTIAL, UNANNOTATED
from killick.genomes.genes import Gene, gene_of
from killick.genomes.genome import LETTERS, Genome, genome_of
from killick.genomes.texts import layout
from killick.genomes.transcripts import Location, Transcript
from killick.tables.intervals import Intervals
from killick.tables.matches import Matches

# In codons: the shortest open frame that a profile is tried on.
_SHORTEST_FRAME = 30
# The false traces that chance may give each genome, from all profiles together.
_CHANCE_TRACES = 0.01
# An open frame holds a whole gene if it has this share of the profile's length, and half of that is aligned.
_WHOLE_FRAME = 0.8
_LETTERS = np.frombuffer(LETTERS, np.uint8)


class Trace(NamedTuple):
    """`gene` is the annotated gene of another family that lies there, if any. `damage` is as in fates.tsv."""

    family: int
    fate: str
    record: str
    place: Location
    gene: str | None = None
    damage: str | None = None


class Models(NamedTuple):
    """One gene for each of some families: each is all of the record that is named by its family's number."""

    genome: Genome
    genes: list[Gene]
    genetic_code: int


def models_for(pool: GenePool, family_of: Numbers, member: int, distances: Reals) -> Models:
    """For each family that a member lacks, take the longest gene of the nearest genome, pseudogenes last."""
    is_pseudogene = np.array([gene.is_pseudogene for gene in pool.genes], bool)
    order = np.lexsort((-pool.lengths, distances[pool.member_of], is_pseudogene))
    chosen = order[np.unique(family_of[order], return_index=True)[1]]
    chosen = chosen[~np.isin(family_of[chosen], family_of[pool.member_of == member])]
    letters, genes = {}, []
    for number in chosen.tolist():
        donor, gene, name = pool.members[pool.member_of[number]], pool.genes[number], str(family_of[number])
        transcript = main_transcript(gene)
        exons = exons_as_read(gene)
        letters[name] = _LETTERS[bases_of(donor.genome, donor.genome.catalog.numbers[gene.record], exons)].tobytes()
        whole = Transcript((Location(0, len(letters[name]), 1),), transcript.phase)
        genes.append(gene_of(name, name, [whole])._replace(is_coding=bool(transcript.exons)))
    codes = [pool.members[donor].genetic_code for donor in pool.member_of[chosen].tolist()]
    genome = genome_of({name: each.decode() for name, each in letters.items()}, "the families' genes")
    return Models(genome, genes, int(np.bincount(codes, minlength=2).argmax()) or 1)


def aligned_traces(alignments: Matches, models: Models, member: Member) -> Iterator[Trace]:
    """Judge each model by its alignments to the member, as a gene of a pair is judged."""
    genomes, codes = (models.genome, member.genome), (models.genetic_code, member.genetic_code)
    onto_member, _ = projections(alignments, genomes, codes, has_introns(member.genes))
    for record in np.unique(alignments["seq_a"]).tolist():
        found = onto_member.counterpart(models.genes[record])
        if found and found.aligned >= LEAST_PART:
            yield _judged(int(models.genes[record].name), found, member)


def _judged(family: int, found: Counterpart, member: Member) -> Trace:
    exons = member.genes.exons
    shared = np.minimum(exons.end, found.place.end) - np.maximum(exons.start, found.place.start)
    shared *= (shared > 0) & (exons.record == found.record) & (exons.strand * found.place.strand >= 0)
    shared_by_gene = np.bincount(exons.gene, shared, 1)
    is_taken = 2 * shared_by_gene.max() > found.place.length
    gene = member.genes[int(shared_by_gene.argmax())].name if is_taken else None
    if found.is_whole and found.damage:
        fate = DISRUPTED
    else:
        fate = HOMOLOG if is_taken else UNANNOTATED if found.is_whole else PARTIAL
    return Trace(family, fate, member.genes.records[found.record], found.place, gene, found.damage or None)


def profile_traces(profiles: Mapping[int, Profile], member: Member, taken: list[Trace]) -> Iterator[Trace]:
    """Search the open frames that lie mostly outside the member's genes and the traces already found."""
    frames = _free_frames(member, taken)
    translations = translated_stretches(member.genome, frames, member.genetic_code)
    targets = [as_protein(number, translations[number]) for number in range(len(translations))]
    hits = [(hit, family) for family, profile in profiles.items() for hit in profile_hits(profile, targets)]
    used_frames, used_families = set(), set()
    for hit, family in sorted(hits, key=lambda each: (each[0].pvalue, each[1])):
        is_significant = hit.pvalue * len(targets) * len(profiles) <= _CHANCE_TRACES
        if not is_significant or hit.of_profile < LEAST_PART or hit.target in used_frames or family in used_families:
            continue
        used_frames.add(hit.target)
        used_families.add(family)
        _, record, start, end, strand = (int(column[hit.target]) for column in frames)
        is_whole = translations.lengths[hit.target] >= _WHOLE_FRAME * profiles[family].M and hit.of_profile >= 0.5
        first = start + 3 * hit.start if strand > 0 else end - 3 * hit.end
        place = Location(first, first + 3 * (hit.end - hit.start), strand)
        yield Trace(family, UNANNOTATED if is_whole else PARTIAL, member.genes.records[record], place)


def _free_frames(member: Member, taken: list[Trace]) -> CodingExons:
    genome, exons = member.genome, member.genes.exons
    found = open_frames(six_frames_of_codons(genome.codes), member.genetic_code, _SHORTEST_FRAME)
    frames = layout(genome, translated=True).places(found.starts, found.lengths)
    traces = np.array([(genome.catalog.numbers[trace.record], *trace.place[:2]) for trace in taken], np.int64)
    filled = Intervals.of(exons.record, exons.start, exons.end) | Intervals.of(*traces.reshape(-1, 3).T)
    frames = frames.take(np.flatnonzero(2 * filled.overlap(*frames[:3]) < frames.end - frames.start))
    return CodingExons.of_frames(frames)
