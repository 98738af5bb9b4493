"""One supervised process at a time, replaced when it dies, hangs or grows old."""

import multiprocessing
import signal
import time
from collections.abc import Callable
from concurrent import futures
from contextlib import ExitStack, suppress
from multiprocessing.connection import wait
from typing import Any

from pebble import ProcessPool

from cases.workers import child
from cases.workers.outcome import Outcome, one_line
from cases.workers.output import Log
from cases.workers.spawning import SingleSpawn

MAX_TASKS = 5000
MAX_GROWTH_BYTES = 500 * 2**20
# On top of the time limit, for a new worker's imports: a cluster's shared disk can be very slow.
_START_SECONDS = 300.0
_POLL_SECONDS = 0.1
_WINDOWS_CONTROL_C_EXIT = 0xC000013A


class Abandoned(Exception):
    """Nobody wants the outcome of the task any more."""


class Worker:
    """Runs one pickled function on pickled payloads. Use it from one thread at a time."""

    def __init__(self, function: bytes, time_limit: float | None) -> None:
        self._function = function
        self._time_limit = time_limit
        self._process: _Supervised | None = None

    def run(
        self, payload: bytes, abandoned: Callable[[], bool], on_progress: Callable[[float], None] | None = None
    ) -> Outcome:
        """The outcome, with its value still pickled. `abandoned` is asked ten times a second whether to give up."""
        if self._process is not None and not self._process.is_fit():
            self.close()
        log = Log()
        try:
            if self._process is None:
                self._process = _Supervised()
                limit = self._time_limit and self._time_limit + _START_SECONDS
                loaded = self._process.call(child.load, (self._function, payload), limit, log, abandoned, None)
                if loaded.status != "done":
                    self.close()
                    return loaded
            return self._process.call(child.execute, (payload,), self._time_limit, log, abandoned, on_progress)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.close()


class _Supervised:
    """A pebble pool of one process, with pipes for what it prints and for its progress."""

    def __init__(self) -> None:
        self._tasks = 0
        self._first_memory = 0
        self._spent = False
        with ExitStack() as stack:
            ends = [stack.enter_context(end) for _ in range(3) for end in multiprocessing.Pipe(duplex=False)]
            self._output, output, self._progress, progress, self._finished, self._finish = ends
            context: Any = SingleSpawn()
            self._pool = ProcessPool(1, initializer=child.initialize, initargs=(output, progress), context=context)
            try:
                _ = self._pool.active  # Starts it.
            except futures.BrokenExecutor as error:
                raise OSError(str(error.__cause__)) from error
            self._process = context.process
            self._pipes = stack.pop_all()

    def is_fit(self) -> bool:
        return not self._spent and self._tasks < MAX_TASKS and self._process.is_alive()

    def call(
        self,
        function: Callable[..., child.Reply],
        arguments: tuple[bytes, ...],
        time_limit: float | None,
        log: Log,
        abandoned: Callable[[], bool],
        on_progress: Callable[[float], None] | None,
    ) -> Outcome:
        try:
            future = self._pool.schedule(function, arguments, timeout=time_limit)
        except RuntimeError:  # The pool has already seen its process die.
            return self._death(log)
        future.add_done_callback(self._wake)
        while True:
            ready = wait([self._output, self._progress, self._finished, self._process.sentinel], _POLL_SECONDS)
            if abandoned():
                raise Abandoned
            if self._output in ready:
                log.drain(self._output)
            while self._progress in ready and self._progress.poll():
                fraction = self._progress.recv()
                if on_progress is not None:
                    on_progress(fraction)
            if self._finished in ready:
                self._finished.recv_bytes()
                break
            if self._process.sentinel in ready:
                futures.wait([future], timeout=5)  # pebble says whether it was the time limit.
                break
        log.drain(self._output)
        if future.done() and future.exception() is None:
            return self._reply(future.result(), function is child.execute, log)
        if future.done() and isinstance(future.exception(), TimeoutError):
            self._spent = True
            return Outcome("timed-out", None, f"The run passed its time limit of {time_limit:g} s", log.text())
        return self._death(log)

    def _wake(self, _: object) -> None:
        with suppress(OSError):  # Closed already, if the task was abandoned.
            self._finish.send_bytes(b"!")

    def _reply(self, reply: child.Reply, counts: bool, log: Log) -> Outcome:
        if counts:
            self._tasks += 1
            # The first task brings in the libraries, so growth is measured from its end.
            self._first_memory = self._first_memory or reply.memory
            self._spent = reply.memory - self._first_memory > MAX_GROWTH_BYTES
        return Outcome("crashed" if reply.value is None else "done", reply.value, reply.reason, log.text())

    def _death(self, log: Log) -> Outcome:
        self._spent = True
        # pebble's thread may be collecting the exit code at this moment.
        deadline = time.monotonic() + 2
        while (code := self._process.exitcode) is None and time.monotonic() < deadline:
            time.sleep(0.005)
        if code == _WINDOWS_CONTROL_C_EXIT:
            raise KeyboardInterrupt
        log.drain(self._output)
        return Outcome("crashed", None, _cause_of_death(code, log.text()), log.text())

    def close(self) -> None:
        self._process.kill()
        self._pool.stop()
        self._pool.join()
        self._process.join()
        self._pipes.close()


def _cause_of_death(code: int | None, log: str) -> str:
    if code is None:
        return "The worker stopped answering"
    if code < 0:
        name = next((known.name for known in signal.Signals if known == -code), f"signal {-code}")
        hint = ", perhaps for lack of memory" if name == "SIGKILL" else ""
        return f"The worker died of {name} ({signal.strsignal(-code)}){hint}"
    # OpenSees says what is wrong just before it exits, and then signs off.
    lines = [line for line in log.splitlines() if line.strip() and "Process 0 Terminating" not in line]
    status = f"{code:#x}" if code > 255 else code
    return one_line(f"The worker exited with status {status}" + (f" after printing: {lines[-1]}" if lines else ""))
