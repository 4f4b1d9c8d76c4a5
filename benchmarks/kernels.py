"""The hot loops on random letters, each beside what the machine could do at best.

For x86 Linux: the limits are those of AVX2, and the clock is read from /proc/cpuinfo.
"""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from killick.anchors.mums.find import find_mums
from killick.anchors.segments import _protein, protein_seeding
from killick.dp._aligner import Aligner
from killick.dp._extender import Extender
from killick.genomes._reader import Reader
from killick.genomes.genome import MARGIN, Codes, genome_of
from killick.index.seed_index import Seed, build_index
from killick.repeats.abundant_seeds import Abundance
from killick.scoring.schemes import dna_scheme, protein_scheme

RNG = np.random.default_rng(1)


def nanoseconds(work: Callable[[], object], count: float) -> float:
    times = []
    for _ in range(3):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return 1e9 * min(times) / count


def letters(count: int, alphabet: int) -> Codes:
    return np.pad(RNG.integers(0, alphabet, count, np.uint8), MARGIN, constant_values=alphabet + 1)


def report(loop: str, unit: str, measured: float, limit: float, why: str) -> None:
    print(f"{loop}: {measured:.2f} ns a {unit}; limit {limit:.2f} ns ({why}); {measured / limit:.1f} times the limit")


def memory_bound(byte_ns: float) -> None:
    count = 20_000_000
    text, seed = letters(count, 4), Seed("111010010100110111", range(4))
    report("seed index", "base", nanoseconds(lambda: build_index(text, seed), count), 22 * byte_ns, "22 bytes moved")
    spelling = np.frombuffer(b"ACGT", np.uint8)
    a, b = (genome_of({"r": spelling[RNG.integers(0, 4, count // 2)].tobytes().decode()}) for _ in "ab")
    report("find-mums", "base", nanoseconds(lambda: find_mums.stream(a, b), count), 17 * byte_ns, "17 bytes moved")


def window_scores(cycle_ns: float) -> None:
    a, b, seed = letters(1_000_000, 15), letters(1_000_000, 15), Seed("1101", range(15))
    indexes = [build_index(text, seed) for text in (a, b)]
    usual = Abundance(10**6, 0.0, [1.0], 0)
    sides = [_protein.Seeds(text, 2, index, usual) for text, index in zip((a, b), indexes, strict=True)]
    pairs = float(np.diff(indexes[0].offsets).astype(float) @ np.diff(indexes[1].offsets))
    scores = protein_seeding.window_scores(protein_scheme(np.full(20, 0.05), np.full(20, 0.05)))
    measured = nanoseconds(lambda: _protein.find_hits(*sides, 0, seed.key_count, scores, 60, 16, True), pairs)
    report("protein windows", "pair", measured, 48 * 3 / 128 * cycle_ns, "6 loads a residue for 128 pairs, 2 a cycle")


def extension(cycle_ns: float) -> None:
    count, scheme = 2_000_000, dna_scheme(np.full(4, 0.25), np.full(4, 0.25))
    a = letters(count, 4)
    # Every fourth base differs, which is too many for the shortcut along the diagonal.
    b = np.where((a < 4) & (np.arange(len(a)) % 4 == 0), a ^ 2, a).astype(np.uint8)
    extender = Extender(Aligner(scheme, *(Reader(text, text, len(text), 0, 5) for text in (a, b)), True), 80, 0)
    measured = nanoseconds(lambda: extender.path_through(MARGIN, MARGIN), count)
    report("gapped extension", "base", measured, 2 * 28 / 3 * cycle_ns, "2 steps of 28 vector instructions, 3 a cycle")


if __name__ == "__main__":
    source = np.ones(200_000_000, np.uint8)
    target = source.copy()
    byte_ns = nanoseconds(lambda: np.copyto(target, source), 2 * len(source))
    megahertz = next(line for line in Path("/proc/cpuinfo").read_text().splitlines() if "MHz" in line).split(":")[1]
    print(f"memory: {1 / byte_ns:.1f} GB/s; clock: {float(megahertz):.0f} MHz")
    memory_bound(byte_ns)
    window_scores(1000 / float(megahertz))
    extension(1000 / float(megahertz))
