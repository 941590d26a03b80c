"""Times the requests that cost most: python -m benchmarks.slow_requests. Exits 1 if one takes over a second.

The problem is a frame of 40 members, the most that a file may have, and the class has 1,000 students with
100,000 submissions. The site runs in this process on SQLite, so a request's processor time includes its
queries. Each kind of request meets a problem that the site has not seen, so that no cache helps it.
"""

import gc
import io
import json
import random
import re
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from http import HTTPStatus
from itertools import count
from string import ascii_uppercase
from typing import Any

from flask import Flask
from sqlalchemy.orm import Session
from werkzeug.test import TestResponse

from benchmarks import gradebook
from benchmarks.load_site import signed_in
from grader import methods
from grader.course.accounts import users
from grader.course.people import courses
from grader.course.problems import versions
from grader.course.submissions import variants
from grader.feedback import Weights
from grader.storage import database
from grader.storage.settings import Settings
from grader.storage.tables import Course, ProblemSet, SetItem, StoredVariant, User
from grader.web.app import create_app

MOST_SECONDS = 1.0
STUDENTS, LISTED, HANDOUTS = 1000, 10_000, 20
_WHILE_TYPING = ("preview", "guided", "what-next", "check")
_KEY = "benchmark"
_serial = count(1)


def large_frame() -> str:
    """Three bays and five storeys, with a low fourth bay, three braces, and 51 loads."""
    name = {(i, j): ascii_uppercase[i + 4 * j] for j in range(6) for i in range(4)}
    joints = {letter: [f"{i}*L", f"{j}*h"] for (i, j), letter in name.items()}
    columns = [name[i, j - 1] + name[i, j] for i, j in name if j]
    beams = [name[i - 1, j] + name[i, j] for i, j in name if i and j]
    joints |= {"Y": ["4*L", "h"], "Z": ["4*L", "0"]}
    members = [*columns, *beams, "HY", "ZY", "AF", "BG", "CH"]
    loads: list[dict[str, Any]] = [{"member": one, "distributed": "w"} for one in [*beams, "HY"]]
    loads += [{"member": one, "point": "P", "at": 1.5, "direction": "normal"} for one in [*columns, *beams]]
    keys = {
        "title": "A large frame",
        "parameters": {
            "h": [3.5, 4, 4.5],
            "L": [6, 7, 8],
            # No two of these frames are the same problem.
            "w": {"from": 10, "to": 24 + next(_serial), "step": 1},
            "P": {"from": 15, "to": 45, "step": 5},
        },
        "joints": joints,
        "supports": dict.fromkeys("ABCDZ", "fixed"),
        "members": members,
        "loads": loads,
    }
    return json.dumps(keys, indent=1)


def costly_working() -> str:
    """As long as a working may be, in lines that have never been read."""
    chance = random.Random(next(_serial))
    terms = ("θE", "θF", "ψ_AE", "M_AE", "x", "y")

    def line(number: int) -> str:
        added = "+".join(f"{chance.randint(2, 99)}({chance.choice(terms)}-1)" for _ in range(9))
        return f"k{number} = {added}"

    return "\n".join(map(line, range(499)))


@dataclass
class Times:
    """By the name of each kind of request."""

    slowest: dict[str, float] = field(default_factory=dict)
    queued: set[str] = field(default_factory=set)


