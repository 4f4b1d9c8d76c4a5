"""A table as text in any of the formats."""

from collections.abc import Iterator

from killick.core.errors import UsageError
from killick.core.limits import require_choice
from killick.formats.bed import bed_text, bedpe_text
from killick.formats.blast import blast_text
from killick.formats.chain import chain_text
from killick.formats.genomes import Genomes
from killick.formats.gff3 import gff3_text
from killick.formats.maf import maf_text
from killick.formats.mummer import mummer_text
from killick.formats.names import EXPORT_FORMATS, REGION_FORMATS
from killick.formats.paf import paf_text
from killick.formats.regions import region_rows, regions_text
from killick.formats.sam import sam_text
from killick.formats.tsv import tsv_text
from killick.tables.binding import bind
from killick.tables.matches import Matches


def check_export_options(to: str, side: str, regions: bool, cs: bool) -> None:
    require_choice("--to", to, EXPORT_FORMATS)
    require_choice("--side", side, ("a", "b"))
    if regions and to not in REGION_FORMATS:
        raise UsageError(f"--regions works only with --to {', '.join(REGION_FORMATS)}; leave it out.")
    if cs and to != "paf":
        raise UsageError("--cs works only with --to paf; leave it out.")
    if side != "a" and to not in ("bed", "gff3"):
        raise UsageError("--side works only with --to bed or gff3, as the others hold both genomes; leave it out.")


def needs_bases(to: str, regions: bool, cs: bool) -> bool:
    """Whether the text holds aligned bases."""
    return cs or to in ("maf", "sam") or (to == "tsv" and not regions)


def exported(
    matches: Matches, genomes: Genomes | None, *, to: str, side: str = "a", regions: bool = False, cs: bool = False
) -> Iterator[str]:
    """Write the table in the format `to`, a piece at a time. The genomes supply what it lacks."""
    if genomes:
        matches = bind(matches, *genomes)
    if to == "tsv":
        return regions_text(matches) if regions else tsv_text(matches, genomes)
    if to == "paf":
        return paf_text(matches, genomes, cs)
    if to == "maf":
        return maf_text(matches, genomes)
    if to == "chain":
        return chain_text(matches)
    if to == "sam":
        return sam_text(matches, genomes)
    if to == "blast":
        return blast_text(matches, genomes)
    if to == "mummer":
        return mummer_text(matches)
    if regions:
        matches = region_rows(matches)
    if to == "bedpe":
        return bedpe_text(matches)
    return bed_text(matches, side) if to == "bed" else gff3_text(matches, side)
