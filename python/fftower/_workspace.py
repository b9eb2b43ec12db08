"""How every function and operator reaches the library: as an expression of the language.

`F.genus()` evaluates `genus(F)`, where the name F has the object as its value. So Python gives the
answers and the refusals of a tower file, and holds no mathematics.
"""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from functools import cache
from typing import Any

from . import _native
from ._object import OnCurve
from ._recipe import Recipe
from ._values import from_native, frozen_by_name, is_operand, to_native_by_name
from .errors import ArgumentError


class Workspace:
    """The graph of extensions that some related curves share. Things move along its inclusions.

    A fixed field or a constant extension has a graph of its own, which goes when the curve does.
    A compositum stays in that of its parts, since their functions meet in it.
    """

    def __init__(self, interpreter: _native.Interpreter | None = None) -> None:
        self.interpreter = interpreter or _native.Interpreter({})
        self._locks: dict[int, threading.RLock] = {}

    @property
    def lock(self) -> threading.RLock:
        """Work that changes the graph takes turns. A forked process needs a lock of its own."""
        return self._locks.setdefault(os.getpid(), threading.RLock())

    def take_graph_of(self, interpreter: _native.Interpreter) -> None:
        self.interpreter = self.interpreter.with_graph_of(interpreter)


def call(name: str, /, *arguments: Any, **options: Any) -> Any:
    """Calls a function of the language. A last argument or an option that is None is left out."""
    given = list(arguments)
    while len(given) > 1 and given[-1] is None:
        given.pop()

    values = dict(zip(_parameters(name, len(given)), given, strict=True))
    chosen = {option: value for option, value in options.items() if value is not None}
    written = [*values, *(f"{option} = {option}" for option in chosen)]
    try:
        return evaluate(f"{name}({', '.join(written)})", values | chosen)
    except ArgumentError as error:
        raise ArgumentError(f"{name}: {error.message}") from None


def operate(left: Any, sign: str, right: Any) -> Any:
    """Applies an operator of the language, as a special method must."""
    if not (is_operand(left) and is_operand(right)):
        return NotImplemented
    return evaluate(f"left {sign} right", {"left": left, "right": right})


def are_equal(left: Any, right: Any) -> Any:
    """`==`, for which things that cannot be compared are different."""
    try:
        return left is right or operate(left, "==", right)
    except ArgumentError:
        return False


def evaluate(text: str, values: Mapping[str, Any]) -> Any:
    """The value of an expression in which each name is one of `values`."""
    kept = frozen_by_name(values)
    workspace, *others = workspaces_of(kept.values()) or [Workspace()]

    result, _ = joined(workspace.interpreter, others).call(text, to_native_by_name(kept))
    return from_native(result, workspace, Recipe(evaluate, text, kept))


def make_curve(text: str, values: Mapping[str, Any], is_shared: bool = False) -> Any:
    """`evaluate` for an expression that adds an inclusion to the graph."""
    kept = frozen_by_name(values)
    workspace, *others = workspaces_of(kept.values()) or [Workspace()]

    with workspace.lock if is_shared else nullcontext():
        result, after = joined(workspace.interpreter, others).call(text, to_native_by_name(kept))
        if is_shared:
            workspace.take_graph_of(after)
        else:
            workspace = Workspace(after)
    return from_native(result, workspace, Recipe(make_curve, text, kept, is_shared))


def workspaces_of(values: Iterable[Any]) -> list[Workspace]:
    """Those of the curves among some frozen values, each once."""
    found = []
    for value in values:
        if isinstance(value, tuple):
            found += workspaces_of(value)
        elif isinstance(value, OnCurve):
            found.append(value._curve._workspace)
    return list(dict.fromkeys(found))


def joined(interpreter: _native.Interpreter, others: list[Workspace]) -> _native.Interpreter:
    """An interpreter that also has the graphs of some workspaces."""
    for other in others:
        interpreter = interpreter.with_graph_and_that_of(other.interpreter)
    return interpreter


@cache
def _parameters(name: str, count: int) -> list[str]:
    """Names for so many arguments. They are the manual's, since a warning may quote one."""
    signature = dict(_native.builtins())[name]
    own = re.findall(r"[( ](\w+)\??(?=[,)])", signature)
    return [*own, *(f"argument{i}" for i in range(count))][:count]
