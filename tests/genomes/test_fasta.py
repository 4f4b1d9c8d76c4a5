import random
import warnings

import numpy as np
import pytest

from killick import DataError, KillickWarning, UsageError, read_genome
from killick.core import input as text_input
from killick.core import limits
from killick.genomes.genome import genome_of
from killick.genomes.reading import as_genome
from scripts.fuzz import damaged
from tests.reference.fasta import letters_of, parse

CLEAN = {"one": "ACGTACGTTGCAAGGCTTAANNACGT", "two|é": "GATTACA"}
ONE = CLEAN["one"]
PROTEIN = "MKQHKAMIVALIVICITAVVAALVTRKDLCEVHIRTGQTEVAVFTAYESE"
FORMS = {
    "clean": f">one\n{ONE}\n>two|é\nGATTACA\n",
    "descriptions": f">one the first > all\n{ONE}\n>two|é\tlen=7\nGATTACA",
    "space before the id": f"> one\n{ONE}\n  >two|é\nGATTACA",
    "lower case and U": f">one\n{ONE.lower().replace('t', 'u')}\n>two|é\nGAUUaca",
    "other letters": f">one\n{ONE.replace('NN', 'Rz')}\n>two|é\nGATTACA",
    "one base a line": f">one\n{chr(10).join(ONE)}\n>two|é\nGATTACA",
    "blank lines": f"\n\n>one\n\n{ONE}\n \n\n>two|é\nGAT\n\nTACA\n\n",
    "spaces and numbers": f">one\n  1 {ONE[:10]} {ONE[10:20]}\t20\n 21 {ONE[20:]}\n>two|é\nGAT\xa0TACA\n//\n\x1a",
    "comments": f"; old style\n# newer\n>one\n;about one\n{ONE}\n>two|é\nGATTACA",
    "joined files with marks": f"\ufeff>one\n{ONE}\n\ufeff>two|é\nGATTACA",
}


@pytest.fixture
def read(tmp_path):
    def read_text(content, **options):
        (tmp_path / "a genome.dat").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_genome(tmp_path / "a genome.dat", **options)

    return read_text


@pytest.fixture(params=[1, 13, 1 << 18])
def any_chunks(request, monkeypatch):
    monkeypatch.setattr(text_input, "CHUNK_BYTES", request.param)
    monkeypatch.setattr(text_input, "HEAD_BYTES", 24)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_genome(read, any_chunks, form):
    genome, expected = read(FORMS[form]), genome_of(CLEAN)
    assert (genome.catalog.ids, genome.catalog.checksums) == (expected.catalog.ids, expected.catalog.checksums)
    assert np.array_equal(genome.codes, expected.codes)
    assert np.array_equal(genome.starts, expected.starts)


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16"])
def test_other_encodings(read, encoding):
    assert letters_of(read(FORMS["clean"].replace("\n", "\r\n").encode(encoding))) == CLEAN


def test_one_endless_line_outgrows_the_first_buffer(read):
    genome = read(">long\n" + "GATTACA" * 700_000 + "\n>last\nAC")
    assert np.array_equal(genome.codes, genome_of({"long": "GATTACA" * 700_000, "last": "AC"}).codes)


def test_100_000_contigs(read):
    genome = read("".join(f">c{number}\nACGTTGCA\n" for number in range(100_000)))
    assert (len(genome.catalog), genome.size, genome.record(99_999).tolist()) == (
        100_000,
        800_000,
        [0, 1, 2, 3, 3, 2, 1, 0],
    )


def test_empty_and_unknown_records_are_kept(read):
    with pytest.warns(KillickWarning, match=r"2 empty records \('a', 'c'\)"):
        assert letters_of(read(">a\n>b\nNNNN\n>c")) == {"a": "", "b": "NNNN", "c": ""}


def test_gap_signs_keep_their_positions(read):
    with pytest.warns(KillickWarning, match="3 gap signs"):
        assert letters_of(read(">a\nAC--GT*")) == {"a": "ACNNGTN"}


def test_files_joined_without_a_final_newline(read, any_chunks):
    with pytest.warns(KillickWarning, match="line 2: a header follows bases"):
        assert letters_of(read(">a\nACGT>b\nTT")) == {"a": "ACGT", "b": "TT"}


def test_masking_reports_its_share_and_keeps_the_checksum(read):
    with pytest.warns(KillickWarning, match=r"50\.0% of .* was masked\."):
        genome = read(">a\nACGTACGTacgtacgtnnAC", mask_lowercase=True)
    assert letters_of(genome, masked=True) == {"a": "ACGTACGT" + "N" * 10 + "AC"}
    assert letters_of(genome) == {"a": "ACGTACGTACGTACGTNNAC"}
    assert genome.catalog.checksums == read(">a\nACGTACGTacgtacgtnnAC").catalog.checksums


def test_masking_everything_names_the_remedy(read):
    with pytest.warns(KillickWarning, match=r"100\.0% .* leave out --mask-lowercase"):
        read(">a\nacgt", mask_lowercase=True)


