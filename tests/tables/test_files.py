import gzip
import io
import json
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from killick import DataError, UsageError, read_genome, read_table, write_table
from killick.tables import buffers
from killick.tables.arrow import to_arrow
from killick.tables.binding import bind
from killick.tables.files import load, write_batches
from killick.tables.metadata import KEY
from killick.tables.schemas import schema_violation
from tests.tables.examples import ALIGNED, PLACES, ours, plain


@pytest.fixture
def as_bytes(tmp_path, capsysbinary):
    def write(table, name):
        write_table(table, name if name == "-" else tmp_path / name)
        return capsysbinary.readouterr().out if name == "-" else (tmp_path / name).read_bytes()

    return write


@pytest.fixture
def from_bytes(monkeypatch):
    def read(content):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        return read_table("-")

    return read


@pytest.mark.parametrize(("name", "magic"), [("t.dat", b"PAR1"), ("t.arrow", b"ARROW1"), ("-", b"\xff" * 4)])
@pytest.mark.parametrize("table", [ours(), ours().slice(0, 0), ours(cluster=[0, 1, 2]), ours(**ALIGNED)])
def test_round_trip(as_bytes, from_bytes, table, name, magic):
    content = as_bytes(table, name)
    assert content.startswith(magic)
    assert from_bytes(content).equals(table, check_metadata=True)
    assert from_bytes(gzip.compress(content)) == table


@pytest.mark.parametrize("name", ["t.parquet", "t.arrow", "-"])
def test_a_table_cut_anywhere_is_refused(as_bytes, from_bytes, name):
    content = as_bytes(ours(), name)
    for size in [*range(8, len(content), 97), len(content) - 8, len(content) - 1]:
        with pytest.raises(DataError, match="standard input is cut off or damaged"):
            from_bytes(content[:size])


def test_a_changed_bit_in_parquet_is_noticed(as_bytes, from_bytes):
    content = bytearray(as_bytes(ours(), "t.parquet"))
    chunk = pq.read_metadata(pa.BufferReader(content)).row_group(0).column(2)
    content[chunk.data_page_offset + chunk.total_compressed_size - 1] ^= 1
    with pytest.raises(DataError, match="damaged"):
        from_bytes(content)


def test_a_pipe_from_a_failed_tool_is_not_taken_for_whole(capsysbinary, from_bytes):
    def batches():
        yield ours()
        raise MemoryError

    with pytest.raises(MemoryError):
        write_batches(ours().schema, batches(), "-")
    with pytest.raises(DataError, match="cut off"):
        from_bytes(capsysbinary.readouterr().out)


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "is empty"), (gzip.compress(b">a\nACGT"), "looks like a genome"), (b"seq_a\tseq_b\n", "killick import")],
    ids=["empty", "genome", "text"],
)
def test_other_files_are_named(from_bytes, content, message):
    with pytest.raises(DataError, match=message):
        from_bytes(content)


def test_no_table_goes_to_a_terminal(monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with pytest.raises(UsageError, match="not text for a terminal"):
        write_table(ours(), "-")


def test_frames_of_other_libraries(tmp_path):
    pandas, polars, duckdb = (pytest.importorskip(name) for name in ("pandas", "polars", "duckdb"))
    write_table(plain(), tmp_path / "expected")
    frames = [
        pandas.DataFrame(PLACES).astype({"seq_a": "category", "start_a": "Int32"}).iloc[[2, 0, 1]],
        polars.DataFrame(PLACES).cast({"seq_a": polars.Categorical, "strand": polars.Enum(["-", "+"])}),
        duckdb.from_arrow(plain()),
    ]
    for frame in frames:
        write_table(frame, tmp_path / "table")
        assert read_table(tmp_path / "table") == to_arrow(load(frame)) == read_table(tmp_path / "expected")
    with pytest.raises(DataError, match="mixed types"):
        load(pandas.DataFrame({**PLACES, "seq_a": [1, "X", 2]}))
    with pytest.raises(UsageError, match="not dict"):
        write_table(PLACES, tmp_path / "table")


def test_text_beyond_one_arrow_chunk(monkeypatch):
    expected = ours(**ALIGNED)
    monkeypatch.setattr(buffers, "_MAX_CHUNK_BYTES", 9)
    assert ours(**ALIGNED)["cigar"].num_chunks > 1
    assert ours(**ALIGNED) == expected


@pytest.mark.parametrize("kind", ["anchors", "clusters", "alignments"])
def test_stored_tables_go_on_opening(test_data, kind):
    stored = pq.read_table(test_data / f"{kind}.parquet")
    document = json.loads(stored.schema.metadata[KEY])
    assert (document["format_version"], schema_violation(document, "table-metadata")) == (1, None)
    assert {schema_violation(row, kind) for row in stored.to_pylist()} == {None}
    opened = read_table(test_data / f"{kind}.parquet")
    if kind == "alignments":
        stored = stored.append_column("primary", [[True] * len(stored)])
    assert opened == stored and json.loads(opened.schema.metadata[KEY]) == document
    genomes = read_genome(test_data / "a.fa"), read_genome(test_data / "b.gb")
    assert len(bind(load(test_data / f"{kind}.parquet", [kind]), *genomes)) == len(stored)
