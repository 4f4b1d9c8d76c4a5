"""Joining the families that no pair of genomes could: by one thorough search of them all, and by their profiles."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from killick.core.parallel import ordered_map
from killick.dp.proteins import align_proteins
from killick.genes.candidates import THOROUGH, candidate_pairs
from killick.genes.families.groups import Groups, are_apart, genes_by_group
from killick.genes.families.plain import LEAST_LIKENESS, is_plain, plain_likeness
from killick.genes.families.pool import GenePool
from killick.genes.families.profiles import (
    FOR_FAINT,
    FOR_FAINT_OR_PLAIN,
    USUAL,
    Profile,
    ProfileHit,
    Protein,
    as_protein,
    profile_hits,
    profile_of,
)
from killick.genes.families.ties import LEAST_ALIGNED, ORTHOLOGS, Ties
from killick.genes.in_step import CHANCE_IN_STEP, are_of_like_length
from killick.genes.overlap import Flags, Numbers
from killick.genes.protein_hits import pair_evalues

# Orthologs this alike add nothing to each other's profile, so one stands for all.
_REDUNDANT_IDENTITY = 0.7
# A profile is built of at most so many proteins, and a family is searched in at most so many.
_MOST_IN_PROFILE, _MOST_AS_TARGET = 12, 3
# How many false families chance may offer each family, in each of its `_Spaces`.
MAX_EVALUE = 1e-3
# Unrelated proteins hit a profile so many times as often as HMMER's P-values near 1e-5 say, as measured with the
# proteins of a bacterium and a phage against viruses' profiles. Families in line are seldom unrelated, and are spared.
_EXCESS_HITS = 10
# A family is a usual neighbour of another if it is beside this share of that one's genes.
_USUAL_NEIGHBOUR = 0.25
# Two families lie in the same place if they have so many usual neighbours in common, of about four.
_SAME_PLACE = 2
# A family that has gained members or neighbours may reach further. A fourth round would add next to nothing.
_ROUNDS = 3
# In a pool, a protein's best match is itself, and the next are its own family's.
_POOLED = THOROUGH._replace(most=24, least_share=0.0)
# Pairs of a profile and a protein, about 20 s of search. Beyond it, those that are not in line need a seed in common.
_MOST_UNSEEDED = 5_000_000


class _Family(NamedTuple):
    """A group as one round sees it: its unlike genes, most central first, and its usual neighbours."""

    unlike: tuple[int, ...]
    neighbours: frozenset[int]


class _Offer(NamedTuple):
    evalue: float
    group: int
    other: int


class _Spaces(NamedTuple):
    """How many tries chance has had with one family: anywhere, in line with it, and among proteins of its build."""

    anywhere: float
    in_line: float
    of_one_build: float = np.inf

    def of_hit(self, is_in_line: bool, aligned: float, is_of_one_build: bool = False) -> float:
        """The smallest space that a hit belongs to; infinite if the two have only a domain in common."""
        return min(
            self.anywhere if aligned >= LEAST_ALIGNED else np.inf,
            self.in_line if is_in_line else np.inf,
            max(self.of_one_build, 1) if is_of_one_build else np.inf,
        )


class RemoteSearch:
    """Joins `groups`, and keeps the profiles that it has built."""

    def __init__(self, groups: Groups, pool: GenePool, ties: Ties, threads: int) -> None:
        self._groups, self._pool, self._threads = groups, pool, threads
        self._profiles: dict[tuple[int, ...], Profile] = {}
        self._tried_in_line: dict[tuple[int, ...], set[int]] = {}
        self._proteins: dict[tuple[int, bool], Protein] = {}
        group_of = groups.of_all()
        ties = ties.take((ties.kind == ORTHOLOGS) & (group_of[ties.gene_a] == group_of[ties.gene_b]))
        self._centrality = np.bincount(np.append(ties.gene_a, ties.gene_b), np.tile(ties.bit_score, 2), len(pool))
        self._stands_for_others = self._most_central_of_alike(ties.take(ties.identity >= _REDUNDANT_IDENTITY))

    def run(self) -> None:
        self._join(self._thorough_offers(self._families()))
        for _ in range(_ROUNDS):
            self._join(self._profile_offers(self._families()))
        for _ in range(_ROUNDS):
            self._join_plain(self._families())

    def profiles(self) -> dict[int, Profile]:
        """The profiles of the groups that have unlike members, and that some genome lacks."""
        everywhere = (1 << len(self._pool.members)) - 1
        families = self._families()
        wanted = [g for g, each in families.items() if len(each.unlike) > 1 and self._groups.genomes[g] != everywhere]
        built = ordered_map(lambda group: self._profile(families[group]), wanted, self._threads)
        return dict(zip(wanted, built, strict=True))

    def _most_central_of_alike(self, ties: Ties) -> Numbers:
        alike = Groups(self._pool.member_of)
        for pair in zip(ties.gene_a.tolist(), ties.gene_b.tolist(), strict=True):
            alike.join(*pair)
        order = np.lexsort((-self._pool.proteins.lengths, -self._centrality))
        chosen = order[np.sort(np.unique(alike.of_all()[order], return_index=True)[1])]
        return np.asarray(chosen[self._pool.proteins.lengths[chosen] > 0])

    def _families(self) -> dict[int, _Family]:
        group_of, lengths = self._groups.of_all(), self._pool.proteins.lengths
        beside, genes = np.append(group_of, -1)[self._pool.neighbours], genes_by_group(group_of)
        families = {}
        for group, rows in genes_by_group(group_of[self._stands_for_others]).items():
            unlike = self._stands_for_others[rows]
            # Pieces of genes would make a profile of their own stretch.
            unlike = unlike[2 * lengths[unlike] >= lengths[unlike[0]]]
            counts = Counter(beside[genes[group]].ravel().tolist())
            usual = {other for other, count in counts.items() if count >= _USUAL_NEIGHBOUR * len(genes[group])}
            families[group] = _Family(_spread(unlike, _MOST_IN_PROFILE), frozenset(usual - {-1, group}))
        return families

    def _thorough_offers(self, families: dict[int, _Family]) -> list[_Offer]:
        """Compare, in one search, a protein of each family that has no profile."""
        pool, groups = self._pool, self._groups
        everywhere = (1 << len(pool.members)) - 1
        unprofiled = [
            group for group, each in families.items() if len(each.unlike) == 1 and groups.genomes[group] != everywhere
        ]
        genes = np.array([families[group].unlike[0] for group in unprofiled], np.int64)
        gene_a, gene_b = candidate_pairs(pool.proteins, pool.proteins, genes, genes, _POOLED, self._threads)
        pairs = zip(gene_a.tolist(), gene_b.tolist(), strict=True)
        is_open = np.array([a < b and groups.may_join(groups.of(a), groups.of(b)) for a, b in pairs], bool)
        found = align_proteins(pool.proteins, pool.proteins, gene_a[is_open], gene_b[is_open], self._threads)
        pvalues = pair_evalues(found, pool.proteins, pool.proteins)
        aligned = np.maximum(found.aligned_a, found.aligned_b)
        offers, beside = [], _by_neighbour({group: families[group] for group in unprofiled})
        for row in np.flatnonzero(pvalues <= MAX_EVALUE).tolist():
            group, other = groups.of(int(found.gene_a[row])), groups.of(int(found.gene_b[row]))
            in_line = _in_line_with(families[group], beside)
            space = _Spaces(len(unprofiled), len(in_line)).of_hit(other in in_line, aligned[row])
            offers.append(_Offer(pvalues[row] * space, group, other))
        return offers

    def _profile_offers(self, families: dict[int, _Family]) -> list[_Offer]:
        """Search a new profile against all families that it could join, and an old one against those newly in line."""
        as_target = {group: _spread(np.array(each.unlike), _MOST_AS_TARGET) for group, each in families.items()}
        targets = np.array([gene for genes in as_target.values() for gene in genes], np.int64)
        group_of, lengths = self._groups.of_all(), self._pool.proteins.lengths
        target_groups, beside = group_of[targets], _by_neighbour(families)
        joinable = self._joinable(target_groups)

        queries = [group for group, family in families.items() if len(family.unlike) > 1]
        new = {group for group in queries if families[group].unlike not in self._tried_in_line}
        seeded = self._seeded(sorted(new), as_target) if len(new) * len(targets) > _MOST_UNSEEDED else None

        def search(group: int) -> list[_Offer]:
            family, may_join = families[group], joinable(group)
            in_line = _in_line_with(family, beside)
            is_near = may_join & np.isin(target_groups, list(in_line))
            is_far = may_join & ~is_near & (group in new)
            if seeded is not None:
                is_far &= np.isin(target_groups, list(seeded.get(group, ())))
            is_like = may_join & are_of_like_length(lengths[targets], lengths[family.unlike[0]])
            spaces = _Spaces(
                anywhere=_EXCESS_HITS * may_join.sum(),
                in_line=is_near.sum(),
                of_one_build=_EXCESS_HITS * CHANCE_IN_STEP * is_like.sum(),
            )
            offers = []
            for hit in self._new_hits(family, targets[is_near], targets[is_far]):
                other, aligned = int(group_of[hit.target]), max(hit.of_profile, hit.of_target)
                space = spaces.of_hit(other in in_line, aligned, hit.is_of_one_build)
                offers.append(_Offer(hit.pvalue * space, group, other))
            return offers

        found = ordered_map(search, queries, self._threads, "Searching with profiles")
        return [offer for offers in found for offer in offers]

    def _joinable(self, others: Numbers) -> Callable[[int], Flags]:
        """A test of which of these groups a group may join. Many groups are in the same genomes, and are tried once."""
        genomes, numbers = self._groups.genomes, dict[int, int]()
        number = np.array([numbers.setdefault(genomes[other], len(numbers)) for other in others.tolist()], np.int64)
        return lambda group: np.array([are_apart(genomes[group], each) for each in numbers], bool)[number]

    def _new_hits(self, family: _Family, near: Numbers, far: Numbers) -> list[ProfileHit]:
        """Search the `far` genes, and thoroughly those `near` ones that this profile has not yet had in line."""
        tried = self._tried_in_line.setdefault(family.unlike, set())
        untried = [gene for gene in near.tolist() if gene not in tried]
        tried.update(untried)
        if not (untried or len(far)):
            return []
        profile, lengths = self._profile(family), self._pool.proteins.lengths
        hits = profile_hits(profile, [self._protein(gene) for gene in untried], FOR_FAINT_OR_PLAIN)
        is_like = are_of_like_length(lengths[far], profile.M)
        for genes, filters in ((far[is_like], FOR_FAINT), (far[~is_like], USUAL)):
            # A profile takes any run of prolines or of acids for its own, which is no evidence so far out of line.
            hits += profile_hits(profile, [self._protein(gene, is_masked=True) for gene in genes.tolist()], filters)
        return hits

    def _seeded(self, queries: list[int], genes: dict[int, tuple[int, ...]]) -> dict[int, set[int]]:
        """For each query, the groups that a thorough search of their `genes` would align it to."""
        of_queries = np.array([gene for group in queries for gene in genes[group]], np.int64)
        of_all = np.array([gene for each in genes.values() for gene in each], np.int64)
        proteins, group_of = self._pool.proteins, self._groups.of_all()
        gene_a, gene_b = candidate_pairs(proteins, proteins, of_queries, of_all, _POOLED, self._threads)
        seeded: dict[int, set[int]] = {group: set() for group in queries}
        for group, other in zip(group_of[gene_a].tolist(), group_of[gene_b].tolist(), strict=True):
            seeded[group].add(other)
        return seeded

    def _join_plain(self, families: dict[int, _Family]) -> None:
        """Proteins of a few kinds of residue align by chance, so their place and their composition must tell."""
        proteins = self._pool.proteins
        plain = {group: each for group, each in families.items() if is_plain(proteins[each.unlike[0]])}
        offers = []
        for (group, family), (other, other_family) in combinations(plain.items(), 2):
            if len(family.neighbours & other_family.neighbours) >= _SAME_PLACE:
                pairs = product(family.unlike, other_family.unlike)
                offers.append((max(plain_likeness(proteins[a], proteins[b]) for a, b in pairs), group, other))
        for likeness, group, other in sorted(offers, reverse=True):
            if likeness >= LEAST_LIKENESS:
                self._groups.join_unless_paralogs(group, other)

    def _join(self, offers: list[_Offer]) -> None:
        for offer in sorted(offer for offer in offers if offer.evalue <= MAX_EVALUE):
            self._groups.join_unless_paralogs(offer.group, offer.other)

    def _profile(self, family: _Family) -> Profile:
        if family.unlike not in self._profiles:
            self._profiles[family.unlike] = profile_of(self._pool.proteins, family.unlike)
        return self._profiles[family.unlike]

    def _protein(self, gene: int, is_masked: bool = False) -> Protein:
        if (gene, is_masked) not in self._proteins:
            proteins = self._pool.proteins
            residues = proteins.masked if is_masked else proteins.residues
            start, length = proteins.starts[gene], proteins.lengths[gene]
            self._proteins[gene, is_masked] = as_protein(gene, residues[start : start + length])
        return self._proteins[gene, is_masked]


def _by_neighbour(families: dict[int, _Family]) -> dict[int, list[int]]:
    beside = defaultdict(list)
    for group, family in families.items():
        for neighbour in family.neighbours:
            beside[neighbour].append(group)
    return beside


def _in_line_with(family: _Family, beside: dict[int, list[int]]) -> set[int]:
    return {other for neighbour in family.neighbours for other in beside[neighbour]}


def _spread(genes: Numbers, most: int) -> tuple[int, ...]:
    """At most so many, from the first to the last."""
    if len(genes) <= most:
        return tuple(genes.tolist())
    return tuple(genes[np.linspace(0, len(genes) - 1, most).round().astype(int)].tolist())
