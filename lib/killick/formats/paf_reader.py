"""PAF in. With CIGARs and the genomes it becomes an alignment table, else an anchor table."""

import re
from array import array

import numpy as np

from killick.core.errors import warn
from killick.core.input import TextInput
from killick.core.limits import MAX_COORDINATE
from killick.core.wording import counted
from killick.formats.genomes import Genomes
from killick.formats.paf_writer import CIGAR_TAG, OWN_TAGS, SCORE_TAGS
from killick.formats.parsed import MOST_MISMATCHES, Parsed, check_places, check_ranges, number_records, record_id
from killick.formats.replay import column_counts, replayed
from killick.formats.rows import batches
from killick.tables.cigar import DELETION, INSERTION, operations
from killick.tables.matches import Column, Matches, build_matches

_NUMBERS = ("line", "seq_b", "length_b", "start_b", "end_b", "strand", "seq_a", "length_a", "start_a", "end_a", "same")
_TAGS = {**OWN_TAGS, **SCORE_TAGS}
_STRANDS = {"+": 0, "-": 1}
# Matches are told from mismatches by the genomes, and an intron is a stretch of A only.
_AS_PATH = str.maketrans("MN", "=D")
_CLIPS = re.compile(r"^(?:\d+[SH])+|(?<!\d)(?:\d+[SH])+$")


def read_paf(text: TextInput, genomes: Genomes | None) -> Matches:
    parsed, tags, paths = _parse(text)
    a, b = number_records(parsed, genomes)
    check_places(parsed, a, b)
    check_ranges(parsed, tags)
    columns, has_path = parsed.columns, paths != ""
    same = columns.pop("same")
    if genomes and has_path.all():
        _check_paths(parsed, paths)
        rows = Matches("alignments", a, b, {**columns, "cigar": paths})
        return build_matches("alignments", a, b, _overlaid(_aligned(rows, genomes), tags))
    if genomes and has_path.any():
        warn(f"{text.name} has {counted(int((~has_path).sum()), 'row')} with no CIGAR, so all rows became anchors.")
    columns["weight"] = np.clip(same, 1, MAX_COORDINATE)
    columns["mismatches"] = np.clip(columns["end_a"] - columns["start_a"] - same, 0, MOST_MISMATCHES)
    columns["frame"] = np.zeros(len(same), np.int8)
    return build_matches("anchors", a, b, _overlaid(columns, tags))


def _parse(text: TextInput) -> tuple[Parsed, dict[str, Column], Column]:
    """The twelve columns, the numeric tags (NaN where absent) and the CIGARs (empty where absent)."""
    numbers, tag_values, paths = array("q"), array("d"), []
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
        except (KeyError, ValueError, OverflowError):
            problem = "a length, a coordinate, the strand or a tag is not as PAF has it; correct or drop the line"
            raise text.error(line_number, problem) from None
        path = tags.get(CIGAR_TAG, "")
        paths.append((_CLIPS.sub("", path) if "S" in path or "H" in path else path).translate(_AS_PATH))
    columns = dict(zip(_NUMBERS, np.array(numbers, np.int64).reshape(-1, len(_NUMBERS)).T, strict=True))
    tag_columns = dict(zip(_TAGS, np.array(tag_values, np.float64).reshape(-1, len(_TAGS)).T, strict=True))
    return _with_ids(text.name, columns, headers), tag_columns, np.array(paths, object)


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


def _check_paths(parsed: Parsed, paths: Column) -> None:
    steps = operations(paths)
    bad = np.zeros(len(paths), bool)
    for side, absent in (("a", INSERTION), ("b", DELETION)):
        covered = np.bincount(steps.row, steps.length * (steps.code != absent), len(paths))
        bad |= covered != parsed.columns[f"end_{side}"] - parsed.columns[f"start_{side}"]
    parsed.refuse(bad, "the CIGAR does not cover both spans; drop the line, or leave out the genomes to get anchors")


def _aligned(rows: Matches, genomes: Genomes) -> dict[str, Column]:
    parts = [replayed(batch, *genomes, batch["cigar"].tolist()) for batch in batches(rows)]
    parts = parts or [replayed(rows, *genomes)]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0].columns}
    same, different, total = column_counts(columns["cigar"])
    return {
        **columns,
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
