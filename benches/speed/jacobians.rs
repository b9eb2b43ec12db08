//! Arithmetic on divisor classes, and the Cartier operator.

use crate::measure::{Comparison, print_row, seconds, show};
use crate::peers::{field_on, python};
use fftower::algebra::{FiniteField, Gf, Rng};
use fftower::towers::{Curve, Function};
use itertools::iproduct;

/// One reading of the clock covers this many additions.
const ADDITIONS: usize = 10;

pub(crate) fn all() {
    against_sagemath();
    growth();
    cartier();
}

fn klein(k: Gf) -> Curve {
    let line = Curve::rational(k, "x");
    let x = &line.x();
    let curve = line.adjoin("y", |y| x.power(3) * y + y.power(3) + x);
    curve.unwrap()
}

fn hyperelliptic(k: Gf, genus: i64) -> Curve {
    let line = Curve::rational(k, "x");
    let x = &line.x();
    let f = x.power(2 * genus + 1) + 3 * x.power(3) + 7 * x.power(2) + x + 11;
    line.adjoin("y", |y| y.power(2) - f).unwrap()
}

/// A plane curve with random coefficients.
fn plane(order: u64, degree: i64) -> Curve {
    let k = Gf::new(order).unwrap();
    let line = Curve::rational(k, "x");
    let x = &line.x();
    let mut rng = Rng::new(1);

    let equation = |y: &Function| {
        let mut sum = y.power(degree);
        for (i, j) in iproduct!(0..=degree, 0..degree).filter(|(i, j)| i + j <= degree) {
            sum = sum + k.random(&mut rng) * x.power(i) * y.power(j);
        }
        sum
    };
    line.adjoin("y", equation).unwrap()
}

/// The time of a step in the Fibonacci sequence of two random classes.
fn addition_seconds(curve: &Curve) -> f64 {
    let jacobian = curve.jacobian().unwrap();
    let mut rng = Rng::new(1);
    let mut a = jacobian.random_class(&mut rng).unwrap();
    let mut b = jacobian.random_class(&mut rng).unwrap();

    let steps = || {
        for _ in 0..ADDITIONS {
            let sum = a.add(&b).unwrap();
            a = std::mem::replace(&mut b, sum);
        }
    };
    seconds(steps) / ADDITIONS as f64
}

fn against_sagemath() {
    for order in [8, 101] {
        let comparison = Comparison {
            work: &format!("adding on the Klein quartic over GF({order}), SageMath"),
            peer_seconds: python(&format!("sage_peer.py klein {order}"))["add_s"].as_f64(),
            target: 1000.0,
        };
        comparison.print(|isa| addition_seconds(&klein(field_on(isa, order))));
    }

    for (p, genus) in [(101, 3), (101, 20), ((1 << 61) - 1, 2)] {
        let comparison = Comparison {
            work: &format!("adding in genus {genus} over GF({p}), Cantor's method in SageMath"),
            peer_seconds: python(&format!("sage_peer.py cantor {p} {genus}"))["add_s"].as_f64(),
            target: 1.0,
        };
        comparison.print(|isa| addition_seconds(&hyperelliptic(field_on(isa, p), genus)));
    }
}

fn growth() {
    for (order, degree) in [(10009, 4), (101, 5), (7, 7), (101, 10)] {
        let curve = plane(order, degree);
        let setup = seconds(|| plane(order, degree).jacobian().unwrap());

        let cells = [
            format!("genus {}", curve.genus().unwrap()),
            format!("set-up {}", show(setup)),
            format!("addition {}", show(addition_seconds(&curve))),
        ];
        print_row(&format!("degree {degree} over GF({order})"), &cells);
    }
}

fn cartier() {
    for (order, degree) in [(7, 7), (101, 10), (10009, 4), (100_003, 4)] {
        let time = seconds(|| plane(order, degree).p_rank().unwrap());
        let name = format!("p-rank, degree {degree} over GF({order})");
        print_row(&name, &[show(time)]);
    }
}
