import datetime
import json
import random

import pyarrow as pa
import pytest

from killick import DataError
from killick.genomes.genome import genome_of
from killick.tables.arrow import to_arrow
from killick.tables.binding import bind
from killick.tables.columns import TYPES
from killick.tables.files import load
from killick.tables.measures import covered
from killick.tables.metadata import KEY, signed
from killick.tables.regions import regions
from killick.tables.schemas import schema_violation
from tests.tables.examples import ALIGNED, PLACES, RECORDS_A, RECORDS_B, A, B, ours, plain

# What the row schemas can say too.
BAD_VALUES = [
    ({"start_a": [5, None, 0]}, "row 2: start_a is missing"),
    ({"seq_b": ["x", "x", None]}, "row 3: seq_b is missing"),
    ({"start_b": [1, 96, -1]}, "row 3: start_b is negative"),
    ({"end_a": [9, 34, 2**62]}, "row 3: end_a is beyond the limit"),
    ({"end_a": [9, 34, 4.5]}, "column end_a that are not int64"),
    ({"start_a": [True, False, False]}, "column start_a"),
    ({"start_a": [datetime.datetime(1970, 1, 1)] * 3}, "column start_a"),
    ({"strand": ["+", ".", "+"]}, "row 2: strand must be"),
    ({"seq_a": ["chr10", "chr2 complete", "chr2"]}, "row 2: seq_a is empty or holds white space"),
    ({"weight": [1, 0, 1]}, "row 2: weight is not positive"),
    ({"mismatches": [0, 0, -1]}, "row 3: mismatches is negative"),
    ({"frame": [0, 4, 0]}, "row 2: frame must lie"),
    ({"cluster": [0, -1, 1]}, "row 2: cluster is negative"),
    ({**ALIGNED, "identity": [1.0, 20.0, 0.0]}, "row 2: identity"),
    ({**ALIGNED, "cigar": ["4S", "4=", "4="]}, "row 1: cigar"),
    ({**ALIGNED, "cigar": ["4=", "", "4="]}, "row 2: cigar"),
    ({**ALIGNED, "cigar": ["4=", "4=", "4=7"]}, "row 3: cigar"),
    ({**ALIGNED, "bases_a": ["CGTA", "TT\tC", "GATT"]}, "row 2: cigar"),
]
BAD_COMBINATIONS = [
    ({"end_a": [9, 30, 4]}, "row 2: start_a is not below end_a"),
    ({"end_b": [5, 100, 9]}, "row 3: start_b is not below end_b"),
    ({"weight": [2**62] * 3}, "weights that add up"),
    ({"mismatches": [0, 0, 2**40]}, "column mismatches"),
    ({"cluster": [0, 1, 1]}, "row 3: its cluster has rows on another record or strand"),
    ({**ALIGNED, "cigar": ["4=", "4=1I", "4="]}, "row 2: cigar"),
    ({**ALIGNED, "cigar": ["4=", "4=", f"{2**64 + 4}="]}, "row 3: cigar"),
    ({**ALIGNED, "bases_b": ["TGC", "TGCA", "TTGC"]}, "row 1: cigar"),
    ({**ALIGNED, "evalue": [0.0, float("nan"), 1.0]}, "row 2: evalue"),
]


def with_metadata(change, sign=False):
    document = json.loads(ours().schema.metadata[KEY])
    change(document)
    return ours().replace_schema_metadata({KEY: json.dumps(signed(document) if sign else document)})


def first_record(document):
    return document["genomes"]["a"]["records"][0]


@pytest.mark.parametrize(("columns", "message"), BAD_VALUES + BAD_COMBINATIONS)
def test_bad_rows(columns, message):
    with pytest.raises(DataError, match=message):
        load(plain(**columns))


@pytest.mark.parametrize("columns", [columns for columns, _ in BAD_VALUES])
def test_the_schemas_refuse_the_same_values(columns):
    kind = "alignments" if "cigar" in columns else "clusters" if "cluster" in columns else "anchors"
    assert any(schema_violation(row, kind) for row in plain(**columns).to_pylist())


def test_what_we_write_meets_the_schemas():
    tables = {"anchors": ours(), "clusters": ours(cluster=[0, 1, 2], block=[0, 0, 1]), "alignments": ours(**ALIGNED)}
    for kind, table in tables.items():
        document = json.loads(table.schema.metadata[KEY])
        assert (document["kind"], schema_violation(document, "table-metadata")) == (kind, None)
        assert [schema_violation(row, kind) for row in table.to_pylist()] == [None] * 3
        assert all(field.type == TYPES[field.name] for field in table.schema)


def test_missing_and_doubled_columns():
    with pytest.raises(DataError, match="lacks the column strand"):
        load(plain().drop_columns("strand"))
    with pytest.raises(DataError, match="two columns named end_a"):
        load(plain().append_column("end_a", [[1, 2, 3]]))


def test_a_plain_table_gets_defaults_and_natural_order():
    table = to_arrow(load(plain(note=["a", None, "c"]))).to_pydict()
    assert (table["seq_a"], table["start_a"]) == (["chr2", "chr2", "chr10"], [0, 30, 5])
    assert (table["weight"], table["frame"], "note" in table) == ([4] * 3, [0] * 3, False)


def test_other_types_slices_and_chunks():
    types = {"seq_a": pa.dictionary(pa.int8(), pa.string()), "seq_b": pa.large_string(), "strand": pa.string_view()}
    types |= {"start_a": pa.uint8(), "end_a": pa.float64(), "start_b": pa.string()}
    others = {name: pa.array(PLACES[name]).cast(kind) for name, kind in types.items()}
    expected = to_arrow(load(plain(cluster=[0, 1, 2], noise=[False, True, False])))
    for table in (expected, plain(**others, cluster=[0, 1, 2], noise=[0, 1, 0])):
        assert to_arrow(load(pa.concat_tables([table.slice(2), table.slice(0, 0), table.slice(0, 2)]))) == expected


