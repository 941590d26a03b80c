"""The results of each step that the asked values need, by the student's own route."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.judging.key import Key
from grader.feedback.judging.theory import Need
from grader.feedback.quantity import Quantity, Rank, quantity
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.feedback.tracing.solving import Basis
from grader.feedback.tracing.tracer import Tracer
from grader.mechanics.ends import End
from grader.mechanics.linear import Form
from grader.mechanics.round_off import ROUND_OFF
from grader.notation.naming.names import Kind
from grader.notation.sketches import is_diagram


def needs_of(
    findings: list[Finding], credit: Mapping[Finding, float], tracer: Tracer, key: Key
) -> dict[str, list[Need] | None]:
    """A step that is wholly unwritten has None. A step that the problem lacks is absent."""
    route = _Route(findings, credit, tracer, key)
    needs: dict[str, list[Need] | None] = {}
    if loaded := [end for end in route.ends if route.has_fem(end)]:
        needs["fem"] = route.fem_needs(loaded)
    if turning := [end for end in route.ends if route.has_unknowns(end)]:
        needs["member"] = route.member_needs(turning)
    if len(route.skipped_pins) < key.size:
        needs["equilibrium"] = route.equation_needs()
        needs["displacement"] = route.displacement_needs()
    return needs


class _Route:
    def __init__(
        self, findings: list[Finding], credit: Mapping[Finding, float], tracer: Tracer, key: Key
    ) -> None:
        self._credit, self._tracer, self._key, self._method = credit, tracer, key, key.method
        self._laws = tracer.premises.laws
        self._findings = [each for each in findings if each.relation.terms and each.is_judged]
        self._fems = self._by_end(Step.FEM)
        self._members = self._by_end(Step.MEMBER)

    def _of(self, *steps: Step) -> list[Finding]:
        return [finding for finding in self._findings if finding.step in steps]

    def _by_end(self, step: Step) -> dict[str, Finding]:
        """The last line for each end. A formula does not displace the line that has the numbers."""
        found: dict[str, Finding] = {}
        for finding in self._of(step):
            end, is_equation = finding.relation.subject.place, len(finding.relation.terms) > 1
            is_work = not (finding.is_formula or finding.is_fitted)
            is_displaced = end not in found or is_work or not self._credit[found[end]]
            if end and is_displaced and (step is Step.FEM or is_equation or end not in found):
                found[end] = finding
        return found

    def _row(self, relation: Relation) -> Form:
        return self._tracer.solver.row(relation).sizes

    @cached_property
    def skipped_pins(self) -> dict[str, int]:
        """The pinned ends whose rotation the student's route does without, each with that unknown's index."""
        skipped = {}
        for index, balance in enumerate(self._method.balances):
            for end in self._method.pins.keys() & balance.weights.keys() if not balance.mode else ():
                near = self._members.get(End(end).opposite)
                if (
                    (self._laws.unknowns[index] not in near.relation.terms)
                    if near
                    else end not in self._members
                ):
                    skipped[end] = index
        return skipped

    @cached_property
    def _asked_ends(self) -> set[str]:
        """The end moments that are asked, or that an asked force or diagram comes from."""
        ends: set[str] = set()
        for name in map(quantity, self._key.variant.ask):
            plain = quantity(self._key.variant.quantities.plain_name(name))
            if is_diagram(name):
                ends |= {name.place, name.place[::-1]}
            elif plain.rank > Rank.END_MOMENT:
                law = self._laws.definition(plain, self._tracer.premises, short=False)
                ends |= {other.place for other in law.relation.terms if other.is_end_moment} if law else set()
            elif not plain.is_movement:
                ends.add(plain.place)
        return ends

    @cached_property
    def ends(self) -> list[End]:
        """The ends that the route needs. One of a symmetric pair is enough."""
        key, method = self._key, self._method
        needed = self._asked_ends | {end for balance in method.balances for end in balance.weights}
        written = {*self._members, *self._fems}
        ends = []
        for end in (end for span in key.structure.spans for end in span.ends):
            is_mirrored = (
                end not in written
                and bool(key.symmetries)
                and any(
                    other in written
                    and other[0] != end.near
                    and np.isclose(abs(method.fem[other]), abs(method.fem[end]))
                    for other, _ in key.mirrors[end]
                )
            )
            if end in needed and end not in self.skipped_pins and not is_mirrored:
                ends.append(end)
        return ends

    def has_unknowns(self, end: End) -> bool:
        equation = self._method.equation(end, pinned=end.opposite in self.skipped_pins)
        movements = [equation.near_rotation, equation.chord]
        movements += [equation.far_rotation] if equation.far else []
        return any(any(form.tolist()[:-1]) for form in movements)

    def has_fem(self, end: End) -> bool:
        is_loaded = abs(self._method.fem[end]) > ROUND_OFF * self._key.scale(Kind.FEM)
        return is_loaded or (end in self._fems and self._fems[end].verdict is Verdict.WRONG)

    def fem_needs(self, ends: list[End]) -> list[Need] | None:
        if not any(end in self._fems or end in self._members for end in ends):
            return None
        needs = []
        for end in ends:
            finding, member = self._fems.get(end), self._members.get(end)
            if (
                finding
                or not member
                or any(name.rank is Rank.FIXED_END_MOMENT for name in member.relation.terms)
            ):
                needs.append(Need(f"FEM_{end}", finding, self._credit[finding] if finding else 0.0))
                continue
            # A member equation shows its fixed-end moment, even with no line of its own.
            slips = member.diagnosis.slips
            is_copied = any(source.is_fitted for source in member.sources)
            is_off_elsewhere = (bool(member.term) and not is_copied) or bool(
                slips and slips[0].step is not Step.FEM and member.term is None
            )
            needs.append(Need(f"FEM_{end}", member, max(self._credit[member], is_off_elsewhere)))
        return needs

    def member_needs(self, ends: list[End]) -> list[Need] | None:
        chords: dict[Quantity, Finding] = {}
        for finding in self._of(Step.KINEMATICS):
            for name in (name for name in finding.relation.terms if name.rank is Rank.CHORD):
                if self._method.chord[name.place].any() or finding.verdict is Verdict.WRONG:
                    chords[name] = finding
        if not (chords or any(end in self._members for end in ends)):
            return None
        needs = [self._need(f"the equation for M_{end}", self._members.get(end)) for end in ends]
        # A chord rotation in letters needs no line at all, so it cannot cost any marks.
        counted = {
            name: each
            for name, each in chords.items()
            if self._credit[each] or not each.is_formula or each.verdict is Verdict.WRONG
        }
        return needs + [self._need(name.text, finding) for name, finding in counted.items()]

    def _need(self, what: str, finding: Finding | None) -> Need:
        return Need(what, finding, self._credit[finding] if finding else 0.0)

    def equation_needs(self) -> list[Need] | None:
        lines = [
            each
            for each in self._of(Step.EQUILIBRIUM, Step.FORCE)
            if each.step is not Step.FORCE or not each.name
        ]
        return self._independent(lines, "an equilibrium equation", self._key.size)

    def displacement_needs(self) -> list[Need] | None:
        """Only those that the asked values hold: another may be eliminated and never found."""
        last = {finding.relation.subject: finding for finding in self._of(Step.DISPLACEMENT)}
        lines = list(last.values())
        needs = self._independent(lines, "a displacement", self._key.size)
        if not needs or all(need.finding for need in needs):
            return needs
        asked = [f"M_{end}" for end in self._asked_ends - self._method.pins.keys()]
        asked += [
            self._key.variant.quantities.plain_name(name)
            for name in self._key.variant.ask
            if quantity(name).is_movement
        ]
        held = np.any([self._row(Relation.giving(name, 0.0))[:-1] for name in asked], axis=0) if asked else []
        count = len({index for index, is_held in enumerate(held) if is_held} - {*self.skipped_pins.values()})
        return needs[: max(count, sum(bool(need.finding) for need in needs), 1)]

    def _independent(self, lines: list[Finding], what: str, size: int) -> list[Need] | None:
        """Credit goes by what each line adds, so that neither restating nor scaling earns any."""
        free = [
            self._row(self._laws.balances(self._tracer.premises)[at].relation)
            for at in self.skipped_pins.values()
        ]
        earning = [each for each in lines if self._credit[each]]
        failing = [each for each in reversed(lines) if not self._credit[each]]
        basis, needs = Basis(self._laws), []
        for row in free:
            basis.add(row)
        is_written = False
        for finding in [*earning, *sorted(failing, key=lambda each: each.verdict is not Verdict.WRONG)]:
            if basis.rank < size or not is_written:
                row = self._row(finding.relation)
                is_written = is_written or any(row.tolist()[:-1])
                needs += [self._need(what, finding)] if basis.add(row) else []
        if not is_written:
            return None
        for index in range(size) if basis.rank < size and all(need.earned for need in needs) else ():
            if law := self._laws.definition(self._laws.unknowns[index], self._tracer.premises, short=True):
                basis.add(self._row(law.relation))  # what symmetry shows needs no equation
        return needs + [Need(what, None, 0.0)] * (size - basis.rank) or [self._need(what, lines[-1])]
