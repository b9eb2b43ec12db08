"""The functions that make codes, or give their parameters."""

from __future__ import annotations

from collections.abc import Set as AbstractSet
from typing import TYPE_CHECKING, Any

from .._values import frozen
from .._workspace import call

if TYPE_CHECKING:
    from collections.abc import Iterable

    from numpy.typing import ArrayLike

    from .._code import Code
    from .._curve import Curve
    from .._divisor import Divisor, Place
    from .._field import Element, Scalar
    from .._function import Function


def systematic_subcode(C: Code) -> Code:
    """The subcode of a shifted code that is systematic and keeps the fast encoder."""
    return call("systematic_subcode", C)


def length(X: Code | Iterable[Any]) -> int:
    """The length of a code, or the number of entries of a list."""
    return call("length", X)


def dimension(C: Code) -> int:
    """The dimension of a code."""
    return call("dimension", C)


def designed_distance(C: Code) -> int:
    """Goppa's bound on the minimum distance."""
    return call("designed_distance", C)


def order_bound(C: Code) -> int:
    """The order bound on the minimum distance."""
    return call("order_bound", C)


def gs_radius(C: Code, s: int, l: int) -> int:
    """The errors that Guruswami-Sudan is sure to correct; -1 if not even 0."""
    return call("gs_radius", C, s, l)


def power_radius(C: Code, l: int, s: int = 1) -> int:
    """The errors that Power decoding is expected to correct."""
    return call("power_radius", C, l, s)


def beats_gv(C: Code) -> bool:
    """Whether the parameters are beyond the Gilbert-Varshamov bound."""
    return call("beats_gv", C)


def information_set(C: Code) -> list[int]:
    """The positions at which a systematic code holds its message."""
    return call("information_set", C)


def ideal(C: Code) -> list[str]:
    """The reduced Groebner basis of the polynomials that vanish at the code's points."""
    return call("ideal", C)


def evaluation(
    G: Divisor | Iterable[Function | Scalar],
    places: Iterable[Place] | Divisor | None = None,
    order: str | None = None,
    basis: str | None = None,
    information: Iterable[int] | None = None,
    multipliers: ArrayLike | Iterable[Element] | None = None,
) -> Code:
    """The code of the values of L(G), or of a list of functions.

    `places` are by default all the rational ones outside the support of G. A list keeps its order,
    unless `order` is "sorted". `basis` is "standard", "fft" or "systematic", and `information`
    lists the positions of a systematic message. `multipliers` has a factor for each position.

    >>> line = ft.Curve(ft.GF(7), "x")
    >>> C = ft.evaluation(line.infinity(), places=[line.place(n) for n in (5, 2, 3)])
    >>> C.encode([0, 1])
    array([5, 2, 3])
    """
    options = {"basis": basis, "information": information, "multipliers": multipliers}
    return call("evaluation", G, **positions(places, order), **options)


def differential(
    G: Divisor,
    places: Iterable[Place] | Divisor | None = None,
    order: str | None = None,
    basis: str | None = None,
    information: Iterable[int] | None = None,
    multipliers: ArrayLike | Iterable[Element] | None = None,
) -> Code:
    """The dual of the evaluation code, whose keywords it takes."""
    options = {"basis": basis, "information": information, "multipliers": multipliers}
    return call("differential", G, **positions(places, order), **options)


def shifted(
    F: Curve,
    *,
    dimension: int,
    k: int = 2,
    places: Iterable[Place] | Divisor | None = None,
    order: str | None = None,
    basis: str | None = None,
    information: Iterable[int] | None = None,
) -> Code:
    """The code of products of k shifted functions, on a recursive tower."""
    options = {"k": k, "dimension": dimension, "basis": basis, "information": information}
    return call("shifted", F, **positions(places, order), **options)


def positions(places: Any, order: str | None) -> dict[str, Any]:
    """The options `places` and `order`. Here a list keeps its order, unlike in a tower file."""
    if places is None:
        return {"order": order}

    listed = frozen(places)
    has_order = isinstance(listed, tuple) and not isinstance(places, AbstractSet)
    return {"places": listed, "order": order or ("given" if has_order else "sorted")}
