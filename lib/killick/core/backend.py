"""The run-time choice between the AVX2 kernels and their portable twins."""

import os

from killick.core._cpu import has_avx2
from killick.core.errors import UsageError
from killick.core.limits import require_choice


def use_avx2() -> bool:
    """Whether to run the AVX2 kernels; KILLICK_BACKEND forces either kind."""
    choice = os.environ.get("KILLICK_BACKEND") or "auto"
    require_choice("KILLICK_BACKEND", choice, ("auto", "avx2", "portable"))
    if choice == "avx2" and not has_avx2():
        raise UsageError("This processor has no AVX2; set KILLICK_BACKEND to portable or unset it.")
    return choice != "portable" and has_avx2()
