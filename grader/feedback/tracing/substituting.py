"""Derives a line from one earlier line, by putting in what the student has for the names that it lacks."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.feedback.quantity import CONSTANT, Quantity
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.feedback.tracing.comparing import Derivation, compare
from grader.feedback.tracing.premises import Premise, Premises
from grader.feedback.tracing.tally import Tally

_MAX_SUBSTITUTIONS = 40


@dataclass(slots=True)
class _Habit:
    """How a student chooses, where a name has both a number and a definition, or the law has a shortcut."""

    takes_numbers: bool
    takes_shortcuts: bool
    keeps_unknowns: bool = False  # one that the line lacks was then dropped, not eliminated


def from_one(line: Relation, main: Premise, premises: Premises, slack: float) -> Iterator[Derivation]:
    """The likeliest way first. The others are tried only where there was a choice to make."""
    is_result = len(line.terms) == 1 or not any(name.is_movement for name in line.terms)
    first = _Substitution(line, main, premises, _Habit(is_result, takes_shortcuts=False))
    if found := first.compared(slack):
        yield found
    habits = []
    if first.had_both:
        habits.append(_Habit(not is_result, takes_shortcuts=False))
    if first.had_shortcut:
        habits.append(_Habit(is_result, takes_shortcuts=True))
    if first.had_unknown and not is_result:
        habits.append(_Habit(is_result, takes_shortcuts=False, keeps_unknowns=True))
    for habit in habits:
        if found := _Substitution(line, main, premises, habit).compared(slack):
            yield found


def from_pair(
    line: Relation, main: Premise, other: Premise, name: Quantity, premises: Premises, slack: float
) -> Derivation | None:
    """One equation less a multiple of another, which takes `name` out."""
    substitution = _Substitution(line, main, premises, _Habit(False, False), (name, other))
    # Both may have been multiplied up first, each by the other's coefficient.
    crossed = other.relation.terms[name]
    return substitution.compared(slack, (1.0, -1.0, crossed, -crossed))


def from_numbers(line: Relation, premises: Premises, slack: float) -> Derivation | None:
    """A check: the line holds once the student's results are put into it."""
    if len(line.terms) < 2 or not all(name in premises.values for name in line.terms):
        return None
    tally = Tally(line)
    for name in line.terms:
        tally.put_in(name, premises.values[name].relation)
    found = compare(tally, Tally(Relation({}, 0.0)), (1.0,), slack, is_free=False)
    if not found or found.off:
        return None
    found.used = tuple(premises.values[name] for name in line.terms)
    found.rounding, found.numbers = line.rounding, tally.numbers
    return found


