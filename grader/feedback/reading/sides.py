"""The ways in which the text of one side of an equation can be grouped."""

from collections.abc import Container
from itertools import pairwise

from grader.notation.tree import (
    Group,
    Measure,
    Name,
    Node,
    Number,
    Product,
    Role,
    Slash,
    Sum,
    arrange,
    leaves,
    names_in,
    walk,
)
from grader.notation.units import Dimension, Unit


def lone_quantity(node: Node, factors: Container[str] = ()) -> str:
    """The quantity, if the side is only one with its sign, EI or own `factors`: −M_BA, EIθ_B, Kθ_B."""
    found = lone_name(node, factors)
    return found.name if found and found.role is Role.QUANTITY else ""


def lone_name(node: Node, factors: Container[str] = ()) -> Name | None:
    if isinstance(node, Name):
        return node
    if type(node) is Number or (type(node) is Sum and len(node.terms) > 1):
        return None
    found = None
    for part in walk(node):
        if isinstance(part, Name):
            if part.role is Role.STIFFNESS or part.name in factors:
                continue
            if found:
                return None
            found = part
        elif not isinstance(part, (Product, Group, Sum)) or (isinstance(part, Sum) and part.terms[1:]):
            return None
    return found


def numbers_in(node: Node) -> list[Number]:
    return [leaf for leaf in leaves(node) if type(leaf) is Number]


def slashes(nodes: list[Node]) -> list[Slash]:
    """The ways of reading a/bc that differ in these nodes, the usual one first."""
    products = [part for node in nodes for part in walk(node) if type(part) is Product]
    products = [part for part in products if _has_open_slash(part)]
    if not products:
        return [Slash.USUAL]
    ways = {}
    for slash in reversed(Slash):
        dividing = tuple(divides for part in products for divides, _, _ in arrange(part, slash))
        ways[dividing] = slash
    return sorted(ways.values(), key=list(Slash).index)


def _has_open_slash(product: Product) -> bool:
    """Whether a divisor is followed by a factor with no sign of its own, which may be under it too."""
    return any(join == "/" and after not in ("*", "/") for (join, _), (after, _) in pairwise(product.factors))


def trailing_unit(node: Node) -> tuple[Node, Unit] | None:
    """The side without the unit at its very end, and that unit."""
    if type(node) is Measure:
        return node.amount, node.unit
    if (type(node) is Sum or type(node) is Product) and (found := trailing_unit(node[0][-1][1])):
        return type(node)((*node[0][:-1], (node[0][-1][0], found[0]))), found[1]
    return None


def is_plain_number(node: Node) -> bool:
    if isinstance(node, Sum) and len(node.terms) == 1:
        node = node.terms[0][1]
    return isinstance(node, Number)


def is_number(node: Node) -> bool:
    """A number with its sign and unit, or over EI."""
    return all(name.role is Role.STIFFNESS for name in names_in(node))


def times_rigidity(dimension: Dimension) -> Dimension:
    return dimension[0] + 1, dimension[1] + 2
