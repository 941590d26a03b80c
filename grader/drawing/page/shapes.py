"""Strokes, and the few symbols that every drawing is made of."""

from __future__ import annotations

from dataclasses import dataclass

from grader.drawing.page.geometry import Point, arc, trace, unit


@dataclass(frozen=True, slots=True)
class Stroke:
    """A polyline. `style` names its CSS classes, without their prefix."""

    points: tuple[Point, ...]
    style: str
    closed: bool = False

    def ink(self) -> list[Point]:
        return trace(self.points + self.points[:1] if self.closed else self.points)

    def moved(self, by: Point) -> Stroke:
        return Stroke(tuple(point + by for point in self.points), self.style, self.closed)

    def markup(self) -> str:
        path = " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in self.points)
        classes = " ".join(f"fig-{name}" for name in self.style.split())
        return f'<path class="{classes}" d="M{path}{"z" if self.closed else ""}"/>'


def line(a: Point, b: Point, style: str) -> Stroke:
    return Stroke((a, b), style)


def circle(centre: Point, radius: float, style: str) -> Stroke:
    return Stroke(tuple(arc(centre, radius, 0, 360)[:-1:2]), style, closed=True)


def _head(tip: Point, toward: Point, size: float, style: str) -> Stroke:
    base, wing = tip - toward * size, toward * 0.36j * size
    return Stroke((tip, base + wing, base - wing), f"{style} solid", closed=True)


def arrow(tail: Point, tip: Point, style: str, head: float = 11) -> list[Stroke]:
    toward = unit(tip - tail)
    return [line(tail, tip - toward * head * 0.8, style), _head(tip, toward, head, style)]


def turning_arrow(
    centre: Point, radius: float, middle: float, clockwise: bool, style: str, sweep: float = 240
) -> list[Stroke]:
    """An arc of `sweep` degrees whose midpoint lies `middle` degrees clockwise from the right."""
    head, sense = min(10.0, radius * 0.7), 1 if clockwise else -1
    end = middle + sense * sweep / 2
    neck = end - sense * 57 * head / radius
    shaft = arc(centre, radius, middle - sense * sweep / 2, neck)
    tip = arc(centre, radius, neck, end)[-1]
    return [Stroke(tuple(shaft), style), _head(tip, unit(tip - shaft[-1]), head + 1, style)]
