from libc.stdint cimport int64_t, uint8_t


def translate_into(
    const uint8_t[::1] codes,
    const uint8_t[::1] forward,
    const uint8_t[::1] reverse,
    uint8_t[::1] letters,
    int64_t stride,
    int64_t margin,
):
    """Fill six frames from tables indexed by three codes of three bits each."""
    cdef int64_t phase, codon, codons
    cdef const uint8_t* source
    cdef uint8_t* ahead
    cdef uint8_t* behind
    cdef unsigned key
    with nogil:
        for phase in range(3):
            codons = (codes.shape[0] - phase) // 3
            source = &codes[phase]
            ahead = &letters[phase * stride + margin]
            behind = &letters[(4 + phase) * stride - margin - 1]
            for codon in range(codons):
                key = source[3 * codon] << 6 | source[3 * codon + 1] << 3 | source[3 * codon + 2]
                ahead[codon] = forward[key]
                behind[-codon] = reverse[key]
