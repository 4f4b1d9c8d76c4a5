"""What each variant does to the transcripts that it lies in."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array
from killick.tables._cigar_text cimport append_number
from killick.variants._variant cimport Variant

cdef enum:
    UNKNOWN = 4, UNKNOWN_CODON = 64

# As `effects.EFFECTS`, the gravest first.
cdef enum:
    FRAMESHIFT, STOP_GAINED, START_LOST, STOP_LOST, SPLICE_DONOR, SPLICE_ACCEPTOR
    INFRAME_INSERTION, INFRAME_DELETION, MISSENSE, CODING_SEQUENCE
    START_RETAINED, STOP_RETAINED, SYNONYMOUS, NON_CODING, INTRON, NO_EFFECT

# A row of `GeneModels.features`. The last four fields are those of a coding exon.
cdef struct Feature:
    int64_t start, end, gene, kind, strand, offset, transcript_length, has_start, code


@cython.final
cdef class Judge:
    """Works out one variant's effect on one feature, and leaves the change of residues in `change`."""

    cdef const uint8_t* codes
    cdef const Variant* variants
    cdef int64_t variant_count
    cdef const uint8_t* pool
    cdef const uint8_t[:, ::1] residues
    cdef const uint8_t[::1] is_start
    cdef string change
    cdef vector[uint8_t] old_bases, new_bases

    cdef int effect(self, const Variant* variant, const Feature* feature) except -1 nogil:
        self.change.clear()
        cdef int64_t end = variant.start + variant.old_length
        if end <= feature.start or variant.start + self.room_to_the_right(variant) >= feature.end:
            return NO_EFFECT
        if feature.kind != CODING_SEQUENCE:
            return feature.kind
        if variant.start >= feature.start and end <= feature.end:
            return self.within_exon(variant, feature)
        cdef bint takes_head = variant.start <= feature.start if feature.strand > 0 else end >= feature.end
        cdef bint takes_tail = end >= feature.end if feature.strand > 0 else variant.start <= feature.start
        if takes_head and feature.has_start and feature.offset == 0:
            return START_LOST
        if takes_tail and feature.offset + feature.end - feature.start == feature.transcript_length:
            return STOP_LOST
        return CODING_SEQUENCE

    cdef inline int64_t room_to_the_right(self, const Variant* variant) noexcept nogil:
        """How far an indel could be shifted right. If that takes it out of a feature, the feature is intact."""
        cdef const uint8_t* at = self.codes + variant.start
        cdef int64_t shift = 0, length = variant.old_length + variant.new_length
        if not variant.new_length:
            while at[shift] == at[shift + length] and at[shift] < UNKNOWN:
                shift += 1
        elif not variant.old_length:
            while at[shift] == self.pool[variant.new_start + shift % length]:
                shift += 1
        return shift

    cdef int within_exon(self, const Variant* variant, const Feature* exon) except -1 nogil:
        cdef int64_t end = variant.start + variant.old_length
        cdef int64_t first = exon.offset + (variant.start - exon.start if exon.strand > 0 else exon.end - end)
        cdef int64_t stop = first + variant.old_length, growth = variant.new_length - variant.old_length
        cdef int64_t codon = first // 3, codon_stop = (stop + 2) // 3, offset
        if first < 0 or 3 * codon_stop > exon.transcript_length:
            return CODING_SEQUENCE

        self.old_bases.clear()
        self.new_bases.clear()
        for offset in range(3 * codon, 3 * codon_stop):
            self.old_bases.push_back(self.base_at(exon, offset, NULL))
        if not growth:
            # Substitutions in one codon are read together.
            for offset in range(3 * codon, 3 * codon_stop):
                self.new_bases.push_back(self.base_at(exon, offset, variant))
        else:
            self.new_bases.assign(self.old_bases.begin(), self.old_bases.begin() + first % 3)
            for offset in range(variant.new_length):
                offset = offset if exon.strand > 0 else variant.new_length - 1 - offset
                self.new_bases.push_back(on_strand(self.pool[variant.new_start + offset], exon.strand))
            self.new_bases.insert(self.new_bases.end(), self.old_bases.begin() + stop - 3 * codon, self.old_bases.end())
        if growth % 3:
            return self.frameshift(exon, codon)
        return self.in_frame(exon, codon, growth)

    cdef int frameshift(self, const Feature* exon, int64_t codon) except -1 nogil:
        append_number(self.change, codon + 1)
        self.change.append(b"fs")
        if codon == 0 and exon.has_start and not self.still_starts():
            return START_LOST
        if self.old_bases.size() and self.residues[exon.code, codon_of(self.old_bases.data())] == c'*':
            if self.new_bases.size() >= 3 and self.residues[exon.code, codon_of(self.new_bases.data())] == c'*':
                self.change.clear()
                return STOP_RETAINED
            return STOP_LOST
        return FRAMESHIFT

    cdef int in_frame(self, const Feature* exon, int64_t codon, int64_t growth) except -1 nogil:
        cdef bint stopped = self.translate(self.old_bases, exon.code)
        append_number(self.change, codon + 1)
        cdef bint stops = self.translate(self.new_bases, exon.code)
        if self.change.find(<const char*>b"X") < self.change.size():
            return CODING_SEQUENCE
        if codon == 0 and exon.has_start:
            if not self.still_starts():
                return START_LOST
            if not growth:
                self.change.assign(b"M1M")
                return START_RETAINED
        if stops != stopped:
            return STOP_GAINED if stops else STOP_LOST
        if growth:
            return INFRAME_INSERTION if growth > 0 else INFRAME_DELETION
        if self.change.front() != self.change.back():
            return MISSENSE
        return STOP_RETAINED if stops else SYNONYMOUS

    cdef inline bint still_starts(self) noexcept nogil:
        if self.new_bases.size() < 3:
            return False
        cdef int codon = codon_of(self.new_bases.data())
        return self.is_start[codon] or (self.old_bases.size() and codon == codon_of(self.old_bases.data()))

    cdef int translate(self, vector[uint8_t]& bases, int64_t code) except -1 nogil:
        """Add the residues to `change`, or a dash for none, and say whether one is a stop."""
        cdef size_t offset
        cdef bint stops = False
        for offset in range(0, bases.size(), 3):
            self.change.push_back(self.residues[code, codon_of(&bases[offset])])
            stops |= self.change.back() == c'*'
        if bases.empty():
            self.change.push_back(c'-')
        return stops

    cdef inline uint8_t base_at(self, const Feature* exon, int64_t offset, const Variant* near) noexcept nogil:
        """The base at an offset of the transcript: A's, or given a variant `near` it, that of any substitution."""
        while offset < exon.offset:
            exon -= 1
        while offset >= exon.offset + exon.end - exon.start:
            exon += 1
        offset -= exon.offset
        cdef int64_t position = exon.start + offset if exon.strand > 0 else exon.end - 1 - offset
        if near:
            while near > self.variants and near.start > position:
                near -= 1
            while near + 1 < self.variants + self.variant_count and near[1].start <= position:
                near += 1
            if near.start == position and near.old_length == 1 and near.new_length == 1:
                return on_strand(self.pool[near.new_start], exon.strand)
        return on_strand(self.codes[position], exon.strand)


