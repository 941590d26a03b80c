"""The student's own version of the method: what they have written, and the truth for the rest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grader.feedback.judging.key import Key
from grader.feedback.quantity import Quantity, Rank, quantity
from grader.feedback.relation import Relation
from grader.mechanics.linear import Form, Matrix
from grader.mechanics.method import EndEquation
from grader.mechanics.solver import substitute
from grader.methods.slope_deflection.classifying import is_alias
from grader.methods.slope_deflection.mistakes.slip import NO_SLIP, Slip
from grader.methods.slope_deflection.routes import FemKind, balance_relation, fem_kinds
from grader.methods.slope_deflection.sways import Aliases


class StatedFem(NamedTuple):
    value: float
    kind: FemKind  # for a wrong value, a guess
    error: float
    is_wrong: bool


class Attempt:
    """Lines are kept as relations and resolved late, so that a ψ given after its use still counts."""

    def __init__(self, key: Key, aliases: Aliases) -> None:
        self.key, self.aliases = key, aliases
        self.fems: dict[Quantity, StatedFem] = {}
        self.chords: dict[str, Form] = {}  # by member
        self.imposed: dict[str, Form] = {}  # a support's rotation or settlement, where it is miscopied
        self.members: dict[str, Relation] = {}  # by end
        self.slots: dict[int, Relation] = {}  # by the index of the balance that it stands for
        self.equations: list[Relation] = []
        self.assumed: Slip = NO_SLIP  # inferred in a step that was not written
        self.has_wrong_equation = False
        self._forms: dict[str, Form] = {}
        self._moments: Matrix | None = None

    def changed(self) -> None:
        self._forms.clear()
        self._moments = None

    def knows(self, relation: Relation) -> bool:
        return all(name in self.aliases for name in relation.terms if is_alias(name))

    def with_fems(self, relation: Relation) -> Relation:
        """The relation with numbers for the fixed-end moments that it names."""
        names = [
            name for name in relation.terms if name != relation.subject and name.rank is Rank.FIXED_END_MOMENT
        ]
        return relation.substituted({name: self._fem_named(name) for name in names}) if names else relation

    def fem_value(self, relation: Relation) -> float:
        """What a line says that the fixed-end moment, its subject, is."""
        filled = relation if relation.is_value else self.with_fems(relation)
        return (
            filled.value if len(filled.terms) == 1 else float(self.solved(filled) @ self.key.analysis.point)
        )

    def dropped_unknowns(self) -> list[int]:
        """The unknowns that the student's member equations should hold, and do not."""
        key, method = self.key, self.key.method
        if not self.has_wrong_equation:
            return sorted(self.assumed.held)
        rows = [key.end_index[end] for end in self.members or method.ends if end not in method.known_moments]
        missing = np.any(method.moment_forms[rows], axis=0) & ~np.any(self.moments[rows], axis=0)
        unwritten_pins = [method.rotation[end] for end in method.pins if end not in self.members]
        return [
            index
            for index in range(key.size)
            if index in self.assumed.held
            or (missing.item(index) and not any(pin[index] for pin in unwritten_pins))
        ]

    def _fem_named(self, name: Quantity) -> float:
        if name in self.fems:
            return self.fems[name].value
        kinds = fem_kinds(self.key.method, name.place)
        return kinds.get(FemKind(pinned="'" in name), kinds[FemKind()])

    def fem(self, end: str, slip: Slip = NO_SLIP) -> float:
        """The fixed-fixed moment that has the effect of what the student wrote."""
        if end in slip.fems:
            return slip.fems[end]
        stated = self.fems.get(quantity(f"FEM'_{end}")) or self.fems.get(quantity(f"FEM_{end}"))
        return self.assumed.fems.get(end, self.key.method.fem[end] + (stated.error if stated else 0.0))

    def chord(self, member: str, slip: Slip = NO_SLIP) -> Form:
        for chords in (slip.chords, self.assumed.chords, self.chords):
            if member in chords:
                return chords[member]
        return self.key.method.chord[member]

    def equation(self, end: str, pinned: bool, slip: Slip = NO_SLIP) -> EndEquation:
        """The equation that follows from the student's fixed-end moments and chord rotation."""
        fem = self.fem(end, slip) - (self.fem(end[::-1], slip) / 2 if pinned else 0.0)
        chord = self.chord(self.key.structure.member_of[end].name, slip)
        equation = self.key.method.equation(end, pinned=pinned)._replace(fem=fem, chord=chord)
        if self.imposed:
            near, far = (self.imposed.get(f"theta_{joint}") for joint in end)
            equation = equation if near is None else equation._replace(near_rotation=near)
            equation = equation if far is None else equation._replace(far_rotation=far)
        edit = slip.edits.get(end) or self.assumed.edits.get(end)
        return edit(equation) if edit else equation

    def moment(self, end: str, slip: Slip = NO_SLIP) -> Form:
        if end in self.members:
            return self.solved(self.members[end], slip)
        method = self.key.method
        if end in method.known_moments:
            stated = self.fems.get(quantity(f"FEM_{end}"))
            known = stated.value if stated and stated.is_wrong else method.known_moments[end]
            return method.constant(slip.overhangs.get(end, self.assumed.overhangs.get(end, known)))
        return self.equation(end, end in slip.pinned or end in self.assumed.pinned, slip).form()

    @property
    def moments(self) -> Matrix:
        if self._moments is None:
            is_true = (
                not (self.fems or self.chords or self.members or self.imposed) and self.assumed is NO_SLIP
            )
            method = self.key.method
            self._moments = (
                method.moment_forms if is_true else np.array([self.moment(e) for e in method.ends])
            )
        return self._moments

    def balance(self, index: int) -> Relation:
        if index in self.assumed.balances and index not in self.slots:
            return balance_relation(self.assumed.balances[index])
        return self.slots.get(index, balance_relation(self.key.method.balances[index]))

    def form(self, name: Quantity, slip: Slip = NO_SLIP) -> Form:
        """Any quantity but a fixed-end moment, in terms of the method's unknowns."""
        if slip.chords and name.rank is Rank.CHORD and name.place in slip.chords:
            return slip.chords[name.place]
        if name not in self._forms:
            self._forms[name] = self._resolve(name)
        return self._forms[name]

    def row(self, relation: Relation, slip: Slip = NO_SLIP, *, without: str = "") -> Form:
        row = self.key.method.constant(relation.constant)
        for name, size in relation.terms.items():
            if name != without:
                row += size * self.form(name, slip)
        return row

    def spread(self, relation: Relation, *, without: str = "") -> Form:
        """The row if nothing cancelled: the scale against which its rounding is measured."""
        row = self.key.method.constant(abs(relation.constant))
        for name, size in relation.terms.items():
            if name != without:
                row += np.abs(size * self.form(name))
        return row

    def solved(self, relation: Relation, slip: Slip = NO_SLIP) -> Form:
        """What the relation says that its subject is."""
        return self.row(relation, slip, without=relation.subject) / -relation.terms[relation.subject]

    def _resolve(self, name: Quantity) -> Form:
        key, place = self.key, name.place
        if name in self.aliases:
            return self.aliases[name]
        if name in self.imposed:
            return self.imposed[name]
        if name.is_end_moment:
            return self.moments[key.end_index[place]]  # type: ignore[no-any-return]
        if name.rank is Rank.CHORD:
            return self.chord(key.structure.member_of[place].name)
        forces = key.analysis.forces
        if name in forces.names:
            return substitute(forces.forms[forces.names.index(name)], self.moments)
        form = key.variant.quantities.movement(name)
        assert form is not None, name
        return form
