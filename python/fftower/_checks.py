"""Checks of the arguments that go to the native module as they are."""

import operator
import re
from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeVar

from .errors import ArgumentError

_T = TypeVar("_T")

_NAME = re.compile(r"[^\W\d_]\w*(\[\d+\])*")


def integer(name: str, value: Any) -> int:
    if not isinstance(value, SupportsIndex) or getattr(value, "ndim", 0) != 0:
        raise ArgumentError(f"`{name}` must be an integer, not {kind_of(value)}")
    return operator.index(value)


def natural(name: str, value: Any) -> int:
    """An integer from 0 up that fits 64 bits."""
    number = integer(name, value)
    if not 0 <= number < 2**64:
        raise ArgumentError(f"`{name}` must be at least 0, and below 2^64")
    return number


def natural_or_none(name: str, value: Any) -> int | None:
    return None if value is None else natural(name, value)


def instance(name: str, value: Any, wanted: type[_T]) -> _T:
    if not isinstance(value, wanted):
        raise ArgumentError(f"`{name}` must be a {wanted.__name__}, not {kind_of(value)}")
    return value


def text(name: str, value: Any) -> str:
    """A string that Rust can hold, which excludes a lone surrogate."""
    if type(value) is str and value.isascii():
        return value
    return instance(name, value, str).encode(errors="replace").decode()


def members(name: str, value: Any) -> list[Any]:
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        raise ArgumentError(f"`{name}` must be a list, not {kind_of(value)}")
    return list(value)


def variable_name(name: Any) -> str:
    """A name as the language spells it, so that `x_1` is `x[1]`."""
    spelled = re.sub(r"_(\d+)$", r"[\1]", text("name", name).strip())
    if not _NAME.fullmatch(spelled):
        raise ArgumentError(f"`{name}` is no name for a variable")
    return spelled


def kind_of(value: object) -> str:
    """What a message calls a value."""
    return "None" if value is None else f"of type {type(value).__name__}"


def is_sage(value: object) -> bool:
    """Whether a value is one of SageMath's. This does not import it."""
    return type(value).__module__.startswith("sage.")
