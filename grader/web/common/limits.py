"""Rate limits. They are counted in each web process, so that they hold while Redis is down."""

import math
import threading
from collections import OrderedDict, defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from flask import request
from werkzeug.exceptions import TooManyRequests

from grader.storage import clock
from grader.web.common.allowances import Allowance

Who = tuple[object, ...]


@dataclass(frozen=True)
class Limit:
    what: str
    uses: int
    minutes: int
    # A request counts once more for each so many bytes, since long working takes long to read.
    bytes_a_use: int | None = None


# For each account.
PREVIEWS = Limit("previews", 600, minutes=1, bytes_a_use=2_000)
DRAFTS = Limit("saved drafts", 120, minutes=1, bytes_a_use=10_000)
SUBMISSIONS = Limit("submissions", 20, minutes=1, bytes_a_use=50_000)
FRESH_NUMBERS = Limit("requests for fresh numbers", 30, minutes=10)
UPLOADS = Limit("uploads", 60, minutes=10)
QUERIES = Limit("queries", 30, minutes=10)
LONG_REQUESTS = Limit("slow requests", 120, minutes=10)
# For each address, with room for a lecture hall behind one.
NEW_ACCOUNTS = Limit("new accounts", 2000, minutes=60)
WRONG_CODES = Limit("wrong course codes", 1000, minutes=10)
DEAD_LINKS = Limit("tries at links that do not work", 30, minutes=10)

_FAILURES = "wrong passwords for this account"
_FROM_ONE_ADDRESS = Limit(_FAILURES, 10, minutes=15)
_FROM_ANYWHERE = Limit(_FAILURES, 100, minutes=60)
_ON_ALL_ACCOUNTS = Limit("wrong passwords from this address", 300, minutes=15)
_FROM_A_SUSPECT_ADDRESS = Limit(_FAILURES, 2, minutes=15)


class _Window(NamedTuple):
    ends_at: datetime
    used: int


class Limiter:
    """Fixed windows. The `limits` package keeps these too, but starts a timer thread for each request."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._windows: defaultdict[Limit, OrderedDict[Who, _Window]] = defaultdict(OrderedDict)
        # Apart, so that slow checks stop no preview, and neither takes away the reading before an attempt.
        self.typing = Allowance(seconds_a_minute=5)
        self.checking = Allowance(seconds_a_minute=3)
        self.handing_in = Allowance(seconds_a_minute=2)

    def spend(self, limit: Limit, *who: object) -> None:
        """Count one use, or answer 429 if the limit is used up."""
        extra = (request.content_length or 0) // limit.bytes_a_use if limit.bytes_a_use else 0
        uses = min(1 + extra, limit.uses)
        window = self._count(limit, who, uses)
        if window.used > limit.uses:
            self._count(limit, who, -uses)
            raise _refusal(limit, window)

    def check(self, limit: Limit, *who: object) -> None:
        """Answer 429 if the limit is used up, and count nothing."""
        if (window := self._count(limit, who, 0)).used >= limit.uses:
            raise _refusal(limit, window)

    def check_sign_in(self, username: str, address: str | None) -> None:
        """An address is never shut out, since a class may share it: it gets fewer tries at each account."""
        self.check(_FROM_ONE_ADDRESS, username, address)
        self.check(_FROM_ANYWHERE, username)
        if self._count(_ON_ALL_ACCOUNTS, (address,), 0).used >= _ON_ALL_ACCOUNTS.uses:
            self.check(_FROM_A_SUSPECT_ADDRESS, username, address)

    def count_failed_sign_in(self, username: str, address: str | None) -> None:
        self._count(_FROM_ONE_ADDRESS, (username, address), 1)
        self._count(_FROM_A_SUSPECT_ADDRESS, (username, address), 1)
        self._count(_FROM_ANYWHERE, (username,), 1)
        self._count(_ON_ALL_ACCOUNTS, (address,), 1)

    def _count(self, limit: Limit, who: Who, uses: int) -> _Window:
        now = clock.now()
        with self._lock:
            windows = self._windows[limit]
            # A limit's windows are all as long, so the oldest ends first.
            while windows and next(iter(windows.values())).ends_at <= now:
                windows.popitem(last=False)
            ends_at, used = windows.get(who) or (now + timedelta(minutes=limit.minutes), 0)
            window = _Window(ends_at, used + uses)
            if uses:
                windows[who] = window
            return window


def _refusal(limit: Limit, window: _Window) -> TooManyRequests:
    seconds = max(1, math.ceil((window.ends_at - clock.now()).total_seconds()))
    wait = "a minute" if seconds <= 60 else f"{math.ceil(seconds / 60)} minutes"
    return TooManyRequests(
        f"There have been too many {limit.what}. Try again in {wait}.", retry_after=seconds
    )
