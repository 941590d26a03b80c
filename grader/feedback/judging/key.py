"""The marking key of one variant: true values, how near is near enough, and the valid shortcuts."""

from functools import cached_property

import numpy as np

from grader.feedback.tracing.premises import MOST_ALIKE
from grader.mechanics.linear import Form, Matrix
from grader.notation.naming.names import Kind, kind_of
from grader.problem import Variant

_EDGE = 1 + 1e-9  # the edge of a tolerance is inside it
_EXACT = 1e-9
# Coefficients of three figures must pass, however tight the tolerance on answers is.
_THREE_FIGURES = 0.006


class Key:
    def __init__(self, variant: Variant, tolerance: float | None = None) -> None:
        self.variant, self.analysis = variant, variant.analysis
        self.method, self.structure = self.analysis.method, variant.structure
        self.tolerance = tolerance or variant.tolerance
        self.slack = max(self.tolerance, _THREE_FIGURES)
        self.size = len(self.method.unknowns)
        self.end_index: dict[str, int] = {end: index for index, end in enumerate(self.method.ends)}
        self._scales: dict[Kind, float] = {}

    def band(self, name: str, value: float) -> float:
        """How far from `value` a student's number may be."""
        return self.allowance(value, self.scale(kind_of(name)))

    def allowance(self, value: float, largest: float) -> float:
        size, least = abs(value), largest / 5
        return self.tolerance * _EDGE * (size if size > least else least)

    def scale(self, kind: Kind) -> float:
        """The largest value of this kind. Where all are zero, the size that one would have."""
        if kind not in self._scales:
            self._scales[kind] = self._largest(kind) or self._usual_size(kind)
        return self._scales[kind]

    def _largest(self, kind: Kind) -> float:
        """Each kind by itself, because most workings name no force, and those take longest to find."""
        analysis = self.analysis
        if kind.is_movement:
            return max(abs(value) for name, value in analysis.moved.items() if kind_of(name) is kind)
        if kind is Kind.FEM:
            return max(map(abs, self.method.fem.values()))
        if kind is Kind.MOMENT:
            return analysis.largest_moment
        return max(abs(value or 0.0) for name, value in analysis.values.items() if kind_of(name) is kind)

    def _usual_size(self, kind: Kind) -> float:
        length = min(member.length for member in self.structure.members)
        stiffness = max(4 * member.rigidity / member.length for member in self.structure.members)
        largest = self._largest
        moment = largest(Kind.MOMENT) or largest(Kind.FEM) or largest(Kind.ROTATION) * stiffness
        rotation = largest(Kind.ROTATION) or moment / stiffness
        usual = {Kind.ROTATION: rotation, Kind.TRANSLATION: rotation * length, Kind.FORCE: moment / length}
        return usual.get(kind, moment)

    @cached_property
    def column_sizes(self) -> Form:
        """Dividing coefficients by these puts rotations and translations on one scale."""
        return np.sqrt(np.abs(self.analysis.equations.diagonal()))

    @cached_property
    def least_angle(self) -> float:
        """Two rows closer in direction than this are one equation, written twice with different rounding."""
        rows = self.analysis.equations[:, :-1] / self.column_sizes
        sizes = np.linalg.svd(rows / np.linalg.norm(rows, axis=1, keepdims=True), compute_uv=False)
        return min(MOST_ALIKE, float(sizes.min(initial=1.0)) / 2)

    @cached_property
    def symmetries(self) -> list[Form]:
        """What a student may see without solving: an unknown that is zero, or ± another."""
        effects, rows = self.analysis.point[:-1] * self.column_sizes, []
        point, names, units = self.analysis.point, self.method.unknowns, np.eye(self.size + 1)
        for index, name in enumerate(names):
            if abs(effects[index]) <= _EXACT * np.abs(effects).max():
                rows.append(units[index])
                continue
            for other in range(index):
                if name[0] == names[other][0] and _same_size(point[index], point[other]):
                    rows.append(units[index] - np.sign(point[index] * point[other]) * units[other])
                    break
        return rows

    @cached_property
    def reduction(self) -> Matrix:
        """Multiplying a form by this applies the symmetries."""
        reduction = np.eye(self.size + 1)
        for row in self.symmetries:
            reduction[np.flatnonzero(row)[-1]] -= row
        return reduction

    @cached_property
    def mirrors(self) -> dict[str, list[tuple[str, float]]]:
        """For each end, the others whose moment is the same or its opposite, with that sign."""
        moments: dict[str, float] = dict(zip(self.method.ends, self.analysis.moments.tolist(), strict=False))
        twins = {}
        for end, value in moments.items():
            others = [
                other for other in moments if other != end and value and _same_size(value, moments[other])
            ]
            twins[end] = [(other, 1.0 if value * moments[other] > 0 else -1.0) for other in others]
        return twins


def _same_size(first: float, second: float) -> bool:
    return abs(abs(first) - abs(second)) <= _EXACT * abs(first)
