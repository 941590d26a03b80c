"""Turns each statement into claims, and sets aside the notes and what cannot be read."""

from grader.feedback.quantity import Quantity, quantity
from grader.feedback.reading.claims import Claim, Entry, Standing
from grader.feedback.reading.drawings import fitted_drawing
from grader.feedback.reading.equations import Context, Equation
from grader.feedback.reading.letters import Letters
from grader.feedback.reading.meanings import Meanings
from grader.feedback.reading.remembering import equation_of
from grader.feedback.reading.sides import is_number, lone_quantity
from grader.feedback.reading.symbols import Symbols
from grader.notation.algebra import NotLinearError
from grader.notation.errors import NotationError
from grader.notation.printing import name_text
from grader.notation.tree import Name, Node, Number, Role, has_quantity
from grader.notation.working.statements import Statement

_MAX_MIDDLES = 3
_DEFINES = "It defines {}, and is checked through the lines that use it."
_NO_CLAIM = "Not checked: it says nothing about the structure."
_UNFIXED = "Not checked: nothing here says what {} stands for."


class ChainReader:
    """Give it the statements in order."""

    def __init__(self, meanings: Meanings, letters: Letters, symbols: Symbols) -> None:
        self._meanings, self._letters, self._symbols = meanings, letters, symbols
        self._variant = meanings.variant
        self._numbers: dict[Quantity, float] = {}
        self._valued: set[str] = set()  # the own unknowns that have been given a number
        self._equations: dict[Quantity, Equation] = {}
        self._chain = 0

    def read(self, index: int, statement: Statement) -> Entry:
        entry = Entry(statement, fault=statement.fault, remark=statement.remark)
        self._chain = self._chain if statement.first_shown else index
        try:
            if statement.drawing:
                entry.drawing = fitted_drawing(statement.drawing, self._variant)
            elif statement.parts:
                self._fill(index, entry)
        except NotationError as error:
            entry.claims = []
            if statement.is_continued or statement.is_guessed or self._is_own(index, statement):
                entry.remark = f"Not checked: {str(error)[0].lower()}{str(error)[1:]}"
            else:
                entry.fault = str(error)
        return entry

    def _is_own(self, index: int, statement: Statement) -> bool:
        """Whether it is about one of the student's symbols, which may have been put to another use."""
        head = statement.parts[0] if statement.parts else None
        return isinstance(head, Name) and head.role is Role.LETTER and head.name in self._symbols.at(index)

    def _fill(self, index: int, entry: Entry) -> None:
        entry.definitions = self._symbols.defined_at.get(index, [])
        context = Context(self._meanings, self._letters, self._symbols.at(index), self._equations)
        head, *middle, last = entry.statement.parts
        if named := entry.definitions and [each for each in entry.definitions if not each.is_claim]:
            defined = name_text(named[0].symbol)
            entry.remark = (_DEFINES if named[0].meaning is not None else _UNFIXED).format(defined)
            # In ψ_BC = k = 0.002 the first and last parts still make a claim.
            symbols = [Name(each.symbol, role) for each in named for role in Role]
            rest = [part for part in entry.statement.parts if part not in symbols]
            if len(rest) < 2 or any(each.is_implicit for each in named) or not any(map(has_quantity, rest)):
                return
            head, *middle, last = rest
        if middle and lone_quantity(head) and _names_another(last, head) and is_number(middle[-1]):
            middle[-1], last = last, middle[-1]  # M_BA = 10.5 = −M_BC
        statement, subjects = entry.statement, [head]
        if middle:
            subjects += [part for part in middle if _names_another(part, head)]
            shown = middle[max(statement.first_shown - 1, 0) :]
            for part in [part for part in shown if part not in subjects][-_MAX_MIDDLES:]:
                # In M_BA + M_BC = EIθ_B + 35 = 0, it is the last two parts that are used further on.
                is_reduced = has_quantity(part) and not has_quantity(last) and not lone_quantity(head)
                sides = (part, last) if is_reduced else (head, part)
                self._add_middle(index, entry, equation_of(context, *sides))
        middles = len(entry.claims)
        for subject in subjects:
            equation = equation_of(context, subject, last, statement.sense, statement.with_tag)
            self._add(index, entry, equation, subject)
        if len(entry.claims) == middles:
            entry.claims, entry.remark = [], entry.remark or _NO_CLAIM

    def _add_middle(self, index: int, entry: Entry, equation: Equation) -> None:
        """The last part is the claim, so a middle that cannot be worked out costs nothing."""
        try:
            if not equation.quantities or equation.stranger or not equation.first.terms:
                return
        except NotationError:
            return
        standing = Standing.ASIDE if entry.statement.is_guessed else Standing.WAITING
        entry.claims.append(
            Claim(index, entry.statement.line, equation, standing, self._chain, is_middle=True)
        )

    def _add(self, index: int, entry: Entry, equation: Equation, subject: Node) -> None:
        statement = entry.statement
        if stranger := equation.stranger:
            entry.remark = entry.remark or _UNFIXED.format(name_text(stranger))
            return
        try:
            terms = equation.first.terms if equation.quantities or equation.uses else {}
        except NotationError as error:
            if equation.quantities and not (isinstance(error, NotLinearError) and equation.uses):
                raise
            return
        if not terms:
            entry.closed = equation if equation.uses else None
            return
        claim = Claim(index, statement.line, equation, chain=self._chain)
        if statement.is_guessed:
            claim.loosen(Standing.ASIDE)
        elif equation.is_loose or statement.is_continued or self._is_reused(claim, subject):
            claim.loosen(Standing.WAITING)
        entry.claims.append(claim)
        if len(terms) > 1 and claim.first.subject:
            self._equations[claim.first.subject] = equation
        if self._variant.structure.settlements and equation.first.is_value and equation.written.is_value:
            self._meanings.settle(equation.written.subject, equation.written.value)
        self._pass_on(entry, claim, subject)

    def _is_reused(self, claim: Claim, subject: Node) -> bool:
        """x may be EIθ_B in one part of a working, and the place of zero shear in another."""
        definition = self._symbols.at(claim.entry).get(subject.name) if isinstance(subject, Name) else None
        if not definition or definition.is_claim or not is_number(claim.equation.sides.right):
            return False
        is_reused = definition.symbol in self._valued or claim.entry < definition.entry
        self._valued.add(definition.symbol)
        return is_reused

    def _pass_on(self, entry: Entry, claim: Claim, subject: Node) -> None:
        """After M_CB = 22.3, the line M_CD = −M_CB gives M_CD its number."""
        relation, name = claim.first, claim.first.subject
        if not name or name.is_movement:
            return
        others = relation.terms.keys() - {name}
        if not others and claim.equation.is_numeric:
            self._numbers[name] = relation.value
        elif len(others) == 1 and others <= self._numbers.keys() and not relation.constant:
            is_copy = len(set(map(abs, relation.terms.values()))) == 1 and isinstance(subject, Name)
            if is_copy and name in self._variant.ask:
                value = relation.substituted({other: self._numbers[other] for other in others}).value
                value *= self._variant.sign(name)
                context = Context(self._meanings, self._letters, {}, {})
                given = Equation(context, subject, Number(value, f"{value:g}"))
                entry.claims.append(Claim(claim.entry, claim.line, given, Standing.ASIDE, is_implied=True))


def _names_another(part: Node, head: Node) -> bool:
    """In FEM_BC = FEM_CB = 0, each name is given the value."""
    name, first = lone_quantity(part), lone_quantity(head)
    return bool(name) and (quantity(name).kind is quantity(first).kind if first else not has_quantity(head))
