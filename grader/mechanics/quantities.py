"""Every named result of an analysis, the textbooks' shorthands included. Clockwise positive."""

from functools import cached_property

import numpy as np

from grader.mechanics.linear import Form
from grader.mechanics.round_off import ROUND_OFF
from grader.mechanics.solver import Analysis


class Quantities:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._method, self._structure = analysis.method, analysis.method.structure

    def value(self, name: str) -> float | None:
        """None if the structure has no such quantity, or cannot settle it."""
        name = self.plain_name(name)
        if name in self.analysis.moved:
            return self.analysis.moved[name]
        if name in self.analysis.values:
            return self.analysis.values[name]
        form = self.movement(name)
        return None if form is None else self.analysis.evaluate(form)

    def why_unknown(self, name: str) -> str | None:
        if name.startswith("M_") and name[2:] in self._structure.member_of:
            return None
        if self.value(name) is not None:
            return None
        if self.plain_name(name) in self.analysis.forces.indeterminate:
            return "it depends on the members' axial stiffness, which the method leaves out"
        if name in ("Delta", "psi"):
            return "this structure does not sway"
        if name[:-1] == "theta_" and self._structure.joints[name[6]].hinge:
            return f"the members turn by different amounts at a hinge; ask for {name}{self._beside(name[6])}"
        return "this structure has no such quantity"

    def plain_name(self, name: str) -> str:
        """The name under which the solver reports a quantity that has several."""
        stem, _, place = name.partition("_")
        if stem in ("R", "H") and place in self._structure.joints:
            support = self._structure.joints[place].support
            is_sideways = stem == "H" or (support and support.held_axes == "x")
            return f"{place}_{'x' if is_sideways else 'y'}"
        if stem == "Delta" and place in self._structure.joints:
            return f"d{'y' if self._structure.is_beam else 'x'}_{place}"
        return self._sway_names.get(name, name) if name in ("Delta", "psi") else name

    def movement(self, name: str) -> Form | None:
        """A rotation or a translation in terms of the method's unknowns."""
        name = self.plain_name(name)
        if name in self.analysis.movements:
            return self.analysis.movements[name]
        stem, _, place = name.partition("_")
        if stem == "theta" and place in self._method.rotation:
            return self._method.rotation[place]
        if stem in ("theta", "V'") and place in self._structure.joints:
            ends = self._structure.ends_at[place]
            is_one = len(ends) == 1 or not self._structure.joints[place].hinge
            return self._method.rotation[ends[0]] if is_one else None
        if stem == "R'":  # the conjugate beam's reaction, or the force in its hinge
            turns = [self._method.rotation[end] for end in self._structure.ends_at[place]]
            return turns[0] - turns[-1] if self._structure.joints[place].hinge and turns[1:] else turns[0]
        if stem == "M'":
            return self.analysis.movements[f"dy_{place}"]
        if "/" in place and place[0] != place[2]:
            return self._between(stem, place[0], place[2])
        return None

    def _between(self, stem: str, joint: str, tangent: str) -> Form | None:
        """The change of slope from the tangent's joint, or the deviation from its tangent."""
        route = self._structure.route(tangent, joint)
        if not route:
            return None
        start = self._method.rotation[route[0]]
        if stem == "theta":
            return self._method.rotation[route[-1][::-1]] - start
        near, far = self._structure.joints[tangent], self._structure.joints[joint]
        x, y = far.x - near.x, far.y - near.y
        length = float(np.hypot(x, y))
        dx, dy = (self._method.translation[joint, a] - self._method.translation[tangent, a] for a in "xy")
        clockwise = (dx * y - dy * x) / length - start * length
        # Positive is above the tangent, or to the right of an upright one.
        return clockwise if x < -ROUND_OFF or (abs(x) <= ROUND_OFF and y > 0) else -clockwise

    def _beside(self, joint: str) -> str:
        return self._structure.ends_at[joint][0][1]

    @cached_property
    def _sway_names(self) -> dict[str, str]:
        """What a bare Delta and psi stand for: the first joint and the first column that sway."""
        method, structure = self._method, self._structure
        names: dict[str, str] = {}
        for joint in sorted(structure.joints, key=structure.overhangs.__contains__):
            form = method.translation[joint, "x"]
            if np.count_nonzero(form[:-1]) or (joint in structure.overhangs and form[-1]):
                names["Delta"] = f"dx_{joint}"
                break
        swaying = [member for member in structure.spans if np.count_nonzero(method.chord[member.name][:-1])]
        for member in sorted(swaying, key=lambda member: member.is_level)[:1]:
            names["psi"] = f"psi_{member.name}"
        return names
