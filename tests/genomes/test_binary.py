import gzip
import io
import random
from functools import partial

import numpy as np
import pytest
from Bio import SeqIO

from killick import DataError, KillickWarning, read_genome
from scripts.fuzz import snapgene, twobit
from tests.reference.fasta import letters_of

FEATURES = """
    <Feature name="lacZ" type="CDS" directionality="2" readingFrame="-2">
        <Segment range="11-20"/><Segment range="21-30" type="gap"/><Segment range="31-51"/>
        <Q name="codon_start"><V int="1"/></Q>
        <Q name="product"><V text="&lt;html>&lt;body>a &lt;i>tag&lt;/i>&lt;/body>&lt;/html>"/></Q>
    </Feature>
    <Feature name="rep" type="CDS" directionality="1"><Segment range="91-5"/></Feature>
    <Feature name="ori" type="rep_origin"><Segment range="60-70"/></Feature>
"""


@pytest.mark.filterwarnings("ignore::killick.KillickWarning")
@pytest.mark.parametrize(("order", "version"), [("<", 0), (">", 0), ("<", 1)])
def test_twobit_equals_fasta(read, tmp_path, monkeypatch, order, version):
    monkeypatch.setattr("killick.genomes.twobit._BATCH", 16)
    chance = random.Random(1)
    words = ["A", "C", "G", "T", "acgt" * 5, "g", "N" * 19, "n"]
    sequences = {f"r{count}": "".join(chance.choices(words, k=count)) for count in (40, 0, 1, 7, 41)}
    content = twobit(sequences, order, version)
    if not version:
        (tmp_path / "a.2bit").write_bytes(content)
        assert {each.id: str(each.seq) for each in SeqIO.parse(tmp_path / "a.2bit", "twobit")} == sequences
    for mask in (False, True):
        reader = partial(read_genome, mask_lowercase=mask)
        fasta = read("".join(f">{name}\n{letters}\n" for name, letters in sequences.items()), reader)
        genome = read(gzip.compress(content), reader)
        assert (genome.catalog.ids, genome.catalog.checksums) == (fasta.catalog.ids, fasta.catalog.checksums)
        assert np.array_equal(genome.codes, fasta.codes)


def test_snapgene_with_its_features(read):
    content = snapgene("ACGTT" * 20, True, FEATURES, "<CustomMapLabel>my plasmid</CustomMapLabel>")
    genome = read(content, read_genome)
    assert (letters_of(genome), genome.catalog.circular.tolist()) == ({"my_plasmid": "ACGTT" * 20}, [True])
    assert read(content).genes == genome.genes.genes
    coding = [each for each in SeqIO.read(io.BytesIO(content), "snapgene").features if each.type == "CDS"]
    expected = [tuple((part.start, part.end, part.strand) for part in each.location.parts) for each in coding]
    assert [gene.transcripts[0].exons for gene in genome.genes.genes] == expected
    facts = [(gene.name, gene.product, gene.transcripts[0].phase) for gene in genome.genes.genes]
    assert facts == [("lacZ", "a tag", 1), ("rep", "", 0)]


@pytest.mark.parametrize(("old", "new", "count"), [("91-5", "91-500", 1), ("<Segment", "<<", 0)])
def test_bad_snapgene_features_cost_no_genome(read, old, new, count):
    with pytest.warns(KillickWarning, match="left out"):
        genome = read(snapgene("ACGTT" * 20, features=FEATURES.replace(old, new)), read_genome)
    assert (genome.catalog.ids, genome.catalog.circular.tolist(), len(genome.genes or ())) == (
        ["genes"],
        [False],
        count,
    )


@pytest.mark.parametrize("content", [twobit({"a": "ACGTNNacgt" * 9}), snapgene("ACGT" * 9)], ids=["2bit", "SnapGene"])
def test_a_cut_off_file_is_refused(read, content):
    for size in (20, 40, len(content) - 1):
        with pytest.raises(DataError, match="cut-off or damaged"):
            read(content[:size], read_genome)


def test_twobit_has_no_genes(read):
    with pytest.raises(DataError, match="only a genome's bases"):
        read(twobit({"a": "ACGT"}))
