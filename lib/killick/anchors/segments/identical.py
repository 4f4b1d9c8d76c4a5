"""Records that are the same in both genomes, which match from end to end whatever repeats they hold."""

from collections import defaultdict

import numpy as np

from killick.anchors.segments.found import rows_at
from killick.genomes.genome import UNKNOWN, Genome
from killick.scoring.space import Space
from killick.tables.matches import Matches


def identical_records(space: Space) -> Matches:
    """An anchor for each such pair. Copies of one record are paired by their ids, or else in order."""
    a, b = space.a.text.genome, space.b.text.genome
    unpaired_a = _by_content(a)
    pairs = []
    for content, records_b in _by_content(b).items():
        records_a = unpaired_a.get(content, {})
        named = [name for name in records_b if name in records_a]
        pairs += [(records_a.pop(name), records_b.pop(name)) for name in named]
        pairs += zip(records_a.values(), records_b.values(), strict=False)
    known = [_known_bases_if_same(a, record_a, b, record_b) for record_a, record_b in pairs]
    record_a, record_b = np.array(pairs, np.int64).reshape(-1, 2).T
    length, weight = a.catalog.lengths[record_a], np.array(known, np.int64)
    in_a, in_b = space.a.text.places(a.starts[record_a], length), space.b.text.places(b.starts[record_b], length)
    return rows_at(space, in_a, in_b, weight=weight, mismatches=length - weight).take(weight > 0)


def without_their_diagonals(anchors: Matches, identical: Matches) -> Matches:
    """The anchors that those of identical records do not hold."""
    partner = np.full(len(anchors.a), -1)
    partner[identical["seq_a"]] = identical["seq_b"]
    on_diagonal = (anchors["start_a"] == anchors["start_b"]) & ~anchors["strand"]
    return anchors.take(~(on_diagonal & (partner[anchors["seq_a"]] == anchors["seq_b"])))


def _by_content(genome: Genome) -> dict[tuple[int, str], dict[str, int]]:
    catalog = genome.catalog
    records: dict[tuple[int, str], dict[str, int]] = defaultdict(dict)
    for number, content in enumerate(zip(catalog.lengths.tolist(), catalog.checksums or (), strict=True)):
        records[content][catalog.ids[number]] = number
    return records


def _known_bases_if_same(a: Genome, record_a: int, b: Genome, record_b: int) -> int:
    """0 if the checksums agreed by chance, or if no base is unmasked in both."""
    length = a.catalog.lengths[record_a]
    bases_a, bases_b = a.unmasked[a.starts[record_a] :][:length], b.unmasked[b.starts[record_b] :][:length]
    if not (np.array_equal(bases_a, bases_b) and (np.maximum(a.record(record_a), b.record(record_b)) < UNKNOWN).any()):
        return 0
    return int(np.count_nonzero(bases_a < UNKNOWN))
