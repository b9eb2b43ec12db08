"""Certificates, and what the checker makes of them."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING, Any

from . import _latex, _native
from ._checks import instance, text
from ._files import FileName, read_text, write_text
from ._values import frozen_by_name, to_native_by_name
from ._workspace import Workspace, joined, workspaces_of
from .errors import ArgumentError

if TYPE_CHECKING:
    from ._tower import Tower


class Certificate:
    """Some claims about one curve, with their proof. `prove` makes one, and `verify` checks it.

    `Certificate(text)` reads the JSON of `fftower prove`. Until it is verified, it proves nothing.

    >>> E = ft.Curve(ft.GF(4), "x, y", "y^2 + y = x^3")
    >>> certificate = ft.prove("genus(E)", "is_maximal(E)", E=E)
    >>> certificate.claims[0]
    {'query': 'genus(E)', 'value': 1}
    >>> certificate.verify().statement.splitlines()[0]
    'E has genus 1.'
    """

    def __init__(self, as_json: str) -> None:
        self._json = text("as_json", as_json)
        _native.read_certificate(self._json)

    @staticmethod
    def load(path: FileName) -> Certificate:
        """The certificate in a file."""
        return Certificate(read_text(path, _native.LONGEST_CERTIFICATE))

    def save(self, path: FileName) -> None:
        """Writes the file that `fftower verify` reads."""
        write_text(path, self._json)

    def to_json(self) -> str:
        """The text of that file."""
        return self._json

    @property
    def format(self) -> int:
        """The version of the format."""
        return json.loads(self._json)["format"]

    @property
    def claims(self) -> list[dict[str, Any]]:
        """The `query` and the `value` of each claim."""
        content = json.loads(self._json)
        return content["claims"] if "claims" in content else [content["claim"]]

    def verify(self, against: Tower | None = None) -> Theorem:
        """The theorem that the checker finds proved. If it finds none, this raises `Rejected`.

        With `against`, the certificate must also speak of that tower's curve and objects.
        """
        if against is not None:
            from ._tower import Tower

            return instance("against", against, Tower)._verify(self)
        return Theorem(self.claims, *_native.verify(self._json))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        return json.loads(self._json) == json.loads(other._json)

    def __hash__(self) -> int:
        return hash(tuple(claim["query"] for claim in self.claims))

    def __repr__(self) -> str:
        claims = [f"{own['query']} = {json.dumps(own['value'])}" for own in self.claims]
        return f"<certificate of {len(self._json)} bytes that claims {', '.join(claims)}>"


class Theorem:
    """What a verified certificate proves, in the checker's words."""

    def __init__(
        self, claims: list[dict[str, Any]], as_json: str, latex: str, sentences: list[str]
    ) -> None:
        self._claims = claims
        self._parts: dict[str, Any] = json.loads(as_json)
        self._document = latex
        self._sentences = sentences

    @property
    def statement(self) -> str:
        """The claims in words, one to a line. Printing the theorem adds what they speak of."""
        return self._parts["statement"]

    @property
    def claims(self) -> list[dict[str, Any]]:
        """The `query` and the `value` of each claim."""
        return self._claims

    def latex(self) -> str:
        """A proposition for a paper, with a table of the witness's places as its proof."""
        return self._document

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Theorem) and self._parts == other._parts

    def __hash__(self) -> int:
        return hash(self.statement)

    def __repr__(self) -> str:
        return self._parts["text"].rstrip("\n")

    def _repr_markdown_(self) -> str:
        parts = self._parts
        opening = f"Let `K = {parts['field']}`"
        if parts.get("generator"):
            opening += f" with `{parts['generator']}`"
        opening += f", and let `{parts['curve']} = K({', '.join(parts['variables'])})`"
        if parts["equations"]:
            opening += " where " + ", ".join(f"`{own} = 0`" for own in parts["equations"])

        sentences = [f"{opening}.", *self._sentences]
        return "**Verified.** " + "  \n".join(map(_with_formulas, sentences))


def prove(*claims: str, **objects: Any) -> Certificate:
    """One certificate for some claims, such as "genus(F)". The keywords give the names values.

    A tower's own `prove` knows the names of its text.
    """
    named = frozen_by_name(objects)
    interpreter = joined(Workspace().interpreter, workspaces_of(named.values()))
    as_json, _ = interpreter.certify(claim_texts(claims), to_native_by_name(named))
    return Certificate(as_json)


def verify(certificate: Certificate | FileName, against: Tower | None = None) -> Theorem:
    """Checks a certificate, its JSON, or its file. See `Certificate.verify`."""
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        certificate = Certificate(certificate)
    elif isinstance(certificate, str | os.PathLike):
        certificate = Certificate.load(certificate)
    return instance("certificate", certificate, Certificate).verify(against)


def claim_texts(claims: tuple[Any, ...]) -> list[str]:
    """The claims of a call, which may also have come as one list."""
    listed = claims[0] if len(claims) == 1 and isinstance(claims[0], list | tuple) else claims
    if not all(isinstance(claim, str) for claim in listed):
        raise ArgumentError('a claim is a text, as in prove("genus(F)", F=F)')
    return [text("claim", claim) for claim in listed]


def _with_formulas(sentence: str) -> str:
    """Markdown for a sentence whose formulas stand between backticks."""
    pieces = sentence.split("`")
    pieces[1::2] = [f"${_latex.formula(piece)}$" for piece in pieces[1::2]]
    return "".join(pieces)
