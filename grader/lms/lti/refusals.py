"""What an LMS's refusal means, in words for an instructor."""

import html
import json
import re
from collections.abc import Iterator
from http.client import responses
from typing import Any

from grader.lms.lti.calls import LmsError, Reply
from grader.lms.lti.messages import one_line

# Canvas's words for a 422, and what they mean. The status alone says nothing: it has a dozen causes.
_KNOWN = {
    "is not a student": "The LMS does not have this person as a student of the course.",
    "closed grading period": "The assignment is in a grading period that the LMS has closed.",
    "not applicable to this student": "The assignment is not assigned to this student in the LMS.",
    "has concluded": "The course has concluded in the LMS.",
    "unpublished": "The assignment is not published in the LMS.",
    "allowed attempts": "The student has used the attempts that the LMS allows. Make them unlimited there.",
}
# The likeliest cause, for an LMS that gives none.
_GUESSES = {
    400: "The LMS refused it. In Moodle this means that the person is not enrolled as a student.",
    401: "The LMS no longer accepts this tool. Its administrator may have turned it off or removed it.",
    403: "The LMS does not allow this tool to do that in this course.",
    404: "The LMS cannot find the column or the course. It may have been deleted, or have concluded.",
    412: "That column belongs to another tool.",
}
# Where platforms put the sentence in a JSON error, the most telling first.
_MESSAGE_KEYS = ("message", "errormessage", "error_description", "detail", "reason", "errors", "error")
_PAGE = re.compile(r"\s*<(!doctype|html|\?xml)", re.IGNORECASE)
_TITLE = re.compile(r"<title>([^<]*)", re.IGNORECASE)


def refusal(reply: Reply) -> LmsError:
    status, text = reply.status, reply.text.casefold()
    if status == 429 or (status == 403 and "rate limit exceeded" in text):
        reason = "The LMS asked for fewer calls."
    elif status == 409:
        reason = "The LMS has a change to this grade from the same second or later."
    elif status >= 500 or status < 400 or status == 408:
        reason = f"The LMS is not working just now (HTTP {status})."
    elif status == 400 and "timestamp" in text and "before" in text:
        # Canvas's way of saying 409.
        return LmsError("The LMS has a later change to this grade.", passing=True, status=409)
    else:
        return LmsError(f"{_lasting_cause(reply)} (HTTP {status})", passing=False, status=status)
    return LmsError(reason, passing=True, status=status, retry_after=reply.retry_after)


def _lasting_cause(reply: Reply) -> str:
    for words, meaning in _KNOWN.items():
        if reply.status == 422 and words in reply.text.casefold():
            return meaning
    said = quoted(words_of(reply))
    # Only Moodle's silent 400 is about enrolment.
    guess = None if said and reply.status == 400 else _GUESSES.get(reply.status)
    return (guess or "The LMS refused it.") + said


def quoted(words: str) -> str:
    """To follow a sentence of our own."""
    return f" It said: “{words}”" if words else ""


def words_of(reply: Reply) -> str:
    """What the LMS said, on one short line. Empty if that adds nothing to the status."""
    if _PAGE.match(reply.text):
        title = _TITLE.search(reply.text)
        words = html.unescape(title[1]) if title else ""
    else:
        words = message_of(reply) or reply.text
    words = one_line(words)
    says_nothing = words.casefold() in ("[]", "{}", "null", responses.get(reply.status, "").casefold())
    return "" if says_nothing else words


def message_of(reply: Reply) -> str:
    """Only from a JSON error."""
    try:
        return one_line("; ".join(_messages(json.loads(reply.text))))
    except (ValueError, RecursionError):
        return ""


def _messages(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for one in value:
            yield from _messages(one)
    elif isinstance(value, dict):
        named = {key.casefold(): one for key, one in value.items()}
        yield from _messages(next((named[key] for key in _MESSAGE_KEYS if named.get(key)), None))
