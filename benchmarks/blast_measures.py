"""ANI, intergenomic similarity, AAI and POCP as their authors compute them with BLAST+. Its output is cached."""

import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from statistics import mean

import numpy as np
from harness import CACHE

Sequences = Mapping[str, str]
Hit = dict[str, str]

_FIELDS = "qseqid sseqid pident length nident gaps qlen slen qstart qend sstart send evalue bitscore"
_ANIB = "blastn -task blastn -xdrop_gap_final 150 -dust no -evalue 1e-15 -max_target_seqs 1"
_VIRIDIC = "blastn -evalue 1 -max_target_seqs 10000 -word_size 7 -reward 2 -penalty -3 -gapopen 5 -gapextend 2"
_BLASTP = "blastp -evalue 1e-5"
_PIECE = 1020


def anib(name: str, a: Sequences, b: Sequences) -> tuple[float, float, float]:
    """The mean of both directions, and the share of A and of B that is aligned."""
    identities, aligned = [], []
    for direction, query, subject in (("ab", a, b), ("ba", b, a)):
        pieces = [text[at : at + _PIECE] for text in query.values() for at in range(0, len(text), _PIECE)]
        best: dict[str, Hit] = {}
        for hit in _blast(f"{name}.anib.{direction}", _ANIB, {f"p{n}": p for n, p in enumerate(pieces)}, subject):
            if _paired(hit) > 0.7 * int(hit["qlen"]) and int(hit["nident"]) > 0.3 * int(hit["qlen"]):
                best.setdefault(hit["qseqid"], hit)
        identities.append(mean(float(hit["pident"]) for hit in best.values()) / 100 if best else float("nan"))
        aligned.append(sum(map(_paired, best.values())) / sum(map(len, pieces)))
    return mean(identities), *aligned


def viridic(name: str, a: Sequences, b: Sequences) -> float:
    """The bases of each genome that are identical in any match, over both lengths."""
    identical = 0
    for direction, query, subject in (("ab", a, b), ("ba", b, a)):
        is_identical = {record: np.zeros(len(text), bool) for record, text in query.items()}
        for hit in _blast(f"{name}.viridic.{direction}", _VIRIDIC, query, subject, " qseq sseq"):
            own, other = (np.frombuffer(hit[row].upper().encode(), np.uint8) for row in ("qseq", "sseq"))
            is_identical[hit["qseqid"]][int(hit["qstart"]) - 1 : int(hit["qend"])] |= (own == other)[own != ord("-")]
        identical += sum(int(marks.sum()) for marks in is_identical.values())
    return identical / sum(len(text) for genome in (a, b) for text in genome.values())


def aai_and_pocp(name: str, a: Sequences, b: Sequences) -> tuple[float, float]:
    """From the proteins of both genomes."""
    best: list[dict[str, Hit]] = []
    conserved = 0
    for direction, query, subject in (("ab", a, b), ("ba", b, a)):
        hits = _blast(f"{name}.blastp.{direction}", _BLASTP, query, subject)
        similar = [hit for hit in hits if float(hit["pident"]) > 40 and int(hit["length"]) > int(hit["qlen"]) / 2]
        conserved += len({hit["qseqid"] for hit in similar})
        best.append({})
        for hit in hits:
            if float(hit["pident"]) >= 40 and min(_covered(hit, "q"), _covered(hit, "s")) >= 0.5:
                best[-1].setdefault(hit["qseqid"], hit)
    both_ways = [(hit, best[1].get(hit["sseqid"])) for hit in best[0].values()]
    mutual = [(there, back) for there, back in both_ways if back and back["sseqid"] == there["qseqid"]]
    identities = [float(hit["pident"]) / 100 for pair in mutual for hit in pair]
    return mean(identities) if identities else float("nan"), conserved / (len(a) + len(b))


def _paired(hit: Hit) -> int:
    return int(hit["length"]) - int(hit["gaps"])


def _covered(hit: Hit, side: str) -> float:
    return (int(hit[f"{side}end"]) - int(hit[f"{side}start"]) + 1) / int(hit[f"{side}len"])


def _blast(name: str, command: str, query: Sequences, subject: Sequences, more_fields: str = "") -> list[Hit]:
    output, fields = CACHE / "blast" / name, _FIELDS + more_fields
    if not output.exists():
        output.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=output.parent) as folder:
            for file, sequences in (("query", query), ("subject", subject)):
                Path(folder, file).write_text("".join(f">{record}\n{text}\n" for record, text in sequences.items()))
            kind = "prot" if command.startswith("blastp") else "nucl"
            index = ["makeblastdb", "-in", "subject", "-dbtype", kind]
            search = [*command.split(), "-query", "query", "-db", "subject", "-outfmt", f"6 {fields}", "-out", "hits"]
            for step in (index, search):
                subprocess.run(step, cwd=folder, check=True, capture_output=True)
            Path(folder, "hits").replace(output)
    return [dict(zip(fields.split(), line.split("\t"), strict=True)) for line in output.read_text().splitlines()]
