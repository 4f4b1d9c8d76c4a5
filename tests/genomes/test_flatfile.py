import pytest
from Bio import SeqIO

from killick import DataError, KillickWarning, read_genome
from killick.genomes.annotation import read_genes
from tests.reference.fasta import letters_of

LOCUS = "LOCUS       NAME                     120 bp    DNA     linear   BCT 01-JAN-2020"
BASES = "".join(f"{start:>9} {' '.join(['acgtacgtac'] * 6)}\n" for start in (1, 61))


def feature(location, key="CDS", **qualifiers):
    return f"     {key:<16}{location}\n" + "".join(f'{"":21}/{name}="{value}"\n' for name, value in qualifiers.items())


def record(*features, locus=LOCUS, header="", ending=f"ORIGIN\n{BASES}//\n"):
    return f"{locus}\n{header}FEATURES             Location/Qualifiers\n{''.join(features)}{ending}"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "file").write_text(text)
        return tmp_path / "file"

    return save


def agrees_with_biopython(path, kind):
    genome, records = read_genome(path), list(SeqIO.parse(path, kind))
    assert letters_of(genome) == {each.id: str(each.seq).upper() for each in records}
    coding = [(each.id, f.location) for each in records for f in each.features if f.type == "CDS"]
    expected = [(name, (place.start, place.end, place.strand)) for name, place in coding]
    assert [(gene.record, gene.place) for gene in genome.genes.genes] == expected
    return genome


def test_genbank_and_embl_equal_fasta_and_bed(test_data, tmp_path):
    records = [SeqIO.read(test_data / name, "genbank") for name in ("a.gb", "b.gb")]
    checksums = [read_genome(test_data / name).catalog.checksums[0] for name in ("a.fa", "b.fa")]
    genes = [gene[:4] for name in ("a.bed", "b.bed") for gene in read_genes(test_data / name).genes]
    for kind in ("genbank", "embl"):
        SeqIO.write(records, tmp_path / kind, kind)
        genome = agrees_with_biopython(tmp_path / kind, kind)
        assert (genome.catalog.checksums, genome.declared_genetic_code) == (checksums, 11)
        assert [gene[:4] for gene in read_genes(tmp_path / kind).genes] == genes


@pytest.mark.parametrize(
    ("name", "code"),
    [("NC_012920.gbk", 2), ("NC_002333.2.gb", 2), ("NC_042057.1.gb", 11), ("NC_070914.gbk", 11), ("NC_070915.gbk", 11)],
)
def test_published_files(real_data, name, code):
    assert agrees_with_biopython(real_data / "samples" / name, "genbank").declared_genetic_code == code


@pytest.mark.parametrize(
    ("parts", "name"),
    [
        ({"header": "ACCESSION   X1 X2\nVERSION     X1.3  GI:5\n"}, "X1.3"),
        ({"header": "ACCESSION   X1\n"}, "X1"),
        ({"header": "ACCESSION   \nVERSION\n"}, "NAME"),
        ({"header": "ACCESSION   .\nVERSION     .\n"}, "NAME"),
        ({"locus": "LOCUS       NODE_1_length_120_cov_7.5120 bp   DNA linear"}, "NODE_1_length_120_cov_7.5"),
        ({"locus": "Release 250\n\n" + LOCUS}, "NAME"),
        ({"ending": f"BASE COUNT   36 a\nORIGIN\n{BASES}"}, "NAME"),
    ],
)
def test_record_ids(saved, parts, name):
    assert letters_of(read_genome(saved(record(feature("1..120", "source"), **parts)))) == {name: "ACGTACGTAC" * 12}


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("OLD standard; DNA; PRO; 4 BP.\nSV   X1.1", "X1.1"),
        ("X1; SV 2; linear; DNA; STD; PRO; 4 BP.", "X1.2"),
        ("XXX; XXX; linear; DNA; XXX; XXX; 4 BP.\nAC * _ctg", "ctg"),
    ],
)
def test_embl_ids(saved, title, name):
    assert letters_of(read_genome(saved(f"ID   {title}\nXX\nSQ   Sequence 4 BP;\n     acgt    4\n//\n"))) == {
        name: "ACGT"
    }


