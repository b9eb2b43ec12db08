"""Batches of words."""

import pickle

import numpy as np
import pytest
from conftest import HERMITIAN, command

import fftower as ft


def reed_solomon(order, length, dimension):
    line = ft.Curve(ft.GF(order), "x")
    places = [line.place(line.field.element(n)) for n in range(length)]
    return ft.evaluation((dimension - 1) * line.infinity(), places=places[::-1])


def random_messages(code, count, kind=np.int64):
    shape = (count, code.dimension())
    return np.random.default_rng(1).integers(code.field.order(), size=shape).astype(kind)


def as_lines(words):
    return "".join(" ".join(map(str, word)) + "\n" for word in words)


def test_words_are_the_commands(hermitian):
    C = hermitian["C"]
    messages = random_messages(C, 300)
    path = "/dev/stdin"
    assert as_lines(C.generator_matrix()) == command("matrix", path, text=HERMITIAN)
    assert as_lines(C.parity_check_matrix()) == command("matrix", path, "--parity", text=HERMITIAN)
    assert (C.encode(messages)[7] == hermitian.eval("encode(C, w)", w=messages[7])).all()


@pytest.mark.parametrize("order", [16, 31, 49, 256, 729, 65536, 65537, 2**40, 2**61 - 1])
def test_a_batch_is_the_product_with_the_generator_matrix(order):
    C = reed_solomon(order, 12, 4)
    K = C.field
    messages = random_messages(C, 70)
    words = C.encode(messages)

    rows = [[K.element(symbol) for symbol in row] for row in C.generator_matrix()]
    for message, word in zip(messages[::23], words[::23], strict=True):
        sums = [sum(K.element(m) * row[j] for m, row in zip(message, rows)) for j in range(12)]
        assert word.tolist() == [int(c) for c in sums]

    assert (C.unencode(words) == messages).all()
    result = C.decode(words.add_errors(4))
    assert result.decoded.all() and (result.distances == 4).all()
    assert (result.messages == messages).all()


@pytest.mark.parametrize("order", [16, 49, 256, 729])
@pytest.mark.parametrize("kind", [np.uint8, np.uint16, np.int8, np.int32, np.uint64, ">u2"])
def test_any_integers_give_the_same_words(order, kind):
    C = reed_solomon(order, 12, 4)
    messages = random_messages(C, 40) % 16
    words = C.encode(messages.astype(kind))

    assert (words == C.encode(messages)).all()
    assert (C.decode(words).messages == messages).all()
    is_narrow = kind is np.uint16 or (kind is np.uint8 and order <= 256)
    assert words.dtype == (kind if is_narrow else np.int64)


def test_a_long_batch_over_packed_digits_equals_its_words():
    C = reed_solomon(49, 12, 4)
    messages = random_messages(C, 200, np.uint8)
    assert (C.encode(messages) == [C.encode(message) for message in messages]).all()


def test_any_shape_and_layout(hermitian):
    C = hermitian["C"]
    messages = random_messages(C, 12)
    words = C.encode(messages)

    assert (C.encode(np.asfortranarray(messages))[::2] == C.encode(messages[::2])).all()
    assert (C.encode(messages.reshape(3, 4, 10)) == words.reshape(3, 4, 64)).all()
    assert (C.encode([C.field.element(m) for m in messages[0]]) == words[0]).all()
    assert (C.encode(messages.tolist()) == words).all()
    assert (C.encode(bytes(messages[0].tolist())) == words[0]).all()

    nothing = C.decode(C.encode(messages[:0]))
    assert (nothing.messages.shape, nothing.decoded.shape) == ((0, 10), (0,))


def test_a_bad_symbol_is_named_by_its_place(hermitian):
    words = np.zeros((5000, 64), np.int8)
    words[4321, 5] = -3
    with pytest.raises(ft.Error, match=r"-3 at \[4321, 5\]"):
        hermitian["C"].decode(words)


def test_a_word_outside_the_code_is_named_by_its_row(hermitian):
    words = np.zeros((5000, 64), np.uint8)
    words[4321, 5] = 1
    with pytest.raises(ft.NotInCode, match="row 4321"):
        hermitian["C"].unencode(words)


def test_failures_and_lists(hermitian):
    C = hermitian["C"]
    messages = random_messages(C, 2)
    words = C.encode(messages)
    words[0], words[1] = words[0].add_errors(26), words[1].add_errors(45)

    result = C.decode(words, radius=26)
    assert (result.decoded.tolist(), result.distances.tolist()) == ([True, False], [26, -1])
    assert (result.messages[0] == messages[0]).all() and result.candidates(1) == []
    assert words[0] not in C and C.encode(messages[0]) in C

    # This word is half of one codeword, and half of another.
    C = reed_solomon(16, 16, 2)
    found = C.decode([[0] * 16, [1] * 8 + [2] * 8], radius=9).candidates(1)
    assert [(own.message.tolist(), own.distance) for own in found] == [([1, 0], 8), ([2, 0], 8)]


def test_erasures():
    C = reed_solomon(16, 12, 4)
    messages = random_messages(C, 30)
    words = C.encode(messages)

    assert (C.decode(words * (np.arange(12) > 7), erasures=range(8)).messages == messages).all()

    erased = np.random.default_rng(2).permuted(np.tile(np.arange(12) < 8, (30, 1)), axis=1)
    assert (C.decode(words * ~erased, erasures=erased).messages == messages).all()


def test_reliabilities_lead_past_the_radius():
    C = reed_solomon(16, 12, 4)
    messages = random_messages(C, 30)
    words = C.encode(messages)
    damaged = words.add_errors(6)

    reliabilities = np.where(damaged == words, 1.0, 0.1)
    assert (C.decode(damaged, reliabilities=reliabilities).messages == messages).all()

    found = C.decode(damaged, reliabilities=np.ones(48), erasures=damaged != words)
    assert (found.messages == messages).all() and not found.distances.any()


def test_a_list_of_places_keeps_its_order():
    line = ft.Curve(ft.GF(7), "x")
    places = [line.place(n) for n in (5, 2, 3)]

    assert ft.evaluation(line.infinity(), places=places).places() == places
    assert ft.evaluation(line.infinity(), places, "sorted").encode([0, 1]).tolist() == [2, 3, 5]
    assert ft.evaluation([1, line.x], iter(places)).encode([0, 1]).tolist() == [5, 2, 3]


def test_words_behave_as_arrays(hermitian):
    words = hermitian["C"].generator_matrix()

    assert type(words + 1) is type(words == 0) is np.ndarray
    assert isinstance(words.max(), np.integer)
    assert pickle.loads(pickle.dumps(words[2:])).field == hermitian["K"]
    assert ft.linear_code(words.field, words) == hermitian["C"]