cdef inline uint8_t on_strand(uint8_t base, int64_t strand) noexcept nogil:
    return base ^ 3 if strand < 0 and base < UNKNOWN else base


cdef inline int codon_of(const uint8_t* bases) noexcept nogil:
    return UNKNOWN_CODON if (bases[0] | bases[1] | bases[2]) & UNKNOWN else 16 * bases[0] + 4 * bases[1] + bases[2]


def effects_of(const Variant[::1] variants, const uint8_t[::1] pool, const uint8_t[::1] codes,
               const int64_t[:, ::1] features, const int64_t[::1] nearby, const uint8_t[:, ::1] residues,
               const uint8_t[::1] is_start):
    """Rows of (variant, gene, effect, end of its text), and the changes' text. `nearby` features are by start."""
    cdef Judge judge = Judge()
    judge.codes, judge.pool = &codes[0], &pool[0] if pool.shape[0] else NULL
    judge.variants, judge.variant_count = &variants[0] if variants.shape[0] else NULL, variants.shape[0]
    judge.residues, judge.is_start = residues, is_start
    cdef vector[const Feature*] open_features
    cdef const Feature* feature
    cdef vector[int64_t] hits, genes
    cdef vector[int32_t] gravest
    cdef vector[string] changes
    cdef string text
    cdef int64_t number, opened = 0, start, end
    cdef size_t kept, index, slot
    cdef int effect
    with nogil:
        for number in range(variants.shape[0]):
            start, end = variants[number].start, variants[number].start + variants[number].old_length
            while opened < nearby.shape[0] and features[nearby[opened], 0] < end:
                open_features.push_back(<const Feature*>&features[nearby[opened], 0])
                opened += 1
            genes.clear()
            gravest.clear()
            changes.clear()
            kept = 0
            for index in range(open_features.size()):
                feature = open_features[index]
                if feature.end <= start:
                    continue
                open_features[kept] = feature
                kept += 1
                effect = judge.effect(&variants[number], feature)
                if effect == NO_EFFECT:
                    continue
                slot = 0
                while slot < genes.size() and genes[slot] != feature.gene:
                    slot += 1
                if slot == genes.size():
                    genes.push_back(feature.gene)
                    gravest.push_back(effect)
                    changes.push_back(judge.change)
                elif effect < gravest[slot]:
                    gravest[slot], changes[slot] = effect, judge.change
            open_features.resize(kept)
            for slot in range(genes.size()):
                text.append(changes[slot])
                hits.push_back(number)
                hits.push_back(genes[slot])
                hits.push_back(gravest[slot])
                hits.push_back(text.size())
    return as_array(hits.data(), hits.size(), "i8").reshape(-1, 4), <bytes>text