def test_an_empty_table_of_untyped_columns():
    matches = bind(load(pa.table({name: [] for name in PLACES})), A, B)
    assert (len(to_arrow(matches)), len(regions(matches)["start_a"])) == (0, 0)


def test_positions_past_32_bits_keep_their_order():
    starts = [2**32 + 5, 2**31, 7]
    matches = load(plain(seq_a=["c"] * 3, start_a=starts, end_a=[start + 2**32 for start in starts]))
    assert matches["start_a"].tolist() == sorted(starts)
    assert covered(matches, "a").size == 2**33 - 2


def test_any_row_order_becomes_anchor_order():
    chance = random.Random(0)
    options = {"seq_a": "pq", "start_a": (0, 1), "seq_b": "xy", "start_b": (0, 1), "end_a": (5, 6), "strand": "+-"}
    options |= {"frame": (-1, 2), "end_b": (5, 6)}
    rows = [{name: chance.choice(values) for name, values in options.items()} for _ in range(300)]
    ordered = to_arrow(load(pa.Table.from_pylist(rows))).select(list(options)).to_pylist()
    assert ordered == sorted(rows, key=lambda row: list(row.values()))


def test_regions_leave_out_noise():
    table = plain(seq_a=["c"] * 3, cluster=[7, 7, 7], noise=[False, True, False])
    found = {name: column.tolist() for name, column in regions(load(table)).items()}
    assert [found[name] for name in ("start_a", "end_a", "end_b", "anchors", "weight")] == [[0], [9], [14], [2], [8]]


def test_the_wrong_kind_names_the_tool_to_run():
    with pytest.raises(DataError, match="is an anchor table, but an alignment table is needed; run chain-align"):
        load(ours(), ["alignments"])


class TestMetadata:
    def test_it_survives_a_round_trip(self):
        matches = load(ours())
        assert (matches.a.ids, matches.a.checksums) == (A.catalog.ids, A.catalog.checksums)
        assert (matches.setting("genetic_code"), matches.setting("seen"), matches.setting("other")) == (4, 3, None)

    def test_keys_of_later_versions_are_let_through(self):
        assert len(load(with_metadata(lambda document: document.update(remark="new")))) == 3

    def test_a_newer_format(self):
        with pytest.raises(DataError, match=r"format version 2, newer .* upgrade killick"):
            load(with_metadata(lambda document: document.update(format_version=2, genomes=None)))

    @pytest.mark.parametrize("sign", [False, True])
    @pytest.mark.parametrize(
        "change",
        [
            lambda document: document.pop("steps"),
            lambda document: document.update(kind=[]),
            lambda document: document["steps"][0].update(options=3),
            lambda document: first_record(document).update(length=-1),
            lambda document: first_record(document).update(length=10**30),
            lambda document: first_record(document).update(id="chr2"),
            lambda document: first_record(document).update(id="\ud800"),
            lambda document: first_record(document).update(id="chr10\n"),
        ],
    )
    def test_damage(self, change, sign):
        with pytest.raises(DataError, match="damaged metadata"):
            load(with_metadata(change, sign))

    @pytest.mark.parametrize("raw", [b"", b"\xff", b"null", b"[" * 100_000], ids=len)
    def test_what_is_no_document(self, raw):
        with pytest.raises(DataError, match="damaged metadata"):
            load(ours().replace_schema_metadata({KEY: raw}))

    def test_rows_must_lie_in_its_records(self):
        for columns, message in (({"end_b": [5, 101, 14]}, "beyond its record"), ({"seq_b": list("xyx")}, "no record")):
            with pytest.raises(DataError, match=f"row 2: .*{message}"):
                load(plain(**columns).replace_schema_metadata(ours().schema.metadata))


class TestBinding:
    def test_the_order_of_the_records_may_differ(self):
        matches = bind(load(ours()), genome_of(dict(reversed(RECORDS_A.items()))), B)
        assert to_arrow(matches)["seq_a"].to_pylist() == ["chr2", "chr2", "chr10"]

    @pytest.mark.parametrize(
        ("records", "message"),
        [
            ({"y": RECORDS_B["x"]}, "has no record 'x'"),
            ({**RECORDS_B, "x": "A" + RECORDS_B["x"][1:]}, "'x' has another sequence"),
            ({**RECORDS_B, "plasmid": "ACGT"}, "extra record 'plasmid'"),
        ],
    )
    def test_another_genome(self, records, message):
        with pytest.raises(DataError, match=f"other.fa is not genome B of .*{message}; give the genomes"):
            bind(load(ours()), A, genome_of(records, "other.fa"))

    @pytest.mark.parametrize("table", [ours(), plain()])
    def test_swapped_genomes(self, table):
        with pytest.raises(DataError, match="swap the two genomes"):
            bind(load(table), B, A)

    def test_a_plain_table_must_fit(self):
        with pytest.raises(DataError, match="'x' is too short"):
            bind(load(plain(end_b=[5, 101, 14])), A, B)

    def test_an_empty_checksum_stands_for_any_sequence_of_that_length(self):
        matches = load(with_metadata(lambda document: first_record(document).update(checksum="")))
        assert len(bind(matches, genome_of({**RECORDS_A, "chr10": "T" * 100}), B)) == 3
        with pytest.raises(DataError, match="another sequence"):
            bind(matches, genome_of({**RECORDS_A, "chr10": "T" * 101}), B)
