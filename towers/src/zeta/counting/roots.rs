//! The roots of a polynomial of small degree over a [`LogField`] of order Q.
//!
//! The distinct roots of f are those of gcd(y^Q - y, f), and [`powers`](super::powers) supplies y^Q
//! modulo f. Cantor and Zassenhaus's method then separates the roots.
//!
//! A polynomial is a list of coefficients from the constant term up, with no 0 at its end. The
//! lists are reused, since this runs once for each point.

use super::logarithms::{Log, LogField};
use std::mem::swap;

impl LogField {
    /// The value of a polynomial, by Horner's rule.
    #[inline]
    pub(super) fn evaluate(&self, f: &[Log], x: Log) -> Log {
        let terms = f.iter().rev();
        terms.fold(Log::ZERO, |sum, &c| self.add(self.mul(sum, x), c))
    }

    /// `dst += factor · src`.
    #[inline]
    pub(super) fn add_multiple(&self, dst: &mut [Log], factor: Log, src: &[Log]) {
        if factor == Log::ZERO {
            return;
        }
        for (a, &b) in dst.iter_mut().zip(src) {
            *a = self.add(*a, self.mul(factor, b));
        }
    }

    /// Replaces `a` by its remainder modulo f, which is not 0.
    fn reduce(&self, a: &mut Vec<Log>, f: &[Log]) {
        let (&lead, tail) = f.split_last().expect("the modulus is not 0");
        let minus_lead = self.neg(lead);

        while a.len() > tail.len() {
            let top = a.pop().expect("it is longer than something");
            let offset = a.len() - tail.len();
            self.add_multiple(&mut a[offset..], self.div(top, minus_lead), tail);
        }
        trim(a);
    }

    /// Sets `product` to a·b modulo f.
    fn multiply(&self, product: &mut Vec<Log>, a: &[Log], b: &[Log], f: &[Log]) {
        set_to_zeros(product, (a.len() + b.len()).saturating_sub(1));
        for (i, &c) in a.iter().enumerate() {
            self.add_multiple(&mut product[i..], c, b);
        }
        self.reduce(product, f);
    }

    /// Replaces `a` by gcd(a, b), and spoils `b`.
    fn gcd(&self, a: &mut Vec<Log>, b: &mut Vec<Log>) {
        while !b.is_empty() {
            self.reduce(a, b);
            swap(a, b);
        }
    }

    /// Adds c·y^degree.
    fn add_term(&self, f: &mut Vec<Log>, c: Log, degree: usize) {
        if f.len() <= degree {
            f.resize(degree + 1, Log::ZERO);
        }
        f[degree] = self.add(f[degree], c);
        trim(f);
    }

    /// Sets `derivative` to that of f.
    pub(super) fn differentiate(&self, derivative: &mut Vec<Log>, f: &[Log]) {
        derivative.clear();
        let mut exponent = Log::ZERO;
        for &c in &f[1..] {
            exponent = self.add(exponent, Log::ONE);
            derivative.push(self.mul(exponent, c));
        }
        trim(derivative);
    }
}

fn trim(f: &mut Vec<Log>) {
    while f.last() == Some(&Log::ZERO) {
        f.pop();
    }
}

fn set_to_zeros(f: &mut Vec<Log>, len: usize) {
    f.clear();
    f.resize(len, Log::ZERO);
}

/// Room for the polynomials of one root finding.
#[derive(Default)]
pub(super) struct RootFinder {
    power: Vec<Log>,
    spare: Vec<Log>,
    /// The product of the distinct linear factors of f.
    split_part: Vec<Log>,
}

impl RootFinder {
    /// The number of roots of f, from y^Q modulo f. `None` if one of them is multiple.
    pub(super) fn count(
        &mut self,
        k: &LogField,
        f: &[Log],
        y_to_the_order: impl Iterator<Item = Log>,
    ) -> Option<usize> {
        self.power.clear();
        self.power.extend(y_to_the_order);
        k.add_term(&mut self.power, k.neg(Log::ONE), 1);

        f.clone_into(&mut self.split_part);
        k.gcd(&mut self.split_part, &mut self.power);
        let count = self.split_part.len() - 1;
        if count == 0 {
            return Some(0);
        }

        k.differentiate(&mut self.power, f);
        self.spare.clone_from(&self.split_part);
        k.gcd(&mut self.power, &mut self.spare);
        (self.power.len() == 1).then_some(count)
    }

