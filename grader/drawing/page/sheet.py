"""The page being drawn on. It knows what is taken, so that symbols and labels can keep out of the way."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from markupsafe import Markup

from grader.drawing.page.geometry import Box, Point
from grader.drawing.page.labels import Label, place
from grader.drawing.page.lettering import Text
from grader.drawing.page.occupancy import Occupancy, cells
from grader.drawing.page.shapes import Stroke
from grader.notation.effort import check_time

# Labels that must sit closest to their subject choose first.
_LABEL_ORDER = ("ordinate", "load", "cut", "joint", "movement", "dimension", "stiffness", "note")
_SHADE_COST = 0.15
_MARGIN = 10
_LEAST_WIDTH = 480
# Below this scale the lettering would be under 8 px, so the figure scrolls instead of shrinking.
_LEAST_SCALE = 0.5
_WIDE = 680
_INSET_SCALE = 0.9


@dataclass(frozen=True, slots=True)
class Sketch:
    """One way to draw a symbol. `cost` says how much less natural it is than the usual way.

    A sketch with a `shade` covers an area, which labels must keep off but arrows may cross.
    """

    strokes: Sequence[Stroke]
    labels: Sequence[Label] = ()
    cost: float = 0
    shade: Sequence[Point] = ()

    def ink(self) -> list[Point]:
        return [point for stroke in self.strokes for point in stroke.ink()]


class Sheet:
    def __init__(self) -> None:
        self.taken = Occupancy()
        self.leaders = 0
        self._lines, self._shaded, self._lettered = Occupancy(), Occupancy(), Occupancy()
        self._groups: defaultdict[str, list[str]] = defaultdict(list)
        self._waiting: list[tuple[Label, str]] = []
        self._extremes: list[Point] = []

    @property
    def bounds(self) -> Box:
        return Box.around(self._extremes)

    def bars_guide(self, point: Point) -> bool:
        """An extension line stops well short of a number, or it would read as a minus sign."""
        return self.taken.holds(point) or self._lettered.touches(Box.centred(point, 28 + 2j))

    def clash(self, sketch: Sketch, enough: float = math.inf) -> float:
        """How bad it would be to draw this here. Tracing is slow, so it stops on reaching `enough`."""
        on_lines = on_shade = 0
        clash = sketch.cost
        for stroke in sketch.strokes:
            if clash >= enough:
                break
            ink = cells(stroke.ink())
            on_lines += self._lines.count(ink)
            on_shade += self._shaded.count(ink)
            clash = sketch.cost + on_lines + _SHADE_COST * on_shade
        return clash

    def draw(self, sketch: Sketch, group: str = "") -> None:
        """`group` holds the attributes of the <g> that the sketch belongs to."""
        check_time()
        ink = [*sketch.ink(), *sketch.shade]
        inked = Occupancy.around(ink)
        self.taken.add(inked)
        (self._shaded if sketch.shade else self._lines).add(inked)
        self._extremes += Box.around(ink).corners if ink else ()
        self._groups[group] += [stroke.markup() for stroke in sketch.strokes]
        for label in sketch.labels:
            if not any(label.repeats(other) for other, _ in self._waiting):
                self._waiting.append((label, group))

    def draw_best(self, sketches: Iterable[Sketch], group: str = "") -> None:
        first, *others = sketches
        best, least = first, self.clash(first)
        for sketch in others:
            if (clash := self.clash(sketch, least)) < least:
                best, least = sketch, clash
        self.draw(best, group)

    def write(self, text: Text, centre: Point, group: str = "") -> None:
        box = Box.centred(centre, text.size)
        self.taken.fill(box.grown(2, 2))
        self._lettered.fill(box)
        self._extremes += box.corners
        self._groups[group].append(text.markup(centre))

    def place_labels(self) -> None:
        """Places the labels of everything drawn so far."""
        waiting, self._waiting = self._waiting, []
        for label, group in sorted(waiting, key=lambda item: _LABEL_ORDER.index(item[0].text.role)):
            placed = place(label, self.taken, self._lettered)
            self.write(label.text, placed.box.centre, group)
            if placed.leader:
                self.leaders += 1
                self.draw(Sketch([placed.leader]), group)

    def inset(self, name: str) -> Markup:
        """A small drawing at its own size, to stand beside a few lines of working."""
        box = self.bounds.grown(_MARGIN, _MARGIN)
        size = f'width="{box.width * _INSET_SCALE:.0f}"'
        return self._element(box, f'class="fig fig-inset" {size} role="img" aria-label="{escape(name)}"')

    def svg(self, name: str) -> Markup:
        """`width` is the narrowest at which it can be read; the style sheet widens it to fit its column."""
        box = self.bounds.grown(_MARGIN, _MARGIN)
        box = box.grown(max(0, _LEAST_WIDTH - box.width) / 2, 0)
        classes = "fig fig-full fig-wide" if box.width > _WIDE else "fig fig-full"
        size = f'width="{box.width * _LEAST_SCALE:.0f}"'
        return self._element(box, f'class="{classes}" {size} role="img" aria-label="{escape(name)}"')

    def thumbnail(self) -> Markup:
        return self._element(self.bounds.grown(_MARGIN, _MARGIN), 'class="fig fig-small" aria-hidden="true"')

    def _element(self, box: Box, attributes: str) -> Markup:
        # The structure is drawn first, since all else keeps clear of it, but is painted last.
        groups = sorted(self._groups.items(), key=lambda item: bool(item[0]))
        body = "".join(f"<{f'g {group}'.strip()}>{''.join(parts)}</g>" for group, parts in groups)
        view = f"{box.left:.0f} {box.top:.0f} {box.width:.0f} {box.height:.0f}"
        return Markup(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}" {attributes}>{body}</svg>')
