"""Gathers a genome's records as a file streams past, at one byte a base, and checks them."""

import string
from array import array
from dataclasses import replace

import numpy as np

from killick.core import limits
from killick.core.errors import DataError, quoted, warn
from killick.core.input import BinaryInput, TextInput, examples
from killick.core.wording import counted
from killick.genomes._fasta import encode
from killick.genomes.genes import Genes
from killick.genomes.genome import BOUNDARY, MARGIN, UNKNOWN, Codes, Genome, catalog_of, record_starts
from killick.genomes.growing import GrowingCodes

# The kinds of byte that `encode` counts. Those up to _GAP take a position.
_AMBIGUOUS, _PROTEIN_ONLY, _GAP, _LINE_END, _SKIPPED, _STOP = 1, 2, 3, 4, 5, 7
_LOWER_CASE = 8
# A third of a protein's letters are no IUPAC code, and two thirds are none of A, C, G, T and N.
_PROTEIN_ONLY_SHARE, _PROTEIN_AMBIGUOUS_SHARE = 0.1, 0.45
# Letters. In a shorter record, a few ambiguity codes would pass for protein.
_SHORTEST_TELLING_RECORD = 30
# Bases masked at a time, which bounds the temporary arrays.
_MASKING_BATCH = 1 << 20
_BOUNDARY = bytes([BOUNDARY])


def _encoding_table(mark_lower_case: bool) -> bytes:
    """The entry of each byte for `encode`: its kind in the high four bits, and its code in the low four."""
    entries = dict.fromkeys(string.ascii_uppercase, _PROTEIN_ONLY << 4 | UNKNOWN)
    entries |= dict.fromkeys("RYSWKMBDHV", _AMBIGUOUS << 4 | UNKNOWN)
    entries |= {"A": 0, "C": 1, "G": 2, "T": 3, "U": 3, "N": UNKNOWN, "X": UNKNOWN}
    entries |= {letter.lower(): entry | _LOWER_CASE * mark_lower_case for letter, entry in entries.items()}
    entries |= dict.fromkeys("-.*?~", _GAP << 4 | UNKNOWN)
    # Ctrl-Z ends some DOS files.
    entries |= dict.fromkeys(string.digits + " \t\v\f\x1a", _SKIPPED << 4)
    entries["\n"] = _LINE_END << 4
    return bytes(entries.get(chr(byte), _STOP << 4) for byte in range(256))


