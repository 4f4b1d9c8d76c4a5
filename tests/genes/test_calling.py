import random
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

from killick import DataError, UsageError, call_genes, evaluate, read_genome, read_table
from killick.formats.gene_pairs import PAIR_COLUMNS, read_gene_pairs
from killick.genes.calling import pair_genes
from killick.genes.pairs import GenePair
from killick.genomes.genes import genes_of
from killick.genomes.transcripts import Location
from killick.tables.arrow import to_arrow
from killick.tables.files import load
from tests.genes.cases import KINDS, alignment, anchor, build_gene, genes_in_a_row, random_genes, random_rows
from tests.reference.gene_pairs import links


def called(rows, a=None, b=None, **options):
    matches = load(pa.Table.from_pylist(rows))
    return pair_genes(matches, a or genes_in_a_row("a", 20), b or genes_in_a_row("b", 20), **options)


def match(gene_a, gene_b, length=900, **more):
    return anchor(1000 * gene_a, 1000 * gene_b, length, **more)


def having(pairs, **values):
    chosen = [pair for pair in pairs if values.items() <= pair._asdict().items()]
    return [pair.gene_a + pair.gene_b for pair in chosen]


@pytest.mark.parametrize("kind", KINDS)
def test_links_against_the_reference(kind):
    for seed in range(20):
        chance = random.Random(seed)
        rows, a, b = random_rows(chance, kind), random_genes(chance, "a", 3), random_genes(chance, "b", 3)
        rows = to_arrow(load(pa.Table.from_pylist(rows))).to_pylist()
        pairs, expected = called(rows, a, b, min_overlap=1), links(rows, a.genes, b.genes)
        assert sorted((pair.gene_a, pair.gene_b) for pair in pairs) == sorted(expected)
        for pair in pairs:
            found = pair.identity, pair.aligned_a, pair.aligned_b
            assert found == pytest.approx(expected[pair.gene_a, pair.gene_b], abs=1e-4)


def test_orthologs_are_each_others_best():
    pairs = called([match(0, 0, 900), match(0, 9, 500), match(9, 9, 300), match(15, 4, 100)])
    assert having(pairs, relation="ortholog") == ["a0b0", "a15b4"]
    assert having(pairs, relation="homolog") == ["a0b9", "a9b9"]


def test_identity_counts_as_well_as_length():
    pairs = called([alignment(0, 0, [(400, "="), (500, "X")]), alignment(0, 9000, [(700, "=")])])
    assert having(pairs, relation="ortholog") == ["a0b9"]


def test_neighbours_break_a_tie_and_nothing_else_does():
    copies = [match(5, 2), match(5, 15, 895)]
    assert having(called([match(5, 2), match(5, 15)]), relation="ortholog") == []
    assert having(called([*copies, match(6, 16)]), relation="ortholog") == ["a5b15", "a6b16"]
    assert having(called([match(5, 2), match(5, 15, 700), match(6, 16)]), relation="ortholog") == ["a5b2", "a6b16"]


def test_tandem_copies_pair_off_in_order():
    rows = [match(0, 0), *(match(a, b) for a in (1, 2, 3) for b in (1, 2, 3)), match(4, 4)]
    assert having(called(rows), relation="ortholog") == [f"a{n}b{n}" for n in range(5)]


def test_conserved_order():
    pairs = called([match(0, 0), match(3, 1), match(7, 5), match(10, 15), match(11, 14)])
    assert having(pairs, conserved_order=True) == ["a0b0", "a3b1"]


def test_a_reversal_keeps_its_order():
    b = genes_of("b", [build_gene(f"b{n}", "b", [Location(1000 * n, 1000 * n + 900, -1)]) for n in range(3)])
    assert having(called([anchor(0, 0, 2900, "-")], b=b), conserved_order=True) == ["a0b2", "a1b1", "a2b0"]


def test_order_does_not_run_on_into_the_next_record():
    b = genes_of("b", [build_gene(name, name, [Location(0, 900, 1)]) for name in "pq"])
    pairs = called([match(0, 0, seq_b="p"), match(1, 0, seq_b="q")], b=b)
    assert having(pairs, relation="ortholog", conserved_order=False) == ["a0p", "a1q"]


def test_what_lies_between_the_parts_of_a_gene_is_not_in_it():
    a = genes_of("a", [build_gene("round", "a", [(9900, 10_000, 1), (0, 100, 1)])])
    assert called([match(5, 5)], a) == []
    (pair,) = called([anchor(0, 100, 100), anchor(9900, 0, 100)], a)
    assert (pair.start_a, pair.end_a, pair.aligned_a) == (9900, 10_000, 1)


