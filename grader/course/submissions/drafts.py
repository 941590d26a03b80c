"""Saving a draft that may be open in several tabs, or on several devices."""

from collections.abc import Sequence

from sqlalchemy import Text, bindparam, func, update
from sqlalchemy.orm import Session

from grader.storage.tables import StoredVariant

_SAVE = (
    update(StoredVariant)
    .filter_by(id=bindparam("of"))
    .where(StoredVariant.draft_stamp.in_(bindparam("over", expanding=True)))
    .values(
        draft=bindparam("text"),
        draft_stamp=func.coalesce(bindparam("stamp", type_=Text), StoredVariant.draft_stamp),
    )
)


def save_draft(
    db: Session, stored: StoredVariant, text: str, over: Sequence[str], stamp: str | None = None
) -> bool:
    """Whether the draft is now `text`. It replaces only a draft whose stamp is in `over`.

    A tab makes a new stamp for each save, and lists those that it has seen or sent. So a save whose
    answer was lost is still its own, and one that arrives out of order changes nothing.
    """
    given = {"of": stored.id, "over": over, "text": text, "stamp": stamp}
    is_saved = db.connection().execute(_SAVE, given).rowcount > 0
    db.expire(stored, ["draft", "draft_stamp"])
    return is_saved or stored.draft == text
