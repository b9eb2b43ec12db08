"""Operators, equality, hashes and pickles."""

import copy
import gc
import math
import pickle
import weakref
from fractions import Fraction

import numpy as np
import pytest
from conftest import python

import fftower as ft

NAMES = [
    "K",
    "a",
    "F",
    "F0",
    "x",
    "y",
    "G",
    "C",
    "infinity(F)",
    "places(F)",
    "places(F,3)[0]",
    "y/(x+a)",
    "value(y,places(F,3)[0])",
    "galois(F)",
    "expand(y,infinity(F),4)",
    "semigroup(infinity(F))",
    "automorphisms(F)",
    "generators(automorphisms(F))[0]",
    "dual(C)",
    "subfield_subcode(dual(C),2)",
    "divisor(F,y/x)",
    "0*G",
    "split(F)[5]",
    "linear_code(K,[[1,2]])",
]


@pytest.mark.parametrize("expression", NAMES)
def test_a_copy_is_equal_and_has_the_same_hash(hermitian, expression):
    value = hermitian.eval(expression)

    for twin in [pickle.loads(pickle.dumps(value)), copy.deepcopy(value)]:
        assert twin == value
        assert isinstance(value, list) or hash(twin) == hash(value)
    assert value != "text"
    assert value != ft.GF(3).generator


def test_objects_come_back_from_another_process_on_their_own_curves(hermitian):
    line = ft.Curve(ft.GF(9, "w", [1, 0, 1]), "u")
    E = line.extend("v", lambda v: v**2 - 1 / line.u - line.u**2)
    quotient = hermitian["F"].fixed(lambda y: y + 1)

    values = [hermitian.eval(expression) for expression in NAMES]
    values += [E, E.v / (E.u + 1), E.places(2)[0], quotient, quotient.places()[1]]
    values += [ft.evaluation(3 * E.places()[0], places=E.places()[:0:-1])]

    echo = "import pickle, sys; v = pickle.load(sys.stdin.buffer); "
    echo += "pickle.dump((v, [repr(o) for o in v]), sys.stdout.buffer)"
    back, texts = pickle.loads(python(echo, pickle.dumps(values)))
    assert texts == [repr(value) for value in values]
    assert back == values


def test_separate_pickles_meet_on_one_curve(hermitian):
    F = hermitian["F"]
    quotient = F.fixed(lambda y: y + 1)
    pickles = [pickle.dumps(value) for value in (F.y, F.infinity(), quotient.infinity())]

    program = "import pickle, sys; y, P, Q = map(pickle.loads, pickle.load(sys.stdin.buffer)); "
    program += "print(y.valuation(P), y.curve.conorm(Q) == 2*P)"
    assert python(program, pickle.dumps(pickles)) == b"-5 True\n"


def test_a_curve_whose_name_is_taken_again_is_pickled_as_itself():
    t = ft.loads("field K = GF(5)\ncurve F = K(x)\nlet f = x\ncurve F = F(y) where y^2 = x")
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).curve)"
    assert python(program, pickle.dumps(t["f"])) == b"GF(5)(x)\n"


def test_the_field_laws():
    K = ft.GF(9)
    assert len(set(K)) == len(K) == K.order() == 9
    assert [int(c) for c in K] == list(range(9))

    for b in K:
        assert b**9 == b == -b + 2 * b == 1 - (1 - b)
        assert not b or (b * (1 / b) == 1 and b**-1 == b**7)
    assert K(Fraction(1, 2)) == K(-1) == 2
    assert ft.GF(9, "w") == K != ft.GF(9, "a", [1, 0, 1])


def test_equal_functions_have_one_hash(hermitian):
    F, x, y = hermitian["F"], hermitian["x"], hermitian["y"]
    a = hermitian["a"]

    assert len({x**5, y**4 + y, F.x**5, (x**7 + x**5) / (x**2 + 1), x**5 * y / y}) == 1
    assert len({a, F(a), a * y / y}) == len({0, y - y}) == len({1, x / x}) == 1
    assert len({x, y, x + 1, y + 1, x * y, 1 / x, y / x}) == 7


