"""Solves the student's own equations together, as their calculator would."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grader.feedback.quantity import CONSTANT, Quantity, Rank
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.feedback.tracing.comparing import Derivation, Fit
from grader.feedback.tracing.premises import MOST_ALIKE, Laws, Premise, Premises
from grader.feedback.tracing.tally import Tally
from grader.mechanics.linear import Form, Matrix
from grader.mechanics.round_off import ROUND_OFF

_MAX_SUBSTITUTIONS = 200
# What is left of a term that cancels to less than this share of its bulk is only rounding.
_CANCELLED = 0.004
_EXACT_ANGLE = 1e-7
_MAX_ORDERS = 12
# Equations that rounding could move by more than this share of their solution explain nothing.
_MOST_DOUBT = 0.05


class Row(NamedTuple):
    """A relation in the unknowns, with its constant last, and the premises that went into it."""

    sizes: Form
    rounding: Form
    premises: tuple[Premise, ...]
    bulk: float


class Solution(NamedTuple):
    rows: Sequence[Row]
    inverse: Matrix
    point: Form  # with a final 1
    doubts: Form  # how far rounding may leave each row from zero there


class Basis:
    """Collects rows that each say something new about the unknowns."""

    def __init__(self, laws: Laws) -> None:
        self._laws, self._sizes = laws, laws.column_sizes
        self._directions = np.zeros((len(self._sizes), len(self._sizes)))
        self.rank = 0

    def add(self, row: Form, *, is_exact: bool = False) -> bool:
        if self.rank == len(self._sizes):
            return False
        scaled = row[:-1] / self._sizes
        new = scaled - self._directions.dot(scaled).dot(self._directions) if self.rank else scaled
        length, whole = math.hypot(*new.tolist()), math.hypot(*scaled.tolist())
        is_close = length <= MOST_ALIKE * whole
        if is_close and length <= (_EXACT_ANGLE if is_exact else self._laws.least_angle) * whole:
            return False
        self._directions[self.rank] = new / length
        self.rank += 1
        return True


class Solver:
    """Once a student's lines disagree with one another, they have several solutions."""

    def __init__(self, premises: Premises) -> None:
        self._premises, self._laws = premises, premises.laws
        self._rows: dict[Relation, Row] = {}
        self._setting = -1
        self._solved: dict[tuple[object, ...], list[Solution]] = {}

    def derivations(self, line: Relation, slack: float) -> Iterator[Derivation]:
        # The line's rounding acts on each of its own names as a whole, not on the terms that make it up.
        bare = Relation(line.terms, line.constant)
        rows = [self._row(bare, takes_results=True)]
        if any(each.step in (Step.MOMENT, Step.FORCE) for each in rows[0].premises):
            rows.append(self._row(bare))
        doubted = [
            (self._row(Relation.giving(name, 0.0)), line.rounding[name])
            for name in line.terms
            if line.rounding.get(name)
        ]
        for solution in self._solutions():
            own = line.rounding.get(CONSTANT, 0.0)
            own += sum(doubt * abs(float(row.sizes @ solution.point)) for row, doubt in doubted)
            yield from (_derivation(line, own, row, solution, slack) for row in rows)

    def value(self, name: Quantity) -> float | None:
        """What the student's lines most likely make of a quantity."""
        solution = next(self._solutions(), None)
        row = self._row(Relation.giving(name, 0.0))
        return float(row.sizes @ solution.point) if solution else None

    def row(self, relation: Relation) -> Row:
        self._forget_if_redefined()
        if relation not in self._rows:
            self._rows[relation] = self._row(relation)
        return self._rows[relation]

    def _forget_if_redefined(self) -> None:
        if self._setting != self._premises.setting:
            self._setting, self._rows, self._solved = self._premises.setting, {}, {}

    def _row(self, relation: Relation, *, takes_results: bool = False) -> Row:
        """With `takes_results`, the student's end moments and shears are taken as they are stated."""
        premises, unknowns = self._premises, self._laws.unknowns
        tally = Tally(relation)
        used: list[Premise] = []
        for _ in range(_MAX_SUBSTITUTIONS):
            name = _highest(tally.sizes, unknowns)
            if not name:
                break
            is_result = takes_results and name.rank >= Rank.END_MOMENT and name not in relation.terms
            premise = (is_result and premises.values.get(name)) or premises.definitions.get(name)
            if not premise or (used.count(premise) > 1 and len(premise.relation.terms) > 1):
                premise = self._laws.definition(name, premises, short=False)
            assert premise is not None, name
            tally.put_in(name, premise.relation)
            used.append(premise)
        sizes, rounding = [], []
        for name in (*unknowns, CONSTANT):
            size = tally.sizes.get(name, 0.0)
            is_cancelled = name and size and abs(size) <= _CANCELLED * tally.bulk[name]
            sizes.append(0.0 if is_cancelled else size)
            rounding.append(tally.rounding.get(name, 0.0))
        return Row(np.array(sizes), np.array(rounding), tuple(used), tally.bulk[CONSTANT])

    def _solutions(self) -> Iterator[Solution]:
        """The likeliest first."""
        premises = self._premises
        self._forget_if_redefined()
        values = tuple(each for name, each in reversed(premises.values.items()) if self._is_movement(name))
        if len(self._solved) > 8:
            self._solved.clear()
        if values:
            yield from self._remembered(self._from_values, values)
        yield from self._remembered(self._from_equations, ())
        yield from self._remembered(self._from_other_equations, ())
        if values:
            yield from self._remembered(self._from_some_equations, values)

    def _is_movement(self, name: Quantity) -> bool:
        return name.is_movement and self._laws.is_solved_for(name)

    def _remembered(
        self, way: Callable[[Sequence[Premise]], list[Solution]], values: tuple[Premise, ...]
    ) -> list[Solution]:
        key = (way.__name__, values, self._premises.equations)
        if key not in self._solved:
            self._solved[key] = way(values)
        return self._solved[key]

    def _from_values(self, values: Sequence[Premise]) -> list[Solution]:
        """A student who takes an unknown as known no longer uses the balance that goes with it."""
        given = [*values, *self._zeros()]
        return self._solve([*given, *self._in_order(self._equations(), given)])

    def _from_equations(self, _: Sequence[Premise]) -> list[Solution]:
        zeros = self._zeros()
        return self._solve([*zeros, *self._in_order(self._equations(), zeros)])

    def _from_other_equations(self, _: Sequence[Premise]) -> list[Solution]:
        """From the first that were written, or from all though a slip leaves them nearly dependent."""
        premises, zeros = self._premises, self._zeros()
        is_spare = len(premises.equations) > len(self._laws.unknowns)
        equations = [*premises.equations, *self._laws.balances(premises)] if is_spare else self._equations()
        solutions = self._solve([*zeros, *self._in_order(equations, zeros)], is_exact=not is_spare)
        return solutions + (self._solve(self._equations()) if zeros else [])

    def _from_some_equations(self, values: Sequence[Premise]) -> list[Solution]:
        """The stated values put back into any one equation, or into all but one."""
        given, equations = [*values, *self._zeros()], self._equations()
        left = len(self._laws.unknowns) - len(given)
        orders = [[first, *equations] for first in equations[:_MAX_ORDERS]] if left > 0 else []
        if left > 1:
            for unused in equations[:_MAX_ORDERS]:
                orders.append([each for each in equations if each is not unused])
        return [solution for order in orders for solution in self._solve([*given, *order])]

    def _equations(self) -> list[Premise]:
        premises = self._premises
        balances = sorted(self._laws.balances(premises), key=lambda law: law.unknown in premises.replaced)
        return [*reversed(premises.equations), *balances]

    def _zeros(self) -> list[Premise]:
        dropped = self._laws.dropped(self._premises)
        return [Premise(Relation.giving(name, 0.0), Step.KINEMATICS) for name in dropped]

    @staticmethod
    def _in_order(equations: list[Premise], given: list[Premise]) -> list[Premise]:
        taken = {name for premise in given for name in premise.relation.terms}
        return sorted(equations, key=lambda each: each.unknown in taken)

    def _solve(self, premises: Iterable[Premise], *, is_exact: bool = False) -> list[Solution]:
        """The solution of the first of these that are independent, or none if they are too few."""
        size = len(self._laws.unknowns)
        basis = Basis(self._laws)
        rows: list[Row] = []
        for premise in premises:
            if len(rows) == size:
                break
            sizes, rounding, used, bulk = self.row(premise.relation)
            if basis.add(sizes, is_exact=is_exact):
                rows.append(Row(sizes, rounding, (premise, *used), bulk))
        if len(rows) < size:
            return []
        table = np.array([row.sizes for row in rows]).reshape(size, size + 1)
        inverse = np.linalg.inv(table[:, :-1])
        point = np.array([*inverse.dot(-table[:, -1]).tolist(), 1.0])
        doubts = np.array([row.rounding for row in rows]).reshape(size, size + 1) @ np.abs(point)
        return [Solution(rows, inverse, point, doubts)]


