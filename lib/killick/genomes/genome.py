"""A genome in memory."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from killick.genomes.catalog import Catalog

try:
    # Ten times as fast; xopen brings it on the common processors.
    from isal.isal_zlib import crc32
except ImportError:
    from zlib import crc32

if TYPE_CHECKING:
    from killick.genomes.genes import Genes

# A, C, G and T are 0 to 3, so a complement is 3 - code.
UNKNOWN = 4
BOUNDARY = 5
LETTERS = b"ACGTN$"
# Boundaries before the first record and after the last, so that kernels may read whole vectors there.
MARGIN = 128
# Bases compared at a time, so that the result stays in the processor's cache.
_COUNTING_BATCH = 1 << 18
_KNOWN_CODES = dict(zip(b"ACGTUacgtu", [0, 1, 2, 3, 3] * 2, strict=True))
_CODE_OF = bytes(_KNOWN_CODES.get(letter, UNKNOWN) for letter in range(256))

Codes = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Genome:
    """What `read_genome` returns, for passing to killick's functions. Its attributes are private.

    `codes` holds MARGIN boundaries, each record followed by one boundary, and MARGIN more.
    Masked letters are UNKNOWN there and intact in `unmasked`; with no mask the two are one array.
    """

    name: str
    catalog: Catalog
    codes: Codes
    unmasked: Codes
    starts: NDArray[np.int64]
    genes: "Genes | None" = None
    declared_genetic_code: int | None = None
    # Whether its file's format can hold genes, so that their absence may come as a surprise.
    is_annotation_format: bool = False
    # Whether some unknown bases were letters such as R or Y in its file, and not N.
    has_ambiguity_codes: bool = False

    @property
    def size(self) -> int:
        return self.catalog.total_length

    @property
    def is_masked(self) -> bool:
        return self.codes is not self.unmasked

    def record(self, number: int) -> Codes:
        start = self.starts[number]
        return self.codes[start : start + self.catalog.lengths[number]]

    def locate(self, positions: NDArray[np.int64]) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
        """The record number and the offset in it of each position of `codes`."""
        records = np.searchsorted(self.starts, positions, side="right") - 1
        return records.astype(np.int32), positions - self.starts[records]

    def __repr__(self) -> str:
        return f"<Genome {self.name}: {len(self.catalog)} records, {self.size} bases>"


def record_starts(lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    return MARGIN + np.cumsum(lengths + 1) - lengths - 1


def catalog_of(ids: list[str], lengths: NDArray[np.int64], unmasked: Codes) -> Catalog:
    """A checksum is the CRC-32 of a record's codes, so case, U and the kind of unknown letter do not change it."""
    checksums, unknown_bases = [], []
    for start, length in zip(record_starts(lengths).tolist(), lengths.tolist(), strict=True):
        record = unmasked[start : start + length]
        checksums.append(f"{crc32(record.data):08x}")
        batches = (record[at : at + _COUNTING_BATCH] for at in range(0, length, _COUNTING_BATCH))
        unknown_bases.append(sum(np.count_nonzero(batch == UNKNOWN) for batch in batches))
    return Catalog(ids, lengths, checksums, unknown_bases=np.array(unknown_bases, np.int64))


def codes_of(letters: str) -> Codes:
    return np.frombuffer(letters.encode().translate(_CODE_OF), np.uint8)


def genome_of(sequences: Mapping[str, str], name: str = "genome") -> Genome:
    """A genome from id-to-letters text that needs no checking."""
    lengths = np.array([len(letters) for letters in sequences.values()], np.int64)
    starts = record_starts(lengths)
    codes = np.full(2 * MARGIN + int(lengths.sum()) + len(lengths), BOUNDARY, np.uint8)
    for start, letters in zip(starts, sequences.values(), strict=True):
        codes[start : start + len(letters)] = codes_of(letters)
    return Genome(name, catalog_of(list(sequences), lengths, codes), codes, codes, starts)
