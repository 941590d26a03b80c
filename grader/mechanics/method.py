"""The slope-deflection method as data: each step's relations, clockwise positive."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grader.mechanics.ends import End
from grader.mechanics.linear import Form, Matrix, constant
from grader.mechanics.loads import fixed_end_moments
from grader.mechanics.round_off import FINE_ROUND_OFF
from grader.mechanics.soundness import check_structure
from grader.mechanics.statics import joint_loads, resolve_overhangs
from grader.mechanics.structure import Member, Structure, StructureError
from grader.mechanics.sway import GIVEN, Combination, Freedom, find_translations

# What is left of a share of a sway that is really zero.
_NO_SHARE = 1e-13


class EndEquation(NamedTuple):
    """M = stiffness (near θ_near + far θ_far − sway ψ) + fem + carry_over."""

    stiffness: float
    near_rotation: Form
    far_rotation: Form
    chord: Form
    fem: float
    near: float = 4.0
    far: float = 2.0
    sway: float = 6.0
    carry_over: float = 0.0  # half of a known moment at a pinned far end

    @property
    def constant(self) -> float:
        """The last entry of its form."""
        near, far, chord = float(self.near_rotation[-1]), float(self.far_rotation[-1]), float(self.chord[-1])
        return (
            self.stiffness * (self.near * near + self.far * far - self.sway * chord)
            + self.fem
            + self.carry_over
        )

    def form(self) -> Form:
        k, shares = self.stiffness, (self.near, self.far, -self.sway)
        form: Form = np.dot(
            [k * share for share in shares], (self.near_rotation, self.far_rotation, self.chord)
        )
        form[-1] += self.fem + self.carry_over
        return form


@dataclass(frozen=True)
class Balance:
    """An equilibrium equation: the weighted end moments add up to `load`."""

    joint: str
    weights: dict[str, float]
    load: float
    mode: Freedom | None = None  # set for a sway equation


class Method:
    """The unknowns, fixed-end moments, chord rotations and equations of one structure."""

    def __init__(self, structure: Structure) -> None:
        check_structure(structure)
        self.structure = structure
        self.ends = structure.ends
        self.joint_loads = joint_loads(structure)
        self.known_moments, self._sway_loads = resolve_overhangs(structure, self.joint_loads)
        self.fem: dict[str, float] = {
            end: moment
            for member in structure.members
            for end, moment in zip(member.ends, _fixed_end_moments(member), strict=True)
        }
        translations = find_translations(structure)
        self.modes = [mode for mode in translations.modes if not self._is_idle_slide(mode)]
        self._turning = self._turning_ends()
        self.unknowns = [f"theta_{name}" for name in self._turning] + [f"d{a}_{j}" for j, a in self.modes]
        self.translation = {freedom: self._form(parts) for freedom, parts in translations.of.items()}
        self.rotation = self._rotations()
        self.chord: dict[str, Form] = {}
        for member in structure.spans:
            self.chord.update(dict.fromkeys(member.ends, self._chord(member)))
        for inner in reversed(structure.overhangs.values()):
            self._bend_overhang(inner)
        self.balances = self._joint_balances() + self._sway_balances()

    def constant(self, value: float) -> Form:
        return constant(value, len(self.unknowns))

    def equation(self, end: str, *, pinned: bool = False) -> EndEquation:
        """The standard equation, or with `pinned` the 3EI/L one for an end in `opposite_pin`."""
        member, far = self.structure.member_of[end], end[::-1]
        parts = (member.rigidity / member.length, self.rotation[end], self.rotation[far], self.chord[end])
        if not pinned:
            return EndEquation(*parts, self.fem[end])
        return EndEquation(*parts, self.fem[end] - self.fem[far] / 2, 3.0, 0.0, 3.0, self.pins[far] / 2)

    @cached_property
    def pins(self) -> dict[str, float]:
        """The span ends whose moment one joint equation gives outright, with that moment."""
        pins = {}
        for balance in self.balances:
            unknown = [end for end in balance.weights if end not in self.known_moments]
            if balance.mode is None and len(unknown) == 1:
                known = sum(self.known_moments.get(end, 0.0) for end in balance.weights)
                pins[unknown[0]] = balance.load - known
        return pins

    def opposite_pin(self, end: str) -> bool:
        return end[::-1] in self.pins

    @cached_property
    def moment_forms(self) -> Matrix:
        """Each end moment in terms of the unknowns, in the order of `ends`."""
        known = self.known_moments
        return np.array(
            [self.constant(known[e]) if e in known else self.equation(e).form() for e in self.ends]
        )

    @cached_property
    def balance_forms(self) -> Matrix:
        """Each equilibrium equation as a form in the end moments that must be zero."""
        rows = [self.balance_form(balance) for balance in self.balances]
        return np.array(rows).reshape(len(rows), len(self.ends) + 1)

    def balance_form(self, balance: Balance) -> Form:
        return np.array([*(balance.weights.get(end, 0.0) for end in self.ends), -balance.load])

    def _is_idle_slide(self, mode: Freedom) -> bool:
        """Textbooks accept a beam on rollers alone as long as nothing pushes it sideways."""
        if not (self.structure.is_beam and mode[1] == "x"):
            return False
        if any(abs(x) > FINE_ROUND_OFF for x, _ in self.joint_loads.values()):
            raise StructureError(
                "the structure is a mechanism: the beam can slide sideways under its horizontal load"
            )
        return True

    def _turning_ends(self) -> dict[str, list[End]]:
        """The ends that share each unknown rotation: a joint's, or one end's at a hinge."""
        turning: dict[str, list[End]] = {}
        for name, joint in self.structure.joints.items():
            ends = self.structure.ends_at[name]
            if name in self.structure.overhangs or joint.clamped:
                continue
            if joint.hinge and len(ends) > 1:
                turning.update({end: [end] for end in ends})
            else:
                turning[name] = ends
        return turning

    def _form(self, parts: Combination) -> Form:
        shares = [parts.get(mode, 0.0) for mode in [*self.modes, GIVEN]]
        return np.array([0.0] * len(self._turning) + shares)

    def _rotations(self) -> dict[str, Form]:
        rotation: dict[str, Form] = {}
        for name, joint in self.structure.joints.items():
            if joint.clamped:
                angle = sum(turn.angle for turn in self.structure.rotations if turn.joint == name)
                rotation.update(dict.fromkeys(self.structure.ends_at[name], self.constant(angle)))
        for unit, ends in zip(np.eye(len(self.unknowns) + 1), self._turning.values(), strict=False):
            rotation.update(dict.fromkeys(ends, unit))
        return rotation

    def _chord(self, member: Member) -> Form:
        (ax, ay), moves = (
            member.axis,
            [self.translation[joint, a].tolist() for joint in member.name for a in "xy"],
        )
        shares = (
            ((x1 - x0) * ay - (y1 - y0) * ax) / member.length for x0, y0, x1, y1 in zip(*moves, strict=True)
        )
        return np.array([share if abs(share) > _NO_SHARE else 0.0 for share in shares])

    def _bend_overhang(self, inner: str) -> None:
        """With its end moments known, an overhang's two equations give its tip's movement."""
        member, outer = self.structure.member_of[inner], inner[::-1]
        root, tip = (self.structure.joints[name] for name in inner)
        near, far = (
            (self.known_moments[end] - self.fem[end]) * member.length / member.rigidity
            for end in (inner, outer)
        )
        turn = self.rotation[inner] + self.constant((far - near) / 2)
        chord = self.rotation[inner] + self.constant((far - 2 * near) / 6)
        self.rotation.update(dict.fromkeys(self.structure.ends_at[tip.name], turn))
        self.chord[inner] = self.chord[outer] = chord
        self.translation[tip.name, "x"] = self.translation[root.name, "x"] + chord * (tip.y - root.y)
        self.translation[tip.name, "y"] = self.translation[root.name, "y"] - chord * (tip.x - root.x)

    def _joint_balances(self) -> list[Balance]:
        return [
            Balance(name[0], dict.fromkeys(ends, 1.0), self.structure.couple_at(name[0]))
            for name, ends in self._turning.items()
        ]

    def _sway_balances(self) -> list[Balance]:
        """By virtual work: the end moments turn through ψ while the joint loads move with the mode."""
        balances = []
        for index, mode in enumerate(self.modes, len(self._turning)):
            weights: dict[str, float] = {
                end: float(self.chord[end][index])
                for member in self.structure.spans
                for end in member.ends
                if self.chord[end][index]
            }
            work = sum(
                x * self.translation[joint, "x"][index] + y * self.translation[joint, "y"][index]
                for joint, (x, y) in self._sway_loads.items()
            )
            balances.append(Balance(mode[0], weights, -float(work), mode))
        return balances


def _fixed_end_moments(member: Member) -> tuple[float, float]:
    pairs = [fixed_end_moments(load, member.length, member.axis) for load in member.loads]
    return float(sum(pair[0] for pair in pairs)), float(sum(pair[1] for pair in pairs))