    /// Appends the roots that [`Self::count`] has just counted.
    pub(super) fn list(&mut self, k: &LogField, roots: &mut Vec<Log>) {
        let split_part = std::mem::take(&mut self.split_part);
        self.separate(k, &split_part, 0, roots);
        self.split_part = split_part;
    }

    /// Sets `power` to base^exponent modulo f, for a linear base and a positive exponent.
    fn raise(&mut self, k: &LogField, base: &[Log], exponent: u64, f: &[Log]) {
        base.clone_into(&mut self.power);
        for bit in (0..exponent.ilog2()).rev() {
            k.multiply(&mut self.spare, &self.power, &self.power, f);
            if exponent >> bit & 1 == 1 {
                k.multiply(&mut self.power, base, &self.spare, f);
            } else {
                swap(&mut self.power, &mut self.spare);
            }
        }
    }

    /// Appends the roots of a product f of distinct linear factors. The elements before the index
    /// `first` are known not to tell them apart.
    fn separate(&mut self, k: &LogField, f: &[Log], first: usize, roots: &mut Vec<Log>) {
        match *f {
            [_] => return,
            [constant, lead] => return roots.push(k.neg(k.div(constant, lead))),
            _ => {}
        }

        for index in first..k.order() as usize {
            let mut factor = f.to_vec();
            self.vanish_on_half_the_field(k, Log::at_index(index), f);
            k.gcd(&mut factor, &mut self.power);

            if 1 < factor.len() && factor.len() < f.len() {
                self.separate(k, &factor, index + 1, roots);
                return self.separate(k, &exact_quotient(k, f, &factor), index + 1, roots);
            }
        }
        unreachable!("some element tells two roots apart");
    }

    /// Sets `power` to (y + c)^((Q-1)/2) - 1, or to the trace of c·y in characteristic 2, modulo f.
    fn vanish_on_half_the_field(&mut self, k: &LogField, c: Log, f: &[Log]) {
        if k.characteristic != 2 {
            self.raise(k, &[c, Log::ONE], k.units() / 2, f);
            return k.add_term(&mut self.power, k.neg(Log::ONE), 0);
        }

        self.power.clear();
        for _ in 0..k.degree {
            k.multiply(&mut self.spare, &self.power, &self.power, f);
            swap(&mut self.power, &mut self.spare);
            k.add_term(&mut self.power, c, 1);
        }
    }
}

fn exact_quotient(k: &LogField, f: &[Log], factor: &[Log]) -> Vec<Log> {
    let degree = factor.len() - 1;
    let mut rest = f.to_vec();
    let mut quotient = vec![Log::ZERO; f.len() - degree];

    for i in (0..quotient.len()).rev() {
        quotient[i] = k.div(rest[i + degree], factor[degree]);
        k.add_multiple(&mut rest[i..], k.neg(quotient[i]), factor);
    }
    quotient
}

#[cfg(test)]
mod tests {
    use super::super::powers::Moduli;
    use super::*;
    use crate::{Budget, Result};
    use fftower_algebra::Rng;
    use itertools::Itertools;

    #[test]
    fn the_roots_are_those_that_trial_finds() -> Result<()> {
        let mut rng = Rng::new(1);
        let mut finder = RootFinder::default();

        for (p, degree) in [(2, 1), (2, 4), (3, 1), (3, 3), (13, 1), (5, 2)] {
            let k = LogField::get(p, degree, &Budget::default())?;
            for len in (2..8).cycle().take(300) {
                let lower = (0..len).map(|_| Log::at_index(rng.below(k.order()) as usize));
                let f = lower.chain([k.unit(1)]).collect_vec();

                let mut derivative = Vec::new();
                k.differentiate(&mut derivative, &f);
                let is_root = |f: &[Log], y: Log| k.evaluate(f, y) == Log::ZERO;
                let expected = k.elements().filter(|&y| is_root(&f, y)).collect_vec();
                let are_simple = expected.iter().all(|&y| !is_root(&derivative, y));
                let power = Moduli::new(&k, &f, len).y_to_the_order();
                let count = finder.count(&k, &f, power.iter().map(|row| row[0]));
                assert_eq!(count, are_simple.then_some(expected.len()));

                let mut roots = Vec::new();
                finder.list(&k, &mut roots);
                roots.sort_by_key(|root| root.index());
                assert_eq!(roots, expected);
            }
        }
        Ok(())
    }
}
