import gzip
import re
from pathlib import Path

import pytest
from Bio import SeqIO

import killick
from tests.reference.alignments import check_paf_line

PLACES = ["seq_a", "seq_b", "start_a", "end_a", "start_b", "end_b", "strand"]
HEADER = "\t".join(PLACES) + "\n"
PAF = "q\t50\t0\t10\t+\tt\t60\t5\t15\t9\t10\t60\n"


@pytest.fixture
def imported(run):
    """The rows that some text becomes."""

    def rows(text, source_format, *genomes):
        Path("text").write_bytes(text.encode() if isinstance(text, str) else text)
        outcome = run("import", "text", *genomes, "--from", source_format, "-o", "t.parquet")
        assert outcome.status == 0, outcome.err
        return killick.read_table("t.parquet").to_pylist()

    return rows


@pytest.mark.parametrize("command", [("minimap2", "-c"), ("minimap2", "-c", "--eqx"), ("lastz", "--format=paf")])
def test_other_aligners_paf_becomes_true_alignments(run, imported, genomes, outside, command):
    paf = outside(*command, *genomes)
    rows = imported(paf, "paf", *genomes)
    assert {row["strand"] for row in rows} == {"+", "-"}
    assert sum(row["weight"] for row in rows) == sum(int(line.split("\t")[9]) for line in paf.splitlines())
    a, b = ({record.id: str(record.seq) for record in SeqIO.parse(path, "fasta")} for path in genomes)
    for line in run("export", "t.parquet", "--to", "paf").out.decode().splitlines():
        check_paf_line(line, a, b)
    assert run("msa", "t.parquet", "-o", "clean.parquet").status == 0
    assert b"cg:Z:" in run("export", "clean.parquet", "--to", "paf").out


@pytest.mark.parametrize("flags", ["-c -F", "-c", "-F", "", "-c -F -L -s"])
def test_every_form_of_mummers_list_gives_the_same_anchors(imported, genomes, outside, flags):
    text = outside("mummer", "-mum", "-b", "-n", "-l", "20", *flags.split(), *genomes)
    assert imported(text, "mummer", *genomes) == killick.find_mums(*genomes, uniqueness="mummer").to_pylist()


def test_paf_without_genomes_remembers_the_lengths(run, imported, planted):
    assert len(imported(planted.paf, "paf")) == 12
    lines = run("export", "t.parquet", "--to", "paf").out.decode().splitlines()
    assert sorted(line.split("\t")[:9] for line in lines) == sorted(
        line.split("\t")[:9] for line in planted.paf.splitlines()
    )
    assert run("export", "t.parquet", "a.fa", "b.fa", "--to", "bed").status == 0


def test_paf_without_genomes_keeps_its_cigars(run, imported, planted):
    rows = imported(planted.paf, "paf")
    assert sorted(row["cigar"] for row in rows) == sorted(re.findall(r"cg:Z:(\S+)", planted.paf))
    assert "SyRI needs = and X" in run("export", "t.parquet", "--to", "paf").err
    for line in run("export", "t.parquet", "a.fa", "b.fa", "--to", "paf").out.decode().splitlines():
        check_paf_line(line, planted.a, planted.b)
    for options in (["maf"], ["paf", "--cs"]):
        assert run("export", "t.parquet", "--to", *options).refused("aligned bases", "name the genomes")
        with_genomes = run("export", "t.parquet", "a.fa", "b.fa", "--to", *options).out
        own_bases = run("export", "alignments.parquet", "--to", *options).out
        assert re.findall(rb"cg:Z.*|\ns .*", with_genomes) == re.findall(rb"cg:Z.*|\ns .*", own_bases) != []
    header = run("export", "t.parquet", "a.fa", "b.fa", "--to", "tsv").out.partition(b"\n")[0]
    assert header.endswith(b"identity\tbases_a\tbases_b\tprimary")
    assert imported(run("export", "t.parquet", "--to", "tsv").out, "tsv") == rows


