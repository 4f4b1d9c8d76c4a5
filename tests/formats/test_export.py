from functools import partialmethod
from pathlib import Path

import pyarrow as pa
import pytest
from Bio import Align, AlignIO, SeqIO

import killick
from killick.formats.names import EXPORT_FORMATS
from killick.tables.matches import Matches
from tests.reference.alignments import aligned_genomes, check_paf_line
from tests.reference.sequences import reverse_complement

PLACES = ["seq_a", "seq_b", "start_a", "end_a", "start_b", "end_b", "strand"]


def letters_of(path):
    return {record.id: str(record.seq).upper() for record in SeqIO.parse(path, "fasta")}


def table(name):
    return killick.read_table(name).to_pylist()


def write_plain(*places, **more):
    columns = dict(zip(PLACES, map(list, zip(*places, strict=True)), strict=True))
    killick.write_table(pa.table(columns | more), "plain.parquet")


@pytest.mark.parametrize("to", ["tsv", "paf", "mummer"])
@pytest.mark.parametrize("translate", [False, True])
def test_export_then_import_gives_the_same_anchors(run, genomes, to, translate):
    anchors = killick.find_mums(*genomes, translate=translate)
    killick.write_table(anchors, "anchors.parquet")
    assert run("export", "anchors.parquet", "--to", to, "-o", "text").status == 0
    assert run("import", "text", "--from", to, "-o", "back.parquet").status == 0
    columns = PLACES if to == "mummer" else anchors.column_names
    assert set(anchors["strand"].to_pylist()) == {"+", "-"}
    assert killick.read_table("back.parquet").select(columns).to_pylist() == anchors.select(columns).to_pylist()


@pytest.mark.parametrize("to", ["tsv", "paf"])
def test_export_then_import_gives_the_same_alignments(run, planted, to):
    run("export", "alignments.parquet", "--to", to, "-o", "text")
    run("import", "text", "a.fa", "b.fa", "--from", to, "-o", "back.parquet")
    assert table("back.parquet") == table("alignments.parquet")


def test_tsv_keeps_clusters_and_noise_and_the_other_formats_drop_the_noise(run):
    places = [("x", "y", start, start + 5, start, start + 5, "+") for start in (0, 10, 20)]
    write_plain(*places, cluster=[0, 0, 0], noise=[False, True, False], block=[2, 2, 2])
    run("export", "plain.parquet", "--to", "tsv", "-o", "text")
    run("import", "text", "--from", "tsv", "-o", "back.parquet")
    assert table("back.parquet") == table("plain.parquet")
    assert (
        run("export", "plain.parquet", "--to", "bed").out == b"x\t0\t5\ty:1-5\t1000\t+\nx\t20\t25\ty:21-25\t1000\t+\n"
    )


def test_regions_span_their_kept_anchors(run):
    places = [("x", "y", 0, 10, 90, 100, "-"), ("x", "z", 15, 20, 0, 5, "+"), ("x", "y", 30, 60, 40, 70, "-")]
    write_plain(*places, cluster=[0, 0, 0], noise=[False, True, False], mismatches=[1, 0, 3])
    assert run("export", "plain.parquet", "--to", "tsv", "--regions").out.decode().split() == [
        *("seq_a", "start_a", "end_a", "seq_b", "start_b", "end_b", "strand", "region"),
        *("length_a", "length_b", "anchors", "weight", "identity"),
        *("x", "0", "60", "y", "40", "100", "-", "0", "60", "60", "2", "40", "0.9000"),
    ]
    assert (
        run("export", "plain.parquet", "--to", "bed", "--regions", "--side", "b").out == b"y\t40\t100\tx:1-60\t900\t-\n"
    )


@pytest.mark.parametrize("seed", range(5))
def test_paf_cigars_replay_on_both_strands(run, write_fasta, seed):
    a, b, paf = aligned_genomes(seed)
    write_fasta("a.fa", a)
    write_fasta("b.fa", b)
    Path("in.paf").write_text(paf)
    run("import", "in.paf", "a.fa", "b.fa", "--from", "paf", "-o", "t.parquet")
    lines = run("export", "t.parquet", "--to", "paf").out.decode().splitlines()
    assert sorted(line.split("\t")[:9] for line in lines) == sorted(line.split("\t")[:9] for line in paf.splitlines())
    for line in lines:
        check_paf_line(line, a, b)


@pytest.mark.parametrize("translate", [False, True])
def test_paf_of_anchors_has_true_cigars(run, genomes, translate):
    anchors = killick.find_mums(*genomes, translate=translate)
    killick.write_table(anchors, "t.parquet")
    lines = run("export", "t.parquet", *(genomes if translate else ()), "--to", "paf").out.decode().splitlines()
    assert len(lines) == anchors.num_rows
    a, b = map(letters_of, genomes)
    for line in lines:
        check_paf_line(line, a, b)


