"""The functions on lists."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import _checks
from .._workspace import call

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable


def sum(members: Iterable[Any]) -> Any:
    """The sum of numbers, elements, functions or places."""
    return call("sum", members)


def product(members: Iterable[Any]) -> Any:
    """The product of numbers, elements or functions."""
    return call("product", members)


def unique(members: Iterable[Any]) -> list[Any]:
    """The members without repetitions, each where it first stands."""
    return call("unique", members)


def reverse(members: Iterable[Any]) -> list[Any]:
    """The members from the last to the first."""
    return call("reverse", members)


def zip(A: Iterable[Any], B: Iterable[Any]) -> list[list[Any]]:
    """The pairs of the members of two lists of one length."""
    return call("zip", A, B)


def any(members: Iterable[bool]) -> bool:
    """Whether some member is true."""
    return call("any", members)


def all(members: Iterable[bool]) -> bool:
    """Whether every member is true."""
    return call("all", members)


def sort(members: Iterable[Any], *, key: Callable[[Any], Any] | None = None) -> list[Any]:
    """The members in rising order, or in that of a function of them. Ties keep theirs.

    It also orders elements, by their symbols, and places, in the standard order.
    """
    if key is None:
        return call("sort", members)

    listed = _checks.members("members", members)
    ranked = call("sort", [[key(member), index] for index, member in enumerate(listed)])
    return [listed[index] for _, index in ranked]