def _highest(names: Iterable[Quantity], unknowns: list[Quantity]) -> Quantity:
    """The first name of the highest rank that is not an unknown, or the CONSTANT if there is none."""
    highest = CONSTANT
    for name in names:
        if name and name not in unknowns and (not highest or name.rank > highest.rank):
            highest = name
    return highest


def _derivation(line: Relation, own: float, row: Row, solution: Solution, slack: float) -> Derivation:
    """The line is some mixture of the rows that were solved, and may be off by as much of their rounding."""
    shares, point = row.sizes[:-1].dot(solution.inverse), np.abs(solution.point)
    gap, terms = float(row.sizes.dot(solution.point)), float(np.abs(row.sizes[:-1]).dot(point[:-1]))
    rounding = float(row.rounding.dot(point) + np.abs(shares).dot(solution.doubts))
    weights, constants = [], 0.0
    for share, each in zip(shares.tolist(), solution.rows, strict=True):
        sizes = each.sizes.tolist()
        weights.append(abs(share) * max(map(abs, sizes)))
        constants += abs(share * sizes[-1])
    least = ROUND_OFF * max(weights, default=0.0)
    rows = [row for weight, row in zip(weights, solution.rows, strict=True) if weight > least]
    used = [premise for row in rows for premise in row.premises]
    bulk = max(terms + row.bulk - abs(line.constant), constants / 2)
    rounding = min(rounding, _MOST_DOUBT * bulk)
    fit = Fit.OFF
    if abs(gap) <= rounding + own + min(own, slack * abs(line.constant) / 2) + ROUND_OFF * bulk:
        fit = Fit.ROUNDED
    elif abs(gap) <= rounding + max(own, slack * max(abs(line.constant), bulk / 2)):
        fit = Fit.NEAR
    narrowed = line.rounding
    if fit is Fit.ROUNDED and len(line.terms) == 1:
        narrowed = {**line.rounding, CONSTANT: min(line.rounding.get(CONSTANT, 0.0), abs(gap) + rounding)}
    premises = tuple(dict.fromkeys([*row.premises, *used]))
    return Derivation(
        fit, None, premises, (CONSTANT,) * (fit is Fit.OFF), rounding=narrowed, gap=gap, bulk=bulk
    )
