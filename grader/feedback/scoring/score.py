"""Adds the steps up to a score, and accounts for each mark that is lost."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean

from grader.feedback.judging.findings import Finding, Verdict, separate_mistakes
from grader.feedback.judging.theory import Need
from grader.feedback.mistake import listed
from grader.feedback.report import Loss, StepScore
from grader.feedback.rules import Rules
from grader.feedback.scoring.credit import Credit, Reason
from grader.feedback.titles import STEP_TITLES
from grader.mechanics.round_off import ROUND_OFF
from grader.notation.printing import name_text
from grader.notation.sketches import diagram_title, is_diagram

LEFT_AFTER_ONE_SLIP = 0.5
NEARLY_FULL = 0.99
# Diagrams and the other methods have no weights of their own, so each step takes those of its like.
_WEIGHTS = {
    "diagram": ("asked",),
    "curvature": ("fem",),
    "factors": ("member",),
    "distribution": ("equilibrium", "displacement"),
    "sway": ("equilibrium",),
    "tangent": ("member", "equilibrium", "displacement"),
    "conjugate": ("member", "equilibrium", "displacement"),
}

Answers = Mapping[str, Finding | None]


@dataclass
class Score:
    """The losses add up to what the `total` lacks."""

    total: float
    steps: list[StepScore]
    losses: list[Loss] = field(default_factory=list)

    def move_to(self, total: float, message: str, line: int | None = None) -> None:
        if abs(total - self.total) > ROUND_OFF:
            self.losses.append(Loss(round(self.total - total, 6), line, message))
            self.total = round(total, 6)


def share_right(answers: Answers) -> float:
    return fmean([bool(each and each.verdict is Verdict.CORRECT) for each in answers.values()])


def score_of(
    needs: Mapping[str, list[Need] | None],
    answers: Answers,
    findings: list[Finding],
    credit: Credit,
    rules: Rules,
) -> Score:
    right = share_right(answers)
    score = _by_steps({**needs, **_asked_needs(answers, credit)}, right, credit, rules)
    if right == 1:
        return score
    mistakes = _reaching(answers, findings)
    most = 1 - _unanswered(answers, score)
    for count, (first, *_) in enumerate(mistakes, 1):
        message = _least_cost(first.line, count, rules)
        score.move_to(min(score.total, max(most - count * rules.slip_cost, 0.0)), message, first.line)
    is_shown = not rules.require_working or None not in needs.values()
    if (
        len(separate_mistakes(findings)) == len(mistakes) == 1
        and is_shown
        and _is_carried_through(answers, findings, credit)
    ):
        least = min(LEFT_AFTER_ONE_SLIP, 1 - rules.slip_cost)
        score.move_to(
            max(score.total, least), f"One slip, rightly carried to the end, leaves {_percent(least)}."
        )
    score.move_to(min(score.total, NEARLY_FULL), "Full marks need every answer to be right.")
    return score


def _least_cost(line: int, count: int, rules: Rules) -> str:
    reach = f"The mistake on line {line} reaches"
    if count > 1:
        reach = f"With the one on line {line}, {count} mistakes reach"
    return f"{reach} an answer, so at least {_percent(min(count * rules.slip_cost, 1))} is lost in all."


def _unanswered(answers: Answers, score: Score) -> float:
    """The marks for answers that are not given. They are lost with or without a mistake."""
    weights = {step.step: step.weight for step in score.steps}
    steps = [_step_of(name) for name in answers]
    return sum(
        weights[step] / steps.count(step)
        for step, answer in zip(steps, answers.values(), strict=True)
        if not answer
    )


def _step_of(asked: str) -> str:
    return "diagram" if is_diagram(asked) else "asked"


def _percent(share: float) -> str:
    return f"{round(100 * share, 2):g}%"


def _asked_needs(answers: Answers, credit: Credit) -> dict[str, list[Need]]:
    needs: dict[str, list[Need]] = {}
    for name, answer in answers.items():
        is_right = answer is not None and answer.verdict is Verdict.CORRECT
        earned = credit.earned[answer] if answer and not is_right else float(is_right)
        what = diagram_title(name) if is_diagram(name) else name_text(name)
        needs.setdefault(_step_of(name), []).append(
            Need(f"your answer for {what}" if answer else what, answer, earned)
        )
    return dict(sorted(needs.items()))


def _by_steps(needs: Mapping[str, list[Need] | None], right: float, credit: Credit, rules: Rules) -> Score:
    weights = {
        step: sum(getattr(rules.weights, part) for part in _WEIGHTS.get(step, (step,))) for step in needs
    }
    if not any(weights.values()):
        weights[list(needs)[-1]] = 1.0
    score = Score(0.0, [])
    for step, results in needs.items():
        weight = weights[step] / sum(weights.values())
        if right == 1 and not rules.require_working:
            share = 1.0
        elif results is None:
            share = 0.0 if rules.require_working else right
            if weight:
                score.losses.append(Loss(round(weight * (1 - share), 6), None, _unwritten(step, rules)))
        else:
            share = fmean([need.earned for need in results])
            score.losses += _losses(step, results, weight / len(results), credit) if weight else []
        score.steps.append(StepScore(step, weight, share))
    score.total = round(sum(step.weight * step.share for step in score.steps), 6)
    return score


def _unwritten(step: str, rules: Rules) -> str:
    if rules.require_working:
        return f"{STEP_TITLES[step]}: this step is not written, and working is required."
    return f"{STEP_TITLES[step]}: this step is not written, so it earns only as your answers do."


def _losses(step: str, needs: list[Need], each: float, credit: Credit) -> list[Loss]:
    by_line: dict[tuple[int, str], float] = {}  # one line may be both a result and its use
    for need in needs:
        if need.finding and need.earned < 1:
            reason, line = credit.reasons.get(need.finding), need.finding.line
            place = line, f"Line {line}, {need.what}, {reason.value if reason else 'is partly right'}."
            by_line[place] = by_line.get(place, 0.0) + each * (1 - need.earned)
    losses = [Loss(round(marks, 6), line, message) for (line, message), marks in by_line.items()]
    if missing := [need for need in needs if not need.finding and need.earned < 1]:
        what = listed(list(dict.fromkeys(need.what for need in missing)))
        marks = round(each * sum(1 - need.earned for need in missing), 6)
        losses.append(Loss(marks, None, f"{STEP_TITLES[step]}: no line gives {what}."))
    return losses


def _reaching(answers: Answers, findings: list[Finding]) -> list[list[Finding]]:
    """The separate mistakes that some answer that is not right comes from."""
    waiting = [each for each in answers.values() if each and each.verdict is not Verdict.CORRECT]
    reached = set(waiting)
    while waiting:
        sources = set(waiting.pop().sources) - reached
        reached |= sources
        waiting += sources
    mistakes = [group for group in separate_mistakes(findings) if reached.intersection(group)]
    return [group for group in mistakes if group[0].diagnosis.code != "rounding"]


def _is_carried_through(answers: Answers, findings: list[Finding], credit: Credit) -> bool:
    """Whether there is working, and every answer is right or was reached by a real attempt."""
    given = [answer for answer in answers.values() if answer]
    has_working = any(
        each not in given and not each.is_formula and each in credit.attempts for each in findings
    )
    is_reached = all(
        each in credit.attempts and credit.reasons.get(each) is not Reason.TRIVIAL for each in given
    )
    return has_working and is_reached and len(given) == len(answers)
