"""Checks a working: reads it, traces and judges its lines, and scores them."""

from dataclasses import replace
from typing import NamedTuple

from grader.feedback.interface import Method
from grader.feedback.judging.drawings import mark_drawings
from grader.feedback.judging.findings import Finding, Verdict, with_verdict
from grader.feedback.judging.guesses import MAX_WRONG
from grader.feedback.judging.key import Key
from grader.feedback.judging.search import best_marking
from grader.feedback.reading.answers import asked_identity, given_answers
from grader.feedback.reading.claims import Entry
from grader.feedback.reading.working import Working, read_working
from grader.feedback.report import Report
from grader.feedback.reporting import report_of
from grader.feedback.rules import Rules
from grader.feedback.scoring.credit import credit_of
from grader.feedback.scoring.score import NEARLY_FULL, Answers, Score, score_of, share_right
from grader.notation.sketches import is_diagram
from grader.problem import Variant


class _Marked(NamedTuple):
    findings: list[Finding]
    answers: Answers
    score: Score
    is_flooded: bool


def check(variant: Variant, text: str, rules: Rules, method: Method, *, scored: bool = True) -> Report:
    """An expression in letters is right only if it is right at two unrelated sets of values.

    Unless it is `scored`, the report's score must not be shown: settling that can take a second marking.
    """
    reports = [_check(each, text, rules, method, scored) for each in (variant, *variant.twins())]
    return min(reports, key=_merit) if len(reports) > 1 else reports[0]


def _merit(report: Report) -> tuple[bool, int, float]:
    return report.correct, -sum(line.verdict == Verdict.WRONG for line in report.lines), report.score


def _check(variant: Variant, text: str, rules: Rules, method: Method, scored: bool) -> Report:
    key, working = Key(variant, rules.tolerance), read_working(variant, text, method.dialect)
    marked = _mark(working, key, rules, method)
    if marked.is_flooded:
        # The verdicts are hidden, and the score must not tell whether one of the guesses is right.
        marked = marked._replace(score=_mark(_answers_only(working, marked), key, rules, method).score)
    elif scored and _may_cost(marked):
        total = max(marked.score.total, _mark(_answers_only(working, marked), key, rules, method).score.total)
        marked.score.move_to(total, "Showing working never costs: your final answers alone earn this much.")
    false_zero = None if marked.is_flooded else _false_zero(marked, key)
    if false_zero:
        message = f"Your answers are right, but your totals give a moment to {false_zero.name[2:]}, a pin."
        marked.score.move_to(min(marked.score.total, NEARLY_FULL), message, false_zero.line)
    report = report_of(working.entries, *marked, variant, method)
    return replace(report, correct=False) if false_zero else report


def _false_zero(marked: _Marked, key: Key) -> Finding | None:
    """Among right answers, a table's total at a pin that a mistake has left other than zero.

    A row of totals is handed in whole, and a pin's zero is left unasked only because it goes without saying.
    """
    if share_right(marked.answers) < 1:
        return None
    totals = {each.name: each for each in marked.findings if each.cell and each.name}
    false = (each for each in totals.values() if each.verdict in (Verdict.WRONG, Verdict.CARRIED))
    return next((each for each in false if not key.analysis.values[each.name]), None)


def _mark(working: Working, key: Key, rules: Rules, method: Method) -> _Marked:
    variant, entries = key.variant, working.entries
    meanings = method.dialect.meanings(variant)
    asked = {asked_identity(name, meanings) for name in variant.ask if not is_diagram(name)}
    marking = best_marking(
        working, lambda meaning: method.theory(key, meaning, entries), method.choices, asked
    )
    theory = marking.judge.theory
    findings = sorted([*marking.findings, *mark_drawings(entries, marking)], key=lambda each: each.line)

    stated = [
        (each.relation, each)
        for each in findings
        if each.claim and each.relation.is_value and each.is_judged and not each.is_middle
        if each.claim.equation.is_numeric and theory.is_standard(each.relation.subject)
    ]
    given, drawn = given_answers(stated, meanings), {each.drawn: each for each in findings if each.drawn}
    answers = {name: given.get(name) or drawn.get(name) for name in variant.ask}

    # In the order of judging: a table's cells, or answers on top, are not worked in that of their lines.
    credit = credit_of(list(dict.fromkeys([*marking.judge.findings.values(), *findings])))
    needs = theory.needs(findings, credit.earned, marking.judge.tracer)
    # A row of a table is one wrong line, however many of its cells are wrong.
    wrong = {each.line if each.cell else each for each in with_verdict(findings, Verdict.WRONG)}
    is_flooded = marking.judge.is_flooded or len(wrong) > MAX_WRONG
    return _Marked(findings, answers, score_of(needs, answers, findings, credit, rules), is_flooded)


def _may_cost(marked: _Marked) -> bool:
    """Whether the final answers alone could possibly score more."""
    origins = {answer.origin for answer in marked.answers.values() if answer}
    # Wrong answers with no working earn at most half of what they would if right.
    most = (1 + share_right(marked.answers)) / 2
    has_working = any(each.origin not in origins for each in marked.findings)
    return bool(origins) and has_working and marked.score.total < most


def _answers_only(working: Working, marked: _Marked) -> Working:
    origins = {answer.origin for answer in marked.answers.values() if answer}
    kept = {answer.claim.equation for answer in marked.answers.values() if answer and answer.claim}
    entries = []
    for entry in working.entries:
        claims = [claim for claim in entry.claims if claim.equation in kept and not claim.equation.uses]
        entries.append(Entry(entry.statement, claims, drawing=entry.drawing if entry in origins else None))
    return working._replace(entries=entries)
