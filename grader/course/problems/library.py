"""The problems and ready-made sets that ship with the product, and copying them into a course."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.api import loads
from grader.bundled import bundled
from grader.course.problems.standards import Standards, following, has_units
from grader.course.problems.versions import add_problem
from grader.notation.effort import check_time
from grader.problem import Problem
from grader.storage.database import lock
from grader.storage.tables import Course, CourseProblem, ProblemSet, ProblemVersion, SetItem, User

_AS_WRITTEN = Standards()


@dataclass(frozen=True)
class Entry:
    """`name` is its file's, less ".yaml"."""

    name: str
    source: str
    problem: Problem

    def following(self, standards: Standards) -> "Entry":
        return _entry(self.name, following(standards, self.name, self.source))

    def matches(self, words: str = "", tag: str = "", difficulty: int | None = None) -> bool:
        problem = self.problem
        said = " ".join((problem.title, problem.text, *problem.tags)).casefold()
        return (
            all(word in said for word in words.casefold().split())
            and tag in ("", *problem.tags)
            and difficulty in (None, problem.difficulty)
        )


@dataclass(frozen=True)
class ReadySet:
    title: str
    description: str
    entries: tuple[Entry, ...]


@cache
def entries() -> Mapping[str, Entry]:
    """As their files have them, by name, easiest first."""
    found = [_entry(path.stem, path.read_text("utf-8")) for path in bundled("problems").glob("*.yaml")]
    found.sort(key=lambda entry: (entry.problem.difficulty or 0, entry.problem.title))
    return {entry.name: entry for entry in found}


def offered(standards: Standards) -> Mapping[str, Entry]:
    """Those that can be had in these units, rewritten to follow the standards."""
    return {
        name: entry.following(standards)
        for name, entry in entries().items()
        if has_units(name, entry.problem, standards.units)
    }


@cache
def _entry(name: str, source: str) -> Entry:
    check_time()
    return Entry(name, source, loads(source, f"{name}.yaml"))


@cache
def ready_sets(standards: Standards = _AS_WRITTEN) -> tuple[ReadySet, ...]:
    """In teaching order, each with the problems that can follow the standards."""
    available, sets = offered(standards), []
    for listed in tomllib.loads((bundled("problems") / "sets.toml").read_text("utf-8"))["set"]:
        chosen = tuple(available[name] for name in listed["problems"] if name in available)
        sets.append(ReadySet(listed["title"], listed["description"], chosen))
    return tuple(sets)


def copies_in(db: Session, course: Course, standards: Standards | None = None) -> dict[str, CourseProblem]:
    """The library's problems that the course has, unarchived and as yet unedited, by name.

    A copy counts only if it follows the standards, which are the course's own unless others are given.
    """
    stored = _by_latest_text(db, course)
    standards, titles = standards or Standards.of(course), {problem.title for problem in stored.values()}
    # Rewriting an entry is slow, and never changes its title.
    likely = (entry for entry in entries().values() if entry.problem.title in titles)
    wanted = [one.following(standards) for one in likely if has_units(one.name, one.problem, standards.units)]
    return {entry.name: stored[entry.source] for entry in wanted if entry.source in stored}


def add_from_library(db: Session, course: Course, name: str, author: User | None) -> CourseProblem:
    """The course's copy of a library problem, in its own convention and units."""
    return add_entry(db, course, entries()[name].following(Standards.of(course)), author)


def add_entry(db: Session, course: Course, entry: Entry, author: User | None) -> CourseProblem:
    """The course's copy of it, made now if it has none."""
    lock(db, Course, course.id)
    return _by_latest_text(db, course).get(entry.source) or add_problem(db, course, entry.source, author)


def add_ready_set(db: Session, course: Course, ready: ReadySet, author: User | None) -> ProblemSet:
    """A draft, which has no dates yet."""
    copies = [add_entry(db, course, entry, author) for entry in ready.entries]
    items = [SetItem(problem=problem, position=position) for position, problem in enumerate(copies)]
    problem_set = ProblemSet(course=course, title=ready.title, description=ready.description, items=items)
    db.add(problem_set)
    db.flush()
    return problem_set


def _by_latest_text(db: Session, course: Course) -> dict[str, CourseProblem]:
    rows = db.execute(
        select(ProblemVersion.source, CourseProblem)
        .join(CourseProblem)
        .where(CourseProblem.course_id == course.id, ~CourseProblem.archived)
        .order_by(ProblemVersion.number)
    )
    latest = {problem: source for source, problem in rows}
    return {source: problem for problem, source in latest.items()}
