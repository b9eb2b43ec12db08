"""The functions on the elements of a function field, and on their values."""

from __future__ import annotations

from typing import TYPE_CHECKING, overload

from .._workspace import call

if TYPE_CHECKING:
    from .._curve import Curve
    from .._divisor import Divisor
    from .._field import Element, Scalar
    from .._function import Function, Series


def valuation(f: Function | Divisor | Scalar, P: Divisor) -> int:
    """The order of a function at a place, or the multiplicity of the place in a divisor."""
    return call("valuation", f, P)


def expand(f: Function | Scalar, P: Divisor, n: int) -> Series:
    """N terms of the series in the uniformiser t."""
    return call("expand", f, P, n)


def uniformiser(P: Divisor) -> Function:
    """The t of `expand` as a function, or else one with the series t + O(t^2)."""
    return call("uniformiser", P)


def value(f: Function | Scalar, P: Divisor) -> Element:
    """The value, in the residue field; also written `f(P)`."""
    return call("value", f, P)


def residue(f: Function | Scalar, P: Divisor) -> Element:
    """The residue of f dx, in the residue field."""
    return call("residue", f, P)


def coordinates(c: Element) -> list[Element]:
    """An element of a residue field, as a list over K."""
    return call("coordinates", c)


def lift(F: Curve, f: Function | Scalar) -> Function:
    """A function of a subfield, as a function on F."""
    return call("lift", F, f)


def derivative(f: Function) -> Function:
    """The derivative by x."""
    return call("derivative", f)


def minimal_polynomial(f: Function, E: Curve | None = None) -> list[Function]:
    """The coefficients of the minimal polynomial over E, by default K(x), from the constant up."""
    return call("minimal_polynomial", f, E)


@overload
def norm(f: Function, E: Curve | None = None) -> Function: ...
@overload
def norm(f: Divisor, E: Curve | None = None) -> Divisor: ...
@overload
def norm(f: Element) -> Element: ...
def norm(f: Function | Divisor | Element, E: Curve | None = None) -> Function | Divisor | Element:
    """The norm of a function or a divisor down to E, by default K(x); or of a residue down to K."""
    return call("norm", f, E)


@overload
def trace(f: Function, E: Curve | None = None) -> Function: ...
@overload
def trace(f: Element) -> Element: ...
def trace(f: Function | Element, E: Curve | None = None) -> Function | Element:
    """The trace of a function down to E, by default K(x); or of a residue down to K."""
    return call("trace", f, E)
