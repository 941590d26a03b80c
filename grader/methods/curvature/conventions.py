"""A positive direction that the student declares, where a geometric method leaves signs to a sketch."""

import re

from grader.feedback.reading.claims import Entry
from grader.notation.naming.names import Kind
from grader.problem import Variant

_POSITIVE = r"(?:(?! negative)[\w ]){0,40}?(?:positive|\+ ?ve)"
_DOWN = re.compile(rf"\bdown{_POSITIVE}|positive down", re.IGNORECASE)
_TURNING = re.compile(rf"\b(counter|anti)?[- ]?clockwise{_POSITIVE}", re.IGNORECASE)


def apply_own_convention(entries: list[Entry], variant: Variant) -> None:
    """After “take downward deflections as positive”, Δ_B = 12 mm is downward."""
    turned = set()
    for entry in entries:
        words = entry.statement.before.lower()
        if _DOWN.search(words) and re.search("deflection|displacement", words):
            turned.add(Kind.TRANSLATION)
        found = re.search("slope|rotation", words) and _TURNING.search(words)
        if found and bool(found[1]) == variant.clockwise:
            turned.add(Kind.ROTATION)
        for claim in entry.claims:
            name = claim.equation.quantities[0]
            if claim.first.is_value and name.stem in ("dy", "Delta", "theta") and not claim.equation.sense:
                is_converted = name.stem == "dy" and claim.first.value < 0  # back to the problem's terms
                if name.kind in turned and not is_converted:
                    claim.reverse()
