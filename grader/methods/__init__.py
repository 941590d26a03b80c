"""The methods that a problem may set, and the checker with the problem's method handed to it."""

from collections.abc import Mapping

from grader.feedback import Preview, Report, Rules, checking
from grader.feedback.guidance import advice, guided
from grader.feedback.reading.preview import preview_of
from grader.feedback.reading.working import read_working
from grader.feedback.solution import WorkedSolution
from grader.feedback.solution.writing_out import written_out
from grader.methods.registry import method_of
from grader.methods.slope_deflection.writing import slips_of, write_working
from grader.problem import Variant

__all__ = [
    "check",
    "guided_form",
    "guided_text",
    "next_step",
    "preview",
    "slips_of",
    "table_columns",
    "worked_solution",
    "write_working",
]


def check(variant: Variant, working: str, rules: Rules, *, scored: bool = True) -> Report:
    return checking.check(variant, working, rules, method_of(variant), scored=scored)


def preview(variant: Variant, working: str) -> Preview:
    dialect = method_of(variant).dialect
    return preview_of(read_working(variant, working, dialect).entries, dialect.meanings(variant))


def table_columns(variant: Variant) -> list[str]:
    """The member ends that head the method's table, joint by joint. Empty if the method has no table."""
    return method_of(variant).dialect.columns(variant)


def next_step(variant: Variant, working: str) -> str:
    return advice.next_step(variant, working, method_of(variant))


def guided_form(variant: Variant, working: str) -> guided.GuidedForm:
    return guided.guided_form(variant, working, method_of(variant))


def guided_text(variant: Variant, values: Mapping[str, str], other: str, base: str = "") -> str:
    return guided.guided_text(variant, values, other, base, method_of(variant))


def worked_solution(variant: Variant) -> WorkedSolution:
    return written_out(variant, method_of(variant).sections)
