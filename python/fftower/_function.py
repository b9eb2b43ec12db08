"""Functions on a curve, and their series."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _latex, _native
from ._checks import integer
from ._field import Element, Field, FieldArithmetic
from ._language import curves, divisors, factors, functions
from ._object import Object, OnCurve
from ._recipe import Remembered
from ._workspace import are_equal
from .errors import ArgumentError

if TYPE_CHECKING:
    from ._curve import Curve
    from ._divisor import Place

Terms: TypeAlias = list[tuple[list[int], int]]
"""A polynomial, by the exponents and the symbol of each term."""


class Function(FieldArithmetic, OnCurve):
    """An element of a function field. It comes from the variables of a curve, by arithmetic.

    `f(P)` is its value at a place.

    >>> E = ft.Curve(ft.GF(5), "x, y", "y^2 = x^3 + 1")
    >>> f = (E.y**2 - 1) / E.x**2
    >>> f == E.x, f(E.place(2, 2)), f.poles()
    (True, 2, 2*place(x = infinity, y = infinity))
    """

    degree = curves.degree
    zeros = divisors.zeros
    poles = divisors.poles
    divisor = divisors.divisor

    valuation = functions.valuation
    expand = functions.expand
    value = functions.value
    residue = functions.residue
    derivative = functions.derivative
    norm = functions.norm
    trace = functions.trace
    minimal_polynomial = functions.minimal_polynomial

    gcd = factors.gcd
    lcm = factors.lcm
    factor = factors.factor
    is_prime = factors.is_prime
    roots = factors.roots
    coefficients = factors.coefficients

    @staticmethod
    def _polynomial(curve: Curve, terms: Terms) -> Function:
        return Function._on(curve, _native.polynomial(curve._handle, terms))

    @property
    def numerator(self) -> Function:
        """A polynomial in the variables. It is not unique, and goes with `denominator`."""
        return self._polynomial(self.curve, _native.function_parts(self._handle)[0])

    @property
    def denominator(self) -> Function:
        """The polynomial that goes with `numerator`."""
        return self._polynomial(self.curve, _native.function_parts(self._handle)[1])

    def __call__(self, place: Place) -> Element:
        return self.value(place)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(_native.function_hash(self._handle))

    def __reduce__(self) -> tuple[Any, ...]:
        return _quotient, (self.curve, *_native.function_parts(self._handle))

    def latex(self) -> str:
        parts = [_without_parentheses(part) for part in str(self).split("/")]
        above, *below = [_latex.formula(part, self.curve.names) for part in parts]
        return rf"\frac{{{above}}}{{{below[0]}}}" if below else above


def _quotient(curve: Curve, numerator: Terms, denominator: Terms) -> Function:
    return Function._polynomial(curve, numerator) / Function._polynomial(curve, denominator)


def _without_parentheses(text: str) -> str:
    """A numerator or a denominator, without the pair that encloses all of it."""
    depth = 0
    for index, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if depth == 0:
            return text[1:-1] if 0 < index == len(text) - 1 else text
    return text


class Series(Remembered, Object):
    """A Laurent series in a uniformiser t, which `expand` gives. `s[n]` is the coefficient of t^n.

    >>> line = ft.Curve(ft.GF(5), "x")
    >>> s = (1 / (1 - line.x)).expand(line.place(0), 3)
    >>> s, s[2], s.precision
    (1 + t + t^2 + O(t^3), 1, 3)
    """

    # Without this, Python would list the coefficients until one is refused.
    __iter__ = None

    @cached_property
    def _parts(self) -> tuple[int, list[_native.Handle], int | None]:
        return _native.series_parts(self._handle)

    @property
    def start(self) -> int:
        """The exponent of the first term that is not 0."""
        return self._parts[0]

    @property
    def precision(self) -> int | None:
        """The first exponent whose coefficient is not known, if there is one."""
        return self._parts[2]

    def __getitem__(self, exponent: int) -> Element:
        exponent = integer("exponent", exponent)
        start, coefficients, precision = self._parts
        if precision is not None and exponent >= precision:
            raise ArgumentError(f"the series is known only below t^{precision}")

        if 0 <= exponent - start < len(coefficients):
            return Element._wrap(coefficients[exponent - start])
        return Field._wrap(self._handle.field()).element(0)

    def __eq__(self, other: object) -> bool:
        return are_equal(self, other)

    def __hash__(self) -> int:
        return hash((self.start, self.precision))

    def latex(self) -> str:
        return _latex.with_conditions(str(self))
