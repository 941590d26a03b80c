"""What every line of working comes down to: a linear relation among named quantities."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from grader.feedback.quantity import CONSTANT, Quantity, quantity

EXACT: Mapping[Quantity, float] = {}


class Relation:
    """The terms and the constant add up to zero. Clockwise positive, in the problem's units.

    It is never changed. It has slots and not a tuple's fields because every stage reads them for every line.
    """

    __slots__ = ("constant", "is_value", "misplaces_ei", "rounding", "subject", "terms")

    def __init__(
        self,
        terms: Mapping[Quantity, float],
        constant: float,
        subject: Quantity = CONSTANT,
        rounding: Mapping[Quantity, float] = EXACT,
        misplaces_ei: bool = False,
    ) -> None:
        self.terms, self.constant = terms, constant
        self.subject = subject  # the quantity that stands alone on one side, if one does
        self.rounding = rounding  # how far each coefficient, and the CONSTANT, may be off
        self.misplaces_ei = misplaces_ei
        self.is_value = len(terms) == 1 and bool(subject)

    def __repr__(self) -> str:
        return f"Relation({self.terms}, {self.constant}, {self.subject!r})"

    @classmethod
    def giving(cls, name: str, constant: float, terms: Mapping[str, float] | None = None) -> Relation:
        """name = terms + constant."""
        subject = quantity(name)
        sizes = {subject: 1.0}
        for other, size in terms.items() if terms else ():
            if size:
                sizes[quantity(other)] = -size
        return cls(sizes, -constant, subject)

    @property
    def value(self) -> float:
        """What a relation with one term says of it."""
        return -self.constant / next(iter(self.terms.values())) + 0.0

    @property
    def value_rounding(self) -> float:
        """How far rounding may have moved the `value`."""
        ((name, size),) = self.terms.items()
        rounding = self.rounding.get(CONSTANT, 0.0) + self.rounding.get(name, 0.0) * abs(self.value)
        return rounding / abs(size)

    def with_terms(self, terms: Mapping[Quantity, float], constant: float) -> Relation:
        return Relation(terms, constant, self.subject, self.rounding, self.misplaces_ei)

    def rounded(self, rounding: Mapping[Quantity, float]) -> Relation:
        return Relation(self.terms, self.constant, self.subject, rounding, self.misplaces_ei)

    def substituted(self, values: Mapping[Quantity, float]) -> Relation:
        terms = {name: size for name, size in self.terms.items() if name not in values}
        known = sum(size * values[name] for name, size in self.terms.items() if name in values)
        return self.with_terms(terms, self.constant + known)

    def rescaled(self, factor: Callable[[Quantity], float]) -> Relation:
        return self.renamed({name: (name, factor(name)) for name in self.terms})

    def renamed(self, meanings: Mapping[Quantity, tuple[Quantity, float]]) -> Relation:
        """Each name in `meanings` stands for a multiple of another."""
        if all(meaning == (name, 1.0) for name, meaning in meanings.items()):
            return self
        terms: dict[Quantity, float] = {}
        rounding = {CONSTANT: self.rounding.get(CONSTANT, 0.0)}
        for name, size in self.terms.items():
            other, factor = meanings.get(name, (name, 1.0))
            terms[other] = terms.get(other, 0.0) + size * factor
            rounding[other] = rounding.get(other, 0.0) + self.rounding.get(name, 0.0) * abs(factor)
        terms = {name: size for name, size in terms.items() if size}
        subject = meanings[self.subject][0] if self.subject in meanings else self.subject
        subject = subject if subject in terms else CONSTANT
        return Relation(terms, self.constant, subject, rounding, self.misplaces_ei)
