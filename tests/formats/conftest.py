from types import SimpleNamespace

import pytest

from tests.reference.alignments import aligned_genomes


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write_fasta(tmp_path):
    def write(name, sequences):
        (tmp_path / name).write_text("".join(f">{record}\n{letters}\n" for record, letters in sequences.items()))

    return write


@pytest.fixture
def planted(run, write_fasta, tmp_path):
    """a.fa, b.fa and alignments.parquet, with gaps and unknown letters on both strands."""
    a, b, paf = aligned_genomes(1)
    write_fasta("a.fa", a)
    write_fasta("b.fa", b)
    (tmp_path / "in.paf").write_text(paf)
    assert run("import", "in.paf", "a.fa", "b.fa", "--from", "paf", "-o", "alignments.parquet").status == 0
    return SimpleNamespace(a=a, b=b, paf=paf)


@pytest.fixture
def genomes(test_data):
    return test_data / "a.fa", test_data / "b.fa"
