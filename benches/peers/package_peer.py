"""Times batches through the package fftower: `package_peer.py FILE WORDS ERRORS`.

It prints the seconds for each work as JSON.
"""

import json
import os
import sys
from collections.abc import Callable
from time import perf_counter

os.environ["RAYON_NUM_THREADS"] = "1"

import numpy as np

import fftower as ft


def seconds(work: Callable[[], object]) -> float:
    """The least time of as many runs as fit into a third of a second, and at least 3."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < 1 / 3:
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return min(times)


def main(path: str, count: int, errors: int) -> None:
    code = ft.load(path).code
    order = code.field.order()

    wide = np.random.default_rng(1).integers(order, size=(count, code.dimension()))
    messages = wide.astype(np.min_scalar_type(order - 1))
    words = code.encode(messages)
    damaged = words.add_errors(errors)
    assert (code.decode(damaged).messages == messages).all()

    report = {
        "encode": seconds(lambda: code.encode(messages)),
        "encode int64": seconds(lambda: code.encode(wide)),
        "unencode": seconds(lambda: code.unencode(words)),
        "decode clean": seconds(lambda: code.decode(words)),
        "decode": seconds(lambda: code.decode(damaged)),
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
