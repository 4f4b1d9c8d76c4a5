"""Tying a table to the genomes that it is about."""

from dataclasses import replace

import numpy as np

from killick.core.errors import DataError, quoted
from killick.genomes.catalog import Catalog
from killick.genomes.genome import Genome
from killick.tables.matches import Column, Matches, build_matches


def bind(matches: Matches, a: Genome, b: Genome) -> Matches:
    """Number the table's records as in the genomes, or refuse it if it was made from others."""
    if matches.a is a.catalog and matches.b is b.catalog:
        return matches
    columns, numbers = dict(matches.columns), {}
    for side, catalog, genome in (("a", matches.a, a), ("b", matches.b, b)):
        try:
            numbers[side] = _renumbering(catalog, genome.catalog)
        except LookupError as error:
            swapped = _fits(matches.a, b.catalog) and _fits(matches.b, a.catalog)
            remedy = "swap the two genomes" if swapped else "give the genomes that the table was made from"
            problem = f"{genome.name} is not genome {side.upper()} of {matches.source}: {error.args[0]}"
            raise DataError(f"{problem}; {remedy}.") from None
        columns[f"seq_{side}"] = numbers[side][matches[f"seq_{side}"]]
    in_a, in_b = matches.not_searched
    not_searched = in_a.renumbered(numbers["a"]), in_b.renumbered(numbers["b"])
    bound = build_matches(matches.kind, a.catalog, b.catalog, columns, matches.steps, not_searched)
    return replace(bound, source=matches.source)


def _fits(old: Catalog, new: Catalog) -> bool:
    try:
        _renumbering(old, new)
    except LookupError:
        return False
    return True


def _renumbering(old: Catalog, new: Catalog) -> Column:
    """Each old record's number in the new catalog. A LookupError says why the two are not one genome."""
    for name in old.ids:
        if name not in new.numbers:
            raise LookupError(f"it has no record {quoted(name)}")
    numbers = np.array([new.numbers[name] for name in old.ids], np.int32)
    lengths = new.lengths[numbers]
    if old.checksums is None or new.checksums is None:
        differs, problem = old.lengths > lengths, "is too short for the table's coordinates"
    else:
        # An empty checksum stands for a record of which only the length is known.
        sums = zip(numbers, old.checksums, strict=True)
        changed = np.array([checksum not in ("", new.checksums[number]) for number, checksum in sums], bool)
        differs, problem = changed | (old.lengths != lengths), "has another sequence"
    if differs.any():
        raise LookupError(f"its record {quoted(old.ids[differs.argmax()])} {problem}")
    if old.checksums and all(old.checksums) and new.total_length > old.total_length:
        added = next(
            name for name, length in zip(new.ids, new.lengths, strict=True) if length and name not in old.numbers
        )
        raise LookupError(f"it has the extra record {quoted(added)}")
    return numbers
