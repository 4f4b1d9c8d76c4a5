import pytest

from killick import KillickWarning, read_genome
from tests.genomes.annotations import tabbed

pytestmark = pytest.mark.filterwarnings("error")

APART = [[(0, 90)], [(120, 210)]]
SPLICED = [[(0, 90), (120, 210)]]
TWO_ROWS = "c . CDS 1 90 . + 0 {}\nc . CDS 121 210 . + 0 {}"
REGION = "##sequence-region c 1 1000\n"


def proteins(genes):
    return [[exon[:2] for exon in transcript.exons] for gene in genes.genes for transcript in gene.transcripts]


@pytest.mark.parametrize(
    ("parents", "first", "second", "expected"),
    [
        ("c . gene 1 210 . + . ID=g", "ID=a;Parent=g", "ID=b;Parent=g", APART),
        ("c . gene 1 210 . + . ID=g", "ID=a;Parent=g", "ID=a;Parent=g", SPLICED),
        ("c . gene 1 210 . + . ID=g", "Parent=g", "Parent=g", SPLICED),
        ("c . gene 1 210 . + . ID=g", "Parent=g;product=x", "Parent=g;product=y", APART),
        ("c . gene 1 210 . + . gene_id 1 ; sequence x", "", "", SPLICED),
        ("c . operon 1 210 . + . ID=o", "Parent=o", "Parent=o", APART),
        ("c . mRNA 1 210 . + . ID=t", "ID=a;Parent=t", "ID=b;Parent=t", SPLICED),
        ("c . mRNA 1 210 . + . ID=t\nc . exon 1 210 . + . Parent=t", "ID=a;Parent=t", "ID=b;Parent=t", APART),
        ("c . mRNA 1 210 . + . ID=t", "Parent=t;Derives_from=g", "Parent=t;Derives_from=h", APART),
        (
            "c . gene 1 90 . + . ID=g\nc . gene 121 210 . + . ID=h\nc . mRNA 1 210 . + . ID=t;Parent=g,h",
            *["Parent=t"] * 2,
            APART,
        ),
        ("", "geneA", "geneA", SPLICED),
        ("", 'Transcript "A.1"', 'Transcript "A.1"', SPLICED),
        ("", "Name=hypothetical", "Name=hypothetical", APART),
        ("", "ID=a;locus_tag=L", "ID=b;locus_tag=L", APART),
        ("", 'gene_id "g"; transcript_id "unknown";', 'gene_id "h"; transcript_id "unknown";', APART),
    ],
)
def test_which_rows_are_one_protein(read, parents, first, second, expected):
    genes = read(tabbed(f"{REGION}{parents}\n{TWO_ROWS.format(first, second)}"))
    assert (proteins(genes), len(genes)) == (expected, len(expected))


def test_a_file_that_gives_each_exon_an_id_does_so_throughout(read):
    rows = "c . gene 1 210 . + . ID=g\n" + TWO_ROWS.format("ID=a;Parent=g", "ID=b;Parent=g")
    rows += "\nc . gene 301 500 . + . ID=h\nc . CDS 301 340 . + 0 ID=c;Parent=h\nc . CDS 451 500 . + 2 ID=d;Parent=h"
    assert proteins(read(tabbed(rows))) == [*SPLICED, [(300, 340), (450, 500)]]


def reusing_ids(template):
    """Four genes of 90 bases, called g0, g1, g0 and g1."""
    rows = [template.format(id=f"g{n % 2}", start=200 * n + 1, end=200 * n + 90, stop=200 * n + 88) for n in range(4)]
    return tabbed(REGION + "\n".join(rows))


@pytest.mark.parametrize(
    "template",
    [
        "c . gene {start} {end} . + . ID={id}\nc . CDS {start} {end} . + 0 Parent={id}",
        "c . CDS {start} {end} . + 0 ID=c{id};Parent=t{id}\nc . mRNA {start} {end} . + . ID=t{id};Parent={id}",
        'c . transcript {start} {end} . + . gene_id "{id}"; transcript_id "t{id}";\n'
        'c . CDS {start} {end} . + 0 gene_id "{id}"; transcript_id "t{id}";',
        'c . gene {start} {end} . + . gene_id "{id}";\nc . CDS {start} {end} . + 0 gene_id "{id}"; transcript_id "t";',
        'c . CDS {start} {end} . + 0 gene_id "{id}";\nc . stop_codon {stop} {end} . + 0 gene_id "{id}";',
    ],
)
def test_genes_that_reuse_an_id_stay_apart(read, template):
    genes = sorted(read(reusing_ids(template)).genes, key=lambda gene: gene.place)
    assert [(gene.name, gene.place.length) for gene in genes] == [("g0", 90), ("g1", 90), ("g0_2", 90), ("g1_2", 90)]


def test_an_id_that_may_be_reused_is_named(read):
    with pytest.warns(KillickWarning, match=r"both sides of another gene \('g0', 'g1'\)"):
        read(reusing_ids('c . CDS {start} {end} . + 0 gene_id "{id}"; transcript_id "t{id}";'))


def test_an_id_reused_on_the_other_strand(read):
    assert proteins(read(tabbed("c . CDS 1 90 . + 0 ID=a\nc . CDS 121 210 . - 0 ID=a"))) == APART


def test_a_transcript_that_may_be_polycistronic_is_named(read):
    rows = [f"c . CDS {100 * n + 1} {100 * n + 90} . + 0 ID=cds{n};Parent=op" for n in range(3)]
    with pytest.warns(KillickWarning, match=r"could each be a protein \('op'\)"):
        assert len(read(tabbed("\n".join(["c . mRNA 1 300 . + . ID=op", *rows])))) == 1


