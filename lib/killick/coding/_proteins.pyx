from libc.math cimport log2
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

cdef enum:
    UNKNOWN_BASE = 4
    UNKNOWN_CODON = 64
    LONGEST_WINDOW = 64


def splice(
    const uint8_t[::1] codes,
    const int64_t[::1] starts,
    const int64_t[::1] ends,
    const int64_t[::1] strands,
    uint8_t[::1] bases,
):
    """Join the exons in `bases`, each read on its own strand."""
    cdef int64_t exon, at, filled = 0
    cdef uint8_t base
    with nogil:
        for exon in range(starts.shape[0]):
            for at in range(ends[exon] - starts[exon]):
                if strands[exon] < 0:
                    base = codes[ends[exon] - 1 - at]
                    bases[filled] = 3 - base if base < UNKNOWN_BASE else base
                else:
                    bases[filled] = codes[starts[exon] + at]
                filled += 1


def read_codons(
    const uint8_t[::1] bases,
    const int64_t[::1] sources,
    const int64_t[::1] targets,
    const int64_t[::1] counts,
    uint8_t[::1] codons,
):
    """Copy so many codons from each source to its target, numbered from AAA to TTT, or 64 if a base is unknown."""
    cdef int64_t gene, codon, at
    cdef uint8_t x, y, z
    with nogil:
        for gene in range(sources.shape[0]):
            for codon in range(counts[gene]):
                at = sources[gene] + 3 * codon
                x, y, z = bases[at], bases[at + 1], bases[at + 2]
                codons[targets[gene] + codon] = 16 * x + 4 * y + z if (x | y | z) < UNKNOWN_BASE else UNKNOWN_CODON


def mask_low_complexity(
    const uint8_t[::1] residues, int alphabet, int window, double most_bits, uint8_t mask, uint8_t[::1] masked
):
    """Write `mask` over each window of known residues whose entropy is at most `most_bits` a residue."""
    cdef int64_t[LONGEST_WINDOW + 1] weights
    cdef int[256] counts
    cdef int64_t at, weight = 0, known = 0
    cdef int count
    cdef uint8_t residue
    # The entropy is log2(window) - sum(count * log2(count)) / window. In integers, the running sum does not drift.
    cdef int64_t least_weight = <int64_t>(1e6 * window * (log2(window) - most_bits))
    weights[0] = 0
    for count in range(1, window + 1):
        weights[count] = <int64_t>(1e6 * count * log2(count))
    memset(counts, 0, sizeof(counts))
    with nogil:
        for at in range(residues.shape[0]):
            if at >= window:
                residue = residues[at - window]
                weight += weights[counts[residue] - 1] - weights[counts[residue]]
                counts[residue] -= 1
            residue = residues[at]
            weight += weights[counts[residue] + 1] - weights[counts[residue]]
            counts[residue] += 1
            known = known + 1 if residue < alphabet else 0
            if known >= window and weight >= least_weight:
                memset(&masked[at + 1 - window], mask, window)