@pytest.mark.parametrize("shape", ["linear", "circular"])
@pytest.mark.parametrize(
    ("location", "place", "exons"),
    [
        ("<1..>30", (0, 30, 1), [(0, 30)]),
        (f"complement(join(11..20,\n{'':21}41..60))", (10, 60, -1), [(10, 20), (40, 60)]),
        ("join(11..20,20..40)", (10, 40, 1), [(10, 40)]),
        ("join(101..120,1..10)", (100, 120, 1), [(0, 10), (100, 120)]),
        ("complement(join(111..120,1..20))", (0, 20, -1), [(0, 20), (110, 120)]),
        ("101..10", (100, 120, 1), [(0, 10), (100, 120)]),
        ("join(complement(81..90),11..40)", (10, 40, 1), [(80, 90), (10, 40)]),
        ("join(OTHER.1:1..900,11..40)", (10, 40, 1), [(10, 40)]),
    ],
)
def test_locations(saved, shape, location, place, exons):
    (gene,) = read_genes(saved(record(feature(location), locus=LOCUS.replace("linear", shape)))).genes
    assert (gene.place, [exon[:2] for exon in gene.exons]) == (place, exons)


def test_names_isoforms_and_copies(saved):
    features = [
        feature("1..90", "gene", locus_tag="T1"),
        feature("join(1..9,21..29)", locus_tag="T1", gene="abc", product=f"a long\n{'':21}name"),
        feature("join(1..9,31..39)", locus_tag="T1"),
        feature("41..49", gene="ycf2"),
        feature("complement(61..69)", gene="ycf2"),
        feature("71..79"),
        feature("81..89", "tRNA", locus_tag="T2"),
    ]
    genes = read_genes(saved(record(*features)))
    assert [gene.name for gene in genes.genes] == ["T1", "ycf2", "ycf2_2", "NAME:71-79"]
    assert (genes.lengths.tolist(), genes[0].product) == ([27, 9, 9, 9], "a long name")


def test_gene_features_serve_when_there_is_no_cds(saved):
    assert read_genes(saved(record(feature("1..90", "gene", locus_tag="T1"))))[0].name == "T1"


def test_an_organelle_does_not_set_the_genetic_code(saved):
    nucleus = record(feature("1..9"), feature("11..19"))
    organelle = record(feature("1..9", transl_table=2), header="VERSION     M.1\n")
    assert read_genome(saved(nucleus + organelle)).declared_genetic_code is None


def test_lower_case_is_no_mask(saved):
    with pytest.warns(KillickWarning, match="nothing was masked"):
        assert not read_genome(saved(record()), mask_lowercase=True).is_masked


def test_a_record_without_sequence_still_gives_its_genes(saved):
    path = saved(record(feature("1..9"), ending="CONTIG      join(X.1:1..120)\n//\n"))
    assert len(read_genes(path)) == 1
    with pytest.raises(DataError, match="line 1: record 'NAME' has no sequence; download the full record"):
        read_genome(path)


def test_a_wrong_length_is_pointed_out(saved):
    with pytest.warns(KillickWarning, match="states 130 bases but has 120"):
        read_genome(saved(record(locus=LOCUS.replace("120", "130"))))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (record()[:-30], "line 1: record 'NAME' is cut off"),
        (record(feature("1..9"), ending=""), "line 1: record 'NAME' is cut off"),
        (record() + record(), "line 7: the name 'NAME' is already used on line 1"),
        (record()[:-3] + record(), "line 6: a record starts inside another"),
        (record() + ">a\nACGT\n", "line 7: FASTA follows"),
        (record(locus=LOCUS.replace(" bp", " aa")), "line 1: the record is a protein"),
        (record().replace("61 a", "61 %"), "line 5: '%' is no base"),
    ],
    ids=lambda value: value[:24],
)
def test_broken_files(saved, text, message):
    with pytest.raises(DataError, match=message):
        read_genome(saved(text))


@pytest.mark.parametrize(
    "location", ["one..nine", "join(1..9,", "1..99999999999999999999", "complement(-2..90)", "130..190"]
)
def test_an_unreadable_feature_is_left_out_with_a_warning(saved, location):
    path = saved(record(feature("1..9", locus_tag="kept"), feature(location)))
    with pytest.warns(KillickWarning, match="line 5: the CDS at .* left out"):
        assert [gene.name for gene in read_genome(path).genes.genes] == ["kept"]
    with pytest.warns(KillickWarning, match="it and 1 more are left out"):
        assert read_genome(saved(record(feature(location), feature(location)))).size == 120
    with pytest.raises(DataError, match="line 3: the CDS at"):
        read_genes(path)