def test_paf_never_guesses_a_cigar(run, genomes):
    killick.write_table(killick.find_mums(*genomes, translate=True), "t.parquet")
    outcome = run("export", "t.parquet", "--to", "paf")
    assert b"cg:Z" not in outcome.out
    assert "no CIGAR" in outcome.err and "name the genomes" in outcome.err


def test_biopython_reads_the_maf(run, planted):
    run("export", "alignments.parquet", "--to", "maf", "-o", "out.maf")
    assert len(list(AlignIO.parse("out.maf", "maf"))) == 12
    for block, row in zip(Align.parse("out.maf", "maf"), table("alignments.parquet"), strict=True):
        ends_b = [row["start_b"], row["end_b"]][:: 1 if row["strand"] == "+" else -1]
        assert block.coordinates[:, [0, -1]].tolist() == [[row["start_a"], row["end_a"]], ends_b]
        assert [len(sequence) for sequence in block.sequences] == [
            len(planted.a[row["seq_a"]]),
            len(planted.b[row["seq_b"]]),
        ]
        forward_b = planted.b[row["seq_b"]][row["start_b"] : row["end_b"]]
        assert block[0].replace("-", "") == planted.a[row["seq_a"]][row["start_a"] : row["end_a"]]
        assert block[1].replace("-", "") == (forward_b if row["strand"] == "+" else reverse_complement(forward_b))
        same = sum(upper == lower != "N" for upper, lower in zip(block[0], block[1], strict=True))
        assert same / len(block[0]) == pytest.approx(row["identity"])


def test_maf_tells_apart_genomes_that_share_an_id(run, write_fasta):
    write_fasta("a.fa", {"x": "AACCGT", "plasmid": "ACGT"})
    write_fasta("b.fa", {"x": "TTAACAGT"})
    write_plain(("x", "x", 0, 6, 2, 8, "+"), ("plasmid", "x", 0, 4, 0, 4, "+"))
    run("export", "plain.parquet", "a.fa", "b.fa", "--to", "maf", "-o", "out.maf")
    blocks = [[(row.id, str(row.seq)) for row in block] for block in AlignIO.parse("out.maf", "maf")]
    assert blocks == [[("a.x", "AACCGT"), ("b.x", "AACAGT")], [("a.plasmid", "ACGT"), ("b.x", "TTAA")]]


def test_maf_of_anchors_needs_the_genomes(run, genomes):
    killick.write_table(anchors := killick.find_mums(*genomes), "t.parquet")
    assert run("export", "t.parquet", "--to", "maf", "-o", "out.maf").refused("t.parquet", "name the genomes")
    assert not Path("out.maf").exists()
    assert run("export", "t.parquet", *reversed(genomes), "--to", "maf").refused("swap")
    run("export", "t.parquet", *genomes, "--to", "maf", "-o", "out.maf")
    assert [block[0] == block[1] for block in Align.parse("out.maf", "maf")] == [True] * anchors.num_rows


def test_bedtools_finds_the_same_letters_on_both_sides(run, genomes, outside):
    killick.write_table(anchors := killick.find_mums(*genomes), "t.parquet")
    found = []
    for side, genome, stranded in zip("ab", genomes, ([], ["-s"]), strict=True):
        Path(f"{side}.fa").write_bytes(genome.read_bytes())
        run("export", "t.parquet", "--to", "bed", "--side", side, "-o", "out.bed")
        assert outside("bedtools", "merge", "-i", "out.bed"), "merge refuses a file that is not sorted"
        fasta = outside("bedtools", "getfasta", "-fi", f"{side}.fa", "-bed", "out.bed", "-tab", *stranded)
        found.append(sorted(line.split("\t")[1] for line in fasta.splitlines()))
    assert found[0] == found[1] and len(found[0]) == anchors.num_rows


def test_bedtools_reads_the_bedpe(run, planted, outside):
    run("export", "alignments.parquet", "--to", "bedpe", "-o", "out.bedpe")
    row = table("alignments.parquet")[3]
    Path("probe.bed").write_text(f"{row['seq_b']}\t{row['end_b'] - 1}\t{row['end_b']}\n")
    hit = outside("bedtools", "pairtobed", "-a", "out.bedpe", "-b", "probe.bed").split("\t")
    assert hit[:7] == [*(str(row[f"{name}_{side}"]) for side in "ab" for name in ("seq", "start", "end")), "region3"]
    assert hit[8:10] == ["+", row["strand"]]


@pytest.mark.parametrize("options", [[], ["--side", "b"], ["--regions"]])
def test_genometools_accepts_the_gff3(run, genomes, outside, options):
    killick.write_table(killick.greedy_cluster(killick.find_mums(*genomes, translate=True)), "t.parquet")
    run("export", "t.parquet", "--to", "gff3", "-o", "out.gff3", *options)
    assert "translated_nucleotide_match" in Path("out.gff3").read_text()
    assert "is valid GFF3" in outside("gt", "gff3validator", "-typecheck", "so", "out.gff3")


