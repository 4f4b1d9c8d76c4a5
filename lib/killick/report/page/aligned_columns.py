"""The alignments that the page can show, packed small."""

import zlib
from base64 import b64encode
from typing import Any

import numpy as np

from killick.formats.genomes import Genomes
from killick.tables.bases import with_bases
from killick.tables.cigar import count_columns, gapped_rows
from killick.tables.clipping import clipped
from killick.tables.matches import Column, Matches
from killick.tables.measures import scores, spans

LETTERS = "ACGTN-"
_NUMBER_OF = bytes.maketrans(LETTERS.encode(), bytes(range(len(LETTERS))))

# What alignment.js shows at once.
_PAGE_COLUMNS = 800


def aligned_columns(alignments: Matches, genomes: Genomes, most_columns: int, most_rows: int) -> dict[str, Any]:
    """The start of each alignment, and as much of the rest as fits, primary and high-scoring ones first.

    A column is one byte, which numbers its two LETTERS. Compressed, that takes two or three bits.
    """
    chosen = np.lexsort((-scores(alignments), ~alignments["primary"]))[:most_rows]
    start = alignments["start_a"][chosen]
    end = start + _shown_bases(spans(alignments, "a")[chosen], most_columns)
    shown = clipped(alignments, chosen, start, end, keep_end_gaps=True)
    rows = alignments.take(shown["row"])
    # Bases hold few repeats for the compressor to find, and it is ten times as fast without looking.
    compressor, packed = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY), b""
    for batch in shown.batches():
        texts = ("".join(side).encode().translate(_NUMBER_OF) for side in gapped_rows(with_bases(batch, *genomes)))
        in_a, in_b = (np.frombuffer(text, np.uint8) for text in texts)
        packed += compressor.compress((in_a * len(LETTERS) + in_b).data)
    places = {
        side: {
            "name": [catalog.ids[number] for number in rows[f"seq_{side}"].tolist()],
            "start": rows[f"start_{side}"].tolist(),
            "end": rows[f"end_{side}"].tolist(),
        }
        for side, catalog in (("a", rows.a), ("b", rows.b))
    }
    return {
        **places,
        "reverse": rows["strand"].astype(np.int8).tolist(),
        "bounds": np.append(0, np.cumsum(count_columns(shown["cigar"]).columns)).tolist(),
        "shownEnd": shown["end_a"].tolist(),
        "letters": LETTERS,
        "columns": b64encode(packed + compressor.flush()).decode(),
        "isWhole": len(rows) == len(alignments),
    }


def _shown_bases(lengths: Column, room: int) -> Column:
    """Share out the room: a first page for each alignment, within half of it, and the rest in their order."""
    heads = np.minimum(lengths, min(_PAGE_COLUMNS, room // max(2 * len(lengths), 1)))
    tails = lengths - heads
    room_left = room - heads.sum() - (np.cumsum(tails) - tails)
    shown: Column = heads + np.clip(room_left, 0, tails)
    return shown
