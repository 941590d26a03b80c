"""A coarse record of which parts of the page are taken."""

from collections import defaultdict
from collections.abc import Iterable

from grader.drawing.page.geometry import Box, Point

_CELL = 2
# Keeps every column's bit position positive; nothing is drawn this far left of the structure.
_ORIGIN = 2000

# A row and a column.
Cell = tuple[int, int]


def cells(points: Iterable[Point]) -> list[Cell]:
    """A large figure tests half a million points, so the loops here call nothing of their own."""
    return [
        (int(point.imag // _CELL), column if (column := int(point.real // _CELL) + _ORIGIN) > 0 else 0)
        for point in points
    ]


def _span(box: Box) -> tuple[range, int]:
    """The rows of a box, and the mask of its columns."""
    (top, left), (bottom, right) = cells(box.corners)
    return range(top, bottom + 1), (2 << right) - (1 << left)


class Occupancy:
    """One integer a row of cells, one bit a cell, so that testing a label's box takes a few ANDs."""

    def __init__(self) -> None:
        self._bits: defaultdict[int, int] = defaultdict(int)

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Occupancy":
        """The cell of each point and the eight around it."""
        centres: defaultdict[int, int] = defaultdict(int)
        for row, column in set(cells(points)):
            centres[row] |= 1 << column
        made = cls()
        for row, mask in centres.items():
            wider = mask << 1 | mask | mask >> 1
            for near in (row - 1, row, row + 1):
                made._bits[near] |= wider
        return made

    def add(self, other: "Occupancy") -> None:
        for row, mask in other._bits.items():
            self._bits[row] |= mask

    def fill(self, box: Box) -> None:
        rows, mask = _span(box)
        for row in rows:
            self._bits[row] |= mask

    def holds(self, point: Point) -> bool:
        return self.count(cells([point])) > 0

    def count(self, among: Iterable[Cell]) -> int:
        bits = self._bits
        return sum([bits[row] >> column & 1 for row, column in among])

    def touches(self, box: Box) -> bool:
        rows, mask = _span(box)
        return any(map(mask.__and__, map(self._bits.__getitem__, rows)))
