"""Handing work in: attempts and hints."""

from datetime import datetime, timedelta

from sqlalchemy import bindparam, select, update
from sqlalchemy.orm import Session

from grader import feedback, methods
from grader.course.grades.grading import USES_AN_ATTEMPT
from grader.course.paper import attachments
from grader.course.submissions.standing import standing_on
from grader.course.submissions.variants import variant_of
from grader.course.terms import terms_for
from grader.notation.effort import OutOfTime
from grader.storage import clock
from grader.storage.database import lock
from grader.storage.refusal import Refusal
from grader.storage.tables import Doubt, Enrolment, Keep, Status, StoredVariant, Submission

# Room for the longest working that the checker reads, so that it can name the limit that was passed.
MAX_CHARACTERS = 520_000
# Work that is held and then sent unchanged within this time counts from when it first arrived.
HELD_GRACE = timedelta(minutes=10)

_ON_VARIANT = (
    select(Submission)
    .filter_by(variant_id=bindparam("variant"))
    .order_by(Submission.arrived_at, Submission.id)
    .execution_options(populate_existing=True)
)


def storable(typed: str) -> str:
    """With one kind of line end, and without the characters that a database cannot hold."""
    if len(typed) > MAX_CHARACTERS:
        raise Refusal(f"That working is too long: the limit is {MAX_CHARACTERS:,} characters.")
    text = typed.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    return text.encode(errors="replace").decode()


def submissions_on(db: Session, stored: StoredVariant) -> list[Submission]:
    return list(db.scalars(_ON_VARIANT, {"variant": stored.id}))


def history_of(db: Session, stored: StoredVariant) -> list[Submission]:
    """With the work on the graded numbers that these took over from."""
    if stored.round >= 0:
        return submissions_on(db, stored)
    work = select(Submission).filter_by(enrolment_id=stored.enrolment_id, item_id=stored.item_id)
    # By the variant, since a merge can make practice of attempts on graded numbers.
    work = work.join(Submission.variant).where(StoredVariant.round <= 0)
    return list(db.scalars(work.order_by(Submission.arrived_at, Submission.id)))


def hand_in(
    db: Session,
    stored: StoredVariant,
    text: str,
    arrived_at: datetime,
    *,
    anyway: bool = False,
    hold_bare: bool = False,
    hold_unanswered: bool = False,
) -> Submission:
    """Store work for marking, or hold it if it cannot all be read, unless it is sent `anyway`.

    With `hold_bare`, answers alone are held too, where they would use an attempt and working is required.
    With `hold_unanswered`, so is work that would use an attempt and gives no number for an asked value.
    Work that was already handed in gives back the earlier submission and uses no attempt.

    Paper that is waiting goes with the work. If the set requires paper and there is none, the work is
    held and committed, and then refused: the student is told, and keeps both the text and its time.
    """
    text = storable(text)
    if not text.strip():
        raise Refusal("There is nothing to submit yet. Type your working first.")
    is_ready = anyway or _is_ready(stored, text, hold_bare, hold_unanswered)
    lock(db, Enrolment, stored.enrolment_id)
    earlier = submissions_on(db, stored)
    if repeated := _repeated(stored, earlier, text):
        if attachments.waiting(db, stored) and takes_paper(db, stored, arrived_at):
            attachments.send_with(db, repeated)
        return repeated

    held = earlier[-1] if earlier and earlier[-1].status is Status.HELD else None
    if held and (held.text != text or arrived_at - held.arrived_at > HELD_GRACE):
        held = None
    counts_from = held.arrived_at if held else arrived_at
    graded = standing_on(db, stored, counts_from).graded
    if graded and graded.obstacle:
        raise Refusal(graded.obstacle)
    if graded and stored.solution_read_at and stored.solution_read_at <= counts_from:
        raise Refusal(
            "You have seen the solution for these numbers, so they take no more work. "
            "Open the problem again to go on. No attempt was used."
        )

    submission = held or Submission(
        variant=stored,
        enrolment_id=stored.enrolment_id,
        item_id=stored.item_id,
        practice=stored.is_practice,
        text=text,
        arrived_at=arrived_at,
    )
    lacks_paper = is_ready and attachments.is_missing(db, stored)
    submission.status = Status.QUEUED if is_ready and not lacks_paper else Status.HELD
    submission.doubt = Doubt.NO_PAPER if lacks_paper else None
    submission.queued_at = clock.now()
    db.add(submission)
    db.flush()
    if lacks_paper:
        db.commit()
        raise Refusal(_paper_needed(submission))
    if is_ready:
        attachments.send_with(db, submission)
    return submission


