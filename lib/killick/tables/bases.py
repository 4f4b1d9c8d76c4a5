"""The aligned bases of a table's rows, spelled from the genomes."""

import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import BOUNDARY, MARGIN, UNKNOWN, Genome, codes_of, record_starts
from killick.tables import _strings
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans


def with_bases(matches: Matches, a: Genome, b: Genome) -> Matches:
    """The table, which must be bound to the genomes, with the columns `bases_a` and `bases_b`."""
    return matches.with_columns(bases_a=_as_strings(matches, a, "a"), bases_b=_as_strings(matches, b, "b"))


def spell_bases(matches: Matches, genome: Genome, side: str) -> NDArray[np.uint8]:
    """Spell the forward strand of each row's span in genome `side`, end to end."""
    starts, sizes = genome.starts[matches[f"seq_{side}"]] + matches[f"start_{side}"], spans(matches, side)
    letters = np.empty(sizes.sum(), np.uint8)
    _strings.spell_bases(genome.unmasked, starts, sizes, letters)
    return letters


def genomes_in(matches: Matches) -> tuple[Genome, Genome] | None:
    """The genomes as far as the table shows them, with all other bases unknown. None if it lacks bases or lengths."""
    is_whole = all(catalog.checksums is not None and all(catalog.checksums) for catalog in (matches.a, matches.b))
    has_bases = "bases_a" in matches or not len(matches)
    return (_genome_in(matches, "a"), _genome_in(matches, "b")) if is_whole and has_bases else None


def _genome_in(matches: Matches, side: str) -> Genome:
    catalog = getattr(matches, side)
    starts = record_starts(catalog.lengths)
    codes = np.full(2 * MARGIN + catalog.total_length + len(catalog), UNKNOWN, np.uint8)
    codes[:MARGIN] = codes[-MARGIN:] = codes[starts + catalog.lengths] = BOUNDARY
    firsts = starts[matches[f"seq_{side}"]] + matches[f"start_{side}"]
    for first, letters in zip(firsts.tolist(), matches.columns.get(f"bases_{side}", ()), strict=True):
        codes[first : first + len(letters)] = codes_of(letters)
    return Genome(f"genome {side.upper()} of {matches.source}", catalog, codes, codes, starts)


def _as_strings(matches: Matches, genome: Genome, side: str) -> Column:
    strings: list[str] = []
    for batch in matches.batches():
        strings += _strings.split(spell_bases(batch, genome, side), spans(batch, side))
    return np.array(strings, object)
