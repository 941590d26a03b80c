"""One problem with one set of numbers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from grader.mechanics.quantities import Quantities
from grader.mechanics.solver import Analysis
from grader.mechanics.structure import Structure
from grader.notation.naming.names import Vocabulary, turns
from grader.notation.units import Units
from grader.problem.methods import MethodName
from grader.problem.stiffness import Stiffness

StandIns = tuple[tuple[str, float], ...]


@dataclass(frozen=True, eq=False)
class Variant:
    """`title`, `text`, `parameters` and `ask` are public; the rest serves the checker and the figures."""

    title: str
    text: str
    parameters: Mapping[str, float]
    ask: tuple[str, ...]
    method: MethodName = field(repr=False)
    units: Units = field(repr=False)
    clockwise: bool = field(repr=False)
    tolerance: float = field(repr=False)
    magnitudes: bool = field(repr=False)  # shears and reactions are accepted without their signs
    stiffness: Stiffness = field(repr=False)
    quantities: Quantities = field(repr=False)
    vocabulary: Vocabulary = field(repr=False)
    # The structure is solved with an arbitrary number standing in for each symbol.
    symbols: Mapping[str, float] = field(repr=False)
    twin: StandIns | None = field(repr=False)
    resolver: Callable[[StandIns], Variant] = field(repr=False)
    typeset: bool = field(default=False, repr=False)  # dollar signs in the text enclose maths

    @cached_property
    def with_symbols(self) -> Callable[[StandIns], Variant]:
        """The same variant with other stand-ins."""
        return lru_cache(256)(self.resolver)

    @cached_property
    def memory(self) -> dict[object, Any]:
        """Room for what has been read against this variant, which so lasts as long as it does."""
        return {}

    def twins(self) -> list[Variant]:
        """For a problem with symbols, the same one with a second set of stand-ins."""
        return [self.with_symbols(self.twin)] if self.twin else []

    @cached_property
    def analysis(self) -> Analysis:
        return self.quantities.analysis

    @cached_property
    def structure(self) -> Structure:
        return self.analysis.method.structure

    def sign(self, name: str) -> float:
        """What turns a clockwise-positive value of this quantity into the problem's convention, or back."""
        return 1.0 if self.clockwise or not turns(name) else -1.0