class Visitor:
    """Makes requests as one user, and keeps the processor time of the slowest under each name."""

    def __init__(self, app: Flask, user: User, course: Course, times: Times) -> None:
        self._client, self._times = app.test_client(use_cookies=False), times
        self._headers, self._root = signed_in(user, _KEY), f"/courses/{course.id}/"

    def page(self, name: str, path: str, form: dict[str, Any] | None = None) -> TestResponse:
        """As a browser opens a page or posts a form, waiting on the queue if it is told to."""
        url = self._url(path)
        response = self._ask(name, url, "text/html", **{"data": form} if form else {})
        while response.status_code == HTTPStatus.ACCEPTED:
            self._pause(name)
            ticket = {"waiting": re.findall('name="waiting" value="(.*?)"', response.text)[0]}
            response = self._ask(
                name, url.partition("?")[0], "text/html", **{"data" if form else "query_string": ticket}
            )
        assert response.status_code < HTTPStatus.BAD_REQUEST, f"{name}: {response.status}"
        return response

    def call(
        self, name: str, path: str, body: dict[str, Any] | None = None, *, may_refuse: bool = False
    ) -> Any:
        """As a page's script does."""
        sent = {"json": body} if body else {}
        response = self._ask(name, self._url(path), "application/json", **sent)
        while response.status_code == HTTPStatus.ACCEPTED:
            self._pause(name)
            response = self._ask(name, response.get_json()["url"], "application/json", **sent)
        is_refused = may_refuse and response.status_code == HTTPStatus.TOO_MANY_REQUESTS
        assert is_refused or response.status_code == HTTPStatus.OK, f"{name}: {response.text}"
        return response.get_json()

    def _url(self, path: str) -> str:
        return path if path.startswith("/") else self._root + path

    def _pause(self, name: str) -> None:
        self._times.queued.add(name)
        time.sleep(0.4)

    def _ask(self, name: str, url: str, accept: str, **sent: Any) -> TestResponse:
        method = "POST" if sent.keys() & {"data", "json"} else "GET"
        started = time.thread_time()
        response = self._client.open(url, method=method, headers=self._headers | {"Accept": accept}, **sent)
        response.get_data()
        self._times.slowest[name] = max(self._times.slowest.get(name, 0), time.thread_time() - started)
        return response


def set_of_a_frame(db: Session, course: Course, **rules: Any) -> SetItem:
    item = SetItem(problem=versions.add_problem(db, course, large_frame(), None), position=0)
    db.add(ProblemSet(course=course, title="A frame", published=True, items=[item], **rules))
    db.commit()
    return item


def authoring(app: Flask, db: Session, times: Times) -> None:
    user = users.create_user(db, "author", "Author")
    course = courses.create_course(db, user, "Authoring", "UTC")
    db.commit()
    author = Visitor(app, user, course, times)
    author.page("The library, in US units", "problems/library?units=us")
    course.convention = "counterclockwise"
    db.commit()
    author.page("Ready-made sets, in another convention", "problems/library/sets?units=si")
    author.page("Adding a ready-made set", "problems/library/sets/1?units=us", {"add": 1})
    source = large_frame()
    author.call("Editor: a change to the structure", "problems/draft/figure", {"source": source})
    retitled = {"source": source.replace("A large frame", "A larger frame")}
    author.call("Editor: a keystroke in the title", "problems/draft/figure", retitled)
    author.call("Editor: opening the form", "problems/draft/form", retitled)
    author.call("Editor: check and solve", "problems/draft/check?progress=1", retitled)
    page = author.call("Editor: saving", "problems/new", {"source": large_frame()})["url"]
    author.page("The problem's page, for staff", page)
    author.page("Trying it as a student", f"{page}/try", {"try": 1})
    files = [(io.BytesIO(large_frame().encode()), f"{number}.yaml") for number in range(10)]
    author.page("Uploading ten frames", "problems/upload", {"files": files})
    author.page("The list of problems", "problems")


