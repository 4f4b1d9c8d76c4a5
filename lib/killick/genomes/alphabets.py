"""A setting with one value for DNA and another for translations. The command line reads it, so it needs no NumPy."""

from typing import Generic, NamedTuple, TypeVar

Value = TypeVar("Value")


class ByAlphabet(NamedTuple, Generic[Value]):
    dna: Value
    protein: Value

    def choose(self, translated: bool) -> Value:
        return self.protein if translated else self.dna
