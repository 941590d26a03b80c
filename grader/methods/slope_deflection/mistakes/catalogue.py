"""Every slip that can be made on one structure, built only when a diagnosis needs it."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from grader.feedback.judging.key import Key
from grader.mechanics.round_off import FINE_ROUND_OFF, ROUND_OFF
from grader.mechanics.structure import Member
from grader.methods.slope_deflection.mistakes.balance import balance_slips
from grader.methods.slope_deflection.mistakes.chord import chord_slips, sway_ignored
from grader.methods.slope_deflection.mistakes.fem import fem_slips
from grader.methods.slope_deflection.mistakes.member import member_slips, rotation_slips
from grader.methods.slope_deflection.mistakes.slip import Slip, merged
from grader.notation.effort import check_time


class Catalogue:
    """Lists are ordered with the likeliest slip first."""

    def __init__(self, key: Key) -> None:
        self.key = key
        self._made: dict[tuple[object, ...], list[Slip]] = {}

    def of_fems(self, member: Member) -> list[Slip]:
        return self._kept(("fem", member.name), fem_slips(member, self.key))

    def of_chord(self, member: Member) -> list[Slip]:
        return self._kept(("chord", member.name), chord_slips(member, self.key))

    def of_equations(self, member: Member, pinned: bool) -> list[Slip]:
        return self._kept(("member", member.name, pinned), member_slips(member, self.key, pinned))

    def of_balance(self, index: int) -> list[Slip]:
        return self._kept(("balance", index), balance_slips(index, self.key))

    def of_member(self, member: Member, pinned: bool) -> list[Slip]:
        """Whatever can show in one of the member's equations."""
        slips = [*self.of_equations(member, pinned), *self.of_fems(member), *self.of_chord(member)]
        return sorted(slips, key=likelihood)

    @cached_property
    def all(self) -> list[Slip]:
        key = self.key
        slips = [*sway_ignored(key), *rotation_slips(key)]
        for pinned in (False, True) if key.method.pins else (False,):
            by_tag: dict[tuple[str, str, str], dict[str, Slip]] = {}
            for span in key.structure.spans:
                route = pinned and any(end in key.method.pins for end in span.ends)
                for slip in self.of_member(span, route):
                    by_tag.setdefault((slip.code, slip.step, slip.tag), {}).setdefault(span.name, slip)
                    slips.append(slip)
            for group in (list(group.values()) for group in by_tag.values() if len(group) > 1):
                if not pinned or any(slip.pinned for slip in group):
                    slips.append(merged(group, f"{group[0].cause}, and likewise in the other members"))
        slips += [slip for index in range(key.size) for slip in self.of_balance(index)]
        return sorted(dict.fromkeys(slips), key=likelihood)

    @cached_property
    def common(self) -> list[Slip]:
        """The slips that a draw must not hide: each common one, made once."""
        key = self.key
        slips = [*sway_ignored(key), *rotation_slips(key)]
        for span in key.structure.spans:
            slips += [*self.of_fems(span), *self.of_chord(span), *self.of_equations(span, False)]
            if any(end in key.method.pins for end in span.ends):
                slips += self.of_equations(span, True)
        slips += [slip for index in range(key.size) for slip in self.of_balance(index)]
        return [slip for slip in slips if not slip.rare]

    def _kept(self, place: tuple[object, ...], slips: Iterable[Slip]) -> list[Slip]:
        if place not in self._made:
            check_time()
            self._made[place] = sorted(filter(self._changes_something, slips), key=likelihood)
        return self._made[place]

    def _changes_something(self, slip: Slip) -> bool:
        method = self.key.method
        if slip.fems:
            return any(
                abs(value - method.fem[end]) > ROUND_OFF * abs(value) for end, value in slip.fems.items()
            )
        if slip.chords:
            return any(
                np.abs(form - method.chord[name]).max() > FINE_ROUND_OFF for name, form in slip.chords.items()
            )
        return not slip.balances or any(new != method.balances[index] for index, new in slip.balances.items())


_ORDER = [
    "fem-sign",
    "psi-missing",
    "pinned-end-mix",
    "load-component",
    "fem-swapped",
    "fem-load-missing",
    "joint-moment",
    "joint-member-missing",
    "sway-load",
    "psi-sign",
    "settlement-twice",
    "fem-formula",
    "psi-factor",
    "psi-value",
    "stiffness",
    "rotation-dropped",
    "near-far-swapped",
]


def likelihood(slip: Slip) -> tuple[bool, int]:
    return slip.rare, _ORDER.index(slip.code) if slip.code in _ORDER else len(_ORDER)
