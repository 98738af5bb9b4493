"""The one place that sets up numba, and the threads that its kernels run on."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial, update_wrapper
from numbers import Integral
from typing import Any, overload

from elements.errors import InputError

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS")
_CHUNKS_PER_THREAD = 8


class Kernel:
    """A function that is compiled on first use, so that importing its module does not import numba."""

    def __init__(self, function: Callable[..., Any], *, fast_math: bool = False, inline: bool = False) -> None:
        update_wrapper(self, function)
        self.function = function
        # Python's error model tests every divisor, which stops a loop from vectorizing.
        self._options = {"nogil": True, "error_model": "numpy", "fastmath": fast_math, "forceinline": inline}

    @cached_property
    def compiled(self) -> Any:
        import numba

        compile_function: Any = numba.njit
        try:
            return compile_function(cache=True, **self._options)(self.function)
        except (RuntimeError, OSError):  # Neither the install nor the home folder can hold a cache.
            return compile_function(**self._options)(self.function)

    @property
    def _numba_type_(self) -> Any:
        """Numba asks for this when one kernel calls another."""
        return self.compiled._numba_type_

    def __call__(self, *arguments: Any) -> Any:
        return self.compiled(*arguments)


@overload
def kernel(function: Callable[..., Any], /) -> Kernel: ...
@overload
def kernel(*, fast_math: bool = False, inline: bool = False) -> Callable[[Callable[..., Any]], Kernel]: ...
def kernel(function: Callable[..., Any] | None = None, /, *, fast_math: bool = False, inline: bool = False) -> Any:
    """Compile a function to cached machine code that releases the GIL.

    `fast_math` lets the compiler reorder arithmetic and assume that no NaN or infinity occurs. `inline` puts the body
    into its callers, which a loop needs in order to vectorize. Division by zero gives infinity, as in NumPy.
    The cache watches only a kernel's own file, and not the files of the kernels that it calls.
    """
    decorate = partial(Kernel, fast_math=fast_math, inline=inline)
    return decorate if function is None else decorate(function)


def thread_count(threads: int | None = None) -> int:
    """`threads`, or else the cores that this process may use, within OMP_NUM_THREADS and NUMBA_NUM_THREADS."""
    if threads is not None:
        if not isinstance(threads, Integral) or threads < 1:
            raise InputError(f"{threads!r} is not a number of threads", "Give a whole number from 1", "threads")
        return int(threads)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limits = (os.environ.get(name, "").split(",")[0].strip() for name in _THREAD_VARIABLES)
    return min([cores, *(int(limit) for limit in limits if limit.isdecimal() and int(limit) > 0)])


def run_lanes(task: Callable[[slice], object], count: int, *, threads: int | None = None, chunk: int = 1) -> None:
    """Call `task` on slices that together cover `count` independent lanes, spread over threads.

    Each slice but the last is a multiple of `chunk` long. Choose a `chunk` that fills the kernel's vectors and is
    worth starting a thread for (0.1 ms or more): a `count` no larger than that runs on the calling thread alone.
    """
    workers = thread_count(threads)
    parts = list(_slices(count, chunk, workers))
    if workers == 1 or len(parts) <= 1:
        for part in parts:
            task(part)
        return
    pending = iter(parts)

    def drain() -> None:
        try:
            for part in pending:
                task(part)
        finally:
            list(pending)  # After an error or Ctrl-C, the other threads find nothing more to start.

    # A pool that outlived the call would be dead in a forked worker. The caller works too, and so waits for no start.
    extra = min(workers, len(parts)) - 1
    with ThreadPoolExecutor(extra) as pool:
        futures = [pool.submit(drain) for _ in range(extra)]
        drain()
    for future in futures:
        future.result()


def _slices(count: int, chunk: int, workers: int) -> Iterator[slice]:
    """Several to a thread even out lanes of unequal cost, and let Ctrl-C through between them.

    The last ones shrink, so that the threads finish together.
    """
    start, most = 0, count // (workers * _CHUNKS_PER_THREAD)
    while start < count:
        stop = start + chunk * max(1, min(most, (count - start) // (2 * workers)) // chunk)
        yield slice(start, min(stop, count))
        start = stop
