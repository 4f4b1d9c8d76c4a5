from collections import defaultdict

import numpy as np
import pytest

from killick.index import partitions
from killick.index import seed_index as index_module
from killick.index.seed_index import NO_KEY, UNUSABLE, Seed, build_index

CLASSES = [0, 1, 2, 1, UNUSABLE]


def some_letters(size):
    return np.random.default_rng(size).choice(6, size, p=[0.3, 0.2, 0.2, 0.28, 0.01, 0.01]).astype(np.uint8)


def literal_keys(letters, pattern):
    keys = []
    for start in range(len(letters)):
        window = letters[start : start + len(pattern)].tolist()
        if len(window) < len(pattern) or max(window) > 3:
            keys.append(NO_KEY)
        else:
            keys.append(
                int("".join(str(CLASSES[w]) for w, mark in zip(window, pattern, strict=True) if mark == "1"), 3)
            )
    return keys


@pytest.mark.parametrize("pattern", ["1", "11011", "0110", "1" + "0" * 30 + "111"])
@pytest.mark.parametrize("size", [0, 3, 5000])
def test_keys_are_the_classes_as_digits(backend, pattern, size):
    letters = some_letters(size)
    assert Seed(pattern, CLASSES).keys(letters).tolist() == literal_keys(letters, pattern)


def test_hashed_keys_agree_where_the_letters_do(backend):
    letters = some_letters(5000)
    seed = Seed("111111", CLASSES, max_bits=8)
    hashes = set(zip(literal_keys(letters, "111111"), seed.keys(letters).tolist(), strict=True))
    assert not seed.is_exact
    assert len(hashes) == len(dict(hashes))
    assert 200 < len({key for exact, key in hashes if exact != NO_KEY and key < 256}) <= 256


@pytest.mark.parametrize(
    ("keys", "step", "threads"), [(None, 1, 1), (range(17, 200), 1, 2), (None, 7, 3), (range(0), 1, 1)]
)
def test_the_index_groups_positions_by_key(backend, monkeypatch, keys, step, threads):
    monkeypatch.setattr(partitions, "_PARTITION_ENTRIES", 100)
    monkeypatch.setattr(partitions, "_JOB_POSITIONS", 2500)
    monkeypatch.setattr(index_module, "_PASS_ENTRIES", 1)
    letters, seed = some_letters(6000), Seed("110111", CLASSES)
    expected = defaultdict(list)
    for position, key in list(enumerate(literal_keys(letters, "110111")))[::step]:
        expected[key].append(position)
    offsets, positions, first_key = build_index(letters, seed, keys=keys, step=step, threads=threads)
    wanted = range(3**5) if keys is None else keys
    assert (first_key, len(offsets), offsets[-1]) == (wanted.start, len(wanted) + 1, len(positions))
    assert [positions[offsets[k] : offsets[k + 1]].tolist() for k in range(len(wanted))] == [
        expected[k] for k in wanted
    ]
