"""A set of small integers that quickly finds a number's nearest member on either side."""

from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from killick.core._bits cimport lowest_bit64

cdef extern from *:
    int __builtin_clzll(uint64_t) nogil

cdef enum:
    # Enough for 64 ** 6 slots, more than an int32 can number.
    MAX_LAYERS = 6


# Layer 0 has a bit for each slot, and each further layer a bit for each nonzero word of the one below.
cdef struct SlotSet:
    vector[uint64_t] words
    int64_t first_word[MAX_LAYERS]
    int layers


cdef inline int clear_slots(SlotSet* slots, int64_t size) except -1 nogil:
    """Empty the set, and make room for the slots below `size`."""
    cdef int64_t words = 0
    slots.layers = 0
    while size > 1 or not slots.layers:
        size = (size + 63) >> 6
        slots.first_word[slots.layers] = words
        slots.layers += 1
        words += size
    slots.words.assign(words, 0)
    return 0


cdef inline uint64_t* word_at(SlotSet* slots, int layer, int64_t index) noexcept nogil:
    return &slots.words[slots.first_word[layer] + index]


cdef inline uint64_t bit_of(int64_t slot) noexcept nogil:
    return <uint64_t>1 << (slot & 63)


cdef inline int highest_bit(uint64_t word) noexcept nogil:
    return 63 - __builtin_clzll(word)


cdef inline void add_slot(SlotSet* slots, int64_t slot) noexcept nogil:
    cdef int layer
    for layer in range(slots.layers):
        word_at(slots, layer, slot >> 6)[0] |= bit_of(slot)
        slot >>= 6


cdef inline void remove_slot(SlotSet* slots, int64_t slot) noexcept nogil:
    cdef int layer
    cdef uint64_t* word
    for layer in range(slots.layers):
        word = word_at(slots, layer, slot >> 6)
        word[0] &= ~bit_of(slot)
        if word[0]:
            break
        slot >>= 6


cdef inline int64_t slot_below(SlotSet* slots, int64_t slot) noexcept nogil:
    """The largest member under `slot`, or -1."""
    cdef int layer
    cdef uint64_t lower_bits
    for layer in range(slots.layers):
        lower_bits = word_at(slots, layer, slot >> 6)[0] & (bit_of(slot) - 1)
        slot >>= 6
        if lower_bits:
            slot = slot << 6 | highest_bit(lower_bits)
            while layer:
                layer -= 1
                slot = slot << 6 | highest_bit(word_at(slots, layer, slot)[0])
            return slot
    return -1


cdef inline int64_t slot_above(SlotSet* slots, int64_t slot) noexcept nogil:
    """The smallest member over `slot`, or -1."""
    cdef int layer
    cdef uint64_t higher_bits
    for layer in range(slots.layers):
        higher_bits = word_at(slots, layer, slot >> 6)[0] & (~<uint64_t>1 << (slot & 63))
        slot >>= 6
        if higher_bits:
            slot = slot << 6 | lowest_bit64(higher_bits)
            while layer:
                layer -= 1
                slot = slot << 6 | lowest_bit64(word_at(slots, layer, slot)[0])
            return slot
    return -1
