import pytest

from killick.genomes.genome import genome_of
from killick.tables.arrow import to_arrow
from tests.reference.alignments import table_of_paf


@pytest.fixture
def aligned(tmp_path):
    """A table and its genomes, the records `x` and `y`, from rows of (start_a, end_a, start_b, end_b, CIGAR, tags)."""

    def table(a, b, *rows, strand="+"):
        paf = "".join(
            f"y\t{len(b)}\t{b0}\t{b1}\t{strand}\tx\t{len(a)}\t{a0}\t{a1}\t1\t{a1 - a0}\t60\t"
            f"cg:Z:{cigar}{''.join(tags)}\n"
            for a0, a1, b0, b1, cigar, *tags in rows
        )
        return to_arrow(table_of_paf({"x": a}, {"y": b}, paf, tmp_path)[0]), genome_of({"x": a}), genome_of({"y": b})

    return table
