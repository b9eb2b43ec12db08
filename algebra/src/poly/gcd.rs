//! Euclid's algorithm, with the half-gcd recursion for long polynomials.

use super::Poly;
use crate::Field;

/// From this length the recursion beats the plain remainder sequence.
const HALF_GCD_FROM: usize = 2048;

/// The product of the matrices of some steps of Euclid's algorithm.
struct Steps<F: Field>([[Poly<F>; 2]; 2]);

impl<F: Field> Steps<F> {
    fn none(field: &F) -> Self {
        Self([
            [Poly::one(field), Poly::zero(field)],
            [Poly::zero(field), Poly::one(field)],
        ])
    }

    fn apply(&self, [a, b]: [&Poly<F>; 2]) -> [Poly<F>; 2] {
        self.0.each_ref().map(|[u, v]| &(u * a) + &(v * b))
    }

    fn then(&self, later: &Self) -> Self {
        let [[a, c], [b, d]] = [0, 1].map(|j| later.apply([&self.0[0][j], &self.0[1][j]]));
        Self([[a, b], [c, d]])
    }

    /// One more division.
    fn advance(&mut self, pair: &mut [Poly<F>; 2]) {
        let (quotient, rest) = pair[0].div_rem(&pair[1]);
        pair[0] = rest;
        self.0[0] = [0, 1].map(|j| &self.0[0][j] - &(&quotient * &self.0[1][j]));
        pair.swap(0, 1);
        self.0.swap(0, 1);
    }

    /// The steps that take deg a > deg b to the first remainder of degree below half that of a.
    fn halve([a, b]: [&Poly<F>; 2]) -> Self {
        let (half, mut steps) = (a.len() / 2, Self::none(&a.field));
        let mut pair = [a.clone(), b.clone()];
        if a.len() >= HALF_GCD_FROM / 8 && b.len() > half {
            steps = Self::halve([&a.unshifted(half), &b.unshifted(half)]);
            pair = steps.apply([a, b]);
            if pair[1].len() > half {
                steps.advance(&mut pair);
                let cut = 2 * half + 1 - pair[0].len();
                return steps.then(&Self::halve([
                    &pair[0].unshifted(cut),
                    &pair[1].unshifted(cut),
                ]));
            }
        }
        while pair[1].len() > half {
            steps.advance(&mut pair);
        }
        steps
    }
}

impl<F: Field> Poly<F> {
    /// The monic greatest common divisor; 0 if both are 0.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            let rest = &a % &b;
            [a, b] = if rest.len() < HALF_GCD_FROM {
                [b, rest]
            } else {
                Steps::halve([&b, &rest]).apply([&b, &rest])
            };
        }
        a.monic()
    }

    /// The monic least common multiple.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() {
            self.clone()
        } else {
            (&(self / &self.gcd(other)) * other).monic()
        }
    }

    /// `[g, u, v]` with g the monic gcd and g = u·self + v·other.
    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let (mut steps, mut pair) = (Steps::none(&self.field), [self.clone(), other.clone()]);
        while !pair[1].is_zero() {
            steps.advance(&mut pair);
            if pair[1].len() >= HALF_GCD_FROM / 4 {
                let more = Steps::halve(pair.each_ref());
                (pair, steps) = (more.apply(pair.each_ref()), steps.then(&more));
            }
        }
        let scale = self
            .field
            .inv(&pair[0].lead())
            .unwrap_or_else(|| self.field.one());
        [&pair[0], &steps.0[0][0], &steps.0[0][1]].map(|f| f.scaled(&scale))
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
