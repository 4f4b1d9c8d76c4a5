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
from killick.formats.parsed import MOST_MISMATCHES, Parsed, check_places, check_ranges, number_records, record_id
from killick.formats.writing import lines, needs_genomes, record_names, strands
from killick.tables.bases import with_bases
from killick.tables.cigar import count_columns, resolve_cigars
from killick.tables.matches import Column, Matches, build_matches
from killick.tables.measures import identities, spans

# Lower-case tags are free for any tool's own use. These let `import` give back the rows that were exported.
OWN_TAGS = {"weight": "kw:i:", "mismatches": "km:i:", "frame": "kf:i:"}
SCORE_TAGS = {"score": "AS:i:", "evalue": "ev:f:"}
CIGAR_TAG = "cg:Z:"
_TYPE_TAG = "tp:A:"
# minimap2 marks an inversion within an alignment as I if that is primary, and else as i.
_IS_PRIMARY = {"P": 1, "I": 1, "S": 0, "i": 0}
_UNKNOWN_QUALITY = 255
_NUMBERS = ("line", "seq_b", "length_b", "start_b", "end_b", "strand", "seq_a", "length_a", "start_a", "end_a", "same")
_TAGS = {**OWN_TAGS, **SCORE_TAGS}
_STRANDS = {"+": 0, "-": 1}
# Matches are told from mismatches by the genomes, and an intron is a stretch of A only.
_OWN_LETTERS = str.maketrans("MN", "=D")
_CLIPS = re.compile(r"^(?:\d+[SH])+|(?<!\d)(?:\d+[SH])+$")


def read_paf(text: TextInput, genomes: Genomes | None) -> Matches:
    """Read PAF: with CIGARs and the genomes as an alignment table, else as an anchor table."""
    parsed, tags, cigars = _parse(text)
    a, b = number_records(parsed, genomes)
    check_places(parsed, a, b)
    check_ranges(parsed, tags)
    columns, has_cigar = parsed.columns, cigars != ""
    same = columns.pop("same")
    if not np.isnan(tags["primary"]).all():
        columns["primary"] = np.ones(len(same), bool)
    if genomes and has_cigar.all():
        _check_cigars(parsed, cigars)
        rows = Matches("alignments", a, b, {**columns, "cigar": cigars})
        return build_matches("alignments", a, b, _overlaid(_aligned(rows, genomes), tags))
    if genomes and has_cigar.any():
        warn(f"{text.name} has {counted(int((~has_cigar).sum()), 'row')} with no CIGAR, so all rows became anchors.")
    columns["weight"] = np.clip(same, 1, MAX_COORDINATE)
    columns["mismatches"] = np.clip(columns["end_a"] - columns["start_a"] - same, 0, MOST_MISMATCHES)
    columns["frame"] = np.zeros(len(same), np.int8)
    return build_matches("anchors", a, b, _overlaid(columns, tags))


def _parse(text: TextInput) -> tuple[Parsed, dict[str, Column], Column]:
    """The twelve columns, the numeric tags (NaN where absent) and the CIGARs (empty where absent)."""
    numbers, tag_values, cigars = array("q"), array("d"), []
    headers: dict[str, dict[str, int]] = {"a": {}, "b": {}}
    for line_number, line in enumerate(text.lines(), 1):
        fields = line.split("\t")
        if len(fields) < 12:
            if line.strip() and not line.startswith("#"):
                raise text.error(line_number, "PAF has at least 12 columns separated by tabs; check the file is whole")
            continue
        if fields[4] == "*" or (line.startswith("#") and not fields[1].isdigit()):
            continue
        tags = {tag[:5]: tag[5:] for tag in fields[12:]}
        try:
            query, target = (headers[s].setdefault(fields[i], len(headers[s])) for s, i in (("b", 0), ("a", 5)))
            strand = _STRANDS[fields[4]]
            numbers.extend((line_number, query, *map(int, fields[1:4]), strand, target, *map(int, fields[6:10])))
            tag_values.extend([float(tags.get(tag, "nan")) for tag in _TAGS.values()])
            tag_values.append(_IS_PRIMARY.get(tags.get(_TYPE_TAG, ""), np.nan))
        except (KeyError, ValueError, OverflowError):
            problem = "a length, a coordinate, the strand or a tag is not as PAF has it; correct or drop the line"
            raise text.error(line_number, problem) from None
        cigar = tags.get(CIGAR_TAG, "")
        cigars.append((_CLIPS.sub("", cigar) if "S" in cigar or "H" in cigar else cigar).translate(_OWN_LETTERS))
    columns = dict(zip(_NUMBERS, np.array(numbers, np.int64).reshape(-1, len(_NUMBERS)).T, strict=True))
    tag_names = (*_TAGS, "primary")
    tag_columns = dict(zip(tag_names, np.array(tag_values, np.float64).reshape(-1, len(tag_names)).T, strict=True))
    return _with_ids(text.name, columns, headers), tag_columns, np.array(cigars, object)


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


