"""What an author is shown of a problem: a thumbnail, a sample variant, and the lint result."""

from dataclasses import dataclass
from functools import lru_cache

from flask import render_template, request
from markupsafe import Markup

from grader.course.problems.versions import parsed
from grader.drawing import thumbnail
from grader.methods.linting import Lint, lint
from grader.problem import Problem, ProblemError, Variant
from grader.web.common.waiting import report_progress, send_to_queue

_LAST_SEED = 10**6
# Vetting the first draw of a larger frame would hold up its page for a second or more.
_MOST_MEMBERS_VETTED = 12


@dataclass(frozen=True)
class Sample:
    """One draw. It has no variant if the draw failed, and then `fault` says why."""

    seed: int
    variant: Variant | None = None
    fault: str = ""


def seed_asked() -> int:
    return min(max(request.args.get("sample", 1, type=int), 1), _LAST_SEED)


def sample(problem: Problem, seed: int) -> Sample:
    try:
        is_large = problem.member_count > _MOST_MEMBERS_VETTED
        return Sample(seed, problem.unvetted_variant(seed) if is_large else problem.variant(seed=seed))
    except ProblemError as error:
        return Sample(seed, fault=error.cause)


@lru_cache(maxsize=512)
def picture(source: str) -> Markup:
    """The thumbnail of a stored problem, whose first draw is known to succeed."""
    return thumbnail(parsed(source).unvetted_variant())


def lint_html(source: str) -> str:
    """A page that asks for the `progress` has this made on the queue."""
    parsed(source)  # a fault in the text is named at once
    send_to_queue()
    return render_template("authoring/_lint.html", lint=_linted(source))


@lru_cache(maxsize=64)
def _linted(source: str) -> Lint:
    return lint(parsed(source), report_progress)
