"""Profile hidden Markov models of families, built and searched with PyHMMER (Larralde and Zeller 2023)."""

import gc
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from pyhmmer import easel, plan7

from killick.coding.proteins import Proteins
from killick.dp.proteins import align_with_blocks
from killick.genes.in_step import are_of_one_build
from killick.genomes.constants import RESIDUES
from killick.genomes.genome import Codes

_AMINO = easel.Alphabet.amino()
_HMMER_CODES = np.array([_AMINO.symbols.index(letter) for letter in RESIDUES + "XX"], np.uint8)
_GAP = _AMINO.symbols.index("-")
# In residues. Aligning a protein to a profile takes memory in the square of this, about 200 MB.
_LONGEST_PROTEIN = 3000
# In random sequences: fewer than HMMER's usual 200, since calibrating takes longer than a search of a few viruses.
# The first two serve only the filters.
_CALIBRATED: dict[str, Any] = {"EmN": 20, "EvN": 20, "EfN": 100}
# In sequences: how much a family counts against HMMER's priors. A heavier profile knows only its own members.
# HMMER's choice by entropy takes ten times as long as building the profile. It comes to about the first figure, plus
# the second for each unlike protein; and under so many columns, it grows with the inverse square of their number.
_LEAST_WEIGHT, _WEIGHT_A_PROTEIN, _SHORT_PROFILE = 0.5, 0.03, 100
_MAX_PVALUE = 1e-3
# How hard to search: by the P-values that pass HMMER's filters. Its usual ones lose relatives that are aligned whole
# but faintly, and its filter of composition loses plain proteins. Each step takes about twice as long.
Filters: TypeAlias = Mapping[str, Any]
USUAL: Filters = {}
FOR_FAINT: Filters = {"F1": 0.1, "F2": 0.01}
FOR_FAINT_OR_PLAIN: Filters = {**FOR_FAINT, "bias_filter": False}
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
    is_of_one_build: bool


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
    shortness = max(_SHORT_PROFILE / len(rows[centre]), 1)
    weight: Any = min((_LEAST_WEIGHT + _WEIGHT_A_PROTEIN * len(genes)) * shortness**2, float(len(genes)))
    _free_used()
    builder = plan7.Builder(_AMINO, effective_number=weight, symfrac=0.0, **_CALIBRATED)
    profile, _, _ = builder.build_msa(alignment, plan7.Background(_AMINO))
    return profile


def _free_used() -> None:
    if next(_uses) % _USES_A_COLLECTION == 0:
        gc.collect()


def _named(number: int, letters: Codes) -> Protein:
    return easel.DigitalSequence(_AMINO, name=str(number), sequence=easel.VectorU8(letters[:_LONGEST_PROTEIN]))


def profile_hits(profile: Profile, targets: Sequence[Protein], filters: Filters = USUAL) -> list[ProfileHit]:
    if not targets:
        return []
    _free_used()
    pipeline = plan7.Pipeline(_AMINO, Z=1, E=_MAX_PVALUE, domZ=1, domE=_MAX_PVALUE, F3=_MAX_PVALUE, **filters)
    hits = []
    for hit in pipeline.search_hmm(profile, easel.DigitalSequenceBlock(_AMINO, targets)):
        parts = [domain.alignment for domain in hit.domains.reported]
        if parts:
            in_profile = {column for part in parts for column in range(part.hmm_from, part.hmm_to + 1)}
            in_target = sum(part.target_to - part.target_from + 1 for part in parts)
            shares = len(in_profile) / profile.M, in_target / hit.length
            start, end = parts[0].target_from - 1, parts[-1].target_to
            columns = parts[0].hmm_from - 1, parts[-1].hmm_to
            is_of_one_build = bool(are_of_one_build((profile.M, *columns), (hit.length, start, end)))
            hits.append(ProfileHit(int(hit.name), hit.pvalue, *shares, start, end, is_of_one_build))
    return hits
