"""How every function and operator reaches the library: as an expression of the language.

`F.genus()` evaluates `genus(F)`, where the name F has the object as its value. So Python gives the
answers and the refusals of a tower file, and holds no mathematics.
"""

import re
import threading
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from . import _native
from ._recipe import Recipe
from ._values import from_native, frozen, is_operand, to_native
from .errors import ArgumentError

# These functions add an inclusion to the graph of extensions.
_EXTENDING = {"compositum", "fixed", "extend_constants"}


class Workspace:
    """The graph of extensions that some related curves share.

    It remembers composita and fixed fields, along which functions and divisors can be moved.
    """

    def __init__(self) -> None:
        self.interpreter = _native.Interpreter([])
        # Work that changes the graph takes turns. Other work needs no lock.
        self.lock = threading.RLock()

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
        return evaluate(f"{name}({', '.join(written)})", values | chosen, name in _EXTENDING)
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


def evaluate(text: str, values: Mapping[str, Any], extends: bool = False) -> Any:
    """The value of an expression in which each name is one of `values`."""
    kept = {name: frozen(value) for name, value in values.items()}
    native = {name: to_native(value) for name, value in kept.items()}
    workspace = workspace_of(kept.values()) or Workspace()

    if extends:
        with workspace.lock:
            result, interpreter = workspace.interpreter.call(text, native)
            workspace.take_graph_of(interpreter)
    else:
        result, _ = workspace.interpreter.call(text, native)
    return from_native(result, workspace, Recipe(evaluate, text, kept, extends))


def workspace_of(values: Iterable[Any]) -> Workspace | None:
    """That of the first curve among some frozen values."""
    for value in values:
        if isinstance(value, tuple):
            found = workspace_of(value)
        else:
            found = getattr(getattr(value, "_curve", None), "_workspace", None)
        if found is not None:
            return found
    return None


@cache
def _parameters(name: str, count: int) -> list[str]:
    """Names for so many arguments. They are the manual's, since a warning may quote one."""
    signature = dict(_native.builtins())[name]
    own = re.findall(r"[( ](\w+)\??(?=[,)])", signature)
    return [*own, *(f"argument{i}" for i in range(count))][:count]
