"""Finds the one meaning of the whole working that leaves least unexplained.

Form settles most of what a working means. For what it leaves open, each choice has a price in mistakes,
or a real slip would pass as a convention. The choices are tried once each, and only while the best
meaning so far costs more than their price, so a right working is judged once.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from grader.feedback.judging.findings import Finding, Verdict, separate_mistakes, with_verdict
from grader.feedback.judging.judge import Judge
from grader.feedback.judging.key import Key
from grader.feedback.judging.theory import Theory
from grader.feedback.mistake import Diagnosis, Mistake
from grader.feedback.quantity import Quantity
from grader.feedback.reading.claims import Claim, Entry, claims_of
from grader.feedback.reading.working import Working
from grader.feedback.steps import SETTING_UP, Step

MAX_PASSES = 8
# Of two meanings with as many mistakes, the one with fewer wrong lines, and then fewer carried, is taken.
_WRONG_LINE = 0.05
_CARRIED_LINE = 0.0001
OUT_OF_ORDER = 0.04
_OTHER_CONVENTION = 1.0  # it is itself a mistake
_BESIDE_CONVENTION = 1.5  # each further mistake, so that any two slips of sign do not pass as it and another
_SIGN_CODES = {"slope-sign", "fem-sign", "psi-sign", "sway-load", "joint-moment", "sign-convention"}
_STEPS = list(Step)


class Meaning(NamedTuple):
    """One way to take a whole working."""

    claims: list[Claim]
    unknowns: object = None  # what the method takes the student's unknowns to be; None for the usual
    is_by_step: bool = False  # the lines are taken in the order of the method, not as written
    ahead: int = 0  # this many of the last claims are results, written above the working that gives them
    is_flipped: bool = False
    needs_answers: bool = False  # so free a reading that only right answers can bear it out
    price: float = 0.0


# Given the best meaning so far and its verdicts, offers others that could explain its wrong lines.
Choice = Callable[[Meaning, Judge], Iterator[Meaning]]


class Marking(NamedTuple):
    judge: Judge
    findings: list[Finding]  # in the order of the lines


def best_marking(
    working: Working,
    theory_of: Callable[[Meaning], Theory],
    choices: Sequence[Choice],
    asked: set[Quantity],
) -> Marking:
    def judged(meaning: Meaning) -> Judge:
        return Judge(theory_of(meaning), working, _lines(working.entries, meaning), asked)

    meaning = Meaning(claims_of(working.entries))
    judge = unflipped = judged(meaning)
    passes, cost, is_flooded = 1, _cost(meaning, judge), judge.is_flooded
    for choice in [*choices, _by_step, _flipped]:
        if not cost or is_flooded:
            break
        for other in choice(meaning, judge):
            # Any meaning but a right one costs a mistake more than its price.
            if passes == MAX_PASSES or other.price >= cost:
                continue
            rival, passes = judged(other), passes + 1
            if _cost(other, rival) < cost and _is_borne_out(other, rival, asked):
                meaning, judge, cost, is_flooded = other, rival, _cost(other, rival), rival.is_flooded
                unflipped = unflipped if other.is_flipped else rival
    findings = _in_order(judge)
    if meaning.is_flipped:
        _charge_convention(findings, _in_order(unflipped), judge.theory.key)
    return Marking(judge, findings)


def _lines(entries: list[Entry], meaning: Meaning) -> list[Claim | Entry]:
    if meaning.is_by_step:
        return [*entries, *sorted(meaning.claims, key=lambda claim: _STEPS.index(claim.step))]
    by_entry: list[list[Claim | Entry]] = [[entry] for entry in entries]
    in_place = len(meaning.claims) - meaning.ahead
    for claim in meaning.claims[:in_place]:
        by_entry[claim.entry].append(claim)
    return [*(line for lines in by_entry for line in lines), *meaning.claims[in_place:]]


def _in_order(judge: Judge) -> list[Finding]:
    return sorted(dict.fromkeys(judge.findings.values()), key=attrgetter("line"))


def _cost(meaning: Meaning, judge: Judge) -> float:
    findings = list(judge.findings.values())
    mistakes = separate_mistakes(findings)
    carried = len(with_verdict(findings, Verdict.CARRIED))
    lines = _WRONG_LINE * sum(map(len, mistakes)) + _CARRIED_LINE * carried
    return meaning.price + len(mistakes) * (_BESIDE_CONVENTION if meaning.is_flipped else 1.0) + lines


def _is_borne_out(meaning: Meaning, judge: Judge, asked: set[Quantity]) -> bool:
    findings = judge.findings.values()
    is_right = all(finding.verdict is not Verdict.WRONG for finding in findings)
    has_answer = any(each.name in asked and each.verdict is Verdict.CORRECT for each in findings)
    return not meaning.needs_answers or (is_right and has_answer)


def _wrong(judge: Judge) -> list[Finding]:
    wrong = with_verdict(judge.findings.values(), Verdict.WRONG)
    return sorted(dict.fromkeys(wrong), key=attrgetter("line"))


def _by_step(meaning: Meaning, judge: Judge) -> Iterator[Meaning]:
    """A working may be in any order, so a line's source may stand below it."""
    wrong = _wrong(judge)
    claims = [claim for claim in meaning.claims if not claim.standing]
    steps = [_STEPS.index(finding.step) for finding in wrong]
    if steps == sorted(steps) and not (len(wrong) > 1 and _is_set_up_late(claims, wrong[0])):
        return
    given = [(claim.first.subject, claim.step) for claim in claims if claim.first.subject]
    # Sorting would put a second try before the lines that came from the first.
    if len(set(given)) == len(given):
        yield meaning._replace(is_by_step=True, price=meaning.price + OUT_OF_ORDER)


