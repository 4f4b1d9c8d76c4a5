"""BLAST's table (-outfmt 6), written. B is the query and A the subject."""

from collections.abc import Iterator

import numpy as np

from killick.formats.genomes import Genomes
from killick.formats.writing import lines, record_names
from killick.tables.cigar import count_columns, gap_free_cigars, resolve_cigars
from killick.tables.gaps import require_placed_gaps
from killick.tables.matches import Matches
from killick.tables.measures import identities, scores

_LINE = "%s\t%s\t%.3f\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%.3g\t%d\n"


def blast_text(matches: Matches, genomes: Genomes | None = None) -> Iterator[str]:
    """Write the twelve columns. As its readers expect, the rows of a query stand together, and so do a subject's."""
    kept = matches.kept()
    require_placed_gaps(kept, "BLAST's table")
    names_a, names_b = record_names(kept.a), record_names(kept.b)
    for batch in _best_first(kept).batches():
        cigars = batch["cigar"] if "cigar" in batch else gap_free_cigars(batch, "M")
        counts = resolve_cigars(batch, *genomes)[1] if genomes else count_columns(cigars)
        paired = counts.columns - counts.gaps
        stated = np.minimum(np.rint(identities(batch) * counts.columns), paired)
        matching = np.where(counts.unresolved > 0, stated, counts.matches)
        first_a, last_a, reverse = batch["start_a"] + 1, batch["end_a"], batch["strand"]
        yield lines(
            _LINE,
            *(names_b[batch["seq_b"]], names_a[batch["seq_a"]], 100 * matching / counts.columns, counts.columns),
            *(paired - matching, [cigar.count("I") + cigar.count("D") for cigar in cigars]),
            *(batch["start_b"] + 1, batch["end_b"]),
            *(np.where(reverse, last_a, first_a), np.where(reverse, first_a, last_a)),
            *(batch["evalue"] if "evalue" in batch else np.zeros(len(batch)), scores(batch)),
        )


def _best_first(kept: Matches) -> Matches:
    """Sort by query; then by subject, that with the best row first; then by score."""
    _, pair = np.unique(kept["seq_b"].astype(np.int64) * len(kept.a) + kept["seq_a"], return_inverse=True)
    best_of_pair = np.full(len(kept), np.iinfo(np.int64).min)
    np.maximum.at(best_of_pair, pair, scores(kept))
    return kept.take(np.lexsort((-scores(kept), pair, -best_of_pair[pair], kept["seq_b"])))