def studying(app: Flask, db: Session, times: Times) -> None:
    teacher = users.create_user(db, "lecturer", "Lecturer")
    course = courses.create_course(db, teacher, "Studying", "UTC")
    learners = [courses.enrol(db, course, users.create_user(db, f"learner{n}", "")) for n in range(HANDOUTS)]
    item = set_of_a_frame(db, course, live_check=True)
    staff, student, hostile = (
        Visitor(app, user, course, times) for user in (teacher, learners[0].user, learners[1].user)
    )
    page = student.page("A student's first numbers", f"items/{item.id}").location
    student.page("The problem's page, for a student", page)
    variant = variants.variant_of(db.get_one(StoredVariant, int(page.rpartition("/")[2])))
    working = {"text": methods.write_working(variant, next(iter(methods.slips_of(variant))))}
    for route in (*_WHILE_TYPING, "submit"):
        answer = student.call(f"A whole working with a slip: {route}", f"{page}/{route}", working)
    app.extensions["grader"].queue.drain()
    student.call("A whole working with a slip: its result", answer["url"])
    staff.page("The worked solution", f"{page}/solution")
    staff.page("Reviewing an attempt", f"queries/attempts/{answer['url'].split('/')[-2]}")
    printed = set_of_a_frame(db, course)
    staff.page(f"Worked keys for {HANDOUTS} students", f"sets/{printed.set_id}/print/pages?kind=key")

    page = hostile.page("A student's first numbers", f"items/{item.id}").location
    for route in (*_WHILE_TYPING, "submit"):
        name, costly = f"A working made to be slow: {route}", {"text": costly_working()}
        hostile.call(name, f"{page}/{route}", costly, may_refuse=route != "submit")
    app.extensions["grader"].queue.drain()


def managing(app: Flask, db: Session, times: Times) -> None:
    course, user, items, attempts = gradebook.make_course(db)
    gradebook.add_students(db, course, items, attempts, range(STUDENTS))
    teacher, problem_set = Visitor(app, user, course, times), items[0].problem_set
    for path in (f"/courses/{course.id}", f"sets/{problem_set.id}", "people", "gradebook", "queries"):
        teacher.page("The slowest of a large course's pages", path)
    teacher.page("The zip of all attempts", "gradebook/export/attempts")
    rules = {"title": "Set 1", "attempt_penalty": 10, "due_at": f"{problem_set.due_at:%Y-%m-%dT%H:%M}"}
    rules |= asdict(Weights()) | {"late_credit": 80, "late_daily_loss": 0, "asks": 1}
    name, path = "A rule that moves thousands of grades", f"sets/{problem_set.id}/rules"
    [confirmation] = re.findall('name="confirmation" value="(.*?)"', teacher.page(name, path, rules).text)
    assert teacher.page(name, path, rules | {"confirmation": confirmation}).status_code == HTTPStatus.FOUND


def enrolling(app: Flask, db: Session, times: Times) -> None:
    user = users.create_user(db, "registrar", "Registrar")
    course = courses.create_course(db, user, "Enrolling", "UTC")
    db.commit()
    teacher = Visitor(app, user, course, times)
    rows = (f"Given{n} Family{n},listed{n}@example.edu,{100_000 + n}" for n in range(LISTED))
    pasted = {"pasted": "\n".join(["Name,Email,Student ID", *rows])}
    teacher.page(f"A class of {LISTED:,}: previewing its list", "people/import", pasted)
    teacher.page(f"A class of {LISTED:,}: importing it", "people/import/confirm", pasted)
    teacher.page(f"A class of {LISTED:,}: its people", "people")
    teacher.page(f"A class of {LISTED:,}: the file of invitations", "people/invitations", {"make": 1})


PARTS: list[Callable[[Flask, Session, Times], None]] = [managing, authoring, studying, enrolling]


def main() -> int:
    times = Times()
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(f"sqlite:///{folder}/benchmark.sqlite3", secret_key=_KEY)
        app = create_app(settings)
        site = app.extensions["grader"]
        database.migrate(site.engine)
        gc.freeze()  # as the server does
        with site.sessions() as db:
            for part in PARTS:
                part(app, db, times)
        site.close()
    print("| Request | Longest in a web thread | Finished on the queue |\n|---|---|---|")
    for name, seconds in times.slowest.items():
        missed = ", MISSED" if seconds > MOST_SECONDS else ""
        print(f"| {name} | {seconds:.2f} s{missed} | {'Yes' if name in times.queued else 'No'} |")
    return int(max(times.slowest.values()) > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
