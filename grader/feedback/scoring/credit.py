"""What each line earns, from 0 to 1."""

from enum import Enum
from typing import NamedTuple

from grader.feedback.judging.findings import Finding, Verdict, with_verdict
from grader.feedback.mistake import EVERYDAY
from grader.feedback.quantity import Rank
from grader.feedback.steps import Step

# Two numbers that differ by less than this share are one number, rounded differently.
_SAME_NUMBER = 0.01


class Reason(Enum):
    """Why a line earns nothing. Each can follow "Line 7"."""

    WRONG = "is wrong"
    BASELESS = "comes from a number that no step of your working gives"
    RESTATED = "only repeats a line that earns nothing"
    TRIVIAL = "has nothing left to work out after your mistake"
    FITTED = "holds for your answers, but is not the slope-deflection equation of that member"
    FORMULA = "is a formula that your numbers are never put into"


class Credit(NamedTuple):
    earned: dict[Finding, float]
    reasons: dict[Finding, Reason]
    attempts: set[Finding]  # the lines that are, or descend from, a real attempt at a step


def credit_of(findings: list[Finding]) -> Credit:
    attempts = _attempts(findings)
    filled = _filled(findings, attempts)
    movements = [each.relation.value for each in findings if each.step is Step.DISPLACEMENT and each.name]
    credit, is_still = Credit({}, {}, attempts), bool(movements) and not any(movements)
    for finding in findings:
        reason = _reason(finding, credit, filled, is_still=is_still)
        if reason:
            credit.reasons[finding] = reason
        is_partly_right = reason is Reason.WRONG and finding.drawn and finding.is_nearly_right
        credit.earned[finding] = finding.share if not reason or is_partly_right else 0.0
    return credit


def _attempts(findings: list[Finding]) -> set[Finding]:
    attempts = {*with_verdict(findings, Verdict.CORRECT), *with_verdict(findings, Verdict.NOTE)}
    # Among fixed-end moments that were really worked out, one that nothing explains is a slip of the writer.
    fems = [each for each in findings if each.step is Step.FEM and each.is_judged and not each.is_formula]
    fems = [each for each in fems if not each.is_invented]
    if any(each.verdict is Verdict.CORRECT or each.is_nearly_right or each.diagnosis.slips for each in fems):
        attempts.update(fems)
    invented = {each.relation.subject.end for each in fems if each not in attempts} - {None}
    for _ in range(2):  # a source may stand below the line that uses it
        for finding in [each for each in findings if each not in attempts]:
            is_based = attempts.issuperset(finding.sources)
            if finding.verdict is Verdict.CARRIED:
                is_attempt = is_based or finding.is_nearly_right
            else:
                is_close = finding.is_nearly_right and (is_based or len(finding.relation.terms) > 1)
                is_attempt = is_close or finding.diagnosis.code not in (None, *EVERYDAY)
            is_invented = finding.step is Step.MEMBER and finding.relation.subject.end in invented
            if is_attempt and not (is_invented or finding.is_invented):
                attempts.add(finding)
    return attempts


def _filled(findings: list[Finding], attempts: set[Finding]) -> set[Finding]:
    """The lines that hold the student's numbers, or that those are put into further down."""
    filled = {each for each in findings if not each.is_formula}
    stated = {each.relation.subject for each in findings if each.step is Step.FEM and not each.is_formula}
    for finding in reversed(findings):
        # A bare answer shows no numbers going into anything.
        is_bare = finding.is_by_solving and finding.step in (Step.MOMENT, Step.FORCE)
        if finding not in filled or finding not in attempts or is_bare or not finding.is_judged:
            continue
        for source in set(finding.sources) - filled:
            fems = {name for name in source.relation.terms if name.rank is Rank.FIXED_END_MOMENT}
            if fems <= stated or not finding.relation.is_value or source.step is Step.FEM:
                filled.add(source)
    return filled


def _reason(finding: Finding, credit: Credit, filled: set[Finding], *, is_still: bool) -> Reason | None:
    if finding.verdict is Verdict.WRONG:
        return Reason.WRONG
    if finding not in credit.attempts:
        return Reason.BASELESS
    if finding.is_fitted:
        return Reason.FITTED
    if finding.verdict is not Verdict.CARRIED:
        is_known_zero = finding.relation.is_value and not finding.relation.constant
        return (
            None
            if finding in filled or (is_known_zero and finding.step is not Step.EQUILIBRIUM)
            else Reason.FORMULA
        )
    relation = finding.relation
    if not finding.share or (
        relation.is_value and (not relation.value or (is_still and finding.step is Step.MOMENT))
    ):
        return Reason.TRIVIAL
    original = _restated(finding)
    if original and not credit.earned.get(original, 1.0) and credit.reasons[original] is not Reason.FORMULA:
        return credit.reasons[original] if original.line == finding.line else Reason.RESTATED
    return None if finding in filled else Reason.FORMULA


def _restated(finding: Finding) -> Finding | None:
    """The line that this one says again, in another form or of the other end at a joint."""
    main, names = finding.main, finding.relation.terms.keys()
    if (
        main
        and main.step is finding.step
        and (len(names) > 1 or len(main.relation.terms) == 1 or not finding.name)
    ):
        return main
    if main and main.relation.terms.keys() == names and not any(name.is_movement for name in names):
        return main
    if main and main.step is Step.FORCE and main.relation.subject == finding.relation.subject:
        return main  # numbers put into a formula for a force
    values = [source for source in finding.sources if source.name]
    is_copy = len(values) == 1 and abs(
        abs(finding.relation.constant) - abs(values[0].relation.constant)
    ) <= _SAME_NUMBER * abs(finding.relation.constant)
    return values[0] if is_copy and finding.name and values[0].step in (finding.step, Step.MOMENT) else None