def test_masking_nothing_is_said_too(read):
    with pytest.warns(KillickWarning, match="nothing was masked"):
        assert not as_genome(read(">a\nACGT", mask_lowercase=True), mask_lowercase=True).is_masked


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (" \n\n", "is empty"),
        (">a\n>b\n", "holds no bases"),
        (">a x\nAC\nGT\n>b\nA\n>a y\nAC", "line 6: the id 'a' is already used on line 1"),
        (">a\r\nAC\r\n>\r\nGT", "line 3: the header has no id"),
        (">a\x1b[0m\nAC", "line 1: .* control character"),
        (f">dna\n{'ACGT' * 999}\n>p\n{PROTEIN}*", "line 3: 'p' looks like protein"),
        (">p\nMKLLPEF\n", "looks like protein"),
        ("@read\nACGT\n+\nIIII\n", "line 1: this is FASTQ"),
        ("\nacgtacgt\n", "line 2: the sequence has no header"),
        ("chr1\t1\t2\n", "not FASTA, GenBank or EMBL"),
        ("##gff-version 3\n", "holds no sequence"),
        (">a\nACGT\nAC[G/T]A", r"line 3: '\[' is no base"),
        (">a\nACGT\nAC…A", "line 3: '…' is no base"),
        (">a\n" + "ACGT\n" * 200 + "\0\0\0", "line 202: the text turns into binary data"),
    ],
    ids=lambda value: value[:20],
)
def test_broken_files(read, any_chunks, content, message):
    with pytest.raises(DataError, match=rf"a genome\.dat.*{message}"):
        read(content)


@pytest.mark.parametrize("content", ["> b\n  a  1  5  20\n> b Reverse\n", "> b\n> b Reverse\n   7   25   20\n"])
def test_a_match_list_is_named(read, content):
    with pytest.raises(DataError, match="line 1: this is MUMmer's list of matches"):
        read(content)


def test_ambiguity_codes_are_not_taken_for_protein(read):
    assert read(">a\n" + "RYSWKMBDHVN" * 9).size == 99


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_GENOME_BASES", "'c' takes the genome past"), ("MAX_RECORDS", "at most 2")]
)
def test_limits_are_refused_not_wrapped(read, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 2)
    assert read(">a\nA\n>b\nC").size == 2
    with pytest.raises(DataError, match=f"line 5: .*{message}"):
        read(">a\nA\n>b\nC\n>c\nG")


def test_as_genome(test_data):
    genome = as_genome(str(test_data / "a.fa"))
    assert genome.name == str(test_data / "a.fa")
    assert as_genome(genome) is genome
    with pytest.raises(UsageError, match="give mask_lowercase to read_genome"):
        as_genome(genome, mask_lowercase=True)
    with pytest.raises(UsageError, match="not dict"):
        as_genome(CLEAN)


@pytest.mark.parametrize("mask", [False, True])
def test_damaged_text_is_read_as_the_reference_reads_it(read, any_chunks, mask):
    compared = 0
    for seed in range(150):
        chance = random.Random(seed)
        lines = [bytes(chance.choices(b"ACGTacgt" * 9 + b"NnU", k=chance.randrange(70))) for _ in range(4)]
        content = damaged(chance, b">a\n%s\n%s\n>b c\n%s\n%s" % tuple(lines)).replace(b"\r", b"\n")
        expected = parse(content.decode("latin-1"))
        if expected and sum(map(len, expected.values())) > 30:
            with warnings.catch_warnings(action="ignore", category=KillickWarning):
                genome = read(content, mask_lowercase=mask)
            hidden = str.maketrans("acgt", "NNNN" if mask else "acgt")
            assert letters_of(genome) == {name: text.upper() for name, text in expected.items()}
            assert letters_of(genome, True) == {name: text.translate(hidden).upper() for name, text in expected.items()}
            compared += 1
    assert compared > 50


def test_no_other_byte_passes_for_a_base_within_a_run(read):
    for byte in set(range(256)) - set(b"ACGTUacgtu>"):
        try:
            with warnings.catch_warnings(action="ignore", category=KillickWarning):
                letters = letters_of(read(b">a\nAAAAA%cAAAAAAAAAAAA" % byte))["a"]
        except DataError:
            assert not bytes([byte]).isalnum()
        else:
            assert letters.replace("N", "") == "A" * 17


def test_topology_and_unknown_bases(tmp_path):
    def catalog_of(text):
        (tmp_path / "a.fa").write_text(text)
        return read_genome(tmp_path / "a.fa").catalog

    headers = ["a length=4 circular=true", "b [topology=linear]", "c suggestCircular=no", "d circular=false"]
    catalog = catalog_of("".join(f">{header}\nAC{'NR' * n}\n" for n, header in enumerate(headers)))
    assert (catalog.circular.tolist(), catalog.unknown_bases.tolist()) == ([True, False, True, False], [0, 2, 4, 6])
    assert [catalog.stated_shape(number) for number in range(4)] == [True, False, None, False]
    assert catalog_of(">a linear plasmid, not circular\nACGT\n").circular is None
