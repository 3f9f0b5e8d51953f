"""How an exception that nobody expected is told to the user."""

import os


def one_line(error: Exception) -> str:
    """The exception as one short line. With IFCSLAB_TRACEBACK=1 it is raised again instead."""
    if os.environ.get("IFCSLAB_TRACEBACK") == "1":
        raise error
    message = " ".join(str(error).split())[:200]
    return f"{type(error).__name__}: {message}" if message else type(error).__name__
