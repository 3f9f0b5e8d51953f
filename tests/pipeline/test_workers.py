import os
from functools import partial

import pytest

from ifcslab.stages import workers
from ifcslab.stages.workers import spread


@pytest.fixture(params=["fork", "spawn"], autouse=True)
def start_method(request, monkeypatch):
    if request.param == "fork" and not hasattr(os, "fork"):
        pytest.skip("this system cannot fork")
    monkeypatch.setattr(workers, "can_fork", lambda: request.param == "fork")


def test_tasks_run_in_no_more_processes_than_asked():
    processes = dict(spread([os.getpid] * 5, 2))
    assert sorted(processes) == [0, 1, 2, 3, 4]
    assert os.getpid() not in processes.values()
    assert len(set(processes.values())) <= 2
    assert dict(spread([os.getpid] * 2, 1)) == {0: os.getpid(), 1: os.getpid()}


def test_a_dead_worker_costs_only_its_task():
    die = partial(os._exit, 1)
    assert dict(spread([die, die, partial(abs, -3), partial(abs, -4)], 2)) == {0: None, 1: None, 2: 3, 3: 4}


def test_an_exception_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(spread([partial(divmod, 1, 0), os.getpid, os.getpid], 2))


def test_what_results_share_in_a_worker_stays_shared():
    part = [1.5]
    results = dict(spread([partial(dict, part=part, n=n) for n in range(6)], 2))
    assert results == {n: {"part": part, "n": n} for n in range(6)}
    assert len({id(result["part"]) for result in results.values()}) <= 2


def test_tasks_run_here_if_no_process_can_start(monkeypatch):
    def refuse(self):
        raise BlockingIOError

    monkeypatch.setattr("multiprocessing.process.BaseProcess.start", refuse)
    assert dict(spread([os.getpid] * 2, 2)) == {0: os.getpid(), 1: os.getpid()}
