"""Which of the solver's quantities a written name may mean."""

from typing import NamedTuple

from grader.feedback.quantity import Quantity, Rank, quantity
from grader.feedback.reading.directions import sign_of
from grader.mechanics.structure import Member
from grader.notation.naming.names import Kind
from grader.problem import Variant

Option = tuple[Quantity, float]  # a quantity, and the multiple of it that is meant
_STANDS_FOR = {"V'": "theta", "M'": "dy"}


class Sense(NamedTuple):
    """With no options the name means nothing here. A `loose` one has no agreed meaning."""

    options: list[Option]
    loose: bool = False


def just(name: str) -> list[Option]:
    return [(quantity(name), 1.0)]


def either_sign(name: str, size: float = 1.0) -> list[Option]:
    return [(quantity(name), size), (quantity(name), -size)]


def identity(name: str, variant: Variant) -> Quantity:
    """The one name of a quantity that has several."""
    named = quantity(name)
    if named.stem in ("M", "FEM", "theta"):
        return named
    if named.rank is Rank.CHORD and named.place in variant.structure.member_of:
        return quantity(f"psi_{variant.structure.member_of[named.place].name}")
    plain = f"{_STANDS_FOR[named.stem]}_{named.place}" if named.stem in _STANDS_FOR else name
    return quantity(variant.quantities.plain_name(plain))


class Meanings:
    """The names that every method shares. A method overrides those that it gives a meaning of its own."""

    def __init__(self, variant: Variant) -> None:
        self.variant, self.structure, self.quantities = variant, variant.structure, variant.quantities
        self.settling = {settlement.joint for settlement in self.structure.settlements}
        self.asked = {identity(name, variant) for name in variant.ask}
        self.settled: dict[Quantity, Option] = {}

    def settle(self, name: Quantity, value: float) -> None:
        """After Δ = 10 mm, Δ is that magnitude, so ψ = Δ/L has a sign that can be wrong."""
        self.settled.pop(name, None)
        moves = [move for move in self.structure.settlements if name in ("Delta", f"Delta_{move.joint}")]
        if len(moves) == 1 and value and (name.place or not self.variant.analysis.method.modes):
            sign = -1.0 if value * moves[0].distance > 0 else 1.0
            self.settled[name] = (quantity(f"dy_{moves[0].joint}"), sign)

    def among_others(self, name: Quantity, member: Member | None) -> Sense:
        return Sense([self.settled[name]]) if name in self.settled else self.of(name, member)

    def of(self, name: Quantity, member: Member | None) -> Sense:
        """`member` is the one that the line is about, if there is one."""
        if not name.is_movement:
            if name.kind is Kind.FORCE:
                return self.force(name)
            if name.rank is Rank.REACTION:
                return self._support_moment(name) if self.has(name) else Sense([])
            return Sense([(name, 1.0)] if name.place in self.structure.member_of else [])
        if name.stem == "Delta" and name.place in self.settling:
            return Sense(either_sign(f"dy_{name.place}"))
        if name.rank is Rank.CHORD:
            return Sense(just(identity(name, self.variant)))
        if name.stem in ("Delta", "psi"):
            return self.sway(name, member)
        if name.stem in ("t", "R'"):
            return Sense(either_sign(name) if self.has(name) else [])
        if name.stem in ("theta", "V'") and not name.is_between_joints:
            return self.rotation(name)
        return Sense([(name, 1.0)] if self.has(name) else [])

    def numbered_unknowns(self, count: int) -> list[str]:
        """What this many unknowns that a student only numbers, as Z1 and Z2, most likely are."""
        return []

    def sole_sway(self) -> str:
        """The unknown that an undefined letter beside the rotations stands for, if there can be only one."""
        return ""

    def has(self, name: str) -> bool:
        if not quantity(name).is_movement and name in self.variant.analysis.forces.names:
            return name not in self.variant.analysis.forces.indeterminate
        return self.quantities.movement(name) is not None

    def force(self, name: Quantity) -> Sense:
        """Unless it is asked, a force may have the sign of the student's own arrow.

        R_B and H_A are also what students call a share of a reaction, or a shear of their own.
        """
        plain = self.quantities.plain_name(name)
        if not self.has(plain):
            return Sense([])
        if plain != name and name not in self.variant.ask:
            return Sense(either_sign(plain), loose=True)
        return Sense(
            just(plain) if plain in self.asked and not self.variant.magnitudes else either_sign(plain)
        )

    def sway(self, name: Quantity, member: Member | None) -> Sense:
        """What Δ, Δ_B or a bare ψ means."""
        plain = quantity(self.quantities.plain_name(name))
        if name.place not in self.structure.joints:
            return Sense(just(plain) if self.has(name) else [])
        is_held = plain.stem == "dx" and not self.variant.analysis.method.translation[name.place, "x"].any()
        return Sense(just(plain) + (either_sign(f"dy_{name.place}") if is_held else []))

    def rotation(self, name: Quantity) -> Sense:
        joint = name.joints[0]
        if not name.end:
            ends = self.structure.ends_at[joint]
            if self.is_split(joint):
                return Sense([(quantity(f"theta_{end}"), 1.0) for end in ends], loose=True)
            return Sense([(name, 1.0)])
        if name.end not in self.structure.member_of:
            change = f"theta_{name.end.near}/{name.end.far}"
            return Sense(either_sign(change) if self.has(change) else [])
        return Sense(just(name if self.is_split(joint) else f"theta_{joint}"))

    def is_split(self, joint: str) -> bool:
        """Whether its members turn by different amounts."""
        return self.structure.joints[joint].hinge and len(self.structure.ends_at[joint]) > 1

    def _support_moment(self, name: Quantity) -> Sense:
        """Unless it is asked, M_A may be the bending moment there, sagging positive."""
        end = self.structure.ends_at[name.place][0]
        sagging = sign_of("sagging", quantity(f"M_{end}"), self.variant) * self.variant.sign(name)
        return Sense([(name, 1.0), *([(name, sagging)] if sagging and name not in self.variant.ask else [])])
