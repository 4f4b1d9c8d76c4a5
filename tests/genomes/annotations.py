"""Random annotations, and writers of each format that share no code with the readers."""

from itertools import pairwise
from typing import NamedTuple

LENGTH = 40_000


class Protein(NamedTuple):
    """`exons` are (start, end), 0-based, in reading order."""

    record: str
    gene: str
    strand: int
    exons: list


def tabbed(text):
    """Rows are written here with spaces; the ninth column keeps its own."""
    lines = [line.strip() for line in text.strip().split("\n")]
    return "".join(
        (line if line.startswith(("#", ">", "track")) else "\t".join(line.split(" ", 8))) + "\n" for line in lines
    )


def random_annotation(chance):
    """Returns the true genes, each a list of its isoforms. Some genes overlap, and some share a name."""
    genes = []
    for record in ("c1", "c2"):
        at = chance.randrange(50)
        for number in range(8):
            name, strand = f"{record}g{chance.choice((number, 0))}", chance.choice((1, -1))
            cuts = sorted(chance.sample(range(61, 540, 8), chance.randrange(4)))
            exons = [(at + low + 90 * n, at + high + 90 * n) for n, (low, high) in enumerate(pairwise([0, *cuts, 600]))]
            isoforms = [exons]
            if chance.random() < 0.4:
                isoforms.append([(exons[0][0] + 30, exons[0][1]), *exons[1:]])
            genes.append([Protein(record, name, strand, each[::strand]) for each in isoforms])
            if chance.random() < 0.3:
                # In another frame of the first exon.
                genes.append([Protein(record, name, strand, [(at + 4, at + 58)])])
            at = exons[-1][1] + chance.choice((-4, 100))
    return genes


def genbank(proteins):
    lines = []
    for record in dict.fromkeys(protein.record for protein in proteins):
        lines += [f"LOCUS       {record} {LENGTH} bp DNA linear", "FEATURES             Location/Qualifiers"]
        for protein in (protein for protein in proteins if protein.record == record):
            where = ",".join(f"{start + 1}..{end}" for start, end in protein.exons[:: protein.strand])
            where = f"join({where})" if "," in where else where
            lines.append(f"     CDS             {where if protein.strand > 0 else f'complement({where})'}")
            lines.append(f'                     /locus_tag="{protein.gene}"')
        lines.append("//")
    return "\n".join([*lines, ""])


def _row(protein, kind, exons, attributes, phase="."):
    start, end = min(exons)[0] + 1, max(exons)[1]
    return f"{protein.record}\t.\t{kind}\t{start}\t{end}\t.\t{'+-'[protein.strand < 0]}\t{phase}\t{attributes}\n"


def _coding_rows(protein, exons, attributes):
    bases = 0
    for number, (start, end) in enumerate(exons):
        yield _row(protein, "CDS", [(start, end)], attributes.replace("@", str(number)), -bases % 3)
        bases += end - start


def gff3(proteins, dialect):
    """The dialects: with transcript rows, with CDS directly under genes, and with no gene rows."""
    rows = []
    for record, gene in dict.fromkeys(protein[:2] for protein in proteins):
        own = [protein for protein in proteins if protein[:2] == (record, gene)]
        if dialect != "no genes":
            rows.append(_row(own[0], "gene", [exon for protein in own for exon in protein.exons], f"ID={gene}"))
    for n, protein in enumerate(proteins):
        if dialect == "no transcripts":
            rows += _coding_rows(protein, protein.exons, f"ID=cds{n};Parent={protein.gene}")
        else:
            link = "geneID" if dialect == "no genes" else "Parent"
            rows.append(_row(protein, "mRNA", protein.exons, f"ID=t{n};{link}={protein.gene}"))
            rows += _coding_rows(protein, protein.exons, f"ID=cds{n}.@;Parent=t{n}")
    return rows


def gtf(proteins):
    rows = []
    for n, protein in enumerate(proteins):
        names = f'gene_id "{protein.gene}"; transcript_id "t{n}";'
        *exons, (start, end) = protein.exons
        last, stop = (
            ((start, end - 3), (end - 3, end)) if protein.strand > 0 else ((start + 3, end), (start, start + 3))
        )
        rows += [*_coding_rows(protein, [*exons, last], names), _row(protein, "stop_codon", [stop], names, 0)]
    return rows


def bed12(proteins):
    rows = []
    for record, gene, strand, exons in proteins:
        exons = sorted(exons)
        start, end = exons[0][0], exons[-1][1]
        sizes, offsets = ",".join(str(e - s) for s, e in exons), ",".join(str(s - start) for s, _ in exons)
        cells = record, start, end, gene, 0, "+-"[strand < 0], start, end, 0, len(exons), sizes, offsets
        rows.append("\t".join(map(str, cells)) + "\n")
    return rows
