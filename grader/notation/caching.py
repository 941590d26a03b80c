"""Remembers how each line was read, because a preview reads the whole working on every keystroke."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

_Rest = ParamSpec("_Rest")
_Result = TypeVar("_Result")

# Enough for sixty people who are typing, at about 3 kB a line.
# What is kept for a line grows with its length, so only a few long ones are kept.
_SHORT = 200
_SHORT_KEPT, _LONG_KEPT = 1536, 128
_clearers: list[Callable[[], None]] = []


def remembered(
    read: Callable[Concatenate[str, _Rest], _Result],
) -> Callable[Concatenate[str, _Rest], _Result]:
    """Cache a function of some text. Its other arguments, given by position, must be all else that counts."""
    short, long = lru_cache(_SHORT_KEPT)(read), lru_cache(_LONG_KEPT)(read)
    _clearers.extend((short.cache_clear, long.cache_clear))

    @wraps(read)
    def recall(*arguments: Any) -> _Result:
        return (short if len(arguments[0]) <= _SHORT else long)(*arguments)

    return recall  # type: ignore[return-value]


def forget_lines() -> None:
    """Empty every cache, so that a benchmark can time a first reading."""
    for clear in _clearers:
        clear()
