"""The sizes past which work is refused."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from . import _native
from ._checks import natural
from .errors import ArgumentError

# A worker's own limits, once for each of its threads that runs under those of a caller.
_LOANS: list[dict[str, int]] = []
_LOCK = threading.Lock()


class Limits(dict[str, int]):
    """The limits as they are. At the end of a `with` block, the changed ones go back."""

    def __init__(self, earlier: dict[str, int]) -> None:
        super().__init__(_native.limits())
        self._earlier = earlier

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        limits(**self._earlier)


def limits(**values: int) -> Limits:
    """Changes some limits for the whole process, and gives all of them.

    They have the names of the command's `--limit`, and hold for the curves that exist already.
    `seconds` bounds each call. In a `with` statement, the change lasts for the block.

    >>> with ft.limits(points=2**30) as changed:
    ...     changed["points"] // ft.limits()["points"]
    1
    >>> ft.limits()["points"] == 2**26
    True
    """
    present = dict(_native.limits())
    for name in values:
        if name not in present:
            raise ArgumentError(f"there is no limit `{name}`; the limits are {', '.join(present)}")

    checked = {name: natural(name, value) for name, value in values.items()}
    for name, value in checked.items():
        _native.set_limit(name, value)
    return Limits({name: present[name] for name in values})


@contextmanager
def lent_limits(values: dict[str, int]) -> Iterator[None]:
    """The limits of a caller, on a worker. Its own come back when its last such block ends."""
    with _LOCK:
        own = _LOANS[0] if _LOANS else dict(limits())
        is_lent = values != own
        if is_lent:
            _LOANS.append(own)
            limits(**values)
    try:
        yield
    finally:
        if is_lent:
            with _LOCK:
                _LOANS.pop()
                if not _LOANS:
                    limits(**own)
