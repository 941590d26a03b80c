"""Verdicts as the student types. They use no attempt and give no score, so where they are offered matters."""

import math
from dataclasses import replace
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader import methods
from grader.course.disclosure import ALL_HINTS, Disclosure, ShownReport, shown_report
from grader.course.problems.versions import parsed
from grader.course.submissions.marking import rules_of
from grader.course.submissions.standing import standing_on, standings
from grader.course.submissions.variants import answers_to, graded_variants, variant_of
from grader.feedback import Rules
from grader.problem import Variant
from grader.storage.refusal import Refusal
from grader.storage.tables import CourseProblem, ProblemSet, SetItem, StoredVariant

# A problem that gives the same answers for each of these seeds is taken to have no others.
_SEEDS = (1, 2, 3)


def is_offered(db: Session, stored: StoredVariant, now: datetime) -> bool:
    return _disclosure(db, stored, now) is not None


def check(db: Session, stored: StoredVariant, text: str, now: datetime) -> ShownReport:
    """With every hint that the set gives, since there is no attempt to open them on."""
    disclosure = _disclosure(db, stored, now)
    if disclosure is None:
        raise Refusal("These numbers are checked only when you submit.")
    rules = rules_of(stored.item.problem_set) if stored.item else Rules()
    variant = variant_of(stored)
    report = methods.check(variant, _without_empty_rows(variant, text), rules, scored=False).to_dict()
    return replace(shown_report(report, replace(disclosure, score=False), ALL_HINTS), steps=[], losses=[])


def _without_empty_rows(variant: Variant, text: str) -> str:
    """Blank cells count as zeros, but the empty rows at the foot of a table claim nothing yet."""
    if not methods.table_columns(variant):
        return text
    rows = {line.line: line for line in methods.preview(variant, text).lines if line.cells}
    lines = text.split("\n")
    for number in sorted(rows, reverse=True):
        is_last = number + 1 not in rows
        if is_last and not any(cell.text for cell in rows[number].cells):
            lines[number - 1] = ""
            del rows[number]
    return "\n".join(lines)


def _disclosure(db: Session, stored: StoredVariant, now: datetime) -> Disclosure | None:
    standing = standing_on(db, stored, now)
    if stored.enrolment.is_staff:
        return standing.disclosure
    is_allowed = stored.is_practice or (stored.item is not None and stored.item.problem_set.live_check)
    if not (is_allowed and standing.disclosure.hints) or _would_probe(db, stored, standing.disclosure, now):
        return None
    return standing.disclosure


def _would_probe(db: Session, stored: StoredVariant, offered: Disclosure, now: datetime) -> bool:
    """Whether the student has, or will have, graded work with these answers in a set that tells them less.

    That happens when one problem is in two sets, or when a parameter does not change the answers.
    """
    items = db.scalars(
        select(SetItem).filter_by(problem_id=stored.version.problem_id).join(SetItem.problem_set)
    ).all()
    sets = list(dict.fromkeys(item.problem_set for item in items))
    for in_set in standings(db, stored.enrolment, sets, now):
        for graded in in_set.items:
            tells_as_much = in_set.problem_set.live_check and graded.disclosure.hints >= offered.hints
            if graded.item not in items or in_set.is_closed or tells_as_much:
                continue
            own = [variant_of(one) for one in graded_variants(db, stored.enrolment_id, graded.item)]
            if own and any(_same_answers(variant_of(stored), other, in_set.problem_set) for other in own):
                return True
            if not own and _is_inevitable(variant_of(stored), graded.item.problem, in_set.problem_set):
                return True
    return False


def _is_inevitable(variant: Variant, problem: CourseProblem, problem_set: ProblemSet) -> bool:
    draws = (parsed(problem.latest.source).variant(seed) for seed in _SEEDS)
    return all(_same_answers(variant, drawn, problem_set) for drawn in draws)


def _same_answers(variant: Variant, graded: Variant, problem_set: ProblemSet) -> bool:
    answers, tolerance = answers_to(variant), problem_set.tolerance or graded.tolerance
    return all(
        math.isclose(answers.get(name, 0.0), value, rel_tol=tolerance)
        for name, value in answers_to(graded).items()
    )
