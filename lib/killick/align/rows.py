"""From paths to the rows of an alignment table."""

import math

import numpy as np
from numpy.typing import NDArray

from killick.align import _paths
from killick.align.paths import Paths, in_bases
from killick.anchors.rows import place_columns
from killick.genomes.genome import LETTERS, Genome
from killick.scoring.space import GenomePair
from killick.tables.matches import Column, Matches

_SPELLING = LETTERS.ljust(256, b"N")


def places_of(paths: Paths) -> Matches:
    """The place columns and `frame`, a row a path, in the paths' order."""
    first, last = paths.blocks[paths.bounds[:-1]], paths.blocks[paths.bounds[1:] - 1]
    texts = paths.space.a.text, paths.space.b.text
    a, b = (text.places(first[:, i], last[:, i] + last[:, 2] - first[:, i]) for i, text in enumerate(texts))
    return Matches("anchors", texts[0].genome.catalog, texts[1].genome.catalog, place_columns(a, b))


def alignment_columns(pair: GenomePair, paths: Paths, nats: NDArray[np.float64], evalue: Column) -> dict[str, Column]:
    places = places_of(paths)
    blocks = in_bases(paths.space, paths.blocks)
    along_a = np.lexsort((blocks[:, 0], np.repeat(np.arange(len(paths)), np.diff(paths.bounds))))
    cigars, counts = _paths.cigars(pair.a.unmasked, pair.strands_b.letters, blocks[along_a], paths.bounds)
    return {
        **places.columns,
        "mismatches": np.minimum(counts[:, 1], 2**31 - 1),
        "cigar": np.array(cigars, object),
        "score": np.round(nats / math.log(2)),
        "evalue": evalue,
        "identity": counts[:, 0] / counts.sum(axis=1),
        "bases_a": _bases(pair.a, places, "a"),
        "bases_b": _bases(pair.b, places, "b"),
    }


def _bases(genome: Genome, places: Matches, side: str) -> Column:
    origin = genome.starts[places[f"seq_{side}"]]
    spans = zip((origin + places[f"start_{side}"]).tolist(), (origin + places[f"end_{side}"]).tolist(), strict=True)
    return np.array(
        [genome.unmasked[start:end].tobytes().translate(_SPELLING).decode() for start, end in spans], object
    )
