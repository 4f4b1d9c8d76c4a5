import json
import random

import pyarrow as pa
import pytest

from killick import DataError, KillickWarning, evaluate, read_table
from killick.formats.gene_pairs import read_gene_pairs
from killick.genes.evaluation import score
from killick.genes.pairs import GenePairs
from killick.tables.files import load
from killick.tables.schemas import schema_violation
from tests.genes.cases import KINDS, alignment, anchor, genes_in_a_row, random_genes, random_rows
from tests.reference.gene_pairs import measures

HEADER = "gene_a\tseq_a\tstart_a\tend_a\tstrand_a\tgene_b\tseq_b\tstart_b\tend_b\tstrand_b"
PAIR = "g\ta\t100\t200\t+\th\tb\t300\t400\t-"


@pytest.fixture
def scored(tmp_path):
    def score_rows(rows, truth=f"{HEADER}\n{PAIR}\n"):
        (tmp_path / "truth").write_text(truth)
        return evaluate(pa.Table.from_pylist(rows), tmp_path / "truth")

    return score_rows


@pytest.mark.parametrize("kind", KINDS)
def test_against_the_reference(kind):
    coverages = set()
    for seed in range(25):
        chance = random.Random(seed)
        rows, a, b = random_rows(chance, kind), random_genes(chance, "a", 1), random_genes(chance, "b", 1)
        metrics = score(load(pa.Table.from_pylist(rows)), GenePairs(a, b, ["ortholog"] * 10 + ["homolog"] * 2))
        expected = measures(rows, list(zip(a.genes[:10], b.genes[:10], strict=True)))
        assert {key: metrics[key] for key in expected} == expected
        coverages.add(metrics["coverage"])
    assert len(coverages) > 2


@pytest.mark.parametrize(
    ("rows", "coverage", "sensitivity"),
    [
        ([anchor(192, 300, 50, "-")], 1, 1),
        ([anchor(193, 300, 50, "-")], 0, 1),
        ([anchor(100, 300, 4, "-"), anchor(150, 396, 20, "-")], 1, 1),
        ([anchor(100, 300, 50, "+"), anchor(200, 300, 50, "-")], 0, 0),
        ([alignment(50, 250, [(50, "="), (100, "D"), (100, "I"), (50, "=")], "-")], 0, 0),
    ],
)
def test_edges(scored, rows, coverage, sensitivity):
    metrics = scored(rows)
    assert (metrics["coverage"], metrics["anchor_sensitivity"]) == (coverage, sensitivity)


def test_one_long_gene_does_not_make_it_quadratic():
    genes = genes_in_a_row("a", 30_000)
    genes.genes[0] = genes[0]._replace(place=genes[0].place._replace(end=30_000_000))
    rows = pa.Table.from_pylist([anchor(1000 * n, 1000 * n, 20, seq_b="a") for n in range(30_000)])
    assert score(load(rows), GenePairs(genes, genes, ["ortholog"] * 30_000))["coverage"] == 1


def test_the_tool(run, test_data, tmp_path):
    command = ("evaluate", test_data / "clusters.parquet", "--truth", test_data / "truth.tsv")
    printed = run(*command)
    assert run(*command, "-o", tmp_path / "metrics").status == 0
    assert printed.out == (tmp_path / "metrics").read_bytes()
    assert schema_violation(json.loads(printed.out), "metrics") is None
    assert "Covered 30 of 30 true gene pairs" in printed.err


def test_an_empty_table_scores_nothing(test_data):
    for kind in KINDS:
        metrics = evaluate(read_table(test_data / f"{kind}.parquet").slice(0, 0), test_data / "truth.tsv")
        assert (metrics["coverage"], metrics["anchor_sensitivity"], metrics["region_sensitivity"]) == (0, 0, 0)


def test_pairs_saved_from_a_spreadsheet(test_data, tmp_path):
    header, *rows = (test_data / "truth.tsv").read_text().replace("ortholog", "Ortholog").splitlines()
    lines = ["True pairs", "", header.upper(), *rows, "\t" * 10, rows[0]]
    saved = "\r\n".join('"' + line.replace("\t", '";"') + '"' for line in lines)
    (tmp_path / "truth.csv").write_bytes(saved.encode("utf-16"))
    table = test_data / "anchors.parquet"
    assert evaluate(table, tmp_path / "truth.csv") == evaluate(table, test_data / "truth.tsv")


def test_pairs_on_records_without_rows_still_count(scored):
    assert scored([anchor(100, 300, 50, "-")], f"{HEADER}\n{PAIR}\n{PAIR.replace('b', 'c')}\n")["coverage"] == 0.5


def test_no_orthologs_is_pointed_out(scored):
    with pytest.warns(KillickWarning, match="no row whose relation is 'ortholog'"):
        assert scored([anchor(100, 300, 50, "-")], f"{HEADER}\trelation\n{PAIR}\tyes\n")["true_pairs"] == 0


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (PAIR.replace("100", "250"), "line 2: start_a is not below end_a"),
        (PAIR.replace("300", ""), "line 2: start_b is empty"),
        (PAIR.replace("+", "up"), "line 2: strand_a is 'up'"),
        (PAIR.replace("a", "chr1"), r"\('chr1'\) is one of genome A of .* \('a'\)"),
        (PAIR.translate(str.maketrans("ab", "ba")), "swap A and B"),
    ],
)
def test_broken_pairs(scored, row, message):
    with pytest.raises(DataError, match=message):
        scored([anchor(100, 300, 50)], f"{HEADER}\n{row}\n")


def test_published_pairs(real_data):
    path = real_data / "truth" / "Ac--Op.tsv"
    assert read_gene_pairs(path).relations.count("ortholog") == path.read_text().count("ortholog") > 100
