"""Giving each student their own numbers."""

import secrets
from functools import lru_cache
from typing import Any

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from grader import api
from grader.course.problems.versions import parsed
from grader.course.submissions.standing import standing_on
from grader.mechanics.round_off import ROUND_OFF
from grader.problem import ProblemError, Variant
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.refusal import Refusal
from grader.storage.tables import Enrolment, ProblemVersion, SetItem, StoredVariant

_DRAWS_FOR_FRESH_NUMBERS = 20
# Each holds the equations that were read on it, which come to about 70 kB.
_VARIANTS_KEPT = 48
_GRADED = (
    select(StoredVariant)
    .filter_by(enrolment_id=bindparam("student"), item_id=bindparam("item"))
    .where(StoredVariant.round <= 0)
    .order_by(StoredVariant.round)
)


def variant_of(stored: StoredVariant, version: ProblemVersion | None = None) -> Variant:
    """The stored numbers, in their own version of the problem unless another is given."""
    return _solved((version or stored.version).source, tuple(stored.parameters.items()))


@lru_cache(maxsize=_VARIANTS_KEPT)
def _solved(source: str, parameters: tuple[tuple[str, float], ...]) -> Variant:
    """Cached, because a student's page asks for the same one at each pause in their typing."""
    return parsed(source).with_values(dict(parameters))


def answers_to(variant: Variant) -> dict[str, float]:
    """The asked values and the end moments, which also fix the diagrams. Zeros give nothing away."""
    values = api.solve(variant).values
    return {
        name: value
        for name, value in values.items()
        if value and abs(value) > ROUND_OFF and (name in variant.ask or name.startswith("M_"))
    }


def graded_variants(db: Session, enrolment_id: int, item: SetItem) -> list[StoredVariant]:
    """Newest first. There is more than one only if the problem reopened after its solution was read."""
    return list(db.scalars(_GRADED, {"student": enrolment_id, "item": item.id}))


def find_variant(db: Session, enrolment: Enrolment, item: SetItem) -> StoredVariant | None:
    return next(iter(graded_variants(db, enrolment.id, item)), None)


def start(db: Session, enrolment: Enrolment, item: SetItem) -> StoredVariant:
    """The variant that takes graded work. It is drawn once, however many tabs ask for it.

    It is drawn again if its solution was read and the problem has since reopened, for whatever reason.
    """
    stored = find_variant(db, enrolment, item)
    if stored and not _is_reopened(db, stored):
        return stored
    drawn = _draw_again(db, stored, item) if stored else _draw(item.problem.latest)
    lock(db, Enrolment, enrolment.id)
    if (newest := find_variant(db, enrolment, item)) and newest is not stored:
        return newest
    return _store(db, drawn, enrolment, item, stored.round - 1 if stored else 0)


def note_solution_read(stored: StoredVariant) -> None:
    """Commit this before the solution is sent."""
    if not stored.is_practice:
        stored.solution_read_at = stored.solution_read_at or clock.now()


def _is_reopened(db: Session, stored: StoredVariant) -> bool:
    graded = standing_on(db, stored, clock.now()).graded if stored.solution_read_at else None
    return graded is not None and graded.obstacle is None


def _draw_again(db: Session, old: StoredVariant, item: SetItem) -> StoredVariant:
    """Numbers for which the fewest answers that the student has read would pass. Not practised on, either."""
    had = db.scalars(select(StoredVariant).filter_by(enrolment_id=old.enrolment_id, item_id=item.id)).all()
    read = [answers_to(variant_of(one)) for one in had if one.solution_read_at]
    version, tried = item.problem.latest, []
    for _ in range(_DRAWS_FOR_FRESH_NUMBERS):
        drawn = _draw(version)
        variant = variant_of(drawn, version)
        margin = 2 * (item.problem_set.tolerance or variant.tolerance)
        passing = sum(
            abs(earlier.get(name, 0) - value) <= margin * abs(value)
            for name, value in answers_to(variant).items()
            for earlier in read
        )
        faults = (passing, any(one.parameters == drawn.parameters for one in had))
        tried.append((faults, drawn))
        if not any(faults):
            break
    _, best = min(tried, key=lambda one: one[0])
    if best.parameters == old.parameters:
        best.draft = old.draft
    return best


def start_practice(db: Session, enrolment: Enrolment, item: SetItem) -> StoredVariant:
    """Never the graded numbers: practice on those would be unlimited attempts."""
    if not (item.problem_set.practice or enrolment.is_staff):
        raise Refusal("This set has no practice.")
    graded = start(db, enrolment, item)
    drawn = _draw(item.problem.latest, unlike=None if enrolment.is_staff else graded.parameters)
    lock(db, Enrolment, enrolment.id)
    last = db.scalar(
        select(func.max(StoredVariant.round)).filter_by(enrolment_id=enrolment.id, item_id=item.id)
    )
    return _store(db, drawn, enrolment, item, (last or 0) + 1)


def start_trial(db: Session, staff: Enrolment, version: ProblemVersion) -> StoredVariant:
    """For trying a problem as a student would, outside any set."""
    return _store(db, _draw(version), staff, None, 1)


def _draw(version: ProblemVersion, unlike: dict[str, Any] | None = None) -> StoredVariant:
    for _ in range(_DRAWS_FOR_FRESH_NUMBERS):
        seed = secrets.randbits(63)
        try:
            parameters = dict(parsed(version.source).variant(seed).parameters)
        except ProblemError as error:
            raise Refusal(
                "No numbers could be drawn for this problem. Its instructor can see why on the Problems page."
            ) from error
        if parameters != unlike:
            return StoredVariant(version_id=version.id, seed=seed, parameters=parameters)
    raise Refusal("This problem has no other numbers to practise on.")


def _store(
    db: Session, drawn: StoredVariant, enrolment: Enrolment, item: SetItem | None, round_: int
) -> StoredVariant:
    drawn.enrolment, drawn.item, drawn.round = enrolment, item, round_
    db.add(drawn)
    db.flush()
    return drawn
