"""The method's laws, for the steps that a student does without writing them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from grader.feedback.judging.findings import Finding
from grader.feedback.judging.key import Key
from grader.feedback.quantity import Quantity, Rank, quantity
from grader.feedback.reading.claims import Claim, Origin
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.feedback.tracing.premises import Premise, Premises
from grader.mechanics.ends import End
from grader.mechanics.linear import Form
from grader.mechanics.method import EndEquation
from grader.mechanics.round_off import FINE_ROUND_OFF
from grader.methods.slope_deflection import statics
from grader.methods.slope_deflection.mistakes.slip import NO_SLIP, Slip
from grader.methods.slope_deflection.routes import FemKind, balance_relation, fem_kinds, routes
from grader.methods.slope_deflection.sways import Aliases
from grader.methods.slope_deflection.unknowns import Unknowns


class SlopeDeflectionLaws:
    def __init__(self, key: Key, aliases: Aliases, claims: list[Claim]) -> None:
        self.key, self.aliases, self._method = key, aliases, key.method
        self._chosen = Unknowns(key, aliases, claims)
        self.unknowns = self._chosen.names
        self._given_fems = {claim.first.subject for claim in claims if claim.step is Step.FEM}
        self._made: dict[tuple[object, ...], list[Premise]] = {}

    @property
    def column_sizes(self) -> Form:
        return self._chosen.column_sizes

    @property
    def least_angle(self) -> float:
        return self.key.least_angle

    def is_solved_for(self, name: Quantity) -> bool:
        return True

    def true_values(self, name: Quantity) -> list[float]:
        key = self.key
        if name.rank is Rank.FIXED_END_MOMENT:
            kinds = fem_kinds(self._method, name.place)
            order = sorted(kinds, key=lambda kind: not kind.pinned) if "'" in name else kinds
            return [kinds[kind] for kind in order]
        if name.is_end_moment:
            return [float(key.analysis.moments[key.end_index[name.place]])]
        if name in self.aliases:
            return [float(self.aliases[name] @ key.analysis.point)]
        value = None if name.stem == "Delta" or name == "psi" else key.variant.quantities.value(name)
        return [] if value is None else [value]

    def definition(self, name: Quantity, premises: Premises, *, short: bool) -> Premise | None:
        if name in self.unknowns:
            return self._symmetry(name) if short else None
        if name.is_end_moment:
            laws = self._member_laws(name, premises)
            return self._shortcut(name, premises) or laws[0] if short else laws[0]
        slip, origins = _assumed(premises) if name.rank is Rank.CHORD else (NO_SLIP, ())
        place = (name, slip)
        if place not in self._made:
            self._made[place] = [self._define(name, slip, origins)]
        return self._made[place][0]

    def about(self, name: Quantity, premises: Premises) -> Iterable[Premise]:
        if name.is_end_moment:
            yield from self._member_laws(name, premises)
            yield from self._mirrors(name, premises)
            yield from statics.moment_laws(name, premises, self.key)
        elif name.rank is Rank.FIXED_END_MOMENT:
            yield from self._fem_laws(name, premises)
        elif law := self.definition(name, premises, short=False):
            yield law
            yield from () if name.is_movement else statics.force_laws(law, premises, self.key)

    def balances(self, premises: Premises) -> list[Premise]:
        slip, origins = _assumed(premises)
        place = ("balances", slip if slip.balances else None)
        if place not in self._made:
            self._made[place] = [
                Premise(
                    balance_relation(slip.balances.get(index, balance)),
                    Step.EQUILIBRIUM,
                    origins if index in slip.balances else (),
                    unknown=self.unknowns[index],
                )
                for index, balance in enumerate(self._method.balances)
            ]
        return self._made[place]

    def own_findings(self) -> Mapping[Origin, Finding]:
        return {}

    def identities(self, lines: Sequence[Relation]) -> list[Relation]:
        laws = [balance_relation(balance) for balance in self._method.balances]
        names = {name for line in lines if not line.subject and len(line.terms) > 1 for name in line.terms}
        if any(name.is_movement for name in names):
            forms = zip(self._method.ends, self._method.moment_forms, strict=True)
            laws += [self._chosen.relation(f"M_{end}", form) for end, form in forms if f"M_{end}" in names]
            laws += map(self._chosen.equation, self.key.analysis.equations)
        return [law for law in laws if law.terms]

    def _define(self, name: Quantity, slip: Slip, origins: tuple[Origin, ...]) -> Premise:
        if name.rank is Rank.FIXED_END_MOMENT:
            return Premise(Relation.giving(name, self.true_values(name)[0]), Step.FEM)
        if not name.is_movement:
            return Premise(statics.force_relation(name, self.key), Step.FORCE)
        if name.place in slip.chords:
            return Premise(self._chosen.relation(name, slip.chords[name.place]), Step.KINEMATICS, origins)
        form = self.aliases[name] if name in self.aliases else self.key.variant.quantities.movement(name)
        assert form is not None, name
        relation, structure = self._chosen.relation(name, form), self.key.structure
        if name.rank is Rank.CHORD and relation.constant and len(structure.settlements) == 1:
            # In terms of the settlement, so that one that is miscopied is carried.
            (settled,) = structure.settlements
            if settled.distance and not structure.is_overhang(name.place):
                terms = {
                    **relation.terms,
                    quantity(f"dy_{settled.joint}"): -relation.constant / settled.distance,
                }
                relation = relation.with_terms(terms, 0.0)
        return Premise(relation, Step.KINEMATICS)

    def _symmetry(self, name: Quantity) -> Premise | None:
        if (name,) not in self._made:
            relation = self._chosen.symmetries.get(name)
            self._made[name,] = [Premise(relation, Step.KINEMATICS)] if relation else []
        return next(iter(self._made[name,]), None)

    def _shortcut(self, name: Quantity, premises: Premises) -> Premise | None:
        """A pin's known moment, the 3EI/L equation, or the mirror image of a moment that is written."""
        assert name.end is not None
        if name.end in self._method.pins:
            value = Relation.giving(name, self._method.pins[name.end])
            return self._made.setdefault((name, "pin"), [Premise(value, Step.EQUILIBRIUM)])[0]
        if self._method.opposite_pin(name.end) and name.end not in self._method.known_moments:
            far = self._rotation(name.end.opposite)
            return next(
                (law for law in self._member_laws(name, premises) if far not in law.relation.terms), None
            )
        is_symmetric = name not in premises.definitions and self._chosen.symmetries
        return next(self._mirrors(name, premises, is_apart=True), None) if is_symmetric else None

    def _mirrors(self, name: Quantity, premises: Premises, *, is_apart: bool = False) -> Iterator[Premise]:
        for end, sign in self.key.mirrors[name.place]:
            other = quantity(f"M_{end}")
            is_written = other in premises.values or other in premises.definitions
            if is_written and not (is_apart and other.joints[0] == name.joints[0]):
                yield Premise(Relation.giving(name, 0.0, {other: sign}), Step.EQUILIBRIUM)

    def _rotation(self, end: End) -> Quantity:
        return quantity(f"theta_{end}" if f"theta_{end}" in self._method.unknowns else f"theta_{end.near}")

    def _stated_fem(self, end: End, premises: Premises) -> list[Premise]:
        """The latest first."""
        plain = premises.definitions.get(quantity(f"FEM_{end}"))
        primed = premises.definitions.get(quantity(f"FEM'_{end}"))
        if plain and primed:
            return sorted((plain, primed), key=lambda premise: -premise.order)
        return list(filter(None, (plain, primed)))

    def _kinds_of(self, stated: Premise) -> dict[FemKind, float]:
        """The kind that a stated fixed-end moment is. A wrong one may be any, the likeliest first."""
        relation, name = stated.relation, stated.relation.subject
        assert name.end is not None
        others = {other: self.true_values(other)[0] for other in relation.terms if other != name}
        given, kinds = relation.substituted(others), fem_kinds(self._method, name.end)
        room = given.value_rounding
        if right := {
            k: true
            for k, true in kinds.items()
            if abs(given.value - true) <= max(self.key.band(name, true), room)
        }:
            return right
        # A student who never gives the pin's own moment is taking the pinned-end route.
        is_pinned = "'" in name or f"FEM_{name.end.opposite}" not in self._given_fems
        return dict(sorted(kinds.items(), key=lambda pair: pair[0].pinned != is_pinned))

    def _member_laws(self, name: Quantity, premises: Premises) -> list[Premise]:
        """The end's equation by each route, with the student's fixed-end moments in it. Likeliest first."""
        end = name.end
        assert end is not None
        near, far = self._stated_fem(end, premises), self._stated_fem(end.opposite, premises)
        slip, origins = _assumed(premises)
        place = (name, slip, *near, None, *far)
        if place not in self._made:
            is_bent = end in {*slip.fems, *slip.edits, *slip.overhangs, *slip.pinned}
            relations = self._member_relations(name, end, near, far, slip)
            self._made[place] = [Premise(each, Step.MEMBER, origins if is_bent else ()) for each in relations]
        return self._made[place]

    def _member_relations(
        self, name: Quantity, end: End, near: list[Premise], far: list[Premise], slip: Slip
    ) -> list[Relation]:
        method = self._method
        stated = [(each.relation.subject, *pair) for each in near for pair in self._kinds_of(each).items()]
        if end in method.known_moments:
            given = [Relation.giving(name, 0.0, {fem: 1.0}) for fem, kind, _ in stated if kind.pinned]
            return [*given, Relation.giving(name, slip.overhangs.get(end, method.known_moments[end]))]
        # Half of the far end's moment is part of the pinned-end equation, unless it is in the near one's.
        half_far = {
            str(each.relation.subject): -0.5 for each in far[:1] if each.relation.subject.stem == "FEM"
        }
        ways: list[tuple[bool, dict[str, float], float]] = []
        for fem, kind, true in stated:
            ways.append((kind.pinned, {fem: 1.0}, -true))
            if method.opposite_pin(end) and not kind.pinned:
                ways.append((True, {fem: 1.0, **half_far}, -true + self._half(far) * bool(half_far)))
        for pinned in routes(method, end):
            if all(way[0] != pinned for way in ways):
                ways.append((pinned, half_far, self._half(far)) if pinned and half_far else (pinned, {}, 0.0))
        if end in slip.pinned or end in slip.edits:
            ways.sort(key=lambda way: way[0] != (end in slip.pinned))
        return [self._member_relation(name, end, self._equation(end, way[0], slip), *way[1:]) for way in ways]

    def _half(self, far: list[Premise]) -> float:
        return next(iter(self._kinds_of(far[0]).values())) / 2 if far else 0.0

    def _equation(self, end: End, pinned: bool, slip: Slip) -> EndEquation:
        equation = self._method.equation(end, pinned=pinned)
        if end in slip.fems:
            equation = equation._replace(
                fem=slip.fems[end] - (slip.fems[end.opposite] / 2 if pinned else 0.0)
            )
        return slip.edits[end](equation) if end in slip.edits else equation

    def _member_relation(
        self, name: Quantity, end: End, equation: EndEquation, fems: dict[str, float], less: float
    ) -> Relation:
        k = equation.stiffness
        terms = {
            self._rotation(end): k * equation.near,
            self._rotation(end.opposite): k * equation.far,
            f"psi_{self.key.structure.member_of[end].name}": -k * equation.sway,
        }
        whole = equation.fem + equation.carry_over
        constant = whole + less if abs(whole + less) > FINE_ROUND_OFF * abs(whole) else 0.0
        return Relation.giving(name, constant, {**terms, **fems})

    def _fem_laws(self, name: Quantity, premises: Premises) -> Iterator[Premise]:
        """Each kind of fixed-end moment, from the student's other lines."""
        end = name.end
        assert end is not None
        for kind, true in fem_kinds(self._method, end).items():
            parts: dict[Quantity, float] = {}
            if kind.pinned and end not in self._method.known_moments:
                plain = {quantity(f"FEM_{end}"): 1.0, quantity(f"FEM_{end.opposite}"): -0.5}
                parts = {
                    fem: share for fem, share in plain.items() if fem != name and fem in premises.definitions
                }
            if kind.settlement:
                equation = self._method.equation(end, pinned=kind.pinned)
                parts[quantity(f"psi_{self.key.structure.member_of[end].name}")] = (
                    -equation.stiffness * equation.sway
                )
            rest = true - sum(share * self.true_values(part)[0] for part, share in parts.items())
            yield Premise(
                Relation.giving(name, rest, {str(part): share for part, share in parts.items()}), Step.FEM
            )


def _assumed(premises: Premises) -> tuple[Slip, tuple[Origin, ...]]:
    slip, origin = premises.assumed or (NO_SLIP, None)
    return (slip, (origin,)) if origin and isinstance(slip, Slip) else (NO_SLIP, ())
