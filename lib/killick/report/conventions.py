"""How people read each measure of similarity, and which measures suit two genomes' distance."""

from typing import NamedTuple

from killick.report.phrases import Facts


class Convention(NamedTuple):
    """The method that a measure follows, and its customary threshold with its scope and source."""

    method: str
    threshold: str
    scope: str
    source: str


CONVENTIONS = {
    "ani": Convention("ANIb", "one species above 95 to 96%", "bacteria and archaea", "Kim and others 2014"),
    "intergenomic": Convention(
        "VIRIDIC", "one species from 95%, one genus from 70%", "viruses of prokaryotes", "Moraru and others 2020"
    ),
    "aai": Convention("EzAAI", "one genus from about 65%", "bacteria and archaea", "Konstantinidis and others 2017"),
    "pocp": Convention("Qin and others", "one genus above 50%", "bacteria and archaea", "Qin and others 2014"),
}
# ANI. Below the first, variants are too many to read one by one; below the second, ANI hardly falls any further.
_STRAINS, _SPECIES = 0.95, 0.75


def distance(differences: Facts) -> str:
    """Say what is worth showing first: "variants", "dna" or "proteins". It is no verdict on taxonomy."""
    ani = differences["similarity"]["ani"] or 0
    if differences["variants"] and ani >= _STRAINS:
        return "variants"
    return "dna" if ani >= _SPECIES or (ani and differences["similarity"]["aai"] is None) else "proteins"
