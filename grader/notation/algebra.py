"""Multiplies a tree out to a linear expression, and carries the rounding of each written number."""

import math
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from grader.notation.errors import MAX_EXPONENT, MAX_MAGNITUDE, LimitError, NotationError
from grader.notation.tree import Call, Group, Measure, Name, Node, Number, Power, Product, Role, Slash, Sum
from grader.notation.tree import arrange as arrange_factors
from grader.notation.units import Units

# A bare angle of more than about π is in degrees.
_MOST_RADIANS = 3.2

_FUNCTIONS: dict[str, Callable[[float], float]] = {
    name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan")
} | {"abs": abs}
_MAX_EI_POWER = 4
_NOT_LINEAR = "The method's equations are linear, but this one {}."
# The 17 of 17θ comes from scaling an equation and is exact. The 16360 of 16360θ has been rounded.
_LEAST_ROUNDED_COEFFICIENT = 100

# A size, and how far the rounding of its written numbers may have moved it.
Amount = tuple[float, float]
# Each term by its unknown, which is empty for a number, and its power of EI.
Expression = dict[tuple[str, int], Amount]
_Value = Amount | Expression


class NotLinearError(NotationError):
    pass


class Term(NamedTuple):
    """`size` times EI to `power`, times the unknown `name` if there is one."""

    name: str
    power: int
    size: float
    rounding: float


@dataclass(slots=True)
class Scope:
    """What names stand for. `copied` multiplies each written number that it holds by a factor.

    The `exact` numbers bring no rounding of their own.
    """

    letters: Mapping[str, float | Expression]
    units: Units
    slash: Slash = Slash.USUAL
    copied: Mapping[float, float] | None = None
    exact: Container[float] = ()


def rigidity(multiple: float) -> Expression:
    """A multiple of the letter EI."""
    return {("", 1): (multiple, 0.0)}


def unknown(name: str) -> Expression:
    return {(name, 0): (1.0, 0.0)}


def multiplied_out(node: Node, scope: Scope) -> Expression:
    value = _term(node, scope)
    return value if isinstance(value, dict) else {("", 0): value}


def expand(node: Node, scope: Scope) -> list[Term]:
    return [Term(*key, *amount) for key, amount in multiplied_out(node, scope).items()]


def add_multiple(total: Expression, other: Expression, factor: float, power: int = 0) -> None:
    """Add `other`, times `factor` and EI to `power`, to `total`."""
    for (name, own), (size, rounding) in other.items():
        key = name, own + power
        before = total.get(key, (0.0, 0.0))
        total[key] = (before[0] + factor * size, before[1] + abs(factor) * rounding)


@lru_cache(maxsize=4096)
def rounding_of(text: str) -> float:
    """Half a unit in the last place of a number of two figures or more, as 0.005 for 0.17.

    The zeros that end a whole number may only fill its places, but three figures are assumed.
    """
    digits, _, exponent = text.partition("e")
    whole, _, decimals = digits.partition(".")
    figures = (whole + decimals).lstrip("0")
    if len(figures) < 2 or not figures.isdigit():
        return 0.0
    filling = 0 if decimals else max(len(figures) - max(len(figures.rstrip("0")), 3), 0)
    place = int(exponent or 0) + filling - len(decimals)
    return 0.5 * 10.0**place if abs(place) < MAX_EXPONENT else 0.0


def _term(node: Node, scope: Scope) -> _Value:
    """A whole number is a rounded result where it stands alone in its term, and exact in a formula."""
    if type(node) is Number:
        return _number(node, scope, is_result=True)
    if type(node) is Product:
        return _product(node, scope, _lone_number(node))
    if type(node) is Measure:
        return _times(_term(node.amount, scope), (scope.units.size_of(node.unit), 0.0))
    return _value(node, scope)


def _lone_number(node: Product) -> Node | None:
    first = node.factors[0][1]
    if type(first) is not Number or first.value < 10:
        return None
    others = [factor for _, factor in node.factors[1:]]
    if not all(type(factor) is Name for factor in others):
        return None
    is_coefficient = node.factors[1][0] != "/"
    return None if is_coefficient and first.value < _LEAST_ROUNDED_COEFFICIENT else first


def _value(node: Node, scope: Scope) -> _Value:
    if type(node) is Number:
        return _number(node, scope, is_result=False)
    if type(node) is Name:
        return _name(node, scope)
    if type(node) is Product:
        return _product(node, scope, None)
    if type(node) is Sum:
        return _sum(node, scope)
    if type(node) is Group:
        return _value(node.inner, scope)
    if type(node) is Measure:
        return _times(_value(node.amount, scope), (scope.units.size_of(node.unit), 0.0))
    if type(node) is Power:
        return _power(node, scope)
    assert isinstance(node, Call)
    return _call(node, scope)


def _number(node: Number, scope: Scope, *, is_result: bool) -> Amount:
    rounding = (
        rounding_of(node.text) if (is_result or "." in node.text) and node.value not in scope.exact else 0.0
    )
    if scope.copied and (factor := scope.copied.get(node.value)) is not None:
        return node.value * factor, rounding * abs(factor)
    return node.value, rounding


def _name(node: Name, scope: Scope) -> _Value:
    meaning = scope.letters.get(node.name)
    if meaning is None:
        if node.role is Role.QUANTITY:
            return {(node.name, 0): (1.0, 0.0)}
        raise NotationError(f"“{node.name}” has no value here.")
    if not isinstance(meaning, dict):
        return float(meaning), 0.0
    return meaning["", 0] if len(meaning) == 1 and ("", 0) in meaning else meaning


