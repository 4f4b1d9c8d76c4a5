import pytest

from killick.genomes.annotation import read_genes


@pytest.fixture
def read(tmp_path):
    """Save text or bytes, and read the file."""

    def read_content(content, reader=read_genes):
        (tmp_path / "genes").write_bytes(content if isinstance(content, bytes) else content.encode())
        return reader(tmp_path / "genes")

    return read_content
