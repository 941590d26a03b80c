"""Finds the lines that define the student's own symbols: k = EI/4, EIθ_B = x, H = (M_AB + M_BA)/4."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from grader.feedback.quantity import Quantity, quantity
from grader.feedback.reading.meanings import Meanings
from grader.feedback.reading.sides import lone_quantity
from grader.notation.algebra import Expression
from grader.notation.naming.names import MEMBER_LETTERS, Kind
from grader.notation.tree import Name, Node, Product, Role, leaves, names_in, walk
from grader.notation.working.statements import Statement


@dataclass(eq=False)
class Definition:
    """A symbol is a number, or an unknown that stands for some of the structure's quantities."""

    symbol: str
    entry: int  # among the statements
    line: int
    sides: tuple[Node, ...]  # what it is set equal to; both sides of the line, if it is implicit
    is_unknown: bool = False
    is_implicit: bool = False  # the symbol never stands alone, so an equation is taken to fix it
    is_assumed: bool = False  # no line defines it, so its meaning is a guess
    is_claim: bool = False  # the symbol also names a force, so the line says something of the structure
    meaning: Expression | None = None
    uses: tuple[Definition, ...] = ()
    has_letters: bool = False  # of the problem's, so that it holds none of the student's numbers
    scope: dict[str, Definition] = field(default_factory=dict, repr=False)  # the others, at its line

    @property
    def is_renaming(self) -> bool:
        """x = EIθ_B."""
        return self.is_unknown and len(self.meaning or ()) == 1 and not self.is_claim


