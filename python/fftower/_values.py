"""Python's values as the language's, and back."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from . import _native
from ._checks import is_sage, kind_of, text
from ._object import Object
from ._recipe import Recipe
from .errors import ArgumentError

if TYPE_CHECKING:
    from ._workspace import Workspace

# As in the language.
_DEEPEST_LIST = 100


def frozen(value: Any, depth: int = 0) -> Any:
    """An argument in a form that never changes, so that a recipe can keep it.

    That is an object, a truth value, an integer, a fraction, a text, a range, or a tuple of those.
    """
    if isinstance(value, Object | bool | Fraction) or type(value) is int:
        return value
    if isinstance(value, str):
        return text("text", value)
    if isinstance(value, range) and value.step == 1:
        return value
    if hasattr(value, "_frozen"):
        return value._frozen()
    if isinstance(value, np.ndarray | np.generic):
        return frozen(value.tolist(), depth)
    if is_sage(value):
        from ._sage import from_sage

        return frozen(from_sage(value), depth)
    if isinstance(value, SupportsIndex):
        return operator.index(value)
    if isinstance(value, Iterable) and not isinstance(value, Mapping | bytes):
        if depth > _DEEPEST_LIST:
            raise ArgumentError(f"lists are nested more than {_DEEPEST_LIST} deep")
        return tuple(frozen(member, depth + 1) for member in value)

    hint = "; numbers are exact, so write an int or a Fraction" if isinstance(value, float) else ""
    raise ArgumentError(f"an argument cannot be {kind_of(value)}{hint}")


def frozen_by_name(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: frozen(value) for name, value in values.items()}


def is_operand(value: object) -> bool:
    """Whether an operator should try a value, or leave the operation to the value's own class."""
    return isinstance(value, Object | int | Fraction | np.integer) or is_sage(value)


def to_native(value: Any) -> Any:
    """A frozen value as the native module takes it."""
    if isinstance(value, Object):
        return value._handle
    if isinstance(value, tuple):
        return tuple(to_native(member) for member in value)
    return value


def to_native_by_name(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: to_native(value) for name, value in values.items()}


def from_native(value: Any, workspace: Workspace, recipe: Recipe) -> Any:
    """The result of a recipe as the user gets it."""
    if isinstance(value, _native.Handle):
        return Object._classes[value.kind]._adopt(value, workspace, recipe)._for_user()
    if isinstance(value, dict):
        return {k: from_native(v, workspace, recipe.item(k)) for k, v in value.items()}
    if not isinstance(value, list):
        return value

    from ._words import stacked

    members = [
        member if type(member) is int else from_native(member, workspace, recipe.item(index))
        for index, member in enumerate(value)
    ]
    return stacked(members)
