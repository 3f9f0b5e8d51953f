"""A limit on processor time, for shapes that stay within every limit of size and still never finish."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_END = ContextVar("end", default=(math.inf, math.inf))


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Only this thread's processor time counts, so a busy machine gives the same results."""
    token = _END.set((time.monotonic() + seconds, time.thread_time() + seconds))
    try:
        yield
    finally:
        _END.reset(token)


def check_time() -> None:
    """For loops whose length a file decides. Raises TimeoutError once the time is up."""
    by_clock, by_processor = _END.get()
    # The clock is far quicker to read, and is never behind.
    if time.monotonic() > by_clock and time.thread_time() > by_processor:
        raise TimeoutError
