"""The label placer: each label goes to the best free place near what it names."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from grader.drawing.page.geometry import Box, Point, heading, trace, unit
from grader.drawing.page.lettering import Text
from grader.drawing.page.occupancy import Occupancy, cells
from grader.drawing.page.shapes import Stroke, line

_GAPS = (4, 7, 11, 16)
_PIXELS_PER_RANK = 2.5


class Spot(NamedTuple):
    """A label may sit just beyond `point` in the direction `outward`."""

    point: Point
    outward: Point


@dataclass(frozen=True, slots=True)
class Label:
    """`spots` are in order of preference.

    A leader runs to the first if all are taken, or if the label ends up more than `reach` from it.
    """

    text: Text
    spots: tuple[Spot, ...]
    shared_within: float = 0
    reach: float = math.inf

    def repeats(self, other: Label) -> bool:
        """Two loads that meet at one intensity share its label, as do two ordinates."""
        if not (self.shared_within and self.text == other.text):
            return False
        return abs(self.spots[0].point - other.spots[0].point) < min(self.shared_within, other.shared_within)


@dataclass(frozen=True, slots=True)
class Placed:
    box: Box
    leader: Stroke | None = None


def around(point: Point, radius: float, best: Point) -> tuple[Spot, ...]:
    """Spots all round a point, nearest to the direction `best` first."""
    turns = (0, 45, -45, 90, -90, 135, -135, 180)
    return tuple(Spot(point + radius * (way := best * heading(turn)), way) for turn in turns)


def along(a: Point, b: Point, sides: Iterable[Point], clear: float = 0) -> tuple[Spot, ...]:
    """Spots beside a line, from its middle outward, on each side in turn."""
    shares = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)
    return tuple(Spot(a + (b - a) * share + side * clear, side) for side in sides for share in shares)


def place(label: Label, taken: Occupancy, lettered: Occupancy) -> Placed:
    """A box clear of everything `taken`. A leader may cross lines but keeps off what is `lettered`."""
    size, subject = label.text.size, label.spots[0].point
    choices = sorted(
        (gap + rank * _PIXELS_PER_RANK, rank, gap) for rank in range(len(label.spots)) for gap in _GAPS
    )
    for _, rank, gap in choices:
        box = _beyond(label.spots[rank], gap, size)
        if not taken.touches(box.grown(1, -1)):
            is_far = abs(box.nearest(subject) - subject) > label.reach
            return Placed(box, line(*_tie(subject, box), "leader") if is_far else None)
    return next(_with_leaders(label.spots[0], size, taken, lettered))


def _beyond(spot: Spot, gap: float, size: Point) -> Box:
    """The box whose nearest corner or edge is `gap` past the spot."""
    way = spot.outward
    reach = (abs(way.real) * size.real + abs(way.imag) * size.imag) / 2
    return Box.centred(spot.point + way * (gap + reach), size)


def _with_leaders(spot: Spot, size: Point, taken: Occupancy, lettered: Occupancy) -> Iterator[Placed]:
    """Ever wider rings, which must at last leave the drawing."""
    turns = sorted(range(-160, 181, 20), key=abs)
    for gap in count(20, 10):
        for turn in turns:
            box = _beyond(Spot(spot.point, spot.outward * heading(turn)), gap, size)
            if taken.touches(box.grown(3, 1)):
                continue
            tie = _tie(spot.point, box)
            if gap > 120 or not lettered.count(cells(trace(tie))):
                yield Placed(box, line(*tie, "leader"))


def _tie(subject: Point, box: Box) -> tuple[Point, Point]:
    """The ends of a leader, which stops just short of the lettering."""
    nearest = box.nearest(subject)
    return subject, nearest + unit(subject - nearest) * 2
