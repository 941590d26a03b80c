"""Limits on the processor time that one account may spend on having its working read.

A preview usually takes a few milliseconds, and a tenth of a second for the whole working of the largest
frame. Text that is made to be slow can take seconds, so counting requests is not enough.
"""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from werkzeug.exceptions import TooManyRequests

from grader.notation.effort import OutOfTime, at_most
from grader.storage import clock

SECONDS_A_REQUEST = 0.6
_MINUTE = timedelta(minutes=1)


class Allowance:
    """It comes back steadily, so someone who runs out waits for a second or two, and not for a minute."""

    def __init__(self, seconds_a_minute: float) -> None:
        self._seconds_a_minute = seconds_a_minute
        self._lock = threading.Lock()
        # When each account will have its whole allowance again, the last to have spent any coming last.
        self._whole_at: OrderedDict[int, datetime] = OrderedDict()

    @contextmanager
    def spending(self, user_id: int) -> Iterator[None]:
        """The block raises OutOfTime if it takes too long, or at its first check if nothing is left."""
        started = time.thread_time()
        try:
            with at_most(-math.inf if self._wait(user_id) else SECONDS_A_REQUEST):
                yield
        finally:
            self._charge(user_id, time.thread_time() - started)

    @contextmanager
    def spending_or_refusing(self, user_id: int) -> Iterator[None]:
        """Answers 429 instead. The lines that were read are remembered, so a second try gets further."""
        if wait := self._wait(user_id):
            raise TooManyRequests(
                "Reading your working as you type has taken more than your share of the site's time, "
                "so it is paused for a few seconds. You can still submit.",
                retry_after=wait,
            )
        try:
            with self.spending(user_id):
                yield
        except OutOfTime:
            raise TooManyRequests(
                "This working takes too long to go through as you type. You can still submit it.",
                retry_after=1,
            ) from None

    def _wait(self, user_id: int) -> int:
        """The seconds until some is left."""
        now = clock.now()
        return max(0, math.ceil((self._whole_at.get(user_id, now) - now - _MINUTE).total_seconds()))

    def _charge(self, user_id: int, seconds: float) -> None:
        now = clock.now()
        with self._lock:
            owed_until = max(now, self._whole_at.get(user_id, now))
            self._whole_at[user_id] = owed_until + _MINUTE * (seconds / self._seconds_a_minute)
            self._whole_at.move_to_end(user_id)
            while self._whole_at and next(iter(self._whole_at.values())) <= now:
                self._whole_at.popitem(last=False)
