"""To SageMath and back. These run only where it is installed."""

import numpy as np
import pytest

import fftower as ft

try:
    import sage.all as sage
except ImportError:
    sage = pytest.importorskip("passagemath_singular")

LinearCode = pytest.importorskip("sage.coding.linear_code").LinearCode
EvaluationAGCode = pytest.importorskip("sage.coding.ag_code").EvaluationAGCode

FIELDS = [
    (7, None),
    (16, None),
    (16, [1, 1, 1, 1, 1]),
    (9, [1, 0, 1]),
    (3**13, None),
    (2**20, None),
]


def sage_field(order, modulus):
    return sage.GF(order, "w", modulus=modulus)


@pytest.mark.parametrize(("order", "modulus"), FIELDS)
def test_a_field_keeps_its_arithmetic(order, modulus):
    k = sage_field(order, modulus)
    K = ft.GF(k)
    assert K.to_sage() == k and ft.from_sage(k) == K

    b, c = k.gen() ** 5 + 2, k.gen() ** 11 + k.gen() + 1
    assert (K(b) * K(c) + K(b) ** 3).to_sage() == b * c + b**3
    assert K(b) * c == ft.from_sage(b * c)


@pytest.mark.parametrize(("order", "modulus"), FIELDS)
def test_a_code_comes_back_as_itself(order, modulus):
    k = sage_field(order, modulus)
    line = ft.Curve(k, "x")
    points = [k.from_integer(n) for n in (6, 2, 3, 1, 5, 4)]
    C = ft.evaluation(sage.Integer(2) * line.infinity(), places=[line.place(b) for b in points])

    theirs = C.to_sage()
    assert theirs == LinearCode(sage.matrix(k, [[b**i for b in points] for i in range(3)]))
    assert ft.from_sage(theirs) == C
    assert ft.from_sage(theirs).generator_matrix().to_sage() == theirs.generator_matrix()
    assert ft.from_sage(theirs.dual_code()) == C.dual()

    message = sage.vector(k, [k.gen(), 1, k.gen() ** 2])
    word = C.encode(message).to_sage()
    assert word == message * C.generator_matrix().to_sage() and word in theirs
    word[4] += k.gen()
    assert C.decode(word).messages.to_sage() == message
    assert C.encode([message, message]).to_sage() == C.encode(sage.matrix([message] * 2)).to_sage()


@pytest.mark.parametrize("modulus", [None, [1, 0, 1]])
def test_both_systems_make_the_same_code_on_a_curve(modulus):
    k = sage_field(9, modulus)
    below = sage.FunctionField(k, "x")
    x, Y = below.gen(), sage.PolynomialRing(below, "Y").gen()
    field = below.extension(Y**2 - x**3 - k.gen() * x - 1, "y")

    F = ft.Curve(field)
    assert F.to_sage().genus() == F.genus() == 1
    assert F is ft.Curve(k, "x").extend("y", field.polynomial())

    f = (field.gen() + k.gen()) / (x**2 + 1)
    assert ft.from_sage(f) == (F.y + k.gen()) / (F.x**2 + 1)
    assert F(ft.from_sage(f).to_sage()) == F(f)

    theirs = field.places_finite()
    values = [[k(g.evaluate(P)) for g in (field(x), field.gen())] for P in theirs]
    C = ft.evaluation(4 * F.infinity(), places=[F.place(*point) for point in values])
    assert ft.from_sage(EvaluationAGCode(theirs, field.places_infinite()[0].divisor(4))) == C


def test_a_number_of_sage_on_the_left_leaves_the_object_ours():
    F = ft.Curve(ft.GF(9), "x, y", "y^2 = x^3 + a")
    two, a = sage.Integer(2), F.field.generator

    assert (two * F.x + F.y, two / F.x, two - a) == (2 * F.x + F.y, 2 / F.x, 2 - a)
    assert isinstance(two + a, ft.Element) and isinstance(two * F.x, ft.Function)
    assert F.place(x=sage.Infinity) == F.infinity()


@pytest.mark.parametrize("options", [{}, {"name": "b_1"}, {"name": "b", "impl": "ntl"}])
def test_things_go_back_to_the_field_that_they_came_from(options):
    k = sage.GF(16, **options)
    theirs = LinearCode(sage.matrix(k, [[1, k.gen(), 0]]))
    C = ft.from_sage(theirs)

    assert C.to_sage() == theirs
    assert C.encode(sage.vector([5])).to_sage() in theirs


def test_polynomials():
    k = sage_field(8, [1, 0, 1, 1])
    X, Y, Z = sage.PolynomialRing(k, "X, Y, Z").gens()
    assert ft.Curve(X**3 * Y + Y**3 * Z + k.gen() ** 7 * Z**3 * X).count_places() == 24

    x, y = sage.PolynomialRing(k, "x, y").gens()
    F = ft.Curve(k, "x").extend("y", y**2 + y + x**3 + k.gen())
    assert F(x * y + 1) == F.x * F.y + 1
    assert F.equations == ft.Curve(k, "x, y", y**2 + y + x**3 + k.gen()).equations

    u, v = sage.PolynomialRing(sage.GF(2), "u, v").gens()
    assert ft.Curve(k, [u, v], v**2 + v + u**3).count_places() == 9
    assert ft.Curve(u.parent().ideal(v**2 + v + u**3)).count_places() == 3

    t = sage.PolynomialRing(k, "t").gen()
    assert ft.to_sage(ft.roots(t**2 + k.gen() * t)) == [0, k.gen()]
    assert ft.GF(8, "w", k.modulus()) == ft.GF(k)


def test_a_tower_with_subscripts():
    F = ft.loads(
        "field K = GF(4)\ncurve L = K(x[0])\ncurve E = L(x[1]) where x[1]^3 = x[0] + a\n"
        "curve F = E(x[2]) where x[0]*x[2]^2 + x[2] = x[1]"
    )["F"]
    f = F.x2**3 / (F.x1 + 1)
    assert F(f.to_sage()) == f
    assert ft.from_sage(F.to_sage()).genus() == F.genus()


def test_a_vector_over_another_modulus_is_refused():
    C = ft.evaluation(ft.Curve(ft.GF(16), "x").infinity())
    other = sage_field(16, [1, 0, 0, 1, 1])

    for message in [sage.vector(other, [other.gen(), 1]), [other.gen(), 1]]:
        with pytest.raises(ft.Error, match="and not over"):
            C.encode(message)
    with pytest.raises(ft.Error, match="field"):
        ft.to_sage(np.array([1, 2]))
