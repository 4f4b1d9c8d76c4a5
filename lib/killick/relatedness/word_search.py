"""Just the matches of DNA that ANI and intergenomic similarity count, for when many pairs are to be measured.

It leaves out what makes `compare` thorough: translation, chains, and the choice among a repeat's copies.
"""

import math
from dataclasses import replace

import numpy as np

from killick.anchors.rows import place_columns
from killick.genomes.genome import UNKNOWN, Genome
from killick.genomes.texts import both_strands, layout
from killick.relatedness._word_search import WordSearch
from killick.relatedness.dna import blastn_aligner, least_score
from killick.tables.cigar import write_cigars
from killick.tables.matches import Matches, build_matches
from killick.tables.measures import covered

# In bases. The index has 32-bit positions and takes up to 30 bytes a base.
LARGEST_GENOME = 200_000_000
# A word leaves out every third base, where genes differ most. It counts so many bases at least, and at most.
_LIGHTEST_WORD, _HEAVIEST_WORD = 8, 16
# A word is made long enough for chance to give it at most so many places in A.
_CHANCE_PLACES = 0.25
# A word is extended if this share of the other bases in a window around it agree too. By chance, one in 15 is.
_WINDOW, _LEAST_AROUND = 32, 0.45
# Chance gives one gap-free segment that is worth a trial with gaps in so many bases of the two genomes.
_BASES_A_TRIAL = 300
# Half of BLASTN's X-drop is enough, since the measures extend each match themselves.
_DROP_BITS, _MAX_EVALUE = 50, 1.0


def word_alignments(a: Genome, b: Genome) -> Matches:
    """Align two genomes under BLASTN's scores. No alignment starts where both genomes have a better one."""
    weight = min(max(math.ceil(math.log(max(a.size, 1) / _CHANCE_PLACES, 4)), _LIGHTEST_WORD), _HEAVIEST_WORD)
    counted = [offset for offset in range(2 * weight) if offset % 3 != 2][:weight]
    margin = (_WINDOW - counted[-1]) // 2
    pattern = sum(3 << 2 * (margin + offset) for offset in counted)
    least_same = weight + math.ceil(_LEAST_AROUND * (_WINDOW - weight))
    strands_b = both_strands(b).letters
    search = WordSearch(*blastn_aligner(a, b, _DROP_BITS), a.codes, strands_b, pattern, least_same)

    space = max(a.size * b.size, 1)
    least = max(math.ceil(least_score(space, _MAX_EVALUE)), 1)
    trials = max((a.size + b.size) / _BASES_A_TRIAL, 1)
    blocks, bounds, scores = search.alignments(max(math.ceil(least_score(2 * space, trials)), 1), least)

    first, last = blocks[bounds[:-1]], blocks[bounds[1:] - 1]
    in_a = layout(a, False).places(first[:, 0], last[:, 0] + last[:, 2] - first[:, 0])
    in_b = layout(b, False).places(first[:, 1], last[:, 1] + last[:, 2] - first[:, 1])
    is_reverse = blocks[:, 1] >= len(b.codes)
    blocks[is_reverse, 1] = len(strands_b) - blocks[is_reverse, 1] - blocks[is_reverse, 2]
    cigars, counts = write_cigars(a.unmasked, b.unmasked, blocks, bounds, in_b.reverse)
    facts = {"cigar": cigars, "score": scores, "identity": counts.matches / np.maximum(counts.columns, 1)}
    return build_matches("alignments", a.catalog, b.catalog, {**place_columns(in_a, in_b), **facts})


def alignments_between(known: Matches, a: Genome, b: Genome) -> Matches:
    """The `word_alignments` that start outside the known alignments in both genomes."""
    return word_alignments(_masked_where_aligned(a, known, "a"), _masked_where_aligned(b, known, "b"))


def _masked_where_aligned(genome: Genome, alignments: Matches, side: str) -> Genome:
    codes = genome.codes.copy()
    for record, start, end in covered(alignments, side):
        codes[genome.starts[record] + start : genome.starts[record] + end] = UNKNOWN
    return replace(genome, codes=codes)
