"""What every type of member load must be able to show, and the room that loads take beside a member."""

from dataclasses import dataclass, field
from typing import Protocol

from grader.drawing.page.geometry import Point, dot
from grader.drawing.page.sheet import Sheet
from grader.drawing.view import View
from grader.mechanics.round_off import ROUND_OFF
from grader.mechanics.structure import Member

_SAME_SIDE = 0.1  # the least cosine between two directions that point to one side of a member


@dataclass(frozen=True, slots=True)
class Layer:
    """The room that a band takes beside a member."""

    member: Member
    start: float
    stop: float
    side: Point
    depth: float


@dataclass
class Loading:
    """The loads drawn so far, so that later ones can stand on them or stand out from them."""

    sheet: Sheet
    view: View
    layers: list[Layer] = field(default_factory=list)

    def depth(self, member: Member, start: float, stop: float, side: Point) -> float:
        """How far the bands between two points of a member reach on one side of it."""
        return max(
            (
                layer.depth
                for layer in self.layers
                if layer.member is member
                and dot(layer.side, side) > _SAME_SIDE
                and min(stop, layer.stop) - max(start, layer.start) > ROUND_OFF * member.length
            ),
            default=0,
        )

    def depth_at(self, member: Member, at: float, side: Point) -> float:
        near = 8 / self.view.scale
        return self.depth(member, at - near, at + near, side)


class Depiction(Protocol):
    """One load on its member."""

    def draw(self, loading: Loading) -> None: ...

    def words(self) -> str:
        """What follows "It carries", with all that is needed to solve the problem."""

    def footnote(self) -> str:
        """What the drawing leaves in doubt, or nothing."""
