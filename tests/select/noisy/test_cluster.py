import random

import pytest

import killick
from tests.reference import noisy as reference
from tests.reference.chains import weight_of
from tests.select.tables import anchor, anchors_of, grouped, in_anchor_order, table_of

TOOLS = {"maxmin": killick.maxmin_cluster, "mincard": killick.mincard_cluster}


def noisy_line(rng, count):
    """Runs along a diagonal with strays, ties and changes of strand and record. Each anchor has its own length."""
    anchors, a, b, strand, seq_a = [], 0, 500, "+", "a1"
    stray, heaviest = rng.choice([0.05, 0.2, 0.5]), rng.choice([1, 4, 20])
    for number in range(count):
        if rng.random() < 0.08:
            strand = rng.choice("+-")
        if rng.random() < 0.02:
            seq_a = "a2"
        a += rng.choice([0, 1, 2, 3, 3, 4, 5, 9])
        b += rng.randint(1, 5) * (1 if strand == "+" else -1)
        place = (b, strand, "b1")
        if rng.random() < stray:
            place = (b + rng.randint(-12, 12), rng.choice([strand, strand, "+", "-"]), rng.choice(["b1"] * 5 + ["b2"]))
        anchors.append(anchor(a, place[0], rng.randint(1, heaviest), place[1], seq_a, place[2], number + 1))
    return in_anchor_order(anchors), heaviest


@pytest.mark.parametrize("seed", range(12))
def test_both_tools_reach_the_optimum_found_by_exhaustion(seed):
    rng = random.Random(seed)
    for _ in range(30):
        anchors, heaviest = noisy_line(rng, rng.randint(1, 13))
        k, gap, min_size = rng.choice([0, 1, 1, 2, 3, 5]), rng.choice([6, 10, 50]), rng.randint(0, 3 * heaviest)
        clusters = reference.all_clusters(anchors, k, gap, min_size)
        for objective, tool in TOOLS.items():
            table = tool(table_of(anchors), k=k, gap=gap, min_size=min_size)
            spans = checked_spans(table, anchors, clusters, k, gap)
            for first, last in reference.pieces(clusters, len(anchors)):
                allowed = list(reference.full_collections(clusters, first, last))
                ours = [span for span in spans if first <= span[0] < last]
                merits = [reference.merit(objective, [clusters[span] for span in each]) for each in allowed]
                assert merits[allowed.index(ours)] == max(merits)


def checked_spans(table, anchors, clusters, k, gap):
    parts, spans = grouped(table, "cluster", "noise"), []
    for number, rows in grouped(table, "cluster").items():
        start = anchors.index(rows[0])
        spans.append((start, start + len(rows)))
        assert rows == anchors[start : start + len(rows)]
        assert len(parts[number, True]) <= k
        assert reference.is_close_chain(parts[number, False], gap)
        assert weight_of(parts[number, False]) == clusters[spans[-1]]
    return spans


def test_a_cluster_need_not_be_as_large_as_possible():
    anchors = [anchor(3, 15, 6), anchor(12, 32, 5), anchor(21, 48, 13, "-")]
    table = killick.maxmin_cluster(table_of(anchors), k=1, gap=50, min_size=10)
    assert grouped(table, "noise") == {True: [anchors[1]], False: [anchors[2]]}


@pytest.mark.parametrize("tool", TOOLS.values())
def test_one_long_line_is_one_cluster_and_idle_noise_is_left_out(tool):
    line = [anchor(100 * i, 100 * i) for i in range(1, 5000)]
    stray = anchor(250_050, 9, strand="-")
    table = tool(table_of([anchor(0, 900_000), *line, stray]))
    assert grouped(table, "cluster", "noise") == {(0, False): line, (0, True): [stray]}


@pytest.mark.parametrize("tool", TOOLS.values())
def test_a_cluster_table_counts_as_its_kept_rows(tool):
    line = [anchor(100 * i, 100 * i, 30) for i in range(6)]
    first = tool(table_of([*line, anchor(250, 9000)]))
    assert first.num_rows == 7
    assert anchors_of(tool(first)) == line
