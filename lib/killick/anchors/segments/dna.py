"""The DNA search: long sparse seeds first, and short spaced ones only for what those leave unaligned.

Each kind of seed is used twice: B is searched against A, and then what is left of A against what B has aligned. So a
stretch of either genome finds its best match, however many copies the other has.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.segments import _dna
from killick.anchors.segments.found import rows_at, together, weight_of
from killick.anchors.segments.identical import identical_records, without_their_diagonals
from killick.anchors.segments.plans import (
    Plan,
    dense_plan,
    for_little,
    hits_extended,
    is_nearly_all,
    is_small_query,
    sparse_plan,
)
from killick.core.parallel import ordered_map, split_range
from killick.dp.aligners import extender
from killick.index._sampled import SampledIndex, Sampler
from killick.index.sampled import Stretches, sampled_entries, sampled_index, stretch_jobs
from killick.repeats.copies import empty_coverage, is_rich_in_repeats
from killick.scoring.evalues import BEYOND_DOUBT, is_certain, nats_for_a_trial, nats_needed, search_spaces
from killick.scoring.memory import index_passes
from killick.scoring.parameters import DNA
from killick.scoring.schemes import Scheme
from killick.scoring.space import GenomePair, Space, dna_space
from killick.tables.intervals import NO_INTERVALS, Intervals
from killick.tables.matches import Matches
from killick.tables.measures import covered

Planner = Callable[[Scheme, int, int, float], Plan]
# The kernel's anchors and alignments, and how many hits it examined.
_JobResult = tuple[NDArray[Any], NDArray[Any], int]

# An alignment this close is close throughout, and a less close one only in its better blocks.
_CLOSE_THROUGHOUT = 0.8
# However much is aligned, the rest gets this share of the spaced seeds' work.
_LEAST_EFFORT = 0.25


class DnaMatches(NamedTuple):
    """`certain` are the alignments beyond doubt, and `close` what of A and of B needs no translating."""

    anchors: Matches
    certain: Matches
    close: tuple[Intervals, Intervals]
    is_rich_in_repeats: bool
    findings: dict[str, Any]


class _Found(NamedTuple):
    """Each anchor has the number of its `alignment`; each alignment has its `nats` and `identity`."""

    anchors: Matches
    alignments: Matches
    hits: int


class _Search(NamedTuple):
    """`space` has the target as its `a`. It `is_swapped` if that is genome B."""

    space: Space
    is_swapped: bool
    target: Intervals
    query: Intervals
    plan: Plan
    effort: float


def search_dna(
    pair: GenomePair, max_evalue: float, effort: float, dense_effort: float, most_share: float
) -> DnaMatches:
    """Search with sparse seeds, then with spaced ones, which get at most `most_share` of the `dense_effort`."""
    space, room = pair.dna, pair.index_room
    whole = {side: Intervals.whole(getattr(space, side).text.genome.catalog.lengths) for side in "ab"}
    aligned = dict.fromkeys("ab", NO_INTERVALS)
    found = [_rows(space, False, np.empty(0, _dna.ANCHOR), np.empty(0, _dna.ALIGNMENT), 0)]
    findings: dict[str, Any] = {"seeds": [], "step": 1, "thinned": False}
    certain_nats = nats_needed(space.size, min(BEYOND_DOUBT, max_evalue))
    weak_nats = nats_for_a_trial(space, max_evalue)
    for planner, least_nats, work in ((sparse_plan, certain_nats, effort), (dense_plan, weak_nats, dense_effort)):
        for side in "ba":
            target, unaligned = whole["a"] if side == "b" else aligned["b"], whole[side] - aligned[side]
            share = 1.0
            if planner is dense_plan:
                # The more is aligned, the more of the rest lies between neighbours, where chain-align searches again.
                share = min(max(unaligned.size / whole[side].size, _LEAST_EFFORT), most_share)
            search = _planned(space, side, target, unaligned, planner, work * share)
            # A small rest of A is left to the spaced seeds, which find all that the sparse ones would.
            if search is None or (side == "a" and planner is sparse_plan and search.query.size < DNA.fewest_letters):
                continue
            if is_nearly_all(aligned.values(), (pair.a, pair.b), effort):
                search = search._replace(plan=for_little(search.plan))
            found.append(_without_realigned(_run(search, least_nats, room, pair.threads), side, unaligned))
            certain = is_certain(space, found[-1].alignments["nats"])
            aligned = {name: aligned[name] | covered(found[-1].alignments, name, certain) for name in "ab"}
            if side == "b":
                findings |= {"seeds": list(search.plan.patterns), "step": search.plan.sampling}
            findings["thinned"] |= search.plan.is_thinned
    # Between distant mammals each copy of the anchors takes gigabytes, so the parts go as soon as they are joined.
    found = [_joined(found)]
    return _matches(space, _significant(space, found.pop(), max_evalue), findings)


def _planned(
    space: Space, side: str, target: Intervals, unaligned: Intervals, planner: Planner, effort: float
) -> _Search | None:
    """The search of what is unaligned in the genome on `side`, if there is anything to search."""
    facing = space if side == "b" else dna_space(space.b, space.a)
    lengths = facing.b.text.genome.catalog.lengths
    is_long = unaligned.lengths >= np.minimum(DNA.shortest_remainder, lengths[unaligned.record])
    query = unaligned.take(is_long).widened(DNA.remainder_context, lengths)
    if not (query and target):
        return None
    return _Search(facing, side == "a", target, query, planner(facing.scheme, target.size, query.size, effort), effort)


def _run(search: _Search, least_nats: float, room: float, threads: int) -> _Found:
    plan, limits = search.plan, _limits(search, least_nats)
    jobs = stretch_jobs(search.space.b.text.genome, search.query, 2 * DNA.remainder_context)
    passes = index_passes(len(plan.patterns) * search.target.size / plan.sampling, room)
    results: list[_JobResult] = []
    for first, stop in split_range(len(jobs), -(-len(jobs) // passes)):
        results += _run_pass(search, jobs[first:stop], limits, threads, is_whole=stop - first == len(jobs))
    anchors, alignments, hits = zip(*results, strict=True)
    for part, earlier in zip(anchors, np.cumsum([0, *map(len, alignments)]), strict=False):
        part["alignment"] += earlier
    return _rows(search.space, search.is_swapped, np.concatenate(anchors), np.concatenate(alignments), sum(hits))


def _run_pass(
    search: _Search, jobs: list[Stretches], limits: dict[str, float], threads: int, is_whole: bool
) -> list[_JobResult]:
    """Index the target and search it. For a small query or a part of one, only the seeds that it has are indexed."""
    space = search.space
    wanted_by = None if is_whole and not is_small_query(search.target.size, search.query.size) else jobs
    indexes = [_index(search, pattern, wanted_by, threads) for pattern in search.plan.patterns]

    def run_job(stretches: Stretches) -> _JobResult:
        kernel = _dna.DnaSearch(indexes, extender(space, DNA.trial_drop_nats), space.scorer(), empty_coverage(), limits)
        return *kernel.search(stretches), kernel.hit_count

    return list(ordered_map(run_job, jobs, threads, f"Searching DNA with seeds of {search.plan.weight}"))


def _index(
    search: _Search, pattern: str, wanted_by: list[Stretches] | None, threads: int
) -> tuple[Sampler, SampledIndex]:
    target, query = search.space.a, search.space.b
    sampler, target_sampler = (Sampler(pattern, search.plan.sampling) for _ in range(2))
    if wanted_by is not None:
        target_sampler.keep_only(sampled_entries(sampler, query.reader, wanted_by, threads))
    jobs = stretch_jobs(target.text.genome, search.target, sampler.span - 1)
    return sampler, sampled_index(target_sampler, target.reader, jobs, threads)


def _limits(search: _Search, least_nats: float) -> dict[str, float]:
    space, plan, scheme = search.space, search.plan, search.space.scheme
    bases = max(space.a.text.genome.size, space.b.text.genome.size)
    return {
        # Three times what chance gives a window of 128 bases.
        "hits_looked_up": DNA.hits_a_window + round(3 * 128 * plan.chance_hits),
        "hits_once_placed": DNA.hits_once_placed,
        "hits_extended": hits_extended(search.query.size, search.effort),
        "inner_agreement": scheme.agreement_threshold(plan.weight, 32, DNA.agreement_deviations),
        "whole_agreement": scheme.agreement_threshold(plan.weight, 64, DNA.agreement_deviations),
        "ungapped_drop": scheme.ungapped_points(DNA.ungapped_drop_nats),
        "least_score": plan.least_score,
        "least_nats": least_nats,
        "chance_nats": nats_needed(space.size, 1),
        "anchor_spacing": 2 * bases // DNA.most_anchors,
    }


def _rows(space: Space, is_swapped: bool, anchors: NDArray[Any], alignments: NDArray[Any], hits: int) -> _Found:
    """From the kernel's text positions to rows about A and B."""

    def rows(a: NDArray[Any], size_a: NDArray[Any], b: NDArray[Any], size_b: NDArray[Any], **more: Any) -> Matches:
        in_target, in_query = space.a.text.places(a, size_a), space.b.text.places(b, size_b)
        if is_swapped:
            return rows_at(replace(space, a=space.b, b=space.a), in_query, in_target, **more)
        return rows_at(space, in_target, in_query, **more)

    length = anchors["length"]
    facts = {
        "weight": weight_of(anchors["nats"]),
        **{name: anchors[name].copy() for name in ("mismatches", "alignment")},
    }
    start_a, start_b = alignments["start_a"], alignments["start_b"]
    sizes = alignments["end_a"] - start_a, alignments["end_b"] - start_b
    return _Found(
        rows(anchors["a"], length, anchors["b"], length, **facts),
        rows(start_a, sizes[0], start_b, sizes[1], nats=alignments["nats"], identity=alignments["identity"]),
        hits,
    )


