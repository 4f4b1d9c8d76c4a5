"""Following protein alignments across introns and frameshifts, and on into the genes beside them.

Few pairs of codons lie just beyond an alignment's end, so all of them are compared, and a short or weak match there is
significant. Each match that is found has its own flanks searched in turn.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import ordered_map, split_range
from killick.dp._flanks import LINK, FlankSearch
from killick.dp.aligners import extender
from killick.genomes.genome import MARGIN
from killick.genomes.texts import Places, Text
from killick.scoring.evalues import nats_needed
from killick.scoring.parameters import PROTEIN
from killick.scoring.space import Space
from killick.tables.intervals import Intervals

Integers = NDArray[np.int64]

_FLANKS_A_JOB = 256
# In codons: less room than this holds no significant match.
_LEAST_ROOM = 7
# Few genes have more exons in a row than this that no seed has hit.
_MOST_ROUNDS = 12
# So many exons to either side are enough to judge a weak one by.
_EVIDENCE_ROUNDS = 3
# So many flanks are sampled, and chance gives a match with this many nats to spare in one of a thousand.
_SAMPLED_FLANKS, _CLEAR_NATS = 1000, 8.0


class Followers(NamedTuple):
    """Paths in the six frames, as `align.paths.Paths` holds them.

    Each has the number of the alignment that it was reached from in the end, its `nats` and its `search_space`.
    """

    blocks: Integers
    bounds: Integers
    leader: Integers
    nats: NDArray[np.float64]
    search_space: NDArray[np.float64]


class _Ends(NamedTuple):
    """Alignments whose flanks are still to be searched."""

    a: Places
    b: Places
    leader: Integers


def follow_flanks(
    space: Space, in_a: Places, in_b: Places, taken: tuple[Intervals, Intervals], max_evalue: float, threads: int
) -> Followers:
    """The matches that follow on from some alignments, in the bases of A and B that are not yet taken."""
    found = [_no_followers()]
    waiting = [_Ends(in_a, in_b, np.arange(len(in_a.start)))]
    free_a, free_b = _whole(space.a.text) - taken[0] - _bases(in_a), _whole(space.b.text) - taken[1] - _bases(in_b)
    chance_share = _chance_share(space, waiting[0], free_a, free_b, threads)
    spare_nats = nats_needed(1, chance_share * max_evalue)
    for _ in range(_MOST_ROUNDS):
        latest, waiting = _joined_ends(waiting), []
        # One direction at a time, so that two neighbours do not both find what lies between them.
        for is_upwards in (True, False):
            found.append(_search(space, *_flanks(space, latest, is_upwards, free_a, free_b), spare_nats, threads))
            waiting.append(_ends_of(space, found[-1]))
            free_a, free_b = free_a - _bases(waiting[-1].a), free_b - _bases(waiting[-1].b)
        if not any(len(ends.leader) for ends in waiting):
            break
    followers = _joined(found)
    return followers._replace(search_space=followers.search_space / chance_share)


def flank_evidence(
    space: Space, in_a: Places, in_b: Places, taken: tuple[Intervals, Intervals], threads: int
) -> NDArray[np.float64]:
    """The nats that each weak alignment gains from the matches that follow on from it, less the links' cost."""
    gains = np.zeros(len(in_a.start))
    free_a, free_b = _whole(space.a.text) - taken[0], _whole(space.b.text) - taken[1]
    for is_upwards in (True, False):
        ends = _Ends(in_a, in_b, np.arange(len(gains)))
        for _ in range(_EVIDENCE_ROUNDS):
            found = _search(space, *_flanks(space, ends, is_upwards, free_a, free_b), PROTEIN.link_nats, threads)
            gains[found.leader] += found.nats - np.log(found.search_space) - PROTEIN.link_nats
            ends = _ends_of(space, found)
    return gains


def _chance_share(space: Space, ends: _Ends, free_a: Intervals, free_b: Intervals, threads: int) -> float:
    """The share of the flanks in which chance may give a match, for each unit of --max-evalue.

    It is in step with the share that holds a clear one: high where genes have introns, and low where they have none.
    """
    flanks, leader = _flanks(space, ends, True, free_a, free_b)
    step = len(flanks) // _SAMPLED_FLANKS + 1
    clear = _search(space, flanks[::step].copy(), leader[::step], _CLEAR_NATS, threads)
    return PROTEIN.flank_chance_share * (len(clear.leader) + 1) / (len(flanks[::step]) + 1)


