import json

import pytest

from grader.lms.lti.calls import Reply
from grader.lms.lti.refusals import refusal


def canvas(message):
    return {"errors": {"type": "unprocessable_entity", "message": message}}


def reason(status, body):
    error = refusal(Reply(status, body if isinstance(body, str) else json.dumps(body), None, 0))
    assert not error.passing
    return str(error).removesuffix(f" (HTTP {status})")


@pytest.mark.parametrize(
    ("message", "meaning"),
    [
        ("User not found in course or is not a student", "does not have this person as a student"),
        ("This assignment is in a closed grading period for this student", "period that the LMS has closed"),
        ("This assignment is not applicable to this student", "not assigned to this student"),
        (
            "The maximum number of allowed attempts has been reached for this submission",
            "Make them unlimited",
        ),
    ],
)
def test_canvas_has_many_causes_for_one_status(message, meaning):
    assert meaning in reason(422, canvas(message))


@pytest.mark.parametrize(
    ("status", "body", "words"),
    [
        (
            422,
            canvas("This assignment is currently being moderated"),
            "This assignment is currently being moderated",
        ),
        (422, {"errors": [{"message": "One"}, {"message": "Two"}]}, "One; Two"),
        (422, {"Errors": [{"Message": "Role cannot be graded"}]}, "Role cannot be graded"),
        (400, {"status": 400, "reason": "No handler found"}, "No handler found"),
        (423, {"locked": True}, '{"locked": true}'),
        (423, "Locked\0\n by the registrar", "Locked by the registrar"),
        (406, "<!DOCTYPE html><title>Blocked &amp; logged</title><script>x</script>", "Blocked & logged"),
        (422, '{"message": "\\ud800"}', "?"),
        (422, "[" * 100_000, "[" * 200),
    ],
    ids=lambda value: str(value)[:20].replace("\0", ""),
)
def test_an_unknown_refusal_is_given_in_the_lms_s_own_words(status, body, words):
    assert reason(status, body) == f"The LMS refused it. It said: “{words}”"


def test_a_cause_is_guessed_only_where_the_status_tells_it():
    assert reason(422, "") == "The LMS refused it."
    for silent in ([], {"status": 400, "reason": "Bad Request"}):
        assert reason(400, silent).endswith("not enrolled as a student.")
    assert reason(401, canvas("Invalid Developer Key")).endswith(
        "removed it. It said: “Invalid Developer Key”"
    )
