"""FASTA with LF line ends, read one character at a time."""

import re
import string


def parse(text):
    """Each id's letters, with N for any unknown one and case kept; None if the text is not plain, sound FASTA."""
    records = {}
    name = None
    for line in text.split("\n"):
        if line.startswith(">"):
            name, *_ = [*line[1:].split(), ""]
            if not re.fullmatch(r"[!-~]+", name) or name in records or not re.fullmatch(r"[ -~\t]*", line):
                return None
            records[name] = ""
            continue
        if name is None:
            return None
        for character in line:
            if character in string.ascii_letters:
                unknown = "N" if character.isupper() else "n"
                records[name] += {"U": "T", "u": "t"}.get(character, character if character in "ACGTacgt" else unknown)
            elif character in "-.*?~":
                records[name] += "N"
            elif character not in string.digits + " \t":
                return None
    return records


def letters_of(genome, masked=False):
    """A genome that killick has read, as upper-case text."""
    codes = genome.codes if masked else genome.unmasked
    places = zip(genome.catalog.ids, genome.starts, genome.catalog.lengths, strict=True)
    return {name: "".join("ACGTN"[code] for code in codes[start : start + size]) for name, start, size in places}
