"""Slope-deflection equations, compared coefficient by coefficient."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grader.feedback.judging.theory import Case
from grader.feedback.mistake import Diagnosis, Mistake, called, listed
from grader.feedback.quantity import quantity
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.mechanics.linear import Form
from grader.mechanics.method import EndEquation
from grader.mechanics.round_off import FINE_ROUND_OFF
from grader.methods.slope_deflection.attempt import Attempt
from grader.methods.slope_deflection.diagnosis.inquiry import Inquiry
from grader.methods.slope_deflection.mistakes.catalogue import likelihood
from grader.methods.slope_deflection.mistakes.presentation import rounding
from grader.methods.slope_deflection.mistakes.slip import NO_SLIP, Slip
from grader.methods.slope_deflection.routes import routes
from grader.notation.naming.names import Kind

# An equation whose every term is within this many tolerances is only rounded too far.
_COARSE = 4


def diagnose(case: Case, inquiry: Inquiry) -> Diagnosis:
    key, own, end = inquiry.key, inquiry.own, case.relation.subject.place
    member, written = key.structure.member_of[end], _Written(case.relation, own)
    if end in key.method.known_moments:
        cause = f"the moment of {called(member, key.structure)} is wrong"
        why = "An overhang is a cantilever: take moments of its loads about its support, and mind the sign."
        return Diagnosis((Mistake("joint-moment", Step.MEMBER, cause, why, "", (member.name,), (end[0],)),))
    # A fixed-end moment that stands just above has been miscopied, not worked out wrongly.
    is_stated = any(name.place == end for name in own.fems)
    found = dict.fromkeys(slip for slip, _ in written.slips(inquiry))
    if fitting := [slip for slip in found if not (is_stated and slip.step is Step.FEM)]:
        if len({slip.code for slip in fitting}) > 1:
            fitting.sort(key=lambda slip: -_agreement(slip, case.relation, inquiry))
        both = listed([f"M_{each}" for each in member.ends])  # only this line has been seen
        fitting = [replace(slip, cause=slip.cause.replace(both, f"M_{end}")) for slip in fitting]
        return Diagnosis(tuple(fitting), inferred=fitting[0].step is Step.FEM)
    return _by_parts(written, inquiry, is_stated=is_stated)


def hides_slip(case: Case, inquiry: Inquiry) -> bool:
    """A wrong stiffness is hidden at a pin, where the moment is zero, but shows at the other end."""
    own, relation, key = inquiry.own, case.relation, inquiry.key
    if relation.subject.place in key.method.known_moments:
        return False
    written = _Written(relation, own)
    if written.matches(NO_SLIP) or _Written(relation, inquiry.truth).matches(NO_SLIP):
        return False
    point, least = key.analysis.point, 1e-6 * key.scale(Kind.MOMENT)
    for slip, equation in written.slips(inquiry):
        unslipped = own.equation(written.end, written.end in slip.pinned).form()
        is_in_both = len(slip.edits) > 1 and _agreement(slip, relation, inquiry) > _agreement(
            NO_SLIP, relation, inquiry
        )
        if is_in_both or abs((equation.form() - unslipped) @ point) > least:
            return True
    return False


def is_fitted(case: Case, inquiry: Inquiry) -> bool:
    """Any true equation is the member's own plus some of the balances. A shortcut leaves one of them unused.

    So 3EI/L uses up the balance at the pin, and a sliding end that of the storey.
    """
    key, written = inquiry.key, _Written(case.relation, inquiry.truth)
    if written.end in key.method.known_moments or not key.size or written.matches(NO_SLIP):
        return False
    true = key.method.equation(written.end).form()[:-1] / key.column_sizes
    balances = key.analysis.equations[:, :-1] / key.column_sizes
    shares = np.linalg.solve(balances.T, written.form[:-1] / key.column_sizes - true)
    least = np.abs(shares * np.linalg.norm(balances, axis=1)).min()
    return bool(least > _COARSE * key.slack * np.linalg.norm(true))


def excuse(case: Case, inquiry: Inquiry) -> str:
    """With L left as a letter, EI and ψ may be the member's own: this is the formula, not yet its use."""
    key, relation = inquiry.key, case.relation
    end = relation.subject.place
    if (
        "L" not in case.claim.equation.letters
        or not relation.subject.is_end_moment
        or end in key.method.known_moments
    ):
        return ""
    member = key.structure.member_of[end]
    chord, multiple = quantity(f"psi_{member.name}"), member.rigidity / key.variant.stiffness.base
    relation = relation.renamed({quantity("psi"): (chord, 1.0), quantity("Delta"): (chord, member.length)})
    stiffer = relation.rescaled(lambda name: multiple if name.is_movement else 1.0)
    is_formula = any(_Written(each, inquiry.truth).matches(NO_SLIP) for each in (relation, stiffer))
    return "Not checked: it is the general formula, with no numbers in it yet." if is_formula else ""


