import random
from collections import Counter

import pytest

import killick
from killick.genomes.genome import genome_of
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.tables.metadata import last_findings
from tests.select.tables import anchor, anchors_of, assert_valid_blocks, grouped, table_of


def line(a, b, count, strand="+", **names):
    """Anchors 100 bases apart, in the square whose lowest corner is (a, b)."""
    steps = range(count) if strand == "+" else range(count - 1, -1, -1)
    return [anchor(a + 100 * i, b + 100 * step, 30, strand, **names) for i, step in enumerate(steps)]


def flipped_b(anchors, top=10**6):
    return [x._replace(start_b=top - x.end_b, end_b=top - x.start_b, strand="+-"[x.strand == "+"]) for x in anchors]


BACKBONE = line(0, 0, 20) + line(3000, 3000, 20) + line(5600, 5000, 30) + line(9100, 9100, 20)
REVERSAL, MOVED, MOVED_AND_REVERSED = line(2000, 2000, 10, "-"), line(5000, 8000, 6), line(8600, 12000, 5, "-")
REARRANGED = BACKBONE + REVERSAL + MOVED + MOVED_AND_REVERSED


@pytest.mark.parametrize("k", ["auto", 3, 20])
@pytest.mark.parametrize("turn", [list, flipped_b])
def test_each_kind_of_mutation_is_named_with_its_place_and_gain(k, turn):
    table = killick.msa(table_of(turn(REARRANGED)), k=k)
    assert grouped(table, "block") == dict(enumerate(map(turn, (BACKBONE, REVERSAL, MOVED, MOVED_AND_REVERSED))))
    assert [
        (x["kind"], x["block"], x["start_a"], x["end_a"], x["gain"]) for x in last_findings(table)["mutations"]
    ] == [
        ("reversal", 1, 2000, 2930, 300),
        ("transposition", 2, 5000, 5530, 180),
        ("reversed transposition", 3, 8600, 9030, 150),
    ]


def test_clusters_end_at_long_gaps_and_where_a_mutation_lies_between():
    table = killick.msa(table_of(REARRANGED + line(20_000, 20_000, 4)))
    assert [len(rows) for rows in grouped(table, "cluster").values()] == [20, 10, 20, 6, 30, 5, 20, 4]
    assert not any(table["noise"].to_pylist())
    joined = line(0, 0, 5) + line(2430, 2430, 5)
    assert [len(grouped(killick.msa(table_of(joined), gap=gap), "cluster")) for gap in (1999, 2000)] == [2, 1]


def test_min_size_drops_light_blocks():
    assert set(anchors_of(killick.msa(table_of(REARRANGED), k=3, min_size=180))) == {*BACKBONE, *REVERSAL, *MOVED}
    assert killick.msa(table_of(REARRANGED), k=3, min_size=2701).num_rows == 0


def test_a_block_that_receives_another_is_split_if_k_allows():
    host = line(0, 21_000, 10) + line(1000, 22_500, 12)
    rows = host + line(3000, 0, 100) + line(14_000, 22_000, 4, "-")
    assert killick.msa(table_of(rows), k=3, min_size=0).num_rows == len(rows)
    assert killick.msa(table_of(rows), k=2, min_size=0).num_rows == len(rows) - 4


def test_the_bonus_lets_a_cluster_outweigh_scattered_anchors():
    cluster, scattered = line(9000, 0, 3), [anchor(2500 * i, 2500 * i + 1000, 30) for i in range(4)]
    table = table_of(cluster + scattered)
    options = {"k": 0, "min_size": 0, "clusters": killick.maxmin_cluster(table)}
    assert anchors_of(killick.msa(table, cluster_bonus=1, **options)) == scattered
    assert anchors_of(killick.msa(table, cluster_bonus=1.5, **options)) == cluster


@pytest.mark.parametrize("turn", [list, flipped_b])
def test_what_fits_between_the_anchors_of_an_unfolded_cluster_is_kept(turn):
    cluster, fitting = line(0, 0, 5), [anchor(140, 150), anchor(160, 170), anchor(350, 350)]
    misfits = [anchor(150, 130, 5), anchor(240, 340), anchor(250, 250, strand="-")]
    clusters = killick.maxmin_cluster(table_of(turn(cluster)))
    result = killick.msa(table_of(turn(cluster + fitting + misfits)), k=2, min_size=0, clusters=clusters)
    assert set(anchors_of(result)) == set(turn(cluster + fitting))
    assert_valid_blocks(result, 0)