def _is_set_up_late(claims: list[Claim], wrong: Finding) -> bool:
    """As when a member equation that was forgotten is added at the foot of the working."""
    is_solving = wrong.step not in SETTING_UP
    return is_solving and any(claim.line > wrong.line and claim.step in SETTING_UP for claim in claims)


def _flipped(meaning: Meaning, judge: Judge) -> Iterator[Meaning]:
    """Several sign mistakes that all vanish in the other convention are one mistake."""
    wrong = _wrong(judge)
    if not wrong[1:] or wrong[0].diagnosis.code not in _SIGN_CODES:
        return
    # A table has no equations to show its convention, so signs reversed on several members are taken for it.
    reversed_members = {frozenset(finding.cell.end) for finding in wrong if finding.cell}
    is_one = len(separate_mistakes(wrong)) == 1 and len(reversed_members) <= 1
    if not (is_one and wrong[0].step in (Step.FEM, Step.KINEMATICS, Step.MEMBER, Step.EQUILIBRIUM)):
        claims = [replace(claim, is_flipped=not claim.equation.is_directed) for claim in meaning.claims]
        price = meaning.price + _OTHER_CONVENTION + _WRONG_LINE
        yield meaning._replace(claims=claims, unknowns=None, is_flipped=True, price=price)


def sign_convention(key: Key, step: Step) -> Mistake:
    used, asked = "counterclockwise", "clockwise"
    used, asked = (used, asked) if key.variant.clockwise else (asked, used)
    why = f"This problem takes {asked} as positive, so every moment and rotation changes sign."
    return Mistake("sign-convention", step, f"{used} is taken as positive throughout", why)


def _statement_of(finding: Finding) -> object:
    """What a finding is on, in a form that is the same under every meaning."""
    return (finding.line, finding.claim.equation) if finding.claim else finding.origin


def _charge_convention(findings: list[Finding], plain: list[Finding], key: Key) -> None:
    """The first line that shows the other convention is wrong, and the rest that do are carried from it."""
    before = {_statement_of(finding): finding for finding in plain if finding.claim or finding.cell}
    first = None
    for finding in findings:
        unflipped = before.get(_statement_of(finding))
        if not unflipped or unflipped.verdict in (Verdict.CORRECT, Verdict.NOTE):
            continue
        finding.is_tainted = finding.is_nearly_right = True
        if first is None and unflipped.verdict is Verdict.WRONG:
            first, finding.verdict = finding, Verdict.WRONG
            finding.diagnosis = Diagnosis((sign_convention(key, finding.step), *unflipped.diagnosis.slips))
        elif first and finding.verdict is Verdict.CORRECT:
            finding.verdict, finding.sources = Verdict.CARRIED, (*finding.sources, first)
