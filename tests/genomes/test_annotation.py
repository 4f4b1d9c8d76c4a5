import re

import pytest

from killick import DataError, KillickWarning, read_genome
from killick.genomes.annotation import as_genes, read_genes
from killick.genomes.genome import genome_of
from tests.genomes.annotations import tabbed
from tests.reference.fasta import letters_of

# Each holds gene G1 with an intron on the minus strand, and G2 on the plus strand.
EXPECTED = [("G1", "c1", (10, 60, -1), ((10, 20, -1), (40, 60, -1))), ("G2", "c1", (70, 100, 1), ((70, 100, 1),))]
NCBI_GFF3 = """
    ##gff-version 3
    #!processor NCBI annotwriter
    c1 RefSeq region 1 120 . + . ID=c1:1..120;gbkey=Src
    c1 RefSeq gene 5 65 . - . ID=gene-G1;Name=abc;locus_tag=G1
    c1 RefSeq mRNA 5 65 . - . ID=rna-1;Parent=gene-G1
    c1 RefSeq exon 5 20 . - . ID=exon-1;Parent=rna-1
    c1 RefSeq CDS 41 60 . - 0 ID=cds-1;Parent=rna-1;product=kinase%2C putative;transl_table=4
    c1 RefSeq CDS 11 20 . - 1 ID=cds-1;Parent=rna-1;transl_table=4
    c1 RefSeq CDS 41 54 . - 0 ID=cds-1b;Parent=rna-1b
    c1 RefSeq mRNA 5 65 . - . ID=rna-1b;Parent=gene-G1
    c1 RefSeq CDS 71 100 . + 0 ID=cds-2;Parent=gene-G2;old_locus_tag=X;locus_tag=G2;transl_table=4
    c1 RefSeq gene 101 110 . + . ID=gene-T;locus_tag=T
    c1 RefSeq tRNA 101 110 . + . ID=rna-T;Parent=gene-T
    ###
"""
PROKKA_GFF3 = """
    ##gff-version 3
    ##sequence-region c1 1 120
    c1 Prodigal:002006 CDS 11 20 . - 0 ID=G1;locus_tag=G1
    c1 Prodigal:002006 CDS 41 60 . - 0 ID=G1;locus_tag=G1
    c1 Prodigal:002006 CDS 71 100 . + 0 ID=G2;inference=ab initio prediction:Prodigal;locus_tag=G2
    ##FASTA
    >c1
    ACGT
"""
BED12 = "c1\t4\t65\tG1\t0\t-\t10\t60\t0\t2\t16,25,\t0,36,\nc1\t70\t100\tG2\t0\t+\n"
FORMS = {
    "NCBI GFF3": tabbed(NCBI_GFF3),
    "Prokka GFF3": tabbed(PROKKA_GFF3),
    "GFF3 with spaces and no pragma": tabbed(NCBI_GFF3).replace("\t", "   ").partition("\n")[2],
    "GFF3 with one ID for two genes": tabbed("""
        c1 RefSeq gene 11 60 . - . ID=speB;locus_tag=G1
        c1 RefSeq CDS 11 20 . - 0 Parent=speB;locus_tag=G1
        c1 RefSeq CDS 41 60 . - 0 Parent=speB;locus_tag=G1
        c1 RefSeq gene 71 100 . + . ID=speB;locus_tag=G2
        c1 RefSeq CDS 71 100 . + 0 Parent=speB;locus_tag=G2
        c1 RefSeq stop_codon 98 100 . + 0 .
    """),
    "JGI's GFF2": tabbed("""
        c1 JGI CDS 11 20 . - 0 name "G1"; proteinId 1
        c1 JGI CDS 41 60 . - 0 name "G1"; proteinId 1
        c1 JGI CDS 71 100 . + 0 name "G2"; proteinId 2
    """),
    "Ensembl GFF3 with an operon and no pragma": tabbed("""
        c1 ena operon 1 120 . . . ID=op
        c1 ena gene 5 65 . - . ID=G1;Parent=op;biotype=protein_coding;gene_id=other
        c1 ena mRNA 5 65 . - . ID=transcript:1;Parent=G1
        c1 ena CDS 11 20 . - 1 ID=CDS:1;Parent=transcript:1,transcript:9
        c1 ena CDS 41 60 . - 0 ID=CDS:1;Parent=transcript:1
        c%31 ena gene 71 100 . + . ID=G2;Parent=op
        c%31 ena CDS 71 100 . + 0 Parent=G2
    """),
    "GTF": tabbed("""
        #!genome-build X
        c1 ensembl gene 5 65 . - . gene_id "G1"; gene_name "abc";
        c1 ensembl CDS 41 60 . - 0 gene_id "G1"; transcript_id "T1"; note "a; b=c";
        c1 ensembl CDS 14 20 . - 1 gene_id "G1"; transcript_id "T1";
        c1 ensembl stop_codon 11 13 . - 0 gene_id "G1"; transcript_id "T1";
        c1 RefSeq CDS 71 100 . + 0 gene_id "g"; transcript_id ""; locus_tag "G2"; exon_number 1
    """),
    "GTF of exons, through a spreadsheet": tabbed("""
        c1 x exon 11 20 . - . "gene_id ""G1""; transcript_id ""T1"";"
        c1 x exon 41 60 . - . "gene_id ""G1""; transcript_id ""T1"";"
        c1 x exon 71 100 . + . "gene_id ""G2""; transcript_id ""T2"";"
    """),
    "BED with track lines": f'browser position c1:1-120\ntrack name="my genes" 1 2\n# remark\n\n{BED12}',
    "BED with whole numbers as decimals": BED12.replace("\t2\t", "\t2.0\t"),
    "GFF3 with every cell quoted": re.sub(
        r"[^\t\n]+", r'"\g<0>"', tabbed(NCBI_GFF3).split("\n", 2)[2].replace("###", "")
    ),
    "BED with spaces": BED12.replace("\t", "  "),
    "BED from a spreadsheet": "My genes;;\nChrom;Start;End;Name\n;;\n" + BED12.replace("\t", ";").replace("G1", '"G1"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_genes(read, form):
    assert [gene[:4] for gene in read(FORMS[form]).genes] == EXPECTED


def test_product_and_genetic_code(read):
    genes = read(tabbed(NCBI_GFF3))
    assert (genes[0].product, genes.genetic_code) == ("kinase, putative", 4)


def test_gff3_with_its_sequence_is_a_genome(read):
    genome = read(tabbed(PROKKA_GFF3).replace("ACGT", "ACGT" * 30), read_genome)
    assert letters_of(genome) == {"c1": "ACGT" * 30}
    assert [gene[:4] for gene in as_genes(genome).genes] == EXPECTED


@pytest.mark.parametrize(
    "rows",
    [
        "c1 . region 1 120 . + . Is_circular=true\nc1 . CDS 101 130 . + 0 ID=g",
        "##sequence-region c1 1 120\nc1 . CDS 101 120 . + 0 ID=g\nc1 . CDS 1 10 . + 0 ID=g",
        'c1 . CDS 1 10 . + 0 gene_id "g";\nc1 . CDS 101 120 . + 0 gene_id "g";',
    ],
)
def test_a_gene_across_the_origin(read, rows):
    (gene,) = read(tabbed(rows)).genes
    assert (gene.place, gene.exons) == ((100, 120, 1), ((0, 10, 1), (100, 120, 1)))


def test_bed_of_three_columns(read):
    assert read("c1\t0\t9\n")[0][:3] == ("c1:1-9", "c1", (0, 9, 0))


def test_published_gff3(real_data):
    genes = read_genes(real_data / "samples" / "NC_001416.gff3")
    genes = genes.on(read_genome(real_data / "samples" / "NC_001416.fna").catalog, "lambda")
    assert (len(genes), genes[0][:3]) == (73, ("lambdap01", "NC_001416.1", (190, 736, 1)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (">a\nACGT\n", "line 1: this is FASTA, which has no genes"),
        ("Dear all,\nthe genes follow.\n", "line 1: this is not GenBank, EMBL, GFF3, GTF or BED"),
        (tabbed("c1 . region 1 120 . + . ID=c1"), "has no CDS or gene features"),
        ("##gff-version 3\nc1\t.\tCDS\t1\n", "line 2: a GFF3 or GTF row needs 9 columns"),
        (tabbed("c1 . CDS 0 9 . + 0 ID=g"), "line 1: start is 0"),
        (tabbed("c1 . CDS 9 1 . + 0 ID=g"), "line 1: start is above end"),
        (tabbed("c1 . CDS 1 9 . + 0 ID=g" + 2 * "\nc1 . CDS 1 x . + 0 ID=h"), "line 2: end is 'x', not a whole"),
        ("c1\t-1\t9\n", "line 1: start is -1"),
        ("c1\tone\t9\n", "line 1: start is 'one'"),
        ("c1\t1\t9\nc1\t9\t1\nc1\t8\t2\n", "line 2: start is not below end"),
        ("c1\t1\t9\nc1\t9\nc1\t8\n", "line 2: a BED row needs"),
        ("c1\t1\t9\tg\t0\tup\n", "line 1: the strand .* is 'up'"),
        ("c1\t1\t9\tg\t-\n", "line 1: the strand stands in column 5"),
        (BED12.replace("0,36,", "").partition("\n")[0], "line 1: a block is empty"),
        (BED12.replace("25,", "99,").partition("\n")[0], "line 1: the blocks do not fit"),
    ],
    ids=lambda value: value[:24],
)
def test_broken_files(read, text, message):
    with pytest.raises(DataError, match=message):
        read(text)


def test_one_bad_bed_row_is_a_warning(read):
    with pytest.warns(KillickWarning, match="line 3: start is not below end.*it is left out"):
        assert len(read(BED12 + "c1\t9\t1\n")) == 2


def test_bed_isoforms_need_one_name(read):
    rows = "c\t0\t300\tT1\t0\t+\t0\t300\t0\t2\t90,90\t0,210{}\nc\t0\t270\tT2\t0\t+\t0\t270\t0\t2\t90,60\t0,210{}\n"
    with pytest.warns(KillickWarning, match=r"1 transcript with exons of another \('T2'\)"):
        assert len(read(rows.format("", ""))) == 2
    assert [gene.name for gene in read(rows.format(*["\tCDSphase=0;geneID=G"] * 2)).genes] == ["G"]


@pytest.mark.parametrize(
    "rows",
    [
        """
        c 0 900 G 0 + 900 900 0 1 900, 0,
        c 0 900 G 0 + 100 700 0 2 400,300, 0,600,
        c 950 990 R 0 + 990 990 0 1 40, 0,
        """,
        """
        c 0 900 T1 100 + 0 900 0,0,0 1 900, 0, geneID=G
        c 0 900 T2 100 + 100 700 0,0,0 2 400,300, 0,600, CDS=100:700;CDSphase=0;geneID=G
        c 950 990 T3 100 + 950 990 0,0,0 1 40, 0, geneID=R
        """,
    ],
    ids=["UCSC", "gffread"],
)
def test_a_bed_isoform_with_no_cds_is_no_part_of_its_gene(read, rows):
    found = [(gene.name, gene.exons, gene.is_coding) for gene in read(tabbed(rows).replace(" ", "\t")).genes]
    assert found == [("G", ((100, 400, 1), (600, 700, 1)), True), ("R", ((950, 990, 1),), False)]


@pytest.mark.parametrize("more", ["", "\t", "\tchecked"])
def test_gffreads_bed_keeps_the_phase_and_the_gene(read, more):
    from_bed = read(f"c\t0\t302\tT\t100\t-\t0\t302\t0,0,0\t1\t302,\t0,\tCDS=0:302;CDSphase=2;geneID=G{more}\n")[0]
    from_gtf = read('c\tx\tCDS\t1\t302\t.\t-\t2\tgene_id "G"; transcript_id "T";\n')[0]
    assert from_bed.transcripts[0].phase == 2
    assert from_bed == from_gtf


def test_bed_of_every_gff_row_is_a_warning(read):
    row = "c\t0\t300\t{0}1\t.\t+\tx\t{0}\t.\tID={0}1\n"
    assert len(read(row.format("gene"))) == 1
    with pytest.warns(KillickWarning, match=r"several GFF types \(CDS, gene\), each read as a gene"):
        read(row.format("gene") + row.format("CDS"))


class TestMatchingAGenome:
    catalog = genome_of({"c0": "A" * 50, "c1": "A" * 120}).catalog

    def test_records_are_numbered_as_in_the_genome(self, read):
        assert read(BED12).on(self.catalog, "A").exons.record.tolist() == [1, 1, 1]

    def test_no_id_in_common_shows_examples_of_both(self, read):
        with pytest.raises(DataError, match=r"\('lcl\|c1'\) is one of A \('c0', 'c1'\)"):
            read(BED12.replace("c1", "lcl|c1")).on(self.catalog, "A")

    def test_some_ids_in_common_is_a_counted_warning(self, read):
        with pytest.warns(KillickWarning, match=r"1 of its 3 genes on 1 record that A lacks \('c9'\)"):
            assert len(read(BED12 + "c9\t1\t9\n").on(self.catalog, "A")) == 2

    def test_a_gene_beyond_the_end_is_of_another_assembly(self, read):
        with pytest.raises(DataError, match="line 2: 'G2' lies beyond the end of 'c0'"):
            read("c0\t1\t9\nc0\t70\t100\tG2\n").on(self.catalog, "A")

    def test_a_gene_over_the_end_goes_round(self, read):
        with pytest.warns(KillickWarning, match="round a circle"):
            (gene,) = read("c0\t40\t55\tg\t0\t-\n").on(self.catalog, "A").genes
        assert gene.exons == gene.transcripts[0].exons == ((0, 5, -1), (40, 50, -1))
