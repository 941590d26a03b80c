"""A student's deadlines, as a calendar that their own calendar program subscribes to."""

import secrets
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.sets.set_editing import visible_to
from grader.course.terms import ClassTerms, Terms, is_released
from grader.storage.fingerprint import fingerprint
from grader.storage.tables import Enrolment, ProblemSet

_ASK_AGAIN_AFTER = timedelta(hours=1)


def replace_secret(member: Enrolment) -> None:
    """The address that held the old one stops working."""
    member.calendar_secret = secrets.token_hex(20)


def holder_of(db: Session, secret: str) -> Enrolment | None:
    if not (secret.isascii() and secret.isalnum()):
        return None
    return db.scalar(select(Enrolment).filter_by(calendar_secret=secret, active=True))


def calendar_of(
    db: Session, member: Enrolment, now: datetime, address_of: Callable[[ProblemSet], str]
) -> bytes:
    """Titles and dates only, since the address may be handed to a calendar service."""
    from icalendar import Calendar, Event  # only now, since it would hold 3 MB of every process

    course, calendar = member.course, Calendar()
    calendar.add("prodid", "-//Grader//Deadlines//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", course.title)
    calendar.add("refresh-interval", _ASK_AGAIN_AFTER, parameters={"VALUE": "DURATION"})
    own_terms = ClassTerms(db, course.id, [member.id])
    for problem_set in visible_to(db, member, now):
        if not is_released(problem_set, now, member):  # staff can see drafts
            continue
        for what, moment in _deadlines(own_terms.of(member.id, problem_set)):
            event = Event()
            # The same when a date moves, so that the event moves and is not doubled.
            event.add("uid", fingerprint(f"{problem_set.id} {problem_set.created_at} {what}"))
            event.add("summary", f"{problem_set.title} {what} ({course.title})")
            event.add("dtstamp", now)
            event.add("dtstart", moment)
            event.add("url", address_of(problem_set))
            calendar.add_component(event)
    return bytes(calendar.to_ical())


def _deadlines(terms: Terms) -> Iterator[tuple[str, datetime]]:
    if terms.due_at and not terms.excused:
        yield "is due", terms.due_at
        if terms.closes_at and terms.closes_at > terms.due_at:
            yield "closes to late work", terms.closes_at
