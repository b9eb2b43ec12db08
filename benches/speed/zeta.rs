//! L-polynomials against PARI, counts of points against another build, and the reach of the methods
//! for any curve.

use crate::call::{Call, OTHER_BUILD};
use crate::measure::{print_row, seconds, show};
use crate::peers::python;
use crate::spaces::tower_file;
use fftower::algebra::Rng;
use fftower::lang::Interpreter;
use fftower::towers::Curve;
use std::time::Instant;

/// The primes below 2^40 and 2^60.
const LARGE_PRIMES: [u64; 2] = [(1 << 40) - 87, (1 << 60) - 93];

/// The time of an elliptic curve depends on its trace, so several are timed.
const ELLIPTIC_CURVES: usize = 8;

pub(crate) fn all() {
    elliptic();
    hyperelliptic();
    counting();
    plane_curves();
}

fn tower(order: u64, equation: &str) -> String {
    format!("field K = GF({order})\ncurve F = K(x, y) where {equation}")
}

fn curve(text: &str) -> Curve {
    Interpreter::from_text(text).unwrap().curve(None).unwrap()
}

/// Prints the mean times for the curves y² = f. Ours include reading the file, and the genus.
fn against_pari(name: &str, p: u64, polynomials: &[String]) {
    let mut ours = 0.0;
    let mut theirs = Some(0.0);

    for f in polynomials {
        let text = tower(p, &format!("y^2 = {f}"));
        let l_polynomial = || curve(&text).l_polynomial().unwrap();
        ours += seconds(l_polynomial);

        let pari = python(&format!("pari_peer.py {p} {f}"));
        theirs = theirs.zip(pari["seconds"].as_f64()).map(|(a, b)| a + b);
        if let Some(answer) = pari["answer"].as_array() {
            let coefficients: Vec<_> = l_polynomial().iter().map(|a| a.to_string()).collect();
            assert_eq!(*answer, coefficients, "{text}");
        }
    }

    let count = polynomials.len() as f64;
    let peer = theirs.map_or("PARI not installed".to_owned(), |theirs| {
        format!("PARI {}, {:.1}x", show(theirs / count), theirs / ours)
    });
    print_row(name, &[show(ours / count), peer]);
}

/// A monic polynomial with random coefficients, and no spaces.
fn random_polynomial(p: u64, degree: usize, rng: &mut Rng) -> String {
    let terms = (0..degree).map(|i| format!("+{}*x^{i}", rng.below(p)));
    format!("x^{degree}{}", terms.collect::<String>())
}

fn elliptic() {
    let mut rng = Rng::new(1);
    for p in LARGE_PRIMES {
        let cubics = [(); ELLIPTIC_CURVES].map(|()| random_polynomial(p, 3, &mut rng));
        against_pari(&format!("genus 1, {} bits", p.ilog2() + 1), p, &cubics);
    }
}

fn hyperelliptic() {
    let sizes: [(u64, &[usize]); 5] = [
        (3, &[10, 20]),
        (7, &[5, 20]),
        (101, &[2, 3, 6, 10, 20]),
        (1009, &[2, 6]),
        (10_007, &[2]),
    ];

    for (p, genera) in sizes {
        for &g in genera {
            let mut rng = Rng::new(1);
            let is_smooth = |f: &String| {
                let curve = curve(&tower(p, &format!("y^2 = {f}")));
                curve.genus() == Ok(g as u64)
            };
            let mut draws = std::iter::repeat_with(|| random_polynomial(p, 2 * g + 1, &mut rng));
            let f = draws.find(is_smooth).unwrap();
            against_pari(&format!("hyperelliptic, genus {g} over GF({p})"), p, &[f]);
        }
    }
}

/// A plane curve of this degree with random coefficients, which is smooth.
fn plane_curve(p: u64, degree: u64) -> String {
    let mut rng = Rng::new(1);
    loop {
        let mut equation = format!("y^{degree}");
        for j in 0..degree {
            for i in 0..=degree - j {
                equation += &format!(" + {}*x^{i}*y^{j}", rng.below(p));
            }
        }

        let text = tower(p, &format!("{equation} = 0"));
        if curve(&text).genus() == Ok((degree - 1) * (degree - 2) / 2) {
            return text;
        }
    }
}

/// Whole processes. The limit keeps the planner from any method but counting.
fn counting() {
    let recursive = "field K = GF(2)
        curve F[0] = K(x[0])
        for i in 1..4 { curve F[i] = F[i-1](x[i]) where x[i]^2 + x[i] = x[i-1]^2 / (x[i-1] + 1) }
        let E = F[4]";
    let named = |text: String| text + "\nlet E = F";
    let cases = [
        (
            "hyperelliptic",
            101,
            3,
            named(tower(101, "y^2 = x^7 + 3*x^3 + 7*x^2 + x + 11")),
        ),
        (
            "Artin–Schreier",
            3,
            12,
            named(tower(3, "y^3 - y = x^14 + x^5 + x^2")),
        ),
        ("a tower of degree 16", 2, 20, recursive.to_owned()),
        ("plane quartic", 61, 3, named(plane_curve(61, 4))),
        ("plane sextic", 7, 7, named(plane_curve(7, 6))),
    ];

    for (name, q, r, text) in cases {
        let file = tower_file("counting", &text);
        let call = Call::new(&format!("eval {file} count_places(E,{r})"));
        let points = f64::from(q).powi(r);
        let ours = call.and("--limit operations=0").seconds();

        let mut cells = vec![format!("{} a value of x", show(ours / points))];
        if let Ok(other) = std::env::var(OTHER_BUILD) {
            let theirs = call.of_build(&other).seconds();
            cells.push(format!(
                "other build {}, {:.0}x",
                show(theirs / points),
                theirs / ours
            ));
        }
        print_row(&format!("counting, {name} over GF({q}^{r})"), &cells);
    }
}

/// One run each, beside the planner's estimate.
fn plane_curves() {
    let sizes = [
        (101, 4),
        (10_007, 4),
        (100_003, 4),
        (101, 5),
        (1009, 5),
        (31, 6),
        (101, 6),
        (7, 7),
        (13, 7),
        (2, 8),
    ];

    for (p, degree) in sizes {
        let curve = curve(&plane_curve(p, degree));
        let start = Instant::now();
        let plan = curve.zeta_plan().unwrap();
        curve.l_polynomial().unwrap();

        let time = show(start.elapsed().as_secs_f64());
        let name = format!("plane curve, genus {} over GF({p})", curve.genus().unwrap());
        print_row(
            &name,
            &[
                time,
                format!("estimate {}", show(plan.seconds)),
                plan.to_string(),
            ],
        );
    }
}
