"""Every attempt in a course, as one zip file: a table of them all, and each student's working as text."""

import codecs
import io
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime
from itertools import groupby

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.grades.gradebook import items_of
from grader.course.grades.grading import USES_AN_ATTEMPT
from grader.course.people import members
from grader.course.terms import ClassTerms
from grader.lms.files.export import Cell, Table, csv_for_excel
from grader.storage.tables import Course, Grade, ProblemSet, Role, StoredVariant, Submission

_HEADINGS = (
    *("Name", "Email", "Student ID", "Section", "Set", "Problem", "Submission", "Attempt", "Arrived"),
    *("Status", "Score (%)", "Days late", "Points after penalties", "Counts", "First mistake", "Working"),
)
_BATCH = 500
_LONGEST_NAME = 60


def attempts_archive(
    db: Session,
    course: Course,
    sets: Sequence[ProblemSet],
    progress: Callable[[float], None] = lambda share: None,
) -> bytes:
    """Dropped students' work is included, and practice is not.

    Working is kept out of the table, where a line that starts with = or - would have to be altered.
    """
    people = {one.id: one.person for one in members.members_of(db, course) if one.role is Role.STUDENT}
    items, class_terms = {item.id: item for item in items_of(sets)}, ClassTerms(db, course.id, list(people))
    counting = select(Grade.submission_id).where(Grade.item_id.in_(items), Grade.override.is_(None))
    counted = set(db.scalars(counting))
    columns = ("id", "enrolment_id", "item_id", "arrived_at", "status", "score", "error_mistake", "text")
    query = (
        select(*(getattr(Submission, name) for name in columns), StoredVariant.parameters)
        .join(Submission.variant)
        .where(Submission.item_id.in_(items), Submission.enrolment_id.in_(people), ~Submission.practice)
        .order_by(Submission.enrolment_id, Submission.arrived_at, Submission.id)
        .execution_options(yield_per=_BATCH)
    )
    titles = {key: (item.problem_set.title, item.problem.title) for key, item in items.items()}
    # Written a student at a time, since the rows of a large class would take a hundred megabytes.
    table = [csv_for_excel([_HEADINGS])]
    out = io.BytesIO()
    with (
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        db.execute(query) as found,
    ):
        for student, attempts in groupby(found, key=lambda row: row.enrolment_id):
            progress(len(table) / (len(people) + 1))
            person, used, texts = people[student], Counter[int](), []
            rows: Table = []
            file_name = f"working/{_words(person.name)}-{student}.txt"
            for work in attempts:
                item, arrived = items[work.item_id], _local(work.arrived_at, course)
                terms, number = class_terms.of(student, item.problem_set), None
                if work.status in USES_AN_ATTEMPT:
                    used[item.id] += 1
                    number = used[item.id]
                score = points = None
                if number and work.score is not None:
                    score = 100 * work.score
                    points = work.score * terms.factor(number, work.arrived_at) * item.points
                row: list[Cell] = [person.name, person.email, person.student_id, person.section]
                row += [*titles[item.id], work.id, number, arrived, work.status.value, score]
                row += [terms.days_late(work.arrived_at), points, "yes" if work.id in counted else ""]
                rows.append([*row, work.error_mistake, file_name])
                numbers = ", ".join(f"{name} = {value:g}" for name, value in work.parameters.items())
                heading = f"Submission {work.id}, {arrived}. {': '.join(titles[item.id])}. {numbers}"
                texts.append(f"#### {heading.strip()}\n{work.text}\n")
            archive.writestr(file_name, "\n".join(texts))
            table.append(csv_for_excel(rows).removeprefix(codecs.BOM_UTF8))
        archive.writestr("attempts.csv", b"".join(table))
    return out.getvalue()


def _local(moment: datetime, course: Course) -> str:
    return moment.astimezone(course.zone).isoformat(sep=" ", timespec="seconds")


def _words(name: str) -> str:
    """A name is a user's text, and must not become a path."""
    return "-".join(re.findall(r"\w+", name))[:_LONGEST_NAME] or "student"
