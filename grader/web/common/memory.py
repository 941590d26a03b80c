"""Keeps a process with several threads from holding memory that it has freed."""

import ctypes
import platform

# From glibc's malloc.h.
_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8
_LARGE_BLOCK = 2**20


def share_freed_memory() -> None:
    """By default glibc gives each thread a heap of its own, and learns to keep ever larger blocks.

    Python's threads take turns, so one heap serves them all as fast.
    """
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_ARENA_MAX, 1)
        mallopt(_M_MMAP_THRESHOLD, _LARGE_BLOCK)
