"""Verdicts on the lines that define the student's own symbols."""

from collections.abc import Iterator, MutableMapping

from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.judging.own_numbers import WrongNumbers, has_false_arithmetic, scaled, size_of, suspects
from grader.feedback.judging.theory import Theory
from grader.feedback.judging.truth import Truth
from grader.feedback.mistake import Diagnosis, Mistake
from grader.feedback.quantity import CONSTANT, quantity
from grader.feedback.reading.claims import Claim, Entry, Origin
from grader.feedback.reading.definitions import Definition
from grader.feedback.reading.equations import Mending
from grader.feedback.reading.sides import numbers_in
from grader.feedback.reading.working import Working
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.feedback.tracing.tracer import Tracer
from grader.notation.algebra import Expression

_MAX_SUSPECTS = 12
_NEXT_LINES = 1  # an equation is solved on the line below it; further down, the name may be another's


def _with_both_ends(meaning: Expression) -> Iterator[Expression]:
    """For each end moment in it, the same with that coefficient on the member's other end too."""
    for (name, power), coefficient in meaning.items():
        end = quantity(name).end if quantity(name).is_end_moment else None
        if end and meaning.get((f"M_{end.far}{end.near}", power)) != coefficient:
            yield {**meaning, (f"M_{end.far}{end.near}", power): coefficient}


