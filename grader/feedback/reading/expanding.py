"""Multiplies an equation out, in each way that its letters, slashes and units can be taken."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from grader.feedback.quantity import CONSTANT, Quantity, quantity
from grader.feedback.reading.letters import Letters, Meaning, System
from grader.feedback.reading.sides import is_plain_number, slashes, times_rigidity, trailing_unit
from grader.feedback.relation import Relation
from grader.mechanics.structure import Member
from grader.notation.algebra import Expression, Scope, add_multiple, multiplied_out, rounding_of
from grader.notation.errors import LimitError, NotationError
from grader.notation.naming.names import Kind
from grader.notation.tree import Group, Measure, Name, Node, Number, Slash, Sum
from grader.problem import Variant

# Long lines get fewer readings, so that no line is slow.
_MAX_WORK = 800
_CANCELLED = 1e-12
_STATIC = (Kind.MOMENT, Kind.FORCE)


@dataclass(slots=True)
class Sides:
    """An equation as it is written."""

    left: Node
    right: Node
    tagged: Node | None  # the right side, if its last bracket is a factor and not a tag
    subject: Quantity
    quantities: list[Quantity]
    letters: list[str]
    member: Member | None  # the one that it is about
    exact: Container[float]  # the numbers that bring no rounding of their own


def expansions(
    sides: Sides, letters: Letters, own: Mapping[str, Expression], copied: Mapping[float, float]
) -> Iterator[Relation]:
    """In the student's own names, the likeliest first. Raises NotationError if there is none."""
    fault: NotationError | None = None
    is_found, length = False, 0
    for attempt, (system, chosen, slash, right) in enumerate(_ways(sides, letters, own)):
        try:
            scope = Scope(chosen, system.quantities, slash, copied, sides.exact)
            relation = _relation(sides, right, scope, system, letters.variant)
        except LimitError as error:
            fault = fault or error
            break
        except NotationError as error:
            fault = fault or error
        else:
            is_found = True
            yield relation
        if attempt:
            length = length or len(repr((sides.left, sides.right))) // 40
            if attempt * length > _MAX_WORK:
                break
    if not is_found:
        raise fault or NotationError("It cannot be read.")


def stated_number(sides: Sides, variant: Variant) -> Relation | None:
    """The first of the `expansions` of a line such as M_AB = −62.7. Half of all lines are, so it is quick."""
    name, right, sign = sides.subject, sides.right, 1.0
    if type(right) is Sum and len(right.terms) == 1:
        ((written, right),) = right.terms
        sign = -1.0 if written == "-" else 1.0
    if type(right) is not Number or type(sides.left) is not Name or sides.letters or not name:
        return None
    doubt = rounding_of(right.text)
    return Relation(
        {name: variant.sign(name)}, 0.0 - sign * right.value, name, {CONSTANT: doubt} if doubt else {}
    )


def has_one_way(sides: Sides, letters: Letters, own: Mapping[str, Expression]) -> bool:
    """Far quicker to tell than to multiply it out again."""
    return not any(islice(_ways(sides, letters, own), 1, None))


def _ways(
    sides: Sides, letters: Letters, own: Mapping[str, Expression]
) -> Iterator[tuple[System, dict[str, Meaning], Slash, Node]]:
    variant, subject = letters.variant, sides.subject
    rights = _unit_scopes(sides.right, sides, variant)
    rights += _unit_scopes(sides.tagged, sides, variant) if sides.tagged else []
    # With no unit, an answer is in the problem's units.
    is_answer = sides.quantities == [subject] and subject.kind in _STATIC
    others: dict[int, list[Slash]] = {}
    for system in letters.systems:
        if is_answer and system.quantities != variant.units:
            continue
        for chosen in letters.choices(sides.letters, own, sides.member, system):
            for index, right in enumerate(rights):
                yield system, chosen, Slash.USUAL, right
                if index not in others:
                    # An own unknown no more lands in a denominator than the quantity that it stands for.
                    has_unknown = any(name for meaning in own.values() for name, _ in meaning)
                    others[index] = [Slash.SHORT] if has_unknown else slashes([sides.left, right])[1:]
                for slash in others[index]:
                    yield system, chosen, slash, right


def _unit_scopes(right: Node, sides: Sides, variant: Variant) -> list[Node]:
    """A last unit belongs to the whole side if it can, or else to the number before it."""
    found = trailing_unit(right)
    if not found or not sides.quantities:
        return [right]
    (bare, unit), name = found, sides.subject or sides.quantities[0]
    fitting = [name.kind.dimension, *([times_rigidity(name.kind.dimension)] if name.is_movement else [])]
    if not is_plain_number(bare):
        return [Measure(Group(bare), unit), right] if unit.dimension in fitting else [right]
    if sides.subject and unit.dimension not in fitting:
        usual = variant.units.unit(name.kind.dimension).text
        raise NotationError(f"{name.text} is a {name.kind.value}: its unit is like {usual}, not {unit.text}.")
    return [right]


def _relation(sides: Sides, right: Node, scope: Scope, system: System, variant: Variant) -> Relation:
    left = multiplied_out(sides.left, scope)
    whole = left.copy()
    add_multiple(whole, multiplied_out(right, scope), -1.0)
    is_plain = variant.clockwise and not system.rigidity and system.quantities == variant.units
    terms: dict[Quantity, float] = {}
    rounding: dict[Quantity, float] = {}
    has_rigidity = False
    for key, (size, doubt) in whole.items():
        name, has_rigidity = quantity(key[0]), has_rigidity or key[1] != 0
        factor = 1.0 if is_plain or not name else _factor(name, system, variant)
        if size and not (key in left and abs(size) <= _CANCELLED * abs(left[key][0])):
            terms[name] = terms.get(name, 0.0) + size * factor
            if not terms[name]:
                del terms[name]
        if doubt:
            rounding[name] = rounding.get(name, 0.0) + doubt * abs(factor)
    constant = terms.pop(CONSTANT, 0.0)
    is_letter = has_rigidity and variant.stiffness.is_letter and not system.rigidity
    is_misplaced = is_letter and _misplaces_ei(whole)
    return Relation(
        terms, constant, sides.subject if sides.subject in terms else CONSTANT, rounding, is_misplaced
    )


def _factor(name: Quantity, system: System, variant: Variant) -> float:
    """What the student's number for a quantity is, as a multiple of the solver's."""
    factor = variant.sign(name)
    if system.quantities != variant.units:
        factor *= system.quantities.size_of(variant.units.unit(name.kind.dimension))
    return factor / system.rigidity if system.rigidity and name.is_movement else factor


def _misplaces_ei(whole: Expression) -> bool:
    """Leaving EI out, or writing a bare number for a rotation, is allowed. θ = 37 EI is not."""
    moving, static, numbers = set(), set(), set()
    for (name, power), (size, _) in whole.items():
        if size and not name:
            numbers.add(power)
        elif size and quantity(name).is_movement:
            moving.add(power - 1)
        elif size:
            static.add(power)
    level = max(static or moving or {0})
    return len(static) > 1 or not (moving <= {level, level - 1} and numbers <= {level, level + 1})
