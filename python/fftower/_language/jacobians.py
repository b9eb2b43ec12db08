"""The functions on divisor classes and the Cartier operator."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._workspace import call, evaluate

if TYPE_CHECKING:
    from .._curve import Curve
    from .._divisor import Divisor
    from .._group import Automorphism, Group
    from .._words import Words


def class_group(F: Curve) -> list[int]:
    """The invariant factors of the group of classes of degree 0, each dividing the next."""
    return call("class_group", F)


def reduce(D: Divisor) -> Divisor:
    """The one small divisor that stands for the class of D."""
    return call("reduce", D)


def order(D: Divisor | Group | Automorphism) -> int:
    """The order of the class of a divisor of degree 0; also of a group or an automorphism."""
    return call("order", D)


def discrete_log(E: Divisor, D: Divisor) -> int:
    """The least n >= 0 for which E is equivalent to n*D."""
    return call("discrete_log", E, D)


def p_rank(F: Curve) -> int:
    """The rank of the high powers of the Cartier operator."""
    return call("p_rank", F)


def a_number(F: Curve) -> int:
    """The dimension of the kernel of the Cartier operator."""
    return call("a_number", F)


def cartier_matrix(F: Curve) -> Words:
    """The matrix of the Cartier operator on the holomorphic differentials, as symbols."""
    from .. import _words

    rows = evaluate("[[symbol(c) for c in row] for row in cartier_matrix(F)]", {"F": F})
    symbols = np.array(rows, np.int64).reshape(len(rows), len(rows))
    return _words.Words._over(F.field, symbols)