@pytest.mark.parametrize(
    ("location", "qualifiers", "transcript"),
    [
        ("<1..30", {"codon_start": 3, "transl_table": 4}, (((0, 30, 1),), 2, True, False, 4)),
        ("complement(<1..30)", {}, (((0, 30, -1),), 0, False, True, None)),
        ("join(11..20,20..39)", {}, (((10, 20, 1), (19, 39, 1)), 0, False, False, None)),
        ("join(OTHER.1:1..900,11..40)", {}, (((10, 40, 1),), 0, True, False, None)),
        ("join(complement(81..90),11..30)", {}, (((80, 90, -1), (10, 30, 1)), 0, False, False, None)),
        ("join(complement(11..20),complement(31..50))", {}, (((30, 50, -1), (10, 20, -1)), 0, False, False, None)),
    ],
)
def test_transcripts(saved, location, qualifiers, transcript):
    assert read_genes(saved(record(feature(location, **qualifiers))))[0].transcripts == (transcript,)


def test_other_programs_names_and_quotation_marks(saved):
    features = [
        feature("1..9", standard_name="terL CDS", product='the ""large"" subunit'),
        feature("11..19", db_xref="SEED:fig|1.1.peg.2"),
        feature("21..29", note='5" away', locus_tag="T3"),
        feature("31..39", note=f"a\n{'':21}/pseudo\n{'':21}b", label="orf"),
    ]
    genes = read_genes(saved(record(*features))).genes
    assert [gene.name for gene in genes] == ["terL CDS", "fig|1.1.peg.2", "T3", "orf"]
    assert (genes[0].product, genes[3].is_pseudogene) == ('the "large" subunit', False)


def test_pseudogenes_are_marked(saved):
    pseudo = f"{'':21}/pseudo\n"
    features = [
        feature("1..9") + pseudo,
        feature("11..19", pseudogene="unitary"),
        feature("21..29", "gene", gene="x") + pseudo + feature("21..29", gene="x"),
        feature("31..39", gene="x"),
    ]
    assert [gene.is_pseudogene for gene in read_genes(saved(record(*features))).genes] == [True, True, True, False]


@pytest.mark.parametrize("first_line", ["", "    "])
def test_an_indented_record(saved, first_line):
    genome = read_genome(saved(first_line + record(feature("1..9", gene="g")).replace("\n", "\n    ")))
    assert (genome.size, genome.genes[0].name) == (120, "g")


def test_no_break_spaces(saved):
    assert read_genome(saved(record(feature("1..9", gene="g")).replace(" ", "\xa0"))).genes[0].name == "g"


def test_regions_of_one_accession_go_by_their_names(saved):
    regions = [record(feature("1..9"), locus=LOCUS.replace("NAME", n), header="VERSION     X1.1\n") for n in "pq"]
    path = saved("".join(regions))
    assert read_genome(path).catalog.ids == read_genes(path).records == ["p", "q"]


@pytest.mark.parametrize(
    ("shape", "header", "circular"),
    [
        ("circular", "", [True]),
        ("linear", "", [False]),
        ("", "", None),
        ("linear", "COMMENT     Annotated using prokka 1.14\n", None),
        ("linear", "VERSION     CP000001.1\nCOMMENT     Annotated using prokka 1.14\n", [False]),
    ],
)
def test_topology(saved, shape, header, circular):
    found = read_genome(saved(record(locus=LOCUS.replace("linear", shape), header=header))).catalog.circular
    assert circular == (None if found is None else found.tolist())


def test_compare_says_that_a_file_brought_no_genes(run, saved, test_data, tmp_path):
    outcome = run("compare", test_data / "a.gb", saved(record()), "-o", tmp_path / "out", "--no-report")
    assert "file came without genes" in outcome.err
    bare = saved(record(ending=f"ORIGIN\n{BASES.replace('acgtacgtac', 'ttaattaatt')}//\n"))
    outcome = run("compare", bare, bare, "-o", tmp_path / "out", "--no-report")
    assert "file has no CDS or gene features; add --genes-a or --genes-b" in outcome.err
