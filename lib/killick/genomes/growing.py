"""A buffer for a genome whose size is not known until its file has been read."""

import mmap
import sys
from contextlib import suppress

import numpy as np

from killick.genomes.genome import Codes

# Bytes: enough for a virus, and half a huge page.
_FIRST_SIZE = 1 << 20


class GrowingCodes:
    """Base codes, added at the end. Spare room takes no memory, and on Linux growing copies nothing."""

    def __init__(self) -> None:
        self._pages = mmap.mmap(-1, _FIRST_SIZE, mmap.MAP_PRIVATE)
        self.filled = 0

    def room(self, size: int) -> memoryview:
        """The next `size` bytes. The view must be gone before the next call."""
        if self.filled + size > len(self._pages):
            self._resize(max(self.filled + size, len(self._pages) * 3 // 2))
        return memoryview(self._pages)[self.filled : self.filled + size]

    def add(self, content: bytes) -> None:
        self.room(len(content))[:] = content
        self.filled += len(content)

    def finish(self) -> Codes:
        return np.frombuffer(self._pages, np.uint8, self.filled)

    def _resize(self, size: int) -> None:
        # Whole huge pages, which spare most of the page faults.
        size += -size % (2 * _FIRST_SIZE)
        try:
            if sys.platform == "linux":
                self._pages.resize(size)
                with suppress(OSError):
                    self._pages.madvise(mmap.MADV_HUGEPAGE)
            else:
                larger = mmap.mmap(-1, size, mmap.MAP_PRIVATE)
                larger.write(memoryview(self._pages)[: self.filled])
                self._pages = larger
        except OSError as error:
            raise MemoryError from error
