"""PAF, read and written. B is the query and A the target."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from killick.core.errors import warn
from killick.core.input import TextInput
from killick.core.limits import MAX_COORDINATE
from killick.core.output import write_text
from killick.core.paths import StrPath
from killick.core.wording import counted
from killick.formats.genomes import Genomes
from killick.formats.parsed import (
    MOST_MISMATCHES,
    Imported,
    Parsed,
    check_places,
    check_ranges,
    number_records,
    record_id,
)
from killick.formats.writing import lines, needs_genomes, record_names, strands
from killick.tables.cigar import ColumnCounts, cigar_of_cs, count_columns, gap_free_cigars, resolve_cigars, write_cs
from killick.tables.gaps import hides_gaps, require_placed_gaps, surely_gap_free
from killick.tables.matches import Column, Matches, build_matches
from killick.tables.measures import identities, spans

# Lower-case tags are free for any tool's own use. These let `import` give back the rows that were exported.
_NUMBER_TAGS = {"score": "AS:i:", "evalue": "ev:f:", "weight": "kw:i:", "mismatches": "km:i:", "frame": "kf:i:"}
_CLUSTER_TAG, _TYPE_TAG, _CIGAR_TAG, _CS_TAG = "kc:i:", "tp:A:", "cg:Z:", "cs:Z:"
# minimap2 marks an inversion within an alignment as I if that is primary, and else as i.
_IS_PRIMARY = {"P": 1, "I": 1, "S": 0, "i": 0}
_UNKNOWN_QUALITY = 255
_NUMBERS = (
    *("line", "seq_b", "length_b", "start_b", "end_b", "strand"),
    *("seq_a", "length_a", "start_a", "end_a", "matching", "columns"),
)
_STRANDS = {"+": 0, "-": 1}
_CLIPS = re.compile(r"^(?:\d+[SH])+|(?<!\d)(?:\d+[SH])+$")


def read_paf(text: TextInput, genomes: Genomes | None) -> Imported:
    """Read PAF: as alignments if every row has a cg or a cs tag, else as anchors."""
    parsed, tags, cigars = _parse(text)
    a, b = number_records(parsed, genomes)
    check_places(parsed, a, b)
    check_ranges(parsed, tags)
    matching, block_length = parsed.columns.pop("matching"), parsed.columns.pop("columns")
    rows = Matches("anchors", a, b, parsed.columns)
    counts = count_columns(cigars)
    fits = (counts.span("a") == spans(rows, "a")) & (counts.span("b") == spans(rows, "b"))
    if genomes and (cigars != "").all():
        remedy = "drop the line, or leave out the genomes to get anchors"
        parsed.refuse(~fits, f"the CIGAR does not cover both spans; {remedy}")
        cigars, counts = resolve_cigars(rows.with_columns(cigar=cigars), *genomes)
    # `export` gives exact anchors a CIGAR too, but no score.
    are_own_anchors = (np.isnan(tags["score"]) & ~np.isnan(tags["weight"])).all()
    if fits.all() and (genomes or not are_own_anchors):
        columns = {**rows.columns, "cigar": cigars, **_alignment_columns(counts, matching)}
        return Imported(build_matches("alignments", a, b, _overlaid(columns, tags)))
    if (cigars != "").any() and not are_own_anchors:
        lacking = f"{counted(int((~fits).sum()), 'row')} with no CIGAR that fits (line {parsed.lines[fits.argmin()]})"
        warn(f"{text.name} has {lacking}, so all rows became anchors.")
    columns = {**rows.columns, **_anchor_columns(rows, matching)}
    is_gapped = (spans(rows, "a") != spans(rows, "b")) | (block_length > spans(rows, "a")) | (counts.gaps > 0)
    return Imported(build_matches("anchors", a, b, _overlaid(columns, tags)), int(is_gapped.sum()))


def _parse(text: TextInput) -> tuple[Parsed, dict[str, Column], Column]:
    """Read the twelve columns, the tags that are numbers (NaN where absent) and the CIGARs (empty where absent)."""
    numbers, tag_values, cigars = array("q"), array("d"), []
    headers: dict[str, dict[str, int]] = {"a": {}, "b": {}}
    for line_number, line in enumerate(text.lines(), 1):
        fields = line.rstrip(" ").split("\t")
        if len(fields) < 12:
            if line.strip() and not line.startswith("#"):
                raise text.error(line_number, "PAF has at least 12 columns separated by tabs; check the file is whole")
            continue
        if fields[4] == "*" or (line.startswith("#") and not fields[1].isdigit()):
            continue
        tags = {tag[:5]: tag[5:] for tag in fields[12:]}
        query = headers["b"].setdefault(fields[0], len(headers["b"]))
        target = headers["a"].setdefault(fields[5], len(headers["a"]))
        try:
            strand = _STRANDS[fields[4]]
            numbers.extend((line_number, query, *map(int, fields[1:4]), strand, target, *map(int, fields[6:10])))
            numbers.append(int(fields[10]) if fields[10].isdigit() else 0)
            tag_values.extend([float(tags.get(tag, "nan")) for tag in _NUMBER_TAGS.values()])
        except (KeyError, ValueError, OverflowError):
            problem = "a length, a coordinate, the strand or a tag is not as PAF has it; correct or drop the line"
            raise text.error(line_number, problem) from None
        tag_values.append(_IS_PRIMARY.get(tags.get(_TYPE_TAG, ""), np.nan))
        cigars.append(_cigar_of(tags))
    columns = dict(zip(_NUMBERS, np.array(numbers, np.int64).reshape(-1, len(_NUMBERS)).T, strict=True))
    tag_names = (*_NUMBER_TAGS, "primary")
    tag_columns = dict(zip(tag_names, np.array(tag_values, np.float64).reshape(-1, len(tag_names)).T, strict=True))
    return _with_ids(text.name, columns, headers), tag_columns, np.array(cigars, object)


def _cigar_of(tags: dict[str, str]) -> str:
    """A row's CIGAR. The cs tag comes first, since it always tells matches from mismatches."""
    if _CS_TAG in tags and (cigar := cigar_of_cs(tags[_CS_TAG])):
        return cigar
    cigar = tags.get(_CIGAR_TAG, "")
    if "S" in cigar or "H" in cigar:
        cigar = _CLIPS.sub("", cigar)
    # An intron is a stretch of A only.
    return cigar.replace("N", "D")


