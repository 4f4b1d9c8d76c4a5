"""Grouping anchors that lie close together."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.stdlib cimport llabs
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

include "segments.pxi"
include "collections.pxi"
include "components.pxi"
