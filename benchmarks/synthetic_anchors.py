"""Anchor tables of any size, made without genomes."""

import numpy as np
import pyarrow as pa

SPACING = 200


def rearranged_line(count: int, noise: float, mutations: int = 0, seed: int = 1) -> pa.Table:
    """A diagonal whose stretches are in turn reversed, moved, or both, among a share of uniform `noise`."""
    random = np.random.default_rng(seed)
    true = count - round(count * noise)
    length = SPACING * count
    start_a = np.sort(random.choice(length // 100, true, replace=False)) * 100
    start_b, reverse = start_a.copy(), np.zeros(true, bool)
    slot = length // max(mutations, 1)
    for number in range(mutations):
        first, middle, last = number * slot + (slot * (random.random(3) * 0.1 + [0.1, 0.3, 0.8])).astype(np.int64)
        block = (start_a >= first) & (start_a < middle)
        if number % 3 != 1:
            start_b[block], reverse[block] = first + middle - start_a[block], True
        if number % 3 != 0:
            start_b[block] += last - middle
            start_b[(start_a >= middle) & (start_a < last)] -= middle - first
    strays = count - true
    start_a, start_b = (np.append(starts, random.integers(0, length, strays)) for starts in (start_a, start_b))
    sizes = 19 + np.append(random.geometric(0.1, true), random.geometric(0.5, strays))
    strand = np.where(np.append(reverse, random.random(strays) < 0.5), "-", "+")
    places = {"start_a": start_a, "end_a": start_a + sizes, "start_b": start_b, "end_b": start_b + sizes}
    table = pa.table({"seq_a": ["a"] * count, "seq_b": ["b"] * count, **places, "strand": strand})
    return table.sort_by("start_a")
