"""Profile hidden Markov models of families, built and searched with PyHMMER (Larralde and Zeller 2023)."""

import gc
from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from pyhmmer import easel, plan7

from killick.coding.proteins import Proteins
from killick.dp.proteins import align_with_blocks
from killick.genomes.constants import RESIDUES
from killick.genomes.genome import Codes

_AMINO = easel.Alphabet.amino()
_HMMER_CODES = np.array([_AMINO.symbols.index(letter) for letter in RESIDUES + "XX"], np.uint8)
_GAP = _AMINO.symbols.index("-")
# In residues. Aligning a protein to a profile takes memory in the square of this, about 200 MB.
_LONGEST_PROTEIN = 3000
# Fewer than HMMER's usual 200, since calibrating takes longer than a search of a few viruses.
_CALIBRATED: dict[str, Any] = {"EmN": 50, "EvN": 50, "EfN": 100}
# Choosing a profile's weight by its entropy takes ten times as long as building it. For unlike proteins it comes to
# about this much each, unless the profile has at most so many columns.
_WEIGHT_A_PROTEIN, _SHORT_PROFILE = 0.3, 100
_MAX_PVALUE = 1e-3
# A used builder or pipeline holds about 0.5 MB in a reference cycle, which Python's collector takes for a few bytes.
_USES_A_COLLECTION = 200
_uses = count(1)

Protein: TypeAlias = "easel.DigitalSequence[easel.AA]"
Profile: TypeAlias = "plan7.HMM[easel.AA]"


class ProfileHit(NamedTuple):
    """The `target`'s number, the chance of such a score, and the shares of the profile and the target aligned."""

    target: int
    pvalue: float
    of_profile: float
    of_target: float
    start: int
    end: int


def as_protein(number: int, residues: Codes) -> Protein:
    return _named(number, _HMMER_CODES[residues])


def profile_of(proteins: Proteins, genes: Sequence[int]) -> Profile:
    """Align these genes' proteins to the first, and model its columns."""
    centre, others = genes[0], np.array(genes[1:], np.int64)
    rows = {gene: np.full(proteins.lengths[centre], _GAP, np.uint8) for gene in genes}
    rows[centre] = _HMMER_CODES[proteins[centre]]
    _, blocks = align_with_blocks(proteins, proteins, np.full(len(others), centre), others)
    for _, gene, column, start, length in zip(*(column.tolist() for column in blocks), strict=True):
        rows[gene][column : column + length] = _HMMER_CODES[proteins[gene][start : start + length]]
    aligned = [_named(*row) for row in rows.items()]
    alignment = easel.DigitalMSA(alphabet=_AMINO, name="family", sequences=aligned)
    weight: Any = "entropy" if len(rows[centre]) <= _SHORT_PROFILE else _WEIGHT_A_PROTEIN * len(genes)
    _free_used()
    builder = plan7.Builder(_AMINO, effective_number=weight, symfrac=0.0, **_CALIBRATED)
    profile, _, _ = builder.build_msa(alignment, plan7.Background(_AMINO))
    return profile


def _free_used() -> None:
    if next(_uses) % _USES_A_COLLECTION == 0:
        gc.collect()


def _named(number: int, letters: Codes) -> Protein:
    return easel.DigitalSequence(_AMINO, name=str(number), sequence=easel.VectorU8(letters[:_LONGEST_PROTEIN]))


def profile_hits(profile: Profile, targets: Sequence[Protein], is_thorough: bool = False) -> list[ProfileHit]:
    """Search the targets. A thorough search takes ten times as long, and also finds proteins of plain composition."""
    if not targets:
        return []
    filters: dict[str, Any] = {"F1": 0.1, "F2": 0.01, "bias_filter": False} if is_thorough else {}
    _free_used()
    pipeline = plan7.Pipeline(_AMINO, Z=1, E=_MAX_PVALUE, domZ=1, domE=_MAX_PVALUE, F3=_MAX_PVALUE, **filters)
    hits = []
    for hit in pipeline.search_hmm(profile, easel.DigitalSequenceBlock(_AMINO, targets)):
        parts = [domain.alignment for domain in hit.domains.reported]
        if parts:
            in_profile = {column for part in parts for column in range(part.hmm_from, part.hmm_to + 1)}
            in_target = sum(part.target_to - part.target_from + 1 for part in parts)
            shares = len(in_profile) / profile.M, in_target / hit.length
            hits.append(ProfileHit(int(hit.name), hit.pvalue, *shares, parts[0].target_from - 1, parts[-1].target_to))
    return hits