def _sum(node: Sum, scope: Scope) -> _Value:
    total: Expression = {}
    for sign, term in node.terms:
        value, factor = _term(term, scope), -1 if sign == "-" else 1
        if len(node.terms) == 1 and not isinstance(value, dict):
            return factor * value[0] + 0.0, value[1]  # a number with its sign
        add_multiple(total, value if isinstance(value, dict) else {("", 0): value}, factor)
    return total["", 0] if len(total) == 1 and ("", 0) in total else total


def _product(node: Product, scope: Scope, result: Node | None) -> _Value:
    number: Amount = (1.0, 0.0)
    symbolic = None
    for divides, _, factor in arrange_factors(node, scope.slash):
        value = _term(factor, scope) if factor is result else _value(factor, scope)
        if divides:
            value = _reciprocal(value)
        if isinstance(value, dict):
            symbolic = value if symbolic is None else _multiplied(symbolic, value)
        else:
            number = _by(number, value)
    return number if symbolic is None else _times(symbolic, number)


def _by(first: Amount, second: Amount) -> Amount:
    size = first[0] * second[0]
    if abs(size) > MAX_MAGNITUDE:
        raise _too_large()
    return size, abs(first[0]) * second[1] + abs(second[0]) * first[1]


def _times(value: _Value, factor: Amount) -> _Value:
    if not isinstance(value, dict):
        return _by(value, factor)
    return value if factor == (1.0, 0.0) else {key: _by(amount, factor) for key, amount in value.items()}


def _multiplied(first: Expression, second: Expression) -> Expression:
    product: Expression = {}
    for (name, power), amount in first.items():
        for (other, more), factor in second.items():
            if name and other:
                raise NotLinearError(_NOT_LINEAR.format("multiplies two unknowns"))
            if abs(power + more) > _MAX_EI_POWER:
                raise LimitError(f"The power of EI may be at most {_MAX_EI_POWER}.")
            key, (size, rounding) = (name or other, power + more), _by(amount, factor)
            before = product.get(key)
            product[key] = (before[0] + size, before[1] + rounding) if before else (size, rounding)
    return product


def _reciprocal(value: _Value) -> _Value:
    if not isinstance(value, dict):
        return _inverse(value)
    terms = [(key, amount) for key, amount in value.items() if amount[0]]
    if not terms:
        raise NotationError("It divides by zero.")
    (name, power), amount = terms[0]
    if name or terms[1:]:
        raise NotLinearError(_NOT_LINEAR.format("divides by an unknown or by a sum with EI"))
    return {("", -power): _inverse(amount)}


def _inverse(amount: Amount) -> Amount:
    size, rounding = amount
    if not size:
        raise NotationError("It divides by zero.")
    if abs(size) < 1 / MAX_MAGNITUDE:
        raise _too_large()
    return 1 / size, rounding / size**2


def _plain(value: _Value) -> _Value:
    """A number in which EI has cancelled is a number again."""
    return value["", 0] if isinstance(value, dict) and value.keys() == {("", 0)} else value


def _power(node: Power, scope: Scope) -> _Value:
    base = _plain(_value(node.base, scope))
    raised = _plain(_value(node.exponent, Scope(scope.letters, scope.units, scope.slash, exact=scope.exact)))
    if isinstance(raised, dict):
        raise NotLinearError("A power must be a number.")
    exponent = float(raised[0])
    if abs(exponent) > MAX_EXPONENT:
        raise LimitError(f"A power may be at most {MAX_EXPONENT}.")
    if exponent < 0:
        base, exponent = _reciprocal(base), -exponent
    if not isinstance(base, dict):
        size, rounding = base
        if size < 0 and not exponent.is_integer():
            raise NotationError("It takes a root of a negative number.")
        if size and exponent * math.log10(abs(size)) > math.log10(MAX_MAGNITUDE):
            raise _too_large()
        return size**exponent, abs(size**exponent * exponent * rounding / size) if size else 0.0
    if not exponent.is_integer():
        raise NotLinearError(_NOT_LINEAR.format("takes a root of an unknown"))
    result: Expression = {("", 0): (1.0, 0.0)}
    for _ in range(int(exponent)):
        result = _multiplied(result, base)
    return result


def _call(node: Call, scope: Scope) -> Amount:
    argument = _plain(_value(node.argument, scope))
    if isinstance(argument, dict):
        raise NotLinearError(_NOT_LINEAR.format(f"takes {node.function} of an unknown"))
    size, rounding = argument
    angle = node.argument.inner if isinstance(node.argument, Group) else node.argument
    if (
        node.function in ("sin", "cos", "tan")
        and not isinstance(angle, Measure)
        and abs(size) > _MOST_RADIANS
    ):
        size, rounding = math.radians(size), math.radians(rounding)
    function = _FUNCTIONS[node.function]
    try:
        value = function(size)
        nearer_zero = function(size - math.copysign(min(rounding, abs(size)), size))
    except ValueError:
        raise NotationError(f"{node.function} has no value at {size:g}.") from None
    return _by((value, abs(value - nearer_zero)), (1.0, 0.0))


def _too_large() -> LimitError:
    return LimitError(f"A value may be at most {MAX_MAGNITUDE:.0e}.")
