"""Keeping the core's threads in step with Ctrl-C, with Python's exit and with forks.

The other half is ``src/call.rs``.
"""

import atexit
import contextlib
import contextvars
import ctypes
import functools
import inspect
import operator
import os
import threading
import time
from collections.abc import Callable
from typing import Any

from . import _core

# How long an exit waits for a turn that is inside a call that cannot be interrupted.
_EXIT_SECONDS = 2.0
_POLL_SECONDS = 0.01

workers: dict[int, int] = {}
"""Each thread that runs a user's code, with the thread that waits for it."""
# The threads that are inside a function of the core.
_callers: set[int] = set()

# pyo3 sets up its names on first use, under locks that it holds without the GIL. A
# child that was forked just then would wait for ever. So no fork may pass this gate
# while another thread's arguments are being converted.
_gate = threading.RLock()
_only_call = threading.RLock()


class _Halt(BaseException):
    """Stops a thread for good. Even a bare ``except`` has to make it first."""

    def __init__(self) -> None:
        let_forks_pass()
        never = threading.Lock()
        never.acquire()
        steps = [
            functools.partial(workers.pop, threading.get_ident(), None),
            functools.partial(_callers.discard, threading.get_ident()),
            never.acquire,
        ]
        # No bytecode runs between the steps, so the exit cannot come between them.
        list(map(operator.methodcaller("__call__"), steps))


def _raise_in(thread: int, exception: type[BaseException]) -> None:
    arguments = ctypes.c_ulong(thread), ctypes.py_object(exception)
    ctypes.pythonapi.PyThreadState_SetAsyncExc(*arguments)


def interrupt_workers() -> None:
    """Raises ``KeyboardInterrupt`` in the code that this thread waits for."""
    for worker, caller in workers.copy().items():
        if caller == threading.get_ident():
            _raise_in(worker, KeyboardInterrupt)


@atexit.register
def _halt_all() -> None:
    """Python would abort if it ended a thread that is inside the core."""
    deadline = time.monotonic() + _EXIT_SECONDS
    _callers.discard(threading.get_ident())
    while (inside := {*workers, *_callers}) and time.monotonic() < deadline:
        for thread in inside:
            _raise_in(thread, _Halt)
        time.sleep(_POLL_SECONDS)


def alone() -> contextlib.AbstractContextManager[Any]:
    """Keeps apart the calls that change a user's class. One that is made from inside
    a turn is part of the call that waits for it.
    """
    return contextlib.nullcontext() if threading.get_ident() in workers else _only_call


def adopt(context: contextvars.Context) -> None:
    """Gives this thread the caller's settings, such as the precision of decimals."""
    for variable, value in context.items():
        variable.set(value)


def checkpoint() -> None:
    """An exception from another thread arrives only while Python code runs."""


def let_forks_pass() -> None:
    """Opens the gate, if this thread has closed it."""
    with contextlib.suppress(RuntimeError):
        _gate.release()


def _gated(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            _callers.add(threading.get_ident())
            _gate.acquire()
            return function(*arguments, **keywords)
        finally:
            let_forks_pass()
            _callers.discard(threading.get_ident())

    return call


def _enter_child() -> None:
    global _only_call
    _only_call = threading.RLock()
    workers.clear()
    _callers.clear()
    let_forks_pass()


def guard_forks() -> None:
    """Puts each function of the core behind the gate."""
    if not hasattr(os, "register_at_fork"):
        return
    # Reporting an error and starting a pool of threads also take such locks, beyond
    # the gate. Two calls that fail take them now, once and for all.
    with contextlib.suppress(TypeError):
        _core.verify(None)  # type: ignore[arg-type]
    with contextlib.suppress(ValueError):
        _core.verify(b"")
    for name, function in inspect.getmembers(_core, inspect.isbuiltin):
        setattr(_core, name, _gated(function))
    os.register_at_fork(
        before=_gate.acquire,
        after_in_parent=let_forks_pass,
        after_in_child=_enter_child,
    )
