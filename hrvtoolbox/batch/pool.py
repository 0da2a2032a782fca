"""Worker processes that can be lost one at a time.

The pools of joblib and of the standard library give up every pending file when one worker dies, and cannot
stop a single hung one. Here each worker is a plain child process, fed one file at a time through a pipe.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..analysis import Source
from ..messages import Message
from ..worker import WORKER_FLAG
from .problems import Problem
from .work import Work

# A day of intervals takes well under a second and a day of ECG under a minute, so these limits are generous.
BASE_TIMEOUT_S = 120.0
TIMEOUT_S_PER_MB = 15.0
ENDED_ABRUPTLY = Message(
    "The work on this file ended abruptly, perhaps for lack of memory. Try it again alone."
)
_POLL_S = 0.1
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_WINDOWS_FLAGS = getattr(subprocess, "CREATE_NO_WINDOW", 0) | getattr(
    subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0
)
_DIED = object()


class _Worker:
    """One child process, and the thread that talks to it."""

    def __init__(self, task: bytes, replies: "queue.SimpleQueue[tuple[_Worker, Any]]") -> None:
        self.index = -1
        self.seconds_left = 0.0
        self._requests: queue.SimpleQueue[Source | None] = queue.SimpleQueue()
        self._process = _start_process()
        threading.Thread(target=self._talk, args=(task, replies), daemon=True).start()

    def give(self, index: int, source: Source, timeout_s: float) -> None:
        self.index, self.seconds_left = index, timeout_s
        self._requests.put(source)

    def end(self) -> None:
        self._requests.put(None)
        self._process.kill()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=0.5)

    def _talk(self, task: bytes, replies: "queue.SimpleQueue[tuple[_Worker, Any]]") -> None:
        writer, reader = self._process.stdin, self._process.stdout
        assert writer and reader
        try:
            with reader, writer:
                writer.write(pickle.dumps(sys.path) + task)
                while (source := self._requests.get()) is not None:
                    writer.write(pickle.dumps(source))
                    writer.flush()
                    replies.put((self, pickle.load(reader)))
        except Exception:  # noqa: BLE001 - a reply that is cut short can fail in any way
            replies.put((self, _DIED))


def run_in_workers(
    function: Callable[..., Any], sources: Sequence[Source], arguments: tuple[Any, ...], jobs: int, work: Work
) -> Generator[tuple[int, Any], None, None]:
    """Give (index, outcome) as each file finishes. No process outlives the generator."""
    task = pickle.dumps((function, arguments))
    waiting = deque(enumerate(sources))
    replies: queue.SimpleQueue[tuple[_Worker, Any]] = queue.SimpleQueue()
    workers: set[_Worker] = set()

    def feed(worker: _Worker) -> None:
        workers.add(worker)
        index, source = waiting.popleft()
        worker.give(index, source, work.timeout_s or _timeout_s(source))

    try:
        while waiting or workers:
            work.check()
            while waiting and len(workers) < jobs:
                feed(_Worker(task, replies))
            worker, outcome = _next_reply(replies, workers)
            if worker is None or worker not in workers:
                continue
            index = worker.index
            if outcome is not _DIED and waiting:
                feed(worker)
            else:
                workers.remove(worker)
                worker.end()
            yield index, _lost(sources[index], hung=worker.seconds_left <= 0) if outcome is _DIED else outcome
    finally:
        for worker in workers:
            worker.end()


def _next_reply(
    replies: "queue.SimpleQueue[tuple[_Worker, Any]]", workers: set[_Worker]
) -> tuple[_Worker | None, Any]:
    """A reply, or a worker that is out of time, or nothing after a short wait."""
    if replies.empty() and (late := next((w for w in workers if w.seconds_left <= 0), None)):
        return late, _DIED
    began = time.monotonic()
    try:
        return replies.get(timeout=_POLL_S)
    except queue.Empty:
        return None, None
    finally:
        # Capped, so that a laptop that slept does not wake to find every worker out of time.
        waited = min(time.monotonic() - began, 10 * _POLL_S)
        for worker in workers:
            worker.seconds_left -= waited


def _lost(source: Source, *, hung: bool) -> Problem:
    cause = Message("This file took far too long, and its work was stopped.") if hung else ENDED_ABRUPTLY
    return Problem(source.path, "error", cause)


def _timeout_s(source: Source) -> float:
    from ..formats.companions import files_of

    size = 0
    with suppress(OSError, ValueError):
        size = sum(file.stat().st_size for file in files_of(Path(source.path)))
    return BASE_TIMEOUT_S + TIMEOUT_S_PER_MB * size / 1e6


def _start_process() -> "subprocess.Popen[bytes]":
    if getattr(sys, "frozen", False):
        command = [sys.executable, WORKER_FLAG, str(os.getpid())]
    else:
        # Run as a script: it imports the package only after it has been sent this process's search path.
        command = [sys.executable, "-P", str(Path(__file__).parents[1] / "worker.py"), str(os.getpid())]
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | dict.fromkeys(_THREAD_LIMITS, "1"),
        # Ctrl-C is for the parent alone, which then ends its workers.
        process_group=0 if os.name == "posix" else None,
        creationflags=_WINDOWS_FLAGS,
    )
