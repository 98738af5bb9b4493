"""The multiprocessing context in which pebble starts one worker."""

import multiprocessing
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from multiprocessing.context import SpawnProcess
from typing import Any

from cases.workers.lifeline import adopt

_STARTING = threading.Lock()


class SingleSpawn:
    """A spawn context that gives a pool one process and no second.

    pebble takes `exit(0)` for a worker's retirement, and would leave its task pending forever. It also keeps its pipes
    for the next worker, with any half-written message in them. So a pool here ends with its only process.
    """

    def __init__(self) -> None:
        self.process: SpawnProcess | None = None

    def Process(self, **options: Any) -> SpawnProcess:
        if self.process is not None:
            raise OSError("The worker has ended")
        self.process = _Process(**options)
        return self.process

    def Pipe(self, duplex: bool) -> tuple[Any, Any]:
        return multiprocessing.Pipe(duplex)

    def RLock(self) -> "_NoLock":
        return _NoLock()


class _NoLock:
    """One worker shares its pipes with nobody, and a real lock is a named semaphore that a killed parent leaks."""

    def acquire(self, block: bool = True, timeout: float | None = None) -> bool:
        return True

    def release(self) -> None:
        pass


class _Process(SpawnProcess):
    def start(self) -> None:
        self.daemon = True  # An exiting parent ends it, and does not wait for it.
        with _STARTING, _main_hidden(), _children_allowed(), _interrupts_blocked():
            super().start()
        adopt(self)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """Spawn runs the user's script again in the child, unless the script's module is named `__main__`."""
    main = sys.modules["__main__"]
    spec = getattr(main, "__spec__", None)
    main.__spec__ = ModuleSpec("__main__", None)
    try:
        yield
    finally:
        main.__spec__ = spec


@contextmanager
def _children_allowed() -> Iterator[None]:
    """A daemonic process, such as a dask worker, may have no children lest it orphan them. Ours end with it."""
    current = multiprocessing.current_process()
    daemon, current.daemon = current.daemon, False
    try:
        yield
    finally:
        current.daemon = daemon


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C passes it by even while its interpreter is starting."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # Starting it unblocks SIGINT, so that must come first.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