def test_clusters_of_other_anchors_are_refused():
    clusters = killick.maxmin_cluster(table_of(line(7, 7, 5)))
    with pytest.raises(killick.DataError, match="lacks"):
        killick.msa(table_of(BACKBONE), clusters=clusters)
    with pytest.raises(killick.DataError, match="a cluster table is needed"):
        killick.msa(table_of(BACKBONE), clusters=table_of(BACKBONE))


def noise(rng, count, side, **names):
    places = ((rng.randrange(side), rng.randrange(side)) for _ in range(count))
    return [anchor(a, b, 20 + int(rng.expovariate(1)), rng.choice("+-"), **names) for a, b in places]


def test_noise_alone_gives_nothing():
    rng = random.Random(3)
    assert [killick.msa(table_of(noise(rng, count, 10**6))).num_rows for count in (1, 5, 60, 3000)] == [0] * 4


def test_a_draft_gives_the_same_blocks_in_any_order_and_orientation():
    rng = random.Random(1)
    true, chance = {}, {}
    for number in range(300):
        names = {"seq_a": f"a{number}", "seq_b": f"b{number}"}
        true[number] = line(0, 0, 12, **names) + line(1200, 1200, 6, "-", **names) + line(1800, 1800, 9, **names)
        others = (f"a{other}" for other in rng.sample(range(300), 5) if other != number)
        chance[number] = [
            row for a in others for row in noise(rng, rng.choice([1, 2]), 2700, seq_a=a, seq_b=f"b{number}")
        ]
    for turned in (set(), set(rng.sample(range(300), 150))):
        new_name = {f"b{old}": f"c{new}" for old, new in enumerate(rng.sample(range(300), 300))}

        def drafted(parts, turned=turned, new_name=new_name):
            rows = (row for n, part in parts.items() for row in (flipped_b(part, 2800) if n in turned else part))
            return [row._replace(seq_b=new_name[row.seq_b]) for row in rows]

        table = killick.msa(table_of(drafted(true) + drafted(chance)))
        blocks = grouped(table, "block")
        assert set(blocks[1]) == set(drafted({n: rows[12:18] for n, rows in true.items()}))
        assert set(anchors_of(table)) == set(drafted(true))


def test_tiny_contigs_that_match_whole_are_kept():
    rows = [anchor(0, 0, 80, seq_a=f"a{number}", seq_b=f"b{number}") for number in range(500)]
    assert killick.msa(table_of(rows)).num_rows == 500


def test_threads_do_not_change_the_result(monkeypatch):
    monkeypatch.setattr("killick.select.msa.mutations._BOXES_A_JOB", 50)
    rng = random.Random(2)
    table = table_of([row for a in "wxyz" for b in "uv" for row in noise(rng, 60, 10**4, seq_a=a, seq_b=b)])
    one, three = (killick.msa(table, k=3, min_size=0, threads=threads) for threads in (1, 3))
    assert_valid_blocks(one, 3)
    assert len(last_findings(one)["mutations"]) == 24
    assert one.equals(three, check_metadata=True)


@pytest.mark.parametrize(("seed", "divergence", "translate"), [(1, 0, False), (2, 0.2, False), (3, 1, True)])
def test_planted_rearrangements_come_back(seed, divergence, translate):
    events = {"reversals": 3, "transpositions": 2, "reversed_transpositions": 1}
    genomes = simulate(Settings(length=200_000, divergence=divergence, paralogs=0, seed=seed, **events))
    anchors = killick.find_mums(genome_of(genomes.a.sequences), genome_of(genomes.b.sequences), translate=translate)
    found = last_findings(killick.msa(anchors))["mutations"]
    assert Counter(x["kind"] for x in found) == {"reversal": 3, "transposition": 2, "reversed transposition": 1}
    for planted in genomes.rearrangements:
        inside = [x["kind"] for x in found if planted.start_a < (x["start_a"] + x["end_a"]) / 2 < planted.end_a]
        assert inside == [planted.kind.replace("_", " ")]


def test_the_largest_weights_and_coordinates_do_not_wrap():
    far = 10**12 - 20_000
    rows = [x._replace(start_a=x.start_a + far, end_a=x.end_a + far, weight=2**56 // 120) for x in REARRANGED]
    assert set(anchors_of(killick.msa(table_of(rows), k=3, min_size=0))) == set(rows)
