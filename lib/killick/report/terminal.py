"""A table summed up for the terminal."""

from killick.core.wording import bases, counted, printable
from killick.formats.writing import record_names, strands
from killick.report.conservation import conservation
from killick.report.methods import command
from killick.report.phrases import genome_size, headline_lines, not_searched
from killick.tables.columns import TYPES
from killick.tables.matches import Matches
from killick.tables.measures import spans

_TOO_LONG_TO_LIST = ("cigar", "bases_a", "bases_b")
_LAYOUTS = {"identity": "{:.3f}", "evalue": "{:.2g}"}


def describe_table(matches: Matches, rows: int) -> str:
    """Write what `show` prints: the headline facts, the steps that made the table, and its first `rows` rows."""
    facts = conservation(matches)
    lines = [("Table", _contents(matches, facts["regions"]))]
    lines += [(f"Genome {side.upper()}", _genome(matches, side, genome_size(facts[side]))) for side in "ab"]
    if len(kept := matches.kept()):
        lines += [("Lengths", _lengths(kept)), *headline_lines(facts)]
    elif skipped := not_searched(facts, "A", "B"):
        lines.append(("Not searched", skipped))
    for number, step in enumerate(matches.steps):
        lines.append(("" if number else "Made by", f"killick {command(step)}  (version {step.version})"))
    width = max(len(label) for label, _ in lines) + 2
    text = [f"{label:<{width}}{value}" for label, value in lines]
    if rows and len(matches):
        text += ["", *_first_rows(matches.take(slice(rows)))]
        text += [f"... and {len(matches) - rows:,} more"] if len(matches) > rows else []
    return "".join(printable(line) + "\n" for line in text)


def _contents(matches: Matches, regions: int) -> str:
    kept = matches.kept()
    text = counted(len(kept), matches.noun)
    if not kept["primary"].all():
        text += f" ({(~kept['primary']).sum():,} secondary)"
    if "cluster" in matches:
        text += f" in {counted(regions, 'cluster')}"
    if len(kept) < len(matches):
        text += f", and {len(matches) - len(kept):,} set aside as noise"
    return text


def _genome(matches: Matches, side: str, size: str) -> str:
    ids = getattr(matches, side).ids
    return f"{size}: {', '.join(ids[:3])}{', ...' * (len(ids) > 3)}" if ids else size


def _lengths(kept: Matches) -> str:
    lengths = spans(kept, "a")
    lengths.sort()
    reverse = int(kept["strand"].sum())
    extent = f"{bases(lengths[0])} to {bases(lengths[-1])}, median {bases(lengths[len(lengths) // 2])}"
    return f"{extent}; {len(kept) - reverse:,} forward, {reverse:,} reverse"


def _first_rows(head: Matches) -> list[str]:
    values = {**head.columns, "strand": strands(head)}
    values |= {f"seq_{side}": record_names(getattr(head, side), printable)[head[f"seq_{side}"]] for side in "ab"}
    columns = []
    for name in TYPES:
        if name in head and name not in _TOO_LONG_TO_LIST:
            cells = [name, *map(_LAYOUTS.get(name, "{}").format, values[name].tolist())]
            align, width = str.ljust if values[name].dtype == object else str.rjust, max(map(len, cells))
            columns.append([align(cell, width) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
