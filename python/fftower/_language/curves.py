"""The functions that make curves, or give a curve's invariants."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._checks import integer
from .._object import OnCurve
from .._workspace import call, make_curve
from ..errors import ArgumentError

if TYPE_CHECKING:
    from fractions import Fraction

    from .._curve import Curve
    from .._divisor import Divisor
    from .._function import Function
    from .._group import Galois


def compositum(A: Curve, B: Curve) -> Curve:
    """The curve that two branches of a tower generate."""
    return make_curve("compositum(A, B)", {"A": A, "B": B}, is_shared=True)


def extend_constants(F: Curve, r: int) -> Curve:
    """The curve with the equations of F over GF(q^r)."""
    if not isinstance(F, OnCurve) or F is not F._curve:
        raise ArgumentError("extend_constants: expected a curve")

    # The graph of the level below comes along, so that the result extends that very curve.
    below = [F.parent.extend_constants(r)] if F.parent else []
    values = {"F": F, "r": r, "below": below}
    declaration = (F, integer("r", r))
    return F._declared(declaration, lambda: make_curve("extend_constants(F, r)", values))


def degree(X: Curve | Divisor | Function) -> int:
    """The degree of a curve over K(x), of a place or a divisor, or of a function's poles."""
    return call("degree", X)


def genus(F: Curve) -> int:
    """The genus."""
    return call("genus", F)


def galois(F: Curve) -> Galois:
    """The kind and the group of the step that made F."""
    return call("galois", F)


def count_places(F: Curve, d: int = 1) -> int:
    """The number of places of degree d, by default 1."""
    return call("count_places", F, d)


def count_points(F: Curve, r: int = 1) -> int:
    """The number of rational places over GF(q^r), by default over GF(q)."""
    return call("count_points", F, r)


def serre_bound(F: Curve) -> int:
    """The Hasse-Weil-Serre bound on the number of rational places."""
    return call("serre_bound", F)


def integral_basis(F: Curve) -> list[Function]:
    """A basis of the integral closure of the polynomials in x."""
    return call("integral_basis", F)


def lpolynomial(F: Curve) -> list[int]:
    """The coefficients of the L-polynomial, from the constant term up."""
    return call("lpolynomial", F)


def class_number(F: Curve) -> int:
    """The number of divisor classes of degree 0."""
    return call("class_number", F)


def is_maximal(F: Curve) -> bool:
    """Whether the number of rational places is the Hasse-Weil bound."""
    return call("is_maximal", F)


def newton_polygon(F: Curve) -> list[int | Fraction]:
    """The slopes of the Newton polygon of the L-polynomial, in rising order."""
    return call("newton_polygon", F)
