import random
import re

import pyarrow as pa
import pytest

import killick
from killick.genomes.genome import genome_of
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from tests.reference.alignment import replay
from tests.reference.sequences import random_bases, random_pair, reverse_complement


def anchor(start_a, start_b, length, strand="+"):
    places = {"start_a": start_a, "end_a": start_a + length, "start_b": start_b, "end_b": start_b + length}
    return {"seq_a": "a", "seq_b": "b", "strand": strand, **places}


def align(anchors, a, b, **options):
    return killick.chain_align(pa.Table.from_pylist(anchors), genome_of({"a": a}), genome_of({"b": b}), **options)


def replay_all(table, a, b):
    pairs = [pair for row in table.to_pylist() for pair in replay(row, a, b)]
    assert len(pairs) == len(set(pairs)), "a pair of bases is aligned twice"


@pytest.mark.parametrize("divergence", [0.3, 3])
def test_every_cigar_replays_on_both_strands(divergence, backend):
    simulation = simulate(Settings(length=20_000, divergence=divergence, contigs=4, indels=0.1))
    a, b = simulation.a.sequences, simulation.b.sequences
    genomes = genome_of(a), genome_of(b)
    table = killick.chain_align(killick.find_segments(*genomes), *genomes)
    assert set(table["strand"].to_pylist()) == {"+", "-"}
    replay_all(table, a, b)
    translated = [row for row in table.to_pylist() if row["frame"]]
    assert divergence < 1 or {row["frame"] > 0 for row in translated} == {True, False}
    assert all(int(gap) % 3 == 0 for row in translated for gap in re.findall(r"(\d+)[ID]", row["cigar"]))


@pytest.mark.parametrize("translate", [False, True])
def test_awkward_genomes_replay_at_any_thread_count(translate):
    aligned = 0
    for seed in range(25):
        a, b = random_pair(seed, 600)
        genomes = genome_of(a), genome_of(b)
        anchors = killick.find_mems(*genomes, min_length=4 if translate else 9, translate=translate)
        table = killick.chain_align(anchors, *genomes, max_evalue=100)
        replay_all(table, a, b)
        assert table.equals(killick.chain_align(anchors, *genomes, max_evalue=100, threads=3), check_metadata=True)
        aligned += len(table)
    assert aligned > 50


def test_one_anchor_grows_to_both_ends_and_many_give_the_same_alignment():
    a = random_bases(random.Random(1), 50_000)
    for anchors in ([anchor(25_000, 25_000, 10)], [anchor(start, start, 10) for start in range(0, 50_000, 5000)]):
        assert align(anchors, a, a)["cigar"].to_pylist() == ["50000="]
    assert align([anchor(100, 49_890, 10, "-")], a, reverse_complement(a))["cigar"].to_pylist() == ["50000="]


def test_strong_neighbours_are_joined_across_an_indel_and_weak_ones_are_not():
    rng = random.Random(2)
    for flank, expected in ((4000, ["4000=200I4000="]), (100, ["100=", "100="])):
        left, right = random_bases(rng, flank), random_bases(rng, flank)
        anchors = [anchor(0, 0, flank), anchor(flank, flank + 200, flank)]
        assert align(anchors, left + right, left + "NNNNANNNNN" * 20 + right)["cigar"].to_pylist() == expected


def test_no_alignment_crosses_a_gap_of_the_assembly():
    bases = random_bases(random.Random(6), 8000)
    scaffold = bases[:4000] + "N" * 20 + bases[4020:]
    assert align([anchor(0, 0, 100)], bases, scaffold)["cigar"].to_pylist() == ["4000=", "3980="]


def test_a_match_that_is_only_a_simple_repeat_is_not_significant():
    rng = random.Random(3)
    a, b = (random_bases(rng, 20_000) + "CAG" * 200 + random_bases(rng, 20_000) for _ in "ab")
    assert len(align([anchor(20_000, 20_000, 600)], a, b)) == 0


def test_the_cutoff_applies_to_the_e_value():
    rng = random.Random(4)
    shared = random_bases(rng, 60)
    a, b = (random_bases(rng, 5000) + shared for _ in "ab")
    (evalue,) = align([anchor(5000, 5000, 60)], a, b)["evalue"].to_pylist()
    assert 1e-25 < evalue < 1e-10
    assert len(align([anchor(5000, 5000, 60)], a, b, max_evalue=evalue / 2)) == 0


