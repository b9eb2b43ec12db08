"""Linear codes."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from . import _coding, _native, _simulation
from ._checks import instance, natural, text
from ._documents import Report
from ._field import Field
from ._language import codes, derived, weights
from ._object import OnCurve
from ._recipe import Recipe, Remembered
from ._values import from_native
from ._words import Rows, Words, add_errors
from ._workspace import are_equal, operate
from .errors import Error, NotInCode

if TYPE_CHECKING:
    from ._curve import Curve
    from ._divisor import Divisor, Place
    from ._words import WordsLike


class Code(Remembered, OnCurve):
    """A linear code, from `evaluation`, `differential`, `shifted`, `linear_code` or another code.

    `C == D` and `C <= D` compare sets of words, and `word in C` asks for one.

    >>> C = ft.evaluation(15 * ft.Curve(ft.GF(16), "x, y", "y^4 + y = x^5").infinity())
    >>> C, C <= C.dual()
    ([64, 10, >= 49] evaluation code over GF(16), True)
    >>> message = C.random_message(seed=1)
    >>> found = C.decode(C.encode(message).add_errors(26), radius=26)
    >>> bool((found.messages == message).all())
    True
    """

    designed_distance = codes.designed_distance
    order_bound = codes.order_bound
    gs_radius = codes.gs_radius
    power_radius = codes.power_radius
    beats_gv = codes.beats_gv
    information_set = codes.information_set
    ideal = codes.ideal
    systematic_subcode = codes.systematic_subcode

    dual = derived.dual
    hermitian_dual = derived.hermitian_dual
    hull = derived.hull
    schur_product = derived.schur_product
    puncture = derived.puncture
    shorten = derived.shorten
    subfield_subcode = derived.subfield_subcode
    trace_code = derived.trace_code

    minimum_distance = weights.minimum_distance
    minimum_word = weights.minimum_word
    weight_distribution = weights.weight_distribution
    distance_bounds = weights.distance_bounds
    quantum_parameters = weights.quantum_parameters

    random_message = _coding.random_message
    encode = _coding.encode
    unencode = _coding.unencode
    decode = _coding.decode
    simulate = _simulation.simulate

    @cached_property
    def _parts(self) -> tuple[int, int, str, bool]:
        return _native.code_parts(self._handle)

    @cached_property
    def _encoders(self) -> dict[tuple[str, bool], _native.Encoder]:
        return {}

    @cached_property
    def _decoders(self) -> dict[tuple[_coding.Choice, bool], _native.Decoder]:
        return {}

    @cached_property
    def field(self) -> Field:
        """The alphabet."""
        return Field._wrap(self._handle.field())

    @property
    def curve(self) -> Curve:
        """The curve of its places. A code from rows, or over a subfield, has none."""
        if not self._parts[3]:
            raise Error("the code lies on no curve over its alphabet")
        return self._curve

    @property
    def construction(self) -> str:
        """How it was made: "evaluation", "differential", "shifted" or "linear"."""
        return self._parts[2]

    def length(self) -> int:
        """The length n."""
        return self._parts[0]

    def dimension(self) -> int:
        """The dimension k."""
        return self._parts[1]

    def divisor(self) -> Divisor:
        """The divisor G that it was declared with."""
        handle = _native.code_divisor(self._handle)
        return from_native(handle, self._curve._workspace, Recipe(Code.divisor, self))

    def place(self, position: int) -> Place:
        """The place at a position, which counts from 0."""
        handle = _native.code_place(self._handle, natural("position", position))
        return from_native(handle, self._curve._workspace, Recipe(Code.place, self, position))

    def places(self) -> list[Place]:
        """The place at each position."""
        return [self.place(position) for position in range(self.length())]

    def generator_matrix(self) -> Words:
        """The codewords of the unit messages, one in each row."""
        return self._matrix(parity=False)

    def parity_check_matrix(self) -> Words:
        """A generator matrix of the dual code, as `fftower matrix --parity` prints it."""
        return self._matrix(parity=True)

    def _matrix(self, parity: bool) -> Words:
        symbols = _native.code_matrix(self._handle, parity).view(np.int64)
        return Words._over(self.field, symbols.reshape(-1, self.length()))

    def add_errors(self, word: WordsLike, t: int, *, seed: int = 0) -> Words:
        """A word with t uniform errors, or an array with t in each. Row i takes `seed + i`."""
        return add_errors(word, t, seed=seed, field=self.field)

    def info(self) -> Report:
        """The report of `fftower info`, on the code and its curve."""
        return Report(*_native.info(self._handle))

    def export(self, system: str) -> str:
        """The code as a script for "sage", "magma" or "singular", or as "latex"."""
        return _native.export(self._handle, text("system", system), self._curve.name or "F")

    def __contains__(self, word: WordsLike) -> bool:
        rows = Rows(word, self.field, self.length())
        if self.dimension() == 0:
            return not rows.symbols.any()
        try:
            self.unencode(rows.symbols)
        except NotInCode:
            return False
        return True

    def __le__(self, other: Code) -> bool:
        return operate(self, "<=", other)

    def __lt__(self, other: Code) -> bool:
        return operate(self, "<", other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._size == other._size and are_equal(self, other)

    def __hash__(self) -> int:
        return hash(self._size)

    @property
    def _size(self) -> tuple[Field, int, int]:
        return self.field, self.length(), self.dimension()

    def latex(self) -> str:
        distance = max(self.designed_distance(), 1)
        parameters = rf"[{self.length()}, {self.dimension()}, \geq {distance}]"
        return rf"{parameters} \text{{ {self.construction} code over }} {self.field.latex()}"


def generator_matrix(C: Code) -> Words:
    """The codewords of the unit messages, one in each row."""
    return instance("C", C, Code).generator_matrix()
