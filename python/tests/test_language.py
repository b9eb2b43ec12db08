"""Every function of the language is there, and gives the language's answer."""

import collections.abc
import inspect
import re
import types
import typing
from fractions import Fraction

import numpy as np
import pytest

import fftower as ft
from fftower import _native

TOWER = """
field K = GF(4)
curve L = K(x)
curve F = L(y) where y^2 + y = x^3
curve B = L(z) where z^3 = x + 1
curve H = L(v) where v^2 + v = x^5
curve T[0] = K(t[0])
for i in 1..2 {
  curve T[i] = T[i-1](t[i]) where t[i]^2 + t[i] = t[i-1]^2 / (t[i-1] + 1)
}
let P = infinity(F)
let Q = place(F, 0, 0)
let R = places(H, 2)[0]
let D = Q - P
let G = 4*P
let f = y/x
let p = x^3 + 1
let g = automorphism(F, y -> y + 1)
let A = automorphisms(H)
let U = subgroup(F, g)
let c = value(v, R)
let S = places(F)
let N = [3, 1, 2, 1]
let W = [true, false]
let rows = [[1, 0, 2], [0, 1, 3]]
let half = -7/2
let three = 3
let one = 1
let two = 2
let both = [0, 1]
let Z = T[2]
code C = evaluation(G)
code E = evaluation(2*P, basis = systematic)
code X = shifted(T[2], k = 2, dimension = 2)
let m = random_message(C)
let w = encode(C, m)
"""

# The arguments of each function, as names of that text.
CALLS = """
compositum F B; fixed F g; extend_constants F two; degree F; genus F; galois F; count_places F two;
count_points F two; serre_bound F; integral_basis F; lpolynomial F; class_number F; is_maximal F;
newton_polygon F; places F three; place F one a; infinity F; random_place F three; split F;
splitting F x; places_over F x; gaps P; semigroup P; presentation P; zeros F f; poles F f;
divisor F f; different F; canonical F; support D; conorm F D; dim G; basis G; is_principal D;
class_group F; reduce D; order D; discrete_log D D; cartier_matrix H; p_rank H; a_number H;
automorphisms H; automorphism; subgroup F g; generators A; group_elements U; group_name U;
orbits U S; is_isomorphic F B; isomorphism H H; weierstrass_places H; pure_gaps P Q; valuation f P;
expand f P three; uniformiser P; value f Q; residue f P; coordinates c; lift F x; derivative f;
norm f; trace f; minimal_polynomial f; evaluation G; differential G; shifted; systematic_subcode X;
length C; dimension C; designed_distance C; order_bound C; gs_radius C one two; power_radius C two;
beats_gv C; information_set E; ideal C; random_message C; encode C m; unencode C w;
add_errors w two; decode; linear_code K rows; dual C; hermitian_dual C; hull C; schur_product C E;
puncture C both; shorten C both; subfield_subcode C two; trace_code C two; cartier_code G two;
generator_matrix C; minimum_distance C; minimum_word C; weight_distribution C; distance_bounds C;
quantum_parameters E; sum S; product N; min D G; max D G; abs half; floor half; ceil half;
isqrt three; binomial three two; factorial three; symbol a; element K three; sort N; unique N;
reverse N; zip N N; any W; all W; gcd p x; lcm p x; factor p; is_prime p; roots p; coefficients p
"""
ARGUMENTS = {words[0]: words[1:] for words in map(str.split, CALLS.split(";"))}
BUILTINS = [name for name, _ in _native.builtins()]


@pytest.fixture(scope="module")
def tower():
    return ft.loads(TOWER)


def test_the_two_lists_of_functions_are_equal():
    own = {"GF", "load", "loads", "prove", "verify", "search", "simulate", "limits"}
    own |= {"set_progress", "from_sage", "to_sage", "load_ipython_extension"}
    exported = {name for name, value in vars(ft).items() if inspect.isfunction(value)}

    assert exported - own == set(BUILTINS) == set(ARGUMENTS)


@pytest.mark.parametrize(("name", "signature"), _native.builtins())
def test_each_option_is_a_keyword(name, signature):
    options = set(re.findall(r"(\w+) = …", signature)) - {"x"}
    assert options <= set(inspect.signature(getattr(ft, name)).parameters)


@pytest.mark.parametrize("name", [name for name in ARGUMENTS if ARGUMENTS[name]])
def test_a_function_and_its_method_give_the_answer_of_the_language(tower, name):
    arguments = [tower[argument] for argument in ARGUMENTS[name]]
    written = f"{name}({', '.join(ARGUMENTS[name])})"
    if name == "cartier_matrix":
        written = f"[[symbol(c) for c in row] for row in {written}]"

    function = getattr(ft, name)
    result = function(*arguments)
    assert is_same(result, tower.eval(written))
    assert fits(result, return_type(function))

    first, *others = arguments
    if type(first).__module__.startswith("fftower"):
        assert is_same(getattr(first, name)(*others), result)


def test_the_functions_that_take_more_than_values(tower):
    F, C, y = tower["F"], tower["C"], tower["y"]

    for written in [{y: y + 1}, {"y": y + 1}, lambda y: y + 1, lambda x, y: (x, y + 1)]:
        assert F.automorphism(written) == tower["g"]
    assert F.subgroup([{y: y + 1}]) == tower["U"]

    assert tower["Z"].shifted(dimension=2) == tower["X"]
    assert (C.decode(tower["w"]).messages == tower.eval("decode(C, w)")[0]).all()
    assert ft.sort(["bb", "c", "a"], key=len) == ["c", "a", "bb"]


def test_a_name_of_the_text_hides_no_method():
    t = ft.loads("field K = GF(5)\ncurve F = K(x)\nlet dual = 2\ncode C = evaluation(infinity(F))")
    assert t["C"].dual().dimension() == 3


def test_numbers_are_pythons_at_any_size():
    t = ft.loads("param n = 1", n=-(3**9000))
    assert t.eval("n") == -(3**9000)
    assert t.eval("[1/2, 2..4, true]") == [Fraction(1, 2), range(2, 5), True]
    assert ft.isqrt(10**10000) == 10**5000
    assert ft.binomial(np.int8(5), np.uint64(2)) == 10


def is_same(first, second):
    """A call makes its own curve, so curves are compared by their invariants."""
    if isinstance(first, ft.Curve):
        return (first.degree(), first.genus()) == (second.degree(), second.genus())
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second)
    return first == second


def return_type(function):
    names = vars(collections.abc) | vars(typing) | vars(ft) | {"Fraction": Fraction}
    annotation = function.__annotations__["return"]
    return eval(annotation, names)


def fits(value, annotation):
    origin = typing.get_origin(annotation)
    parts = typing.get_args(annotation)
    if origin is types.UnionType:
        return any(fits(value, part) for part in parts)
    if origin is None:
        return annotation is typing.Any or isinstance(value, annotation)

    members = value.values() if isinstance(value, dict) else value
    return isinstance(value, origin) and all(fits(member, parts[-1]) for member in members)
