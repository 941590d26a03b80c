"""Solves the method again under each of many slips at once."""

from collections.abc import Sequence

import numpy as np

from grader.feedback.quantity import Quantity, quantity
from grader.mechanics.linear import Form, Matrix
from grader.methods.slope_deflection.attempt import Attempt
from grader.methods.slope_deflection.mistakes.slip import Slip
from grader.notation.effort import check_time

# The determinant, once the equations are scaled, below which a slip leaves them with no solution.
_SINGULAR = 1e-10


class Outcomes:
    """What the student would get by making each slip in the steps that they have not written."""

    def __init__(self, attempt: Attempt, slips: Sequence[Slip]) -> None:
        self._attempt, self._slips = attempt, slips
        key, size = attempt.key, attempt.key.size
        forms = np.repeat(attempt.moments[None], len(slips), axis=0)
        weights, rest = self._split_balances()
        dropped, units = attempt.dropped_unknowns(), np.eye(size + 1)
        for index, slip in enumerate(slips):
            check_time()
            for end in self._touched(slip):
                forms[index, key.end_index[end]] = attempt.moment(end, slip)
            for slot, balance in slip.balances.items():
                form = key.method.balance_form(balance)
                weights[index, slot], rest[index, slot] = form[:-1], units[-1] * form[-1]
            for slot in (*slip.held, *dropped):
                weights[index, slot], rest[index, slot] = 0.0, units[slot]
        self.points = _solve_all(weights @ forms + rest, key.column_sizes)
        self.moments = np.concatenate([(forms @ self.points[..., None])[..., 0], self.points[:, -1:]], axis=1)

    def values(self, name: Quantity) -> Form:
        """The quantity under each slip; NaN where the slip leaves the equations with no solution."""
        key = self._attempt.key
        forces = key.analysis.forces
        if name.is_end_moment:
            return self.moments[:, key.end_index[name.place]]
        if name in forces.names:
            return self.moments @ forces.forms[forces.names.index(name)]  # type: ignore[no-any-return]
        forms = np.array([self._attempt.form(name, slip) for slip in self._slips]).reshape(self.points.shape)
        return (forms * self.points).sum(axis=1)  # type: ignore[no-any-return]

    def effects(self) -> Form:
        """How far each slip moves the answer that it moves most, in tolerances."""
        key = self._attempt.key
        effects = np.zeros(len(self._slips))
        for name in key.variant.ask:
            if (true := key.variant.quantities.value(name)) is not None:
                values = self.values(quantity(key.variant.quantities.plain_name(name)))
                effects = np.maximum(effects, np.abs(values - true) / (key.band(name, true) or 1.0))
        return effects

    def _touched(self, slip: Slip) -> set[str]:
        turned = (end for name in slip.chords for end in (name, name[::-1]))
        return {*slip.fems, *slip.edits, *slip.pinned, *slip.overhangs, *turned}

    def _split_balances(self) -> tuple[Matrix, Matrix]:
        """Each balance as weights on the end moments, and the rest of it as a form in the unknowns."""
        attempt, key = self._attempt, self._attempt.key
        weights, rest = np.zeros((key.size, len(key.end_index))), np.zeros((key.size, key.size + 1))
        for slot in range(key.size):
            relation = attempt.balance(slot)
            moments = {name: size for name, size in relation.terms.items() if name.is_end_moment}
            for name, size in moments.items():
                weights[slot, key.end_index[name.place]] = size
            rest[slot] = attempt.row(relation.substituted(dict.fromkeys(moments, 0.0)))
        count = len(self._slips)
        return np.repeat(weights[None], count, axis=0), np.repeat(rest[None], count, axis=0)


def _solve_all(rows: Matrix, column_sizes: Form) -> Matrix:
    size = len(column_sizes)
    scaled = rows[..., :-1] / column_sizes
    lengths = np.linalg.norm(scaled, axis=2, keepdims=True)
    lengths[lengths == 0] = 1.0
    scaled /= lengths
    is_singular = np.abs(np.linalg.det(scaled)) < _SINGULAR
    scaled[is_singular] = np.eye(size)
    points = np.ones((len(rows), size + 1))
    points[:, :-1] = np.linalg.solve(scaled, -rows[..., -1:] / lengths)[..., 0] / column_sizes
    points[is_singular] = np.nan
    return points
