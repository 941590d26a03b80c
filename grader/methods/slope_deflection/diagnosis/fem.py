"""Fixed-end moments."""

from grader.feedback.judging.theory import Case
from grader.feedback.mistake import Diagnosis, Mistake, called
from grader.feedback.quantity import CONSTANT, Rank
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.methods.slope_deflection.diagnosis.inquiry import Inquiry
from grader.methods.slope_deflection.mistakes.presentation import is_rounded, rounding, unit_slip
from grader.methods.slope_deflection.mistakes.slip import Slip
from grader.methods.slope_deflection.routes import fem_kinds, routes

_BOOKS_DIFFER = "Not checked: books differ on what this fixed-end moment includes."


def diagnose(case: Case, inquiry: Inquiry) -> Diagnosis:
    key, relation, end = inquiry.key, case.relation, case.relation.subject.end
    if not end:
        return Diagnosis(remark="Work out each fixed-end moment from its own member's loads.")
    member, value = key.structure.member_of[end], inquiry.own.fem_value(relation)
    truths, name = list(fem_kinds(key.method, end).values()), called(member, key.structure)
    if end in key.method.known_moments:
        why = "An overhang is a cantilever: take moments of its loads about its support."
        code = "fem-sign" if abs(value + truths[0]) <= key.band("FEM", value) else "joint-moment"
        return Diagnosis(
            (Mistake(code, Step.FEM, f"the moment of {name} is wrong", why, members=(member.name,)),)
        )
    slips = inquiry.catalogue.of_fems(member)
    if key.structure.settlements:
        slips = [*slips, *inquiry.catalogue.of_chord(member)]
    if fitting := [slip for slip in slips if _explains(slip, relation, inquiry)]:
        given = [claim.first for claim in inquiry.claims if claim.step is Step.FEM and not claim.standing]
        others = [other for other in given if other.subject.place == end.opposite and other.is_value][-3:]
        fitting.sort(key=lambda slip: -sum(_explains(slip, other, inquiry) for other in others))
        if not others:  # say nothing of an end that has not been seen
            fitting.sort(key=lambda slip: not (slip.code == "fem-sign" and slip.tag.startswith("end")))
        return Diagnosis(tuple(fitting))
    if not member.loads and not any(truths):
        why = "It has no load between its ends; a load at a joint belongs in the equilibrium equations."
        cause = f"{name} is given a fixed-end moment"
        return Diagnosis((Mistake("fem-formula", Step.FEM, cause, why, members=(member.name,)),))
    for truth in truths:
        if is_rounded(value, truth, key.band("FEM", truth)):
            return Diagnosis((rounding(Step.FEM),))
        if slip := unit_slip([(value, truth)], Step.FEM, key):
            return Diagnosis((slip,))
    return Diagnosis(remark="Check each load's formula, its length and its position.")


def excuse(case: Case, inquiry: Inquiry) -> str:
    """Books differ on these: a pinned end's zero, and the settlement's share on its own."""
    relation, end, key = case.relation, case.relation.subject.end, inquiry.key
    if any(name.rank is not Rank.FIXED_END_MOMENT for name in relation.terms):
        return _BOOKS_DIFFER
    if not end:
        return ""
    value, kinds = inquiry.own.fem_value(relation), fem_kinds(key.method, end)
    shares = [0.0] if end in key.method.pins else []
    if key.structure.member_of[end].loads:
        shares += [
            true - kinds[kind._replace(settlement=False)] for kind, true in kinds.items() if kind.settlement
        ]
    return _BOOKS_DIFFER if any(abs(value - share) <= key.band("FEM", share) for share in shares) else ""


def _explains(slip: Slip, relation: Relation, inquiry: Inquiry) -> bool:
    key, end = inquiry.key, relation.subject.place
    value, room = inquiry.own.fem_value(relation), relation.rounding.get(CONSTANT, 0.0)
    room = min(room, 2 * key.slack * abs(value))
    for pinned in routes(key.method, end):
        equation = inquiry.truth.equation(end, pinned, slip)
        for slipped in {equation.fem, equation.fem + equation.carry_over, equation.constant}:
            if abs(value - slipped) <= max(key.slack * abs(slipped), room):
                return True
    return False