def _with_ids(source: str, columns: dict[str, Column], headers: dict[str, dict[str, int]]) -> Parsed:
    ids = {}
    for side in "ab":
        known: dict[str, int] = {}
        numbers = np.array([known.setdefault(record_id(header), len(known)) for header in headers[side]], np.int64)
        ids[side], columns[f"seq_{side}"] = list(known), numbers[columns[f"seq_{side}"]]
    lengths = {side: columns.pop(f"length_{side}") for side in "ab"}
    parsed = Parsed(source, columns.pop("line"), ids, {**columns, "strand": columns["strand"] == 1}, lengths)
    for side in "ab":
        unnamed = np.array([not name for name in ids[side]], bool)
        parsed.refuse(unnamed[columns[f"seq_{side}"]], "a record has no name; correct or drop the line")
        parsed.refuse(lengths[side] > MAX_COORDINATE, f"a record is beyond the limit of {MAX_COORDINATE:,}; split it")
    return parsed


def _alignment_columns(counts: ColumnCounts, stated_matches: Column) -> dict[str, Column]:
    """Work out the figures of alignments. How many of a CIGAR's M match is taken from the file's tenth column."""
    matching = np.clip(stated_matches, counts.matches, counts.matches + counts.unresolved)
    return {
        "weight": np.maximum(matching, 1),
        "mismatches": np.minimum(counts.columns - counts.gaps - matching, MOST_MISMATCHES),
        "frame": np.zeros(len(matching), np.int8),
        "identity": matching / counts.columns,
        "score": 2 * matching - counts.columns,
        "evalue": np.zeros(len(matching)),
    }


def _anchor_columns(rows: Matches, matching: Column) -> dict[str, Column]:
    return {
        "weight": np.clip(matching, 1, MAX_COORDINATE),
        "mismatches": np.clip(spans(rows, "a") - matching, 0, MOST_MISMATCHES),
        "frame": np.zeros(len(rows), np.int8),
    }


def _overlaid(columns: dict[str, Column], tags: dict[str, Column]) -> dict[str, Column]:
    """Let what the file states in a tag win over what was worked out."""
    if not np.isnan(tags["primary"]).all():
        columns = {**columns, "primary": np.ones(len(tags["primary"]), bool)}
    stated = {name: np.where(np.isnan(tags[name]), columns[name], tags[name]) for name in tags if name in columns}
    return {**columns, **stated}


