"""What statics alone gives: overhang moments, and shears and reactions from the end moments."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from grader.mechanics.linear import Form, Matrix
from grader.mechanics.loads import Vector
from grader.mechanics.round_off import ROUND_OFF
from grader.mechanics.structure import Structure


def joint_loads(structure: Structure) -> dict[str, Vector]:
    """The force at each joint, with member loads passed to the joints as if by simple beams."""
    parts = [
        (force.joint, (force.force * force.direction.vector()[0], force.force * force.direction.vector()[1]))
        for force in structure.forces
    ]
    for member in structure.members:
        parts += zip(member.name, member.simple_forces, strict=True)
    loads = dict.fromkeys(structure.joints, (0.0, 0.0))
    for joint, (x, y) in parts:
        loads[joint] = (loads[joint][0] + x, loads[joint][1] + y)
    return loads


def resolve_overhangs(
    structure: Structure, loads: dict[str, Vector]
) -> tuple[dict[str, float], dict[str, Vector]]:
    """The end moments of the overhangs, and the joint loads once each has handed its force inwards."""
    moments: dict[str, float] = {}
    loads = dict(loads)
    for tip, inner in structure.overhangs.items():
        root, outer = structure.joints[inner[0]], structure.joints[tip]
        fx, fy = loads.pop(tip)
        beyond = sum(moments[end] for end in structure.ends_at[tip] if end in moments)
        moments[inner[::-1]] = structure.couple_at(tip) - beyond
        moments[inner] = -moments[inner[::-1]] - fx * (outer.y - root.y) + fy * (outer.x - root.x)
        loads[root.name] = (loads[root.name][0] + fx, loads[root.name][1] + fy)
    return moments, loads


@dataclass(frozen=True)
class Forces:
    """Shears and reactions as forms in the end moments, so that anyone's moments can be put in."""

    names: list[str]
    forms: Matrix
    indeterminate: frozenset[str]


def find_forces(structure: Structure, loads: dict[str, Vector], moments: Form) -> Forces:
    """`moments` holds the true end moments and a final 1; they settle which reactions are unknowable."""
    row = {joint: 2 * index for index, joint in enumerate(structure.joints)}
    count = len(structure.members)
    # Built as lists, which is several times as fast as setting items of arrays this small.
    on_joints = [[0.0] * 2 * count + [part] for joint in row for part in loads[joint]]
    pulls = [[0.0] * count for _ in on_joints]
    shears = []
    for index, member in enumerate(structure.members):
        (ax, ay), both, length = member.axis, slice(2 * index, 2 * index + 2), member.length
        for sign, joint, (x, y) in zip((1, -1), member.name, member.simple_forces, strict=True):
            shears.append([0.0] * 2 * count + [sign * (x * ay - y * ax)])
            shears[-1][both] = [-1 / length] * 2
            at = row[joint]
            on_joints[at][both], on_joints[at + 1][both] = [-sign * ay / length] * 2, [sign * ax / length] * 2
            pulls[at][index], pulls[at + 1][index] = sign * ax, sign * ay
    unbalanced = np.array(on_joints)  # the force on each joint, but for axial forces
    pull = np.array(pulls)  # the force on each joint from a unit tension in each member

    held = {}
    for each in structure.joints.values():
        for axis in each.support.held_axes if each.support else "":
            held[f"{each.name}_{axis}"] = row[each.name] + "xy".index(axis)
    rows = list(held.values())
    free = [index for index in range(len(pull)) if index not in rows]
    tensions, self_stress = _axial_forces(pull[free], unbalanced[free])
    at_supports = pull[rows]
    reactions = -(unbalanced[rows] + at_supports @ tensions)
    unknowable: list[bool] = []
    if self_stress.size:
        unknowable = _depends_on_axial_stiffness(
            at_supports, tensions @ moments, self_stress, unbalanced @ moments
        )
    couples = support_couples(structure)
    return Forces(
        [*(f"V_{end}" for end in structure.member_of), *held, *couples],
        np.array([*shears, *reactions.tolist(), *couples.values()]),
        frozenset(compress(held, unknowable)),
    )


def _axial_forces(pull: Matrix, unbalanced: Matrix) -> tuple[Matrix, Matrix]:
    """The least tensions that balance the free joints, and the patterns that need no load at all."""
    left, sizes, right = np.linalg.svd(pull)
    rank = int((sizes > ROUND_OFF).sum())
    return -(right[:rank].T / sizes[:rank]) @ (left[:, :rank].T @ unbalanced), right[rank:].T


def _depends_on_axial_stiffness(pull: Matrix, tensions: Form, self_stress: Matrix, loads: Form) -> list[bool]:
    """Share the redundant tensions under two unrelated sets of stiffnesses, and see what changes."""
    change = np.zeros(len(pull))
    for pattern in (np.sin, np.cos):
        weighted = self_stress.T * (1.5 + pattern(np.arange(1, len(tensions) + 1) ** 2))
        shift = pull @ self_stress @ np.linalg.solve(weighted @ self_stress, weighted @ tensions)
        change += np.abs(shift)
    return [bool(varies) for varies in change > ROUND_OFF * np.abs(loads).max()]


def support_couples(structure: Structure) -> dict[str, list[float]]:
    """The moment at each fixed support, as a form in the end moments."""
    forms = {}
    for name, joint in structure.joints.items():
        if joint.clamped:
            shares = [float(end[0] == name) for end in structure.member_of]
            forms[f"M_{name}"] = [*shares, -structure.couple_at(name)]
    return forms
