"""Offers the ways in which a line could have been derived, with the fewest and latest sources first."""

from __future__ import annotations

from collections.abc import Iterator

from grader.feedback.quantity import Quantity
from grader.feedback.relation import Relation
from grader.feedback.steps import SETTING_UP, Step
from grader.feedback.tracing.comparing import Derivation
from grader.feedback.tracing.premises import Premise, Premises
from grader.feedback.tracing.solving import Solver
from grader.feedback.tracing.substituting import from_numbers, from_one, from_pair

_MAX_PAIRED = 6
_MAX_PARTNERS = 30


class Tracer:
    """`slack` is the share by which two coefficients may differ and still be the same."""

    def __init__(self, premises: Premises, slack: float) -> None:
        self.premises, self.solver, self._slack = premises, Solver(premises), slack

    def copy(self) -> Tracer:
        return Tracer(self.premises.copy(), self._slack)

    def derivations(self, line: Relation, step: Step) -> Iterator[Derivation]:
        """Those that fail are offered too, because the nearest of them shows which term went wrong."""
        premises, slack = self.premises, self._slack
        lead = line.subject or max(line.terms, key=lambda name: name.rank)
        is_solving = (
            lead.is_movement
            and (step not in SETTING_UP or lead in premises.laws.unknowns)
            and all(name.is_movement and premises.laws.is_solved_for(name) for name in line.terms)
        )
        # A student who isolates no unknown is eliminating by pairs.
        is_paired = is_solving and not line.subject
        is_pairs_first = is_paired and not premises.isolated
        for count, main in enumerate(
            self._in_solving(line, lead) if is_solving else self._about(line, lead, step)
        ):
            if is_pairs_first and count and main.relation.terms.keys() != line.terms.keys():
                yield from self._from_pairs(line)
                is_paired = is_pairs_first = False
            yield from from_one(line, main, premises, slack)
        if is_paired:
            yield from self._from_pairs(line)
        if found := from_numbers(line, premises, slack):
            yield found
        is_stated = any(name.is_movement for name in premises.values)
        if all(map(premises.laws.is_solved_for, line.terms)) and (step not in SETTING_UP or is_stated):
            yield from self.solver.derivations(line, slack)

    def _about(self, line: Relation, lead: Quantity, step: Step) -> Iterator[Premise]:
        """A line about one quantity comes from an earlier one about it, or from a law."""
        premises = self.premises
        mentions = premises.mentions.get(lead, ())[::-1]
        if step in SETTING_UP:
            yield from [
                each for each in mentions if each.relation.subject == lead and each.step in SETTING_UP
            ]
        elif len(line.terms) == 1:
            given = [premises.values.get(lead), premises.definitions.get(lead)]
            latest = [each for each in mentions if each.relation.subject == lead][:1]
            yield from filter(None, dict.fromkeys([*latest, *given, *mentions]))
        else:
            yield from (
                each for each in mentions if each.step not in SETTING_UP and len(each.relation.terms) > 1
            )
        if step is not Step.EQUILIBRIUM:
            yield from premises.laws.about(lead, premises)
        if step not in SETTING_UP:
            yield from [law for law in premises.laws.balances(premises) if lead in law.relation.terms]

    def _in_solving(self, line: Relation, lead: Quantity) -> Iterator[Premise]:
        """An equation in the unknowns comes from an earlier equation, or from a balance left unwritten."""
        premises = self.premises
        equations = [*dict.fromkeys([*premises.recent[::-1], *premises.equations[::-1]])]
        equations = [each for each in equations if self._may_give(each, line)]
        if not line.is_value:
            # The line just above, then those that need nothing put into them, then the rest.
            alike = [each for each in equations if each.relation.terms.keys() == line.terms.keys()]
            yield from dict.fromkeys([*equations[:1], *alike, *equations])
            yield from premises.laws.balances(premises)
            yield from filter(None, [premises.values.get(lead)] if len(line.terms) == 1 else [])
            return
        yield from filter(None, [premises.values.get(lead), premises.isolated.get(lead)])
        unknowns = premises.laws.unknowns
        unstated = {name for name in unknowns if name not in premises.values and name != lead}
        for equation in [*equations, *premises.laws.balances(premises)]:
            # Trying one that is left with other unknowns would only cost time.
            names = equation.relation.terms
            is_collected = all(name in unknowns for name in names)
            left = unstated.intersection(names) if is_collected else unstated
            if not left - premises.isolated.keys():
                yield equation

    def _may_give(self, source: Premise, line: Relation) -> bool:
        """Not if two of its unknowns are gone from the line, and nothing could have replaced them."""
        premises, names = self.premises, source.relation.terms
        gone = [name for name in premises.laws.unknowns if name in names and name not in line.terms]
        return sum(name not in premises.values and name not in premises.isolated for name in gone) < 2

    def _from_pairs(self, line: Relation) -> Iterator[Derivation]:
        premises = self.premises
        collected = [
            each for each in premises.recent[::-1] if all(name.is_movement for name in each.relation.terms)
        ]
        for at, latest in enumerate(collected[:_MAX_PAIRED]):
            for earlier in collected[at + 1 : _MAX_PARTNERS]:
                first, second = (each.relation.terms.keys() - line.terms.keys() for each in (latest, earlier))
                # A second unknown may cancel too, or have been dropped by a slip.
                if first & second and len(first | second) <= 2:
                    for main, other in ((latest, earlier), (earlier, latest)):
                        name = min(first & second)
                        yield from filter(None, [from_pair(line, main, other, name, premises, self._slack)])
