"""The stated limits, and the checks that refuse a value beyond one."""

from collections.abc import Collection
from numbers import Integral, Real

from killick.core.errors import UsageError

# With one boundary a record, every position of a genome fits 32 unsigned bits.
MAX_GENOME_BASES = 4_000_000_000
# A record's number and a coordinate together fit one signed 64-bit sort key.
MAX_RECORDS = 8_000_000
MAX_COORDINATE = 10**12
MAX_ROWS = 2_000_000_000
MAX_TOTAL_WEIGHT = 2**56
MAX_THREADS = 1024


def require_integer(flag: str, value: object, lowest: int, highest: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not lowest <= int(value) <= highest:
        raise UsageError(f"{flag} must be a whole number from {lowest:,} to {highest:,}, not {value!r}.")
    return int(value)


def require_number(flag: str, value: object, lowest: float, highest: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not lowest <= float(value) <= highest:
        raise UsageError(f"{flag} must be a number from {lowest:g} to {highest:g}, not {value!r}.")
    return float(value)


def require_choice(flag: str, value: object, choices: Collection[object]) -> None:
    if value not in choices:
        raise UsageError(f"{flag} must be one of {', '.join(map(str, choices))}, not {value!r}.")
