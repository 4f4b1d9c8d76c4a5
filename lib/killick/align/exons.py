"""Genes in pieces: a weak protein alignment is judged with the exons beside it, and all gain those exons."""

import numpy as np

from killick.align.paths import Paths, end_to_end
from killick.dp.flanks import flank_evidence, follow_flanks
from killick.scoring.parameters import PROTEIN
from killick.tables.measures import covered


def with_flanking_exons(paths: Paths, dna: Paths, max_evalue: float, threads: int) -> Paths:
    """The translated paths, which have their `nats` and `search_space`, and the matches that follow on from them."""
    # Between distant genomes DNA aligns only the best part of an exon, and must not stand in the way of the rest.
    is_close = dna["nats"].sum() >= paths["nats"].sum()
    space, settled = paths.space, dna.places().take(dna["primary"] & is_close)
    taken = covered(settled, "a"), covered(settled, "b")
    sizes, chance = paths["search_space"].copy(), np.exp(-paths["nats"])
    weak = np.flatnonzero((sizes * chance > max_evalue) & (sizes * chance <= max_evalue * PROTEIN.promising_factor))
    # What is significant alone lends no score to a neighbour: it finds that in its own flanks, or not at all.
    strong = paths.places().take(sizes * chance <= max_evalue)
    unavailable = taken[0] | covered(strong, "a"), taken[1] | covered(strong, "b")
    sizes[weak] *= np.exp(-flank_evidence(space, *paths.take(weak).in_genomes(), unavailable, threads))
    paths = paths.with_facts(search_space=sizes)
    leaders = paths.where(paths["primary"] & (sizes * chance <= max_evalue))
    found = follow_flanks(space, *leaders.in_genomes(), taken, max_evalue, threads)
    inherited = {name: fact[found.leader] for name, fact in leaders.facts.items()}
    followers = Paths(space, found.blocks, found.bounds, inherited)
    return end_to_end(space, [paths, followers.with_facts(nats=found.nats, search_space=found.search_space)])
