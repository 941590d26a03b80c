"""A load spread along a member."""

from dataclasses import dataclass, replace

from grader.drawing.loads.bands import AXIAL_DEPTH, Band
from grader.drawing.loads.depiction import Layer, Loading
from grader.drawing.loads.in_words import is_square, place_words, square_note, way_words
from grader.drawing.measures import Wording
from grader.drawing.page.geometry import Point, dot, on_page
from grader.drawing.page.lettering import Text
from grader.drawing.page.shapes import line
from grader.drawing.page.sheet import Sketch
from grader.mechanics.loads import DistributedLoad, PointLoad
from grader.mechanics.round_off import ROUND_OFF
from grader.mechanics.structure import Member, Structure

_TALLEST, _LOWEST = 36, 17
_CLEAR = 3
# The sine of the least angle between a load and its member at which a band is still legible.
_ACROSS = 0.3
# A side that points this much downward is under the member, where a load looks least natural.
_UNDERNEATH = 0.6


@dataclass(frozen=True)
class DistributedDepiction:
    load: DistributedLoad
    member: Member
    wording: Wording

    def draw(self, loading: Loading) -> None:
        if _peak(self.load):
            outside = loading.view.outside(self.member)
            usual, other = (self._band(loading, side) for side in (outside, -outside))
            clash = loading.sheet.clash(usual[0])
            sketch, layer = other if loading.sheet.clash(other[0], clash) < clash else usual
            loading.sheet.draw(sketch)
            loading.layers.append(layer)

    def words(self) -> str:
        load, member = self.load, self.member
        first, last = (
            f"{self.wording.intensity(value)} {way_words(load.direction, value, member)}" if value else "zero"
            for value in (load.first, load.last)
        )
        start, stop = (place_words(at, member, self.wording) for at in load.extent)
        if load.first != load.last:
            words = f"a load that varies linearly from {first} {start} to {last} {stop}"
        elif load.stop - load.start > member.length * (1 - ROUND_OFF):
            words = f"a uniform load of {first} over its whole length"
        else:
            words = f"a uniform load of {first}, starting {start} and stopping {stop}"
        return words if is_square(load.direction, member) else f"{words}, {self._measure}"

    def footnote(self) -> str:
        if is_square(self.load.direction, self.member):
            return square_note(self.load.direction, self.member)
        return f"{'vertical' if self._is_vertical else 'horizontal'} load {self._measure}"

    @property
    def _is_vertical(self) -> bool:
        return bool(self.load.direction.vector(self.member.axis)[1])

    @property
    def _measure(self) -> str:
        if not self.load.projected:
            return "per unit length of the member"
        return f"per unit of {'horizontal' if self._is_vertical else 'vertical'} projection"

    def _band(self, loading: Loading, side: Point) -> tuple[Sketch, Layer]:
        """The load drawn on one side of its member, beyond whatever is already there."""
        load, member = self.load, self.member
        view, way = loading.view, on_page(load.direction.vector(member.axis))
        lengthwise = abs(dot(way, side)) < _ACROSS
        outward = way if dot(way, side) > 0 else -way
        out = side if lengthwise else outward
        beneath = loading.depth(member, load.start, load.stop, side)
        ends = [view.on(member, at) for at in load.extent]
        a, b = (end + out * (beneath + _CLEAR) for end in ends)
        guides = []
        if load.projected and not lengthwise and abs(dot(b - a, out)) > 1:
            # A projected load stands on a line square to its arrows, as the textbooks draw it.
            level = max(dot(a, out), dot(b, out)) + 2 * _CLEAR
            a, b = (point + out * (level - dot(point, out)) for point in (a, b))
            guides = [line(a, b, "load thin"), line(ends[0], a, "guide"), line(ends[1], b, "guide")]

        values = [load.first] if load.first == load.last else [load.first, load.last]
        texts = [Text(self.wording.intensity(value), "load") if value else None for value in values]
        height = _pixels_per_intensity(load, view.structure)
        band = Band(a, b, out, way, load.first * height, load.last * height, texts)
        points = [view.on(member, other.at) for other in member.loads if isinstance(other, PointLoad)]
        sketch = band.lengthwise() if lengthwise else band.across(points)

        pulling = dot(way, out) * (load.first + load.last) > 0.5 * abs(load.first + load.last)
        cost = 25 * pulling + 30 * (side != view.outside(member)) + 40 * (side.imag > _UNDERNEATH)
        rise = max(dot(a - ends[0], out), dot(b - ends[1], out))
        depth = rise + (AXIAL_DEPTH if lengthwise else _peak(load) * height)
        layer = Layer(member, load.start, load.stop, side, depth)
        return replace(sketch, strokes=[*sketch.strokes, *guides], cost=cost), layer


def _peak(load: DistributedLoad) -> float:
    return max(abs(load.first), abs(load.last))


def _pixels_per_intensity(load: DistributedLoad, structure: Structure) -> float:
    """One scale for the whole figure, but for loads that would be too thin to see."""
    every = (other for member in structure.members for other in member.loads)
    greatest = max(_peak(other) for other in every if isinstance(other, DistributedLoad))
    return max(_TALLEST / greatest, _LOWEST / _peak(load))
