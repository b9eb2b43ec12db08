"""Pickling the objects that are more than their data.

An element, a function or a divisor is pickled as its coefficients. A curve, a code or a group is
pickled as the call that made it, with a token. A process that has an object with that token uses
it, and any other repeats the call. So a place that comes back from a worker lies on the very curve
that was sent there.
"""

import operator
import threading
import uuid
from collections.abc import Callable
from typing import Any
from weakref import WeakValueDictionary


class Recipe:
    """A call that can be repeated. An argument that is a recipe stands for its result."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._function = function
        self._arguments = arguments

    def run(self) -> Any:
        arguments = [a.run() if isinstance(a, Recipe) else a for a in self._arguments]
        return self._function(*arguments)

    def item(self, key: int | str) -> "Recipe":
        return Recipe(operator.getitem, self, key)

    def attribute(self, name: str) -> "Recipe":
        return Recipe(getattr, self, name)


class Remembered:
    """An object that is pickled by its recipe."""

    _recipe: Recipe
    _token: str | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        with _LOCK:
            if self._token is None:
                self._token = uuid.uuid4().hex
                _BY_TOKEN[self._token] = self
        return _restore, (self._token, self._recipe)


_BY_TOKEN: WeakValueDictionary[str, Remembered] = WeakValueDictionary()
_LOCK = threading.Lock()


def _restore(token: str, recipe: Recipe) -> Remembered:
    known = _BY_TOKEN.get(token)
    if known is not None:
        return known

    made: Remembered = recipe.run()
    with _LOCK:
        # Another thread may have made it meanwhile, and all must use the same one.
        kept = _BY_TOKEN.setdefault(token, made)
        kept._token = kept._token or token
    return kept
