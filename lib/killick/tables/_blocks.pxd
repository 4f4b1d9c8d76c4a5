# An alignment in the making is a *path*: gap-free blocks that rise in two texts.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array

cdef struct Block:
    int64_t a
    int64_t b
    int64_t length


cdef inline int append(vector[Block]& path, Block block) except -1 nogil:
    """Add a block, or lengthen the last one if they touch."""
    cdef Block* last = <Block*>NULL if path.empty() else path.data() + path.size() - 1
    if last and last.a + last.length == block.a and last.b + last.length == block.b:
        last.length += block.length
    elif block.length:
        path.push_back(block)
    return 0


cdef inline object block_array(vector[Block]& blocks):
    """Rows of (a, b, length)."""
    return as_array(blocks.data(), 3 * blocks.size(), "i8").reshape(-1, 3)
