import random
from dataclasses import replace

import numpy as np
import pytest

from killick.genomes.catalog import Catalog
from killick.synteny._netting import net
from killick.synteny.one_to_one import one_to_one, primary_divergence
from killick.synteny.support import chain_support
from killick.tables.matches import build_matches
from killick.tables.measures import covered, spans

A, B = {"x": 100_000}, {"y": 100_000}


def places(rows):
    return list(zip(*(rows[name].tolist() for name in ("start_a", "end_a", "start_b", "end_b")), strict=True))


@pytest.mark.parametrize("seed", range(20))
def test_netting_equals_claiming_base_by_base(seed):
    rng = np.random.default_rng(seed)
    (start_a, start_b), length = rng.integers(0, 200, (2, 25)), rng.integers(1, 50, 25)
    reverse, order = rng.integers(0, 2, 25).astype(np.uint8), rng.permutation(25)
    expected, used_a, used_b = set(), set(), set()
    for row in order:
        runs = [[]]
        for step in range(length[row]):
            a, b = start_a[row] + step, start_b[row] + (length[row] - 1 - step if reverse[row] else step)
            runs.append([]) if a in used_a or b in used_b else runs[-1].append((a, b))
        for run in runs:
            if len(run) >= min(6, length[row] / 2):
                in_a, in_b = zip(*run, strict=True)
                expected.add((row, min(in_a), max(in_a) + 1, min(in_b), max(in_b) + 1))
                used_a.update(in_a)
                used_b.update(in_b)
    found = net(order, start_a, start_a + length, start_b, start_b + length, reverse, 6)
    assert set(map(tuple, found.tolist())) == expected


@pytest.mark.parametrize("seed", range(10))
def test_support_is_the_heaviest_chain_through_a_row(make, seed):
    rng = random.Random(seed)
    rows = [("x", rng.randrange(30_000), "y", rng.randrange(30_000), 3000, rng.choice("+-")) for _ in range(30)]
    table = make(rows, A, B)
    weight = np.array([rng.randrange(500, 3000) for _ in rows])

    def cost(first, second):
        gap_a = table["start_a"][second] - table["end_a"][first]
        low, high = (second, first) if table["strand"][first] else (first, second)
        gap_b = table["start_b"][high] - table["end_b"][low]
        if table["strand"][first] == table["strand"][second] and all(-100 <= gap <= 10_000 for gap in (gap_a, gap_b)):
            shift = abs(gap_a - gap_b)
            return shift // 10 - min(gap_a, gap_b, 0) if shift <= 100 + 2 * weight[[first, second]].min() else None
        return None

    def beyond(row, link):
        links = ((other, link(row, other)) for other in range(len(rows)))
        return max([0, *(weight[other] + beyond(other, link) - paid for other, paid in links if paid is not None)])

    expected = [weight[row] + beyond(row, cost) + beyond(row, lambda p, q: cost(q, p)) for row in range(len(rows))]
    assert chain_support(table, weight).one_lap.tolist() == expected


@pytest.mark.parametrize("seed", range(10))
def test_no_two_parts_overlap_even_if_rows_have_gaps(make, seed):
    rng = random.Random(seed)
    rows = [
        ("x", rng.randrange(9000), "y", rng.randrange(9000), rng.randint(1, 2000), rng.choice("+-")) for _ in range(60)
    ]
    table = make(rows, A, B)
    table = table.with_columns(end_b=table["end_b"] + [rng.randrange(300) for _ in rows])
    parts = one_to_one(table)
    for side in "ab":
        assert covered(parts, side).size == spans(parts, side).sum() > 5000
        assert (parts[f"start_{side}"] >= table[f"start_{side}"][parts["row"]]).all()
        assert (parts[f"end_{side}"] <= table[f"end_{side}"][parts["row"]]).all()


def copies(make, identity, primary):
    """A stretch of A that B has twice: the first copy lies apart, the second between the stretch's neighbours."""
    rows = [(0, 40_000, 5000), (6000, 10_000, 3000), (6000, 46_000, 3000), (10_000, 50_000, 5000)]
    table = make([("x", a, "y", b, length, "+") for a, b, length in rows], A, B)
    return table.with_columns(identity=np.array([0.9, *identity, 0.9]), primary=np.array([True, *primary, True]))


def test_of_equal_copies_the_one_that_continues_its_neighbours_wins(make):
    assert one_to_one(copies(make, [0.9, 0.9], [True, True]))["row"].tolist() == [0, 2, 3]


