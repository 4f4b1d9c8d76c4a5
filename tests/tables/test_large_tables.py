"""What lets whole mammals through: batches, optional bases, and the packed stretches that were not searched."""

import base64
import json
import random
import zlib
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import killick
from killick import DataError
from killick.genomes.genome import genome_of
from killick.tables import files
from killick.tables.arrow import to_arrow
from killick.tables.bases import with_bases
from killick.tables.binding import bind
from killick.tables.files import load, write_matches
from killick.tables.intervals import Intervals
from killick.tables.metadata import KEY, signed
from killick.tables.packed_intervals import pack_intervals, unpack_intervals
from killick.tables.schemas import schema_violation
from tests.tables.examples import ALIGNED, RECORDS_A, A, B, ours, plain

NOT_SEARCHED = Intervals.of([0, 0, 1], [3, 90, 0], [8, 100, 70]), Intervals.of([0], [10], [11])


def packed(*steps):
    by_byte = b"".join(step.to_bytes(8, "little", signed=True)[byte:][:1] for byte in range(8) for step in steps)
    return base64.b64encode(zlib.compress(by_byte)).decode()


@pytest.mark.parametrize("name", ["t.parquet", "t.arrow"])
@pytest.mark.parametrize("rows", [slice(None), slice(0)])
def test_bases_are_spelled_a_batch_at_a_time(tmp_path, monkeypatch, name, rows):
    monkeypatch.setattr(files, "_GROUP_BASES", 5)
    whole = ours(**ALIGNED, primary=[True, False, True])[rows]
    bare = load(whole, bases=False)
    assert "bases_a" not in bare and to_arrow(with_bases(bind(bare, A, B), A, B)) == to_arrow(load(whole), (A, B))
    write_matches(bare, tmp_path / name, (A, B))
    written = killick.read_table(tmp_path / name)
    assert written.column_names == whole.column_names and written.schema.metadata == whole.schema.metadata
    assert written.drop_columns(["bases_a", "bases_b"]) == to_arrow(bare)
    for row in written.to_pylist():
        assert row["bases_a"] == RECORDS_A[row["seq_a"]][row["start_a"] : row["end_a"]]
    if name == "t.parquet":
        assert pq.read_metadata(tmp_path / name).num_row_groups == len(whole)


def test_unknown_letters_are_spelled_n():
    genome = genome_of({"x": "ACGTRN" * 9})
    row = {"seq_a": "x", "seq_b": "x", "start_a": 0, "end_a": 54, "start_b": 3, "end_b": 7, "strand": "-"}
    spelled = with_bases(bind(load(pa.Table.from_pylist([row])), genome, genome), genome, genome)
    assert (spelled["bases_a"][0], spelled["bases_b"][0]) == ("ACGTNN" * 9, "TNNA")


def test_alignments_need_neither_bases_nor_primary():
    matches = load(plain(**ALIGNED).drop_columns("bases_b"))
    assert (matches.kind, "bases_a" in matches, matches["primary"].tolist()) == ("alignments", False, [True] * 3)
    assert to_arrow(matches).column_names[-2:] == ["identity", "primary"]


def test_anchors_are_primary_without_a_column():
    matches = load(plain(primary=["mine", "own", "words"]))
    assert "primary" not in matches and matches["primary"].all()


def test_a_missing_value_is_placed_across_row_groups(tmp_path):
    pq.write_table(plain(start_a=[5, 30, None]), tmp_path / "t", row_group_size=2)
    with pytest.raises(DataError, match="row 3: start_a is missing"):
        load(tmp_path / "t")


@pytest.mark.parametrize("seed", range(20))
def test_packed_intervals_come_back(seed):
    rng = random.Random(seed)
    lengths = np.array([rng.choice((0, 1, 5, 300, 2**35)) for _ in range(6)])
    records = rng.choices(range(6), k=rng.randrange(12))
    ends = [sorted(rng.choice((0, lengths[r], rng.randint(0, lengths[r]))) for _ in "se") for r in records]
    intervals = Intervals.of(records, [start for start, _ in ends], [end for _, end in ends])
    assert list(unpack_intervals(pack_intervals(intervals, lengths), lengths)) == list(intervals)


def test_the_packing_is_as_the_manual_says():
    assert list(unpack_intervals(packed(3, 5, 82, 10, 0, 70), A.catalog.lengths)) == list(NOT_SEARCHED[0])


@pytest.mark.parametrize(
    "change",
    [
        *({"not_searched": text} for text in ("?", "AAAA", 7, packed(1), packed(5, 0), packed(9, 1, -5, 1))),
        *({"not_searched": text} for text in (packed(95, 10), packed(170, 1), packed(*[2**62] * 4))),
        {"records": [{"id": name, "length": 100, "checksum": "", "unknown_bases": 101} for name in RECORDS_A]},
    ],
)
def test_damaged_genomes_are_refused(change):
    document = json.loads(ours().schema.metadata[KEY])
    document["genomes"]["a"] |= change
    with pytest.raises(DataError, match="damaged metadata"):
        load(ours().replace_schema_metadata({KEY: json.dumps(signed(document))}))


@pytest.mark.parametrize("tool", ["chain_cluster", "greedy_cluster", "maxmin_cluster", "mincard_cluster", "msa"])
def test_what_is_known_of_the_genomes_travels_through_a_selector(tmp_path, tool):
    catalog = replace(A.catalog, circular=np.array([True, False]), unknown_bases=np.array([0, 7]))
    write_matches(replace(load(ours()), a=catalog, not_searched=NOT_SEARCHED), tmp_path / "t")
    selected = getattr(killick, tool)(tmp_path / "t")
    assert schema_violation(json.loads(selected.schema.metadata[KEY]), "table-metadata") is None
    matches = load(selected)
    assert list(map(list, matches.not_searched)) == list(map(list, NOT_SEARCHED))
    assert (matches.a.circular.tolist(), matches.a.unknown_bases.tolist()) == ([True, False], [0, 7])
    assert matches.b.circular is None


def test_binding_renumbers_what_was_not_searched():
    reordered = genome_of(dict(reversed(RECORDS_A.items())))
    bound = bind(replace(load(ours()), not_searched=NOT_SEARCHED), reordered, B)
    assert list(bound.not_searched[0]) == [(0, 0, 70), (1, 3, 8), (1, 90, 100)]
