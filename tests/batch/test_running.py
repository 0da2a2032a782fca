import subprocess
import sys
import time

import psutil
import pytest

from hrvtoolbox.analysis import Source
from hrvtoolbox.batch import Problem, Work, map_sources, pool
from hrvtoolbox.errors import CancelledError, ReadError, SettingError
from hrvtoolbox.messages import as_message
from hrvtoolbox.system.error_log import log_path
from tests.batch.tasks import behave
from tests.locations import ROOT


def sources(*names):
    return [Source(name) for name in names]


def workers_of(process):
    return [child for child in process.children(recursive=True) if "worker.py" in " ".join(child.cmdline())]


def test_a_worker_that_dies_costs_only_its_own_file():
    first, lost, *rest = map_sources(behave, sources("a", "die", "b", "c"), work=Work(jobs=2))
    assert [first, *rest] == ["A", "B", "C"]
    assert (lost.file, lost.status) == ("die", "error")
    assert "ended abruptly" in lost.message


def test_a_worker_that_hangs_is_stopped_and_the_others_go_on(monkeypatch):
    monkeypatch.setattr(pool, "_timeout_s", lambda source: 1 if source.path == "hang" else 600)
    hung, done = map_sources(behave, sources("hang", "a"), work=Work(jobs=1, isolate=True))
    assert "too long" in hung.message
    assert done == "A"
    assert not workers_of(psutil.Process())


def test_a_bug_is_logged_without_the_text_that_it_quotes():
    [problem] = map_sources(behave, [Source("bug", subject="Kowalska")])
    assert "KeyError" in problem.message
    assert "behave" in log_path().read_text()
    assert "Kowalska" not in log_path().read_text() + problem.message


def test_a_problem_names_its_file_once_however_the_path_is_spelt():
    problem = Problem.of(Source("./days/a.txt"), ReadError("days/a.txt", as_message("It is empty.")))
    assert problem.message == "It is empty."


def test_cancelling_keeps_the_finished_files_and_leaves_no_process():
    work = Work(jobs=2, keep_finished=True, on_progress=lambda done, _: done == 2 and work.stop.set())
    outcomes = map_sources(behave, sources("hang", "a", "b", "hang"), work=work)
    assert outcomes[1:3] == ["A", "B"]
    assert [outcome.status for outcome in outcomes if isinstance(outcome, Problem)] == ["skipped"] * 2
    assert not workers_of(psutil.Process())


def test_cancelling_raises_unless_finished_files_are_wanted():
    work = Work(jobs=1, on_progress=lambda done, _: done == 1 and work.stop.set())
    with pytest.raises(CancelledError):
        map_sources(behave, sources("a", "b", "c"), work=work)


def test_workers_end_when_their_parent_is_killed():
    script = (
        "from tests.batch.test_running import *\n"
        "map_sources(behave, sources('hang', 'a', 'hang'), work=Work(2, on_progress=lambda n, _: print(n, flush=True)))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE, text=True
    ) as parent:
        assert [parent.stdout.readline().strip() for _ in range(2)] == ["0", "1"]
        workers = workers_of(psutil.Process(parent.pid))
        parent.kill()
    assert len(workers) == 2
    for _ in range(600):
        if not (alive := [worker for worker in workers if is_alive(worker)]):
            break
        time.sleep(0.1)
    assert not alive


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_local_cluster_gives_the_same_table(holter_folder, tmp_path, monkeypatch):
    from distributed import LocalCluster

    import hrvtoolbox

    (broken := tmp_path / "broken.txt").write_bytes(b"")
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1, "threads_per_worker": 1}
    with LocalCluster(**options) as cluster:
        monkeypatch.chdir(holter_folder)
        paths = ["a.txt", broken, "b.txt"]
        remote = hrvtoolbox.analyze(paths, scheduler=cluster.scheduler_address, cache=False)
    assert remote["status"].tolist() == ["warning", "error", "warning"]
    assert remote.equals(hrvtoolbox.analyze(paths, jobs=1, cache=False))


def test_an_address_that_is_none_is_refused_by_name():
    with pytest.raises(SettingError, match="nonsense://"):
        map_sources(behave, sources("a"), work=Work(scheduler="nonsense://"))
