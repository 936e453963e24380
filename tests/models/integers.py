"""The model's integer operations: exact results, then wrapped to 16 or 32 bits."""

import math
import operator

from models.memory import Flags

EXACT = {"+": operator.add, "-": operator.sub, "*": operator.mul,
         "AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}


def wrap(value: int, width: int) -> int:
    half = 2 ** (width - 1)
    return (value + half) % (2 * half) - half


def fit(value: int, width: int, flags: Flags) -> int:
    if wrap(value, width) != value:
        flags.overflow()
    return wrap(value, width)


def unary(name: str, value: int, width: int, flags: Flags) -> int:
    if name == "SQRT":
        if value < 0:
            flags.overflow()
        return math.isqrt(max(value, 0))
    return fit({"-": -value, "ABS": abs(value), "NOT": ~value}[name], width, flags)


def binary(name: str, left: int, right: int, width: int, flags: Flags) -> int:
    if name in EXACT:
        return fit(EXACT[name](left, right), width, flags)
    if right == 0:
        flags.overflow()
        return 0
    quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
    return fit(quotient if name == "/" else left - quotient * right, width, flags)


def shift(name: str, value: int, count: int, width: int, flags: Flags) -> int:
    """Moves one place at a time."""
    digits = f"{value % 2 ** width:0{width}b}"
    # Whole turns beyond the second change nothing, and a count can be 32767.
    for _ in range(count if count <= 2 * width else count % width + 2 * width):
        leaving = digits[0] if name in ("SHL", "ROL") else digits[-1]
        entering = leaving if name in ("ROL", "ROR") else "0"
        digits = digits[1:] + entering if name in ("SHL", "ROL") else entering + digits[:-1]
        flags.carry(int(leaving))
    return wrap(int(digits, 2), width)
