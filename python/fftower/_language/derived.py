"""The functions that make codes from rows, or from other codes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._workspace import call
from . import codes

if TYPE_CHECKING:
    from collections.abc import Iterable

    from numpy.typing import ArrayLike

    from .._code import Code
    from .._divisor import Divisor, Place
    from .._field import Element, Field


def linear_code(
    K: Field,
    rows: ArrayLike | Iterable[Iterable[Element]],
    *,
    basis: str | None = None,
    information: Iterable[int] | None = None,
    multipliers: ArrayLike | Iterable[Element] | None = None,
) -> Code:
    """The code that some rows of symbols span."""
    return call(
        "linear_code", K, rows, basis=basis, information=information, multipliers=multipliers
    )


def dual(C: Code) -> Code:
    """The words that are orthogonal to every codeword."""
    return call("dual", C)


def hermitian_dual(C: Code) -> Code:
    """Over GF(r^2), the dual under the sum of the u_i*v_i^r."""
    return call("hermitian_dual", C)


def hull(C: Code) -> Code:
    """The codewords that lie in the dual."""
    return call("hull", C)


def schur_product(C: Code, D: Code) -> Code:
    """The span of the products of codewords, position by position."""
    return call("schur_product", C, D)


def puncture(C: Code, positions: int | Iterable[int]) -> Code:
    """The codewords without these positions, which count from 0."""
    return call("puncture", C, positions)


def shorten(C: Code, positions: int | Iterable[int]) -> Code:
    """The codewords that are 0 at these positions, without them."""
    return call("shorten", C, positions)


def subfield_subcode(C: Code, r: int) -> Code:
    """The codewords over GF(r)."""
    return call("subfield_subcode", C, r)


def trace_code(C: Code, r: int) -> Code:
    """The traces of the codewords to GF(r)."""
    return call("trace_code", C, r)


def cartier_code(
    G: Divisor, r: int, places: Iterable[Place] | Divisor | None = None, order: str | None = None
) -> Code:
    """The residues of the differentials that the Cartier operator of GF(r) fixes."""
    return call("cartier_code", G, r, **codes.positions(places, order))
