"""All the measures of two genomes' similarity, with the reason for each one that does not apply."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from killick.core.parallel import ordered_map
from killick.core.wording import bases
from killick.genomes.genome import Genome
from killick.relatedness.dna import IdenticalBases, Realigned, best_stretches, one_way_anis, realigned
from killick.relatedness.word_search import alignments_between
from killick.tables.matches import Column, Matches

if TYPE_CHECKING:
    from killick.relatedness.proteins import ProteinMeasures

# Below this share of both genomes, ANI is that of a few conserved or recently exchanged genes.
LEAST_ALIGNED = 0.15
# In bases: the largest known viruses of prokaryotes have about 850,000.
_LARGEST_VIRUS = 1_000_000
_BASES_A_JOB = 2_000_000
# From this intergenomic similarity on, the rest of both genomes is searched for chance matches too. Below it, they
# would not lift a pair to the lowest convention, 70%, and so much is left that the search would double the cost.
_LEAST_FOR_CHANCE_MATCHES = 0.6
NO_GENES = "It needs the genes of both genomes."
NO_GENOMES = "It needs both genomes, given after the table."


def similarity_facts(
    alignments: Matches,
    genomes: tuple[Genome, Genome],
    proteins: "ProteinMeasures | str",
    threads: int = 1,
    is_by_words: bool = False,
) -> dict[str, Any]:
    """The measures as plain JSON values. `proteins` may be the reason why those were not compared.

    `is_by_words` says that the alignments are `word_alignments`, which have BLASTN's chance matches already.
    """
    stretches: Iterable[tuple[Column, Column]]
    if max(genome.size for genome in genomes) <= _LARGEST_VIRUS:
        as_blastn = realigned(alignments, *genomes)
        stretches, intergenomic = [best_stretches(as_blastn)], _intergenomic(alignments, as_blastn, is_by_words)
    else:
        batches = list(alignments.batches(max_bases=_BASES_A_JOB))
        stretches = ordered_map(
            lambda batch: best_stretches(realigned(batch, *genomes)), batches, threads, "Finding ANI"
        )
        intergenomic = None
    a, b = one_way_anis(stretches, *genomes, threads)
    identities = [way.identity for way in (a, b) if way.identity is not None]
    facts: dict[str, Any] = {"ani": None, "aligned_a": a.aligned, "aligned_b": b.aligned}
    facts |= {"intergenomic": intergenomic, "aai": None, "aai_pairs": None, "pocp": None}
    if max(a.aligned, b.aligned) >= LEAST_ALIGNED:
        facts["ani"] = sum(identities) / len(identities)
    reasons = {"ani": f"Under {LEAST_ALIGNED:.0%} of either genome matches as DNA, which is too little for ANI."}
    reasons["intergenomic"] = f"It is a measure for viruses, and a genome is over {bases(_LARGEST_VIRUS)}."
    if isinstance(proteins, str):
        reasons |= {"aai": proteins, "pocp": proteins}
    else:
        facts |= {"aai": proteins.aai, "aai_pairs": proteins.pairs, "pocp": proteins.pocp}
        reasons |= {"aai": "No two proteins are 40% identical over half their length."}
        reasons |= {"pocp": "One genome has no gene that can be translated."}
    return {**facts, "reasons": {name: reason for name, reason in reasons.items() if facts[name] is None}}


def _intergenomic(alignments: Matches, as_blastn: Realigned, is_by_words: bool) -> float:
    """VIRIDIC also counts the chance matches of AT-rich spacers, which killick's own statistics leave unaligned."""
    a, b = as_blastn.a, as_blastn.b
    identical = IdenticalBases(a, b)
    identical.add(as_blastn)
    if not is_by_words and identical.share >= _LEAST_FOR_CHANCE_MATCHES:
        identical.add(realigned(alignments_between(alignments, a, b), a, b))
    return identical.share
