"""The model's float operations, on bit patterns.

A double has more than twice a single's digits, so computing in doubles and rounding once more gives
the correctly rounded single for + - * / and the square root.
"""

import math
import operator
import struct

from models.memory import Flags

INVALID, DENORMAL_OPERAND, ZERO_DIVISOR, OVERFLOW, UNDERFLOW = range(5)
SMALLEST_NORMAL = 2.0 ** -126
SIGN = 0x80000000
NAN = 0x7FC00000
EXACT = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def value_of(bits: int) -> float:
    return struct.unpack("<f", struct.pack("<I", bits))[0]


def bits_of(value: float) -> int:
    try:
        return struct.unpack("<I", struct.pack("<f", value))[0]
    except OverflowError:
        return bits_of(math.copysign(math.inf, value))


def operand(bits: int, flags: Flags) -> float:
    if 0 < abs(value_of(bits)) < SMALLEST_NORMAL:
        flags.float_fault(DENORMAL_OPERAND)
        return 0.0
    return value_of(bits)


def result(exact: float, flags: Flags) -> int:
    if math.isnan(exact):
        flags.float_fault(INVALID)
        return NAN
    rounded = value_of(bits_of(exact))
    if math.isinf(rounded):
        flags.float_fault(OVERFLOW)
    elif exact != 0 and abs(rounded) < SMALLEST_NORMAL:
        flags.float_fault(UNDERFLOW)
        return 0
    return bits_of(rounded)


def unary(name: str, bits: int, flags: Flags) -> int:
    if name == "-":  # like a copy, it checks nothing
        return bits ^ SIGN
    value = operand(bits, flags)
    if name == "ABS":
        return result(abs(value), flags)
    return result(math.nan if value < 0 else math.sqrt(value), flags)


def binary(name: str, left: float, right: float, flags: Flags) -> int:
    if name != "/" or right != 0:
        return result(EXACT[name](left, right), flags)
    if left == 0 or math.isnan(left):
        return result(math.nan, flags)
    flags.float_fault(ZERO_DIVISOR)
    return bits_of(left * math.copysign(math.inf, right))


def to_integer(bits: int, width: int, flags: Flags) -> int:
    value, limit = operand(bits, flags), 2 ** (width - 1)
    if math.isfinite(value) and -limit <= round(value) < limit:
        return round(value)
    flags.overflow()
    return 0 if math.isnan(value) else limit - 1 if value > 0 else -limit
