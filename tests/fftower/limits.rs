use crate::fftower;

const HEAD: &str = "field K = GF(101)\ncurve L = K(x)\n";

#[test]
fn work_past_a_limit_is_refused_with_the_name_of_the_limit() {
    let cases = [
        ("print x^(10^15)".to_owned(), "--limit exponent="),
        ("print 9^9^9^9".to_owned(), "--limit bits="),
        (format!("print {}1{}", "(".repeat(100_000), ")".repeat(100_000)), "nested more than"),
        (format!("print {}1", "-".repeat(100_000)), "nested more than"),
        (format!("print 2{}", "^2".repeat(100_000)), "nested more than"),
        ("for i in 1..10^15 { }".to_owned(), "--limit steps="),
        ("for i in 1..1000 { for j in 1..1000 { } }".to_owned(), "--limit steps="),
        ("let v = [1]\nfor i in 1..60 { let v = [v, v] }".to_owned(), "--limit steps="),
        ("let n = 3\nfor i in 1..60 { let n = n*n }".to_owned(), "--limit bits="),
        ("curve F = L(y) where y^2 = x^41 + 1\nprint lpolynomial(F)".to_owned(), "about 10^40"),
        ("curve F = L(y) where y^100000 = x".to_owned(), "--limit step="),
        ("curve F = L(y) where y^2 = x^1000001 + 1\nprint genus(F)".to_owned(), "--limit discriminant="),
        (
            "curve F[0] = K(x[0])\nfor i in 1..99 { curve F[i] = F[i-1](x[i]) where x[i]^10 = x[i-1] }".to_owned(),
            "--limit degree=",
        ),
        // Over x = 0 the places double their degree at each level.
        (
            "curve F[0] = K(x[0])\nfor i in 1..99 { curve F[i] = F[i-1](x[i]) where x[i]^2 = x[i-1] + 1 }".to_owned(),
            "--limit degree=",
        ),
        ("print places(L, 9)".to_owned(), "--limit places="),
        ("print count_places(L, 10^12)".to_owned(), "--limit bits="),
        ("print expand(1/(1 - x), infinity(L), 10^12)".to_owned(), "--limit terms="),
        ("print basis(10^9*infinity(L))".to_owned(), "--limit steps="),
        ("print 10^30*infinity(L)".to_owned(), "must stay below 2^40"),
        ("field K = GF(2^64)".to_owned(), "below 2^63"),
        ("field K = GF(2^31 - 1)\ncurve L = K(x)\ncode C = evaluation(infinity(L))".to_owned(), "--limit points="),
        ("#".repeat(5 << 20), "--limit file="),
    ];
    for (text, message) in cases {
        fftower(&["run", "-"], format!("{HEAD}{text}")).fails(2, message);
    }
    fftower(
        &[
            "matrix",
            "examples/hermitian.tower",
            "--set",
            "q=32",
            "--set",
            "m=20000",
        ],
        "",
    )
    .fails(2, "--limit matrix=");
}

#[test]
fn a_flag_moves_a_limit() {
    let text = format!("{HEAD}print length([i for i in 1..300000])");
    fftower(&["run", "-"], &text).fails(2, "--limit steps=");
    assert_eq!(
        fftower(&["run", "-", "--limit", "steps=10^6"], &text).ok(),
        "300000\n"
    );
    fftower(
        &["points", "examples/hermitian.tower", "--limit", "length=10"],
        "",
    )
    .fails(2, "the length of a code");
}