def _kept(found: _Found, kept: NDArray[np.bool_]) -> _Found:
    anchors = found.anchors.take(kept[found.anchors["alignment"]])
    numbers = np.cumsum(kept) - 1
    renumbered = replace(anchors, columns={**anchors.columns, "alignment": numbers[anchors["alignment"]]})
    return _Found(renumbered, found.alignments.take(kept), found.hits)


def _without_realigned(found: _Found, side: str, unaligned: Intervals) -> _Found:
    """An alignment must reach well beyond the context, which earlier ones have aligned."""
    start, end = found.alignments[f"start_{side}"], found.alignments[f"end_{side}"]
    fresh = unaligned.overlap(found.alignments[f"seq_{side}"], start, end)
    return _kept(found, 2 * fresh >= np.minimum(end - start, DNA.shortest_remainder))


def _joined(parts: list[_Found]) -> _Found:
    anchors = together([part.anchors for part in parts])
    earlier = np.cumsum([0, *(len(part.alignments) for part in parts[:-1])])
    anchors["alignment"][:] += np.repeat(earlier, [len(part.anchors) for part in parts])
    return _Found(anchors, together([part.alignments for part in parts]), sum(part.hits for part in parts))


def _significant(space: Space, found: _Found, max_evalue: float) -> _Found:
    nats = found.alignments["nats"]
    return _kept(found, search_spaces(space, found.alignments, nats) * np.exp(-nats) <= max_evalue)


def _matches(space: Space, found: _Found, findings: dict[str, Any]) -> DnaMatches:
    anchors, alignments, hits = found
    certain = is_certain(space, alignments["nats"])
    is_rich = is_rich_in_repeats(alignments)
    is_close = anchors["mismatches"] <= (1 - DNA.close_identity) * (anchors["end_a"] - anchors["start_a"])
    is_close &= certain[anchors["alignment"]]
    # Among repeats, protein would mostly find each match of DNA again, in every frame and against every copy.
    is_close_throughout = certain & (is_rich | (alignments["identity"] >= _CLOSE_THROUGHOUT))
    close_a, close_b = (
        covered(anchors, side, is_close) | covered(alignments, side, is_close_throughout) for side in "ab"
    )
    identical = identical_records(space)
    anchors = replace(anchors, columns={name: anchors[name] for name in identical.columns})
    if len(identical):
        anchors = together([identical, without_their_diagonals(anchors, identical)])
    close = close_a | covered(identical, "a"), close_b | covered(identical, "b")
    findings = {**findings, "hits": hits, "anchors": len(anchors)}
    return DnaMatches(anchors, alignments.take(certain), close, is_rich, findings)