def _flanks(
    space: Space, ends: _Ends, is_upwards: bool, free_a: Intervals, free_b: Intervals
) -> tuple[Integers, Integers]:
    """The kernel's rows for the flanks that lead up or down A, and the leader of each."""
    is_upwards_in_b = (ends.a.reverse == ends.b.reverse) == is_upwards
    a, room_a = _flank_starts(space.a.text, ends.a, np.full(len(ends.leader), is_upwards), free_a)
    b, room_b = _flank_starts(space.b.text, ends.b, is_upwards_in_b, free_b)
    flanks = np.column_stack([a, b, np.where(ends.a.reverse != is_upwards, 1, -1), room_a, room_b])
    has_room = np.minimum(room_a, room_b) >= _LEAST_ROOM
    return flanks[has_room], ends.leader[has_room]


def _flank_starts(
    text: Text, places: Places, is_upwards: NDArray[np.bool_], free: Intervals
) -> tuple[Integers, Integers]:
    """Each flank's start in the first frame of its strand, and how many codons are free in all three."""
    edge = np.where(is_upwards, places.end, places.start)
    above, below = free.room_around(places.record, edge)
    edge = edge + text.genome.starts[places.record]
    # Codon i of the three frames takes bases 3i to 3i + 5.
    first = np.where(is_upwards, -(-edge // 3), (edge - 2) // 3)
    last = np.where(is_upwards, (edge + above - 2) // 3, -(-(edge - below) // 3))
    start = np.where(places.reverse, 4 * text.stride - MARGIN - first, MARGIN + first)
    return start, np.where(is_upwards, last - first, first - last)


def _search(space: Space, flanks: Integers, leader: Integers, spare_nats: float, threads: int) -> Followers:
    rule = {
        "widest_window": PROTEIN.flank_codons,
        "trials": PROTEIN.flank_trials,
        "intron_codons": PROTEIN.intron_codons,
        "spare_nats": spare_nats,
    }

    def run_job(job: tuple[int, int]) -> Followers:
        kernel = FlankSearch(extender(space, PROTEIN.trial_drop_nats), space.scorer(), rule)
        blocks, bounds, links = kernel.search(flanks[job[0] : job[1]])
        return _followers(blocks, bounds, leader[job[0] + links["flank"]], links)

    jobs = split_range(len(flanks), _FLANKS_A_JOB)
    return _joined([_no_followers(), *ordered_map(run_job, jobs, threads, "Searching beside alignments")])


def _followers(blocks: Integers, bounds: Integers, leader: Integers, links: NDArray[Any]) -> Followers:
    return Followers(blocks, bounds, leader, links["nats"], links["search_space"])


def _no_followers() -> Followers:
    return _followers(np.empty((0, 3), np.int64), np.zeros(1, np.int64), np.empty(0, np.int64), np.empty(0, LINK))


def _joined(parts: list[Followers]) -> Followers:
    bounds = np.cumsum(np.concatenate([[0], *(np.diff(part.bounds) for part in parts)]))
    return Followers(*map(np.concatenate, zip(*parts, strict=True)))._replace(bounds=bounds)


def _ends_of(space: Space, followers: Followers) -> _Ends:
    first, last = followers.blocks[followers.bounds[:-1]], followers.blocks[followers.bounds[1:] - 1]
    size_a, size_b = (last[:, side] + last[:, 2] - first[:, side] for side in (0, 1))
    return _Ends(space.a.text.places(first[:, 0], size_a), space.b.text.places(first[:, 1], size_b), followers.leader)


def _joined_ends(parts: list[_Ends]) -> _Ends:
    in_a, in_b, leaders = zip(*parts, strict=True)
    a, b = (Places(*map(np.concatenate, zip(*side, strict=True))) for side in (in_a, in_b))
    return _Ends(a, b, np.concatenate(leaders))


def _whole(text: Text) -> Intervals:
    return Intervals.whole(text.genome.catalog.lengths)


def _bases(places: Places) -> Intervals:
    return Intervals.of(places.record, places.start, places.end)