def _check_cigars(parsed: Parsed, cigars: Column) -> None:
    counts = count_columns(cigars)
    bad = np.zeros(len(cigars), bool)
    for side in "ab":
        bad |= counts.span(side) != parsed.columns[f"end_{side}"] - parsed.columns[f"start_{side}"]
    parsed.refuse(bad, "the CIGAR does not cover both spans; drop the line, or leave out the genomes to get anchors")


def _aligned(rows: Matches, genomes: Genomes) -> dict[str, Column]:
    cigars, counts = resolve_cigars(rows, *genomes)
    same, different, total = counts.matches, counts.mismatches, counts.columns
    return {
        **with_bases(rows, *genomes).columns,
        "cigar": cigars,
        "weight": np.maximum(same, 1),
        "mismatches": np.minimum(different, MOST_MISMATCHES),
        "frame": np.zeros(len(rows), np.int8),
        "identity": same / total,
        "score": 2 * same - total,
        "evalue": np.zeros(len(rows)),
    }


def _overlaid(columns: dict[str, Column], tags: dict[str, Column]) -> dict[str, Column]:
    """What the file states in a tag wins over what was worked out."""
    stated = {name: np.where(np.isnan(tags[name]), columns[name], tags[name]) for name in tags if name in columns}
    return {**columns, **stated}


def write_paf(matches: Matches, path: StrPath) -> None:
    write_text(path, paf_text(matches))


def paf_text(matches: Matches, genomes: Genomes | None = None) -> Iterator[str]:
    kept = matches.kept()
    if len(kept) and not (kept.a.is_measured and kept.b.is_measured):
        raise needs_genomes(kept, "the records' lengths, which PAF needs")
    names_a, names_b = record_names(kept.a), record_names(kept.b)
    tags = {name: tag for name, tag in {**SCORE_TAGS, **OWN_TAGS, "cluster": "kc:i:"}.items() if name in kept}
    layout = "%s\t%d\t%d\t%d\t%s\t%s\t%d\t%d\t%d\t%d\t%d\t" + "\t".join(
        [str(_UNKNOWN_QUALITY), *(f"{tag}%.3g" if tag.endswith("f:") else f"{tag}%d" for tag in tags.values())]
    )
    bare = 0
    for batch in kept.batches():
        cigars = _cigars(batch, genomes)
        counts = count_columns(cigars)
        matching, columns = counts.matches, counts.columns
        unknown = columns == 0
        bare += int(unknown.sum())
        yield lines(
            layout + "%s%s\n",
            *(names_b[batch["seq_b"]], kept.b.lengths[batch["seq_b"]], batch["start_b"], batch["end_b"]),
            strands(batch),
            *(names_a[batch["seq_a"]], kept.a.lengths[batch["seq_a"]], batch["start_a"], batch["end_a"]),
            np.where(unknown, np.rint(identities(batch) * spans(batch, "a")).astype(np.int64), matching),
            np.where(unknown, np.maximum(spans(batch, "a"), spans(batch, "b")), columns),
            *(batch[name] for name in tags),
            np.where(batch["primary"], f"\t{_TYPE_TAG}P", f"\t{_TYPE_TAG}S")
            if "primary" in kept
            else [""] * len(batch),
            [cigar and f"\t{CIGAR_TAG}{cigar}" for cigar in cigars.tolist()],
        )
    if bare:
        remedy = "run chain-align first" if genomes else "name the genomes A and B after the table"
        warn(f"The PAF has no CIGAR for {counted(bare, 'row')}, and SyRI needs one; {remedy}.")


def _cigars(batch: Matches, genomes: Genomes | None) -> Column:
    """Empty for a row whose CIGAR cannot be known."""
    if "cigar" in batch:
        return batch["cigar"]
    cigars = np.full(len(batch), "", object)
    known = spans(batch, "a") == spans(batch, "b")
    if genomes:
        cigars[known] = resolve_cigars(batch.take(known), *genomes)[0]
    else:
        known &= (batch["mismatches"] == 0) & (batch["frame"] == 0)
        cigars[known] = [f"{span}=" for span in spans(batch, "a")[known].tolist()]
    return cigars
