"""Finite fields and their elements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Self, TypeAlias

from . import _latex, _native
from ._checks import is_sage, members, natural, variable_name
from ._language import derived, functions, numbers
from ._object import Object
from ._values import frozen, is_operand, to_native
from ._workspace import are_equal, operate
from .errors import ArgumentError


def GF(order: Any, name: str = "a", modulus: Sequence[int] | Any = None) -> Field:
    """The field with `order` elements, whose generator prints as `name`.

    `modulus` lists the coefficients of the generator's polynomial, from the constant term up. By
    default it is that of a tower file. A field of SageMath may stand for all three, and one of its
    polynomials for the modulus.

    >>> K = ft.GF(16, "w", [1, 0, 0, 1, 1])
    >>> K
    GF(16, w, w^4 + w^3 + 1)
    >>> K.generator**4
    w^3 + 1
    """
    given = frozen(order)
    if isinstance(given, Field):
        return given

    order = natural("order", given)
    if modulus is not None:
        modulus = [_coefficient(c, order) for c in members("modulus", modulus)]
    return Field._wrap(_native.field(order, variable_name(name), modulus))


def _coefficient(value: Any, order: int) -> int:
    number = int(value) if is_sage(value) else frozen(value)
    if not isinstance(number, int):
        raise ArgumentError("`modulus` must list integers, from the constant term up")
    # The order is a multiple of the characteristic.
    return number % max(order, 1)


class Field(Object):
    """A finite field, which `GF` makes. It lists its elements in the order of their symbols.

    `K(n)` is the multiple n of 1, and `K.element(n)` is the element with the symbol n.

    >>> K = ft.GF(4)
    >>> list(K), K(1) + K(1), K.element(3)
    ([0, 1, a, a + 1], 0, a + 1)
    """

    element = numbers.element
    linear_code = derived.linear_code

    @cached_property
    def _parts(self) -> tuple[int, list[int], str, int]:
        return _native.field_parts(self._handle)

    @property
    def characteristic(self) -> int:
        """The prime p."""
        return self._parts[0]

    @property
    def modulus(self) -> list[int]:
        """The coefficients of the generator's polynomial, from the constant term up."""
        return list(self._parts[1])

    @property
    def name(self) -> str:
        """The name of the generator."""
        return self._parts[2]

    @property
    def generator(self) -> Element:
        """The root of the modulus."""
        return self.element(self._parts[3])

    def degree(self) -> int:
        """The degree over the prime field."""
        return len(self._parts[1]) - 1

    def order(self) -> int:
        """The number of elements."""
        return self._order

    @cached_property
    def _order(self) -> int:
        return self.characteristic ** self.degree()

    def __call__(self, value: Scalar | Any) -> Element:
        number = frozen(value)
        if not isinstance(number, Element | int | Fraction):
            raise ArgumentError("expected an integer, a fraction or an element of the field")

        zero = self.element(0)
        element = zero + number
        # The comparison warns if the integer may have been meant as a symbol.
        operate(zero, "==", number)
        return element

    def __len__(self) -> int:
        return self.order()

    def __iter__(self) -> Iterator[Element]:
        return map(self.element, range(self.order()))

    def __contains__(self, value: object) -> bool:
        return isinstance(value, Element) and value.field == self and value._symbol is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Field):
            return NotImplemented
        return self._parts[:2] == other._parts[:2]

    def __hash__(self) -> int:
        return hash((self.characteristic, *self.modulus))

    def __reduce__(self) -> tuple[Any, ...]:
        return GF, (self.order(), self.name, self.modulus)

    def latex(self) -> str:
        return _latex.finite_field(self.order())


class FieldArithmetic(Object):
    """The operators of a field. An integer or a fraction that meets one is taken mod p."""

    def _operate(self, left: Any, sign: str, right: Any) -> Any:
        return operate(left, sign, right)

    def __add__(self, other: Self | Scalar) -> Self:
        return self._operate(self, "+", other)

    def __radd__(self, other: Scalar) -> Self:
        return self._operate(other, "+", self)

    def __sub__(self, other: Self | Scalar) -> Self:
        return self._operate(self, "-", other)

    def __rsub__(self, other: Scalar) -> Self:
        return self._operate(other, "-", self)

    def __mul__(self, other: Self | Scalar) -> Self:
        return self._operate(self, "*", other)

    def __rmul__(self, other: Scalar) -> Self:
        return self._operate(other, "*", self)

    def __truediv__(self, other: Self | Scalar) -> Self:
        return self._operate(self, "/", other)

    def __rtruediv__(self, other: Scalar) -> Self:
        return self._operate(other, "/", self)

    def __pow__(self, exponent: int) -> Self:
        return self._operate(self, "^", exponent)

    def __xor__(self, exponent: int) -> Self:
        raise ArgumentError("in Python a power is written with **, and not with ^")

    def __neg__(self) -> Self:
        return self._operate(0, "-", self)

    def __pos__(self) -> Self:
        return self

    def __eq__(self, other: object) -> bool:
        return are_equal(self, other)

    def __bool__(self) -> bool:
        return self != 0


class Element(FieldArithmetic):
    """An element of a finite field, or of the residue field of a place. `int` gives its symbol.

    >>> a = ft.GF(8).generator
    >>> a**3, 1 / a, int(a**3)
    (a + 1, a^2 + 1, 3)
    """

    symbol = numbers.symbol
    coordinates = functions.coordinates
    norm = functions.norm
    trace = functions.trace

    @cached_property
    def field(self) -> Field:
        """Its field. For an element of a residue field, the constant field under that."""
        return Field._wrap(self._handle.field())

    @property
    def _symbol(self) -> int | None:
        return _native.symbol(self._handle)

    def _operate(self, left: Any, sign: str, right: Any) -> Any:
        if not (_is_scalar(left) and _is_scalar(right)):
            return operate(left, sign, right)

        values = {"left": to_native(left), "right": to_native(right)}
        result = _native.scalar_operation(f"left {sign} right", values)
        return Element._wrap(result) if isinstance(result, _native.Handle) else result

    def __eq__(self, other: object) -> bool:
        if not is_operand(other):
            return NotImplemented
        try:
            return self._operate(self, "==", other)
        except ArgumentError:
            return False

    def __hash__(self) -> int:
        symbol = self._symbol
        return hash(str(self) if symbol is None else symbol)

    def __int__(self) -> int:
        return self.symbol()

    def __reduce__(self) -> tuple[Any, ...]:
        parts = _native.residue_parts(self._handle)
        if parts is None:
            return numbers.element, (self.field, self._symbol)
        return _residue, (self.field, *parts)

    def latex(self) -> str:
        return _latex.with_conditions(str(self))


Scalar: TypeAlias = Element | int | Fraction


def _is_scalar(value: object) -> bool:
    return isinstance(value, Element | Fraction) or type(value) is int


def _residue(field: Field, moduli: list[list[list[int]]], coordinates: list[int]) -> Element:
    return Element._wrap(_native.residue(field._handle, moduli, coordinates))
