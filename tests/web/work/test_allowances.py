"""The bound on what reading one student's working may cost."""

import re
import time
from datetime import timedelta
from itertools import count

import pytest
from sqlalchemy import select

from grader.storage import clock
from grader.storage.tables import Status, Submission
from tests.fixtures.working import WorkPage

_serial = count()


def unseen_lines(how_many):
    return "\n".join(f"M_AB = {next(_serial)}.25 + 3" for _ in range(how_many))


@pytest.fixture
def item(make, school):
    return make.problem_set(school.course, live_check=True).items[0]


@pytest.fixture
def work(db, student, item, set_time, monkeypatch):
    """Time stands still, and each look at the processor's clock finds 2 ms more spent."""
    set_time(clock.now())
    ticks = count()
    monkeypatch.setattr(time, "thread_time", lambda: next(ticks) * 0.002)
    return WorkPage(student, db, item)


def post(work, route, **sent):
    return work.client.post(f"{work.url}/{route}", json=sent)


@pytest.mark.parametrize("route", ["preview", "guided", "what-next", "check"])
def test_a_costly_working_is_cut_short_and_the_next_is_read(work, route):
    refused = post(work, route, text=unseen_lines(450))
    assert refused.status_code == 429
    assert "You can still submit" in refused.json["error"]
    assert post(work, route, text="M_AB = 3").status_code == 200


def test_a_spent_allowance_comes_back_in_seconds_and_stops_nothing_else(
    db, school, client_for, item, work, set_time
):
    answers = [post(work, "preview", text=unseen_lines(450)) for _ in range(13)]
    assert "more than your share" in answers[-1].json["error"]
    assert post(work, "preview", text="M_AB = 3").status_code == 429
    assert post(WorkPage(client_for(school.classmate), db, item), "preview", text="M_AB = 3").json["readable"]
    assert post(work, "draft", text="M_AB = 3").status_code == 200
    assert post(work, "submit", text="M_AB = = (").json["status"] == "held"

    wait = int(answers[-1].headers["Retry-After"])
    assert wait <= 8
    set_time(clock.now() + timedelta(seconds=wait))
    assert post(work, "preview", text="M_AB = 3").status_code == 200


def test_work_that_there_is_no_time_to_read_is_marked_all_the_same(app, db, work):
    texts = [unseen_lines(400) for _ in range(5)]
    for text in texts:
        assert post(work, "submit", text=text).status_code == 200
    other = unseen_lines(3)
    box = re.search(r'name="([^"]*\bM_AB)"', post(work, "guided", text="").json["html"])[1]
    assert post(work, "submit", values={box: "7.5"}, other=other, base="").status_code == 200
    app.extensions["grader"].queue.drain()
    *plain, guided = db.scalars(select(Submission).order_by(Submission.id))
    assert [one.text for one in plain] == texts
    assert "M_AB = 7.5" in guided.text
    assert other in guided.text
    assert {one.status for one in (*plain, guided)} == {Status.MARKED}
