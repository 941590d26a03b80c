"""Chooses, among the ways in which a line could have been derived, the one that decides its verdict."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.judging.key import Key
from grader.feedback.judging.truth import Truth
from grader.feedback.quantity import CONSTANT
from grader.feedback.reading.claims import Claim, Origin
from grader.feedback.relation import Relation
from grader.feedback.steps import SETTING_UP, Step
from grader.feedback.tracing.comparing import Derivation, Fit
from grader.feedback.tracing.premises import Premise
from grader.feedback.tracing.tracer import Tracer

_MOST_TERMS_OFF = 2


@dataclass(slots=True)
class Trace:
    """The derivation that the line follows by, and the nearest that was tried before it and failed."""

    follows: Derivation | None = None
    nearest: Derivation | None = None


class Follower:
    def __init__(self, key: Key, truth: Truth, findings: Mapping[Origin, Finding]) -> None:
        self._key, self._truth, self._findings = key, truth, findings

    def trace(self, claim: Claim, line: Relation, tracer: Tracer, *, is_true: bool = False) -> Trace:
        nearest = None
        for found in tracer.derivations(line, claim.step):
            if found.fit is not Fit.OFF:
                if is_true or self.is_tainted(found) or self._is_rounding(line, found, nearest):
                    return Trace(found, nearest)
                found.fit, found.off = Fit.OFF, (CONSTANT,)
            if self._is_telling(found) and (not nearest or self._is_nearer(claim, found, nearest)):
                nearest = found
        return Trace(None, nearest)

    def sources(self, found: Derivation | None) -> list[Finding]:
        sources = {}
        for premise in found.premises if found else ():
            for origin in premise.origins:
                if origin in self._findings:
                    sources[origin] = self._findings[origin]
        return list(sources.values())

    def main_of(self, found: Derivation | None) -> Finding | None:
        return self._written(found.main) if found and found.main else None

    def is_tainted(self, found: Derivation) -> bool:
        for premise in found.premises:
            for origin in premise.origins:
                if origin in self._findings and self._findings[origin].is_tainted:
                    return True
        return False

    def is_sourced(self, found: Derivation | None) -> bool:
        """Whether the student wrote all that the line was meant to come from, with their numbers in it."""
        main = self.main_of(found)
        if not (found and main) or (main.is_formula and main.step in SETTING_UP):
            return False
        if main.verdict is Verdict.WRONG and main.relation.is_value:
            return False  # a second try, not a copy
        return all(map(self._is_given, found.used))

    def _is_given(self, premise: Premise) -> bool:
        if written := self._written(premise):
            return not (written.is_formula and written.step is Step.MEMBER)
        relation = premise.relation
        return not relation.constant and (len(relation.terms) == 1 or premise.step is Step.KINEMATICS)

    def _written(self, premise: Premise) -> Finding | None:
        return self._findings.get(premise.origins[0]) if premise.is_written else None

    def _is_rounding(self, line: Relation, found: Derivation, nearest: Derivation | None) -> bool:
        """Whether a false line is off only by the rounding of right lines."""
        if not line.is_value:
            return found.fit is Fit.ROUNDED
        gap, name = abs(found.gap / line.terms[line.subject]), line.subject
        band = self._key.band(name, line.value)
        room = max(line.value_rounding, band / 2)
        # Where a line just above gives the value outright, another way must be met as it is written.
        if self.is_sourced(nearest) and gap > room:
            return False
        if found.main is None or any(len(each.relation.terms) > 1 for each in found.used):
            # By a roundabout way much rounding could add up, but what did lies between the way and the truth.
            predicted = line.value + found.gap / line.terms[name]
            low, high = sorted((predicted, self._truth.nearest(name, predicted)))
            margin = room + (high - low) / 4
            if not low - margin <= line.value <= high + margin:
                return False
        if found.fit is Fit.ROUNDED:
            # An answer may not be cut shorter than the tolerance, whatever it rounds from.
            return not self._truth.is_asked(line) or line.value_rounding <= band or gap <= band
        # Numbers are rounded on their way into a calculator, too. A copy has no such excuse.
        is_copy = found.main is not None and len(found.main.relation.terms) == 1
        is_written = any(premise.is_written for premise in found.premises)
        return is_written and not is_copy and gap <= band / 2

    @staticmethod
    def _is_telling(found: Derivation) -> bool:
        """Whether enough of the line agrees to show that this is where it was meant to come from."""
        return found.main is None or (
            found.agreeing > 0 and len(found.off) <= min(found.agreeing, _MOST_TERMS_OFF)
        )

    def _is_nearer(self, claim: Claim, found: Derivation, nearest: Derivation) -> bool:
        new, old = self._rank(claim, found), self._rank(claim, nearest)
        is_shorter = (
            found.main is not None and found.main is nearest.main and len(found.used) < len(nearest.used)
        )
        return new < old or (new == old and is_shorter and len(claim.first.terms) > 1)

    def _rank(self, claim: Claim, found: Derivation) -> tuple[bool, ...]:
        """Lowest first. Derivations come latest first, and the first of equals is kept."""
        main = self.main_of(found)
        is_above = bool(main and main.claim and main.claim.chain == claim.chain)
        is_retry = bool(main and main.verdict is Verdict.WRONG and main.relation.is_value)
        is_vague = len(found.off) > 1 or found.main is None
        # For a value, an equation that still holds other unknowns says less than the whole solution does.
        is_unfinished = len(found.off) > 1 and len(claim.first.terms) == 1
        return not is_above, is_retry, is_unfinished, is_vague, found.main is None, not found.is_natural
