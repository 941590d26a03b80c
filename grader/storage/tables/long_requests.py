"""Requests that take too long for a web thread, and their answers until the page collects them."""

from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from grader.storage.tables.base import Base, Stamp


class LongRequest(Base):
    __tablename__ = "long_requests"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    # Names it to the page and to its worker, since SQLite gives a deleted row's id to the next one.
    ticket: Mapped[str] = mapped_column(unique=True)
    sent: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    fingerprint: Mapped[str]
    # It stores nothing that its sender counts on, so it may stop once their page stops asking.
    only_reads: Mapped[bool]
    created_at: Mapped[Stamp]
    asked_at: Mapped[Stamp]
    # When it was last sent to the queue or, once it has begun, last reported progress.
    touched_at: Mapped[Stamp]
    # How much of it is done, from 0 to 1. None until it begins.
    share: Mapped[float | None]
    # The status, headers and messages. None until it ends, and empty if it failed.
    answer: Mapped[dict[str, Any] | None]
    body: Mapped[bytes | None] = mapped_column(deferred=True)
