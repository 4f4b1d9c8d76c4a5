"""Which records of one genome go with which of the other."""

from collections import Counter, defaultdict

import numpy as np

from killick.tables.matches import Matches

# A major partner has this share of a record's matched bases, or this many. A swapped subtelomere has neither.
_MAJOR_SHARE, _MAJOR_BASES = 0.2, 50_000
_OTHER = {"a": "b", "b": "a"}


class Partners:
    """The partners of each record, by the `matched` bases of the runs that they share."""

    def __init__(self, runs: Matches) -> None:
        self._records = {side: runs[f"seq_{side}"].tolist() for side in "ab"}
        self._main: dict[str, dict[int, int]] = {}
        self._major: dict[str, dict[int, set[int]]] = {}
        for side, other in _OTHER.items():
            shared: Counter[tuple[int, int]] = Counter()
            for own, partner, size in zip(self._records[side], self._records[other], runs["matched"], strict=True):
                shared[own, partner] += size
            self._main[side] = dict(sorted(shared, key=shared.__getitem__))
            least = np.minimum(_MAJOR_SHARE * np.bincount(runs[f"seq_{side}"], runs["matched"]), _MAJOR_BASES)
            self._major[side] = defaultdict(set)
            for (own, partner), size in shared.items():
                if size >= least[own]:
                    self._major[side][own].add(partner)

    def is_main(self, run: int) -> bool:
        """Whether either of a run's two records shares more with the other than with any third."""
        records = self._records
        return any(self._main[side][records[side][run]] == records[other][run] for side, other in _OTHER.items())

    def is_major(self, side: str, run: int) -> bool:
        """Whether a run joins its record of genome `side` to a major partner."""
        return self._records[_OTHER[side]][run] in self._major[side][self._records[side][run]]

    def is_entangled(self, side: str, record: int) -> bool:
        """Whether one of a record's major partners has another besides, as after a translocation."""
        return any(len(self._major[_OTHER[side]][partner]) > 1 for partner in self._major[side][record])