class GenomeBuilder:
    def __init__(self, file: TextInput | BinaryInput, mask_lowercase: bool) -> None:
        self._file = file
        self._mask_lowercase = mask_lowercase
        self._table = _encoding_table(mask_lowercase)
        self._codes = GrowingCodes()
        self._codes.add(_BOUNDARY * MARGIN)
        self._counts = array("q", [0] * 16)
        self._counts_before = self._counts[:]
        self._ids: list[str] = []
        self._is_circular: list[bool | None] = []
        self._lengths: list[int] = []
        self._header_line = 0
        self._size = 0

    @property
    def has_record(self) -> bool:
        return bool(self._lengths)

    @property
    def record_length(self) -> int:
        return self._lengths[-1]

    @property
    def line_ends(self) -> int:
        """The number of line ends that have passed through `add_letters`."""
        return self._counts[_LINE_END]

    def start_record(self, name: str, line: int, is_circular: bool | None = None) -> None:
        """Start a record. `is_circular` is None if the file does not say."""
        self._end_record()
        if len(self._lengths) == limits.MAX_RECORDS:
            raise self._file.error(line, f"a genome may have at most {limits.MAX_RECORDS:,} records; drop the smallest")
        self._ids.append(name)
        self._is_circular.append(is_circular)
        self._lengths.append(0)
        self._header_line = line

    def add_letters(self, chunk: bytes, start: int = 0) -> int:
        """Add to the current record up to the first byte that is not sequence text, and return where that is."""
        stop, count = encode(chunk, start, self._table, self._codes.room(len(chunk)), self._counts)
        self._size += count
        if self._size > limits.MAX_GENOME_BASES:
            problem = f"record {quoted(self._ids[-1])} takes the genome past the limit of {limits.MAX_GENOME_BASES:,}"
            raise self._error(f"{problem} bases; compare some chromosomes at a time")
        self._codes.filled += count
        self._lengths[-1] += count
        return stop

    def finish(self, ids: list[str] | None = None) -> Genome:
        """Make the genome. Its records keep the names that they were started with, unless `ids` gives others."""
        self._end_record()
        if not self._size:
            raise DataError(f"{self._file.name} holds no bases; check that it was downloaded or written whole.")
        if _is_protein(self._size, self._counts[_AMBIGUOUS], self._counts[_PROTEIN_ONLY]):
            raise self._protein_error()
        self._codes.add(_BOUNDARY * MARGIN)
        ids, lengths = ids or self._ids, np.array(self._lengths, np.int64)
        self._warn_of_oddities([ids[number] for number in np.flatnonzero(lengths == 0)])
        unmasked = self._codes.finish()
        codes = self._masked(unmasked) if self._mask_lowercase else unmasked
        catalog = catalog_of(ids, lengths, unmasked).with_shapes(self._is_circular)
        genome = Genome(self._file.name, catalog, codes, unmasked, record_starts(lengths))
        return replace(genome, has_ambiguity_codes=any(self._counts[_AMBIGUOUS : _GAP + 1]))

    def _end_record(self) -> None:
        if not self._lengths:
            return
        self._codes.add(_BOUNDARY)
        ambiguous, protein_only = (self._counts[k] - self._counts_before[k] for k in (_AMBIGUOUS, _PROTEIN_ONLY))
        if self._lengths[-1] >= _SHORTEST_TELLING_RECORD and _is_protein(self._lengths[-1], ambiguous, protein_only):
            raise self._protein_error()
        self._counts_before = self._counts[:]

    def _protein_error(self) -> DataError:
        return self._error(f"{quoted(self._ids[-1])} looks like protein, not DNA; give the genome's nucleotides (.fna)")

    def _error(self, problem: str) -> DataError:
        return self._file.error(self._header_line, problem)

    def _warn_of_oddities(self, empty: list[str]) -> None:
        if empty:
            warn(f"{self._file.name} has {counted(len(empty), 'empty record')} ({examples(empty)}).")
        if self._counts[_GAP]:
            gaps = counted(self._counts[_GAP], "gap sign")
            warn(f"{self._file.name} has {gaps} such as '-' or '*'; each counts as one unknown base.")

    def _masked(self, marked: Codes) -> Codes:
        """Copy the codes, with lower case as unknown. `marked` loses its marks."""
        codes, count = np.empty_like(marked), 0
        for start in range(0, len(marked), _MASKING_BATCH):
            block = marked[start : start + _MASKING_BATCH]
            lower = block >= _LOWER_CASE
            count += int(np.count_nonzero(lower))
            block &= _LOWER_CASE - 1
            codes[start : start + _MASKING_BATCH] = np.where(lower, np.uint8(UNKNOWN), block)
        remedy = "; leave out --mask-lowercase to find matches in it" if count > 0.99 * self._size else ""
        if count:
            warn(f"{count / self._size:.1%} of {self._file.name} is lower case and was masked{remedy}.")
        else:
            warn(f"{self._file.name} has no lower case; nothing was masked.")
        return codes if count else marked


def annotated(genome: Genome, genes: Genes) -> Genome:
    """Give a genome the genes, if any, from its own file."""
    found = genes if len(genes) else None
    return replace(genome, genes=found, declared_genetic_code=genes.genetic_code, is_annotation_format=True)


def _is_protein(length: int, ambiguous: int, protein_only: int) -> bool:
    has_protein_letters = protein_only > _PROTEIN_ONLY_SHARE * length
    has_few_bases = ambiguous + protein_only > _PROTEIN_AMBIGUOUS_SHARE * length
    return has_protein_letters and has_few_bases
