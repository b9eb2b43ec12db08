//! Euclid's algorithm, with the half-gcd recursion for long polynomials.
//!
//! One step of Euclid's algorithm takes the remainders (a, b) to (b, a - q·b), which is a product
//! with a 2 × 2 matrix. The plain algorithm takes O(n²) operations. But the quotients of the first
//! steps depend only on the leading terms of a and b. So the steps that halve the degree can be
//! found from the upper halves alone, by two recursive calls, and then applied as one matrix.
//! That is the half-gcd, and it takes O(M(n) log n).

use super::Poly;
use crate::field::Field;

/// From this length, a gcd takes the half-gcd in place of the plain remainder sequence.
const HALF_GCD_FROM: usize = 2048;

/// The same for the extended gcd, whose plain steps are dearer since they update the cofactors.
const EXTENDED_HALF_GCD_FROM: usize = 512;

/// Below this length, the recursion of the half-gcd ends in plain steps.
const RECURSION_FROM: usize = 256;

impl<F: Field> Poly<F> {
    /// The monic greatest common divisor; 0 if both are 0.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let mut pair = Pair::new(self.clone(), other.clone());
        while !pair.b.is_zero() {
            pair.push(&pair.a % &pair.b);
            if pair.b.len() >= HALF_GCD_FROM {
                pair = half_gcd(&pair).apply(&pair);
            }
        }
        pair.a.monic()
    }

    /// The monic least common multiple.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() {
            return self.clone();
        }

        let cofactor = self / &self.gcd(other);
        (&cofactor * other).monic()
    }

    /// `[g, u, v]` with g the monic gcd and g = u·self + v·other.
    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let field = &self.field;

        let mut pair = Pair::new(self.clone(), other.clone());
        let mut steps = Steps::none(field);
        while !pair.b.is_zero() {
            steps.take_one(&mut pair);
            if pair.b.len() >= EXTENDED_HALF_GCD_FROM {
                let more = half_gcd(&pair);
                pair = more.apply(&pair);
                steps = steps.then(&more);
            }
        }

        let scale = field.inv(&pair.a.lead()).unwrap_or_else(|| field.one());
        let gcd = pair.a.scaled(&scale);
        [gcd, steps.u.a.scaled(&scale), steps.v.a.scaled(&scale)]
    }

    /// The inverse modulo a polynomial, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        let [gcd, inverse, _] = self.extended_gcd(modulus);
        gcd.is_one().then_some(inverse)
    }

    /// Whether this is not 0 and has no repeated root in any extension.
    pub fn is_separable(&self) -> bool {
        self.gcd(&self.derivative()).is_one()
    }
}

/// The steps that take deg a > deg b to the first remainder of degree below half that of a.
fn half_gcd<F: Field>(pair: &Pair<F>) -> Steps<F> {
    let half = pair.a.len() / 2;
    if pair.a.len() < RECURSION_FROM || pair.b.len() <= half {
        return plain_steps(pair.clone(), half);
    }

    // Halving the upper halves removes a quarter of the degree.
    let mut steps = half_gcd(&pair.unshifted(half));
    let mut pair = steps.apply(pair);
    if pair.b.len() <= half {
        return steps;
    }

    // One division, however long its quotient, leaves at most a quarter to go.
    steps.take_one(&mut pair);

    // Keep twice as many terms as are still to be removed, and halve those.
    let dropped = 2 * half - pair.a.nonzero_degree();
    steps.then(&half_gcd(&pair.unshifted(dropped)))
}

/// The steps up to the first remainder of degree below `bound`, one division at a time.
fn plain_steps<F: Field>(mut pair: Pair<F>, bound: usize) -> Steps<F> {
    let mut steps = Steps::none(&pair.a.field);
    while pair.b.len() > bound {
        steps.take_one(&mut pair);
    }
    steps
}

/// Two consecutive members of a sequence: of the remainders, or of their cofactors.
#[derive(Clone)]
struct Pair<F: Field> {
    a: Poly<F>,
    b: Poly<F>,
}

impl<F: Field> Pair<F> {
    fn new(a: Poly<F>, b: Poly<F>) -> Self {
        Self { a, b }
    }

    /// (a, b) becomes (b, next).
    fn push(&mut self, next: Poly<F>) {
        self.a = std::mem::replace(&mut self.b, next);
    }

    /// (a, b) becomes (b, a - quotient·b).
    fn step(&mut self, quotient: &Poly<F>) {
        self.push(&self.a - &(quotient * &self.b));
    }

    fn unshifted(&self, n: usize) -> Self {
        Self::new(self.a.unshifted(n), self.b.unshifted(n))
    }
}

/// Some steps of Euclid's algorithm, as the columns of their matrix: they take (a, b) to a·u + b·v.
struct Steps<F: Field> {
    u: Pair<F>,
    v: Pair<F>,
}

impl<F: Field> Steps<F> {
    fn none(field: &F) -> Self {
        Self {
            u: Pair::new(Poly::one(field), Poly::zero(field)),
            v: Pair::new(Poly::zero(field), Poly::one(field)),
        }
    }

    fn apply(&self, pair: &Pair<F>) -> Pair<F> {
        Pair {
            a: &(&self.u.a * &pair.a) + &(&self.v.a * &pair.b),
            b: &(&self.u.b * &pair.a) + &(&self.v.b * &pair.b),
        }
    }

    /// These steps, followed by the `later` ones.
    fn then(&self, later: &Self) -> Self {
        Self {
            u: later.apply(&self.u),
            v: later.apply(&self.v),
        }
    }

    /// Takes one more step on `pair`, and records it.
    fn take_one(&mut self, pair: &mut Pair<F>) {
        let (quotient, remainder) = pair.a.div_rem(&pair.b);
        pair.push(remainder);

        self.u.step(&quotient);
        self.v.step(&quotient);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use crate::testing::{gf, random_poly};

    #[test]
    fn the_half_gcd_takes_the_same_steps_as_euclid() {
        // Over GF(2), quotients of degree above 1 are common.
        let k = gf(2);
        let mut rng = Rng::new(1);
        let a = &Poly::x(&k).pow(700) + &random_poly(&k, 700, &mut rng);
        let pair = Pair::new(a, random_poly(&k, 700, &mut rng));

        let fast = half_gcd(&pair).apply(&pair);
        let plain = plain_steps(pair.clone(), 350).apply(&pair);

        assert!(fast.a.degree() >= Some(350) && fast.b.degree() < Some(350));
        assert_eq!((fast.a, fast.b), (plain.a, plain.b));
    }
}