def test_the_tenth_column_says_how_many_m_match(run, imported):
    (row,) = imported("q\t50\t0\t10\t+\tt\t60\t5\t17\t9\t12\t60\tcg:Z:4M2N6M\n", "paf")
    assert (row["cigar"], row["identity"], row["mismatches"], row["weight"]) == ("4M2D6M", 0.75, 1, 9)
    assert run("export", "t.parquet", "--to", "paf").out.split(b"\t")[9:11] == [b"9", b"12"]


@pytest.mark.parametrize("flag", ["--cs", "--cs=long"])
def test_minimap2s_cs_is_read_and_written(run, imported, genomes, outside, flag):
    expected = imported(outside("minimap2", "-c", "--eqx", *genomes), "paf")
    assert imported(re.sub(r"\tcg:Z:\S+", "", outside("minimap2", "-c", flag, *genomes)), "paf") == expected
    ours = run("export", "t.parquet", *genomes, "--to", "paf", "--cs").out.decode()
    theirs = outside("minimap2", "-c", "--cs", *genomes)
    assert sorted(re.findall(r"cg:Z:\S+\tcs:Z:\S+", ours)) == sorted(re.findall(r"cg:Z:\S+\tcs:Z:\S+", theirs)) != []


@pytest.mark.parametrize("tag", ["cg:Z:4=1X5=", "cs:Z::4*ac:5"])
@pytest.mark.parametrize("end", [" ", "\t"])
def test_white_space_after_the_last_tag_costs_no_cigar(imported, tag, end):
    rows = imported(f"q\t50\t0\t10\t+\tt\t60\t5\t15\t9\t10\t60\t{tag}{end}\n", "paf")
    assert [row["cigar"] for row in rows] == ["4=1X5="]


@pytest.mark.parametrize("cigar", ["", "\tcg:Z:10M"])
def test_secondary_rows_stay_secondary(run, imported, cigar):
    kinds = ["\ttp:A:P", "\ttp:A:S", "\ttp:A:I", "\ttp:A:i", ""]
    paf = "".join(f"q\t50\t0\t10\t+\tt\t60\t{n}\t{n + 10}\t9\t10\t60{kind}{cigar}\n" for n, kind in enumerate(kinds))
    assert [row["primary"] for row in imported(paf, "paf")] == [True, False, True, False, True]
    assert re.findall(rb"tp:A:(.)", run("export", "t.parquet", "--to", "paf").out) == b"P S P S P".split()
    for options in (["--regions"], []):
        text = run("export", "t.parquet", "--to", "tsv", *options).out
        assert [line.split()[-1] for line in text.splitlines()] == b"primary true false true false true".split()
    assert [row["primary"] for row in imported(text, "tsv")] == [True, False, True, False, True]


