"""The functions on automorphisms, isomorphisms and Weierstrass places."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .._workspace import call, evaluate, make_curve
from ..errors import ArgumentError

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import TypeAlias

    from .._curve import Curve
    from .._divisor import Divisor, Place
    from .._field import Scalar
    from .._function import Function
    from .._group import Automorphism, Group

    Map: TypeAlias = Mapping[Any, Function | Scalar] | Callable[..., Any]
    Generator: TypeAlias = Map | Automorphism | Group | Sequence[Map | Automorphism]


def automorphisms(F: Curve) -> Group:
    """The group of all the automorphisms over K."""
    return call("automorphisms", F)


def generators(A: Group) -> list[Automorphism]:
    """Some automorphisms that generate a group."""
    return call("generators", A)


def group_elements(A: Group) -> list[Automorphism]:
    """All the automorphisms of a group, the identity first."""
    return call("group_elements", A)


def group_name(A: Group) -> str:
    """The name of a group, such as 'C2 x C4' or 'S3'."""
    return call("group_name", A)


def orbits(A: Group, places: Iterable[Place]) -> list[list[Place]]:
    """The orbits of a group that meet a list of places."""
    return call("orbits", A, places)


def is_isomorphic(F: Curve, E: Curve) -> bool:
    """Whether two curves are isomorphic over K."""
    return call("is_isomorphic", F, E)


def isomorphism(F: Curve, E: Curve) -> list[Function]:
    """Functions on F that satisfy the equations of E, and generate F."""
    return call("isomorphism", F, E)


def weierstrass_places(F: Curve) -> list[Place]:
    """The places of any degree whose gaps are not the generic ones."""
    return call("weierstrass_places", F)


def pure_gaps(P: Divisor, Q: Divisor) -> list[list[int]]:
    """The pure gaps of two rational places, as sorted pairs."""
    return call("pure_gaps", P, Q)


def automorphism(F: Curve, map: Map) -> Automorphism:
    """A map as a value. It must be an automorphism of the curve.

    It is a dictionary from some variables, or their names, to their images. Or it is a function
    that takes variables by their names, and gives the image of each: `lambda x, y: (x, -y)`.
    """
    variables = _variables(F, map)
    images = list(map.values()) if isinstance(map, Mapping) else map(*variables)
    if not isinstance(images, list | tuple):
        images = [images]
    if not variables or len(images) != len(variables):
        raise ArgumentError("the map needs one image for each variable that it lists")

    sources = {f"source{i}": variable for i, variable in enumerate(variables)}
    targets = {f"target{i}": image for i, image in enumerate(images)}
    written = f"({', '.join(sources)}) -> ({', '.join(targets)})"
    return evaluate(f"automorphism(F, {written})", {"F": F} | sources | targets)


def subgroup(F: Curve, *maps: Generator) -> Group:
    """The group that some maps generate. Each is as `fixed` takes it."""
    return call("subgroup", F, *_generators(F, maps))


def fixed(F: Curve, *maps: Generator) -> Curve:
    """The fixed field of a group, or of the one that some maps generate.

    Each is an automorphism, a group, a map as `automorphism` takes it, or a list of automorphisms
    or maps. `lift`, `conorm` and `norm` move things between the two curves.

    >>> F = ft.Curve(ft.GF(16), "x, y", "y^4 + y = x^5")
    >>> F.fixed(lambda y: y + 1).genus()
    2
    """
    return make_curve("fixed(F, A)", {"F": F, "A": subgroup(F, *maps)})


def _variables(F: Curve, map: Any) -> list[Function]:
    """The variables that a map lists."""
    if isinstance(map, Mapping):
        keys = list(map)
    elif inspect.isfunction(map):
        parameters = inspect.signature(map).parameters.values()
        keys = [own.name for own in parameters if own.default is own.empty]
    else:
        raise ArgumentError("a map is a dictionary such as {y: y + 1}, or `lambda y: y + 1`")

    if not hasattr(F, "variable"):
        raise ArgumentError("expected a curve")
    return [F.variable(key) if isinstance(key, str) else key for key in keys]


def _generators(F: Curve, maps: Iterable[Any]) -> list[Any]:
    generators: list[Any] = []
    for own in maps:
        if isinstance(own, list | tuple):
            generators.append(_generators(F, own))
        elif isinstance(own, Mapping) or inspect.isfunction(own):
            generators.append(automorphism(F, own))
        else:
            generators.append(own)
    return generators
