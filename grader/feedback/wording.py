"""Puts a finding into words. Nothing here has access to a reference value."""

from grader.feedback.interface import Method
from grader.feedback.judging.findings import Finding, Place
from grader.feedback.mistake import EVERYDAY, Diagnosis, Mistake, listed, sentence
from grader.feedback.quantity import Quantity
from grader.feedback.steps import Step
from grader.feedback.titles import STEP_TITLES
from grader.problem import Variant

_MOST_LINES_NAMED = 6


def source_lines(finding: Finding) -> list[int]:
    """Its sources on other lines. The middle of its own chain passes on the lines that it came from."""
    lines, waiting, seen = set(), list(finding.sources), set()
    own = finding.line
    while waiting:
        source = waiting.pop()
        if (line := source.line) != own:
            lines.add(line)
        elif source not in seen:
            seen.add(source)
            waiting += source.sources
    return sorted(lines)


def rivals(diagnosis: Diagnosis) -> list[Mistake]:
    """The likeliest slip of each other kind that fits as well."""
    by_code = {slip.code: slip for slip in reversed(diagnosis.slips)}
    return [
        slip for slip in diagnosis.slips[1:] if by_code[slip.code] is slip and slip.code != diagnosis.code
    ]


def why_carried(sources: list[int]) -> str:
    return f"This follows from {_lines(sources) or 'your earlier lines'}."


def what_is_wrong(finding: Finding, method: Method) -> str:
    diagnosis, traced = finding.diagnosis, _traced(finding)
    if not diagnosis.slips and finding.drawn and diagnosis.remark:
        return diagnosis.remark
    if not diagnosis.slips:
        opening = traced or "This is not right, and no single common mistake explains it."
        return f"{opening} {diagnosis.remark}".strip()
    slip, others = diagnosis.slips[0], rivals(diagnosis)[:2]
    if diagnosis.inferred:
        return _inferred(slip, others, method)
    if slip.code in EVERYDAY and traced and (finding.term is not None or not finding.relation.is_value):
        return traced if finding.term is not None else f"{traced} {slip.why}"
    causes = [other.cause for other in others if other.code not in EVERYDAY and other.cause != slip.cause]
    also = [f"The same comes out if {cause}." for cause in causes[:1]]
    # A term that only shows once other lines are put into a law is not one that the student left out.
    is_law = finding.step is Step.EQUILIBRIUM and not finding.main
    if is_law and finding.term and finding.term.is_movement and _has_no_movement(finding):
        traced = ""
    return " ".join(filter(None, [sentence(slip.cause), slip.why, *also, traced]))


def _has_no_movement(finding: Finding) -> bool:
    return not any(name.is_movement for name in finding.relation.terms)


def term_name(term: Quantity | None) -> str | None:
    return None if term is None else str(term) or "constant"


def where_to_look(finding: Finding, place: Place, step: Step) -> str:
    title = STEP_TITLES[step][0].lower() + STEP_TITLES[step][1:]
    at = f" of {listed(place.members)}" if place.members else ""
    at = f" at joint {listed(place.joints)}" if place.joints else at
    at = f" at end {place.end}" if place.end else at
    if finding.diagnosis.inferred:
        return f"Line {finding.line} is the first that is off, but look further back: {title}{at}."
    return f"Look at line {finding.line}: {title}{at}."


def how_to(step: Step, place: Place, variant: Variant, method: Method) -> str:
    """What is particular to this place, and then the step in general."""
    nearest = Step.DIAGRAM if step is Step.CURVATURE else Step.DISPLACEMENT
    general = method.how_to.get(step) or method.how_to[nearest]
    if variant.clockwise:
        general = general.format(sense="clockwise", left="a minus sign", right="a plus sign")
    else:
        general = general.format(sense="counterclockwise", left="a plus sign", right="a minus sign")
    return f"{method.particulars(step, place, variant)}\n{general}".strip()


def _traced(finding: Finding) -> str:
    """Which lines it should come from, and which term does not."""
    if finding.cell:
        return ""  # its mistake names the cells that it should come from
    is_within = finding.main is not None and finding.main.line == finding.line
    lines = "the part before its last equals sign" if is_within else _lines(source_lines(finding))
    if not lines or (is_within and finding.relation.is_value):
        return ""
    opening, term = f"Line {finding.line} should come from {lines}.", finding.term
    if term is None:
        return opening
    if term and term not in finding.relation.terms:
        is_number = len(finding.relation.terms) == 1
        fault = (
            f"The number put in for {term.text} does not" if is_number else f"Its {term.text} term is missing"
        )
        return f"{opening} {fault}; the rest {'does' if is_number else 'is right'}."
    others = "the others do" if len(finding.relation.terms) > 1 else "the rest does"
    return f"{opening} Its {f'{term.text} term' if term else 'constant'} does not; {others}."


def _lines(numbers: list[int]) -> str:
    if len(numbers) > _MOST_LINES_NAMED:
        return f"your equations from line {numbers[0]} to line {numbers[-1]}"
    if len(numbers) > 1:
        return f"lines {listed([str(each) for each in numbers])}"
    return f"line {numbers[0]}" if numbers else ""


def _inferred(slip: Mistake, others: list[Mistake], method: Method) -> str:
    text = f"Your numbers are what comes out if {slip.cause}. {slip.why}"
    if others:
        text += f" They also come out if {', or if '.join(other.cause for other in others)}."
        if slip.step in method.to_show:
            text += f" Write {method.to_show[slip.step].format(_named(slip))}, which will tell these apart."
    return text


def _named(slip: Mistake) -> str:
    if slip.step is Step.EQUILIBRIUM:
        return f"joint {slip.joints[0]}" if slip.joints else "the sway"
    return listed(slip.members)
