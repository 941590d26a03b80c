"""What the letters in a line may stand for: parameters, stiffness, and one member's length and loads."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.mechanics.loads import DistributedLoad, PointLoad
from grader.mechanics.structure import Member
from grader.notation.algebra import Expression, rigidity
from grader.notation.naming.names import MEMBER_LETTERS
from grader.notation.units import FORCE, LENGTH, Dimension, Units
from grader.problem import Variant

Meaning = float | Expression
_MAX_CHOICES = 24
_INTENSITY: Dimension = (1, -1)


class System(NamedTuple):
    """The units of a line's quantities and of its E and I. `rigidity` is a value given to the letter EI."""

    quantities: Units
    stiffness: Units
    rigidity: float | None = None


class Letters:
    """`declared` is the number that the student gives the letter EI, if they give it one."""

    def __init__(self, variant: Variant, declared: float | None = None) -> None:
        self.variant, self.declared = variant, declared
        self._given = {**variant.parameters, **variant.symbols}
        units, others = variant.units, variant.stiffness.systems
        self.systems = [System(units, units), *(System(other, other) for other in others)]
        self.systems += [System(units, other) for other in others]
        self.systems += [System(units, units, declared)] if declared else []

    def has(self, name: str, member: Member | None) -> bool:
        return bool(self._meanings(name, member, self.systems[0]))

    def choices(
        self, names: list[str], own: Mapping[str, Expression], member: Member | None, system: System
    ) -> list[dict[str, Meaning]]:
        """Each way of giving the letters their meanings. One that the student defined comes first."""
        ways: list[dict[str, Meaning]] = [{}]
        for name in names:
            meanings = self._meanings(name, member, system)
            meanings = [own[name], *meanings] if name in own else meanings
            ways = [way | {name: meaning} for way in ways for meaning in meanings][:_MAX_CHOICES]
        return ways

    def _meanings(self, name: str, member: Member | None, system: System) -> list[Meaning]:
        stem, _, place = name.partition("_")
        member = self.variant.structure.member_of.get(place, None if place else member)
        if stem in ("E", "I", "EI") and name not in self.variant.symbols and (member or not place):
            return self._stiffness(stem, member, bool(place), system)
        meanings = [float(self._given[name])] if name in self._given else []
        for value, dimension in _of_member(member).get(stem, []) if member and stem in MEMBER_LETTERS else []:
            meanings.append(value * system.quantities.size_of(self.variant.units.unit(dimension)))
        return [*dict.fromkeys(meanings)]

    def _stiffness(self, stem: str, member: Member | None, is_named: bool, system: System) -> list[Meaning]:
        """A bare I is the problem's, unless the member has its own: leaving out a multiple is a mistake."""
        stiffness, units = self.variant.stiffness, self.variant.units
        own = member and (is_named or member.name in stiffness.own_inertias)
        if stiffness.modulus is None:
            multiple = member.rigidity if member and own else 1.0
            if stem == "I":
                return [multiple]
            multiple = multiple if stem == "EI" else 1.0
            return [system.rigidity * multiple if system.rigidity else rigidity(multiple)]
        inertias = [member.rigidity / stiffness.modulus] if member and own else []
        inertias += [stiffness.inertia] if stiffness.inertia and not is_named else []
        of_modulus, of_inertia = ((1, -2), (0, 4)) if stiffness.is_split else ((1, 2), (0, 0))
        modulus = stiffness.modulus * system.stiffness.size_of(units.unit(of_modulus))
        if stem == "E":
            return [modulus]
        scale = system.stiffness.size_of(units.unit(of_inertia)) * (modulus if stem == "EI" else 1.0)
        return [inertia * scale for inertia in inertias]


def _of_member(member: Member) -> Mapping[str, list[tuple[float, Dimension]]]:
    points = [load for load in member.loads if isinstance(load, PointLoad)]
    spreads = [load for load in member.loads if isinstance(load, DistributedLoad)]
    length = [(member.length, LENGTH)]
    intensities = [(abs(size), _INTENSITY) for load in spreads for size in (load.first, load.last) if size]
    forces = [(abs(load.force), FORCE) for load in points]
    totals = [(abs(load.first + load.last) / 2 * (load.stop - load.start), FORCE) for load in spreads]
    places = [at for load in member.loads for at in load.extent if 0 < at < member.length]
    before, after = [(at, LENGTH) for at in places], [(member.length - at, LENGTH) for at in places]
    return {
        **dict.fromkeys("Ll", length),
        **dict.fromkeys("wq", intensities),
        "h": length if member.is_upright else [],
        "W": intensities + forces + totals,
        "P": forces,
        "a": before + after,
        "b": after + before,
    }
