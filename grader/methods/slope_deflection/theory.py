"""The slope-deflection method at work on one working."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.judging.key import Key
from grader.feedback.judging.own_results import own_moments
from grader.feedback.judging.search import Meaning
from grader.feedback.judging.theory import Case, Landmarks, Need
from grader.feedback.mistake import Diagnosis, Mistake
from grader.feedback.quantity import Quantity
from grader.feedback.reading.claims import Entry
from grader.feedback.steps import Step
from grader.feedback.tracing.premises import Premises
from grader.feedback.tracing.tracer import Tracer
from grader.mechanics.loads import fixed_end_moments
from grader.methods.slope_deflection.diagnosis import balance, fem, force, kinematics, member
from grader.methods.slope_deflection.diagnosis.inquiry import Inquiry
from grader.methods.slope_deflection.diagnosis.results import Results
from grader.methods.slope_deflection.laws import SlopeDeflectionLaws
from grader.methods.slope_deflection.mistakes.rigidity import rigidity_slip
from grader.methods.slope_deflection.mistakes.slip import Slip
from grader.methods.slope_deflection.needs import needs_of
from grader.methods.slope_deflection.sways import guess_aliases, standard_meanings


class SlopeDeflectionTheory(SlopeDeflectionLaws):
    own_numbers_step = Step.MEMBER

    def __init__(self, key: Key, meaning: Meaning, entries: list[Entry]) -> None:
        chosen = meaning.unknowns
        aliases = chosen if isinstance(chosen, dict) else next(guess_aliases(meaning.claims, key)).aliases
        super().__init__(key, aliases, meaning.claims)
        self.inquiry = Inquiry(key, aliases, meaning.claims)
        self._has_wrong_equation = False

    def record(self, finding: Finding) -> None:
        self.inquiry.findings.append(finding)
        is_wrong = finding.verdict is Verdict.WRONG
        self._has_wrong_equation |= is_wrong and finding.step in (Step.KINEMATICS, Step.MEMBER)

    def dropped(self, premises: Premises) -> list[Quantity]:
        is_held = premises.assumed and isinstance(slip := premises.assumed[0], Slip) and slip.held
        indices = self.inquiry.own.dropped_unknowns() if self._has_wrong_equation or is_held else []
        return [self.unknowns[index] for index in indices]

    def is_standard(self, name: Quantity) -> bool:
        """A sway unknown of the student's own size is not the one that was asked for."""
        if name not in self.aliases:
            return True
        own, standard = self.aliases[name], standard_meanings(name, self.key)
        return any(own is each or np.allclose(own, each, 1e-6, 0) for each in standard)

    def landmarks(self, tracer: Tracer) -> Landmarks:
        key, forces = self.key, self.key.analysis.forces
        moments = np.array([*own_moments(key, tracer).values(), 1.0])
        sizes = [*(forces.forms @ moments).tolist(), *forces.forms[:, -1].tolist()]
        for span in key.structure.members:
            stiffness = span.rigidity / span.length
            modulus = key.variant.stiffness.modulus or 1.0
            sizes += [factor * stiffness / each for factor in (1, 2, 3, 4) for each in (1.0, modulus)]
            sizes += [each for load in span.loads for each in fixed_end_moments(load, span.length, span.axis)]
        return Landmarks([abs(size) for size in sizes if size])

    def excuse(self, case: Case) -> str:
        if case.claim.step is Step.FEM:
            return fem.excuse(case, self.inquiry)
        return member.excuse(case, self.inquiry) if case.claim.step is Step.MEMBER else ""

    def hides_slip(self, case: Case) -> bool:
        relation = case.relation
        if case.claim.step is Step.MEMBER and relation.subject.is_end_moment:
            return member.hides_slip(case, self.inquiry)
        return False

    def is_fitted(self, case: Case) -> bool:
        return case.relation.subject.is_end_moment and member.is_fitted(case, self.inquiry)

    def diagnose(self, case: Case) -> Diagnosis:
        step, relation = case.claim.step, case.relation
        if step is Step.FEM:
            return fem.diagnose(case, self.inquiry)
        if step is Step.KINEMATICS:
            return kinematics.diagnose(case, self.inquiry)
        if step is Step.MEMBER and relation.subject.is_end_moment:
            return member.diagnose(case, self.inquiry)
        if step is Step.FORCE:
            return force.diagnose(case, self.inquiry)
        if step is Step.EQUILIBRIUM or not relation.is_value:
            return balance.diagnose(case, self.inquiry)
        return self._results.diagnose(case)

    @cached_property
    def _results(self) -> Results:
        return Results(self.inquiry)

    def misstatement(self, entry: Entry) -> Mistake | None:
        return rigidity_slip(entry.statement, self.key)

    def needs(
        self, findings: list[Finding], credit: Mapping[Finding, float], tracer: Tracer
    ) -> dict[str, list[Need] | None]:
        return needs_of(findings, credit, tracer, self.key)
