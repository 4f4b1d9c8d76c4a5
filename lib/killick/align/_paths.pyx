"""Alignments as paths of gap-free blocks in two texts: making them from chains, rating them and writing them out."""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.algorithm cimport reverse
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from killick.dp._aligner cimport SIDE, Aligner, Block, Box, Cell

import numpy as np


cdef class Paths:
    """A growing list of paths."""

    cdef vector[Block] blocks
    cdef vector[int64_t] ends

    cdef int add(self, vector[Block]& path) except -1 nogil:
        if not path.empty():
            self.blocks.insert(self.blocks.end(), path.begin(), path.end())
            self.ends.push_back(self.blocks.size())
            path.clear()
        return 0

    cdef tuple arrays(self):
        """The blocks as rows of (a, b, length), and each path's bounds in them."""
        blocks = np.empty((self.blocks.size(), 3), np.int64)
        cdef int64_t[:, ::1] rows = blocks
        cdef size_t i
        for i in range(self.blocks.size()):
            rows[i, 0], rows[i, 1], rows[i, 2] = self.blocks[i].a, self.blocks[i].b, self.blocks[i].length
        return blocks, np.array([0] + list(self.ends), np.int64)


cdef int append(vector[Block]& path, Block block) except -1 nogil:
    cdef Block* last = <Block*>NULL if path.empty() else path.data() + path.size() - 1
    if last and last.a + last.length == block.a and last.b + last.length == block.b:
        last.length += block.length
    else:
        path.push_back(block)
    return 0


include "growing.pxi"
include "footprint.pxi"
include "reading.pxi"
