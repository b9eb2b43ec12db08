"""To SageMath and back. SageMath is imported only by `to_sage`.

A field crosses with its modulus, so an element keeps its coefficients, and a word its symbols.
"""

import importlib
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from . import _native
from ._checks import is_sage, kind_of
from ._code import Code
from ._curve import Curve, coefficients_of_step, extend_by_coefficients, without_brackets
from ._field import GF, Element, Field
from ._function import Function, Terms
from ._words import Rows, Words
from .errors import ArgumentError, Error

# What stands for a variable of SageMath, by its name.
_Variables = Callable[[str], Function]

# SageMath has several fields with one name and modulus, which do not mix. What has come from one
# goes back to it.
_FIELDS: dict[tuple[Field, str], Any] = {}
_FUNCTION_FIELDS: WeakKeyDictionary[Curve, Any] = WeakKeyDictionary()


def from_sage(value: Any) -> Any:
    """An object of SageMath as one of fftower's. Every function does this for its arguments.

    | SageMath | fftower |
    | --- | --- |
    | an integer, a rational | `int`, `Fraction` |
    | a finite field, an element | `Field` with the same modulus, `Element` |
    | a vector, a matrix | `Words` |
    | a function field, a curve, an ideal or a polynomial in several variables | `Curve` |
    | an element of a function field, a polynomial in one variable | `Function` |
    | a linear code | `Code` with the same generator matrix |

    For a function on a curve F that you have already, write `F(value)`.
    """
    if not is_sage(value):
        raise ArgumentError(f"expected an object of SageMath, and this is {kind_of(value)}")

    kinds = _kinds(value)
    if kinds & {"Integer", "Rational"}:
        number = Fraction(int(value.numerator()), int(value.denominator()))
        return int(number) if number.denominator == 1 else number
    if "FiniteField" in kinds:
        return _field(value)
    if "FiniteRingElement" in kinds:
        return _field(value.parent()).element(_symbol(value))
    if kinds & {"FreeModuleElement", "Matrix"}:
        return _integers(value) if value.base_ring().characteristic() == 0 else _words(value)
    if "AbstractLinearCode" in kinds:
        return _field(value.base_field()).linear_code(_rows_of_code(value))
    if "FunctionField" in kinds:
        return _function_field(value)
    if "AlgebraicScheme_subscheme" in kinds:
        return from_sage(value.defining_ideal())
    if kinds & {"MPolynomial", "MPolynomialIdeal"}:
        ring = value.parent() if "MPolynomial" in kinds else value.ring()
        return Curve(_field(ring.base_ring()), ring.variable_names(), value)
    if "FunctionFieldElement" in kinds:
        return _function_field(value.parent())(value)
    if kinds & {"Polynomial", "FractionFieldElement"}:
        return Curve(_field(value.base_ring()), value.parent().variable_names())(value)
    if isinstance(value, list | tuple):
        return list(value)
    raise ArgumentError(f"fftower has nothing like SageMath's {type(value).__name__}")


def to_sage(value: Any, field: Field | None = None) -> Any:
    """A field, an element, a curve, a function, a code or some words, as SageMath's.

    They become a finite field with the same modulus, its element, a function field, its element, a
    `LinearCode` with the same words, and a vector or a matrix. A list is converted member by
    member. Only a plain array of symbols needs `field`.

    SageMath may give a code another generator matrix, and so other messages. Those of fftower go
    with `C.generator_matrix().to_sage()`.
    """
    sage = _sage()
    if isinstance(value, Field):
        return _sage_field(value)
    if isinstance(value, Element):
        return _sage_element(to_sage(value.field), value.symbol())
    if isinstance(value, Curve):
        return _sage_tower(value)[-1]
    if isinstance(value, Function):
        return _sage_function(value, _sage_tower(value.curve))
    if isinstance(value, Code):
        # SageMath wants a row even of the code of dimension 0.
        rows = value.generator_matrix() if value.dimension() else [[0] * value.length()]
        return sage.LinearCode(_sage_words(rows, value.field))

    field = field or (value.field if isinstance(value, Words) else None)
    if field is not None:
        return _sage_words(value, field)
    if isinstance(value, list | tuple):
        return [to_sage(member) for member in value]
    if isinstance(value, int | Fraction):
        return sage.QQ(value) if isinstance(value, Fraction) else sage.ZZ(value)

    hint = "; give its `field`" if isinstance(value, np.ndarray) else ""
    raise ArgumentError(f"a value {kind_of(value)} has no form in SageMath{hint}")