@pytest.mark.parametrize(
    ("source_format", "text"),
    [
        ("paf", PAF.replace("\t15\t", "\t18\t")),
        ("paf", PAF.replace("\t10\t60", "\t14\t60")),
        ("paf", PAF.replace("\t10\t60", "\t10\t60\tcg:Z:5M3I3D9M")),
        ("tsv", HEADER + "t\tq\t5\t18\t0\t10\t+\n"),
        ("tsv", "cigar\t" + HEADER + "2M3I3D5M\tt\tq\t5\t15\t0\t10\t+\n"),
        ("tsv", "region\tscore\t" + HEADER + "0\t9\tt\tq\t5\t15\t0\t10\t+\n"),
    ],
)
def test_gaps_that_no_cigar_places_are_never_guessed(run, write_fasta, source_format, text):
    write_fasta("a.fa", {"t": "ACG" * 20})
    write_fasta("b.fa", {"q": "ACGTT" * 10})
    for name, content in {"text": text, "a.bed": "t\t5\t14\tx\n", "b.bed": "q\t0\t9\ty\n"}.items():
        Path(name).write_text(content)
    assert "run chain-align" in run("import", "text", "--from", source_format, "-o", "t.parquet").err
    assert run("greedy-cluster", "t.parquet", "--min-size", 1, "-o", "c.parquet").status == 0
    pairing = run("call-genes", "c.parquet", "--genes-a", "a.bed", "--genes-b", "b.bed", "-o", "genes.tsv")
    assert pairing.refused("c.parquet", "no CIGAR", "chain-align")
    for options in (["maf"], ["mummer"], ["paf", "--cs"]):
        assert run("export", "c.parquet", "a.fa", "b.fa", "--to", *options).refused("no CIGAR", "chain-align")
    exported = run("export", "c.parquet", "a.fa", "b.fa", "--to", "paf")
    assert b"cg:Z" not in exported.out and "chain-align" in exported.err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("> q\n       1         1        20\n", ["match list", "import --from mummer"]),
        ("> q\r\n> q Reverse\r\n  t  1  21  20\r\n", ["match list", "import --from mummer"]),
        ("> q\n> q Reverse\n", ["match list"]),
        ("> q\nACGT\n", ["genome"]),
        (PAF, ["PAF", "import --from paf"]),
        (HEADER, ["import --from tsv"]),
        ("/a.fa /b.fa\nNUCMER\n>t q 60 50\n", ["delta2paf", "import --from paf"]),
        ("/a.fa /b.fa\nPROMER\n>t q 60 50\n", ["promer", "cannot be imported"]),
        ("/a.fa /b.fa\nNUCMER\n\n    [S1]     [E1]\n", ["show-coords"]),
    ],
)
def test_text_given_as_a_table_is_named(run, text, words):
    Path("text").write_text(text)
    assert run("show", "text").refused(*words)


def test_untidy_paf_gives_the_same_rows(imported, planted):
    clean = imported(planted.paf, "paf", "a.fa", "b.fa")
    unmapped = "b1\t9\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0\n"
    untidy = "# comment\n\n" + unmapped + planted.paf.replace("b1\t", "b1 the first\t", 1).replace("cg:Z:", "cg:Z:7S")
    assert imported(gzip.compress(untidy.replace("\n", "\r\n").encode()), "paf", "a.fa", "b.fa") == clean


def test_rows_without_cigars_make_all_rows_anchors(run, planted):
    Path("text").write_text(planted.paf.replace("cg:Z:", "zz:Z:", 1))
    outcome = run("import", "text", "a.fa", "b.fa", "--from", "paf", "-o", "t.parquet")
    assert "1 row with no CIGAR" in outcome.err and "12 anchors" in outcome.err


def test_a_table_from_a_spreadsheet(imported, write_fasta):
    text = 'My anchors;;;\n\nStrand;Seq A;Start A;End A;Seq B;Start B;End B;Note\n"-";x one;0;4;y;1;5;"a;b"\n;;;;\n'
    write_fasta("a.fa", {"x": "AACCG"})
    write_fasta("b.fa", {"y": "TGGTA"})
    row = dict(zip(PLACES, ("x", "y", 0, 4, 1, 5, "-"), strict=True)) | {"weight": 4, "frame": 0}
    assert imported(text, "tsv") == [row | {"mismatches": 0}]
    assert imported(text, "tsv", "a.fa", "b.fa") == [row | {"mismatches": 1}]


