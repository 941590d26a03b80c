"""Whether a relation is true of the structure."""

from itertools import islice, product

from grader.feedback.judging.theory import Theory
from grader.feedback.quantity import CONSTANT, Quantity
from grader.feedback.relation import Relation

# A value within this share of the tolerance of zero is zero but for round-off.
_EXACT = 1e-6

_MAX_CHOICES = 16


class Truth:
    def __init__(self, theory: Theory, asked: set[Quantity]) -> None:
        self._theory, self._key, self._asked = theory, theory.key, asked
        self._values: dict[Quantity, list[float]] = {}
        self._stated: set[Quantity] = set()

    def values(self, name: Quantity) -> list[float]:
        if name not in self._values:
            self._values[name] = self._theory.true_values(name)
        return self._values[name]

    def knows(self, relation: Relation) -> bool:
        return bool(relation.terms) and all(map(self.values, relation.terms))

    def nearest(self, name: Quantity, value: float) -> float:
        trues = self.values(name)
        return trues[0] if len(trues) == 1 else min(trues, key=lambda true: abs(true - value))

    def hear(self, relation: Relation, *, is_right: bool) -> None:
        """A right value settles which of a name's true values the student means."""
        name = relation.subject
        if len(every := self._every(name)) > 1:
            self._stated.add(name)
            self._values[name] = every
            self._values[name] = [self.nearest(name, relation.value)] if is_right else every

    def true_form(self, relation: Relation, *, rounded: bool = False) -> Relation | None:
        """The relation, if it is true. A name with several values that no line gives has its number put in.

        With `rounded`, each written number may be any that rounds to it.
        """
        if len(relation.terms) == 1:
            return relation if self._is_true_value(relation) else None
        names = list(relation.terms)
        options = [self._options(name, relation) for name in names]
        for chosen in islice(product(*options), _MAX_CHOICES):
            point = dict(zip(names, chosen, strict=True))
            if self._holds(relation, point, rounded):
                unstated = {
                    name: value
                    for name, value, trues in zip(names, chosen, options, strict=True)
                    if value != trues[0] and name not in self._stated and name != relation.subject
                }
                return relation.substituted(unstated) if 0 < len(unstated) < len(names) else relation
        return None

    def residual(self, relation: Relation) -> float:
        return relation.constant + sum(size * self.values(name)[0] for name, size in relation.terms.items())

    def largest_term(self, relation: Relation) -> float:
        return max(abs(size * self.values(name)[0]) for name, size in relation.terms.items())

    def is_zero(self, name: Quantity, *, exactly: bool) -> bool:
        band = self._key.band(name, 0.0) * (_EXACT if exactly else 1.0)
        return all(abs(value) <= band for value in self.values(name))

    def is_asked(self, relation: Relation) -> bool:
        return relation.is_value and relation.subject in self._asked

    def _every(self, name: Quantity) -> list[float]:
        """Its true values, even those that an earlier line has ruled out."""
        return self._theory.true_values(name) if name in self._stated else self.values(name)

    def _options(self, name: Quantity, relation: Relation) -> list[float]:
        return self._every(name) if name == relation.subject else self.values(name)

    def _is_true_value(self, relation: Relation) -> bool:
        (name,) = relation.terms
        value, rounding = relation.value, 0.0 if self.is_asked(relation) else relation.value_rounding
        for true in self._every(name):
            if (gap := abs(value - true)) <= rounding or gap <= self._key.band(name, true):
                return True
        return False

    def _holds(self, relation: Relation, point: dict[Quantity, float], rounded: bool) -> bool:
        """Met relative to the size of its terms. Both sides count in that size, so it is halved."""
        key, total = self._key, relation.constant
        allowed, rounding = key.tolerance * abs(total), relation.rounding.get(CONSTANT, 0.0)
        for name, size in relation.terms.items():
            total += size * point[name]
            allowed += abs(size) * key.band(name, point[name])
            rounding += relation.rounding.get(name, 0.0) * abs(point[name])
        return abs(total) <= max(allowed / 2 * key.slack / key.tolerance, rounding * rounded)
