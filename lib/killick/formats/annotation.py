"""Genes as GFF3, written."""

from collections.abc import Iterator, Mapping
from urllib.parse import quote

from killick.coding.exons import main_transcript
from killick.formats.gff3 import gff3_id
from killick.genomes.genes import STRAND_SIGNS, Gene, Genes


def annotation_text(genes: Genes, record_lengths: Mapping[str, int], source: str) -> Iterator[str]:
    """Write each gene, and the coding exons of its longest transcript. `source` is the program that found them."""
    yield "##gff-version 3\n"
    for record, length in record_lengths.items():
        if length:
            yield f"##sequence-region {gff3_id(record)} 1 {length}\n"
    for gene in genes.genes:
        yield from _gene_lines(gene, source, genes.genetic_code)


def _gene_lines(gene: Gene, source: str, genetic_code: int | None) -> Iterator[str]:
    name, transcript = _escaped(gene.name), main_transcript(gene)
    lead, sign = f"{gff3_id(gene.record)}\t{source}", STRAND_SIGNS[gene.place.strand]
    yield f"{lead}\tgene\t{gene.place.start + 1}\t{gene.place.end}\t.\t{sign}\t.\tID=gene-{name};locus_tag={name}\n"
    attributes = [f"ID=cds-{name}", f"Parent=gene-{name}"]
    if gene.product:
        attributes.append(f"product={_escaped(gene.product)}")
    if transcript.is_start_partial or transcript.is_end_partial:
        # As NCBI writes them: by the lower and the higher coordinate, whatever the strand.
        is_open_below, is_open_above = (transcript.is_start_partial, transcript.is_end_partial)[:: gene.place.strand]
        attributes.append("partial=true")
        attributes += [f"start_range=.,{gene.place.start + 1}"] * is_open_below
        attributes += [f"end_range={gene.place.end},."] * is_open_above
    if genetic_code:
        attributes.append(f"transl_table={genetic_code}")
    phase = transcript.phase
    for exon in transcript.exons:
        yield f"{lead}\tCDS\t{exon.start + 1}\t{exon.end}\t.\t{sign}\t{phase}\t{';'.join(attributes)}\n"
        phase = (phase - exon.length) % 3


def _escaped(value: str) -> str:
    return quote(value, safe=" :|/()[]+'#@*")
