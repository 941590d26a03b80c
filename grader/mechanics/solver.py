"""Solves the method's equations and names every result."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from grader.mechanics.linear import Form, Matrix
from grader.mechanics.method import Method
from grader.mechanics.statics import Forces, find_forces, support_couples
from grader.mechanics.structure import Structure, StructureError

# A structure as flexible as this, once scaled, is held by round-off alone.
_MECHANISM = 1e11

_ROUND_OFF = 1e-11


class Analysis:
    """A solved structure, clockwise positive. `point` and `moments` each end with a 1."""

    def __init__(self, structure: Structure) -> None:
        self.method = method = Method(structure)
        self.equations: Matrix = substitute(method.balance_forms, method.moment_forms)
        self.point: Form = _solve(method, self.equations)
        self.moments: Form = np.append(_evaluate(method.moment_forms, self.point), 1.0)

    @cached_property
    def forces(self) -> Forces:
        return find_forces(self.method.structure, self.method.joint_loads, self.moments)

    @cached_property
    def movements(self) -> dict[str, Form]:
        """Every rotation and translation by name, in terms of the unknowns."""
        method, structure = self.method, self.method.structure
        forms = {}
        for name, ends in structure.ends_at.items():
            if not structure.joints[name].hinge:
                forms[f"theta_{name}"] = method.rotation[ends[0]]
        forms.update({f"psi_{end}": method.chord[end] for end in method.ends})
        forms.update(
            {f"d{a}_{joint}": method.translation[joint, a] for joint in structure.joints for a in "xy"}
        )
        return forms

    @cached_property
    def moved(self) -> dict[str, float]:
        """The value of each of the `movements`."""
        forms = np.array(list(self.movements.values()))
        return dict(zip(self.movements, _evaluate(forms, self._clean_point).tolist(), strict=True))

    @property
    def largest_moment(self) -> float:
        """At a member's end or at a support."""
        couples = [self.moments.dot(form) for form in support_couples(self.method.structure).values()]
        return float(max(map(abs, [*self.moments.tolist()[:-1], *couples])))

    @cached_property
    def values(self) -> dict[str, float | None]:
        """Every result by name. A reaction that depends on axial stiffness is None."""
        ends, forces = self.method.ends, self.forces
        values: dict[str, float | None] = {f"FEM_{end}": self.method.fem[end] for end in ends}
        values.update(zip([f"M_{end}" for end in ends], self.moments.tolist(), strict=False))
        values.update(self.moved)
        values.update(zip(forces.names, _evaluate(forces.forms, self.moments).tolist(), strict=True))
        values.update(dict.fromkeys(forces.indeterminate))
        return values

    def evaluate(self, form: Form) -> float:
        """The value of a form in the unknowns."""
        return float(_evaluate(form, self._clean_point))

    @cached_property
    def _clean_point(self) -> Form:
        """The solution with round-off removed, so that a symmetric frame's sway is exactly zero."""
        effect = np.abs(self.method.moment_forms).max(axis=0) * np.abs(self.point)
        clean = np.where(effect > _ROUND_OFF * effect.max(), self.point, 0.0)
        clean[-1] = 1.0
        return clean


def substitute(in_moments: Matrix, moment_forms: Matrix) -> Matrix:
    """Rewrite forms in the end moments as forms in the unknowns."""
    forms = in_moments[..., :-1] @ moment_forms
    forms[..., -1] += in_moments[..., -1]
    return forms


def _evaluate(forms: Matrix, point: Form) -> Form:
    values = forms @ point
    return np.where(np.abs(values) > _ROUND_OFF * (np.abs(forms) @ np.abs(point)), values, 0.0)


def _solve(method: Method, equations: Matrix) -> Form:
    """Scaled so that one test finds a mechanism, whatever the units and the stiffnesses."""
    scale = np.sqrt(np.abs(equations.diagonal()))
    scale[scale == 0] = 1.0
    scaled = equations[:, :-1] / scale / scale[:, None]
    with suppress(np.linalg.LinAlgError):
        flexibility = np.linalg.inv(scaled)
        if np.abs(flexibility).max(initial=0.0) < _MECHANISM:
            return np.append(flexibility @ (equations[:, -1] / -scale) / scale, 1.0)
    motion = _describe_motion(method, np.append(np.linalg.svd(scaled)[2][-1] / scale, 0.0))
    raise StructureError(f"the structure is a mechanism: {motion} without bending any member")


def _describe_motion(method: Method, shape: Form) -> str:
    moved = {freedom: abs(form @ shape) for freedom, form in method.translation.items()}
    least = 1e-6 * max(moved.values())
    phrases = []
    for axis, way in (("x", "sideways"), ("y", "up and down")):
        if joints := [joint for joint in method.structure.joints if moved[joint, axis] > least]:
            phrases.append(f"{'joints' if joints[1:] else 'joint'} {', '.join(joints)} can move {way}")
    return " and ".join(phrases) or "it can turn"
