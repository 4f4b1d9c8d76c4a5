"""Numbers and names as they read in summaries."""


def counted(count: int, noun: str, plural: str = "") -> str:
    """Write a count with its noun: 1 anchor, 1,200 anchors."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def bases(count: float) -> str:
    """Write a length in bp, kb, Mb or Gb, to three figures."""
    for unit, size in (("Gb", 1e9), ("Mb", 1e6), ("kb", 1e3)):
        # What rounds to 1,000 of the smaller unit is one of the larger.
        if count >= size * 0.9995:
            return f"{count / size:.3g} {unit}"
    return f"{count:.0f} bp"


def printable(text: str) -> str:
    """Spell out the characters that could steer a terminal, since names come from users' files."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
