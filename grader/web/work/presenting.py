"""What the pages about a student's work share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flask import abort, request
from markupsafe import Markup, escape

from grader.course.disclosure import ShownReport, shown_report
from grader.course.problems.versions import parsed
from grader.course.submissions.handing_in import all_read, is_bare, storable
from grader.course.submissions.standing import VariantStanding
from grader.course.submissions.variants import variant_of
from grader.drawing import describe, figure
from grader.feedback import STEP_TITLES, PreviewLine
from grader.methods import guided_text, preview
from grader.notation import name_mathml
from grader.notation.sketches import diagram_title, is_diagram
from grader.problem import Variant
from grader.storage import clock
from grader.storage.tables import Status, StoredVariant, Submission

_PROMPT_SECONDS = 3
_STAMP, _MOST_STAMPS = re.compile("[a-z0-9]{0,32}"), 100


@dataclass(frozen=True)
class Statement:
    variant: Variant
    figure: Markup
    description: str
    asked: list[Markup]


def statement_of(stored: StoredVariant) -> Statement:
    variant = variant_of(stored)
    drawn = _figure(stored.version.source, tuple(stored.parameters.items()))
    return Statement(variant, drawn, describe(variant), typeset(variant.ask))


@lru_cache(maxsize=48)
def _figure(source: str, parameters: tuple[tuple[str, float], ...]) -> Markup:
    """Kept, because a student goes to and fro between pages that all show it."""
    return figure(parsed(source).with_values(dict(parameters)))


def typeset(names: Any) -> list[Markup]:
    return [escape(diagram_title(name)) if is_diagram(name) else Markup(name_mathml(name)) for name in names]


def posted() -> dict[str, Any]:
    body = request.get_json(silent=True)
    return body if isinstance(body, dict) else abort(400, "Send a JSON object.")


def posted_working(stored: StoredVariant) -> str:
    """From free working, {"text"}, or from the guided form, {"values", "other"} and perhaps "base"."""
    match posted():
        case {"text": str(text)}:
            return storable(text)
        case {"values": dict(values), "other": str(other)} if all(
            isinstance(v, str) for v in values.values()
        ):
            storable("".join([other, *values.values()]))
            return storable(
                guided_text(variant_of(stored), values, other, storable(str(posted().get("base", ""))))
            )
    abort(400, "Send the working as text, or as the guided form's values.")


def unarranged_working(stored: StoredVariant) -> str:
    """The guided form's boxes and then its other lines, for when there is no time to put those in place."""
    form = posted()
    return storable(f"{guided_text(variant_of(stored), form['values'], '')}\n{form['other']}")


def posted_stamps() -> tuple[list[str], str | None]:
    """The stamps of the drafts that a tab may write over, and the stamp of its own."""
    over, stamp = posted().get("over", [""]), posted().get("stamp", "")
    if not (isinstance(over, list) and len(over) <= _MOST_STAMPS) or not all(
        isinstance(one, str) and _STAMP.fullmatch(one) for one in (stamp, *over)
    ):
        abort(400, f"A stamp is up to 32 letters and digits, and “over” lists at most {_MOST_STAMPS}.")
    return over, stamp or None


@dataclass(frozen=True)
class AttemptView:
    submission: Submission
    # None for practice, and for work that used no attempt.
    number: int | None
    # The share of its score that it keeps after penalties.
    factor: float
    report: ShownReport | None
    # Why it is held, if it is.
    unread: list[PreviewLine]
    is_bare: bool = False
    unanswered: Sequence[str] = ()

    @property
    def is_slow(self) -> bool:
        return (clock.now() - self.submission.arrived_at).total_seconds() > _PROMPT_SECONDS

    @property
    def missing(self) -> list[Markup]:
        return typeset(self.report.missing if self.report else self.unanswered)

    @property
    def steps(self) -> list[tuple[str, float, float]]:
        """The title, weight and share earned of each step that is scored."""
        steps = self.report.steps if self.report else []
        return [(STEP_TITLES.get(s["step"], s["step"].capitalize()), s["weight"], s["share"]) for s in steps]


def attempt_view(submission: Submission, standing: VariantStanding) -> AttemptView:
    graded, number, factor, report = standing.graded, None, 1.0, None
    if graded and submission in graded.attempts:
        number = graded.attempts.index(submission) + 1
        factor = graded.terms.factor(number, submission.arrived_at)
    if submission.was_marked and submission.report:
        report = shown_report(submission.report, standing.disclosure, submission.hints_opened)
    elif submission.status is Status.HELD and not submission.lacks_paper:
        read = preview(variant_of(submission.variant), submission.text)
        unread = [one for one in read.lines if one.kind == "unreadable"]
        bare = is_bare(submission.variant, read)
        unanswered = read.unanswered if unread or all_read(read.lines) else []
        return AttemptView(submission, number, factor, None, unread, bare, unanswered)
    return AttemptView(submission, number, factor, report, [])
