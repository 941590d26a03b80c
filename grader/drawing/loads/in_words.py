"""Where a load acts and which way, in words."""

from grader.drawing.measures import Wording
from grader.mechanics.loads import Direction
from grader.mechanics.round_off import ROUND_OFF
from grader.mechanics.structure import Member

_VERTICAL = {1: "upward", -1: "downward"}
_HORIZONTAL = {1: "to the right", -1: "to the left"}


def place_words(at: float, member: Member, wording: Wording) -> str:
    for joint, distance in ((member.start, 0), (member.end, member.length)):
        if abs(at - distance) < ROUND_OFF * member.length:
            return f"at {joint.name}"
    return f"at {wording.length(at)} along it from {member.start.name}"


def way_words(direction: Direction, value: float, member: Member) -> str:
    x, y = direction.vector(member.axis)
    words = compass_words((x, y), value)
    return f"at right angles to it ({words})" if min(abs(x), abs(y)) > ROUND_OFF else words


def compass_words(vector: tuple[float, float], value: float) -> str:
    parts = zip((_VERTICAL, _HORIZONTAL), reversed(vector), strict=True)
    return " and ".join(
        words[1 if part * (value or 1) > 0 else -1] for words, part in parts if abs(part) > ROUND_OFF
    )


def sense_word(value: float) -> str:
    return "clockwise" if value >= 0 else "counterclockwise"


def is_square(direction: Direction, member: Member) -> bool:
    return abs(direction.across(member.axis)) > 1 - ROUND_OFF


def square_note(direction: Direction, member: Member) -> str:
    """On a sloping member, the eye cannot be sure of a right angle."""
    is_sloping = not (member.is_level or member.is_upright)
    return "load at right angles to the member" if is_sloping and is_square(direction, member) else ""
