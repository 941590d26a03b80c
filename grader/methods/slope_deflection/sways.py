"""Works out what the student's sway unknowns (ψ, Δ, ψ_1, Δ_2) stand for."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grader.feedback.judging.key import Key
from grader.feedback.quantity import Quantity
from grader.feedback.reading.claims import Claim
from grader.feedback.steps import Step
from grader.mechanics.linear import Form
from grader.methods.slope_deflection.classifying import is_alias
from grader.methods.slope_deflection.routes import routes

Aliases = dict[Quantity, Form]
_NEAR = 0.02


class Guess(NamedTuple):
    """A `daring` guess lets Δ be any multiple of the sway, so only right answers can bear it out."""

    aliases: Aliases
    daring: bool = False


def guess_aliases(claims: list[Claim], key: Key) -> Iterator[Guess]:
    """The contract's reading first, then others that a student may have had in mind."""
    used = list(filter(is_alias, {name: None for claim in claims for name in claim.first.terms}))
    seen: list[Aliases] = []
    for freedom in ("usual", "plain", "mirrored", "free") if used else ("usual",):
        aliases = _Resolver(key, used, freedom).resolve(claims)
        if not any(_agree(aliases, other) for other in seen):
            seen.append(aliases)
            yield Guess(aliases, freedom == "free")


def standard_meanings(name: Quantity, key: Key) -> list[Form]:
    """What the name means unless the student says otherwise, and what they may freely take it to mean."""
    method, place = key.method, name.place
    if member := key.structure.member_of.get(place):
        return [sign * method.chord[member.name] * member.length for sign in (1, -1)]
    default = key.variant.quantities.movement(name) if not place.isdigit() else None
    forms = [] if default is None else [default]
    if name == "Delta":
        legs = [span for span in key.structure.spans if not (span.is_level or span.is_upright)]
        forms += [method.chord[leg.name] * leg.length for leg in legs if method.chord[leg.name][:-1].any()]
        sinking = [method.translation[mode] for mode in method.modes if mode[1] == "y"]
        forms += [sign * form for form in sinking for sign in (-1, 1)]
    return forms


class _Resolver:
    def __init__(self, key: Key, used: list[Quantity], freedom: str) -> None:
        self._key, self._used, self._freedom = key, used, freedom
        self._method = key.method
        self._aliases: Aliases = {}
        self._is_scaled = False  # the rotations are not in radians, so nor need the sway be

    def resolve(self, claims: list[Claim]) -> Aliases:
        ties = [claim for claim in claims if claim.step is Step.KINEMATICS and len(claim.first.terms) > 1]
        self._is_scaled = any(claim.rigidity != 1 for claim in claims)
        uses = [claim for claim in claims if claim.step is Step.MEMBER and claim.first.subject.end]
        for _ in self._used:
            if not (any(map(self._define, ties)) or any(map(self._define, uses)) or self._assume()):
                break
        return self._aliases

    def _define(self, claim: Claim) -> bool:
        """Let a line with one undefined alias define it."""
        relation = claim.first
        undefined = [name for name in relation.terms if is_alias(name) and name not in self._aliases]
        if len(undefined) != 1:
            return False
        name, is_tie = undefined[0], claim.step is Step.KINEMATICS
        implied = self._method.constant(relation.constant)
        for other, size in relation.terms.items():
            if other != name and other.is_movement:
                form = (
                    self._aliases[other] if is_alias(other) else self._key.variant.quantities.movement(other)
                )
                implied = implied + size * (0.0 if form is None else form)
        if not is_tie:
            implied = self._sway_part(implied, claim)
        implied = implied / -relation.terms[name]
        if not implied[:-1].any():
            return False
        self._aliases[name] = self._chosen(name, implied, is_tie)
        return True

    def _sway_part(self, rest: Form, claim: Claim) -> Form:
        """What the true member equation leaves for the alias to supply."""
        subject = claim.first.subject
        end, turning = subject.place, self._key.size - len(self._method.modes)
        if end in self._method.known_moments:
            return self._method.constant(0.0)
        size = claim.first.terms[subject]
        options = [
            rest + size * self._method.equation(end, pinned=way).form() for way in routes(self._method, end)
        ]
        best = min(options, key=lambda form: float(np.abs(form[:turning]).sum()))
        return np.concatenate([np.zeros(turning), best[turning:-1], [0.0]])

    def _chosen(self, name: Quantity, implied: Form, is_tie: bool) -> Form:
        standard = standard_meanings(name, self._key)
        if self._freedom == "plain" and name == "psi":
            return standard[0]
        if self._is_scaled or (self._freedom == "free" and not is_tie):
            # Any multiple of the sway will do, as in ψ = −6EK·R.
            likest = max(self._natural(name), key=lambda form: abs(_cosine(form, implied)))
            if abs(_cosine(likest, implied)) > 1 - _NEAR**2:
                return next((form for form in standard if _near(form, implied)), implied)
        if is_tie and (self._freedom == "free" or not standard or name == "psi"):
            return next((form for form in standard if _near(form, implied)), implied)
        allowed = standard or self._natural(name)
        if self._freedom != "usual":
            allowed = [*allowed, *self._natural(name), *(-form for form in allowed)]
        if match := [form for form in allowed if _near(form, implied)]:
            return match[0]
        if standard:
            return standard[0]
        return max(self._natural(name), key=lambda form: abs(_cosine(form, implied)))

    def _natural(self, name: Quantity) -> list[Form]:
        """What an unknown that nothing defines is likely to be: a chord rotation, a sway or a drift."""
        spans = [span for span in self._key.structure.spans if self._method.chord[span.name][:-1].any()]
        if name.stem == "psi":
            return [self._method.chord[span.name] for span in spans]
        moves = [form for form in self._method.translation.values() if form[:-1].any()]
        forms = moves + [self._method.chord[span.name] * span.length for span in spans]
        return forms + [-form for form in forms]

    def _assume(self) -> bool:
        """With nothing to go by, an alias has its standard meaning, and Δ_2 is the second sway."""
        for name in self._used:
            place, modes = name.place, self._method.modes
            forms = standard_meanings(name, self._key)
            if name.stem == "Delta" and place.isdigit() and 0 < int(place) <= len(modes):
                forms = [self._method.translation[modes[int(place) - 1]]]
            if forms and name not in self._aliases:
                self._aliases[name] = forms[0]
                return True
        return False


def _near(form: Form, other: Form) -> bool:
    sizes, gaps = form.tolist()[:-1], (form - other).tolist()[:-1]
    return bool(max(map(abs, gaps)) <= _NEAR * max(map(abs, sizes)))


def _cosine(form: Form, other: Form) -> float:
    return float(form[:-1] @ other[:-1] / np.linalg.norm(form[:-1]) / np.linalg.norm(other[:-1]))


def _agree(first: Aliases, second: Aliases) -> bool:
    return first.keys() == second.keys() and all(_near(first[name], second[name]) for name in first)
