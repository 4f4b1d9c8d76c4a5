"""The constants that steer `compare`, as one set for DNA and one for protein.

"Measured" means set by measurement on the pairs of docs/benchmarks.md; the same values serve all genomes.
The rules about repeats have their own, in `killick.repeats`.
"""

from collections.abc import Mapping

# How much work each --sensitivity allows, as a multiple of the default.
EFFORTS = {"fast": 0.25, "default": 1.0, "high": 4.0}


class Parameters:
    """What both sets have. These are plain classes, since dataclasses of this size are slow to import."""

    # How often a letter of a tandem repeat equals the one a period earlier, and the evidence that masks it. About
    # one stretch in 10,000 letters is masked by chance.
    tandem_identity: float
    tandem_nats: float
    # Spaced seeds, by their weight. The patterns of one weight overlap each other, and their own shifts, little.
    patterns: Mapping[int, tuple[str, ...]]
    # The work of a search for each letter searched: seed hits examined, and gapped extensions tried. Measured.
    hits_a_letter: float
    trials_a_letter: float
    # A smaller search still gets the work of this many letters, since start-up would otherwise dwarf it.
    fewest_letters: float
    # Beyond this many letters the work grows only as their square root, to keep whole mammals within the hour.
    many_letters: float
    # X-drop: how far a score may fall below its best without gaps, in a trial, and in the final alignment. These are
    # near BLAST's 7, 15 and 25 bits.
    ungapped_drop_nats: float = 6.5
    trial_drop_nats: float = 9.5
    drop_nats: float = 15.0
    # What an alignment's end must gain after a gap, since chance alone adds about that much. Measured.
    least_gain_nats: float
    # Joining two pieces of a chain may cost this much, if the weaker one scores as much. Measured.
    least_join_nats: float
    # For one long indel it may cost this share of the weaker one's score, up to this much: 400 bases of DNA. Measured.
    join_share: float = 0.04
    join_nats: float = 150.0
    # The most bases between neighbouring anchors of a chain.
    chain_gap_bases: int
    # How far a chain within a better one's span grows beyond its anchors: enough to fill any gap of that chain.
    spanned_reach_bases: int = 50_000


class DnaParameters(Parameters):
    tandem_identity = 0.85
    tandem_nats = 13.0
    # Each reads the same backwards, so that one look-up serves both strands.
    patterns: Mapping[int, tuple[str, ...]] = {
        8: ("11100100100111", "110010101010011"),
        9: ("111010010010111", "101100111001101"),
        10: ("11101001010010111", "110111000111011"),
        11: ("11110010101001111", "1110001101011000111"),
        12: ("111101001100101111", "111100100101001001111"),
        13: ("1111001101011001111", "110101110010011101011"),
        14: ("11110101100110101111", "11110011001010011001111"),
        15: ("111011010111010110111", "11101011100100111010111"),
        16: ("1111101011001101011111", "111100110101101011001111"),
    }
    hits_a_letter = 4
    trials_a_letter = 0.005
    fewest_letters = 1e6
    many_letters = 2e8
    least_gain_nats = 2.0
    least_join_nats = 24.0
    chain_gap_bases = 50_000

    # The sparse search takes one seed in this many. At 85% identity that still gives a hit every 200 bases.
    sparse_sampling: int = 8
    # Its seeds have this many bits more than it takes to name a base of A, so that few hits are chance.
    sparse_spare_bits: int = 6
    # Of the seeds in each 128 bases, the rarest are looked up until they give this many hits beyond what chance
    # would, and the best this many hits are extended. So a repeat costs little, and each copy is still placed.
    hits_a_window: int = 32
    # Beyond this many bases, fewer are extended, as the square root of the size, down to this many: a large genome is
    # mostly repeats, and each still gets enough copies to be known for one. Measured on simulated mammals.
    bases_of_full_windows: float = 1e7
    fewest_hits_a_window: int = 5
    # A repeat gets only this many more, once a seed that is unique has hit a segment already found. Measured.
    hits_once_placed: int = 4
    # The 64 bases around a hit must agree better than chance by this many standard deviations. Measured.
    agreement_deviations: float = 3.2
    # The dense search holds this many seeds of the target, and one more for so many of its bases; each takes 8 bytes.
    index_entries: int = 6_000_000
    bases_an_entry: int = 8
    # In bases: a shorter stretch between alignments is not searched again, and a longer one with this much context.
    shortest_remainder: int = 40
    remainder_context: int = 64
    # DNA that aligns at this identity is not translated, since protein would add nothing there. Measured.
    close_identity: float = 0.72
    # Where long open frames fill this share of both genomes, the protein search finds what faint DNA would. So this
    # share of the spaced seeds' work will do. Measured: no gene is lost.
    mostly_coding: float = 0.45
    effort_among_genes: float = 0.125
    # Where this share of both genomes is aligned, the rest gets fewer seeds; where it is close, nothing is translated.
    nearly_all: float = 0.99
    # The gap search, between two pieces of a chain: its seeds from the lightest, its hits and gapped trials for each
    # base, and the share of the gaps in which chance may give an alignment, for each unit of --max-evalue. Measured.
    gap_patterns: tuple[str, ...] = (
        *("11011", "1101011", "11011011", "1110010111", "110101100111"),
        *("111010010100111", "1101100011010111", "111010010100110111"),
    )
    gap_hits_a_letter: float = 4.0
    gap_trials_a_letter: float = 0.005
    gap_agreement_deviations: float = 2.2
    gap_chance_share: float = 1.0
    # Below this identity an alignment has its gaps placed again; above it, the best score is nearly always right.
    polished_identity: float = 0.92
    # In expected pairs of bases: what a further gap must gain there. Measured.
    gap_price: float = 0.3
    # There, two bases are left unpaired if they are clearly more likely a wrong pair than a right one. Measured.
    least_pair_chance: float = 0.45
    # A table of anchors gets about this many rows at most, by keeping only the best of those that lie close together.
    most_anchors: int = 4_000_000


