"""Places and divisors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _latex, _native
from ._checks import integer, members
from ._field import Element
from ._function import Function
from ._language import (
    codes,
    curves,
    derived,
    divisors,
    functions,
    jacobians,
    lists,
    numbers,
    points,
    symmetries,
)
from ._object import Object, OnCurve
from ._recipe import Recipe, Remembered
from ._values import frozen
from ._workspace import are_equal, evaluate, operate
from .errors import NoSuchEntry

if TYPE_CHECKING:
    from ._curve import Curve

# A loop over `Places` fetches so many with one call.
_PLACES_AT_A_TIME = 256


class Divisor(OnCurve):
    """A sum of places with integer multiplicities. It comes from places, by arithmetic.

    `D[P]` is a multiplicity, and the number 0 is the zero divisor. `D <= E` compares at each place,
    so it is `fftower.sort` that sorts places.

    >>> E = ft.Curve(ft.GF(5), "x, y", "y^2 = x^3 + 1")
    >>> D = 3 * E.infinity() - E.place(0, 1)
    >>> D.degree(), D.dim(), D[E.infinity()], D >= 0
    (2, 2, 3, False)
    """

    # Without this, Python would try D[0], D[1], … to list it.
    __iter__ = None

    degree = curves.degree
    support = divisors.support
    dim = divisors.dim
    basis = divisors.basis
    is_principal = divisors.is_principal
    valuation = functions.valuation
    norm = functions.norm
    min = numbers.min
    max = numbers.max

    reduce = jacobians.reduce
    order = jacobians.order
    discrete_log = jacobians.discrete_log

    gaps = points.gaps
    semigroup = points.semigroup
    presentation = points.presentation
    uniformiser = functions.uniformiser
    pure_gaps = symmetries.pure_gaps

    evaluation = codes.evaluation
    differential = codes.differential
    cartier_code = derived.cartier_code

    def items(self) -> list[tuple[Place, int]]:
        """The places of the support in the standard order, each with its multiplicity."""
        terms = _native.divisor_terms(self._handle)
        return [(Place._on(self.curve, place), multiplicity) for place, multiplicity in terms]

    def __getitem__(self, place: Place) -> int:
        return self.valuation(place)

    def __add__(self, other: Divisor | int) -> Divisor:
        return operate(self, "+", other)

    def __radd__(self, other: int) -> Divisor:
        return operate(other, "+", self)

    def __sub__(self, other: Divisor | int) -> Divisor:
        return operate(self, "-", other)

    def __rsub__(self, other: int) -> Divisor:
        return operate(other, "-", self)

    def __mul__(self, factor: SupportsIndex) -> Divisor:
        return operate(self, "*", factor)

    def __rmul__(self, factor: SupportsIndex) -> Divisor:
        return operate(factor, "*", self)

    def __neg__(self) -> Divisor:
        return -1 * self

    def __pos__(self) -> Divisor:
        return self

    def __le__(self, other: Divisor | int) -> bool:
        return operate(self, "<=", other)

    def __lt__(self, other: Divisor | int) -> bool:
        return operate(self, "<", other)

    def __ge__(self, other: Divisor | int) -> bool:
        return operate(self, ">=", other)

    def __gt__(self, other: Divisor | int) -> bool:
        return operate(self, ">", other)

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return are_equal(self, other)

    def __hash__(self) -> int:
        # This is 0 for the zero divisor, and the place's own for a place.
        return hash(sum(multiplicity * hash(place) for place, multiplicity in self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _divisor, (self.curve, self.items())

    def latex(self) -> str:
        terms = self.items()

        written = ""
        for index in _latex.shown_indices(len(terms)):
            if index is None:
                written += r" + \cdots"
                continue
            place, multiplicity = terms[index]
            factor = "" if abs(multiplicity) == 1 else rf"{abs(multiplicity)}\,"
            written += f" {'-' if multiplicity < 0 else '+'} {factor}{place.latex()}"
        return written.removeprefix(" +").strip() or "0"


class Place(Divisor):
    """A place of a curve, from `place`, `places` or `infinity`. It is a divisor too.

    >>> E = ft.Curve(ft.GF(5), "x, y", "y^2 = x^3 + 1")
    >>> P = E.place(x=2, y=3)
    >>> P.point, P.gaps(), (P - E.infinity()).order()
    ((2, 3), [1], 6)
    """

    @property
    def point(self) -> tuple[Element | None, ...]:
        """The value of each variable at a rational place. None stands for a pole."""
        symbols = _native.place_coordinates(self._handle)
        field = self.curve.field
        return tuple(None if symbol is None else field.element(symbol) for symbol in symbols)

    @property
    def prime(self) -> Function:
        """The irreducible polynomial in x, or 1/x, whose zero lies under the place."""
        handle = _native.prime_under(self._handle)
        return Function._on(self.curve, handle) if handle else 1 / self.curve.variables[0]

    def items(self) -> list[tuple[Place, int]]:
        return [(self, 1)]

    def __hash__(self) -> int:
        return hash(_native.place_hash(self._handle))

    def __reduce__(self) -> tuple[Any, ...]:
        index = evaluate(
            "[i for fibre in [places_over(F, u)] for i in 0..length(fibre) - 1 if fibre[i] == P]",
            {"F": self.curve, "u": self.prime, "P": self},
        )
        return _place, (self.prime, index[0])

    def latex(self) -> str:
        if self.degree() == 1:
            values = [r"\infty" if value is None else value.latex() for value in self.point]
            label = f"({', '.join(values)})"
        else:
            label = rf"{self.prime.latex()},\ \deg {self.degree()}"

        # Where that fits several places, the text ends as `; 2 of 3)` does.
        _, _, number = str(self).partition("; ")
        return f"P_{{{label}}}^{{({number.split()[0]})}}" if number else f"P_{{{label}}}"


def _place(prime: Function, index: int) -> Place:
    return evaluate("places_over(F, u)[i]", {"F": prime.curve, "u": prime, "i": index})


def _divisor(curve: Curve, terms: list[tuple[Place, int]]) -> Divisor:
    native = [(place._handle, multiplicity) for place, multiplicity in terms]
    return Divisor._on(curve, _native.divisor(curve._handle, native))


class Places(Remembered, OnCurve, Sequence[Place]):
    """Rational places in the standard order, from `places` or `split`.

    It reads as a list does, but makes a place only when it is asked for. `-` takes places away.

    >>> line = ft.Curve(ft.GF(3), "x")
    >>> line.places() - line.infinity()
    [place(x = 0), place(x = 1), place(x = 2)]
    """

    length = codes.length
    sum = lists.sum

    @cached_property
    def _count(self) -> int:
        return self.length()

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Place: ...

    @overload
    def __getitem__(self, index: slice) -> list[Place]: ...

    def __getitem__(self, index: int | slice) -> Place | list[Place]:
        if isinstance(index, slice):
            return evaluate("[S[i] for i in I]", {"S": self, "I": range(len(self))[index]})
        if not -len(self) <= integer("index", index) < len(self):
            raise NoSuchEntry(f"there is no entry {index}: the list has {len(self)}")
        return evaluate("S[i]", {"S": self, "i": index})

    def __iter__(self) -> Iterator[Place]:
        for start in range(0, len(self), _PLACES_AT_A_TIME):
            yield from self[start : start + _PLACES_AT_A_TIME]

    def __contains__(self, value: object) -> bool:
        is_own = isinstance(value, Divisor) and value.curve is self.curve
        return is_own and operate(value, "in", self)

    def __add__(self, other: Iterable[Place]) -> list[Place]:
        return [*self, *members("other", other)]

    def __radd__(self, other: Iterable[Place]) -> list[Place]:
        return [*members("other", other), *self]

    def __sub__(self, other: Place | Iterable[Place]) -> Places:
        return evaluate("S - T", {"S": self, "T": other})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Places | list):
            return NotImplemented
        return self is other or (len(self) == len(other) and list(self) == list(other))

    def __hash__(self) -> int:
        return hash((self.curve, len(self)))

    def __repr__(self) -> str:
        shown = _latex.shown_indices(len(self))
        return f"[{', '.join('...' if i is None else str(self[i]) for i in shown)}]"

    def latex(self) -> str:
        shown = _latex.shown_indices(len(self))
        members = [r"\ldots" if i is None else self[i].latex() for i in shown]
        return rf"\left[{', '.join(members)}\right]"


class Semigroup(list[int]):
    """The minimal generators of a Weierstrass semigroup. `in` asks for any member of it.

    >>> S = ft.Curve(ft.GF(16), "x, y", "y^4 + y = x^5").infinity().semigroup()
    >>> S, 9 in S, 11 in S
    ([4, 5], True, False)
    """

    def __init__(self, value: SemigroupValue) -> None:
        super().__init__(evaluate("[n for n in S]", {"S": value}))
        self._value = value

    def _frozen(self) -> SemigroupValue:
        return self._value

    def __contains__(self, number: object) -> bool:
        return evaluate("n in S", {"n": number, "S": self._value})

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe.run, (self._value._recipe,)

    def _repr_latex_(self) -> str:
        return rf"$\langle {', '.join(map(str, self))} \rangle$"


class SemigroupValue(Remembered, Object):
    """A semigroup as the language has it. Its recipe gives the list that the user sees."""

    def _for_user(self) -> Semigroup:
        return Semigroup(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return frozen, (self._for_user(),)
