"""The run-time choice between the vector kernels and their portable twins."""

import os

from killick.core._cpu import has_avx2, has_avx512, has_neon
from killick.core.errors import UsageError
from killick.core.limits import require_choice

_VECTOR_BITS = {"portable": 0, "neon": 128, "avx2": 256, "avx512": 512}


def backends() -> list[str]:
    """Those that this processor can run, the widest last."""
    return ["portable", *["neon"] * has_neon(), *["avx2"] * has_avx2(), *["avx512"] * has_avx512()]


def vector_bits() -> int:
    """The width of the widest kernels to run, or 0 for the portable ones. KILLICK_BACKEND forces the choice."""
    choice, possible = os.environ.get("KILLICK_BACKEND") or "auto", backends()
    require_choice("KILLICK_BACKEND", choice, ("auto", *_VECTOR_BITS))
    if choice not in ("auto", *possible):
        raise UsageError(f"This processor has no {choice.upper()}; set KILLICK_BACKEND to portable or unset it.")
    return _VECTOR_BITS[possible[-1] if choice == "auto" else choice]


def use_vectors() -> bool:
    """For the kernels that have no twin for AVX-512."""
    return vector_bits() > 0
