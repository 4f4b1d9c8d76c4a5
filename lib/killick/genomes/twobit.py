"""UCSC's .2bit: four bases a byte, with lists of the runs of N and of lower case.

Biopython reads it only from a plain file on disk, and not with 64-bit offsets.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from killick.core.errors import DataError
from killick.core.input import TWOBIT_SIGNATURES, BinaryInput, decode
from killick.genomes.builder import GenomeBuilder
from killick.genomes.genome import Genome

# The four letters of each byte, as one word.
_LETTERS = np.frombuffer(b"TCAG", np.uint8)[np.arange(256)[:, None] >> [6, 4, 2, 0] & 3].copy().view(np.uint32)
_LOWER_CASE_BIT = 0x20
# Bases unpacked at a time, which bounds the temporary arrays. A multiple of four.
_BATCH = 1 << 20

_Runs = tuple[NDArray[np.int64], NDArray[np.int64]]


def read_twobit(file: BinaryInput, mask_lowercase: bool) -> Genome:
    cursor = _Cursor(file)
    builder = GenomeBuilder(file, mask_lowercase)
    for name, offset in cursor.index():
        cursor.skip_to(offset)
        length = cursor.number()
        unknown, lower_case = cursor.runs(length), cursor.runs(length)
        cursor.take(4)
        packed = np.frombuffer(cursor.take((length + 3) // 4), np.uint8)
        builder.start_record(name, 0)
        for start in range(0, length, _BATCH):
            end = min(start + _BATCH, length)
            letters = _LETTERS[packed[start // 4 : (end + 3) // 4]].view(np.uint8).ravel()[: end - start]
            for run in _within(unknown, start, end):
                letters[run] = ord("N")
            for run in _within(lower_case, start, end) if mask_lowercase else ():
                letters[run] |= _LOWER_CASE_BIT
            builder.add_letters(letters.tobytes())
    return builder.finish()


def _within(runs: _Runs, start: int, end: int) -> Iterator[slice]:
    """The runs that reach into a batch, as slices of it."""
    starts, ends = runs
    chosen = (starts < end) & (ends > start)
    return map(slice, np.maximum(starts[chosen] - start, 0).tolist(), (ends[chosen] - start).tolist())


class _Cursor:
    """Reads the file from front to back, and refuses it as soon as something does not fit."""

    def __init__(self, file: BinaryInput) -> None:
        self._name = file.name
        self._content = memoryview(file.content)
        self._order = "<" if file.content.startswith(TWOBIT_SIGNATURES[0]) else ">"
        self._at = len(TWOBIT_SIGNATURES[0])

    def index(self) -> list[tuple[str, int]]:
        """Read the header: each record's id and offset."""
        version, count, _ = self.number(), self.number(), self.number()
        if version > 1:
            raise self._damaged()
        records = []
        for _ in range(count):
            name = decode(bytes(self.take(self.take(1)[0])))
            if not name.isprintable() or not name.split():
                raise self._damaged()
            records.append((name.split()[0], self.number(8 if version else 4)))
        if len({name for name, _ in records}) < count:
            raise DataError(f"{self._name} has two records with one id; give each a name of its own.")
        return sorted(records, key=lambda record: record[1])

    def runs(self, length: int) -> _Runs:
        """Read a list of runs in a record of this length: their starts and ends."""
        count = self.number()
        starts, sizes = np.frombuffer(self.take(8 * count), f"{self._order}u4").astype(np.int64).reshape(2, count)
        if (starts + sizes > length).any():
            raise self._damaged()
        return starts, starts + sizes

    def number(self, size: int = 4) -> int:
        return int.from_bytes(self.take(size), "little" if self._order == "<" else "big")

    def skip_to(self, offset: int) -> None:
        self.take(offset - self._at)

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= len(self._content) - self._at:
            raise self._damaged()
        self._at += size
        return self._content[self._at - size : self._at]

    def _damaged(self) -> DataError:
        return DataError(f"{self._name} is a cut-off or damaged 2bit file; download or copy it again.")
