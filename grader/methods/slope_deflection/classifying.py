"""Says which step of the method each claim belongs to, from its shape and its place."""

from grader.feedback.quantity import Quantity, Rank
from grader.feedback.reading.claims import Claim, Entry, claims_of
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.methods.slope_deflection.relative import holds_rigidity, implied_rigidity
from grader.problem import Variant


def is_alias(name: Quantity) -> bool:
    """Whether this is a sway unknown that a student may define: psi, psi_1, Delta, Delta_2, Delta_AB."""
    return name.stem == "Delta" or (name.stem == "psi" and not name.end)


def assign_steps(entries: list[Entry], variant: Variant) -> None:
    claims = claims_of(entries)
    if rigidity := implied_rigidity(claims, variant):
        last = {claim.first.subject: claim.chain for claim in claims if claim.first.is_value}
        answers = {
            claim
            for claim in claims
            if claim.first.subject in variant.ask and claim.chain == last.get(claim.first.subject)
        }
        for claim in claims:
            # A settlement, its chord rotation and an asked rotation are in their own units all the same.
            is_plain = claim.first.is_value and (
                step_of(claim.first, variant) is Step.KINEMATICS or claim in answers
            )
            claim.take_rigidity(1.0 if is_plain or holds_rigidity(claim) else rigidity)
    sort_into_steps(claims, variant)


def sort_into_steps(claims: list[Claim], variant: Variant) -> None:
    for claim in claims:
        claim.step = step_of(claim.first, variant)
    _find_pin_equations(claims, variant)


def step_of(relation: Relation, variant: Variant) -> Step:
    names, subject = list(relation.terms), relation.subject
    ranks = sorted([name.rank for name in names])
    if subject and subject.rank is Rank.FIXED_END_MOMENT:
        return Step.FEM
    if ranks and ranks[-1] > Rank.END_MOMENT:
        return Step.FORCE
    if subject.is_end_moment and subject in names and ranks.count(subject.rank) == 1:
        return Step.MOMENT if len(names) == 1 else Step.MEMBER
    if ranks and ranks[-1] > Rank.CHORD:
        return Step.FEM if set(ranks) == {Rank.FIXED_END_MOMENT} else Step.EQUILIBRIUM
    if any(name.is_between_joints for name in names):
        return Step.TANGENT
    if any(name.stem.endswith("'") for name in names):
        return Step.CONJUGATE
    free = [name for name in names if _is_free(name, variant)]
    if len(names) == len(free) == 1 and not subject:
        return Step.EQUILIBRIUM
    turning = [name for name in free if name.stem == "theta"]
    if not free or not (turning or relation.constant):
        return Step.KINEMATICS
    if len(names) > 1 and not turning and variant.structure.settlements:
        return Step.KINEMATICS
    return Step.DISPLACEMENT if relation.is_value else Step.EQUILIBRIUM


def _is_free(name: Quantity, variant: Variant) -> bool:
    """Whether it must be solved for, and not just read from the supports."""
    if is_alias(name) or name in variant.analysis.method.unknowns:
        return True
    form = variant.quantities.movement(name)
    on_overhang = not variant.structure.overhangs.keys().isdisjoint(name.joints)
    return form is None or on_overhang or any(form.tolist()[:-1])


def _find_pin_equations(claims: list[Claim], variant: Variant) -> None:
    """M_CB = 0 at a pin is that joint's equation, when it comes before the displacements."""
    method = variant.analysis.method
    steps = [claim.step for claim in claims]
    statics = {*method.pins, *method.known_moments}
    if Step.DISPLACEMENT in steps:
        # θ_C = 0 at a pin, written at the start, is an assumption and not yet a result.
        solved = [
            at for at, claim in enumerate(claims) if claim.step is Step.DISPLACEMENT and claim.first.value
        ]
        stop = solved[0] if solved else steps.index(Step.DISPLACEMENT)
    elif Step.MEMBER in steps or Step.EQUILIBRIUM in steps:
        answers = (
            index
            for index, claim in enumerate(claims)
            if claim.step is Step.MOMENT and claim.first.subject.end not in statics
        )
        stop = next(answers, len(claims))
    else:
        return
    answered = {claim.first.subject for claim in claims[stop:] if claim.step is Step.MOMENT}
    written = set()
    for claim in claims[:stop]:
        name = claim.first.subject
        if claim.step is Step.MEMBER:
            written.add(name)
        elif claim.step is Step.MOMENT and name.end in statics:
            claim.step = Step.EQUILIBRIUM if name.end in method.pins else Step.MEMBER
        elif claim.step is Step.MOMENT and name in answered and Step.MEMBER in steps[:stop]:
            # It is given again as an answer, so here it is an equation that has lost its other terms.
            claim.step = Step.EQUILIBRIUM if name in written else Step.MEMBER
