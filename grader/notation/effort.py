"""Lets a caller bound the processor time that reading or checking a working may take.

Python cannot stop a thread from outside, so the loops over lines and claims call `check_time` as they go.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# On this thread's processor clock, so that a busy machine cuts nobody short.
_deadline = ContextVar("deadline", default=math.inf)


class OutOfTime(Exception):
    pass


@contextmanager
def at_most(seconds: float) -> Iterator[None]:
    """The block raises OutOfTime soon after it has used this much."""
    token = _deadline.set(min(_deadline.get(), time.thread_time() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    deadline = _deadline.get()
    if deadline < math.inf and time.thread_time() > deadline:
        raise OutOfTime