def test_the_least_overlap():
    assert [len(called([match(0, 0, length)])) for length in (19, 20)] == [0, 1]
    assert [len(called([alignment(0, 0, [(length, "=")])])) for length in (59, 60)] == [0, 1]
    assert called([match(0, 0, 99)], min_overlap=100) == []


def test_a_row_with_unequal_sides_pairs_no_genes():
    with pytest.raises(DataError, match=r"gaps but no CIGAR.*run chain-align"):
        called([anchor(0, 0, 2000) | {"end_b": 4000}])


@pytest.mark.parametrize("kind", KINDS)
def test_the_simulated_orthologs_come_back(run, test_data, tmp_path, kind):
    table, output = test_data / f"{kind}.parquet", tmp_path / "genes.tsv"
    outcome = run("call-genes", table, "--genes-a", test_data / "a.gb", "--genes-b", test_data / "b.gff3", "-o", output)
    assert "30 of them orthologs" in outcome.err

    def orthologs(path):
        a, b, relations = read_gene_pairs(path)
        return [(a[n][:3], b[n][:3]) for n, relation in enumerate(relations) if relation == "ortholog"]

    assert orthologs(output) == orthologs(test_data / "truth.tsv")
    assert evaluate(table, output)["coverage"] == 1


@pytest.mark.parametrize("kind", KINDS)
def test_finding_nothing_gives_an_empty_table(test_data, kind):
    table = read_table(test_data / f"{kind}.parquet").slice(0, 0)
    pairs = call_genes(table, read_genome(test_data / "a.gb"), test_data / "b.bed")
    assert (len(pairs), pairs.column_names[:11]) == (0, list(PAIR_COLUMNS))
    assert pairs.column_names == list(GenePair._fields)


def test_refusals(test_data):
    table, a, b = (test_data / name for name in ("anchors.parquet", "a.bed", "b.bed"))
    with pytest.raises(DataError, match="swap A and B"):
        call_genes(table, b, a)
    with pytest.raises(DataError, match=r"a\.fa has no genes"):
        call_genes(table, read_genome(test_data / "a.fa"), b)
    with pytest.raises(UsageError, match="--min-overlap"):
        call_genes(table, a, b, min_overlap=0)


def test_a_name_does_not_become_a_formula(run, test_data, tmp_path):
    (tmp_path / "a.bed").write_text((test_data / "a.bed").read_text().replace("A_", "=A_"))
    genes = ("--genes-a", tmp_path / "a.bed", "--genes-b", test_data / "b.bed")
    assert b"\n'=A_0001\t" in run("call-genes", test_data / "anchors.parquet", *genes, "-o", "-").out


def test_secondary_rows_link_homologs_and_decide_nothing():
    primary = alignment(0, 0, [(810, "="), (90, "X")]) | {"primary": True}
    secondary = [alignment(a, b, [(900, "=")]) | {"primary": False} for a, b in ((5000, 0), (0, 0), (9000, 9000))]
    pairs = called([primary, *secondary])
    assert having(pairs, relation="ortholog", identity=0.9) == ["a0b0"]
    assert having(pairs, relation="homolog", identity=1) == ["a5b0", "a9b9"]


def test_a_nested_gene_takes_its_own_kind_though_its_host_aligns_more():
    a = genes_of("a", [build_gene("short", "a", [(0, 700, 1)])])
    b = genes_of("b", [build_gene("Host", "b", [(0, 2100, 1)]), build_gene("Short", "b", [(0, 640, 1)])])
    assert having(called([alignment(0, 0, [(2100, "=")])], a, b), relation="ortholog") == ["shortShort"]


def test_order_runs_on_round_a_circle_but_not_round_a_line():
    matches = load(pa.Table.from_pylist([match(19, 4), match(0, 5)]))
    for is_circular in (True, False):
        shaped = replace(matches, a=replace(matches.a, circular=np.array([is_circular])))
        pairs = pair_genes(shaped, genes_in_a_row("a", 20), genes_in_a_row("b", 20))
        assert [pair.conserved_order for pair in pairs] == [is_circular] * 2


def test_batches_change_nothing(monkeypatch):
    chance = random.Random(0)
    case = random_rows(chance, "alignments"), random_genes(chance, "a", 3), random_genes(chance, "b", 3)
    whole = called(*case, min_overlap=1)
    monkeypatch.setattr("killick.genes.stretches._BATCH_ROWS", 2)
    monkeypatch.setattr("killick.genes.links.MAX_RECORDS", 3)
    assert len(whole) > 3
    assert called(*case, min_overlap=1) == whole


def test_pseudogenes_are_marked():
    a = genes_of("a", [build_gene("broken", "a", [(0, 900, 1)])._replace(is_pseudogene=True)])
    assert having(called([match(0, 0)], a), pseudogene_a=True, pseudogene_b=False) == ["brokenb0"]