class ProteinParameters(Parameters):
    tandem_identity = 0.45
    tandem_nats = 11.0
    patterns: Mapping[int, tuple[str, ...]] = {
        # So light a seed hits nearly every match that is significant, and a third pattern adds no gene. Measured.
        3: ("1101", "10011"),
        4: ("11011", "1100101", "10110001", "101011", "110001001", "1001101"),
        5: ("110111", "11010011", "1100100101", "10110001001", "101010011", "11000101001"),
        6: ("11101011", "1101001101", "110010100011", "1011000100101", "11001101001", "10101000110001"),
        7: ("111011011", "110100110101", "11001010001101", "101100100010101", "1110001010011", "1101000100100011"),
    }
    hits_a_letter = 600
    trials_a_letter = 0.035
    fewest_letters = 1e5
    many_letters = 4e6
    least_gain_nats = 1.5
    least_join_nats = 15.0
    chain_gap_bases = 2000

    # Murphy, Wallqvist and Levy's (2000) ten classes seed; fifteen, and one for the rest, score a window.
    seed_classes: tuple[str, ...] = ("A", "KR", "EDNQ", "C", "G", "H", "ILVM", "FYW", "P", "ST")
    window_classes: tuple[str, ...] = ("A", "KR", "N", "D", "C", "QE", "G", "H", "IV", "LM", "FY", "P", "S", "T", "W")
    # Several heavy patterns find more than one light one for the same work; each costs an index.
    fewest_patterns: int = 3
    # Indexing a residue and laying out its window takes as long as this many hits, so a light search makes few
    # indexes, though always this many: with one, close bacteria lose genes.
    hits_an_entry: int = 40
    fewest_indexes: int = 2
    # Beyond this many residues, about twice those of two fungi, the indexes take long, so only the fewest are made.
    letters_of_many_patterns: float = 2e7
    # A segment may be longer than its window, so the window may fall this many BLOSUM62 points short. Measured.
    window_shortfall: int = 5
    # A residue keeps this many hits of each pattern, or this many in genomes that are rich in repeats.
    hits_a_residue: int = 16
    hits_among_repeats: int = 2
    # What was aligned as close DNA is searched, by what was not, with this share of the work.
    settled_effort: float = 0.02
    # One frame in six can be a gene; the rest of this share of the six frames is the margin for error.
    gene_share: float = 0.22
    # In residues: a small genome has all its open frames searched.
    fewest_residues: int = 70_000
    # A large genome has this many residues searched and one more for so many bases: ten times a mammal's proteins.
    many_residues: int = 8_000_000
    bases_a_residue: int = 30
    # The share of the chance alignments allowed that is left for frames that do not look like genes.
    unlikely_frame_share: float = 0.1
    # Beyond an alignment's end: the codons searched, and the gapped trials in each window. Measured.
    flank_codons: int = 672
    flank_trials: int = 3
    # In codons, about the shortest introns: a match that is nearer than this counts as no more surprising.
    intron_codons: float = 15
    # The share of the flanks in which chance may give a match, for each unit of --max-evalue. Measured.
    flank_chance_share: float = 0.1
    # What a link between two exons costs beyond the logarithm of its distances, so that chance adds nothing on average.
    link_nats: float = 2.6
    # An alignment whose E-value is at most this many times too high has its flanks searched, since they may save it.
    promising_factor: float = 1e4


DNA, PROTEIN = DnaParameters(), ProteinParameters()
