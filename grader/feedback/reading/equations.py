"""Every fair reading of one equation. A line is right if any of them is true."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

from grader.feedback.quantity import CONSTANT, Quantity, quantity
from grader.feedback.reading.definitions import Definition
from grader.feedback.reading.directions import sign_of
from grader.feedback.reading.expanding import Sides, expansions, has_one_way, stated_number
from grader.feedback.reading.letters import Letters
from grader.feedback.reading.meanings import Meanings, Sense
from grader.feedback.reading.sides import lone_name
from grader.feedback.relation import Relation
from grader.mechanics.structure import Member
from grader.notation.algebra import Expression
from grader.notation.tree import Name, Node, Number, Role, leaves, names_in

_MAX_READINGS = 48


@dataclass(slots=True)
class Context:
    """What the names mean at one line of a working."""

    meanings: Meanings
    letters: Letters
    own: Mapping[str, Definition]
    equations: Mapping[Quantity, Equation]  # the latest above that gives each quantity in terms of others


class Mending(NamedTuple):
    """Other values for some own symbols, and factors for some written numbers."""

    symbols: Mapping[Definition, Expression]
    numbers: Mapping[float, float]


_AS_WRITTEN = Mending({}, {})


class Equation:
    """`left` = `right`, without the student's own symbols.

    `tagged` is the right side if its last bracket is a factor and not a tag. H_A = 13.5 is about the
    reaction, unless it `is_opened`: H_A is then what another line makes it stand for.
    """

    def __init__(
        self,
        context: Context,
        left: Node,
        right: Node,
        sense: str = "",
        tagged: Node | None = None,
        *,
        is_opened: bool = False,
    ) -> None:
        self._letters, self._variant, self.sense = context.letters, context.meanings.variant, sense
        on_left, on_right = leaves(left), leaves(right)
        self.numbers, self.names = _numbers_and_names(on_left + on_right)
        self._own = _own_in(self.names, context.own) if context.own else {}
        subject = self._lone(left)
        if (self._own or not subject) and not self._quantities_in(on_left) and self._lone(right):
            left, right, tagged, on_right, subject = right, left, None, on_left, self._lone(right)
        subject = CONSTANT if is_opened else subject
        self._opened = (
            Equation(context, left, right, is_opened=True) if self._own.pop(subject, None) else None
        )
        self.quantities = self._quantities_in(self.names)
        self.letters = [n.name for n in self.names if n.role is not Role.QUANTITY or n.name in self._own]
        # ψ = −1.5ψ is a loose way of writing one chord rotation in terms of another.
        self._repeats = bool(subject) and (subject, Role.QUANTITY) in on_right
        subject = CONSTANT if self._repeats else subject
        self.member = self._member([subject] if subject else self.quantities)
        # In M = 0.38(780.6) + 4, the 0.38 is copied from the equation for M, and its rounding counts there.
        self.copies = subject if len(self.quantities) == 1 < len(self.numbers) else CONSTANT
        source = context.equations.get(subject) if self.copies else None
        exact = {each.value for each in source.numbers} if source else ()
        self.sides = Sides(left, right, tagged, subject, self.quantities, self.letters, self.member, exact)
        meaning = context.meanings.of if len(self.quantities) == 1 else context.meanings.among_others
        self._senses = {name: meaning(name, self.member) for name in self.quantities}
        direct = list(self._own.values())
        # The lines that define its own symbols, and those that they use in turn.
        self.uses = direct and list(
            dict.fromkeys([*direct, *(used for each in direct for used in each.uses)])
        )
        # The problem's, as a formula that anyone could write has.
        self.has_letters = bool(self.letters) and self._holds_letters()
        self.stranger = self._first_stranger()  # a symbol that nothing gives a meaning
        self._first: Relation | None = None
        self._others: list[Relation] | None = None

    @property
    def is_loose(self) -> bool:
        """Whether it leans on a symbol whose meaning is the student's own affair, and was never stated."""
        for sense in self._senses.values():
            if sense.loose:
                return True
        if self._repeats and not self.first.constant:
            return True
        return bool(self.uses) and any(each.is_implicit or each.is_assumed for each in self.uses)

    def as_answer(self) -> Equation:
        """R_B may be anyone's R_B, until it is the last word on a reaction that is asked."""
        answer, signs = copy(self), 2 if self._variant.magnitudes else 1
        answer._senses = {name: Sense(sense.options[:signs]) for name, sense in self._senses.items()}
        answer._opened = answer._first = answer._others = None
        return answer

    @property
    def is_numeric(self) -> bool:
        """Whether it gives a number, so that the same text could not serve another student."""
        if len(self.quantities) != 1 or self.has_letters:
            return False
        if not self._own:
            return True
        # An own number may stand beside the subject, as K does in Kθ_B = −3.
        beside = [name.name for name in names_in(self.sides.left)]
        return all(
            each.is_renaming or (not each.is_unknown and each.symbol in beside) for each in self._own.values()
        )

    @property
    def is_directed(self) -> bool:
        """Whether a direction word gives its sign, which no convention then changes."""
        has_sign = (
            self.sense and self.first.is_value and sign_of(self.sense, self.first.subject, self._variant)
        )
        return bool(has_sign) and self._is_magnitude(self.written)

    @property
    def is_calculation(self) -> bool:
        """Whether it does more than give a value or a fraction."""
        letters = sum(name.role is Role.LETTER for name in self.names)
        return len(self.numbers) + letters > 2 or len(self._own) > 1

    @property
    def written(self) -> Relation:
        """The likeliest reading, in the student's own names."""
        return stated_number(self.sides, self._variant) or next(self._as_written(_AS_WRITTEN))

    @property
    def first(self) -> Relation:
        """The likeliest reading. Raises NotationError if there is none."""
        if self._first is None:
            reading = written = self.written
            for name, sense in self._senses.items():
                if sense.options[0] != (name, 1.0):
                    reading = written.renamed({name: each.options[0] for name, each in self._senses.items()})
                    break
            self._first = self._directed(reading, written) if self.sense else reading
        return self._first

    @property
    def others(self) -> list[Relation]:
        """The rest, which are worked out only for a line that is not true as first read."""
        if self._others is None:
            is_open = self._may_be_read_otherwise()
            if not (is_open or self._opened):
                self._others = []
                return self._others
            readings = list(self.readings()) if is_open else [self.first]
            readings += [self._opened.first] if self._opened and not self._opened.stranger else []
            distinct = {(*each.terms.items(), each.constant, each.misplaces_ei): each for each in readings}
            self._others = list(distinct.values())[1:]
        return self._others

    def readings(self, mending: Mending = _AS_WRITTEN) -> Iterator[Relation]:
        options = [sense.options for sense in self._senses.values()]
        count = 0
        for written in self._as_written(mending):
            for chosen in islice(product(*options), _MAX_READINGS):
                yield self._directed(written.renamed(dict(zip(self._senses, chosen, strict=True))), written)
                count += 1
            if count >= _MAX_READINGS:
                return

    def _may_be_read_otherwise(self) -> bool:
        for sense in self._senses.values():
            if len(sense.options) > 1:
                return True
        # Most false lines are one name and one number.
        is_bare = len(self.numbers) == len(self._senses) == len(self._letters.systems) == 1
        if is_bare and self.letters in ([], ["EI"]) and not self.sides.tagged:
            return False
        return not has_one_way(self.sides, self._letters, self._own_meanings(_AS_WRITTEN))

    def _as_written(self, mending: Mending) -> Iterator[Relation]:
        return expansions(self.sides, self._letters, self._own_meanings(mending), mending.numbers)

    def _own_meanings(self, mending: Mending) -> dict[str, Expression]:
        if not self._own:
            return {}
        return {symbol: mending.symbols.get(each, each.meaning or {}) for symbol, each in self._own.items()}

    def _quantities_in(self, parts: list[Name] | list[Name | Number]) -> list[Quantity]:
        found: dict[str, None] = {}
        for part in parts:
            if type(part) is not Name:
                continue
            if part.name in self._own:
                found |= {name: None for name, _ in self._own[part.name].meaning or () if name}
            elif part.role is Role.QUANTITY:
                found[part.name] = None
        return list(map(quantity, found))

    def _lone(self, side: Node) -> Quantity:
        """The quantity that the side gives. After x = EIθ_B, a side that is just x gives θ_B."""
        factors = self._own and [symbol for symbol, each in self._own.items() if not each.is_unknown]
        name = lone_name(side, factors)
        if not name:
            return CONSTANT
        own = self._own.get(name.name)
        if own and own.is_renaming:
            return next(iter(self._quantities_in([name])), CONSTANT)
        return quantity(name.name) if name.role is Role.QUANTITY and (not own or own.is_claim) else CONSTANT

    def _member(self, names: list[Quantity]) -> Member | None:
        member_of = self._variant.structure.member_of
        if len(names) == 1:
            return member_of.get(names[0].place)
        members = {member_of[name.place].name for name in names if name.place in member_of}
        return member_of[members.pop()] if len(members) == 1 else None

    def _holds_letters(self) -> bool:
        for name in self.names:
            is_letter = name.role is Role.LETTER and name.name not in self._variant.symbols
            if is_letter and (name.name not in self._own or self._own[name.name].has_letters):
                return True
        return False

    def _first_stranger(self) -> str | None:
        for name, sense in self._senses.items():
            if not sense.options:
                return name
        for letter in self.letters:
            if letter not in self._own and not self._letters.has(letter, self.member):
                return letter
        return None

    def _is_magnitude(self, written: Relation) -> bool:
        return written.is_value and written.value * self._variant.sign(written.subject) > 0

    def _directed(self, reading: Relation, written: Relation) -> Relation:
        """A direction word gives a magnitude its sign. After a minus it only restates it."""
        if not (self.sense and reading.is_value and written.is_value):
            return reading
        name, structure = reading.subject, self._variant.structure
        sign = sign_of(self.sense, name, self._variant)
        if sign and name.stem == "Delta" and structure.is_beam and name.place in ("", *structure.joints):
            # The arrow is about the beam, whichever way the student's Δ is measured.
            name = quantity(f"dy_{name.place}" if name.place else self._variant.analysis.method.unknowns[-1])
            reading = reading.renamed({reading.subject: (name, 1.0)})
        if not (sign and self._is_magnitude(written)):
            return reading
        rounding = {CONSTANT: reading.value_rounding}
        return reading.with_terms({name: 1.0}, -sign * abs(reading.value)).rounded(rounding)


def _numbers_and_names(parts: list[Name | Number]) -> tuple[list[Number], list[Name]]:
    """Each name is given once."""
    numbers, names = [], {}
    for part in parts:
        if isinstance(part, Number):
            numbers.append(part)
        else:
            names[part.name] = part
    return numbers, list(names.values())


def _own_in(names: list[Name], scope: Mapping[str, Definition]) -> dict[str, Definition]:
    used = [name.name for name in names if name.name in scope]
    return {symbol: scope[symbol] for symbol in used if scope[symbol].meaning is not None}
