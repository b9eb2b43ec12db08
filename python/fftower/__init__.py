"""Towers of function fields over finite fields, with their certificates and codes.

Objects come from a tower text, by `load` and `loads`, or from `GF` and `Curve`. Each function of
the language is a function here, and a method of its first argument. Every failure is an `Error`.

>>> import fftower as ft
>>> line = ft.Curve(ft.GF(16), "x")
>>> F = line.extend("y", lambda y: y**4 + y - line.x**5)
>>> F.genus(), ft.count_places(F)
(6, 65)
>>> ft.evaluation(15 * F.infinity())
[64, 10, >= 49] evaluation code over GF(16)
"""

from . import _native, _notebook
from ._certificate import Certificate, Theorem, prove, verify
from ._code import Code, generator_matrix
from ._coding import Candidate, Decoding, decode, encode, random_message, unencode
from ._curve import Curve
from ._divisor import Divisor, Place, Places, Semigroup
from ._documents import Picture, Report
from ._field import GF, Element, Field
from ._function import Function, Series
from ._group import Automorphism, Galois, Group
from ._language.codes import (
    beats_gv,
    designed_distance,
    differential,
    dimension,
    evaluation,
    gs_radius,
    ideal,
    information_set,
    length,
    order_bound,
    power_radius,
    shifted,
    systematic_subcode,
)
from ._language.curves import (
    class_number,
    compositum,
    count_places,
    count_points,
    degree,
    extend_constants,
    galois,
    genus,
    integral_basis,
    is_maximal,
    lpolynomial,
    newton_polygon,
    serre_bound,
)
from ._language.derived import (
    cartier_code,
    dual,
    hermitian_dual,
    hull,
    linear_code,
    puncture,
    schur_product,
    shorten,
    subfield_subcode,
    trace_code,
)
from ._language.divisors import (
    basis,
    canonical,
    conorm,
    different,
    dim,
    divisor,
    is_principal,
    poles,
    support,
    zeros,
)
from ._language.factors import coefficients, factor, gcd, is_prime, lcm, roots
from ._language.functions import (
    coordinates,
    derivative,
    expand,
    lift,
    minimal_polynomial,
    norm,
    residue,
    trace,
    uniformiser,
    valuation,
    value,
)
from ._language.jacobians import (
    a_number,
    cartier_matrix,
    class_group,
    discrete_log,
    order,
    p_rank,
    reduce,
)
from ._language.lists import all as all
from ._language.lists import any as any
from ._language.lists import product, reverse, sort, unique
from ._language.lists import sum as sum
from ._language.lists import zip as zip
from ._language.numbers import abs as abs
from ._language.numbers import binomial, ceil, element, factorial, floor, isqrt, symbol
from ._language.numbers import max as max
from ._language.numbers import min as min
from ._language.points import (
    gaps,
    infinity,
    place,
    places,
    places_over,
    presentation,
    random_place,
    semigroup,
    split,
    splitting,
)
from ._language.symmetries import (
    automorphism,
    automorphisms,
    fixed,
    generators,
    group_elements,
    group_name,
    is_isomorphic,
    isomorphism,
    orbits,
    pure_gaps,
    subgroup,
    weierstrass_places,
)
from ._language.weights import (
    distance_bounds,
    minimum_distance,
    minimum_word,
    quantum_parameters,
    weight_distribution,
)
from ._limits import limits
from ._notebook import load_ipython_extension as load_ipython_extension
from ._progress import set_progress
from ._sage import from_sage, to_sage
from ._search import Hit, Hits, IncompleteSearch, search
from ._simulation import Simulation, simulate
from ._tower import Tower, UserFunction, load, loads
from ._words import Words, add_errors
from .errors import (
    ArgumentError,
    DivisionByZero,
    Error,
    FalseAssertion,
    FileError,
    InternalError,
    LimitError,
    NoSuchEntry,
    NotInCode,
    Rejected,
    TowerWarning,
    UnknownName,
)

__version__: str = _native.VERSION

# `from fftower import *` leaves out those that would hide Python's own, such as `sum`.
__all__ = [
    "GF",
    "ArgumentError",
    "Automorphism",
    "Candidate",
    "Certificate",
    "Code",
    "Curve",
    "Decoding",
    "DivisionByZero",
    "Divisor",
    "Element",
    "Error",
    "FalseAssertion",
    "Field",
    "FileError",
    "Function",
    "Galois",
    "Group",
    "Hit",
    "Hits",
    "IncompleteSearch",
    "InternalError",
    "LimitError",
    "NoSuchEntry",
    "NotInCode",
    "Picture",
    "Place",
    "Places",
    "Rejected",
    "Report",
    "Semigroup",
    "Series",
    "Simulation",
    "Theorem",
    "Tower",
    "TowerWarning",
    "UnknownName",
    "UserFunction",
    "Words",
    "a_number",
    "add_errors",
    "automorphism",
    "automorphisms",
    "basis",
    "beats_gv",
    "binomial",
    "canonical",
    "cartier_code",
    "cartier_matrix",
    "ceil",
    "class_group",
    "class_number",
    "coefficients",
    "compositum",
    "conorm",
    "coordinates",
    "count_places",
    "count_points",
    "decode",
    "degree",
    "derivative",
    "designed_distance",
    "different",
    "differential",
    "dim",
    "dimension",
    "discrete_log",
    "distance_bounds",
    "divisor",
    "dual",
    "element",
    "encode",
    "evaluation",
    "expand",
    "extend_constants",
    "factor",
    "factorial",
    "fixed",
    "floor",
    "from_sage",
    "galois",
    "gaps",
    "gcd",
    "generator_matrix",
    "generators",
    "genus",
    "group_elements",
    "group_name",
    "gs_radius",
    "hermitian_dual",
    "hull",
    "ideal",
    "infinity",
    "information_set",
    "integral_basis",
    "is_isomorphic",
    "is_maximal",
    "is_prime",
    "is_principal",
    "isomorphism",
    "isqrt",
    "lcm",
    "length",
    "lift",
    "limits",
    "linear_code",
    "load",
    "loads",
    "lpolynomial",
    "minimal_polynomial",
    "minimum_distance",
    "minimum_word",
    "newton_polygon",
    "norm",
    "orbits",
    "order",
    "order_bound",
    "p_rank",
    "place",
    "places",
    "places_over",
    "poles",
    "power_radius",
    "presentation",
    "product",
    "prove",
    "puncture",
    "pure_gaps",
    "quantum_parameters",
    "random_message",
    "random_place",
    "reduce",
    "residue",
    "reverse",
    "roots",
    "schur_product",
    "search",
    "semigroup",
    "serre_bound",
    "set_progress",
    "shifted",
    "shorten",
    "simulate",
    "sort",
    "split",
    "splitting",
    "subfield_subcode",
    "subgroup",
    "support",
    "symbol",
    "systematic_subcode",
    "to_sage",
    "trace",
    "trace_code",
    "unencode",
    "uniformiser",
    "unique",
    "valuation",
    "value",
    "verify",
    "weierstrass_places",
    "weight_distribution",
    "zeros",
]

_notebook.register_if_in_ipython()