class _Substitution:
    """Brings a source and a line into the same names."""

    def __init__(
        self,
        line: Relation,
        main: Premise,
        premises: Premises,
        habit: _Habit,
        first: tuple[Quantity, Premise] | None = None,
    ) -> None:
        self._line, self._main, self._premises, self._habit = line, main, premises, habit
        self._written, self._expected = Tally(line), Tally(main.relation)
        self._used: list[Premise] = []
        self._is_rewritten = self.had_both = self.had_shortcut = self.had_unknown = False
        if first:
            self._expected.put_in(first[0], first[1].relation)
            self._used.append(first[1])
        for _ in range(_MAX_SUBSTITUTIONS):
            if not self._put_in_one():
                break

    def compared(self, slack: float, scales: tuple[float, ...] = (1.0, -1.0)) -> Derivation | None:
        written, expected, subject = self._written, self._expected, self._line.subject
        lead = subject
        if subject not in written.sizes:  # Δ, where the source is in ψ
            lead = next(iter(written.names), CONSTANT) if len(written.sizes) == 2 else CONSTANT
        is_fixed = bool(lead) and expected.holds(lead)
        # A line put into itself leaves 0 = 0 and some rounding, which scaled up would explain anything.
        if not any(map(expected.is_firm, (lead,) if is_fixed else filter(None, written.sizes))):
            return None
        if is_fixed:
            scales = (written.sizes[lead] / expected.sizes[lead],)
            _spread_doubt(expected, lead)
        found = compare(written, expected, scales, slack, is_free=not is_fixed)
        if found:
            found.main, found.used = self._main, tuple(self._used)
            found.rounding = self._line.rounding if self._is_rewritten else found.rounding
        return found

    def _put_in_one(self) -> bool:
        """Replace the name of highest rank that only one of the two holds, if anything replaces it."""
        written, expected = self._written, self._expected
        unshared = written.sizes.keys() ^ expected.sizes.keys()
        if not unshared:
            return False
        odd = [name for name in (*expected.sizes, *written.sizes) if name in unshared]
        if len(odd) > 1:
            odd.sort(key=self._urgency)
        for name in odd:
            is_lacking = name in expected.sizes
            premise = self._replacement(name) if is_lacking else self._rewriting(name)
            if premise:
                (expected if is_lacking else written).put_in(name, premise.relation)
                self._used.append(premise)
                self._is_rewritten |= not is_lacking
                return True
        return False

    def _urgency(self, name: Quantity) -> tuple[int, bool, int]:
        """Unknowns come last, in the order in which the student eliminated them."""
        isolated = self._premises.isolated.get(name)
        return -name.rank, name in self._premises.laws.unknowns, isolated.order if isolated else -1

    def _replacement(self, name: Quantity) -> Premise | None:
        premises = self._premises
        value = self._unused(premises.values.get(name))
        definition = self._unused(premises.definitions.get(name) or premises.isolated.get(name))
        if name in premises.laws.unknowns:
            self.had_unknown |= bool(value or definition)
            if self._habit.keeps_unknowns:
                return None
        if definition and not value and name.is_end_moment and not self._line.subject:
            # At a pin, a sway equation may take the known moment, though the end has an equation.
            known = premises.laws.definition(name, premises, short=True)
            if known and known.step is Step.EQUILIBRIUM and len(known.relation.terms) == 1:
                value = known
        if value and definition:
            self.had_both = True
            return value if self._habit.takes_numbers else definition
        return value or definition or self._law(name)

    def _rewriting(self, name: Quantity) -> Premise | None:
        """The line may spell out a name that its source has already replaced, as ψ_AB or FEM_AB."""
        premises = self._premises
        if name in premises.laws.unknowns or (name == self._line.subject and not name.is_movement):
            return None
        if name == self._line.subject:
            return self._law(name) if premises.laws.is_solved_for(name) else None
        if name.rank < max(other.rank for other in self._line.terms) or name.is_movement:
            return self._unused(premises.definitions.get(name)) or self._law(name)
        # Among the end moments of a sway equation, one at a pin may stand or be left out.
        known = self._unused(premises.values.get(name)) or premises.laws.definition(
            name, premises, short=True
        )
        return known if known and len(known.relation.terms) == 1 and known.step is self._main.step else None

    def _law(self, name: Quantity) -> Premise | None:
        premises = self._premises
        law = premises.laws.definition(name, premises, short=False)
        short = premises.laws.definition(name, premises, short=True)
        self.had_shortcut |= short is not law
        return short if self._habit.takes_shortcuts else law

    def _unused(self, premise: Premise | None) -> Premise | None:
        """Two lines that give each of two names in terms of the other would go round for ever."""
        if premise is None or premise is self._main:
            return None
        is_reusable = len(premise.relation.terms) == 1 or self._used.count(premise) < 2
        return premise if is_reusable else None


def _spread_doubt(expected: Tally, lead: Quantity) -> None:
    """Dividing through by a rounded coefficient passes its rounding to every other term."""
    if doubt := expected.rounding.pop(lead, 0.0) / abs(expected.sizes[lead]):
        for name, size in expected.sizes.items():
            if name != lead:
                expected.rounding[name] = expected.rounding.get(name, 0.0) + doubt * abs(size)
