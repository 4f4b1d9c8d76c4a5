"""How a table was made: as commands, and as prose for a methods section."""

from collections.abc import Mapping
from typing import Any

from killick.core.version import VERSION
from killick.core.wording import bases
from killick.report.conventions import CONVENTIONS
from killick.report.difference_phrases import MEASURES
from killick.report.phrases import Facts, not_searched
from killick.tables.matches import Matches, Step

_STEP_PHRASES = {
    "find-segments": "Similar gap-free segments were found",
    "find-mums": "Maximal unique matches were found",
    "find-xmismatch": "Unique matches with a limited number of mismatches were found",
    "find-mems": "Maximal exact matches were found",
    "game-filter": "Matches were filtered by gap-free extension",
    "maxmin-cluster": "Anchors were grouped into noisy clusters, maximising the weight of the lightest,",
    "mincard-cluster": "Anchors were grouped into the fewest noisy clusters",
    "greedy-cluster": "Anchors were clustered greedily",
    "chain-cluster": "Anchors were chained",
    "msa": "Anchors were selected by the mutated subsequence algorithm",
    "chain-align": "Chains of anchors were extended into gapped alignments",
    "import": "Matches from another program were read",
}
_GENE_ORIGINS = {
    "predicted": "predicted with find-genes, which runs Pyrodigal",
    "placed": "found with place-genes, by aligning the other genome's proteins to it",
}
_FLAGS = {"source_format": "--from"}


def flags(options: Mapping[str, Any]) -> list[str]:
    """Each option as it is typed. Those that were off or not given are left out."""
    typed = []
    for name, value in options.items():
        flag = _FLAGS.get(name, f"-{name}" if len(name) == 1 else f"--{name.replace('_', '-')}")
        if value is not None and value is not False:
            typed.append(flag if value is True else f"{flag} {value}")
    return typed


def command(step: Step) -> str:
    return " ".join([step.tool, *flags(step.options)])


def methods_text(table: Matches, facts: Facts, name_a: str, name_b: str, differences: Facts | None = None) -> str:
    """Write a paragraph for a paper's methods section."""
    versions = " and ".join(dict.fromkeys(step.version for step in table.steps)) or VERSION
    sentences = [f"{_introduced(name_a, facts['a'])} and {_introduced(name_b, facts['b'])} were compared"]
    sentences[0] += f" with killick {versions}."
    for step in table.steps:
        options = "; ".join(filter(None, [" ".join(flags(step.options)), *_choices(step)]))
        phrase = _STEP_PHRASES.get(step.tool, "The table was processed")
        sentences.append(f"{phrase} with {step.tool}{f' ({options})' if options else ''}.")
    codes = [table.setting(f"genetic_code_{side}") for side in "ab"]
    if all(codes) and table["frame"].any():
        each = f"code {codes[0]}" if codes[0] == codes[1] else f"codes {codes[0]} and {codes[1]}, respectively"
        sentences.append(f"Where compared as protein, the two were translated with NCBI genetic {each}.")
    row = table.noun
    sentences.append(
        f"A base was counted as conserved if a retained {row} covered it. Identity (the mean, weighted by length) and "
        f"rearrangements were measured on the best one-to-one {row}s; those adjacent in both genomes were joined into "
        f"blocks, and blocks under {bases(facts['arrangement']['min_block'])} were ignored."
    )
    if skipped := not_searched(facts, name_a, name_b):
        sentences.append(f"The search left out {skipped}; this was counted as neither conserved nor absent.")
    if genes := facts["genes"]:
        for side, name in (("a", name_a), ("b", name_b)):
            if origin := _GENE_ORIGINS.get(genes[side]["origin"]):
                sentences.append(f"The genes of {name} were {origin}.")
        evidence = (
            "by their proteins' scores and their order" if genes["by_proteins"] else f"by the {row}s that join them"
        )
        sentences.append(
            f"Genes were paired with call-genes, {evidence}, and called orthologs if each was the other's best "
            "partner. The fates of the others were told as by call-fates."
        )
    return " ".join(sentences + (_difference_sentences(differences) if differences else []))


def _difference_sentences(differences: Facts) -> list[str]:
    sentences = ["Events of 50 bp or more were listed with call-rearrangements."]
    if differences["variants"]:
        sentences.append("Substitutions and indels in the primary alignments were called with call-variants.")
    measured = [key for key in MEASURES if differences["similarity"][key] is not None]
    if measured:
        methods = ", ".join(f"{MEASURES[key]} following {CONVENTIONS[key].method}" for key in measured)
        sentences.append(f"Similarity was measured with the tool of that name: {methods}.")
    return sentences


def _choices(step: Step) -> list[str]:
    """What the tool settled on, where that was left to it."""
    chosen = {name: step.findings.get(name) for name, value in step.options.items() if value == "auto"}
    return [f"it chose {flag}" for flag in flags(chosen)]


def _introduced(name: str, genome: Facts) -> str:
    return name if genome["length"] is None else f"{name} ({genome['length']:,} bp)"
