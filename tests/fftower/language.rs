//! What the functions and the notations of the language give.

use crate::tower;
use fftower::lang::{self, Builtin, Interpreter, Program, Value};

/// E has 9 rational places, and its code C is [8, 3, 5]. S is a shifted code.
const FILE: &str = "field K = GF(4)
curve L = K(x)
curve E = L(y) where y^2 + y = x^3
curve B = L(z) where z^3 = x + a
let O = infinity(E)
let P = place(E, x = 0, y = 0)
code C = evaluation(3*O)
let word = encode(C, [1, 2, 3])
field N = GF(9, b)
curve T[0] = N(t[0])
for i in 1..2 { curve T[i] = T[i-1](t[i]) where t[i]^3 + t[i] = t[i-1]^3 / (t[i-1]^2 + 1) }
code S = shifted(T[2], dimension = 11)
";

/// A call of each function, with a value that can be checked by hand.
const CALLS: &[(&str, &str)] = &[
    ("degree(compositum(E, B))", "6"),
    ("genus(fixed(E, y -> y + 1))", "0"),
    ("order(automorphisms(fixed(E, y -> y + 1)))", "60"),
    ("automorphism(E, y -> y + 1)^3", "(x, y) -> (x, y + 1)"),
    ("automorphism(E, x -> a*x)(x*y)", "a*x*y"),
    ("automorphism(E, y -> y + 1)(P) == P", "false"),
    ("group_name(subgroup(E, y -> y + 1, x -> a*x))", "C6"),
    ("generators(subgroup(E, x -> a*x))", "[(x, y) -> (a*x, y)]"),
    ("length(group_elements(subgroup(E, x -> a*x)))", "3"),
    (
        "[length(X) for X in orbits(subgroup(E, x -> a*x), places(E))]",
        "[1, 1, 3, 3, 1]",
    ),
    (
        "automorphism(E, y -> y + 1) in subgroup(E, x -> a*x)",
        "false",
    ),
    ("subgroup(E, x -> a*x) == subgroup(E, x -> a^2*x)", "true"),
    ("is_isomorphic(E, fixed(E, x -> a*x))", "false"),
    (
        "length(isomorphism(fixed(E, x -> a*x), fixed(E, y -> y + 1)))",
        "1",
    ),
    (
        "[gaps(E), weierstrass_places(E), pure_gaps(P, O)]",
        "[[1], [], []]",
    ),
    ("count_places(extend_constants(E, 3))", "81"),
    ("[degree(E), degree(2*O), degree(y)]", "[2, 2, 3]"),
    ("galois(E)", "Artin-Schreier, group C2"),
    (
        "[count_points(E), count_points(E, 2), count_points(E, 3)]",
        "[9, 9, 81]",
    ),
    ("serre_bound(E)", "9"),
    ("integral_basis(E)", "[1, y]"),
    ("lpolynomial(E)", "[1, 4, 4]"),
    ("class_number(E)", "9"),
    ("is_maximal(E)", "true"),
    ("newton_polygon(E)", "[1/2, 1/2]"),
    ("length(places(E, 3))", "24"),
    ("place(E, x = infinity) == infinity(E)", "true"),
    ("length(split(E))", "8"),
    ("splitting(E, 1/x)", "[(e = 2, f = 1, d = 4)]"),
    (
        "places_over(E, x)",
        "[place(x = 0, y = 0), place(x = 0, y = 1)]",
    ),
    ("[gaps(O), semigroup(O)]", "[[1], [2, 3]]"),
    (
        "presentation(O)",
        "(generators = [x, y], orders = [2, 3], relations = [X2^2 + X1^3 + X2])",
    ),
    (
        "[zeros(E, y) == 3*P, poles(E, y) == 3*O, divisor(E, y) == 3*P - 3*O]",
        "[true, true, true]",
    ),
    ("[different(E) == 4*O, canonical(E) == 0]", "[true, true]"),
    ("support(P - 2*O) == [P, O]", "true"),
    ("conorm(E, infinity(L)) == 2*O", "true"),
    ("[dim(3*O), basis(3*O)]", "[3, [1, x, y]]"),
    (
        "[is_principal(3*P - 3*O), is_principal(P - O)]",
        "[true, false]",
    ),
    ("class_group(E)", "[3, 3]"),
    (
        "[reduce(10^15*P) == P + (10^15 - 1)*O, order(P - O)]",
        "[true, 3]",
    ),
    (
        "[discrete_log(O - P, P - O), discrete_log(0, P - O), discrete_log(6*O, 2*P)]",
        "[2, 0, 3]",
    ),
    (
        "[cartier_matrix(E), p_rank(E), a_number(E)]",
        "[[[0]], 0, 1]",
    ),
    (
        "[degree(random_place(E, 9, seed = 1)), random_place(E) == random_place(E, seed = 0)]",
        "[9, true]",
    ),
    ("[valuation(y, P), valuation(2*P - O, O)]", "[3, -1]"),
    ("expand(y, P, 4)", "t^3 + t^6 + O(t^7)"),
    ("[value(y + x + 1, P), residue(1/x, P)]", "[1, 1]"),
    ("degree(lift(E, x))", "2"),
    ("[uniformiser(P), uniformiser(O) == x/y]", "[x, true]"),
    (
        "[coordinates(value(x + a, places(L, 2)[0])), coordinates(value(1, places(L, 3)[0]))]",
        "[[a, 1], [1, 0, 0]]",
    ),
    (
        "[min(2*P - O, P + O) == P - O, max([2*P - O, P + O]) == 2*P + O, max(0, P - O) == P]",
        "[true, true, true]",
    ),
    ("[derivative(y), norm(y), trace(x*y)]", "[x^2, x^3, x]"),
    ("minimal_polynomial(y)", "[x^3, 1, 1]"),
    (
        "[length(C), dimension(C), designed_distance(C), order_bound(C)]",
        "[8, 3, 5, 5]",
    ),
    ("dimension(differential(3*O))", "5"),
    (
        "[length(shifted(T[2], dimension = 11)), dimension(systematic_subcode(S))]",
        "[54, 6]",
    ),
    (
        "[gs_radius(C, 1, 1), power_radius(C, 1), beats_gv(C)]",
        "[1, 2, true]",
    ),
    (
        "information_set(evaluation(3*O, basis = systematic))",
        "[0, 1, 2]",
    ),
    ("ideal(C)", "[y^2 + x^3 + y, x^4 + x]"),
    (
        "random_message(C, seed = 1) == random_message(C, seed = 2)",
        "false",
    ),
    (
        "linear_code(K, [[1, 2], [2, 3]])",
        "[2, 1, >= 1] linear code over GF(4)",
    ),
    (
        "generator_matrix(puncture(C, 0..4))",
        "[1 1 1, 2 3 3, 3 2 3]",
    ),
    ("dual(C) == evaluation(5*O) and hull(C) == C", "true"),
    ("hermitian_dual(evaluation(2*O)) >= evaluation(2*O)", "true"),
    ("schur_product(C, C) == evaluation(6*O)", "true"),
    ("shorten(C, [0])", "[7, 2, >= 5] evaluation code over GF(4)"),
    (
        "subfield_subcode(C, 2)",
        "[8, 1, >= 5] linear code over GF(2)",
    ),
    ("dimension(trace_code(C, 2))", "5"),
    ("cartier_code(O, 2) == cartier_code(2*O, 2)", "true"),
    ("[minimum_distance(C), distance_bounds(C)]", "[5, [5, 5]]"),
    ("length([s for s in minimum_word(C) if s != 0])", "5"),
    ("weight_distribution(C)", "[1, 0, 0, 0, 0, 24, 12, 24, 3]"),
    ("quantum_parameters(evaluation(2*O))", "[8, 4, 2]"),
    ("encode(C, [0, 1, 0])", "0 0 1 1 2 2 3 3"),
    ("unencode(C, word)", "1 2 3"),
    ("decode(C, add_errors(word, 2, seed = 1))", "[1 2 3]"),
    (
        "[sum(1..4), product(1..4), min(3, 1/2), max([3, 1/2])]",
        "[10, 24, 1/2, 3]",
    ),
    (
        "[abs(-3/2), floor(-3/2), ceil(-3/2), isqrt(17), gcd(-12, 18)]",
        "[3/2, -2, -1, 4, 6]",
    ),
    (
        "[binomial(10, 3), binomial(3, 4), binomial(3, -1), binomial(-2, 3), factorial(5)]",
        "[120, 0, 0, -4, 120]",
    ),
    (
        "[lcm(4, -6), gcd(x^3 + 1, x^2 + 1), lcm(x, x^2 + x), gcd(x, 0)]",
        "[12, x + 1, x^2 + x, x]",
    ),
    (
        "[factor(-40/3), factor(1), factor(a*x^2*(x + 1)), factor(1/(y^2 + y))]",
        "[[[2, 3], [3, -1], [5, 1]], [], [[x, 2], [x + 1, 1]], [[x, -3]]]",
    ),
    (
        "[is_prime(n) for n in [-2, 1, 2, 2^64, 2^67 - 1, 2^89 - 1, x^2 + x + a]]",
        "[false, false, true, false, false, true, true]",
    ),
    (
        "[roots(x^2*(x^3 + 1)), roots(x^2 + x + a), coefficients(a*x^2 + 1)]",
        "[[0, 1, a, a + 1], [], [1, 0, a]]",
    ),
    (
        "[sort([3, 1/2, 2]), unique([2, 1, 2]), reverse(1..3), zip(1..2, [a, x])]",
        "[[1/2, 2, 3], [2, 1], [3, 2, 1], [[1, a], [2, x]]]",
    ),
    (
        "[any([]), all([]), any([false, true]), all([false, true])]",
        "[false, true, true, false]",
    ),
    ("[symbol(a + 1), element(K, 2)]", "[3, a]"),
];

