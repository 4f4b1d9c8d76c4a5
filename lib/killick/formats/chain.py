"""UCSC's chain format, written: for lifting places over from A to B."""

from collections.abc import Iterator

import numpy as np

from killick.formats.writing import record_names, strands, with_cigars
from killick.synteny.best_rows import best_along_a
from killick.tables.cigar import cut_at_gaps
from killick.tables.matches import Matches
from killick.tables.measures import scores


def chain_text(matches: Matches) -> Iterator[str]:
    """Write a chain for the best primary row of each stretch of A."""
    parts = best_along_a(with_cigars(matches.kept(), "a chain file"))
    parts = parts.with_columns(id=np.arange(1, len(parts) + 1))
    names_a, names_b = record_names(parts.a), record_names(parts.b)
    for batch in parts.batches():
        blocks = cut_at_gaps(batch)
        rows = batch.take(blocks["row"])
        length_a, length_b = rows.a.lengths[rows["seq_a"]], rows.b.lengths[rows["seq_b"]]
        size, start_a = blocks["end_a"] - blocks["start_a"], blocks["start_a"]
        # On the reverse strand, places count along the reverse complement.
        start_b = np.where(rows["strand"], length_b - blocks["end_b"], blocks["start_b"])
        steps = np.column_stack([size[:-1], np.diff(start_a) - size[:-1], np.diff(start_b) - size[:-1]])
        firsts = np.flatnonzero(np.diff(blocks["row"], prepend=-1)).tolist()
        lasts = np.flatnonzero(np.diff(blocks["row"], append=-1)).tolist()
        score, strand, text = np.maximum(scores(rows), 1), strands(rows), []
        for first, last in zip(firsts, lasts, strict=True):
            in_a = names_a[rows["seq_a"][first]], length_a[first], "+", start_a[first], start_a[last] + size[last]
            in_b = (
                names_b[rows["seq_b"][first]],
                length_b[first],
                strand[first],
                start_b[first],
                start_b[last] + size[last],
            )
            text.append(" ".join(map(str, ("chain", score[first], *in_a, *in_b, rows["id"][first]))) + "\n")
            text.append("%d\t%d\t%d\n" * (last - first) % tuple(steps[first:last].ravel().tolist()))
            text.append(f"{size[last]}\n\n")
        yield "".join(text)