class _Written:
    """A member equation as a form in the unknowns, to be set beside those that slips give."""

    def __init__(self, relation: Relation, own: Attempt) -> None:
        self.own, self.end, filled = own, relation.subject.place, own.with_fems(relation)
        self.form = own.solved(filled)
        doubts = Relation({name: filled.rounding.get(name, 0.0) for name in filled.terms}, 0.0)
        self.rounding = own.spread(doubts, without=relation.subject) / abs(filled.terms[relation.subject])

    def equations(self, slip: Slip = NO_SLIP) -> Iterator[EndEquation]:
        """The equations that follow from the student's lines by each route."""
        own, end = self.own, self.end
        for pinned in routes(own.key.method, end):
            if end in slip.edits and pinned != (end in slip.pinned):
                continue
            equation = own.equation(end, pinned, slip)
            yield equation
            for name, stated in own.fems.items() if not slip.fems else ():
                if stated.is_wrong and name.place == end:
                    # A wrong value does not say which kind of fixed-end moment it was meant to be.
                    plain = own.equation(end, pinned)
                    extra, moved = equation.fem - plain.fem, plain.constant - plain.fem
                    for included in dict.fromkeys((0.0, plain.carry_over, moved)):
                        yield equation._replace(fem=stated.value + extra - included)

    def matches(self, slip: Slip) -> bool:
        return any(map(self.is_equation, self.equations(slip)))

    def is_equation(self, equation: EndEquation) -> bool:
        key, form = self.own.key, equation.form()
        spread = np.abs(form)
        moved = form[-1] - equation.fem - equation.carry_over
        spread[-1] = abs(equation.fem) + abs(equation.carry_over) + abs(moved)
        allowed = np.maximum(key.slack * 1.000001 * spread, self.rounding) + FINE_ROUND_OFF * np.abs(
            self.form
        )
        allowed[-1] = max(allowed[-1], key.band("FEM", 0.0))
        if key.symmetries:
            return bool((np.abs((self.form - form) @ key.reduction) <= allowed @ np.abs(key.reduction)).all())
        return bool((np.abs(self.form - form) <= allowed).all())

    def slips(self, inquiry: Inquiry) -> Iterator[tuple[Slip, EndEquation]]:
        key, end = inquiry.key, self.end
        member = key.structure.member_of[end]
        slips = [slip for way in routes(key.method, end) for slip in inquiry.catalogue.of_member(member, way)]
        for slip in sorted(dict.fromkeys(slips), key=likelihood):
            if end in slip.edits or not slip.edits:
                yield from ((slip, each) for each in self.equations(slip) if self.is_equation(each))

    def is_rescaled(self, equation: EndEquation) -> bool:
        true: Form = equation.form()[:-1]
        factor = float(self.form[:-1] @ true) / (float(true @ true) or 1.0)
        return factor > 0 and self.is_equation(equation._replace(stiffness=equation.stiffness * factor))


def _agreement(slip: Slip, relation: Relation, inquiry: Inquiry) -> int:
    """Whether the slip also accounts for the member's other equation."""
    far = f"M_{relation.subject.place[::-1]}"
    others = [
        claim.first for claim in inquiry.claims if claim.step is Step.MEMBER and claim.first.subject == far
    ]
    return sum(
        _Written(other, inquiry.own).matches(slip) for other in others[-3:] if inquiry.own.knows(other)
    )


def _by_parts(written: _Written, inquiry: Inquiry, *, is_stated: bool) -> Diagnosis:
    """No slip gives this very equation, so say which of its parts is off."""
    key, end = inquiry.key, written.end
    members, turning = (key.structure.member_of[end].name,), key.size - len(key.method.modes)
    remark = "Compare it, term by term, with the general equation."
    for equation in written.equations():
        form = equation.form()
        gaps, allowed = np.abs(written.form - form), key.slack * np.abs(form)
        agrees = gaps <= np.maximum(allowed, written.rounding)
        if (gaps <= _COARSE * allowed).all():
            return Diagnosis((rounding(Step.MEMBER),))
        if agrees[:-1].all() and is_stated and not equation.chord[-1]:
            cause, why = "the fixed-end moment is miscopied", "Copy it again, with its sign."
            return Diagnosis((Mistake("algebra", Step.MEMBER, cause, why, members=members),))
        if agrees[:-1].all():
            remark = "The rotation terms are right, but the constant is not: check the fixed-end moment"
            remark += " and the settlement term." if equation.chord[-1] else "."
        elif agrees[:turning].all() and agrees[-1]:
            cause, why = f"the ψ term in M_{end} has the wrong size", "The other terms are right."
            return Diagnosis((Mistake("psi-value", Step.MEMBER, cause, why, members=members),))
        elif written.is_rescaled(equation):
            cause, why = f"the stiffness factor is wrong in M_{end}", "Check this member's I and L."
            why += "" if key.variant.stiffness.is_letter else " Check the value and units of EI too."
            return Diagnosis((Mistake("stiffness", Step.MEMBER, cause, why, members=members),))
    return Diagnosis(remark=remark)
