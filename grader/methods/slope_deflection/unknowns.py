"""The unknowns as one student has chosen them: the joints' rotations, and their own measures of sway."""

from collections import Counter
from functools import cached_property

import numpy as np

from grader.feedback.judging.key import Key
from grader.feedback.quantity import Quantity, quantity
from grader.feedback.reading.claims import Claim
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.mechanics.linear import Form, Matrix
from grader.mechanics.round_off import FINE_ROUND_OFF, ROUND_OFF
from grader.methods.slope_deflection.sways import Aliases


class Unknowns:
    """With the laws in the student's own unknowns, a wrong term can be named as they wrote it."""

    def __init__(self, key: Key, aliases: Aliases, claims: list[Claim]) -> None:
        self._key = key
        self.names = [quantity(name) for name in key.method.unknowns]
        table = np.eye(key.size + 1)
        self._from_solver: Matrix = table
        worked = (claim for claim in claims if claim.step in (Step.MEMBER, Step.EQUILIBRIUM))
        uses: Counter[Quantity] = Counter()
        if len(aliases) > 1:
            uses.update(name for claim in worked for name in claim.first.terms)
        free = list(range(key.size - len(key.method.modes), key.size))
        for name in sorted(aliases, key=lambda name: -uses[name]):
            shares = np.abs(aliases[name].dot(self._from_solver)).tolist()
            index = max(free, key=shares.__getitem__, default=None)
            if index is not None and shares[index] > ROUND_OFF * max(shares[:-1]):
                free.remove(index)
                self.names[index] = name
                if table[index].tolist() != aliases[name].tolist():  # Δ is most often the solver's own
                    table = table.copy()
                    table[index] = aliases[name]
                    self._from_solver = np.asarray(np.linalg.inv(table), dtype=np.float64)

    def relation(self, name: str, form: Form) -> Relation:
        """The name is this form in the solver's unknowns."""
        *sizes, constant = form.dot(self._from_solver).tolist()
        least = FINE_ROUND_OFF * max(map(abs, sizes), default=0.0)
        terms = {str(each): size for each, size in zip(self.names, sizes, strict=True) if abs(size) > least}
        return Relation.giving(name, constant, terms)

    def equation(self, form: Form) -> Relation:
        """The form is zero. Its last unknown is taken as the subject."""
        *sizes, constant = form.dot(self._from_solver).tolist()
        least = FINE_ROUND_OFF * max(map(abs, sizes), default=0.0)
        terms = {name: size for name, size in zip(self.names, sizes, strict=True) if abs(size) > least}
        return Relation(terms, constant, next(reversed(terms), quantity("")))

    @cached_property
    def column_sizes(self) -> Form:
        change = self._from_solver[:-1, :-1]
        sizes: Form = np.sqrt(np.dot(self._key.column_sizes**2, change**2))
        return sizes

    @cached_property
    def symmetries(self) -> dict[Quantity, Relation]:
        relations = map(self.equation, self._key.symmetries)
        return {relation.subject: relation for relation in relations}
