from collections import Counter
from pathlib import Path

import pytest
from Bio import Align, SearchIO

import killick
from killick.tables.files import load
from tests.reference.alignments import columns_of
from tests.reference.sequences import reverse_complement


@pytest.fixture
def overlapping(run, planted, write_fasta):
    """The planted alignments, and three more records of B: with primary rows on a1, with a secondary, and with none."""
    a1 = planted.a["a1"]
    b = planted.b | {"copy": a1[5:300] + reverse_complement(a1[20:200]), "weak": a1[:40], "lone": "ACGT"}
    write_fasta("b.fa", b)
    line = "{}\t{}\t{}\t{}\t{}\ta1\t{length}\t{}\t{}\t1\t1\t60\ttp:A:{}\tcg:Z:{}M\n"
    rows = [
        ("copy", 475, 0, 295, "+", 5, 300, "P", 295),
        ("copy", 475, 295, 475, "-", 20, 200, "P", 180),
        ("copy", 475, 0, 30, "+", 50, 80, "S", 30),
        ("weak", 40, 0, 40, "+", 0, 40, "S", 40),
    ]
    Path("in.paf").write_text(planted.paf + "".join(line.format(*row, length=len(a1)) for row in rows))
    assert run("import", "in.paf", "a.fa", "b.fa", "--from", "paf", "-o", "alignments.parquet").status == 0
    return load("alignments.parquet")


def best_partners(table):
    """For each base of A, the base of B in the primary row with the highest score over it; None in a gap."""
    partners = {}
    for row in sorted(range(len(table)), key=lambda row: -table["score"][row]):
        record_a, record_b = table.a.ids[table["seq_a"][row]], table.b.ids[table["seq_b"][row]]
        for kind, a, b in columns_of(table, row):
            if table["primary"][row] and kind != "I":
                partners.setdefault((record_a, a), None if kind == "D" else (record_b, b))
    return {place: partner for place, partner in partners.items() if partner}


def test_a_chain_file_pairs_each_base_of_a_once(run, overlapping):
    assert run("export", "alignments.parquet", "--to", "chain", "-o", "out.chain").status == 0
    pairs = []
    for chain in Align.parse("out.chain", "chain"):
        pairs += [((chain.target.id, a), (chain.query.id, b)) for a, b in chain.indices.T.tolist() if min(a, b) >= 0]
    assert sorted(pairs) == sorted(best_partners(overlapping).items())


def test_crossmap_lifts_every_base(run, overlapping, outside):
    run("export", "alignments.parquet", "--to", "chain", "-o", "out.chain")
    places = [
        (name, at) for name, length in zip(["a1", "a2"], overlapping.a.lengths, strict=True) for at in range(length)
    ]
    Path("a.bed").write_text("".join(f"{name}\t{at}\t{at + 1}\t{number}\n" for number, (name, at) in enumerate(places)))
    outside("CrossMap", "bed", "out.chain", "a.bed", "b.bed")
    lifted = [line.split("\t") for line in Path("b.bed").read_text().splitlines()]
    assert {places[int(number)]: (name, int(at)) for name, at, _, number in lifted} == best_partners(overlapping)


def test_sam_has_one_primary_line_for_each_record(run, overlapping):
    lines = [line.split("\t") for line in run("export", "alignments.parquet", "--to", "sam").out.decode().splitlines()]
    flags = [(fields[0], int(fields[1])) for fields in lines if not fields[0].startswith("@")]
    assert Counter(name for name, flag in flags if not flag & (256 | 2048)) == Counter(overlapping.b.ids)
    added = [("copy", 0), ("copy", 256), ("copy", 2048 + 16), ("lone", 4), ("weak", 0)]
    assert sorted(flag for flag in flags if flag[0] not in ("b1", "b2")) == added


def test_sam_places_every_base(run, overlapping):
    run("export", "alignments.parquet", "--to", "sam", "-o", "out.sam")
    lines = [line.split("\t") for line in Path("out.sam").read_text().splitlines() if line[0] != "@"]
    assert len(lines) == len(overlapping) + 1
    for row, (name, flag, _, start, _, cigar, _, _, _, bases, *_) in zip(range(len(overlapping)), lines, strict=False):
        clip = int(head) if (head := cigar.partition("H")[0]).isdigit() else 0
        is_reverse, length = int(flag) & 16, overlapping.b.lengths[overlapping.b.numbers[name]]
        assert (int(start) - 1, length - clip - 1 if is_reverse else clip) == columns_of(overlapping, row)[0][1:]
        assert (reverse_complement(bases) if is_reverse else bases) == overlapping["bases_b"][row]


def test_samtools_sorts_indexes_and_counts_the_same_differences(run, overlapping, outside):
    run("export", "alignments.parquet", "--to", "sam", "-o", "out.sam")
    outside("samtools", "sort", "-o", "out.bam", "out.sam")
    outside("samtools", "index", "out.bam")

    def distances(text):
        return sorted(
            (line.split("\t")[:4], line.split("NM:i:")[1].split()[0]) for line in text.splitlines() if "NM:" in line
        )

    recounted = distances(outside("samtools", "calmd", "out.bam", "a.fa"))
    assert recounted == distances(Path("out.sam").read_text())
    assert len(recounted) == len(overlapping)


def test_sam_refuses_a_name_that_would_read_as_a_header(run, write_fasta, genomes):
    write_fasta("b.fa", {"@b": "ACGT"})
    killick.write_table(killick.find_mums(genomes[0], "b.fa"), "mums.parquet")
    assert run("export", "mums.parquet", "--to", "sam").refused("'@b'", "rename")


def test_biopython_reads_the_blast_table(run, overlapping):
    run("export", "alignments.parquet", "--to", "blast", "-o", "out.tsv")
    found = [
        (hsp.hit_id, *hsp.hit_range, hsp.query_id, *hsp.query_range, hsp.hit_strand < 0, hsp.aln_span, hsp.mismatch_num)
        for query in SearchIO.to_dict(SearchIO.parse("out.tsv", "blast-tab")).values()
        for hsp in query.hsps
    ]
    expected = [
        (
            *(row["seq_a"], row["start_a"], row["end_a"], row["seq_b"], row["start_b"], row["end_b"]),
            *(row["strand"] == "-", len(columns_of(overlapping, number)), row["mismatches"]),
        )
        for number, row in enumerate(killick.read_table("alignments.parquet").to_pylist())
    ]
    assert sorted(found) == sorted(expected)
