"""The defaults of --max-occurrences. The command line reads them, so nothing here needs NumPy."""

from killick.genomes.alphabets import ByAlphabet

# game-filter: a seed may always occur this often in a genome, so that ordinary gene families keep all their anchors.
LEAST_AUTOMATIC_CAP = 200
# find-xmismatch: the copies from which a tandem array is a satellite. A translated search costs more for each copy.
SATELLITE_COPIES = ByAlphabet(dna=1000, protein=300)
