import pyarrow as pa
import pytest

import killick
from tests.select.tables import anchor, grouped, table_of, written

TOOLS = ("maxmin-cluster", "mincard-cluster", "greedy-cluster", "msa")


def function_of(tool):
    return getattr(killick, tool.replace("-", "_"))


@pytest.fixture(scope="module")
def mums(test_data, tmp_path_factory):
    path = tmp_path_factory.mktemp("select") / "mums.parquet"
    killick.write_table(killick.find_mums(test_data / "a.fa", test_data / "b.fa"), path)
    return path


@pytest.mark.parametrize("tool", TOOLS)
def test_a_tool_writes_what_its_function_returns_and_finds_the_genes(tool, run, mums, test_data, tmp_path):
    outcome = run(tool, mums, "-o", tmp_path / "out.parquet")
    table = killick.read_table(tmp_path / "out.parquet")
    assert outcome.status == 0
    assert f"keeping {table['noise'].to_pylist().count(False)} of" in outcome.err
    assert table.equals(function_of(tool)(mums), check_metadata=True)
    assert killick.evaluate(table, test_data / "truth.tsv")["coverage"] > 0.9


def test_the_summary_of_msa_names_the_mutations(run, mums, tmp_path):
    run("maxmin-cluster", mums, "--gap", 500, "-o", tmp_path / "clusters.parquet")
    summary = run("msa", mums, "--clusters", tmp_path / "clusters.parquet", "-k", 2, "-o", tmp_path / "out").err
    assert "  reversal at chrA:" in summary
    assert "  transposition at chrA:" in summary


@pytest.mark.parametrize("tool", TOOLS)
def test_finding_nothing_is_success(tool, run, tmp_path):
    outcome = run(tool, written(tmp_path / "one", [anchor(500, 500, 20)]), "-o", tmp_path / "none")
    assert (outcome.status, "lower --min-size" in outcome.err) == (0, True)
    assert run(tool, tmp_path / "none", "-o", tmp_path / "again").status == 0
    assert {"cluster", "noise"} <= set(killick.read_table(tmp_path / "again").schema.names)


@pytest.mark.parametrize("tool", TOOLS)
def test_alignments_keep_their_columns(tool):
    table = table_of([anchor(0, 0, 300), anchor(400, 400, 300)])
    extras = {"cigar": "300=", "score": 300, "evalue": 0.0, "identity": 1.0, "bases_a": "A" * 300, "bases_b": "A" * 300}
    for name, value in extras.items():
        table = table.append_column(name, pa.array([value] * 2))
    assert list(grouped(function_of(tool)(table), "cluster", "cigar")) == [(0, "300=")]


@pytest.mark.parametrize(
    ("tool", "options"),
    [
        ("maxmin-cluster", {"k": -1}),
        ("mincard-cluster", {"k": 1001}),
        ("greedy-cluster", {"gap": 1.5}),
        ("greedy-cluster", {"threads": 0}),
        ("msa", {"k": "many"}),
        ("msa", {"min_size": -1}),
        ("msa", {"cluster_bonus": 0.5}),
    ],
)
def test_a_bad_option_is_refused_before_the_table_is_read(tool, options):
    with pytest.raises(killick.UsageError, match=next(iter(options)).replace("_", "-")):
        function_of(tool)("no such file", **options)
