from typing import Any

import numpy as np
from numpy.typing import NDArray

_Bytes = NDArray[np.uint8]
_Integers = NDArray[np.int64]

def vcf_lines(
    variants: NDArray[Any],
    pool: _Bytes,
    codes: _Bytes,
    parts: _Integers,
    part_names: list[str],
    filter_names: list[str],
    hits: _Integers,
    changes: bytes,
    gene_names: list[str],
    effect_names: list[str],
) -> bytes: ...