def test_a_clearly_closer_copy_wins_wherever_it_lies(make):
    assert one_to_one(copies(make, [0.99, 0.85], [True, True]))["row"].tolist() == [0, 1, 3]


def test_a_secondary_row_counts_only_if_it_ties_and_continues_a_neighbour(make):
    rows = [("x", 0, "y", 0, 5000, "+"), ("x", 6000, "y", 6000, 3000, "+"), ("x", 70_000, "y", 6000, 3000, "-")]
    table = make(rows, A, B).with_columns(primary=np.array([True, False, True]))
    for identity, expected in ((0.9, [0, 1]), (0.8, [0, 2])):
        assert one_to_one(table.with_columns(identity=np.array([0.9, identity, 0.9])))["row"].tolist() == expected
    apart = table.take(slice(1, None)).with_columns(identity=np.array([0.95, 0.9]))
    assert one_to_one(apart)["row"].tolist() == [1]


def test_a_stray_repeat_beside_a_heavy_chain_takes_nothing_from_an_inversion(make):
    rows = [("x", 0, "y", 0, 50_000, "+"), ("x", 50_000, "y", 50_000, 9000, "-"), ("x", 51_000, "y", 54_000, 300, "+")]
    assert one_to_one(make(rows, A, B))["row"].tolist() == [0, 1]


def test_a_neighbour_may_lie_across_the_origin(make):
    rows = [("x", 0, "y", 20_000, 3000, "-"), ("x", 0, "y", 80_000, 3000, "+"), ("x", 90_000, "y", 70_000, 9000, "+")]
    table = make(rows, A, B)
    assert one_to_one(table)["row"].tolist() == [1, 2]
    linear = replace(table, a=replace(table.a, circular=np.array([False])))
    assert one_to_one(linear)["row"].tolist() == [0, 2]


def test_a_chain_of_repeats_round_a_circle_counts_once(make):
    repeats = [("x", start, "z", start, 4000, "+") for start in range(0, 100_000, 10_000)]
    table = make([("x", 0, "y", 0, 100_000, "+"), *repeats], A, {**B, "z": 100_000})
    assert places(one_to_one(table)) == [(0, 100_000, 0, 100_000)]


def test_a_side_branch_takes_nothing_from_a_chain_that_closes_its_circle(make):
    main = [
        ("x", start, "y", start, length, "+") for start, length in ((0, 40_000), (40_050, 30_000), (79_000, 12_000))
    ]
    table = make([*main, ("x", 40_100, "y", 40_400, 300, "+")], A, B)
    assert one_to_one(table)["row"].tolist() == [0, 1, 3]


def test_a_row_keeps_the_part_that_is_still_free(make):
    table = make([("x", 0, "y", 0, 9000, "+"), ("x", 5000, "y", 20_000, 5000, "-")], A, B)
    assert places(one_to_one(table)) == [(0, 9000, 0, 9000), (9000, 10_000, 20_000, 21_000)]


def test_no_row_is_dropped_however_many_there_are():
    count = 150_000
    genome, start, zeros = Catalog(["x"], np.array([2**32]), [""]), np.arange(count) * 20_000, np.zeros(count)
    columns = {"start_a": start, "end_a": start + 40, "start_b": start, "end_b": start + 40}
    table = build_matches("anchors", genome, genome, columns | {"seq_a": zeros, "seq_b": zeros, "strand": zeros})
    assert len(one_to_one(table)) == count


@pytest.mark.parametrize("seed", range(10))
def test_the_primary_divergence_is_a_mean_over_bases(seed, monkeypatch):
    monkeypatch.setattr("killick.synteny.one_to_one.BATCH_ROWS", 7)
    rng = np.random.default_rng(seed)
    start, length, record = rng.integers(0, 100, 30), rng.integers(1, 30, 30), rng.integers(0, 2, 30)
    columns = {"seq_a": record, "seq_b": record, "strand": np.zeros(30), "identity": rng.random(30)}
    columns |= {"start_a": start, "start_b": start, "end_a": start + length, "end_b": start + length}
    catalog = Catalog(["x", "y"], np.array([130, 130]), None)
    rows = build_matches("anchors", catalog, catalog, {**columns, "primary": rng.random(30) < 0.2})
    bases = [{(rows["seq_a"][row], at) for at in range(rows["start_a"][row], rows["end_a"][row])} for row in range(30)]
    primary = np.flatnonzero(rows["primary"])
    shared = [[1 - rows["identity"][other] for other in primary for _ in own & bases[other]] for own in bases]
    expected = [np.mean(values) if values else np.nan for values in shared]
    assert primary_divergence(rows, "a") == pytest.approx(expected, nan_ok=True)
