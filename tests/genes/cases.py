"""Random and hand-made rows and genes."""

from killick.genomes.genes import gene_of, genes_of
from killick.genomes.genome import genome_of
from killick.genomes.transcripts import Location, Transcript
from killick.pipeline.genome_genes import GenomeGenes
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate

KINDS = ("anchors", "clusters", "alignments")


def build_gene(name, record, exons):
    return gene_of(name, record, [Transcript(tuple(Location(*exon) for exon in exons))])


def anchor(start_a, start_b, length, strand="+", seq_a="a", seq_b="b", **more):
    place = {"start_a": start_a, "end_a": start_a + length, "start_b": start_b, "end_b": start_b + length}
    return {"seq_a": seq_a, "seq_b": seq_b, **place, "strand": strand, **more}


def alignment(start_a, start_b, operations, *place):
    length_a, length_b = (sum(count for count, code in operations if code != absent) for absent in "ID")
    row = anchor(start_a, start_b, length_a, *place) | {"end_b": start_b + length_b}
    row |= {"cigar": "".join(f"{count}{code}" for count, code in operations), "score": 1, "evalue": 0.0}
    return row | {"identity": 0.5, "bases_a": "A" * length_a, "bases_b": "A" * length_b}


def random_rows(chance, kind):
    rows = []
    for number in range(25):
        place = (chance.choice("+-"), "a" + "xy"[number % 2], "b" + "xy"[number // 2 % 2])
        starts = chance.randrange(200), chance.randrange(200)
        if kind == "alignments":
            operations = [(chance.randrange(1, 15), code) for code in chance.sample("==XXID", 5)]
            rows.append(alignment(*starts, operations, *place) | {"primary": chance.random() < 0.6})
        else:
            rows.append(anchor(*starts, chance.randrange(1, 60), *place))
        if kind == "clusters":
            rows[-1] |= {"cluster": 10**15 * (number % 4) + (place[0] == "+"), "noise": chance.random() < 0.3}
    return rows


def random_genes(chance, side, most_exons):
    genes = []
    for number in range(12):
        start, strand = chance.randrange(200), chance.choice((1, 1, -1, -1, 0))
        starts = [start + 40 * exon for exon in range(chance.randint(1, most_exons))]
        exons = [Location(start, start + chance.choice((3, 10, 30, 150)), strand) for start in starts]
        genes.append(build_gene(f"{side}{number}", side + chance.choice("xxyyz"), exons))
    return genes_of(side, genes)


def genes_in_a_row(side, count):
    """Gene n covers 1000 n to 1000 n + 900."""
    return genes_of(
        side, [build_gene(f"{side}{n}", side, [Location(1000 * n, 1000 * n + 900, 1)]) for n in range(count)]
    )


def simulated_sides(**settings):
    """The true relations by the genes' names, and the genes of two simulated genomes."""
    simulation = simulate(Settings(**settings))
    pairs, sides = simulation.pairs, []
    names = ((a.name, b.name) for a, b in zip(pairs.a.genes, pairs.b.genes, strict=True))
    for each in (simulation.a, simulation.b):
        genome = genome_of(each.sequences)
        sides.append(GenomeGenes(genome, each.genes.on(genome.catalog, "the genome"), each.genes.genetic_code, "given"))
    return dict(zip(names, pairs.relations, strict=True)), *sides
