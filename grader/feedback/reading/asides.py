"""Finds the lines that borrow a quantity's name for something else: a span's moment, a share of a total."""

import math
import re

from grader.feedback.reading.claims import Claim, Entry, Standing
from grader.feedback.reading.meanings import identity
from grader.notation.naming.names import Kind
from grader.notation.tree import Group, Product, has_quantity
from grader.notation.working.statements import Statement
from grader.problem import Variant

_IN_THE_SPAN = re.compile(
    r"\b(?:max(?:imum)?|mid(?:dle|[- ]?span|[- ]?point)?|cent(?:re|er|ral)|peak|span moments?|under the"
    r"|free(?![- ](?:body|end))|simply[- ]supported)\b",
    re.IGNORECASE,
)
_SHARE = re.compile(
    r"\b(?:due to|balance|balancing|carry[- ]?over|distribute"
    r"|only|alone|contribution|part|simply[- ]supported|simple|free(?![- ]body))\b",
    re.I,
)
_ONE_SIDE = re.compile(r"\b(?:span|member|left|right|from)\b", re.IGNORECASE)
_SIDE_NAMED = re.compile(r"\((?:left|right)\)$", re.IGNORECASE)
_HEADING_LENGTH = 60  # longer prose talks of many things


def loosen_asides(entries: list[Entry], variant: Variant) -> None:
    values: dict[str, list[tuple[Claim, Entry]]] = {}
    for entry in entries:
        statement = entry.statement
        for claim in entry.claims:
            if claim.is_middle or len(claim.first.terms) != 1:
                continue
            name = next(iter(claim.first.terms))
            if (name.kind is Kind.MOMENT and claim.first.constant and _is_at_a_point(statement)) or (
                name.stem == "y" and _SIDE_NAMED.search(statement.before)
            ):
                _set_aside(entry)
            elif not statement.is_continued:
                values.setdefault(identity(name, variant), []).append((claim, entry))
    for given in values.values():
        statement = given[0][1].statement
        if len(given) == 1 and not (statement.before or statement.after):
            continue  # only words beside it can set aside the one value that a quantity has
        name = next(iter(given[0][0].first.terms))
        if name.kind is Kind.MOMENT:
            given = _without_span_moments(given)
        _loosen_shares(given[:-1], given[-1][0].first.value, is_reaction=name.stem in ("x", "y"))


def _without_span_moments(given: list[tuple[Claim, Entry]]) -> list[tuple[Claim, Entry]]:
    """Words such as “midspan” set a moment aside, unless they stand over the only value that it has.

    A heading may mention a maximum in passing, and the end moments under it must still be marked.
    """
    plain = [
        pair
        for pair in given
        if not (pair[0].first.constant and _IN_THE_SPAN.search(_words(pair[1].statement)))
    ]
    for claim, entry in given:
        statement = entry.statement
        is_named = _IN_THE_SPAN.search(f"{statement.before} ; {statement.after}") and claim.first.constant
        if (claim, entry) not in plain and (is_named or any(other.entry < claim.entry for other, _ in plain)):
            _set_aside(entry)
    return [pair for pair in given if pair[0].standing is not Standing.ASIDE] or given[-1:]


def _loosen_shares(earlier: list[tuple[Claim, Entry]], total: float, *, is_reaction: bool) -> None:
    shares = [pair for pair in earlier if not math.isclose(pair[0].first.value, total, rel_tol=0.01)]
    adds_up = shares[1:] and math.isclose(sum(claim.first.value for claim, _ in shares), total, rel_tol=0.005)
    for _, entry in shares:
        words = _words(entry.statement)
        if adds_up or _SHARE.search(words) or (is_reaction and _ONE_SIDE.search(words)):
            _set_aside(entry)


def _set_aside(entry: Entry) -> None:
    for claim in entry.claims:
        claim.loosen(Standing.ASIDE)


def _words(statement: Statement) -> str:
    heading = statement.heading if len(statement.heading) <= _HEADING_LENGTH else ""
    return " ; ".join((heading, statement.before, statement.after))


def _is_at_a_point(statement: Statement) -> bool:
    """M_AB(3.2), or M_AB(max)."""
    head = statement.parts[0]
    factors = [factor for _, factor in head.factors] if isinstance(head, Product) else []
    return len(factors) == 2 and has_quantity(factors[0]) and isinstance(factors[1], Group)
