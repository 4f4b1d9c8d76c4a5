"""Variants as lines of VCF."""

from libc.stdint cimport int64_t, uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from killick.tables._cigar_text cimport Reader, append_number, readers_of
from killick.variants._variant cimport Variant

cdef const char* LETTERS = b"ACGTNN"


cdef inline int append_text(string& text, Reader& words) except -1 nogil:
    text.append(<const char*>words.at, <size_t>(words.end - words.at))
    return 0


cdef inline int append_allele(string& text, const uint8_t* bases, int64_t length, int before,
                              int after) except -1 nogil:
    """Write a tab and the bases, with the base `before` and that `after` unless they are -1."""
    cdef int64_t offset
    text.push_back(c'\t')
    if before >= 0:
        text.push_back(LETTERS[before])
    for offset in range(length):
        text.push_back(LETTERS[bases[offset]])
    if after >= 0:
        text.push_back(LETTERS[after])
    return 0


def vcf_lines(const Variant[::1] variants, const uint8_t[::1] pool, const uint8_t[::1] codes,
              const int64_t[:, ::1] parts, list part_names, list filter_names, const int64_t[:, ::1] hits,
              bytes changes, list gene_names, list effect_names):
    """A row of `parts` has the position of A's record in the codes, and the length of B's. Its two `part_names` are
    A's record, and the start of INFO."""
    cdef vector[Reader] names = readers_of(part_names), filters = readers_of(filter_names)
    cdef vector[Reader] genes = readers_of(gene_names), effects = readers_of(effect_names)
    cdef const char* change_text = changes
    cdef const uint8_t* new_bases = &pool[0] if pool.shape[0] else NULL
    cdef string text
    cdef Variant variant
    cdef int64_t number, offset, hit, first_hit, stop_hit = 0, change_start
    cdef int before, after
    with nogil:
        for number in range(variants.shape[0]):
            variant = variants[number]
            offset, before, after = variant.start - parts[variant.part, 0], -1, -1
            if not (variant.old_length and variant.new_length):
                if offset:
                    before = codes[variant.start - 1]
                else:
                    after = codes[variant.start + variant.old_length]
            append_text(text, names[2 * variant.part])
            text.push_back(c'\t')
            append_number(text, offset + (before < 0))
            text.append(b"\t.")
            append_allele(text, &codes[variant.start], variant.old_length, before, after)
            append_allele(text, new_bases + variant.new_start, variant.new_length, before, after)
            text.append(b"\t.\t")
            append_text(text, filters[variant.filters])
            text.push_back(c'\t')
            append_text(text, names[2 * variant.part + 1])
            append_number(text, min(max(variant.place_b + 1, 1), parts[variant.part, 1]))

            first_hit = stop_hit
            while stop_hit < hits.shape[0] and hits[stop_hit, 0] == number:
                stop_hit += 1
            for hit in range(first_hit, stop_hit):
                text.append(<const char*>b";GENE=" if hit == first_hit else <const char*>b",")
                append_text(text, genes[hits[hit, 1]])
            for hit in range(first_hit, stop_hit):
                text.append(<const char*>b";EFFECT=" if hit == first_hit else <const char*>b",")
                append_text(text, effects[hits[hit, 2]])
            for hit in range(first_hit, stop_hit):
                text.append(<const char*>b";CHANGE=" if hit == first_hit else <const char*>b",")
                change_start = hits[hit - 1, 3] if hit else 0
                text.append(change_text + change_start, <size_t>(hits[hit, 3] - change_start))
                if change_start == hits[hit, 3]:
                    text.push_back(c'.')
            text.append(b"\tGT\t1\n")
    return <bytes>text
