"""What later lines make plain about earlier ones."""

import math
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from grader.feedback.reading.claims import Claim, Entry, Standing, claims_of
from grader.feedback.reading.meanings import identity
from grader.problem import Variant


class _Value(NamedTuple):
    """A line's own claim that a quantity has some number."""

    name: str
    claim: Claim
    entry: Entry


def read_back(entries: list[Entry], variant: Variant) -> None:
    _drop_implied(entries, variant)
    values = [
        _Value(identity(claim.first.subject, variant), claim, entry)
        for entry in entries
        for claim in entry.claims
        if claim.first.is_value and not claim.is_middle
    ]
    _set_aside_unread_directions(values, variant)
    later: dict[str, Claim] = {}
    for entry, group in groupby(reversed(values), key=attrgetter("entry")):
        given = [*group][::-1]
        for name, claim, _ in given:
            if name in later and _is_directed_later(claim, later[name], variant):
                _reverse_values(entry)
                break
        for name, claim, _ in given:
            is_shorthand = (
                claim.equation.quantities[0].stem in ("R", "H") and not entry.statement.is_continued
            )
            if is_shorthand and name in variant.ask and name not in later and claim.equation.is_numeric:
                claim.take_as_answer()
            later[name] = claim


def _reverse_values(entry: Entry) -> None:
    for claim in entry.claims:
        if claim.first.is_value:
            claim.reverse()


def _set_aside_unread_directions(values: list[_Value], variant: Variant) -> None:
    """After θ_B = −37, the words beside θ_B = 37 most likely give its direction, in whatever language."""
    earlier: dict[str, float] = {}
    for name, claim, entry in values:
        statement, value = entry.statement, claim.first.value * variant.sign(name)
        is_magnitude = value > 0 and math.isclose(value, -earlier.get(name, 0.0), rel_tol=0.01)
        if is_magnitude and not statement.sense and any(map(str.isalpha, statement.after)):
            claim.loosen(Standing.ASIDE)
        else:
            earlier[name] = value


def _drop_implied(entries: list[Entry], variant: Variant) -> None:
    """A number that is only implied gives way to one that is written."""
    claims = claims_of(entries)
    if any(claim.is_implied for claim in claims):
        written = {
            identity(c.first.subject, variant) for c in claims if c.first.is_value and not c.is_implied
        }
        for entry in entries:
            entry.claims = [c for c in entry.claims if not (c.is_implied and c.first.subject in written)]


def _is_directed_later(claim: Claim, later: Claim, variant: Variant) -> bool:
    """θ_C = 290/EI, and then θ_C = 290/EI clockwise."""
    if claim.equation.sense or not (later.equation.sense or later.is_reversed):
        return False
    value = claim.first.value
    return value * variant.sign(claim.first.subject) > 0 and math.isclose(
        value, -later.first.value, rel_tol=0.01
    )
