"""Warnings for the GFF rows that can be read in two ways, so that a wrong guess is never silent."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from killick.core.errors import warn
from killick.core.input import examples
from killick.core.wording import counted
from killick.genomes.gff_models import Family
from killick.genomes.gff_proteins import has_label_for_each_row, label, splits_codons
from killick.genomes.isoforms import Feature
from killick.genomes.transcripts import Location, gap_between

# Where more than this share of the proteins are lone rows that start within a codon, the rows are exons.
_MAX_LONE_EXON_SHARE = 0.2
# Half of all introns fall between codons, so two rows of whole codons are no sign of anything.
_FEWEST_TELLING_ROWS = 3

_Read = Sequence[tuple[Family, list[Feature]]]


def warn_of_doubts(source: str, read: _Read) -> None:
    """`read` has each family of CDS rows with the features that were made of it."""
    unbounded = [(family, features) for family, features in read if not _is_bounded(family)]
    if lone := _lone_exons(unbounded, sum(len(features) for _, features in read)):
        problem = f"{counted(len(lone), 'CDS row')} with the phase of an exon but no transcript (line {lone[0].line})"
        warn(f"{source} has {problem}, each read as a gene; give the rows of one protein one Parent.")
    if names := _reused_ids(unbounded, read):
        problem = f"{counted(len(names), 'id')} whose rows lie on both sides of another gene ({examples(names)})"
        warn(f"{source} has {problem}, each read as one gene; if they are several, give each its own id.")
    if names := _polycistronic(read):
        problem = f"{counted(len(names), 'transcript')} whose CDS rows could each be a protein ({examples(names)})"
        warn(f"{source} has {problem}, read as exons; if they are proteins, give each its own protein_id.")


def _is_bounded(family: Family) -> bool:
    """Whether anything but a shared name says which rows are one protein."""
    return family.has_parent_row or bool(family.codons) or "protein_id" in family.rows[0].attributes


def _lone_exons(unbounded: _Read, total: int) -> list[Feature]:
    """Find the one-row proteins that start within a codon, though not at an end of their record, if they are many."""
    lone = []
    for family, features in unbounded:
        for feature in features:
            exon, *others = feature.transcript.exons
            if feature.transcript.phase and not others and exon.start > 0 and exon.end < family.record.reach:
                lone.append(feature)
    return lone if len(lone) > _MAX_LONE_EXON_SHARE * total else []


def _reused_ids(unbounded: _Read, read: _Read) -> list[str]:
    spliced = [feature for _, features in unbounded for feature in features if len(feature.transcript.exons) > 1]
    if not spliced:
        return []
    every = (feature for _, features in read for feature in features)
    exons = sorted((feature.record, exon, feature.gene_id) for feature in every for exon in feature.transcript.exons)
    return [feature.name for feature in spliced if _encloses_a_gene(feature, exons)]


def _encloses_a_gene(feature: Feature, exons: list[tuple[str, Location, str]]) -> bool:
    """Whether another gene lies in an intron between codons. `exons` has each one's record, place and gene, sorted."""
    bases_read = -feature.transcript.phase
    for before, exon in pairwise(feature.transcript.exons):
        bases_read += before.length
        if bases_read % 3 == 0 and gap_between(before, exon) > 0:
            low, high = sorted([before, exon])
            first, stop = (bisect_left(exons, (feature.record, (at,))) for at in (low.end, high.start))
            if any(exons[number][2] != feature.gene_id for number in range(first, stop)):
                return True
    return False


def _polycistronic(read: _Read) -> list[str]:
    """Find the transcripts with no exon rows whose CDS rows have unrelated ids, in a file that splits no codon."""
    names = []
    for family, features in read:
        if family.is_transcript and has_label_for_each_row(family.rows):
            if splits_codons(family.rows):
                return []
            name = family.lineage[0].id
            has_exons = family.record.parents.exon_counts[name] or name in label(family.rows[0])
            if len(features) == 1 and len(family.rows) >= _FEWEST_TELLING_ROWS and not has_exons:
                names.append(name)
    return names