def write_paf(matches: Matches, path: StrPath) -> None:
    write_text(path, paf_text(matches))


def paf_text(matches: Matches, genomes: Genomes | None = None, cs: bool = False) -> Iterator[str]:
    """Write PAF with CIGARs of = and X; or with `cs`, as `minimap2 -c --cs` does, which is what paftools.js reads."""
    kept = matches.kept()
    if len(kept):
        _check(kept, genomes is not None, cs)
    names = record_names(kept.a), record_names(kept.b)
    without_cigar = unresolved = 0
    for batch in kept.batches():
        if cs:
            cs_tags, cigars, counts = write_cs(batch, genomes)
            tags = {_TYPE_TAG: _types(batch), _CIGAR_TAG: cigars, _CS_TAG: cs_tags}
        else:
            cigars, counts = _cigars(batch, genomes)
            tags = {_TYPE_TAG: _types(batch)} if "primary" in batch else {}
            tags[_CIGAR_TAG] = cigars
        without_cigar += int((counts.columns == 0).sum())
        unresolved += int((counts.unresolved > 0).sum())
        yield _lines(batch, names, counts, tags)
    remedy = "run chain-align first" if hides_gaps(kept) else "name the genomes A and B after the table"
    if without_cigar:
        warn(f"The PAF has no CIGAR for {counted(without_cigar, 'row')}, and SyRI needs one; {remedy}.")
    if unresolved:
        warn(f"The PAF has M in {counted(unresolved, 'CIGAR')}, and SyRI needs = and X; {remedy}.")


def _check(kept: Matches, has_genomes: bool, cs: bool) -> None:
    if not (kept.a.is_measured and kept.b.is_measured):
        raise needs_genomes(kept, "the records' lengths, which PAF needs")
    if cs:
        require_placed_gaps(kept, "--cs")
        if "bases_a" not in kept and not has_genomes:
            raise needs_genomes(kept, "the aligned bases, which --cs needs")


def _cigars(batch: Matches, genomes: Genomes | None) -> tuple[Column, ColumnCounts]:
    """Each row's CIGAR, which is empty if it cannot be known, and its counts."""
    if "cigar" in batch:
        counts = count_columns(batch["cigar"])
        return resolve_cigars(batch, *genomes) if genomes and counts.unresolved.any() else (batch["cigar"], counts)
    cigars = np.full(len(batch), "", object)
    gap_free = surely_gap_free(batch)
    if genomes:
        cigars[gap_free], _ = resolve_cigars(batch.take(gap_free), *genomes)
    else:
        exact = gap_free & (batch["mismatches"] == 0) & (batch["frame"] == 0)
        cigars[exact] = gap_free_cigars(batch.take(exact), "=")
    return cigars, count_columns(cigars)


def _types(batch: Matches) -> Column:
    return np.where(batch["primary"], "P", "S")


def _lines(batch: Matches, names: tuple[Column, Column], counts: ColumnCounts, text_tags: dict[str, Column]) -> str:
    span_a, span_b, record_a, record_b = spans(batch, "a"), spans(batch, "b"), batch["seq_a"], batch["seq_b"]
    has_cigar = counts.columns > 0
    block_length = np.where(has_cigar, counts.columns, np.maximum(span_a, span_b))
    from_identity = np.rint(identities(batch) * np.where(has_cigar, block_length, span_a)).astype(np.int64)
    matching = np.where(has_cigar & (counts.unresolved == 0), counts.matches, from_identity)

    number_tags = {name: tag for name, tag in {**_NUMBER_TAGS, "cluster": _CLUSTER_TAG}.items() if name in batch}
    layout = f"%s\t%d\t%d\t%d\t%s\t%s\t%d\t%d\t%d\t%d\t%d\t{_UNKNOWN_QUALITY}"
    layout += "".join(f"\t{tag}%.3g" if tag.endswith("f:") else f"\t{tag}%d" for tag in number_tags.values())
    layout += "%s%s" * len(text_tags) + "\n"
    labels_and_values = []
    for tag, values in text_tags.items():
        labels_and_values += [np.where(values != "", f"\t{tag}", ""), values]
    return lines(
        layout,
        *(names[1][record_b], batch.b.lengths[record_b], batch["start_b"], batch["end_b"], strands(batch)),
        *(names[0][record_a], batch.a.lengths[record_a], batch["start_a"], batch["end_a"], matching, block_length),
        *(batch[name] for name in number_tags),
        *labels_and_values,
    )
