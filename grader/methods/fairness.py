"""Turns down a draw that is degenerate, or on which a mistake that matters elsewhere would pass."""

from collections import Counter
from typing import NamedTuple

from grader.feedback.judging.key import Key
from grader.methods.registry import method_of
from grader.notation.effort import check_time
from grader.notation.printing import name_text
from grader.problem import Variant

# A mistake matters in a draw if it moves an answer by this many tolerances.
_MATTERS = 5.0
# Rounding by the student must not be able to hide it.
_SHOWS = 1.25
_LEAST_KEPT = 0.3


class Survey(NamedTuple):
    """What a draw would reveal. Each test is named by the reason for failing it."""

    shown: set[str]
    plain: set[str]  # shown by a wide margin
    is_empty: bool


class Fairness:
    """Learns from a sample of a problem's draws what any draw of it should reveal."""

    def __init__(self, sample: list[Variant]) -> None:
        kept = [found for found in map(survey, sample) if not found.is_empty]
        counts = Counter(test for found in kept for test in found.plain)
        least, self._tests = _LEAST_KEPT * len(kept), []
        # Some tests exclude one another, so take the commonest first and stop short of refusing everything.
        for test in sorted(counts, key=lambda test: (-counts[test], test)):
            passing = [found for found in kept if test in found.shown]
            if counts[test] >= len(sample) / 4 and len(passing) >= least:
                kept = passing
                self._tests.append(test)

    def __call__(self, variant: Variant) -> str | None:
        found = survey(variant)
        if found.is_empty:
            return "every answer is zero"
        return next((test for test in self._tests if test not in found.shown), None)


def survey(variant: Variant) -> Survey:
    check_time()
    key = Key(variant)
    sizes = {}
    for name in dict.fromkeys([*variant.ask, *key.method.unknowns]):
        if (value := variant.quantities.value(name)) is not None:
            sizes[f"{name_text(name)} is almost zero"] = abs(value) / (key.band(name, 0.0) or 1.0)
    for slip, effect in method_of(variant).effects(key):
        test = f"the answers would still pass if {slip.cause}"
        sizes[test] = min(sizes.get(test, effect), effect)
    asked = [variant.quantities.value(name) for name in variant.ask]
    is_empty = not any(value for value in asked) and not any(variant.analysis.values.values())
    return Survey(
        {test for test, size in sizes.items() if not size <= _SHOWS},
        {test for test, size in sizes.items() if size > _MATTERS},
        is_empty or (None not in asked and not any(asked)),
    )
