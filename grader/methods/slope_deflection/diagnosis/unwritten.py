"""Infers a slip in a step that the student did not write, from the numbers that came out of it."""

from collections.abc import Mapping

import numpy as np

from grader.feedback.judging.key import Key
from grader.feedback.quantity import Quantity
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.mechanics.linear import Form
from grader.mechanics.method import Balance
from grader.mechanics.round_off import ROUND_OFF
from grader.methods.slope_deflection.attempt import Attempt
from grader.methods.slope_deflection.diagnosis.inquiry import Inquiry
from grader.methods.slope_deflection.diagnosis.recording import is_multiple
from grader.methods.slope_deflection.mistakes.balance import balance_slip, sway_why
from grader.methods.slope_deflection.mistakes.slip import Slip
from grader.methods.slope_deflection.outcomes import Outcomes
from grader.notation.naming.names import Kind

# Hundreds of slips are tried, so a match is measured against the rounding, not the tolerance.
_UPSTREAM = 0.001  # rounding in the unseen steps, as a share of the largest value
_MOST_ROUNDINGS = 3.0
_MOST_FOR_ONE_NUMBER = 1.2
_RARE_COST = 2.0


def slips_behind_values(
    inquiry: Inquiry, values: Mapping[Quantity, float], expected: Mapping[Quantity, float], wrong: Quantity
) -> list[Slip]:
    """The slips that give all of these values, or all but one of many. `wrong` must be among those given."""
    key, own = inquiry.key, inquiry.own
    slips = [slip for slip in inquiry.catalogue.all if not slip.balances.keys() & own.slots.keys()]
    if not slips:
        return []
    outcomes = Outcomes(own, slips)
    names = list(values)
    given = np.array(list(values.values()))
    is_off = [abs(value - expected[name]) > key.band(name, value) for name, value in values.items()]
    telling = len({f"{abs(value):.2g}" for value in given[is_off]})
    roundings = _roundings(values, key)
    errors = np.abs(np.array([outcomes.values(name) for name in names]).T - given) / roundings
    errors[np.isnan(errors)] = np.inf
    limit = _MOST_ROUNDINGS if telling > 1 else _MOST_FOR_ONE_NUMBER
    worst = errors.max(axis=1)
    if (
        worst.min() > limit
        and telling >= 4
        and not (key.size and slips_after_member_equations(inquiry, values))
    ):
        worst = np.maximum(np.sort(errors, axis=1)[:, -2], errors[:, names.index(wrong)])
    fitting = np.flatnonzero(worst <= limit)
    # Slips that fit equally well keep their order of likelihood.
    costs = {index: round(4 * worst[index] ** 2) + _RARE_COST * slips[index].rare for index in fitting}
    return [slips[index] for index in sorted(fitting, key=costs.__getitem__)]


def slips_after_member_equations(inquiry: Inquiry, values: Mapping[Quantity, float]) -> list[Slip]:
    """If some displacements give all of these values, the slip came after the member equations."""
    key, own = inquiry.key, inquiry.own
    roundings = _roundings(values, key)
    rows = np.array([own.row(Relation.giving(*item)) for item in values.items()]) / roundings[:, None]
    scaled, _, rank, _ = np.linalg.lstsq(rows[:, :-1] / key.column_sizes, -rows[:, -1], rcond=ROUND_OFF)
    point = np.append(scaled / key.column_sizes, 1.0)
    sizes = {f"{abs(value):.2g}" for value in values.values() if value}
    if len(values) < rank + 2 or len(sizes) < 3 or np.abs(rows @ point).max() > _MOST_FOR_ONE_NUMBER:
        return []
    cause = "the equilibrium equations are solved wrongly"
    why = "They fit the member equations, but not equilibrium: put them back into each of its equations."
    slips = [Slip("algebra", Step.DISPLACEMENT, cause, why)]
    unmet = [index for index in range(key.size) if not _holds(own.balance(index), own, point)]
    if len(unmet) == 1 and key.method.balances[unmet[0]].mode and unmet[0] not in own.slots:
        cause = "the load term of the sway equation is wrong"
        slips.insert(0, balance_slip(unmet[0], key, "sway-load", "", cause, sway_why(key), None))
    return slips if unmet else []


def _holds(relation: Relation, own: Attempt, point: Form) -> bool:
    """Whether the relation is met at the point, relative to the size of its terms."""
    key, total = own.key, relation.constant
    allowed = key.tolerance * abs(total)
    for name, size in relation.terms.items():
        value = float(own.form(name) @ point)
        total += size * value
        allowed += abs(size) * key.band(name, value)
    return abs(total) <= allowed / 2 * key.slack / key.tolerance


def _roundings(values: Mapping[Quantity, float], key: Key) -> Form:
    largest = {kind: key.scale(kind) / 4 for kind in Kind}
    for name, value in values.items():
        largest[name.kind] = max(largest[name.kind], abs(value))
    return np.array([_half_unit(v) + _UPSTREAM * largest[n.kind] + 1e-30 for n, v in values.items()])


def _half_unit(value: float) -> float:
    """How much rounding to the figures shown can have changed the value. Three figures are assumed."""
    digits, _, exponent = f"{value:.5e}".partition("e")
    decimals = max(len(digits.rstrip("0").partition(".")[2]), 2)
    return 0.5 * 10.0 ** (int(exponent) - decimals) if value else 0.0


def slips_behind_equation(inquiry: Inquiry, relation: Relation, slot: int) -> list[Slip]:
    """The slips in unwritten member equations that turn a balance into this equation."""
    key, own = inquiry.key, inquiry.own
    balance, row = key.method.balances[slot], own.row(relation)
    unwritten = {key.structure.member_of[end].name for end in balance.weights if end not in own.members}
    routes = (False, True) if any(map(key.method.opposite_pin, balance.weights)) else (False,)

    def explains(slip: Slip) -> bool:
        forms = (_collected(balance, own, slip, pinned) for pinned in routes)
        return any(is_multiple(row, form, key.column_sizes, key.slack / 2) for form in forms)

    slips = inquiry.catalogue.all if unwritten else []
    return [slip for slip in slips if unwritten.intersection(slip.members) and explains(slip)]


def _collected(balance: Balance, own: Attempt, slip: Slip, pinned: bool) -> Form:
    """The balance in the unknowns. With `pinned`, a member beside a pin takes the 3EI/L equation."""
    method = own.key.method
    row = method.constant(-balance.load)
    for end, weight in balance.weights.items():
        if end in own.members or end in method.known_moments or not pinned:
            row += weight * own.moment(end, slip)
        elif method.opposite_pin(end) and (end in slip.pinned or end not in slip.edits):
            row += weight * own.equation(end, True, slip).form()
        else:
            row += weight * (
                method.constant(method.pins[end]) if end in method.pins else own.moment(end, slip)
            )
    return row
