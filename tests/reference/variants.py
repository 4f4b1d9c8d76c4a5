"""Applying variants, and a variant's effect by translating the whole gene before and after."""

from Bio.Seq import Seq

from tests.reference.sequences import reverse_complement


def applied(bases, variants):
    """The bases with (position, ref, alt) variants, which must be in order and apart."""
    text, done = "", 0
    for position, ref, alt in variants:
        assert position > done and bases[position - 1 : position - 1 + len(ref)] == ref
        text, done = text + bases[done : position - 1] + alt, position - 1 + len(ref)
    return text + bases[done:]


def effect(bases, exons, strand, variant, code):
    """The effect and the change of residues of one variant that lies within an exon, beyond the first codon."""
    position, ref, alt = variant
    growth, mutant = len(alt) - len(ref), applied(bases, [variant])
    if growth % 3:
        return "frameshift", None
    moved = [(start + growth * (start >= position), end + growth * (end >= position)) for start, end in exons]
    old, new = _protein(bases, exons, strand, code), _protein(mutant, moved, strand, code)
    if new.count("*") != old.count("*"):
        return "stop_gained" if new.count("*") > old.count("*") else "stop_lost", None
    if growth:
        return "inframe_insertion" if growth > 0 else "inframe_deletion", None
    changes = [f"{x}{number}{y}" for number, (x, y) in enumerate(zip(old, new, strict=True), 1) if x != y]
    return ("missense", changes[0]) if changes else ("synonymous", None)


def _protein(bases, exons, strand, code):
    spliced = "".join(bases[start:end] for start, end in exons)
    return str(Seq(spliced if strand == "+" else reverse_complement(spliced)).translate(code))