@pytest.mark.parametrize(
    ("source_format", "text", "words"),
    [
        ("paf", PAF + PAF[:20], ["line 2", "12 columns"]),
        ("paf", PAF.replace("\t", " "), ["line 1", "tabs"]),
        ("paf", PAF + PAF.replace("+", "?"), ["line 2", "strand"]),
        ("paf", PAF + PAF.replace("15", "9" * 30), ["line 2"]),
        ("paf", PAF + PAF.replace("15", "61"), ["line 2", "outside"]),
        ("paf", PAF + PAF.replace("\t5\t", "\t-5\t"), ["line 2", "outside"]),
        ("paf", PAF + PAF.replace("15", "5"), ["line 2", "empty"]),
        ("paf", PAF + PAF.replace("50", "51"), ["line 2", "another length"]),
        ("paf", PAF + PAF.replace("q", ""), ["line 2", "no name"]),
        ("paf", PAF.replace("\n", "\tkf:i:9\n"), ["line 1", "frame"]),
        ("paf", "> q\n  t  1  1  20\n", ["--from mummer"]),
        ("paf", HEADER, ["--from tsv"]),
        ("paf", "@SQ\tSN:t\tLN:60\n", ["SAM"]),
        ("paf", ">t\nACGT\n", ["genome"]),
        ("mummer", PAF, ["--from paf"]),
        ("mummer", "/x/a.fa /x/b.fa\nNUCMER\n>t q 60 50\n", ["delta"]),
        ("paf", "/x/a.fa /x/b.fa\nNUCMER\n>t q 60 50\n", ["delta2paf"]),
        ("paf", "/x/a.fa /x/b.fa\nPROMER\n>t q 60 50\n", ["promer", "cannot be imported"]),
        ("mummer", "  t  1  1  20\n", ["line 1", "> QUERY"]),
        ("mummer", "> q\n  1  1  20\n", ["line 2", "-F"]),
        ("mummer", "> q\n  t  1  1  20\n  t  1\n", ["line 3"]),
        ("mummer", "> q\n  t  1  1  20\n  ref", ["line 3"]),
        ("mummer", "> q\n  t  0  1  20\n", ["line 2"]),
        ("mummer", "> q Reverse\n  t  1  3  20\n", ["line 2", "-c"]),
        ("tsv", "", ["empty"]),
        ("tsv", HEADER.replace("end_b", "stop"), ["end_b"]),
        ("tsv", HEADER + "x\ty\t0\tfive\t0\t5\t+\n", ["line 2", "end_a", "five"]),
        ("tsv", HEADER + "\nx\ty\t9\t5\t0\t5\t+\n", ["line 3", "backwards"]),
        ("tsv", HEADER + "x\ty\t0\t5\t0\t5\t.\n", ["line 2", "strand"]),
        ("tsv", HEADER + "\ty\t0\t5\t0\t5\t+\n", ["line 2", "seq_a"]),
        ("tsv", HEADER + f"x\ty\t0\t{10**25}\t0\t5\t+\n", ["line 2", "too large"]),
        ("tsv", "weight\t" + HEADER + "0\tx\ty\t0\t5\t0\t5\t+\n", ["line 2", "weight"]),
        ("tsv", "cluster\t" + HEADER + "0\tx\ty\t0\t5\t0\t5\t+\n0\tx\ty\t9\t14\t0\t5\t-\n", ["cluster", "strand"]),
    ],
)
def test_a_broken_file_gets_one_sentence(run, source_format, text, words):
    Path("broken").write_text(text)
    assert run("import", "broken", "--from", source_format, "-o", "t.parquet").refused("broken", *words)
    assert not Path("t.parquet").exists()


def test_the_genomes_must_be_the_files_own(run, planted, write_fasta):
    def attempt(text, *genomes):
        Path("text").write_text(text)
        return run("import", "text", *genomes, "--from", "paf", "-o", "t.parquet")

    write_fasta("other.fa", {"z": "ACGT"})
    write_fasta("longer.fa", {name: letters + "A" for name, letters in planted.a.items()})
    assert attempt(planted.paf, "b.fa", "a.fa").refused("swap")
    assert attempt(planted.paf, "other.fa", "b.fa").refused("line 1", "other.fa has no record")
    assert attempt(planted.paf, "longer.fa", "b.fa").refused("line 1", "another length in longer.fa")
    assert attempt(planted.paf.removesuffix("\n") + "3M\n", "a.fa", "b.fa").refused("line 12", "CIGAR")