def substitute(value: Any, curve: Curve, unknown: Function | None = None) -> Any:
    """A polynomial or a function of SageMath, in the variables of a curve that have its names.

    One further name may occur, and stands for the unknown.
    """
    foreign = set()

    def variable(name: str) -> Function:
        if unknown is None or without_brackets(name) in map(without_brackets, curve.names):
            return curve.variable(name)
        foreign.add(name)
        if len(foreign) > 1:
            raise ArgumentError(f"only one of {' and '.join(sorted(foreign))} can be new")
        return unknown

    return _evaluate(value, variable, curve.field)


def polynomials_in(equations: Any, field: Field, unknowns: Mapping[str, Function]) -> list[Any]:
    """The polynomials of a list, an ideal or a scheme of SageMath, or a single one."""
    if hasattr(equations, "defining_polynomials"):
        equations = list(equations.defining_polynomials())
    elif "Ideal_generic" in _kinds(equations):
        equations = list(equations.gens())

    def variable(name: str) -> Function:
        for own, unknown in unknowns.items():
            if without_brackets(own) == without_brackets(name):
                return unknown
        raise ArgumentError(f"`{name}` is none of the variables {', '.join(unknowns)}")

    listed = equations if isinstance(equations, list | tuple) else [equations]
    return [_evaluate(polynomial, variable, field) for polynomial in listed]


def _kinds(value: Any) -> set[str]:
    """The names of a value's classes. Their modules differ between the editions of SageMath."""
    return {own.__name__ for own in type(value).__mro__}


def _field(field: Any) -> Field:
    if "FiniteField" not in _kinds(field):
        raise ArgumentError(f"expected a finite field, and this is {field}")
    if field.degree() == 1:
        return GF(int(field.order()))

    own = GF(int(field.order()), field.variable_name(), [int(c) for c in field.modulus()])
    _FIELDS[own, own.name] = field
    return own


def _symbol(element: Any) -> int:
    return int(element if element.parent().degree() == 1 else element.to_integer())


def _words(value: Any) -> Words:
    field = _field(value.base_ring())
    shape = value.dimensions() if hasattr(value, "dimensions") else (len(value),)
    symbols = np.array([_symbol(entry) for entry in value.list()], np.int64)
    return Words._over(field, symbols.reshape([int(side) for side in shape]))


def _integers(value: Any) -> list[Any]:
    """A vector or a matrix over the integers, as lists."""
    return [from_sage(entry) for entry in value]


def _rows_of_code(code: Any) -> Any:
    return code.generator_matrix() if code.dimension() else [[0] * int(code.length())]


def _function_field(field: Any) -> Curve:
    if field.base_field() is field:
        curve = Curve(_field(field.constant_field()), field.variable_name())
    else:
        below = _function_field(field.base_field())
        coefficients = {power: below(c) for power, c in field.polynomial().dict().items()}
        curve = extend_by_coefficients(below, field.variable_name(), coefficients)

    _FUNCTION_FIELDS[curve] = field
    return curve


def _evaluate(value: Any, variable: _Variables, field: Field) -> Any:
    """Goes down through the rings that a value is built from, to its constants."""
    kinds = _kinds(value)

    if "FunctionFieldElement_polymod" in kinds:
        generator = variable(value.parent().variable_name())
        return sum(
            _evaluate(c, variable, field) * generator**i for i, c in enumerate(value.list()) if c
        )
    if kinds & {"FunctionFieldElement", "FractionFieldElement"}:
        return _evaluate(value.numerator(), variable, field) / _evaluate(
            value.denominator(), variable, field
        )
    if not kinds & {"Polynomial", "MPolynomial"}:
        constant = from_sage(value)
        is_in_prime_field = (
            isinstance(constant, Element) and len(constant.field) == field.characteristic
        )
        return field.element(constant.symbol()) if is_in_prime_field else constant

    names = value.parent().variable_names()
    total = 0
    for exponents, coefficient in value.dict().items():
        term = _evaluate(coefficient, variable, field)
        listed = exponents if "MPolynomial" in kinds else [exponents]
        for name, exponent in zip(names, listed, strict=True):
            term = term * variable(name) ** int(exponent) if exponent else term
        total = total + term
    return total


