"""From the ties of all pairs to numbered families."""

from typing import NamedTuple

import numpy as np

from killick.genes.families.groups import Groups
from killick.genes.families.joining import join_copies, join_orthologs, join_pieces
from killick.genes.families.pool import GenePool
from killick.genes.families.profiles import Profile
from killick.genes.families.remote import RemoteSearch
from killick.genes.families.ties import Ties
from killick.genes.overlap import Numbers


class Families(NamedTuple):
    """Each gene's family, numbered from the most widespread; and the `profiles` of some that a genome lacks."""

    of_gene: Numbers
    profiles: dict[int, Profile]

    @property
    def total(self) -> int:
        return int(self.of_gene.max(initial=-1)) + 1


def find_families(pool: GenePool, ties: Ties, threads: int) -> Families:
    """The ties must have the pool's numbers."""
    groups = Groups(pool.member_of)
    join_copies(groups, pool, ties, threads)
    join_orthologs(groups, pool, ties)
    join_pieces(groups, ties)
    search = RemoteSearch(groups, pool, ties, threads)
    search.run()

    group_of = groups.of_all()
    in_order = sorted(set(group_of.tolist()), key=lambda group: (-groups.genomes[group].bit_count(), group))
    family_of_group = np.zeros(len(pool), np.int64)
    family_of_group[in_order] = np.arange(len(in_order))
    profiles = {int(family_of_group[group]): profile for group, profile in search.profiles().items()}
    return Families(family_of_group[group_of], profiles)
