"""Curves, which are towers of function fields."""

from __future__ import annotations

import re
import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self
from weakref import WeakValueDictionary

from . import _latex, _native
from ._checks import instance, is_sage, kind_of, text, variable_name
from ._documents import Picture, Report
from ._field import Field, Scalar
from ._function import Function, Terms
from ._language import codes, curves, divisors, functions, jacobians, lists, points, symmetries
from ._object import OnCurve
from ._recipe import Recipe, Remembered
from ._values import frozen
from ._workspace import Workspace, evaluate
from .errors import ArgumentError, UnknownName

if TYPE_CHECKING:
    from ._models import Equations

# The curves that exist, so that each has one object.
_BY_IDENTITY: WeakValueDictionary[int, Curve] = WeakValueDictionary()
# Those that Python has declared, so that the same declaration gives the same curve.
_BY_DECLARATION: WeakValueDictionary[Hashable, Curve] = WeakValueDictionary()
_LOCK = threading.Lock()


class Curve(Remembered, OnCurve):
    """A function field over a finite field K: K(x), or a tower of extensions of it.

    `Curve(K, "x")` is the line, and `extend` adds a step. Each variable is an attribute.

    >>> line = ft.Curve(ft.GF(16), "x")
    >>> F = line.extend("y", lambda y: y**4 + y - line.x**5)
    >>> F.genus(), F.count_places(), F.y.valuation(F.infinity())
    (6, 65, -5)

    With several variables and their equations, it takes any model, as a tower file does. The
    equations are a text, or a function that gives the polynomials that are 0.

    >>> ft.Curve(ft.GF(8), "X, Y, Z", lambda X, Y, Z: X**3 * Y + Y**3 * Z + Z**3 * X).genus()
    3
    >>> ft.Curve(ft.GF(7), "x, y", "y^2 = x^3 + 3").class_number()
    13

    `Curve(S)` takes a function field, a curve or a polynomial of SageMath.

    Two curves are equal if one declaration has made them. `is_isomorphic` asks for less.
    """

    name: str | None = None
    """The name that a tower text has given it."""

    _workspace: Workspace

    compositum = curves.compositum
    fixed = symmetries.fixed
    extend_constants = curves.extend_constants
    degree = curves.degree
    genus = curves.genus
    galois = curves.galois
    count_places = curves.count_places
    count_points = curves.count_points
    serre_bound = curves.serre_bound
    integral_basis = curves.integral_basis
    lpolynomial = curves.lpolynomial
    class_number = curves.class_number
    is_maximal = curves.is_maximal
    newton_polygon = curves.newton_polygon

    places = points.places
    place = points.place
    infinity = points.infinity
    random_place = points.random_place
    split = points.split
    splitting = points.splitting
    places_over = points.places_over
    gaps = points.gaps

    zeros = divisors.zeros
    poles = divisors.poles
    divisor = divisors.divisor
    different = divisors.different
    canonical = divisors.canonical
    conorm = divisors.conorm
    lift = functions.lift

    class_group = jacobians.class_group
    cartier_matrix = jacobians.cartier_matrix
    p_rank = jacobians.p_rank
    a_number = jacobians.a_number

    automorphisms = symmetries.automorphisms
    automorphism = symmetries.automorphism
    subgroup = symmetries.subgroup
    is_isomorphic = symmetries.is_isomorphic
    isomorphism = symmetries.isomorphism
    weierstrass_places = symmetries.weierstrass_places

    shifted = codes.shifted

    def __new__(
        cls,
        field: Field | Any,
        variables: str | Sequence[str] = "x",
        equations: Equations | None = None,
    ) -> Self:
        from . import _models

        return _models.declare(field, variables, equations)  # type: ignore[return-value]

    @classmethod
    def _adopt(cls, handle: _native.Handle, workspace: Workspace, recipe: Recipe) -> Any:
        """The one object for the curve that a value is, or lies on."""
        identity = handle.curve_identity()
        with _LOCK:
            curve = _BY_IDENTITY.get(identity)
            if curve is None:
                curve = _BY_IDENTITY[identity] = cls._wrap(handle.curve())
                curve._workspace = workspace
                curve._recipe = recipe
        return curve

    @staticmethod
    def _declared(declaration: Hashable, make: Callable[[], Curve]) -> Curve:
        """The curve that a declaration has made, or else a new one."""
        curve = _BY_DECLARATION.get(declaration) or make()
        with _LOCK:
            return _BY_DECLARATION.setdefault(declaration, curve)

    @property
    def _curve(self) -> Curve:  # type: ignore[override]
        return self

    @cached_property
    def field(self) -> Field:
        """The constant field K."""
        return Field._wrap(self._handle.field())

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the variables of the tower, x first."""
        return tuple(_native.curve_parts(self._handle)[0])

    @property
    def variables(self) -> tuple[Function, ...]:
        """The variables of the tower, as functions on this curve."""
        return tuple(map(self.variable, self.names))

    @cached_property
    def parent(self) -> Curve | None:
        """The curve that this one extends, unless it is K(x)."""
        handle = _native.curve_parts(self._handle)[1]
        return handle and Curve._adopt(handle, self._workspace, Recipe(getattr, self, "parent"))

    @property
    def levels(self) -> list[Curve]:
        """The curves from K(x) up to this one."""
        return [*self.parent.levels, self] if self.parent else [self]

    @property
    def equations(self) -> list[str]:
        """The polynomial that is 0 in each step, as text."""
        return [equation for equation, _ in _native.equations(self._handle)]

    def variable(self, name: str) -> Function:
        """The variable of this name. `x1` and `x_1` also stand for `x[1]`."""
        plain = without_brackets(text("name", name))
        for spelling in [name, *(own for own in self.names if without_brackets(own) == plain)]:
            if handle := _native.variable(self._handle, spelling):
                return Function._on(self, handle)
        raise UnknownName(f"the curve has no variable `{name}`; it has {', '.join(self.names)}")

    def extend(self, name: str, equation: Callable[[Function], Function] | str | Any) -> Curve:
        """The extension by a new variable.

        `equation` takes that variable, and gives the polynomial in it that is 0. It may also be a
        text such as "y^2 = x^3 + 1", or a polynomial of SageMath. One that is reducible or
        inseparable is refused.
        """
        name = variable_name(name)
        check_variable(self.field, name)
        unknown = Function._on(self, _native.unknown(self._handle, name))

        if is_sage(equation):
            from ._sage import substitute

            polynomial = substitute(equation, self, unknown)
        elif isinstance(equation, str):
            polynomial = self._left_side(text("equation", equation), {name: unknown})
        elif callable(equation):
            polynomial = equation(unknown)
        else:
            raise ArgumentError(f"`equation` must be a function or a text, not {kind_of(equation)}")

        left_side = 0 * unknown + check_equation(polynomial)
        handle = _native.extend(self._handle, left_side._handle)
        terms = _native.equations(handle)[-1][1]

        recipe = Recipe(_extension, self, name, terms)
        declaration = (self, name, str(terms))
        return Curve._declared(declaration, lambda: Curve._adopt(handle, self._workspace, recipe))

    def _left_side(self, equation: str, unknowns: dict[str, Function]) -> Any:
        """The difference of the sides of an equation in the variables and the generator."""
        values: dict[str, Any] = {self.field.name: self.field.generator}
        values |= dict(zip(self.names, self.variables, strict=True)) | unknowns
        return evaluate(
            " - ".join(f"({side})" for side in re.split("=+", equation, maxsplit=1)), values
        )

    def info(self) -> Report:
        """The report of `fftower info`."""
        return Report(*_native.info(self._handle))

    def draw(self, splitting: Function | None = None) -> Picture:
        """The picture of the tower, or of the places over the zero of a prime of K(x)."""
        prime = None if splitting is None else instance("splitting", splitting, Function)._handle
        names = [level.name for level in self.levels]
        return Picture._of(_native.draw(self._handle, names, prime))

    def export(self, system: str) -> str:
        """The curve as a script for "sage", "magma" or "singular", or as "latex"."""
        return _native.export(self._handle, text("system", system), self.name or "F")

    def __call__(self, value: Function | Scalar | Any) -> Function:
        """A constant, a function of a subfield, or one of SageMath, as a function on this curve."""
        if is_sage(value):
            from ._sage import substitute

            value = substitute(value, self)
        return self.lift(value)

    def __getattr__(self, name: str) -> Function:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self.variable(name)
        except UnknownName:
            raise AttributeError(f"a curve has no `{name}`", name=name, obj=self) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *map(without_brackets, self.names)]

    def latex(self) -> str:
        variables = _latex.formula(", ".join(self.names), self.names)
        field = f"{self.field.latex()}({variables})"
        equations = [f"{_latex.formula(own, self.names)} = 0" for own in self.equations]

        if len(equations) > 1:
            lines = r" \\ ".join(equations)
            return rf"{field} \colon\quad \left\{{\begin{{array}}{{l}} {lines} \end{{array}}\right."
        return r" \colon\quad ".join([field, *equations])


def line(field: Field, name: str) -> Curve:
    """K(x)."""
    check_variable(field, name)

    def make() -> Curve:
        handle = _native.line(field._handle, name)
        return Curve._adopt(handle, Workspace(), Recipe(line, field, name))

    return Curve._declared((field, field.name, name), make)


def check_variable(field: Field, name: str) -> None:
    if name == field.name and field.degree() > 1:
        raise ArgumentError(
            f"`{name}` is the generator of the field; rename one, "
            f'for instance with GF({field.order()}, "w")'
        )


def check_equation(polynomial: Any) -> Any:
    if isinstance(polynomial, bool):
        raise ArgumentError("an equation is given as the polynomial that is 0: write - for ==")
    return frozen(polynomial)


def coefficients_of_step(below: Curve, terms: Terms) -> dict[int, Function]:
    """The equation of a step, as the coefficient of each power of the new variable that occurs."""
    count = len(below.names)

    by_power: dict[int, Terms] = defaultdict(list)
    for exponents, symbol in terms:
        power = exponents[count] if len(exponents) > count else 0
        by_power[power].append((exponents[:count], symbol))
    return {power: Function._polynomial(below, own) for power, own in by_power.items()}


def extend_by_coefficients(below: Curve, name: str, coefficients: dict[int, Function]) -> Curve:
    def polynomial(y: Function) -> Function:
        return lists.sum(c * y**power for power, c in coefficients.items())

    return below.extend(name, polynomial)


def _extension(below: Curve, name: str, terms: Terms) -> Curve:
    return extend_by_coefficients(below, name, coefficients_of_step(below, terms))


def without_brackets(name: str) -> str:
    return name.replace("[", "").replace("]", "").replace("_", "")