@cache
def _sage() -> SimpleNamespace:
    """The constructors of SageMath, whole or in the pieces of passagemath."""
    for whole in ["sage.all", "passagemath_singular", "passagemath_modules"]:
        try:
            importlib.import_module(whole)
            break
        except ImportError:
            continue
    else:
        raise Error("this needs SageMath, which is not installed")

    modules = {
        "GF": "sage.rings.finite_rings.finite_field_constructor",
        "FunctionField": "sage.rings.function_field.constructor",
        "PolynomialRing": "sage.rings.polynomial.polynomial_ring_constructor",
        "LinearCode": "sage.coding.linear_code",
        "matrix": "sage.matrix.constructor",
        "vector": "sage.modules.free_module_element",
        "QQ": "sage.rings.rational_field",
        "ZZ": "sage.rings.integer_ring",
    }
    found = {name: getattr(importlib.import_module(at), name) for name, at in modules.items()}
    return SimpleNamespace(**found)


def _sage_field(field: Field) -> Any:
    if field.degree() == 1:
        return _sage().GF(field.order())
    if (field, field.name) in _FIELDS:
        return _FIELDS[field, field.name]
    return _sage().GF(field.order(), _sage_name(field.name), modulus=field.modulus)


def _sage_element(field: Any, symbol: int) -> Any:
    return field(symbol) if field.degree() == 1 else field.from_integer(symbol)


def _sage_words(words: Any, field: Field) -> Any:
    symbols = Rows(words, field).checked()
    target = to_sage(field)
    elements = {symbol: _sage_element(target, symbol) for symbol in np.unique(symbols).tolist()}
    entries = [elements[symbol] for symbol in symbols.reshape(-1).tolist()]

    if symbols.ndim == 1:
        return _sage().vector(target, entries)
    if symbols.ndim == 2:
        return _sage().matrix(target, *symbols.shape, entries)
    raise ArgumentError("only a vector or a matrix has a form in SageMath")


def _sage_tower(curve: Curve) -> list[Any]:
    """The function field of each level."""
    if curve in _FUNCTION_FIELDS:
        tower = [_FUNCTION_FIELDS[curve]]
        while len(tower) < len(curve.names):
            tower.insert(0, tower[0].base_field())
        return tower

    names = [_sage_name(name) for name in curve.names]
    tower = [_sage().FunctionField(to_sage(curve.field), names[0])]

    steps = zip(curve.levels, names[1:], _native.equations(curve._handle), strict=False)
    for below, name, (_, terms) in steps:
        coefficients = coefficients_of_step(below, terms).items()
        ring = _sage().PolynomialRing(tower[-1], name)
        polynomial = ring({power: _sage_function(c, tower) for power, c in coefficients})
        tower.append(tower[-1].extension(polynomial.monic(), name))
    return tower


def _sage_function(function: Function, tower: list[Any]) -> Any:
    top = tower[-1]
    variables = [top(level.gen()) for level in tower]
    constants = to_sage(function.curve.field)

    def polynomial(terms: Terms) -> Any:
        total = top.zero()
        for exponents, symbol in terms:
            term = top(_sage_element(constants, symbol))
            for variable, exponent in zip(variables, exponents, strict=False):
                term *= variable**exponent
            total += term
        return total

    numerator, denominator = _native.function_parts(function._handle)
    return polynomial(numerator) / polynomial(denominator)


def _sage_name(name: str) -> str:
    return name.replace("][", "_").replace("[", "").replace("]", "")