fn text_of(interpreter: &mut Interpreter, expression: &str) -> String {
    let value = interpreter.eval(expression);
    value
        .unwrap_or_else(|error| panic!("{error}"))
        .to_text()
        .unwrap()
}

#[track_caller]
fn check(file: &str, cases: &[(&str, &str)]) {
    let mut interpreter = tower(file);
    let found: Vec<String> = cases
        .iter()
        .map(|(call, _)| text_of(&mut interpreter, call))
        .collect();

    let wrong: Vec<_> = cases
        .iter()
        .zip(&found)
        .filter(|((_, expected), found)| expected != found)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_function_gives_its_value() {
    check(FILE, CALLS);

    for builtin in Builtin::all() {
        let is_called = |(call, _): &(&str, &str)| {
            let mut pieces = call.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
            pieces.any(|piece| piece.strip_suffix('(') == Some(builtin.name()))
        };
        assert!(
            CALLS.iter().any(is_called),
            "no test calls {}",
            builtin.name()
        );
    }
}

#[test]
fn a_semigroup_holds_the_sums_of_its_generators() {
    check(
        "field K = GF(9)\ncurve F = K(x, y) where y^3 + y = x^4\nlet H = semigroup(infinity(F))",
        &[
            ("[n for n in -1..7 if n in H]", "[0, 3, 4, 6, 7]"),
            (
                "[10^30 in H, 7/2 in H, 6 in [3, 4]]",
                "[true, false, false]",
            ),
            ("[H, H[1], length(H), H == [3, 4]]", "[[3, 4], 4, 2, true]"),
        ],
    );
}

#[test]
fn a_value_keeps_its_residue_field_even_where_it_lies_in_the_constants() {
    let file = "field K = GF(5)
curve F = K(x)
let Q = places_over(F, x^2 + 2)[0]
let R = places_over(F, x^3 + x + 1)[0]
let c = value(x^2, Q)
let g = 1/(x*(x^2 + 2))";
    check(
        file,
        &[
            (
                "[trace(c), norm(c), trace(2*c), trace(c^2), trace(value(x, Q)^2)]",
                "[1, 4, 2, 3, 1]",
            ),
            (
                "[c, symbol(c), c == 3, c*x, c + value(1, R)]",
                "[3, 3, true, 3*x, 4]",
            ),
            ("c + value(x, R)", "z1 + 3 where z1^3 + z1 + 1 = 0"),
            ("place(F, x = c)", "place(x = 3)"),
            // The residue theorem.
            (
                "sum([trace(residue(g, P)) for P in support(divisor(g))])",
                "0",
            ),
        ],
    );

    let value = tower(file).eval("c").unwrap();
    assert!(matches!(value, Value::Element(..)));
    assert_eq!(value.to_json_text().unwrap(), "3");
}

#[test]
fn places_and_values_can_be_written_as_other_systems_write_them() {
    check(
        "field K = GF(7)
         curve E = K(x, y) where y^2 = x^3 + 1
         let P = place(E, x = 2, y = 3)
         let f = x + y
         let u = x^2 + 4*x + 6",
        &[
            ("place(E, 2, 3) == P", "true"),
            ("place(E, infinity, infinity) == infinity(E)", "true"),
            ("place(E, x - 2 == 0, y == x + 1) == P", "true"),
            ("degree(place(E, u == 0, y == 3*x + 3))", "2"),
            (
                "[divisor(f) == divisor(E, f), degree(zeros(x)), degree(poles(y))]",
                "[true, 2, 3]",
            ),
            (
                "[f(P), f(P)^2, -f(P), x(P)/y(P), 2f(P), x*f(P)]",
                "[5, 4, 2, 3, 3, 5*x]",
            ),
        ],
    );
}

#[test]
fn what_cannot_be_read_is_refused_with_the_spelling() {
    let cases = [
        (
            "print divisor(x)",
            "`divisor(L, x)` or `divisor(E, x)` or `divisor(B, x)`",
        ),
        ("print place(E, 0)", "write place(F, x = …, y = …)"),
        ("print (x + 1)(P)", "write value(f, P)"),
        ("print 1/x(x + 1)", "write 1/(2*x) or (1/2)*x"),
        ("Q = infinity(E)", "write `let Q = …`"),
        ("M = GF(8)", "write `field M = …`"),
        ("G = L(w) where w^2 = x", "write `curve G = …`"),
        ("let G = K(w)", "write `curve F = K(w)`"),
    ];
    for (line, spelling) in cases {
        let error = lang::run(&format!("{FILE}{line}")).unwrap_err();
        assert!(error.message().contains(spelling), "{error}");
    }
}

#[test]
fn the_prompt_takes_an_assignment() {
    let mut interpreter = tower(FILE);
    let entry = Program::parse_entry("input", "Q = place(E, 0, 1)").unwrap();

    interpreter
        .run(&entry, |_| panic!("nothing is printed"))
        .unwrap();
    assert_eq!(text_of(&mut interpreter, "Q"), "place(x = 0, y = 1)");
}

#[test]
fn a_new_function_takes_no_name_from_a_stored_file() {
    check(
        "field K = GF(7)\ncurve F = K(x)\nlet n = 2^count_points(F)\nlet count_points = 2",
        &[
            ("n", "256"),
            ("count_points(x + 1)^2", "2*x^2 + 4*x + 2"),
            ("[3^count_points(5), 3^(count_points(2))]", "[45, 81]"),
        ],
    );
    check(
        "field extend_constants = GF(2)\ncurve F = extend_constants(x, y) where y^2 + y = x^3",
        &[("genus(F)", "1")],
    );
}

#[test]
fn a_fixed_field_takes_no_name_of_the_users() {
    check(
        "field K = GF(16)
         curve H = K(x, y) where y^4 + y = x^5
         let u = 3
         curve V = K(v)
         curve E = fixed(H, (x, y) -> (a^5*x, a^10*y))",
        &[
            ("u", "3"),
            (
                "[degree(lift(H, w)), degree(lift(H, u1)) > 0]",
                "[12, true]",
            ),
        ],
    );
}

#[test]
fn a_constant_extension_keeps_the_genus_and_takes_a_declared_field() {
    check(
        "field K = GF(4)
         curve F = K(x, y) where y^2 + y = a*x^5 + x
         curve G = extend_constants(F, 3)
         field L = GF(16, b)
         curve H = extend_constants(F, 2)",
        &[
            (
                "[genus(G), count_places(G) == count_points(F, 3)]",
                "[2, true]",
            ),
            ("H", "GF(16, b)(x, y) where y^2 + y + (b^2 + b)*x^5 + x = 0"),
        ],
    );
}

#[test]
fn functions_and_divisors_move_to_a_constant_extension() {
    check(
        "field K = GF(4)
         curve L = K(x)
         curve F = L(y) where y^2 + y = a*x^5 + x
         let f = (y + a)/x
         let Q = random_place(F, 6)
         field M = GF(16, b)
         curve E = extend_constants(F, 2)
         curve G = extend_constants(E, 3)",
        &[
            ("lift(E, f)", "(y + b^2 + b)/x"),
            (
                "[lift(E, a*x), lift(E, b*x), lift(E, a)]",
                "[(b^2 + b)*x, b*x, b^2 + b]",
            ),
            ("conorm(G, divisor(F, f)) == divisor(G, lift(G, f))", "true"),
            ("[degree(P) for P in support(conorm(E, Q))]", "[3, 3]"),
            ("length(support(conorm(G, Q)))", "6"),
            ("conorm(E, infinity(L)) == 2*infinity(E)", "true"),
            ("conorm(extend_constants(F, 2), Q) == conorm(E, Q)", "true"),
            ("degree(zeros(y))", "5"),
        ],
    );
}

#[test]
fn no_integer_is_rounded_on_its_way_into_json() {
    let value = Interpreter::default().eval("[2^64 - 1, 2^64 + 1]").unwrap();
    let digits = "18446744073709551617";

    assert_eq!(
        value.to_json_text().unwrap(),
        format!("[{},{digits}]", u64::MAX)
    );
    let tree = value.to_json().unwrap();
    assert_eq!(tree[0], u64::MAX);
    assert_eq!(tree[1].to_string().trim_matches('"'), digits);
}
