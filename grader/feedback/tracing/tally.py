"""A linear relation while other relations are being put into it."""

from __future__ import annotations

from grader.feedback.quantity import CONSTANT, Quantity
from grader.feedback.relation import Relation
from grader.mechanics.round_off import ROUND_OFF

_FIRM = 6.0  # times its rounding, which for 0.10 is a twentieth
_UNCANCELLED = 0.005  # of its bulk


class Tally:
    """Each term has its size, its rounding, and its bulk: what the size would be if nothing cancelled."""

    __slots__ = ("bulk", "numbers", "rounding", "sizes")

    def __init__(self, relation: Relation) -> None:
        self.sizes = {**relation.terms, CONSTANT: relation.constant}
        self.rounding = {**relation.rounding}
        self.bulk = self.sizes.copy()
        for name, size in self.sizes.items():
            if size < 0:
                self.bulk[name] = -size
        # What each name that was replaced by a number added to the constant.
        self.numbers: dict[Quantity, float] = {}

    def put_in(self, name: Quantity, relation: Relation) -> None:
        """Replace the name by what the relation says that it is."""
        sizes, rounding, bulk, doubts = self.sizes, self.rounding, self.bulk, relation.rounding
        pivot = relation.terms[name]
        factor = -sizes.pop(name) / pivot
        times = abs(factor)
        doubt = (rounding.pop(name, 0.0) + times * doubts.get(name, 0.0)) / abs(pivot)
        weight = bulk.pop(name) / abs(pivot)
        for other, size in (*relation.terms.items(), (CONSTANT, relation.constant)):
            if size and other != name:
                sizes[other] = sizes.get(other, 0.0) + factor * size
                bulk[other] = bulk.get(other, 0.0) + weight * abs(size)
                if (doubt or doubts) and (more := times * doubts.get(other, 0.0) + doubt * abs(size)):
                    rounding[other] = rounding.get(other, 0.0) + more
        if len(relation.terms) == 1:
            self.numbers[name] = factor * relation.constant

    def holds(self, name: Quantity) -> bool:
        """Whether the term is there, and is more than what rounding leaves of terms that cancel."""
        size = self.sizes.get(name)
        return size is not None and abs(size) > self.rounding.get(name, 0.0) + ROUND_OFF * self.bulk[name]

    def is_firm(self, name: Quantity) -> bool:
        """Whether the term stands well enough above its rounding to set the scale of a line."""
        size = abs(self.sizes.get(name, 0.0))
        return size > _FIRM * self.rounding.get(name, 0.0) and size > _UNCANCELLED * self.bulk.get(name, 0.0)

    @property
    def names(self) -> list[Quantity]:
        return [name for name in self.sizes if name and self.holds(name)]

    def relation(self, subject: Quantity = CONSTANT) -> Relation:
        terms = {name: self.sizes[name] for name in self.names}
        return Relation(terms, self.sizes[CONSTANT], subject if subject in terms else CONSTANT, self.rounding)
