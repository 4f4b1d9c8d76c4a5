import random

import pytest

from tests.genomes import annotations
from tests.genomes.annotations import Protein, genbank, random_annotation

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*with exons of another")


@pytest.mark.parametrize("seed", range(30))
def test_one_annotation_gives_the_same_genes_in_every_format(read, seed):
    chance = random.Random(seed)
    truth = random_annotation(chance)
    proteins = [protein for gene in truth for protein in gene]
    genes = sorted(gene._replace(line=0) for gene in read(genbank(proteins)).genes)
    found = [sorted([exon[:2] for exon in isoform.exons] for isoform in gene.transcripts) for gene in genes]
    assert sorted(found) == sorted(sorted(protein.exons for protein in gene) for gene in truth)
    assert len({gene.name for gene in genes}) == len(genes)

    dialects = [annotations.gff3(proteins, dialect) for dialect in ("whole", "no transcripts", "no genes")]
    for rows in (*dialects, annotations.gtf(proteins), annotations.bed12(proteins)):
        for order in (rows, chance.sample(rows, len(rows))):
            assert sorted(gene._replace(line=0) for gene in read("".join(order)).genes) == genes


@pytest.mark.parametrize("strand", [1, -1])
@pytest.mark.parametrize(
    ("second", "names"),
    [
        ([(0, 9), (1000, 1300)], ["g"]),
        ([(1000, 1300)], ["g"]),
        ([(1001, 1301)], ["g", "g_2"]),
        ([(0, 9), (2000, 2600)], ["g", "g_2"]),
    ],
    ids=["shorter", "without the leader", "another frame", "only the leader"],
)
def test_isoforms_share_more_than_a_leader_in_one_frame(read, strand, second, names):
    proteins = [Protein("c", "g", strand, exons[::strand]) for exons in ([(0, 9), (1000, 1600)], second)]
    assert sorted(gene.name for gene in read(genbank(proteins)).genes) == names


def test_a_suffix_takes_no_other_genes_name(read):
    genes = read("c\t0\t9\tg\nc\t10\t19\tg\nc\t20\t29\tg_2\nd\t0\t9\tg\n").genes
    assert [gene.name for gene in genes] == ["g", "g_3", "g_2", "g_4"]
