"""The functions on divisors and their Riemann-Roch spaces."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._object import OnCurve
from .._values import frozen
from .._workspace import call

if TYPE_CHECKING:
    from .._curve import Curve
    from .._divisor import Divisor, Place
    from .._field import Scalar
    from .._function import Function


def different(F: Curve) -> Divisor:
    """The different over K(x)."""
    return call("different", F)


def canonical(F: Curve) -> Divisor:
    """The divisor of dx."""
    return call("canonical", F)


def support(G: Divisor) -> list[Place]:
    """The places of a divisor."""
    return call("support", G)


def conorm(F: Curve, G: Divisor) -> Divisor:
    """A divisor of a subfield, moved up to F."""
    return call("conorm", F, G)


def dim(G: Divisor) -> int:
    """The dimension of L(G)."""
    return call("dim", G)


def basis(G: Divisor) -> list[Function]:
    """The standard basis of L(G)."""
    return call("basis", G)


def is_principal(G: Divisor) -> bool:
    """Whether G is the divisor of a function."""
    return call("is_principal", G)


def zeros(F: Curve | Function, f: Function | Scalar | None = None) -> Divisor:
    """The divisor of zeros of f on F. A function alone is taken on its own curve."""
    return call("zeros", *_curve_and_function(F, f))


def poles(F: Curve | Function, f: Function | Scalar | None = None) -> Divisor:
    """The divisor of poles of f on F. A function alone is taken on its own curve."""
    return call("poles", *_curve_and_function(F, f))


def divisor(F: Curve | Function, f: Function | Scalar | None = None) -> Divisor:
    """The principal divisor of f on F. A function alone is taken on its own curve."""
    return call("divisor", *_curve_and_function(F, f))


def _curve_and_function(first: Any, second: Any) -> list[Any]:
    if second is not None:
        return [first, second]
    given = frozen(first)
    return [given._curve, given] if isinstance(given, OnCurve) else [given]
