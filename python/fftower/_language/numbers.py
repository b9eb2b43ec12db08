"""The functions on numbers and field elements."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._workspace import call

if TYPE_CHECKING:
    from fractions import Fraction

    from .._field import Element, Field


def min(x: Any, *more: Any) -> Any:
    """The least of some numbers, or of a list of them; for divisors, at each place."""
    return call("min", x, *more)


def max(x: Any, *more: Any) -> Any:
    """The greatest of some numbers, or of a list of them; for divisors, at each place."""
    return call("max", x, *more)


def abs(x: int | Fraction) -> int | Fraction:
    """The absolute value."""
    return call("abs", x)


def floor(x: int | Fraction) -> int:
    """The greatest integer that is not above x."""
    return call("floor", x)


def ceil(x: int | Fraction) -> int:
    """The least integer that is not below x."""
    return call("ceil", x)


def isqrt(n: int) -> int:
    """The integer part of the square root."""
    return call("isqrt", n)


def binomial(n: int, k: int) -> int:
    """The binomial coefficient, for any integer n; 0 for a negative k."""
    return call("binomial", n, k)


def factorial(n: int) -> int:
    """The product of the integers from 1 to n."""
    return call("factorial", n)


def symbol(c: Element) -> int:
    """The integer that stands for a field element in words."""
    return call("symbol", c)


def element(K: Field, n: int) -> Element:
    """The field element with the symbol n."""
    return call("element", K, n)
