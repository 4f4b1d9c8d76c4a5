import random
from itertools import pairwise

import numpy as np
import pytest

import killick
from killick.chains.boxes import boxes_of
from killick.select.msa._search import best_mutations
from killick.select.msa.gains import prefix_weights
from killick.tables.files import load
from tests.reference import msa as reference
from tests.reference.chains import all_chains, is_chain, weight_of
from tests.select.tables import anchor, anchors_of, assert_valid_blocks, grouped, in_anchor_order, table_of


def random_anchors(rng, count, ties=False):
    """Noise, or lines that cross. Weights differ in their low digits, so that one chain is the heaviest."""
    anchors, crossing, side = {}, rng.random() < 0.6, count if ties else 10**6
    lean, shift, spread = rng.uniform(0.4, 2), rng.uniform(-0.2, 0.2), rng.choice([1, 3, 30])
    for _ in range(count):
        a, b, strand = rng.random(), rng.random(), rng.choice("+-")
        if crossing and rng.random() < 0.8:
            b = rng.gauss(0, 0.03) + (a if strand == "+" else 0.5 + shift - lean * (a - 0.5))
        place = int(a * side), int((b + 2) * side)
        anchors[place] = anchor(*place, rng.randint(1, spread) * 10**7 + rng.randrange(10**6), strand, length=1)
    return in_anchor_order(anchors.values())


@pytest.mark.parametrize("seed", range(20))
def test_step_3_reaches_the_literal_score(seed):
    rng = random.Random(seed)
    for _ in range(6):
        anchors = random_anchors(rng, rng.randint(1, 36), ties=seed % 2)
        if seed % 4 == 3:
            anchors = [row._replace(weight=1) for row in anchors]
        boxes = boxes_of(load(table_of(anchors)))
        # Any forward chain can be the backbone, and a light one leaves more to cross it.
        backbone = reference.backbone_of(rng.sample(anchors, rng.choice([len(anchors), len(anchors) // 2])))
        in_backbone = np.array([row in backbone for row in anchors])
        prefix = np.stack(prefix_weights(boxes, boxes.take(in_backbone)), axis=1)
        intervals = list(reference.scored_intervals(anchors, backbone))
        for k, penalty in ((1, 0), (2, 0), (5, 0), (None, 0), (None, anchors[0].weight)):
            problem = boxes, boxes.reverse.astype(np.int32), prefix, np.array([0, len(anchors)])
            ends = best_mutations(*problem, k, np.array([penalty]), np.array([0]))
            spans = [(anchors[p], anchors[q]) for p, q in ends]
            chosen = [
                interval
                for p, q in spans
                for interval in [max(x for x in intervals if x[:4] == (p.start_a, q.start_a, *sorted((p[4], q[4]))))]
            ]
            assert len(chosen) <= (k or len(anchors))
            assert all(x.last < y.first for x, y in pairwise(chosen))
            expected, _ = reference.best_intervals(intervals, k or len(anchors), penalty)
            assert sum(interval.score - penalty for interval in chosen) == expected


@pytest.mark.parametrize("seed", range(20))
def test_the_result_is_valid_and_never_lighter_than_steps_1_to_3(seed):
    rng = random.Random(seed)
    for _ in range(8):
        anchors, k = random_anchors(rng, rng.randint(1, 24), ties=seed % 2), rng.choice([0, 1, 1, 2, 3, 8])
        table = killick.msa(table_of(anchors), k=k, min_size=0)
        assert_valid_blocks(table, k)
        promised = max(reference.promise(anchors, k), reference.promise(reference.mirrored(anchors), k))
        assert weight_of(anchors_of(table)) >= promised


@pytest.mark.parametrize("k", [0, 1, 2])
def test_the_result_is_a_mutated_subsequence_within_the_bound(k):
    rng = random.Random(k)
    for _ in range(40):
        anchors = random_anchors(rng, rng.randint(1, 6))
        kept = anchors_of(killick.msa(table_of(anchors), k=k, min_size=0))
        assert any(reference.is_mutated_subsequence(form, k) for form in (kept, reference.mirrored(kept)))
        best = max(reference.optimum(form, k) for form in (anchors, reference.mirrored(anchors)))
        assert weight_of(kept) <= best <= (3 * k + 1) * weight_of(kept)


def test_without_mutations_unit_weights_give_the_longest_common_subsequence():
    rng = random.Random(1)
    for _ in range(40):
        anchors = random_anchors(rng, rng.randint(1, 12), ties=True)
        kept = anchors_of(killick.msa(table_of(anchors), k=0, unit_weights=True, min_size=0))
        assert is_chain(kept)
        assert len(kept) == max(map(len, all_chains(anchors)))


@pytest.mark.parametrize("seed", range(30))
def test_the_hybrid_keeps_each_cluster_whole_and_its_blocks_valid(seed):
    rng = random.Random(seed)
    table, k = table_of(random_anchors(rng, 40, ties=True)), rng.choice([0, 2, 6])
    clusters = rng.choice([killick.maxmin_cluster, killick.greedy_cluster])(table, gap=6, min_size=3 * 10**7)
    result = killick.msa(table, k=k, clusters=clusters, min_size=0)
    assert_valid_blocks(result, k)
    block_of = {row: block for block, rows in grouped(result, "block").items() for row in rows}
    for (_, noise), rows in grouped(clusters, "cluster", "noise").items():
        assert noise or len({block_of.get(row) for row in rows}) == 1
