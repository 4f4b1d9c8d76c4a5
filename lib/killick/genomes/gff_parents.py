"""The transcripts and genes that a GFF record's rows belong to, even where ids are missing or used twice."""

from bisect import bisect_left
from collections import Counter

from killick.genomes.gff_rows import NOWHERE, Row
from killick.genomes.transcripts import Location, hull

_OTHER_GENE_KINDS = ("orf", "open_reading_frame", "blocked_reading_frame")
_TRANSCRIPT_ENDINGS = ("rna", "transcript", "gene_segment")
# Parents followed up from a row. Real files need three; the bound ends a loop of parents.
_MAX_ANCESTORS = 8


def is_gene(row: Row) -> bool:
    return row.kind.endswith("gene") or row.kind in _OTHER_GENE_KINDS


def is_transcript(row: Row) -> bool:
    return row.kind.endswith(_TRANSCRIPT_ENDINGS)


def is_trans_spliced(row: Row) -> bool:
    return "trans-splic" in row.attributes.get("exception", "")


def has_row(parent: Row) -> bool:
    """Whether a parent has a row of its own, and is not just named by its children."""
    return parent.line > 0


class Parents:
    """The rows of one record that others may name. `exon_counts` has the number of exon rows that name each id."""

    def __init__(self) -> None:
        self._by_id: dict[str, list[Row]] = {}
        self._models: list[Row] = []
        self.exon_counts: Counter[str] = Counter()

    def add(self, row: Row, record_length: int) -> Row:
        """Keep a row, and return it with the id that its dialect gives it."""
        if not row.id and (is_gene(row) or is_transcript(row)):
            own_key = "gene_id" if is_gene(row) else "transcript_id"
            row = row._replace(id=row.attributes.get(own_key) or row.attributes.get("group", ""))
        if is_gene(row) or is_transcript(row):
            self._models.append(row)
        if row.id:
            namesakes = self._by_id.setdefault(row.id, [])
            if namesakes and _continues(namesakes[-1], row, record_length):
                namesakes[-1] = row._replace(location=hull([namesakes[-1].location, row.location]))
            else:
                namesakes.append(row)
        return row

    def lineages(self, row: Row) -> list[list[Row]]:
        """List, for each parent that a CDS or exon row has, that parent and its own up to the gene.

        A row with no transcript and no gene gets one empty list: a prophage or an operon is neither.
        """
        attributes = row.attributes
        if "Parent" in attributes:
            parents = [self._find(name, row) for name in attributes["Parent"].split("\t")]
            listed = list(filter(has_row, parents))
            lineages = [[parent, *self.ancestors(parent, row)] for parent in listed or parents]
            return [lineage for lineage in lineages if _is_gene_model(lineage)] or [[]]
        if name := attributes.get("transcript_id") or attributes.get("group"):
            transcript = self._find(name, row)
            return [[transcript, *(self.ancestors(transcript, row) or self.ancestors(row, row))]]
        if not row.id and not attributes and (above := self._model_above(row)):
            return [[above, *self.ancestors(above, row)]]
        return [self.ancestors(row, row)]

    def ancestors(self, row: Row, part: Row) -> list[Row]:
        """List a row's parents up to its gene. Of several genes, as on a polycistronic mRNA, it takes `part`'s."""
        found: list[Row] = []
        while not is_gene(row) and len(found) < _MAX_ANCESTORS:
            parents = [self._find(name, part, row) for name in row.attributes.get("Parent", "").split("\t") if name]
            parents = [parent for parent in parents if is_gene(parent) or is_transcript(parent) or not has_row(parent)]
            if not parents and "gene_id" in row.attributes:
                parents = [self._find_gene(row.attributes["gene_id"], part, row)]
            if not parents:
                break
            row = parents[0] if len(parents) == 1 else _own_gene(parents, part)
            found.append(row)
        return found

    def _find_gene(self, name: str, part: Row, child: Row) -> Row:
        gene = self._find(name, part, child)
        return gene if is_gene(gene) else Row(0, "gene", NOWHERE, None, name, {})

    def _find(self, name: str, part: Row, child: Row | None = None) -> Row:
        """Find the row of this id that holds `part`; the nearest above it if several do. Without one, make one up."""
        namesakes = self._by_id.get(name, [])
        above = bisect_left(namesakes, (child or part).line, key=lambda row: row.line)
        if above and (len(namesakes) == 1 or namesakes[above - 1].location.contains(part.location)):
            return namesakes[above - 1]
        others = [row for row in namesakes if row is not child]
        unlisted = Row(0, "", NOWHERE, None, name, {})
        return min(others, key=lambda row: (_distance(row.location, part.location), is_gene(row)), default=unlisted)

    def _model_above(self, row: Row) -> Row | None:
        """The gene or transcript row last above a row that names nothing, as in Exonerate's GFF, if it holds it."""
        above = bisect_left(self._models, row.line, key=lambda model: model.line)
        return self._models[above - 1] if above and self._models[above - 1].location.contains(row.location) else None


def _own_gene(genes: list[Row], part: Row) -> Row:
    source = part.attributes.get("Derives_from")
    return max(genes, key=lambda gene: (gene.id == source, gene.location.contains(part.location)))


def _is_gene_model(lineage: list[Row]) -> bool:
    """Whether a parent is a gene, a transcript, anything within a gene, or unknown for want of a row."""
    return not has_row(lineage[0]) or is_transcript(lineage[0]) or any(map(is_gene, lineage))


def _continues(earlier: Row, row: Row, record_length: int) -> bool:
    """Whether a row that repeats an id is another part of the same feature."""
    if earlier.kind != row.kind:
        return False
    crosses_origin = earlier.location.start == 0 and row.location.end == record_length
    return row.line == earlier.line + 1 or "part" in row.attributes or is_trans_spliced(row) or crosses_origin


def _distance(parent: Location, part: Location) -> int:
    """The bases by which a part reaches outside a parent."""
    return max(parent.start - part.start, part.end - parent.end, 0)
