"""Showing how far long work has come."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from .errors import ArgumentError

Listener: TypeAlias = Callable[[str, int, int], object]

# Work that ends sooner shows no bar, which would only flicker.
_DELAY_IN_SECONDS = 0.5
_BAR_WIDTH = 30

_setting: Listener | bool | None = None
_is_hidden = ContextVar("is_hidden", default=False)


def set_progress(progress: Listener | bool | None) -> None:
    """Says how long work shows its progress.

    By default, or with `None`, a bar appears in a notebook, or on standard error if that is a
    terminal. `True` shows it anywhere, and `False` nowhere. A function is called instead, ten
    times a second, with the name of the work, the part that is done, and the whole. The last two
    are 0 where the whole is not known.
    """
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise ArgumentError("`progress` must be None, True, False or a function")

    global _setting
    _setting = progress


@contextmanager
def hidden() -> Iterator[None]:
    """Shows no progress for this thread's work, which is a part of something larger."""
    token = _is_hidden.set(True)
    try:
        yield
    finally:
        _is_hidden.reset(token)


class Display:
    """The progress of one call. The native module makes one when the call takes a while."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._bar: _TextBar | _NotebookBar | None = None

    def show(self, name: str, done: int, whole: int) -> None:
        if _is_hidden.get():
            return

        name = name or "working"
        seconds = time.monotonic() - self._start
        if callable(_setting):
            _setting(name, done, whole)
        elif seconds >= _DELAY_IN_SECONDS:
            self._bar = self._bar or _new_bar()
            if self._bar:
                self._bar.draw(name, done / whole if whole else None, f"{seconds:.0f} s")

    def close(self) -> None:
        if self._bar:
            self._bar.clear()


class _TextBar:
    """One line on standard error, which is written over."""

    def __init__(self) -> None:
        self._width = 0

    def draw(self, name: str, share: float | None, elapsed: str) -> None:
        bar = ""
        if share is not None:
            bar = f" [{'=' * int(_BAR_WIDTH * share):<{_BAR_WIDTH}}] {share:.0%}"
        line = f"{name}{bar}, {elapsed}"

        self._width = max(self._width, len(line))
        self._write(line.ljust(self._width))

    def clear(self) -> None:
        self._write(" " * self._width + "\r")

    def _write(self, line: str) -> None:
        sys.stderr.write(f"\r{line}")
        sys.stderr.flush()


class _NotebookBar:
    """One output of a cell, which is replaced. Text would stay in the saved notebook."""

    def __init__(self) -> None:
        from IPython.display import display

        self._output = display({"text/plain": ""}, raw=True, display_id=True)

    def draw(self, name: str, share: float | None, elapsed: str) -> None:
        value = "" if share is None else f' value="{share:.3f}"'
        shown = {"text/plain": name, "text/html": f"{name} <progress{value}></progress> {elapsed}"}
        self._output.update(shown, raw=True)

    def clear(self) -> None:
        self._output.update({"text/plain": ""}, raw=True)


def _new_bar() -> _TextBar | _NotebookBar | None:
    is_main_thread = threading.current_thread() is threading.main_thread()
    if _setting is False or sys.stderr is None or not is_main_thread:
        return None
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return _NotebookBar()
    return _TextBar() if _setting or sys.stderr.isatty() else None