def test_divisors(hermitian):
    F = hermitian["F"]
    P, Q = F.infinity(), F.place(0, 0)

    assert F.y.divisor() == 5 * (Q - P) == np.int64(5) * Q + P * -5
    assert sum([P, Q]) >= P > 0 and not P <= Q
    assert len({P, 1 * P, P + Q - Q}) == len({P - P, 0}) == 1
    assert (3 * P - Q).items() == [(Q, -1), (P, 3)]
    assert F.place(x=math.inf) == F.place(x=ft.infinity) == P
    assert F.place({F.x: 0, "y": 0}) == Q


def test_places_read_as_a_list(hermitian):
    places = hermitian["F"].places()
    listed = list(places)

    assert len(listed) == 65 and places == listed
    assert (places[-1], places[60:2:-7]) == (listed[-1], listed[60:2:-7])
    assert places[3] in places and places[3] not in places - places[3]
    with pytest.raises(IndexError):
        places[65]


def test_a_residue_in_the_constant_field_keeps_its_conjugates():
    line = ft.Curve(ft.GF(5), "x")
    P = line.place({line.x**2 + 2: 0})
    assert (line.x**2)(P) == 3
    assert (2 * (line.x**2)(P)).trace() == 2


def test_one_declaration_gives_one_curve():
    def declare():
        line = ft.Curve(ft.GF(5), "x")
        return line.extend("y", lambda y: y**2 - line.x**3 - 1)

    assert declare() is declare() is declare().parent.extend("y", "y^2 = x^3 + 1")


def test_a_curve_that_nobody_holds_is_freed():
    line = ft.Curve(ft.GF(5), "x")
    curve = line.extend("y", lambda y: y**2 - line.x**5 - line.x)
    assert curve.y.poles().degree() == 5
    assert curve.extend_constants(2).parent is line.extend_constants(2)
    assert curve.fixed(lambda y: -y).genus() == 0

    reference = weakref.ref(curve)
    del curve
    gc.collect()
    assert reference() is None


def test_things_move_along_composita_and_fixed_fields():
    line = ft.Curve(ft.GF(7), "x")
    A = line.extend("y", lambda y: y**2 - line.x)
    B = line.extend("z", lambda z: z**3 - line.x - 1)
    M = A.compositum(B)
    assert (A.y * B.z).curve is M
    assert M.conorm(B.infinity()).degree() == 2

    top = M.extend("w", lambda w: w**2 - M(B.z) - 2)
    assert top(B.z) + 2 == top.w**2

    quotient = A.fixed({A.y: -A.y})
    assert A.infinity().norm(quotient).degree() == 1
    assert M.conorm(quotient.infinity()).degree() == 6

    larger = M.extend_constants(2)
    assert larger.conorm(B.infinity()) == larger.conorm(M.conorm(B.infinity()))


def test_the_x_of_a_plane_curve_is_meant_on_it():
    t = ft.loads("field K = GF(5)\ncurve E = K(x, y) where y^2 = x^3 + 1")
    assert t["x"].divisor() == t.eval("divisor(x)") == t["E"].x.divisor()
    assert ft.evaluation([1, t["x"]]) == t.eval("evaluation([1, x])")
    assert t["E"].parent.x.poles() == t["E"].parent.infinity()


def test_a_projective_model_keeps_its_variables():
    F = ft.Curve(ft.GF(8), ["X", "Y", "Z"], "X^3*Y + Y^3*Z + Z^3*X = 0")
    cycle = F.automorphism(lambda X, Y, Z: (Y, Z, X))

    assert (F.Z, cycle.order(), F.fixed(cycle).genus()) == (1, 3, 1)
    assert pickle.loads(pickle.dumps(cycle)) == cycle
    assert (F.Y / F.X).valuation(F.place(1, 0, 0)) == 3
