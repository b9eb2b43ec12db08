"""Passing words through a code. A batch makes one call, and the code keeps the tables."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from . import _native
from ._checks import natural, natural_or_none, text
from ._object import Object
from ._words import Rows, Words
from ._workspace import call
from .errors import ArgumentError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._code import Code
    from ._words import WordsLike


@dataclass(frozen=True)
class Choice:
    """The keywords that choose a decoder. The native module reads its attributes."""

    decoder: str
    s: int | None
    l: int | None
    radius: int | None
    order: int | None
    encoder: str

    @staticmethod
    def checked(decoder: Any, s: Any, l: Any, radius: Any, order: Any, encoder: Any) -> Choice:
        return Choice(
            text("decoder", decoder),
            natural_or_none("s", s),
            natural_or_none("l", l),
            natural_or_none("radius", radius),
            natural_or_none("order", order),
            text("encoder", encoder),
        )


class Candidate(NamedTuple):
    """A message that a decoder has found, and the distance of its codeword from the word."""

    message: Words
    distance: int


@dataclass(frozen=True, eq=False)
class Decoding:
    """What `decode` has found. For a single word, `decoded` and `distances` are single values."""

    messages: Words
    """The closest message of each word. It is all 0 where `decoded` is false."""
    decoded: NDArray[np.bool_]
    """Whether a message was found."""
    distances: NDArray[np.int64]
    """The number of errors, without the erasures; -1 if no message was found."""
    radius: int
    """The number of errors that the decoder is sure to correct, or for `power` expected to."""
    decoder: str
    """The method and its parameters, in words."""

    _further: dict[int, list[Candidate]] = field(repr=False)

    def __bool__(self) -> bool:
        """Whether every word was decoded."""
        return bool(self.decoded.all())

    def candidates(self, row: int = 0) -> list[Candidate]:
        """The whole list of one word, the closest message first."""
        distances = np.reshape(self.distances, -1)
        if natural("row", row) >= len(distances):
            raise ArgumentError(f"there is no row {row}: {len(distances)} words were decoded")
        if distances[row] < 0:
            return []

        closest: Any = self.messages.reshape(len(distances), -1)[row]
        return [Candidate(closest, int(distances[row])), *self._further.get(row, [])]


def random_message(C: Code, *, seed: int = 0) -> Words:
    """A uniform message."""
    return call("random_message", C, seed=seed)


def encode(C: Code, message: WordsLike, *, encoder: str = "auto") -> Words:
    """The codeword of a message, or of each row of an array.

    The result is `uint8` or `uint16` if the messages are, and that holds every symbol. Otherwise it
    is `int64`. The narrow ones are faster.
    """
    rows = Rows(message, _code(C).field, C.dimension())
    words = rows.passed_to(_encoder(C, encoder, unencodes=False).apply)
    return rows.answer(words, C.length())


def unencode(C: Code, word: WordsLike, *, encoder: str = "auto") -> Words:
    """The message of a codeword, or of each row of an array. Any other word is a `NotInCode`."""
    rows = Rows(word, _code(C).field, C.length())
    messages = rows.passed_to(_encoder(C, encoder, unencodes=True).apply)
    return rows.answer(messages, C.dimension())


def decode(
    C: Code,
    word: WordsLike,
    *,
    decoder: str = "auto",
    s: int | None = None,
    l: int | None = None,
    radius: int | None = None,
    order: int | None = None,
    erasures: ArrayLike | None = None,
    reliabilities: ArrayLike | None = None,
    encoder: str = "auto",
) -> Decoding:
    """Decodes a word, or each row of an array, on all cores.

    `decoder` is "unique", "gs", "power", "wiedemann" or "osd". `s` is the multiplicity and `l` the
    list size, or `radius` chooses them to reach so many errors. `order` is that of "osd".

    `erasures` lists the positions that all the words have lost, or is an array of truth values with
    the shape of the words. `reliabilities` has a number for each symbol, or for each bit.

    >>> C = ft.evaluation(2 * ft.Curve(ft.GF(11), "x").infinity())
    >>> result = C.decode([[1, 1, 1, 7, 1, 1, 1, 1, 0, 1, 1], [0, 1, 1, 7, 2, 9, 4, 4, 0, 3, 1]])
    >>> result.messages[0], result.decoded, result.distances
    (array([1, 0, 0]), array([ True, False]), array([ 2, -1]))
    """
    rows = Rows(word, _code(C).field, C.length())
    choice = Choice.checked(decoder, s, l, radius, order, encoder)
    erased = _erased(erasures, rows)
    prepared = _decoder(C, choice, is_soft=reliabilities is not None)

    if reliabilities is None:
        answers = rows.passed_to(prepared.decode, _positions(erased))
    else:
        prices = _prices(reliabilities, erased, rows)
        answers = rows.passed_to(prepared.decode_soft, prices.ravel(), prices.shape[-1])
    messages, distances, further = answers

    lists: dict[int, list[Candidate]] = {}
    for row, symbols, distance in further:
        message = Words._over(C.field, np.array(symbols, rows.symbols.dtype))
        lists.setdefault(row, []).append(Candidate(message, distance))

    distances = distances.reshape(rows.shape)[()]
    return Decoding(
        messages=rows.answer(messages, C.dimension()),
        decoded=distances >= 0,
        distances=distances,
        radius=prepared.radius(),
        decoder=prepared.description(),
        _further=lists,
    )


def _code(value: Any) -> Code:
    if not isinstance(value, Object._classes["Code"]):
        raise ArgumentError("expected a code")
    return cast("Code", value)


def _encoder(code: Code, kind: str, unencodes: bool) -> _native.Encoder:
    key = (text("encoder", kind), unencodes)
    if key not in code._encoders:
        code._encoders[key] = _native.Encoder(code._handle, *key)
    return code._encoders[key]


def _decoder(code: Code, choice: Choice, is_soft: bool) -> _native.Decoder:
    key = (choice, is_soft)
    if key not in code._decoders:
        code._decoders[key] = _native.Decoder(code._handle, *key)
    return code._decoders[key]


def _erased(erasures: Any, rows: Rows) -> NDArray[np.bool_]:
    """Whether each position is erased: in one row for all the words, or in one for each."""
    length = rows.symbols.shape[-1]
    given = _array("erasures", [] if erasures is None else erasures, None)

    if given.dtype == np.bool_:
        if given.shape not in [(length,), rows.symbols.shape]:
            raise ArgumentError("`erasures` must have the shape of one word, or of all")
        return given.reshape(-1, length)

    erased = np.zeros((1, length), np.bool_)
    for position in given.tolist() if given.ndim else [given.item()]:
        if natural("erasures", position) >= length:
            raise ArgumentError(f"the erasure at {position} is beyond the word")
        if erased[0, position]:
            raise ArgumentError(f"the erasure at {position} is listed twice; a mask has dtype bool")
        erased[0, position] = True
    return erased


def _positions(erased: NDArray[np.bool_]) -> list[list[int]]:
    return [row.nonzero()[0].tolist() for row in erased]


def _prices(reliabilities: Any, erased: NDArray[np.bool_], rows: Rows) -> NDArray[np.float64]:
    """A row of reliabilities for each word, with 0 at its erasures."""
    given = _array("reliabilities", reliabilities, np.float64)
    if given.ndim == 0 or given.shape[:-1] not in [(), rows.shape]:
        raise ArgumentError("`reliabilities` must have one row, or one for each word")

    width = given.shape[-1]
    count = int(np.prod(rows.shape))
    prices = np.broadcast_to(given, (*rows.shape, width)).reshape(count, width)

    # The decoder refuses a width that is no multiple of the length.
    per_symbol, rest = divmod(width, erased.shape[-1])
    is_erased = False if rest else erased.repeat(per_symbol, axis=1)
    return np.ascontiguousarray(np.where(is_erased, 0.0, prices))


def _array(name: str, value: Any, kind: type[np.float64] | None) -> NDArray[Any]:
    try:
        return np.asarray(sorted(value) if isinstance(value, set | frozenset) else value, kind)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"`{name}` must be an array of numbers") from error
