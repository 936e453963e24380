"""The model's memory. Every bit has a history, and a float is held as its 32 bits."""

from collections.abc import Callable
from dataclasses import dataclass

from models.tree import BOOL, BYTE, DWORD, REAL, STRING, WORD

SIZES = {BOOL: 1, BYTE: 1, STRING: 1, WORD: 2, DWORD: 4, REAL: 4}


class Area:
    def __init__(self, size: int) -> None:
        self.content = bytearray(size)
        self.history = bytearray(size)
        self.forced: dict[int, int] = {}


@dataclass(frozen=True)
class Place:
    """`length` elements of one type, from the byte `offset` of an area."""
    area: Area
    offset: int
    type: str
    length: int = 1

    def element(self, rank: int) -> "Place":
        return Place(self.area, self.offset + rank * SIZES[self.type], self.type)

    def elements(self) -> list["Place"]:
        return [self.element(rank) for rank in range(self.length)]

    def is_inside(self, whole: "Place") -> bool:
        return whole.offset <= self.offset and self.end() <= whole.end()

    def end(self) -> int:
        return self.offset + self.length * SIZES[self.type]

    def read(self) -> int:
        content = self.area.content[self.offset:self.offset + SIZES[self.type]]
        return int.from_bytes(content, "little", signed=self.type in (WORD, DWORD))

    def write(self, value: int) -> None:
        size = SIZES[self.type]
        if self.type == BOOL:
            self.area.history[self.offset] = self.read()
            value = self.area.forced.get(self.offset, value)
        self.area.content[self.offset:self.offset + size] = (value % 256 ** size).to_bytes(size, "little")

    def previous(self) -> int:
        return self.area.history[self.offset]

    def take_value_and_history(self, source: "Place") -> None:
        value, previous = source.read(), source.previous()
        self.area.content[self.offset], self.area.history[self.offset] = value, previous


@dataclass(frozen=True)
class View:
    """A scalar that has no bytes of its own, and is read and written through what it stands for."""
    type: str
    read: Callable[[], int]
    write: Callable[[int], None]
    bits: Place | None = None  # those that it packs
    length = 1

    def elements(self) -> list["View"]:
        return [self]


def bit_of(word: Place | View, rank: int) -> Place | View:
    """%QW2:X3 is %Q2.3, so writing it leaves the edges of its neighbours alone."""
    if isinstance(word, View) and word.bits:
        return word.bits.element(rank)

    def write(value: int) -> None:
        word.write(signed_word(word.read() & ~(1 << rank) | value << rank))

    return View(BOOL, lambda: word.read() >> rank & 1, write)


def word_of(bits: Place) -> View:
    def write(value: int) -> None:
        for rank, bit in enumerate(bits.elements()):
            bit.write(value >> rank & 1)

    return View(WORD, lambda: signed_word(sum(bit.read() << rank for rank, bit in enumerate(bits.elements()))), write, bits)


def signed_word(value: int) -> int:
    return (value + 2 ** 15) % 2 ** 16 - 2 ** 15


def allocate(type: str, length: int = 1) -> Place:
    return Place(Area(length * SIZES[type]), 0, type, length)


class Flags:
    """The system bits and words, and the ways in which an operation reports through them."""

    def __init__(self) -> None:
        self.bits = allocate(BOOL, 64)
        self.words = allocate(WORD, 64)

    def string_fault(self) -> None:
        self.bits.element(15).write(1)

    def carry(self, bit: int) -> None:
        self.bits.element(17).write(bit)

    def overflow(self) -> None:
        self.bits.element(18).write(1)

    def bad_index(self) -> None:
        self.bits.element(20).write(1)

    def float_fault(self, bit: int) -> None:
        self.overflow()
        faults = self.words.element(17)
        faults.write(faults.read() | 1 << bit)
