"""What each of the student's own symbols stands for, at each line."""

from collections.abc import Mapping

from grader.feedback.reading.definitions import Definition, DefinitionFinder
from grader.feedback.reading.elimination import eliminate
from grader.feedback.reading.letters import Letters
from grader.feedback.reading.meanings import Meanings
from grader.mechanics.structure import Member
from grader.notation.algebra import Expression, Scope, add_multiple, multiplied_out, unknown
from grader.notation.effort import check_time
from grader.notation.errors import NotationError
from grader.notation.naming.names import MEMBER_LETTERS
from grader.notation.tree import Name, Node, Role, names_in
from grader.notation.working.statements import Statement

# Limits that keep a working of nothing but definitions quick to read.
_MAX_NESTING = 20
_MAX_UNKNOWNS = 40
_MAX_IMPLICIT = 8


class Symbols:
    """Numbers are worked out first, because a product such as kθ is linear only once k is known."""

    def __init__(self, statements: list[Statement], meanings: Meanings, letters: Letters) -> None:
        self._statements, self._letters, self._variant = statements, letters, meanings.variant
        self._finder = DefinitionFinder(statements, meanings)
        self.defined_at: dict[int, list[Definition]] = {}
        self._scopes: list[dict[str, Definition]] = [{}] * len(statements)
        if not self._finder.may_define:
            return
        explicit = [*self._finder.numbered(), *self._finder.sway(), *self._finder.explicit()]
        implicit = self._undefined({definition.symbol for definition in explicit})
        self._scopes = self._scopes_of([*explicit, *implicit.values()])
        self._started: set[Definition] = set()
        for definition in explicit:
            self.defined_at.setdefault(definition.entry, []).append(definition)
            self._work_out(definition, 0)
        unknowns = [definition for definition in explicit if definition.is_unknown][:_MAX_UNKNOWNS]
        if unknowns or implicit:
            self._eliminate(unknowns, implicit)

    def at(self, entry: int) -> Mapping[str, Definition]:
        """A symbol has its latest definition, or above them all its first."""
        return self._scopes[entry]

    def evaluated(
        self,
        side: Node,
        entry: int,
        mended: Mapping[Definition, Expression] | None = None,
        copied: Mapping[float, float] | None = None,
    ) -> Expression | None:
        """One side of a line that is no claim, as it is first read. None if it cannot be worked out."""
        definitions = self.defined_at.get(entry)
        scope = definitions[0].scope if definitions else self._scopes[entry]
        own = {}
        for used in self._used([side], scope):
            if meaning := (mended or {}).get(used, used.meaning):
                own[used.symbol] = meaning
        return self._expanded(side, own, self._member(definitions[0]) if definitions else None, copied)

    def is_all_own(self, side: Node, entry: int) -> bool:
        """Whether it holds no letter of the problem's, whose units the student may have changed."""
        is_letter = self._variant.stiffness.is_letter
        return all(
            name.name in self._scopes[entry] or (is_letter and name.role is Role.STIFFNESS)
            for name in names_in(side)
        )

    def _scopes_of(self, definitions: list[Definition]) -> list[dict[str, Definition]]:
        first_last = definitions[::-1]
        scope = {each.symbol: each for each in sorted(first_last, key=lambda each: each.is_unknown)}
        for symbol, definition in list(scope.items()):
            if definition.is_unknown and not definition.is_implicit:
                scope.setdefault(symbol.swapcase(), definition)  # a calculator shows x as X
        by_entry: dict[int, list[Definition]] = {}
        for definition in definitions:
            by_entry.setdefault(definition.entry, []).append(definition)
        scopes = []
        for entry in range(len(self._statements)):
            for definition in by_entry.get(entry, ()):
                definition.scope, scope = scope, {**scope, definition.symbol: definition}
            scopes.append(scope)
        return scopes

    def _undefined(self, defined: set[str]) -> dict[str, Definition]:
        """The symbols that never stand alone. Each waits for an equation to fix it."""
        undefined: dict[str, Definition] = {}
        given = {*defined, *map(str.swapcase, defined), *self._variant.parameters, *MEMBER_LETTERS}
        for statement in self._statements:
            for name in (name for part in statement.parts for name in names_in(part)):
                is_new = name.name not in given and name.name not in undefined and self._finder.is_own(name)
                if is_new and len(undefined) < _MAX_IMPLICIT and not self._letters.has(name.name, None):
                    undefined[name.name] = Definition(name.name, -1, 0, (), is_unknown=True, is_implicit=True)
        return undefined

    def _work_out(self, definition: Definition, depth: int) -> None:
        """Give a number its value: that of the last side that has one, as it is the one used further on."""
        if definition.is_unknown or definition in self._started or depth > _MAX_NESTING:
            return
        self._started.add(definition)
        definition.uses = tuple(
            used for used in self._used(definition.sides, definition.scope) if used is not definition
        )
        for used in definition.uses:
            self._work_out(used, depth + 1)
        own = {used.symbol: used.meaning for used in definition.uses if used.meaning and not used.is_unknown}
        for side in reversed(definition.sides):
            if meaning := self._expanded(side, own, self._member(definition)):
                definition.meaning = meaning
                definition.has_letters = self._has_letters(side, definition.scope)
                return

    def _eliminate(self, explicit: list[Definition], implicit: dict[str, Definition]) -> None:
        columns = {each: f"#{at}" for at, each in enumerate([*explicit, *implicit.values()])}
        rows: list[tuple[Definition, Expression]] = []
        for definition in explicit:
            for side in reversed(definition.sides):
                if row := self._in_columns(side, definition.scope, columns):
                    add_multiple(row := dict(row), unknown(columns[definition]), -1.0)
                    rows.append((definition, row))
                    definition.has_letters = self._has_letters(side, definition.scope)
                    break
        rows += self._implicit_rows(implicit, columns) if implicit else []
        solved = eliminate(list(columns.values()), [row for _, row in rows])
        for definition, column in columns.items():
            if column not in solved:
                continue
            definition.meaning, fixing = solved[column]
            sources = [rows[at][0] for at in fixing]
            numbers = [used for each in sources for used in self._used(each.sides, each.scope)]
            uses = [*sources, *(used for used in numbers if not used.is_unknown)]
            definition.uses = tuple(used for used in dict.fromkeys(uses) if used is not definition)
            if definition.is_implicit:
                definition.entry, definition.line = sources[-1].entry, sources[-1].line
                definition.uses = tuple(used for used in definition.uses if used is not sources[-1])
                self.defined_at.setdefault(definition.entry, []).append(definition)
                definition.scope = self._scopes[definition.entry]

    def _implicit_rows(
        self, implicit: dict[str, Definition], columns: dict[Definition, str]
    ) -> list[tuple[Definition, Expression]]:
        """The first few equations that are linear in those symbols."""
        rows = []
        for entry, statement in enumerate(self._statements):
            sides, scope = statement.parts[:1] + statement.parts[-1:], self._scopes[entry]
            if entry in self.defined_at or not any(used.is_implicit for used in self._used(sides, scope)):
                continue
            left, right = (self._in_columns(side, scope, columns) for side in sides)
            if left and right:
                add_multiple(left := dict(left), right, -1.0)
                line = Definition("", entry, statement.line, sides, True, is_implicit=True, scope=scope)
                rows.append((line, left))
            if len(rows) == 2 * len(implicit):
                break
        return rows

    def _in_columns(
        self, side: Node, scope: dict[str, Definition], columns: dict[Definition, str]
    ) -> Expression | None:
        own: dict[str, Expression] = {}
        for name in names_in(side):
            if used := scope.get(name.name):
                meaning = unknown(columns[used]) if used in columns else used.meaning
                own |= {name.name: meaning} if meaning else {}
        members = [self._variant.structure.member_of.get(n.name.partition("_")[2]) for n in names_in(side)]
        return self._expanded(side, own, next(filter(None, members), None))

    def _expanded(
        self,
        side: Node,
        own: Mapping[str, Expression],
        member: Member | None,
        copied: Mapping[float, float] | None = None,
    ) -> Expression | None:
        check_time()
        names = [
            n.name for n in names_in(side) if n.name in own or n.role is not Role.QUANTITY or self._is_own(n)
        ]
        choices = self._letters.choices(list(dict.fromkeys(names)), own, member, self._letters.systems[0])
        if not choices:
            return None
        try:
            return multiplied_out(side, Scope(choices[0], self._variant.units, copied=copied))
        except NotationError:
            return None

    def _is_own(self, name: Name) -> bool:
        return self._finder.is_own(name)

    def _has_letters(self, side: Node, scope: dict[str, Definition]) -> bool:
        letters = [name.name for name in names_in(side) if name.role is Role.LETTER and self._is_own(name)]
        return any(letter not in scope or scope[letter].has_letters for letter in letters)

    def _member(self, definition: Definition) -> Member | None:
        """K_AB = I/L is about member AB."""
        return self._variant.structure.member_of.get(definition.symbol[-2:].upper())

    @staticmethod
    def _used(sides: tuple[Node, ...] | list[Node], scope: dict[str, Definition]) -> list[Definition]:
        names = [name.name for side in sides for name in names_in(side)]
        return list(dict.fromkeys(scope[name] for name in names if name in scope))