class OwnNumbers:
    """A definition is a note, until its arithmetic is false or a line that uses it shows it to be wrong."""

    def __init__(
        self, theory: Theory, working: Working, truth: Truth, findings: MutableMapping[Origin, Finding]
    ) -> None:
        self._theory, self._working, self._truth, self._findings = theory, working, truth, findings
        self._signs = 1.0 if theory.key.variant.clockwise else -1.0
        self.wrong = WrongNumbers()
        self._latest: list[Definition] = []
        self._claimed: dict[int, Finding] = {}  # by entry
        self._confirmed: set[Definition] = set()
        # For a symbol that was first found from an equation, as R is from 6R − 138 = 0, that equation.
        self._solved_from: dict[Definition, Entry] = {}

    def finding_of(self, definition: Definition) -> Finding | None:
        """A symbol may be used above its definition."""
        if definition.is_assumed:
            return None
        if definition.is_claim:
            return self._claimed.get(definition.entry)
        if definition not in self._findings:
            step = Step.EQUILIBRIUM if definition.is_unknown else self._theory.own_numbers_step
            finding = Finding(definition, Verdict.NOTE, step, is_formula=definition.has_letters)
            self._findings[definition] = finding
            finding.sources = tuple(filter(None, map(self.finding_of, definition.uses)))
        return self._findings[definition]

    def judge(self, entry: Entry) -> None:
        if entry.claims and not (entry.closed or entry.definitions):
            return
        for used in entry.closed.uses if entry.closed else ():
            if 0 < used.line - entry.line <= _NEXT_LINES:
                self._solved_from[used] = entry
        for definition in entry.definitions:
            if definition.meaning is None:
                continue
            self._latest = [*self._latest[1 - _MAX_SUSPECTS :], definition]
            if not definition.is_claim and (finding := self.finding_of(definition)):
                self._judge(definition, finding, entry)
        if not entry.claims and all(each.is_implicit for each in entry.definitions):
            self._carry_sum(entry)

    def hear(self, claim: Claim, finding: Finding) -> None:
        self._claimed.setdefault(claim.entry, finding)

    def confirm(self, claim: Claim) -> None:
        self._confirmed.update(claim.equation.uses)

    def add_wrong_value(self, claim: Claim, line: Relation) -> None:
        numbers, value = numbers_in(claim.equation.sides.right), line.value
        if len(numbers) == 1 and value:
            factor = self._truth.nearest(line.subject, value) / value
            # Where the sign is the student's own, only the size can be wrong.
            is_unsigned = -value in [each.value for each in claim.readings() if each.is_value]
            self.wrong.add(claim, numbers[0].value, abs(factor) if is_unsigned else factor)

    def blame(self, claim: Claim, tracer: Tracer) -> Finding | None:
        """The own number that alone makes a false line false, now marked wrong."""
        candidates = [
            each
            for each in dict.fromkeys([*claim.equation.uses, *self._latest])
            if self._is_open_to_blame(each) and not each.is_renaming
        ]
        if not candidates:
            return None
        found = suspects(
            claim, candidates[:_MAX_SUSPECTS], self._truth, self._theory.landmarks(tracer), self._signs
        )
        finding = self.finding_of(found[0].definition) if found else None
        if not finding:
            return None
        definition = found[0].definition
        self.wrong.add(definition, self._size(definition), found[0].factor)
        self._findings.setdefault(definition, finding)
        finding.verdict, finding.is_tainted, finding.is_nearly_right = Verdict.WRONG, True, True
        if entry := self._solved_from.get(definition):
            earlier = Finding(entry, Verdict.WRONG, finding.step, is_tainted=True, is_nearly_right=True)
            self._findings[entry] = earlier
            finding.verdict, finding.sources, finding.main = Verdict.CARRIED, (earlier,), earlier
            return earlier
        return finding

    def blame_shear(self, claim: Claim) -> Finding | None:
        """The definition that would make a false line true by taking both ends of its member alike.

        After H = (M_CD − M_DC)/4, no use of H could be right, whatever it were multiplied by.
        """
        for definition in filter(self._is_open_to_blame, claim.equation.uses):
            for evened in _with_both_ends(definition.meaning or {}):
                mended = claim.turned(next(claim.equation.readings(Mending({definition: evened}, {}))))
                finding = self.finding_of(definition)
                if finding and mended.terms and self._truth.knows(mended) and self._truth.true_form(mended):
                    finding.verdict, finding.is_tainted, finding.is_nearly_right = Verdict.WRONG, True, True
                    return finding
        return None

    def _is_open_to_blame(self, definition: Definition) -> bool:
        finding = self._findings.get(definition)
        return definition not in self._confirmed and not (finding and finding.is_judged)

    def _judge(self, definition: Definition, finding: Finding, entry: Entry) -> None:
        symbols, slack = self._working.symbols, self._theory.key.slack
        size = self._size(definition)
        if not definition.is_unknown and (
            factor := has_false_arithmetic(entry, definition.entry, symbols, slack)
        ):
            cause = "the last part is not what the expression before it comes to"
            self._mark_wrong(finding, Mistake("arithmetic", finding.step, cause, "Work it out again."))
            self.wrong.add(definition, size, factor)
        elif (source := self._solved_from.get(definition)) and (factor := self._unsolved(source, definition)):
            cause, why = f"this is not what line {source.line} gives", "Solve that line again."
            self._mark_wrong(finding, Mistake("algebra", finding.step, cause, why))
            finding.sources = (
                self._findings.setdefault(source, Finding(source, Verdict.NOTE, finding.step)),
            )
            self.wrong.add(definition, size, factor)
        elif size and not definition.is_unknown:
            self._carry(definition, finding, size)

    def _carry(self, definition: Definition, finding: Finding, size: float) -> None:
        """A3 = A1 + A2 is as wrong as A2 is."""
        side = definition.sides[max(len(definition.sides) - 2, 0)]
        for mending, origins in self.wrong.mendings(numbers_in(side), definition.uses):
            mended = self._working.symbols.evaluated(side, definition.entry, mending.symbols, mending.numbers)
            if mended and (mending.symbols or len(numbers_in(side)) > 1):
                finding.verdict, finding.is_tainted = Verdict.CARRIED, True
                finding.sources = tuple(
                    dict.fromkeys([*finding.sources, *map(self._findings.__getitem__, origins)])
                )
                self.wrong.add(definition, size, abs(size_of(mended, self._truth) / size))
            return

    def _carry_sum(self, entry: Entry) -> None:
        """A sum with no name, as 90·4 + 192·5 = 1320, is as wrong as the 192 in it."""
        parts, symbols = entry.statement.parts, self._working.symbols
        if len(parts) < 2 or len(numbers_in(parts[-1])) != 1 or not numbers_in(parts[-2])[1:]:
            return
        for mending, origins in self.wrong.mendings(numbers_in(parts[-2]), ()):
            index = self._working.entries.index(entry)
            sums = [symbols.evaluated(parts[-2], index, None, copied) for copied in (None, mending.numbers)]
            written, mended = (size_of(each or {}, self._truth) for each in sums)
            if written and mended:
                sources = tuple(self._findings[origin] for origin in origins)
                step = self._theory.own_numbers_step
                self._findings[entry] = Finding(
                    entry, Verdict.CARRIED, step, sources=sources, is_tainted=True
                )
                self.wrong.add(entry, numbers_in(parts[-1])[0].value, abs(mended / written))
            return

    def _unsolved(self, source: Entry, definition: Definition) -> float | None:
        """If the definition does not meet the equation that it was solved from, the factor that would."""
        assert source.closed is not None
        left = source.closed.first
        room = 2 * left.rounding.get(CONSTANT, 0.0) + self._theory.key.slack * abs(self._size(definition))
        if abs(left.constant) <= room or len(source.closed.uses) > 1:
            return None
        doubled = Mending({definition: scaled(definition.meaning or {}, 2.0)}, {})
        slope = next(source.closed.readings(doubled)).constant - left.constant
        is_off = abs(left.constant) > room * max(abs(slope / (self._size(definition) or 1.0)), 1.0)
        return 1 - left.constant / slope if slope and is_off else None

    def _size(self, definition: Definition) -> float:
        return size_of(definition.meaning or {}, self._truth, self._signs)

    @staticmethod
    def _mark_wrong(finding: Finding, mistake: Mistake) -> None:
        finding.verdict, finding.diagnosis = Verdict.WRONG, Diagnosis((mistake,))
        finding.is_tainted = finding.is_nearly_right = True
