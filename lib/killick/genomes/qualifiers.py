"""What the qualifiers of a GenBank, EMBL or SnapGene feature say about its gene."""

from collections.abc import Mapping, Sequence

from killick.genomes.genes import stated_code
from killick.genomes.isoforms import Feature
from killick.genomes.transcripts import Location, Transcript, joined

# After INSDC's own come Artemis's, those of SnapGene and Geneious, and RAST's /db_xref="SEED:...".
_NAMES = ("locus_tag", "systematic_id", "gene", "protein_id", "label", "standard_name", "name", "ID", "SEED")
_PHASES = {"2": 1, "3": 2}


def name_of(qualifiers: Mapping[str, str]) -> str:
    return next((qualifiers[key] for key in _NAMES if qualifiers.get(key)), "")


def phase_of(qualifiers: Mapping[str, str]) -> int:
    return _PHASES.get(qualifiers.get("codon_start", ""), 0)


def is_pseudogene(qualifiers: Mapping[str, str]) -> bool:
    return "pseudo" in qualifiers or "pseudogene" in qualifiers


def feature_of(
    record: str,
    line: int,
    key: str,
    exons: Sequence[Location],
    qualifiers: Mapping[str, str],
    partial_ends: tuple[bool, bool] = (False, False),
) -> Feature:
    """Make a feature from its exons in reading order. `key` is "CDS" or "gene"."""
    phase = phase_of(qualifiers)
    is_start_partial, is_end_partial = partial_ends
    code = stated_code(qualifiers.get("transl_table", ""))
    transcript = Transcript(joined(exons), phase, is_start_partial or phase > 0, is_end_partial, code)
    name, product = name_of(qualifiers), qualifiers.get("product", "")
    is_coding = key == "CDS"
    return Feature(
        record,
        transcript,
        name,
        name,
        line,
        product,
        is_pseudogene(qualifiers),
        has_frame=is_coding,
        is_coding=is_coding,
    )
