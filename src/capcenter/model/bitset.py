"""Sets of small whole numbers, held as the bits of an int."""

from collections.abc import Iterable, Iterator

import numpy as np

from capcenter.model.arrays import Bools


def members(bits: int) -> Iterator[int]:
    """The members in rising order."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def from_members(items: Iterable[int]) -> int:
    bits = 0
    for item in items:
        bits |= 1 << item
    return bits


def from_rows(table: Bools) -> list[int]:
    """One set for each row."""
    packed = np.packbits(table, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def to_flags(bits: int, size: int) -> Bools:
    packed = np.frombuffer(bits.to_bytes((size + 7) // 8, "little"), dtype=np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little").view(np.bool_)
