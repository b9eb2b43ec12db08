"""Automorphisms, their groups, and the Galois group of a step."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cached_property
from typing import Any, overload

from . import _latex, _native
from ._divisor import Divisor, Place
from ._function import Function
from ._language import jacobians, symmetries
from ._object import Object, OnCurve
from ._recipe import Remembered
from ._workspace import are_equal, evaluate, operate


class Automorphism(OnCurve):
    """An automorphism of a curve, from `automorphism` or from a group.

    `g(P)` and `g(D)` move a place and a divisor, and `g(f)` puts the images in the place of the
    variables. `g * h` is h and then g.

    >>> E = ft.Curve(ft.GF(5), "x, y", "y^2 = x^3 + 1")
    >>> g = E.automorphism({E.y: -E.y})
    >>> g(E.place(2, 3)), g.order(), g**-1 == g
    (place(x = 2, y = 2), 2, True)
    """

    order = jacobians.order

    @property
    def images(self) -> tuple[Function, ...]:
        """The image of each variable of the tower."""
        return tuple(Function._on(self.curve, image) for image in _native.images(self._handle))

    @overload
    def __call__(self, value: Place) -> Place: ...

    @overload
    def __call__(self, value: Divisor) -> Divisor: ...

    @overload
    def __call__(self, value: Function) -> Function: ...

    def __call__(self, value: Divisor | Function) -> Divisor | Function:
        return evaluate("g(v)", {"g": self, "v": value})

    def __mul__(self, first: Automorphism) -> Automorphism:
        return operate(self, "*", first)

    def __pow__(self, exponent: int) -> Automorphism:
        return operate(self, "^", exponent)

    def __eq__(self, other: object) -> bool:
        return are_equal(self, other)

    def __hash__(self) -> int:
        return hash(self.images)

    def __reduce__(self) -> tuple[Any, ...]:
        images = dict(zip(self.curve.names, self.images, strict=True))
        return symmetries.automorphism, (self.curve, images)

    def latex(self) -> str:
        variables = _latex.formula(", ".join(self.curve.names), self.curve.names)
        images = r",\ ".join(image.latex() for image in self.images)
        return rf"({variables}) \mapsto \left({images}\right)"


class Group(Remembered, OnCurve):
    """A group of automorphisms, from `automorphisms` or `subgroup`. It is held by generators.

    >>> F = ft.Curve(ft.GF(9), "x, y", "y^3 + y = x^4")
    >>> A = F.automorphisms()
    >>> A.order(), F.automorphism({F.x: -F.x}) in A, F.fixed(A).genus()
    (6048, True, 0)
    """

    order = jacobians.order
    generators = symmetries.generators
    group_elements = symmetries.group_elements
    group_name = symmetries.group_name
    orbits = symmetries.orbits

    def __iter__(self) -> Iterator[Automorphism]:
        return iter(self.group_elements())

    def __contains__(self, value: object) -> bool:
        is_own = isinstance(value, Automorphism) and value.curve is self.curve
        return is_own and operate(value, "in", self)

    def __le__(self, other: Group) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return all(generator in other for generator in self.generators())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Group) and other.curve is self.curve and are_equal(self, other)

    def __hash__(self) -> int:
        return hash((self.curve, self.order()))

    def latex(self) -> str:
        lines = r" \\ ".join(generator.latex() for generator in self.generators())
        generators = rf"\left\langle \begin{{array}}{{l}} {lines} \end{{array}} \right\rangle"
        return rf"\text{{group of order }} {self.order()} \colon\quad {generators}"


class Galois(Remembered, Object):
    """The kind and the group of a step, which `galois` gives. It equals its text.

    >>> step = ft.Curve(ft.GF(5), "x, y", "y^2 = x^3 + 1").galois()
    >>> step.is_galois, step.group
    (True, 'C2')
    """

    @cached_property
    def _parts(self) -> dict[str, Any]:
        return json.loads(self._handle.json())

    @property
    def kind(self) -> str:
        """The form of the equation."""
        return self._parts["kind"]

    @property
    def is_galois(self) -> bool | None:
        """Whether the step is Galois. It is None only past a limit."""
        return self._parts["galois"]

    @property
    def group(self) -> str | None:
        """The name of the Galois group, if there is one."""
        return self._parts["group"]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Galois | str) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def _repr_latex_(self) -> None:
        return None
