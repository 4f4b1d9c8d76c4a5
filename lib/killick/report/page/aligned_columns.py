"""The alignments that the page can show, packed small."""

import zlib
from base64 import b64encode
from typing import Any

import numpy as np

from killick.formats.genomes import Genomes
from killick.tables.bases import with_bases
from killick.tables.cigar import count_columns, gapped_rows
from killick.tables.matches import Matches
from killick.tables.measures import scores

LETTERS = "ACGTN-"
_NUMBER_OF = bytes.maketrans(LETTERS.encode(), bytes(range(len(LETTERS))))


def aligned_columns(alignments: Matches, genomes: Genomes, most_columns: int, most_rows: int) -> dict[str, Any]:
    """As many alignments as fit, primary and high-scoring ones first.

    A column is one byte, which numbers its two LETTERS. Compressed, that takes two or three bits.
    """
    counts = count_columns(alignments["cigar"]).columns
    chosen, room = [], most_columns
    for row in np.lexsort((-scores(alignments), ~alignments["primary"]))[:most_rows].tolist():
        if counts[row] <= room:
            chosen.append(row)
            room -= counts[row]
    rows = alignments.take(np.array(sorted(chosen), np.int64))
    # Bases hold few repeats for the compressor to find, and it is ten times as fast without looking.
    compressor, packed = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY), b""
    for batch in rows.batches():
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
        "bounds": np.append(0, np.cumsum(counts[sorted(chosen)])).tolist(),
        "letters": LETTERS,
        "columns": b64encode(packed + compressor.flush()).decode(),
        "isWhole": len(rows) == len(alignments),
    }
