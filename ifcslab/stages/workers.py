"""Runs tasks in worker processes, so that a worker's death costs only the task that it held."""

from __future__ import annotations

import io
import multiprocessing
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

T = TypeVar("T")

_READY = b"ready"
_RAISED = b"raised"


def can_fork() -> bool:
    """A fork starts at once with all that is loaded. It is safe only on Linux, with no other thread."""
    return sys.platform == "linux" and threading.active_count() == 1


def spread(tasks: Sequence[Callable[[], T]], jobs: int) -> Iterator[tuple[int, T | None]]:
    """Each task's index and result as it finishes; the result is None if its worker died.

    Tasks start in their order. One that raises, or that no worker can be started for, is run in this process.
    """
    waiting = deque(range(len(tasks)))
    workers: list[_Worker] = []
    here: list[int] = []

    def hire() -> None:
        with suppress(OSError):
            workers.append(_Worker(tasks, [worker.line for worker in workers]))

    try:
        if min(jobs, len(tasks)) > 1 and not multiprocessing.current_process().daemon:
            for _ in range(min(jobs, len(tasks))):
                hire()
        while workers:
            speaking = wait([worker.line for worker in workers])
            for worker in [worker for worker in workers if worker.line in speaking]:
                held, message = worker.task, worker.listen()
                if message not in (None, _RAISED) and waiting:
                    worker.give(waiting.popleft())
                else:
                    workers.remove(worker)
                    worker.stop()
                if held is None:
                    continue
                if waiting and worker not in workers:
                    hire()
                if message == _RAISED:
                    here.append(held)
                else:
                    yield held, None if message is None else worker.unpack(message)
    finally:
        for worker in workers:
            worker.stop()
    for index in (*here, *waiting):
        yield index, tasks[index]()


class _Worker:
    def __init__(self, tasks: Sequence[Callable[[], object]], other_lines: list[Connection]) -> None:
        forked = can_fork()
        context: Any = multiprocessing.get_context("fork" if forked else "spawn")
        self.line, far_end = context.Pipe()
        self.task: int | None = None
        self._buffer = io.BytesIO()
        self._unpickler = pickle.Unpickler(self._buffer)
        inherited = [self.line, *other_lines] if forked else []
        self._process = context.Process(target=_serve, args=(tasks, far_end, inherited), daemon=True)
        with far_end:
            self._process.start()

    def listen(self) -> bytes | None:
        try:
            message: bytes = self.line.recv_bytes()
        except (EOFError, OSError):
            return None
        return message

    def give(self, task: int) -> None:
        self.task = task
        with suppress(OSError):  # If it has just died, listening tells.
            self.line.send(task)

    def unpack(self, message: bytes) -> Any:
        self._buffer.seek(0)
        self._buffer.truncate()
        self._buffer.write(message)
        self._buffer.seek(0)
        return self._unpickler.load()

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.line.close()


def _serve(tasks: Sequence[Callable[[], object]], line: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C, and stops its workers.
    for other in inherited:
        other.close()  # Or the parent's death would never reach this end of the line.
    # One pickler for all answers sends an object once, so that what results share here they share there.
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer, pickle.HIGHEST_PROTOCOL)
    with suppress(EOFError, OSError):
        line.send_bytes(_READY)
        while True:
            task = tasks[line.recv()]
            try:
                pickler.dump(task())
            except Exception:
                line.send_bytes(_RAISED)
                return
            line.send_bytes(buffer.getvalue())
            buffer.seek(0)
            buffer.truncate()
