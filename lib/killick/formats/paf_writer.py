"""PAF out: B is the query and A the target."""

from collections.abc import Iterator

import numpy as np

from killick.core.errors import warn
from killick.core.output import write_text
from killick.core.paths import StrPath
from killick.core.wording import counted
from killick.formats.genomes import Genomes
from killick.formats.replay import column_counts, replayed
from killick.formats.rows import batches, lines, needs_genomes, record_names, strands
from killick.tables.matches import Column, Matches
from killick.tables.measures import identities, spans

# Lower-case tags are free for any tool's own use. These let `import` give back the rows that were exported.
OWN_TAGS = {"weight": "kw:i:", "mismatches": "km:i:", "frame": "kf:i:"}
SCORE_TAGS = {"score": "AS:i:", "evalue": "ev:f:"}
CIGAR_TAG = "cg:Z:"
_UNKNOWN_QUALITY = 255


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
    for batch in batches(kept):
        cigars = _cigars(batch, genomes)
        matching, _, columns = column_counts(cigars)
        unknown = columns == 0
        bare += int(unknown.sum())
        yield lines(
            layout + "%s\n",
            *(names_b[batch["seq_b"]], kept.b.lengths[batch["seq_b"]], batch["start_b"], batch["end_b"]),
            strands(batch),
            *(names_a[batch["seq_a"]], kept.a.lengths[batch["seq_a"]], batch["start_a"], batch["end_a"]),
            np.where(unknown, np.rint(identities(batch) * spans(batch, "a")).astype(np.int64), matching),
            np.where(unknown, np.maximum(spans(batch, "a"), spans(batch, "b")), columns),
            *(batch[name] for name in tags),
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
        cigars[known] = replayed(batch.take(known), *genomes)["cigar"]
    else:
        known &= (batch["mismatches"] == 0) & (batch["frame"] == 0)
        cigars[known] = [f"{span}=" for span in spans(batch, "a")[known].tolist()]
    return cigars
