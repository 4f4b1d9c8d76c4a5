"""Predicting the genes of bacteria, archaea, viruses and organelles with Pyrodigal (Larralde 2022)."""

import math
import warnings
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from killick.core.errors import UsageError
from killick.core.parallel import ordered_map
from killick.genomes.genes import Gene, Genes, gene_of, genes_of
from killick.genomes.genome import MARGIN, UNKNOWN, Codes, Genome
from killick.genomes.transcripts import Location, Transcript

if TYPE_CHECKING:
    import pyrodigal

# In bases. The largest bacteria have about 16 million, and nearly every plastid under 300,000.
LARGEST_DENSE_GENOME, _LARGEST_ORGANELLE = 17_000_000, 300_000
# In bases. Up to here Prodigal's ready models call half as many false genes as one learnt from the genome itself.
_MOST_FOR_READY_MODELS = 300_000
# The best of them is chosen on so many pieces of so many bases.
_PIECES, _PIECE = 4, 3000
# In bases: what Prodigal needs to learn a model.
_LEAST_TO_LEARN_FROM = 20_000
# A genome is judged by so many windows of so many bases.
_WINDOWS, _WINDOW = 20, 30_000
# The shares of the DNA in predicted genes that make a genome dense. Bacteria and viruses have about 0.88, compact
# eukaryotes up to 0.76, plastids about 0.56 and mammals 0.2.
_DENSE, _DENSE_WITH_OPERONS, _DENSE_ORGANELLE = 0.8, 0.6, 0.45
# In an operon, genes lie within so many bases of each other. So do 3 in 10 of a bacterium's, and 1 in 10 of a yeast's.
_OPERON_GAP, _LEAST_IN_OPERONS = 30, 0.22
# In bases. A eukaryote's exons also lie close, but their median length is about 300, and that of genes about 700.
_LEAST_MEDIAN = 450
_LETTERS = np.frombuffer(b"ACGTNN", np.uint8)


def predict_genes(genome: Genome, genetic_code: int, threads: int = 1) -> Genes:
    """Predict a genome's genes, which are named by their record and their number on it."""
    code = _prodigals_code(genetic_code)
    records = [_letters(genome.unmasked[start:][:length]) for start, length in _extents(genome)]
    found = _predictions(records, code, threads)
    genes = [
        _gene(f"{record}_{number}", record, prediction, code)
        for record, predictions in zip(genome.catalog.ids, found, strict=True)
        for number, prediction in enumerate(predictions, 1)
    ]
    return genes_of(f"the genes predicted in {genome.name}", genes, code).on(genome.catalog, genome.name)


def genes_if_dense(genome: Genome, genetic_code: int, threads: int = 1) -> Genes | None:
    """Predict the genes of a genome that is packed with genes without introns; of any other, give None."""
    import pyrodigal

    if genetic_code not in pyrodigal.TRANSLATION_TABLES:
        return None
    if genome.size > _WINDOWS * _WINDOW:
        starts = np.linspace(MARGIN, len(genome.unmasked) - MARGIN - _WINDOW, _WINDOWS).astype(int)
        sample = [_letters(genome.unmasked[start : start + _WINDOW]) for start in starts]
        found = _predictions(sample, _prodigals_code(genetic_code), threads)
        places = [[Location(each.begin - 1, each.end, each.strand) for each in window] for window in found]
        is_dense = _is_dense(places, sum(len(window) - window.count(b"N") for window in sample), genome.size)
        return predict_genes(genome, genetic_code, threads) if is_dense else None
    genes = predict_genes(genome, genetic_code, threads)
    known_bases = int(np.count_nonzero(genome.unmasked < UNKNOWN))
    return genes if _is_dense([[gene.place for gene in genes.genes]], known_bases, genome.size) else None


def _is_dense(stretches: list[list[Location]], known_bases: int, genome_size: int) -> bool:
    """Judge a genome by the genes predicted in some stretches of it, which have so many bases."""
    lengths = [place.length for places in stretches for place in places]
    share = sum(lengths) / max(known_bases, 1)
    if share >= (_DENSE_ORGANELLE if genome_size <= _LARGEST_ORGANELLE else _DENSE):
        return True
    gaps = [after.start - before.end for places in stretches for before, after in pairwise(places)]
    has_operons = sum(abs(gap) < _OPERON_GAP for gap in gaps) >= _LEAST_IN_OPERONS * len(gaps)
    return share >= _DENSE_WITH_OPERONS and has_operons and bool(np.median(lengths) >= _LEAST_MEDIAN)


def _prodigals_code(genetic_code: int) -> int:
    """Code 11 is the standard one with the further start codons that bacteria, plastids and their viruses use."""
    import pyrodigal

    if genetic_code not in pyrodigal.TRANSLATION_TABLES:
        raise UsageError(f"Prodigal cannot predict genes in genetic code {genetic_code}; give the genome's own genes.")
    return 11 if genetic_code == 1 else genetic_code


def _predictions(records: list[bytes], code: int, threads: int) -> list["pyrodigal.Genes"]:
    finder = _finder(records, code)
    return list(ordered_map(finder.find_genes, records, threads, "Predicting genes"))


def _finder(records: list[bytes], code: int) -> "pyrodigal.GeneFinder":
    import pyrodigal

    size = sum(map(len, records))
    if size <= _MOST_FOR_READY_MODELS:
        ready = [model for model in pyrodigal.METAGENOMIC_BINS if model.training_info.translation_table == code]
        if ready:
            finder = pyrodigal.GeneFinder(meta=True, metagenomic_bins=pyrodigal.MetagenomicBins(ready), mask=True)
            return finder if size <= 2 * _PIECES * _PIECE else _with_best_model(finder, records)
    finder = pyrodigal.GeneFinder(mask=True)
    # A mitochondrion is too short to learn from, but several copies of it do.
    copies = math.ceil(_LEAST_TO_LEARN_FROM / max(size, 1))
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        finder.train(*records * copies, translation_table=code)  # type: ignore[call-overload]
    return finder


def _with_best_model(finder: "pyrodigal.GeneFinder", records: list[bytes]) -> "pyrodigal.GeneFinder":
    """Choose among the ready models on a sample, since trying each on the whole takes ten times as long."""
    import pyrodigal

    letters = b"".join(records)
    starts = np.linspace(0, len(letters) - _PIECE, _PIECES).astype(int)
    best = finder.find_genes(b"".join(letters[start : start + _PIECE] for start in starts)).metagenomic_bin
    return finder if best is None else pyrodigal.GeneFinder(best.training_info, mask=True)


def _extents(genome: Genome) -> list[tuple[int, int]]:
    return list(zip(genome.starts.tolist(), genome.catalog.lengths.tolist(), strict=True))


def _letters(codes: Codes) -> bytes:
    return _LETTERS[codes].tobytes()


def _gene(name: str, record: str, found: "pyrodigal.Gene", code: int) -> Gene:
    is_start_partial, is_end_partial = (found.partial_begin, found.partial_end)[:: found.strand]
    place = Location(found.begin - 1, found.end, found.strand)
    return gene_of(name, record, [Transcript((place,), 0, is_start_partial, is_end_partial, code)])