def test_exons_that_cannot_be_grouped_are_pointed_out(read):
    with pytest.warns(KillickWarning, match="1 CDS row with the phase of an exon"):
        read(tabbed("c . CDS 11 50 . + 0 ID=a\nc . CDS 101 150 . + 2 ID=b\nc . CDS 201 290 . + 0 ID=c"))


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        ("c . CDS 1 26 . + 0 ID=g\nc . CDS 733 1000 . + 1 ID=g", [0, 732]),
        ("c . CDS 1 26 . + 2 ID=g\nc . CDS 733 1000 . + 0 ID=g", [732, 0]),
        ("c . CDS 1 30 . + 0 ID=g\nc . CDS 641 1000 . + 0 ID=g", [0, 640]),
        ("c . mRNA 1 1000 . + . ID=t\nc . CDS 1 30 . + 0 Parent=t\nc . CDS 941 1000 . + 0 Parent=t", [0, 940]),
        ("c . CDS 1 30 . - 0 ID=g\nc . CDS 941 1000 . - 0 ID=g", [0, 940]),
        ("c . region 1 1000 . + . Is_circular=true\nc . CDS 21 50 . + 0 ID=g\nc . CDS 901 990 . + 0 ID=g", [900, 20]),
        ("c . CDS 11 40 . + 0 ID=g;part=2\nc . CDS 501 590 . - 0 ID=g;part=1", [500, 10]),
        ("c . CDS 501 590 . + 0 ID=g;exception=trans-splicing\nc . CDS 11 40 . + 0 ID=g", [500, 10]),
    ],
)
def test_reading_order(read, rows, order):
    (exons,) = proteins(read(tabbed(REGION + rows)))
    assert [start for start, _ in exons] == order


def test_frames_in_place_of_phases_are_ignored(read):
    rows = [f"c FIG CDS {100 * n + 1} {100 * n + 90} . + {(100 * n + 1) % 3} ID=peg.{n}" for n in range(6)]
    assert [gene.transcripts[0].phase for gene in read(tabbed("\n".join(rows))).genes] == [0] * 6


def test_a_stop_codon_split_by_an_intron(read):
    rows = ["CDS 101 190 . - 0", "stop_codon 51 52 . - 2", "stop_codon 100 100 . - 0"]
    assert proteins(read(tabbed("\n".join(f'c . {row} gene_id "g";' for row in rows)))) == [[(99, 190), (50, 52)]]


@pytest.mark.parametrize(
    ("rows", "facts"),
    [
        ("c . CDS 1 90 . + 1 ID=g;codon_start=1", (0, False, False, None)),
        ("##gff-version 3\nc . CDS 1 92 . + 3 ID=g;codon_start=3", (2, True, False, None)),
        ("c . CDS 1 92 . + 2 ID=g;transl_table=2", (2, True, False, 2)),
        ("c . CDS 1 90 . - 0 ID=g;partial=true;start_range=.,1", (0, False, True, None)),
        (
            "# Model Data: version=Prodigal;transl_table=4;uses_sd=1\nc . CDS 1 90 . - 0 ID=1_1;partial=01",
            (0, True, False, 4),
        ),
        ('c . CDS 1 90 . + 0 gene_id "g"; tag "basic"; tag "cds_end_NF";', (0, False, True, None)),
    ],
)
def test_phase_partial_ends_and_genetic_code(read, rows, facts):
    assert read(tabbed(rows))[0].transcripts[0][1:] == facts


@pytest.mark.parametrize(
    ("rows", "is_pseudogene"),
    [
        ("c . CDS 1 90 . + 0 ID=a;pseudo=true", True),
        ("c . CDS 1 90 . + 0 ID=a;pseudo=False", False),
        ("c . pseudogene 1 90 . + . ID=g\nc . CDS 1 90 . + 0 Parent=g", True),
        ("c . pseudogenic_CDS 1 90 . + 0 ID=a", True),
        ('c . CDS 1 90 . + 0 gene_id "g"; gene_type "polymorphic_pseudogene";', True),
    ],
)
def test_pseudogenes_are_marked(read, rows, is_pseudogene):
    assert read(tabbed(rows))[0].is_pseudogene == is_pseudogene


GENOME = "##gff-version 3\n{}\nc . CDS 301 390 . + 0 ID=kept\n##FASTA\n>c\n" + "ACGT" * 100


def test_a_bad_row_that_makes_no_gene_is_passed_over(read):
    genome = read(
        tabbed(GENOME.format("c . region 1 400 . + . Is_circular=true\nc . tmRNA -10 80 . - . ID=t")), read_genome
    )
    assert (len(genome.genes), genome.catalog.circular.tolist()) == (1, [True])


@pytest.mark.parametrize(
    "rows", ["c . CDS -2 90 . + 0 ID=a\nc . CDS 121 210 . + 0 ID=a", "c . CDS 1", "c . CDS 501 590 . + 0 ID=a"]
)
def test_a_bad_cds_is_left_out_whole(read, rows):
    with pytest.warns(KillickWarning, match="line 2: .* it is left out"):
        assert [gene.name for gene in read(tabbed(GENOME.format(rows)), read_genome).genes.genes] == ["kept"]


def test_strands_as_numbers_need_no_version_line(read):
    genes = read(tabbed("c . CDS 1 90 . -1 0 ID=a\nc . CDS 121 210 . 1 0 ID=b"))
    assert [(gene.name, gene.place) for gene in genes.genes] == [("a", (0, 90, -1)), ("b", (120, 210, 1))]


def test_a_row_on_the_version_line_is_not_lost_in_silence(read):
    with pytest.warns(KillickWarning, match="line 1: a row follows the version on one line"):
        assert proteins(read("##gff-version 3" + tabbed(TWO_ROWS.format("ID=a", "ID=b")))) == [[(120, 210)]]
