"""Reading and writing the user's files."""

import os
import shutil
import uuid
from pathlib import Path
from typing import TypeAlias

from . import _native
from ._checks import kind_of
from .errors import ArgumentError, FileError, LimitError

FileName: TypeAlias = str | os.PathLike[str]


def read_text(path: FileName, most_bytes: int) -> str:
    """The text of a file, in any encoding that the command reads."""
    name = path_of(path)
    try:
        with name.open("rb") as file:
            content = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise _refusal(name, error) from error

    if len(content) > most_bytes:
        raise LimitError(f"{name} is larger than the limit of {most_bytes} bytes")
    return _native.decode_text(content)


def write_text(path: FileName, text: str) -> None:
    """Replaces a file at once, so that a failure leaves the earlier one whole."""
    name = path_of(path)
    try:
        if name.exists() and not name.is_file():
            name.write_text(text, encoding="utf-8")
        else:
            _replace(name.resolve(), text)
    except (OSError, ValueError) as error:
        raise _refusal(name, error) from error


def path_of(path: FileName) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ArgumentError(f"`path` must be the name of a file, not {kind_of(path)}")
    return Path(path)


def _replace(target: Path, text: str) -> None:
    draft = target.with_name(f".fftower-{uuid.uuid4().hex}")
    try:
        draft.write_bytes(text.encode())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _refusal(name: Path, error: Exception) -> FileError:
    return FileError(f"{name}: {getattr(error, 'strerror', None) or error}")
