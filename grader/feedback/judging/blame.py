"""Says why a line is wrong: from the student's own lines if they wrote its sources, or else by the method."""

from dataclasses import replace

from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.judging.following import Follower
from grader.feedback.judging.real_attempts import comes_from_notes, has_right_part
from grader.feedback.judging.theory import Case, Theory
from grader.feedback.judging.truth import Truth
from grader.feedback.judging.wrong_number import wrong_term
from grader.feedback.mistake import EVERYDAY, Diagnosis, Mistake
from grader.feedback.reading.claims import Claim
from grader.feedback.reading.working import Working
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.feedback.tracing.comparing import Derivation
from grader.feedback.tracing.tracer import Tracer

_MAX_READINGS = 4
_EI_WHY = "A rotation or a displacement is a number over EI, and EI multiplies it in an end moment."
# These say more than that the sum is wrong.
_OF_REPORTING = ("rounding", "units")


class Blame:
    def __init__(self, theory: Theory, working: Working, truth: Truth, follower: Follower) -> None:
        self._theory, self._working, self._truth, self._follower = theory, working, truth, follower

    def fill(
        self,
        finding: Finding,
        readings: list[Relation],
        nearest: Derivation | None,
        tracer: Tracer,
        middle: Finding | None = None,
    ) -> None:
        """Mark it wrong, with its cause, the lines that it should come from, and the term that does not."""
        claim, follower = finding.claim, self._follower
        assert claim is not None
        is_sourced = follower.is_sourced(nearest)
        finding.verdict, finding.remark = Verdict.WRONG, ""
        finding.relation, finding.diagnosis = self._diagnosed(claim, readings, is_sourced, tracer)
        if middle and self._is_miscalculated(finding, middle):
            finding.diagnosis = _with_arithmetic(finding)
        if nearest and not finding.diagnosis.inferred:
            finding.sources = tuple(dict.fromkeys([*follower.sources(nearest), *finding.sources]))
            finding.main = follower.main_of(nearest)
            finding.is_by_solving = nearest.main is None
            if nearest.main and (finding.sources or len(readings[0].terms) > 1):
                finding.term = wrong_term(claim, readings[0], nearest, self._working.symbols)
            has_terms = nearest.agreeing > 1 or (nearest.agreeing == 1 and not readings[0].subject)
            # A bare number shows no attempt at a law that is not written.
            is_shown = not nearest.main or nearest.main.is_written or not readings[0].subject.is_movement
            is_worked = is_shown and any(not source.is_formula for source in finding.sources)
            finding.is_nearly_right = has_terms or is_worked
        is_explained = finding.is_nearly_right or finding.diagnosis.code not in (None, *EVERYDAY)
        if not is_explained:
            chain = [claim, middle.claim] if middle and middle.claim else [claim]
            finding.is_nearly_right = self._is_attempt(chain, tracer)

    def _is_attempt(self, chain: list[Claim], tracer: Tracer) -> bool:
        sizes = self._theory.landmarks(tracer).sizes
        if sums := [claim for claim in chain if claim.equation.is_calculation]:
            return any(has_right_part(claim, self._working, sizes) for claim in sums)
        return chain[0].first.is_value and comes_from_notes(chain[0], self._working, sizes)

    def of_own_number(self, blamed: Finding, case: Case) -> Diagnosis:
        """What is wrong with the line that uses the number is what is wrong with the number."""
        known = [slip for slip in self._theory.diagnose(case).slips if slip.code not in EVERYDAY]
        remark = f"Line {case.claim.line} uses it, and has no mistake of its own."
        return Diagnosis(tuple(replace(slip, why=f"{slip.why} {remark}") for slip in known), remark=remark)

    def _diagnosed(
        self, claim: Claim, readings: list[Relation], is_sourced: bool, tracer: Tracer
    ) -> tuple[Relation, Diagnosis]:
        first = readings[0]
        if first.misplaces_ei:
            return first, Diagnosis((Mistake("stiffness", claim.step, "EI is in the wrong place", _EI_WHY),))
        if is_sourced and not first.is_value:
            why = "Work it out again from there, one term at a time."
            # An equation in the unknowns alone is past equilibrium: the slip is in solving.
            is_solving = claim.step is Step.EQUILIBRIUM and all(name.is_movement for name in first.terms)
            step = Step.DISPLACEMENT if is_solving else claim.step
            return first, Diagnosis(
                (Mistake("algebra", step, "this does not follow from your own lines", why),)
            )
        alike = [each for each in readings[:_MAX_READINGS] if _sizes(each) == _sizes(first)]
        # Where a sign is the student's own, the reading nearer the truth is the one that they meant.
        alike.sort(key=lambda each: abs(self._truth.residual(each)))
        found = [(each, self._theory.diagnose(Case(claim, each, is_sourced, tracer))) for each in alike]
        return min(found, key=lambda pair: (not pair[1].slips, pair[1].code == "units"))

    @staticmethod
    def _is_miscalculated(finding: Finding, middle: Finding) -> bool:
        """Whether the line is a chain of numbers that went wrong at its last equals sign."""
        is_numeric = middle.relation.is_value and middle.relation.subject == finding.relation.subject
        if not (is_numeric and finding.relation.is_value) or finding.diagnosis.code in _OF_REPORTING:
            return False
        # After a formula in letters, the slip may be in the numbers that were put into it.
        has_cause = finding.diagnosis.code not in (None, *EVERYDAY) and not finding.diagnosis.inferred
        return middle.is_judged and not (has_cause and middle.is_formula)


def _sizes(relation: Relation) -> list[tuple[str, float]]:
    return [(name, abs(size)) for name, size in (*relation.terms.items(), ("", relation.constant))]


def _with_arithmetic(finding: Finding) -> Diagnosis:
    cause = "the last part is not what the expression comes to"
    slip = Mistake(
        "arithmetic", finding.step, cause, "The expression before it is right, so work it out again."
    )
    others = [each for each in finding.diagnosis.slips if each.code != "arithmetic"]
    return Diagnosis((slip, *(() if finding.diagnosis.inferred else others)))
