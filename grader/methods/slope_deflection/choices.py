"""The other ways in which a slope-deflection working may be meant."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from grader.feedback.judging.findings import Verdict, with_verdict
from grader.feedback.judging.judge import Judge
from grader.feedback.judging.search import OUT_OF_ORDER, Meaning
from grader.feedback.quantity import Rank
from grader.feedback.reading.claims import Claim
from grader.feedback.steps import Step
from grader.methods.slope_deflection.classifying import is_alias, sort_into_steps
from grader.methods.slope_deflection.sways import guess_aliases

# In mistakes. Each is less than one, or a right working that needs it would keep a false mark.
_OTHER_SWAY = 0.00001
_CLAMPED = 0.3
_CLAMPED_UNDER_HEADING = 0.02
_FIXED_END = re.compile(r"fixed[- ]?end|\bF\.?E\.?M", re.IGNORECASE)


def other_sways(meaning: Meaning, judge: Judge) -> Iterator[Meaning]:
    wrong = with_verdict(judge.findings.values(), Verdict.WRONG)
    if any(
        is_alias(name)
        for finding in wrong
        for name in finding.relation.terms
        if finding.term is None
        or is_alias(finding.term)
        or finding.step is Step.KINEMATICS
        or finding.relation.is_value
    ):
        _, *others = guess_aliases(meaning.claims, judge.theory.key)
        for guess in others:
            price = meaning.price + _OTHER_SWAY
            yield meaning._replace(unknowns=guess.aliases, needs_answers=guess.daring, price=price)


def results_first(meaning: Meaning, judge: Judge) -> Iterator[Meaning]:
    """Some students state their results, and show the working beneath them."""
    results = list(takewhile(_is_result, meaning.claims))
    working = meaning.claims[len(results) :]
    if working and any(judge.findings[claim].verdict is Verdict.WRONG for claim in results):
        results.sort(key=lambda claim: claim.first.subject.rank)
        claims = [replace(claim) for claim in (*working, *results)]
        sort_into_steps(claims, judge.theory.key.variant)
        yield meaning._replace(claims=claims, ahead=len(results), price=meaning.price + OUT_OF_ORDER)


def _is_result(claim: Claim) -> bool:
    return claim.first.is_value and claim.step not in (Step.FEM, Step.KINEMATICS)


def opening_moments_clamped(meaning: Meaning, judge: Judge) -> Iterator[Meaning]:
    """Some courses write a plain M_AB for the fixed-end moment, and then again for the end moment."""
    block, variant = _opening_moments(meaning.claims), judge.theory.key.variant
    if not any(judge.findings[claim].verdict is not Verdict.CORRECT for claim in block):
        return
    named = {name for claim in block for name in claim.first.terms}
    later = [claim for claim in meaning.claims if claim.entry > block[-1].entry]
    is_used_again = any(named & claim.first.terms.keys() for claim in later)
    statement = judge.working.entries[block[0].entry].statement
    is_headed = bool(_FIXED_END.search(f"{statement.heading} {statement.before}"))
    if is_used_again or is_headed:
        claims = [replace(claim, is_clamped=claim in block) for claim in meaning.claims]
        sort_into_steps(claims, variant)
        price = _CLAMPED_UNDER_HEADING if is_headed else _CLAMPED
        yield meaning._replace(claims=claims, price=meaning.price + price)


def _opening_moments(claims: list[Claim]) -> list[Claim]:
    """The first run of lines about end moments alone, up to where one is given a second time."""
    if any(name.rank is Rank.FIXED_END_MOMENT for claim in claims for name in claim.first.terms):
        return []
    block: list[Claim] = []
    chains: dict[str, int] = {}
    for claim in claims:
        name = claim.first.subject
        if claim.step is Step.KINEMATICS:
            continue
        if not (
            name
            and all(
                each.is_end_moment and each.joints in (name.joints, name.joints[::-1])
                for each in claim.first.terms
            )
        ):
            break
        is_in_same_line = bool(block) and block[-1].entry == claim.entry  # M_BA = −M_AB = 36
        if chains.setdefault(name, claim.chain) != claim.chain and not is_in_same_line:
            break
        block.append(claim)
    return block
