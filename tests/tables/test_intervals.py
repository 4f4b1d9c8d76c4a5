import numpy as np
import pytest

from killick.tables.intervals import Intervals

LENGTHS = np.array([40, 40, 40])


def random_rows(rng):
    count = rng.integers(8)
    start = rng.integers(0, 30, count)
    return rng.integers(0, 3, count), start, start + rng.integers(0, 11, count)


def bases(rows):
    return {(record, base) for record, start, end in rows for base in range(start, end)}


def checked(intervals):
    rows = list(intervals)
    assert all(start < end for _, start, end in rows)
    assert all((rows[i][0], rows[i][2]) < rows[i + 1][:2] for i in range(len(rows) - 1))
    assert intervals.size == len(bases(rows))
    return bases(rows)


@pytest.mark.parametrize("seed", range(10))
def test_intervals_behave_as_sets_of_bases(seed):
    rng = np.random.default_rng(seed)
    for _ in range(30):
        rows_x, rows_y = random_rows(rng), random_rows(rng)
        x, y = Intervals.of(*rows_x), Intervals.of(*rows_y)
        in_x, in_y = bases(zip(*rows_x, strict=True)), bases(zip(*rows_y, strict=True))
        assert checked(x) == in_x
        assert checked(x | y) == in_x | in_y
        assert checked(x & y) == in_x & in_y
        assert checked(x - y) == in_x - in_y
        assert x.overlap(*rows_y).tolist() == [len(bases([row]) & in_x) for row in zip(*rows_y, strict=True)]
        for depth in (1, 2, 3):
            rows = list(zip(*rows_x, strict=True))
            deep = {base for base in in_x if sum(base in bases([row]) for row in rows) >= depth}
            assert checked(Intervals.piled(*rows_x, depth)) == deep
        near = {(record, base + shift) for record, base in in_x for shift in range(-3, 4)}
        assert checked(x.widened(3, LENGTHS)) == near & checked(Intervals.whole(LENGTHS))


def test_the_room_around_a_place_ends_where_the_set_does():
    bases = Intervals.of([0, 0, 1], [2, 8, 0], [5, 9, 4])
    above, below = bases.room_around([0, 0, 0, 0, 0, 1], [0, 2, 3, 5, 6, 0])
    assert (above.tolist(), below.tolist()) == ([0, 3, 2, 0, 0, 4], [0, 0, 1, 3, 0, 0])
