"""Messages, words and matrices, which are NumPy arrays of symbols."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._checks import is_sage, natural
from ._field import Element, Field
from ._object import Object
from ._values import frozen
from .errors import ArgumentError

if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import TypeAlias

    from numpy.typing import ArrayLike

    WordsLike: TypeAlias = ArrayLike | Iterable[Element | int] | Iterable[Iterable[Element | int]]

_T = TypeVar("_T")

_WIDE = np.dtype(np.int64)
# The integers that the kernels take as they are, each with the largest field that it holds.
_LARGEST_ORDER = {np.dtype(np.uint8): 2**8, np.dtype(np.uint16): 2**16, _WIDE: 2**63}


class Words(np.ndarray[Any, np.dtype[np.integer[Any]]]):
    """A NumPy array of symbols that knows its field. It has one word, or one in each row.

    NumPy's operators treat the symbols as integers, and give plain arrays.

    >>> C = ft.evaluation(ft.Curve(ft.GF(5), "x").infinity())
    >>> word = C.encode([1, 2])
    >>> word, word.field
    (array([1, 3, 0, 2, 4]), GF(5))
    """

    field: Field | None = None
    """The field of the symbols."""

    @staticmethod
    def _over(field: Field, symbols: NDArray[Any]) -> Words:
        words = symbols.view(Words)
        words.field = field
        return words

    def add_errors(self, t: int, *, seed: int = 0) -> Words:
        """A copy with t uniform errors in each word. Row i takes the seed `seed + i`."""
        return add_errors(self, t, seed=seed)

    def length(self) -> int:
        """The number of its members: the symbols of one word, or else the words."""
        return len(self)

    def to_sage(self) -> Any:
        """The vector or the matrix in SageMath."""
        from ._sage import to_sage

        return to_sage(self)

    def _frozen(self) -> Any:
        plain = np.asarray(self)
        if self.field is None or plain.ndim == 0 or not _are_symbols(plain, self.field):
            return frozen(plain)
        if plain.ndim > 1:
            return tuple(row._frozen() for row in self)
        return WordValue._of(self.field, plain)

    def __array_finalize__(self, source: object) -> None:
        if isinstance(source, Words):
            self.field = source.field

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if array is self:
            return self
        return array[()] if array.ndim == 0 else np.asarray(array)

    def __reduce__(self) -> tuple[Any, ...]:
        return Words._over, (self.field, np.asarray(self))

    def __repr__(self) -> str:
        return repr(np.asarray(self))


class WordValue(Object):
    """A word as the language has it."""

    @staticmethod
    def _of(field: Field, symbols: NDArray[Any]) -> WordValue:
        return WordValue._wrap(_native.word(field._handle, Rows(symbols, field).flat))

    def _for_user(self) -> Words:
        symbols = _native.word_symbols(self._handle).view(np.int64)
        return Words._over(Field._wrap(self._handle.field()), symbols)

    def __reduce__(self) -> tuple[Any, ...]:
        return frozen, (self._for_user(),)


class Rows:
    """One word, or an array of them, as the native module takes it."""

    def __init__(self, words: Any, field: Field, length: int | None = None) -> None:
        self.field = field
        self.symbols = _symbols(words, field)

        self.shape = self.symbols.shape[:-1]
        """The shape of an array that has an entry for each word."""
        found = self.symbols.shape[-1]
        if length is not None and found != length:
            raise ArgumentError(f"expected {length} symbols in each row, found {found}")

    @property
    def flat(self) -> NDArray[Any]:
        flat = self.symbols.ravel()
        return flat.view(np.uint64) if flat.itemsize == _WIDE.itemsize else flat

    def answer(self, flat: NDArray[Any], length: int) -> Words:
        """A row of symbols for each of these, in their kind of integer."""
        words = Words((*self.shape, length), self.symbols.dtype, flat)
        words.field = self.field
        return words

    def checked(self) -> NDArray[Any]:
        """The array, unless an entry is no symbol."""
        if _are_symbols(self.symbols, self.field):
            return self.symbols

        is_bad = (self.symbols < 0) | (self.symbols >= self.field.order())
        place = [int(index) for index in np.argwhere(is_bad)[0]]
        symbol = self.symbols[tuple(place)]
        raise ArgumentError(f"{symbol} at {place} is no symbol of {self.field}") from None

    def passed_to(self, function: Callable[..., _T], *more: Any) -> _T:
        """The native module checks the symbols. Only if it refuses is the place looked for."""
        try:
            return function(self.flat, *more)
        except ArgumentError:
            self.checked()
            raise


def add_errors(word: WordsLike, t: int, *, seed: int = 0, field: Field | None = None) -> Words:
    """A word with t uniform errors, or an array of words with t in each.

    Row i takes the seed `seed + i`. Only a plain array or a list needs `field`.
    """
    field = field or getattr(word, "field", None)
    if not isinstance(field, Field):
        raise ArgumentError("add_errors needs a word from `encode`, or else its `field`")

    rows = Rows(word, field)
    length = rows.symbols.shape[-1]
    if natural("t", t) > length:
        raise ArgumentError(f"a word of length {length} cannot have {t} errors")

    arguments = (length, natural("t", t), natural("seed", seed))
    damaged = rows.passed_to(partial(_native.add_errors, field._handle), *arguments)
    return rows.answer(damaged, length)


def stacked(members: list[Any]) -> Any:
    """A list of words of one length and field is a matrix. Any other list stays as it is."""
    first = members[0] if members else None
    if not isinstance(first, Words) or first.field is None:
        return members

    for member in members:
        if not isinstance(member, Words):
            return members
        if member.shape != first.shape or member.field != first.field:
            return members
    return Words._over(first.field, np.array(members))


def _symbols(words: Any, field: Field) -> NDArray[Any]:
    """A contiguous array of an integer that the kernels take, and that holds all the symbols."""
    is_plain = type(words) is np.ndarray and words.dtype in _LARGEST_ORDER
    array = words if is_plain else _integers(words, field)
    if array.ndim == 0:
        raise ArgumentError("expected a word, or an array with a word in each row")

    if field._order > _LARGEST_ORDER.get(array.dtype, 0):
        return array.astype(_WIDE, order="C")
    flags = array.flags
    return array if flags.c_contiguous and flags.aligned else array.copy()


def _integers(words: Any, field: Field) -> NDArray[Any]:
    if is_sage(words):
        from ._sage import from_sage

        words = from_sage(words)
    if isinstance(words, Words):
        _check_field(words.field, field)
    if isinstance(words, bytes | bytearray):
        words = np.frombuffer(words, np.uint8)
    if isinstance(words, np.ndarray) and words.dtype.kind in "iub":
        return np.asarray(words)

    if isinstance(words, np.ndarray) and words.dtype.kind in "fc":
        raise ArgumentError(f"symbols are integers, and this array holds {words.dtype}")

    # NumPy would take the entries of SageMath for integers, whatever their field.
    if isinstance(words, list | tuple | np.ndarray) and np.iterable(words):
        if all(type(entry) is int for entry in words):
            return _array(words)
        return _array([_integers(entry, field) for entry in words])
    return _array(_symbol_or_row(frozen(words), field))


def _symbol_or_row(value: Any, field: Field) -> Any:
    if isinstance(value, Element):
        _check_field(value.field, field)
        return value.symbol()
    if isinstance(value, tuple | range):
        return _integers(list(value), field)
    if isinstance(value, WordValue):
        return _integers(value._for_user(), field)
    if isinstance(value, int):
        return value
    raise ArgumentError("the entries of a word are integers, or elements of the field")


def _array(entries: Any) -> NDArray[np.int64]:
    try:
        return np.array(entries, dtype=np.int64)
    except OverflowError:
        raise ArgumentError("an integer in the word is too large for a symbol") from None
    except ValueError:
        raise ArgumentError("the words have different lengths") from None


def _check_field(own: Field | None, wanted: Field) -> None:
    """The prime field has the same symbols in each of its extensions."""
    if own is None or own is wanted:
        return
    if own != wanted and own.order() != wanted.characteristic:
        raise ArgumentError(f"the word is over {own}, and not over {wanted}")


def _are_symbols(array: NDArray[Any], field: Field) -> bool:
    if array.dtype.kind not in "iu":
        return False
    return array.size == 0 or (int(array.min()) >= 0 and int(array.max()) < field.order())
