"""The functions that factor integers, and polynomials in x."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._workspace import call

if TYPE_CHECKING:
    from fractions import Fraction

    from .._field import Element
    from .._function import Function


def gcd(m: int | Function, n: int | Function) -> Any:
    """The greatest common divisor of integers, or of polynomials in x."""
    return call("gcd", m, n)


def lcm(m: int | Function, n: int | Function) -> Any:
    """The least common multiple of integers, or of polynomials in x."""
    return call("lcm", m, n)


def factor(n: int | Fraction | Function) -> list[list[Any]]:
    """The pairs [prime, exponent] of a number, or of a function of x, in rising order."""
    return call("factor", n)


def is_prime(n: int | Function) -> bool:
    """Whether an integer is prime, or a polynomial in x is irreducible."""
    return call("is_prime", n)


def roots(f: Function) -> list[Element]:
    """The distinct roots in K of a polynomial in x, in the order of their symbols."""
    return call("roots", f)


def coefficients(f: Function) -> list[Element]:
    """The coefficients of a polynomial in x, from the constant term up."""
    return call("coefficients", f)
