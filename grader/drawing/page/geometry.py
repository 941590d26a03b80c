"""The plane of the page, in pixels with y down.

A point is a complex number, so that multiplying by 1j is a quarter turn clockwise on the page.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

Point = complex

RIGHT, DOWN, LEFT, UP = 1 + 0j, 1j, -1 + 0j, -1j


def on_page(vector: tuple[float, float]) -> Point:
    """A vector of the structure (y up) as the page has it."""
    return complex(vector[0], -vector[1])


def unit(vector: Point) -> Point:
    return vector / abs(vector) if vector else 0j


def dot(a: Point, b: Point) -> float:
    return a.real * b.real + a.imag * b.imag


def heading(degrees: float) -> Point:
    """The direction that lies so many degrees clockwise from the right."""
    return cmath.rect(1.0, math.radians(degrees))


def bearing(way: Point) -> float:
    """The inverse of `heading`."""
    return math.degrees(cmath.phase(way))


def arc(centre: Point, radius: float, start: float, stop: float) -> list[Point]:
    steps = max(2, round(abs(stop - start) / 10))
    return [centre + radius * heading(start + (stop - start) * i / steps) for i in range(steps + 1)]


def trace(points: Sequence[Point], step: float = 2.0) -> list[Point]:
    """Points along a polyline, at most `step` apart."""
    traced = [points[0]]
    for a, b in pairwise(points):
        count = math.ceil(abs(b - a) / step) or 1
        stride = (b - a) / count
        traced += [a + stride * i for i in range(1, count + 1)]
    return traced


@dataclass(frozen=True, slots=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> Box:
        every = list(points)
        xs, ys = [point.real for point in every], [point.imag for point in every]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @classmethod
    def centred(cls, centre: Point, size: Point) -> Box:
        first, last = centre - size / 2, centre + size / 2
        return cls(first.real, first.imag, last.real, last.imag)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    @property
    def corners(self) -> tuple[Point, Point]:
        return complex(self.left, self.top), complex(self.right, self.bottom)

    def nearest(self, point: Point) -> Point:
        return complex(
            min(max(point.real, self.left), self.right), min(max(point.imag, self.top), self.bottom)
        )

    def grown(self, x: float, y: float) -> Box:
        return Box(self.left - x, self.top - y, self.right + x, self.bottom + y)