class DefinitionFinder:
    def __init__(self, statements: list[Statement], meanings: Meanings) -> None:
        self._statements, self._meanings = statements, meanings
        self._latest: dict[str, Definition] = {}
        written = {leaf for each in statements for part in each.parts for leaf in leaves(part)}
        names = [leaf for leaf in written if type(leaf) is Name]
        # Most workings have no symbol of their own, nor any force that could be made one.
        self.may_define = any(
            self.is_own(name) or quantity(name.name).stem in ("V", "H", "R", "x", "y") for name in names
        )
        self._unknowns = self._find_unknowns() if self.may_define else set()

    def is_own(self, name: Node) -> bool:
        """Whether it is a name that the problem leaves to the student, as H_B is where B is no support."""
        if not isinstance(name, Name) or name.role is Role.STIFFNESS:
            return False
        if name.role is Role.LETTER:
            return name.name not in self._meanings.variant.symbols
        named = quantity(name.name)
        return named.kind is Kind.FORCE and not self._meanings.of(named, None).options

    def numbered(self) -> list[Definition]:
        """Unknowns that only words define, as Z1 and Z2, are taken to be the method's own, in order.

        They show by being solved for: each stands in an equation with no quantity before it has a number.
        """
        if self._unknowns or any(name.is_movement for name in _quantities_of(self._statements)):
            return []
        symbols: set[str] = set()
        given: set[str] = set()
        for parts in (statement.parts for statement in self._statements if statement.parts):
            own = [name.name for part in parts for name in names_in(part) if self.is_own(name)]
            if isinstance(parts[0], Name):
                given.update({parts[0].name}.difference(symbols))
            elif (
                own
                and given.isdisjoint(own)
                and all(map(_is_linear, parts))
                and not any(map(_quantities, parts))
            ):
                symbols.update(own)
        valued = {
            each.parts[0].name for each in self._statements if each.parts and isinstance(each.parts[0], Name)
        }
        solved = sorted((symbols & valued) - (self._beside(Kind.FORCE) - self._beside(Kind.MOMENT)))
        names = self._meanings.numbered_unknowns(len(solved)) if solved else []
        self._unknowns.update(solved if names else ())
        found = [
            Definition(symbol, -1, 0, (Name(name, Role.QUANTITY),), is_unknown=True, is_assumed=True)
            for symbol, name in zip(solved, names, strict=False)
        ]
        self._latest |= {definition.symbol: definition for definition in found}
        return found

    def sway(self) -> list[Definition]:
        """In M_AB = 0.5EIθ_B − 0.375EI·D, an undefined D is the sway, if no equation names that."""
        name = self._meanings.sole_sway()
        right_sides = [part for statement in self._statements for part in statement.parts[1:]]
        named = {each for part in right_sides for each in _quantities(part)}
        if not name or any(each.is_movement and each.stem != "theta" for each in named):
            return []
        given = {*self._meanings.variant.parameters, *MEMBER_LETTERS, *self._unknowns}
        symbols: set[str] = set()
        for parts in (statement.parts for statement in self._statements if statement.parts):
            subject = lone_quantity(parts[0])
            if (
                subject
                and quantity(subject).is_end_moment
                and any(n.is_movement for n in _quantities(parts[-1]))
            ):
                symbols |= {each.name for each in _terms_apart(parts[-1]) if self.is_own(each)} - given
            elif not symbols:
                given |= {part.name for part in parts if isinstance(part, Name)}
        if len(symbols) != 1:
            return []
        (symbol,) = symbols
        self._unknowns.add(symbol)
        sides = (Name(name, Role.QUANTITY),)
        self._latest[symbol] = Definition(symbol, -1, 0, sides, is_unknown=True, is_assumed=True)
        return [self._latest[symbol]]

    def _beside(self, kind: Kind) -> set[str]:
        """The names that share a line with a quantity of this kind. In B_y = R1 + R2, both are forces."""
        names: set[str] = set()
        for statement in self._statements:
            if any(each.kind is kind for each in _quantities_of([statement])):
                names.update(name.name for part in statement.parts for name in names_in(part))
        return names

    def explicit(self) -> Iterator[Definition]:
        """In order. A symbol may be defined again, as L is for each span."""
        for entry, statement in enumerate(self._statements):
            for definition in self._in_statement(entry, statement) if statement.parts else ():
                self._latest[definition.symbol] = definition
                yield definition

    def _in_statement(self, entry: int, statement: Statement) -> Iterator[Definition]:
        head, *rest = statement.parts
        alone = [part for part in statement.parts if isinstance(part, Name) and self.is_own(part)]
        if not alone:
            if self._is_force_from_moments(head, rest[0]) and not statement.first_shown:
                assert isinstance(head, Name)
                yield Definition(head.name, entry, statement.line, (rest[0],), True, is_claim=True)
            return
        for name in alone:
            # In K_AB = I/12 = K the last letter is defined too, and in M_AB = F after F = −36 it is not.
            if name is not head and (self._current(name.name) or (len(rest) == 1 and head in alone)):
                continue
            if self._is_given_for(name, head):
                continue
            sides = [part for part in statement.parts if part != name]
            open_sides = [side for side in sides if self._holds_unknown(side)]
            if name is head and not self._defines_anew(name.name, open_sides):
                continue
            if name is head or len(rest) == 1 or not open_sides:
                yield Definition(
                    name.name, entry, statement.line, tuple(open_sides or sides), bool(open_sides)
                )

    def _is_given_for(self, name: Name, head: Node) -> bool:
        """FEM_BA = w uses the problem's w. Only a movement, as in EIθ_B = a, may borrow such a letter."""
        is_static = any(not each.is_movement for each in _quantities(head))
        return is_static and name is not head and name.name in self._meanings.variant.parameters

    def _current(self, symbol: str) -> Definition | None:
        return self._latest.get(symbol)

    def _defines_anew(self, symbol: str, open_sides: list[Node]) -> bool:
        """Once x stands for EIθ_B, the lines x = 15 − 0.5y and x = 9.5 are claims about θ_B."""
        if not open_sides:
            return symbol not in self._unknowns and symbol.swapcase() not in self._unknowns
        current = self._current(symbol)
        if not (current and current.is_unknown):
            return True
        before, now = _quantities(current.sides[0]), _quantities(open_sides[-1])
        if lone_quantity(current.sides[0]):
            return bool(lone_quantity(open_sides[0])) and before != now
        # A shear is given afresh for another column or another arrow, but worked on in the unknowns.
        is_apart = not before & now and {n.kind for n in before} == {n.kind for n in now}
        return bool(now) and (is_apart or all(name.is_end_moment for name in now))

    def _is_force_from_moments(self, head: Node, side: Node) -> bool:
        if not (isinstance(head, Name) and head.role is Role.QUANTITY):
            return False
        name = quantity(head.name)
        if name.kind is not Kind.FORCE or len(self._meanings.of(name, None).options) < 2:
            return False
        others = _quantities(side)
        return bool(others) and all(other.is_end_moment for other in others)

    def _holds_unknown(self, side: Node) -> bool:
        return any(
            name.name in self._unknowns or (name.role is Role.QUANTITY and not self.is_own(name))
            for name in names_in(side)
        )

    def _find_unknowns(self) -> set[str]:
        """The symbols that some line ties to a quantity, directly or through other symbols."""
        self._unknowns = set()
        ties = []
        for parts in (statement.parts for statement in self._statements if statement.parts):
            for name in (parts[0], parts[1] if len(parts) == 2 else None):
                if isinstance(name, Name) and self.is_own(name) and not self._is_given_for(name, parts[0]):
                    ties.append((name.name, name is parts[0], [part for part in parts if part != name]))
        numbers: set[str] = set()
        for _ in range(3):  # a symbol may be defined through another that is defined further down
            numbers.clear()
            for symbol, is_head, sides in ties:
                if not any(map(self._holds_unknown, sides)):
                    numbers.add(symbol)
                elif is_head or symbol not in numbers:
                    self._unknowns.add(symbol)
        return self._unknowns


def _terms_apart(side: Node) -> set[Name]:
    """The names that multiply no quantity, as a stiffness does, and are not a whole term, as a load is."""
    products = [part for part in walk(side) if isinstance(part, Product)]
    factors = {factor for each in products if _quantities(each) for _, factor in each.factors}
    free = {factor for each in products if not _quantities(each) for _, factor in each.factors}
    return {name for name in free - factors if isinstance(name, Name)}


def _is_linear(side: Node) -> bool:
    """Whether no product holds two letters, as r11·Z1 does."""
    products = (part for part in walk(side) if isinstance(part, Product))
    return all(sum(name.role is Role.LETTER for name in names_in(each)) < 2 for each in products)


def _quantities(side: Node) -> set[Quantity]:
    return {quantity(name.name) for name in names_in(side) if name.role is Role.QUANTITY}


def _quantities_of(statements: Iterable[Statement]) -> Iterator[Quantity]:
    for statement in statements:
        for part in statement.parts:
            yield from _quantities(part)