def test_anchors_of_any_shape_are_safe_at_the_records_edges():
    rng = random.Random(5)
    a = random_bases(rng, 200)
    spans = [(0, 1), (0, 2), (0, 200), (197, 200), (199, 200), (50, 61)]
    anchors = [
        {**anchor(0, 0, 1, strand), "start_a": x[0], "end_a": x[1], "start_b": y[0], "end_b": y[1], "frame": frame}
        for x in spans
        for y in spans
        for strand in "+-"
        for frame in (0, 1, -2)
    ]
    table = align(anchors, a, a, max_evalue=1000)
    replay_all(table, {"a": a}, {"b": a})
    assert "200=" in table["cigar"].to_pylist()


def test_rows_with_unplaced_gaps_are_aligned_whole():
    rng = random.Random(7)
    parts = [random_bases(rng, length) for length in (3000, 300, 4000, 200, 3500)]
    a, b = "".join(parts), "".join(parts[::2])
    table = align([{**anchor(0, 0, len(b)), "end_a": len(a)}], a, b)
    assert sum(row["end_b"] - row["start_b"] for row in table.to_pylist()) == len(b)
    assert min(table["identity"].to_pylist()) > 0.9


def test_an_inversion_that_was_imported_as_secondary_without_a_cigar_becomes_primary(run, tmp_path):
    rng = random.Random(8)
    before, turned, after = (random_bases(rng, 3000) for _ in range(3))
    a, b = genome_of({"a": before + turned + after}), genome_of({"b": before + reverse_complement(turned) + after})
    rows = [
        "b 9000 0 9000 + a 9000 0 9000 6000 9050 60 tp:A:P",
        "b 9000 3000 6000 - a 9000 3000 6000 3000 3000 0 tp:A:S",
    ]
    (tmp_path / "rows.paf").write_text("".join(row.replace(" ", "\t") + "\n" for row in rows))
    run("import", tmp_path / "rows.paf", "--from", "paf", "-o", tmp_path / "rows.parquet")
    aligned = killick.chain_align(tmp_path / "rows.parquet", a, b).to_pylist()
    assert [row["strand"] for row in aligned if row["primary"]] == ["+", "-", "+"]


def test_a_copy_within_a_long_array_is_not_followed_from_end_to_end():
    rng = random.Random(9)
    array = random_bases(rng, 1000) * 300
    a = random_bases(rng, 5000) + array + random_bases(rng, 5000)
    in_order = [anchor(start, start, 100) for start in range(0, len(a) - 100, 5000)]
    rows = align([*in_order, anchor(140_000, 160_000, 100)], a, a[:-1]).to_pylist()
    places = [(row["start_a"], row["end_a"], row["primary"]) for row in rows]
    assert places == [(0, len(a) - 1, True), (90_000, 190_100, False)]


def test_its_own_alignments_come_back(test_data):
    genomes = test_data / "a.fa", test_data / "b.fa"
    first = killick.compare(*genomes).alignments
    again = killick.chain_align(first, *genomes)
    assert sum(again["weight"].to_pylist()) == pytest.approx(sum(first["weight"].to_pylist()), rel=0.01)


def test_a_match_too_weak_for_the_whole_genomes_is_found_between_its_neighbours():
    rng = random.Random(8)
    left, weak, right = (random_bases(rng, length) for length in (2000, 21, 2000))
    a, b = (
        left + random_bases(rng, 900) + weak + random_bases(rng, 900) + right + random_bases(rng, 200_000) for _ in "ab"
    )
    assert len(align([anchor(2900, 2900, 21)], a, b)) == 0
    table = align([anchor(0, 0, 2000), anchor(3821, 3821, 2000)], a, b)
    assert any(row["start_a"] <= 2903 and 2918 <= row["end_a"] < 3500 for row in table.to_pylist())


def test_the_wrong_genomes_get_one_sentence(run, test_data, tmp_path):
    a, b, out = test_data / "a.fa", test_data / "b.fa", tmp_path / "out"
    assert run("chain-align", test_data / "anchors.parquet", b, a, "-o", out).refused("swap")
    assert not out.exists()


def test_touching_anchors_are_taken_as_they_are_only_while_they_match():
    rng = random.Random(5)
    left, right = random_bases(rng, 900), random_bases(rng, 900)
    a = left + random_bases(rng, 900) + right
    b = "".join(stretch[:450] + "GGG" + stretch[450:] for stretch in (left, random_bases(rng, 900), right))
    # Light anchors end to end, as find-segments gives for distant DNA, but those in the middle are false.
    starts = [(450 * half, 450 * half + 3 * ((half + 1) // 2)) for half in range(6)]
    rows = align([anchor(*start, 450) | {"weight": 200} for start in starts], a, b)
    replay_all(rows, {"a": a}, {"b": b})
    assert [round(row[edge], -2) for row in rows.to_pylist() for edge in ("start_a", "end_a")] == [0, 900, 1800, 2700]