def test_gff3_escapes_names_and_counts_from_one(run, outside):
    write_plain((">a;b=c", "d,e%f&é", 0, 5, 10, 15, "-"))
    run("export", "plain.parquet", "--to", "gff3", "-o", "out.gff3")
    assert Path("out.gff3").read_text().splitlines()[1].split("\t") == [
        *("%3Ea%3Bb%3Dc", "killick", "nucleotide_match", "1", "5", "5", "-", "."),
        "ID=match0;Name=region0;Target=d%2Ce%25f%26%C3%A9 11 15 +;identity=1.0000",
    ]
    assert "is valid GFF3" in outside("gt", "gff3validator", "out.gff3")


def test_the_match_list_is_mummers_own(run, genomes, outside):
    killick.write_table(killick.find_mums(*genomes, uniqueness="mummer"), "t.parquet")
    ours = run("export", "t.parquet", "--to", "mummer").out.decode()
    assert ours == outside("mummer", "-mum", "-b", "-c", "-F", "-n", "-l", "20", *genomes)


def test_mummerplot_draws_the_match_list(run, outside):
    write_plain(("x", "y", 0, 30, 100, 130, "+"), ("x", "y", 50, 70, 10, 30, "-"))
    run("export", "plain.parquet", "--to", "mummer", "-o", "list")
    outside("mummerplot", "--postscript", "-p", "drawn", "list")
    assert "1 101 100\n30 130 100\n" in Path("drawn.fplot").read_text()
    assert "51 30 100\n70 11 100\n" in Path("drawn.rplot").read_text()


def test_alignments_become_their_gap_free_runs_in_a_match_list(run, planted):
    run("export", "alignments.parquet", "--to", "mummer", "-o", "list")
    run("import", "list", "a.fa", "b.fa", "--from", "mummer", "-o", "runs.parquet")
    runs, alignments = table("runs.parquet"), table("alignments.parquet")
    assert len(runs) == planted.paf.count("M")
    assert sum(row["mismatches"] for row in runs) == sum(row["mismatches"] for row in alignments)


@pytest.mark.parametrize("to", EXPORT_FORMATS)
def test_an_empty_table_is_a_valid_file(run, write_fasta, to):
    write_fasta("a.fa", {"a": "ACGTACG"})
    killick.write_table(killick.find_mums("a.fa", "a.fa"), "t.parquet")
    outcome = run("export", "t.parquet", "--to", to, "-o", "text")
    assert outcome.status == 0 and "0 anchors" in outcome.err
    if to in ("tsv", "paf", "mummer"):
        for genomes in ((), ("a.fa", "a.fa")):
            assert run("import", "text", *genomes, "--from", to, "-o", "back.parquet").status == 0
            assert table("back.parquet") == []
    if to == "maf":
        assert list(AlignIO.parse("text", "maf")) == []


@pytest.mark.parametrize("to", EXPORT_FORMATS)
def test_batches_do_not_show(run, planted, monkeypatch, to):
    whole = run("export", "alignments.parquet", "--to", to).out
    monkeypatch.setattr(Matches, "batches", partialmethod(Matches.batches, max_bases=150))
    monkeypatch.setattr("killick.formats.mummer.BATCH_ROWS", 2)
    assert run("export", "alignments.parquet", "--to", to).out == whole


@pytest.mark.parametrize("options", [[], ["--regions"]])
def test_names_are_never_formulas_in_tsv(run, options):
    write_plain(("=1+1", "@SUM(A1)", 0, 5, 0, 5, "-"))
    run("export", "plain.parquet", "--to", "tsv", "-o", "text", *options)
    assert {"'=1+1", "'@SUM(A1)", "-"} <= set(Path("text").read_text().split())
    run("import", "text", "--from", "tsv", "-o", "back.parquet")
    assert table("back.parquet") == table("plain.parquet")


def test_coordinates_beyond_32_bits_survive(run):
    write_plain(("x", "y", 2**32 + 5, 2**32 + 50, 2**31, 2**31 + 45, "-"))
    for to in ("tsv", "mummer"):
        run("export", "plain.parquet", "--to", to, "-o", "text")
        run("import", "text", "--from", to, "-o", "back.parquet")
        assert table("back.parquet") == table("plain.parquet")


def test_what_a_format_cannot_hold_is_refused(run):
    write_plain(("track1", "y", 0, 5, 0, 9, "+"))
    assert run("export", "plain.parquet", "--to", "paf").refused("lengths", "name the genomes")
    assert run("export", "plain.parquet", "--to", "mummer").refused("gaps")
    assert run("export", "plain.parquet", "--to", "maf").refused("chain-align")
    assert run("export", "plain.parquet", "--to", "paf", "--regions").refused("--regions", status=2)
    assert run("export", "plain.parquet", "--to", "maf", "--cs").refused("--cs", status=2)
    assert run("export", "plain.parquet", "--to", "paf", "--side", "b").refused("--side", status=2)
    assert run("export", "plain.parquet", "plain.parquet", "--to", "paf").refused("both A and B", status=2)
    assert "header lines" in run("export", "plain.parquet", "--to", "bed").err
