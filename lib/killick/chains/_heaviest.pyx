"""Heaviest chains, and the best disjoint chains to set against a backbone."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

cdef extern from *:
    """
    // Far below any score, yet two of it can be added.
    static const int64_t NEVER = -(int64_t(1) << 61);
    """
    const int64_t NEVER
    int __builtin_clzll(uint64_t) nogil
    int __builtin_ctzll(uint64_t) nogil

include "slot_set.pxi"
include "sweep.pxi"
include "pricing.pxi"
include "intervals.pxi"