def takes_paper(db: Session, stored: StoredVariant, now: datetime) -> bool:
    """Paper may follow even the last attempt, until the set closes or the solution is read."""
    if stored.item is None or stored.is_practice:
        return True
    terms = terms_for(db, stored.item.problem_set, stored.enrolment_id)
    return not (terms.is_closed(now) or stored.solution_read_at)


def _paper_needed(held: Submission) -> str:
    zone = held.enrolment.course.zone
    arrived, grace_ends = held.arrived_at.astimezone(zone), (held.arrived_at + HELD_GRACE).astimezone(zone)
    return (
        "Saved, but not handed in: this set requires photographs or a PDF of your working. Attach them on "
        f"the problem's page, and submit again by {grace_ends:%H:%M %Z} for it to count from {arrived:%H:%M}."
    )


def open_hint(db: Session, submission: Submission, level: int) -> None:
    """Asking twice for one level opens that level only."""
    if level > standing_on(db, submission.variant, clock.now()).disclosure.hints:
        raise Refusal("This set does not give that hint while it is open.")
    if not submission.was_marked or level > submission.hints_opened + 1:
        raise Refusal("Hints open one after another, once the work is marked.")
    opened = update(Submission).where(Submission.id == submission.id, Submission.hints_opened < level)
    db.execute(opened.values(hints_opened=level))


def all_read(lines: list[feedback.PreviewLine]) -> bool:
    """Whether work that previews like this goes on to be marked, rather than held."""
    kinds = {line.kind for line in lines}
    return "claim" in kinds and "unreadable" not in kinds


def is_bare(stored: StoredVariant, preview: feedback.Preview) -> bool:
    """Whether working is required and every equation is just an answer. Their truth plays no part."""
    if not stored.requires_working:
        return False
    answers = {found.line for found in preview.found}
    # A diagram has no equals sign, and a line that shows its calculation has several.
    equations = [line for line in preview.lines if line.kind == "claim" and "=" in line.read_as]
    return bool(equations) and all(one.line in answers and one.read_as.count("=") == 1 for one in equations)


def _is_ready(stored: StoredVariant, text: str, hold_bare: bool, hold_unanswered: bool) -> bool:
    try:
        preview = methods.preview(variant_of(stored), text)
    except OutOfTime:
        return True  # the caller's bound on reading must never turn work away
    except Exception:
        return True  # store it all the same: marking records the failure, and it costs no attempt
    is_short = (hold_bare and is_bare(stored, preview)) or (hold_unanswered and bool(preview.unanswered))
    return all_read(preview.lines) and (stored.is_practice or not is_short)


def _repeated(stored: StoredVariant, earlier: list[Submission], text: str) -> Submission | None:
    attempts = [one for one in earlier if one.status in USES_AN_ATTEMPT]
    if stored.item and stored.item.problem_set.keep is Keep.LAST:
        # Where the last attempt counts, going back to an older answer has to be a new attempt.
        attempts = attempts[-1:]
    return next((one for one in attempts if _words(one.text) == _words(text)), None)


def _words(text: str) -> list[list[str]]:
    return [line.split() for line in text.split("\n") if line.strip()]
