"""The functions that find places, or ask about one."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from .._checks import is_sage, variable_name
from .._workspace import call, evaluate

if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._curve import Curve
    from .._divisor import Divisor, Place, Places, Semigroup
    from .._function import Function


@overload
def places(F: Curve, d: Literal[1] = 1) -> Places: ...
@overload
def places(F: Curve, d: int) -> Sequence[Place]: ...
def places(F: Curve, d: int = 1) -> Sequence[Place]:
    """The places of degree d. The rational ones come as `Places`, and the others as a list."""
    return call("places", F, d)


def infinity(F: Curve) -> Place:
    """The one pole of x."""
    return call("infinity", F)


def random_place(F: Curve, d: int = 1, *, seed: int = 0) -> Place:
    """A uniform place of degree d, by default 1."""
    return call("random_place", F, d, seed=seed)


def split(F: Curve) -> Places:
    """The rational places over the finite places of K(x) that split completely."""
    return call("split", F)


def splitting(F: Curve, u: Function) -> list[dict[str, int]]:
    """The e, f and different exponent d of each place over the zero of u, a prime of K(x)."""
    return call("splitting", F, u)


def places_over(F: Curve, u: Function) -> list[Place]:
    """The places over the zero of u, which is 1/x or irreducible in x."""
    return call("places_over", F, u)


def gaps(P: Divisor | Curve) -> list[int]:
    """The Weierstrass gaps at a rational place; for a curve, the generic gaps."""
    return call("gaps", P)


def semigroup(P: Divisor) -> Semigroup:
    """The Weierstrass semigroup, listed by its minimal generators; `in` asks for any member."""
    return call("semigroup", P)


def presentation(P: Divisor) -> dict[str, list[Any]]:
    """The `generators`, `orders` and `relations` of the ring of functions with no pole but P."""
    return call("presentation", P)


def place(F: Curve, /, *values: Any, **named: Any) -> Place:
    """The one place with these values of its variables. `math.inf` stands for a pole.

    Give a value for each variable in order, or some by name, or a dictionary from functions to
    their values. That finds a place of any degree.

    >>> E = ft.Curve(ft.GF(5), "x, y", "y^2 = x^3 + 1")
    >>> E.place(4, 0) == E.place(x=4), E.place({E.x**2 + 4 * E.x + 1: 0}).degree()
    (True, 2)
    """
    arguments = {"F": F}

    def written(value: Any) -> str:
        is_word = isinstance(value, str | float) and value in ("infinity", math.inf)
        is_word = is_word or (is_sage(value) and str(value).endswith("Infinity"))
        if is_word or value is None or value is infinity:
            return "infinity"
        name = f"argument{len(arguments)}"
        arguments[name] = value
        return name

    conditions = []
    for value in values:
        if not isinstance(value, Mapping):
            conditions.append(written(value))
            continue
        for key, wanted in value.items():
            left = variable_name(key) if isinstance(key, str) else written(key)
            conditions.append(f"{left} == {written(wanted)}")

    conditions += [f"{variable_name(name)} = {written(value)}" for name, value in named.items()]
    return evaluate(f"place({', '.join(['F', *conditions])})", arguments)
