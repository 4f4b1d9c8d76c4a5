from collections import defaultdict

import numpy as np
import pytest

from killick.core.backend import use_vectors
from killick.genomes.genome import genome_of
from killick.genomes.packed import pack
from killick.genomes.texts import both_strands, six_frames
from killick.index import partitions
from killick.index import seed_index as index_module
from killick.index._index import NO_KEY, UNUSABLE, PackedKeys
from killick.index.seed_index import Seed, build_index

CLASSES = [0, 1, 2, 1, UNUSABLE]


def some_letters(size):
    return np.random.default_rng(size).choice(6, size, p=[0.3, 0.2, 0.2, 0.28, 0.01, 0.01]).astype(np.uint8)


def keys_of(source, count):
    keys = np.empty(count, np.uint32)
    source.write(0, keys)
    return keys.tolist()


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
    assert keys_of(Seed(pattern, CLASSES).source(letters), size) == literal_keys(letters, pattern)


def test_a_seed_with_too_many_keys_is_refused():
    with pytest.raises(ValueError, match="no index can hold"):
        Seed("1" * 17, CLASSES)


@pytest.mark.parametrize("translate", [False, True])
@pytest.mark.parametrize(
    ("fields", "span"), [([(0, 3)], 3), ([(1, 2), (13, 3)], 20), ([(7, 32)], 40), ([(0, 26), (480, 32)], 512)]
)
def test_packed_keys_agree_where_the_letters_do(backend, translate, fields, span):
    rng = np.random.default_rng(span)
    unit = "".join(rng.choice(list("ACGT"), 1800))
    genome = genome_of({"one": f"{unit}N{unit[7:]}{unit}", "two": unit[3:]})
    text = six_frames(genome, 1) if translate else both_strands(genome)
    letters = text.letters.tolist()
    source = PackedKeys(pack(genome, 1 if translate else None).words, fields, span, 31, 0, use_vectors())
    pairs = set()
    for start, key in enumerate(keys_of(source, len(letters))):
        window = letters[start : start + span]
        assert (key != NO_KEY) == (max(window) < text.alphabet)
        if key != NO_KEY:
            pairs.add((tuple(letter for first, length in fields for letter in window[first : first + length]), key))
    keys = {key for _, key in pairs}
    assert len(dict(pairs)) == len(pairs)
    assert len(keys) >= len(pairs) - source.hashed
    assert max(keys) < source.key_count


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
