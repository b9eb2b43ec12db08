//! Writing a form Σ P_s(x)·dx/(F^s·y^k) in the basis x^i·dx/y^k, i < d - 1, modulo exact forms.
//!
//! Since dy/y = dF/(m·F), two kinds of exact forms do it:
//!
//! - d(S/(F^(s-1)·y^k)) shows that S·F'/F^s is equivalent to m·S'/((k + m·(s - 1))·F^(s-1)). Every
//!   numerator is Q·F + S·F', because F is squarefree, and so the pole falls by one.
//! - d(x^n·F/y^k) shows that m·n·x^(n-1)·F + (m - k)·x^n·F' is equivalent to 0, and so the degree
//!   falls by one.
//!
//! A polynomial is a list of coefficients from the constant term up, which may end in zeros.

use crate::zeta::p_adic::{Reciprocal, Ring};
use fftower_algebra::{Gf, Poly};

type Polynomial<R> = Vec<<R as Ring>::Elem>;

/// Arithmetic modulo the monic polynomial F of degree d.
pub(super) struct BranchLocus<'a, R: Ring> {
    ring: &'a R,
    f: Polynomial<R>,
    derivative: Polynomial<R>,
    /// 1/F' modulo F.
    inverse_of_derivative: Polynomial<R>,
}

impl<'a, R: Ring> BranchLocus<'a, R> {
    /// `residue` is F modulo p.
    pub(super) fn new(ring: &'a R, f: Polynomial<R>, residue: &Poly<Gf>) -> Self {
        let inverse = residue.derivative().inverse_mod(residue);
        let inverse = inverse.expect("F is squarefree").into_coefficients();
        let mut locus = Self {
            ring,
            derivative: derivative(ring, &f),
            f,
            inverse_of_derivative: inverse.into_iter().map(|c| ring.lift(c)).collect(),
        };

        // Newton's iteration replaces v by v·(2 - F'·v).
        for _ in 0..ring.newton_steps() {
            let v = &locus.inverse_of_derivative;
            let product = locus.product_modulo_f(&locus.derivative, v);
            let mut correction: Vec<_> = product.iter().map(|c| ring.neg(c)).collect();
            correction[0] = ring.add(&correction[0], &ring.natural(2));
            locus.inverse_of_derivative = locus.product_modulo_f(v, &correction);
        }
        locus
    }

    fn degree(&self) -> usize {
        self.f.len() - 1
    }

    /// Replaces `a` by its remainder modulo F, of d coefficients, and returns the quotient.
    fn divide(&self, a: &mut Polynomial<R>) -> Polynomial<R> {
        let d = self.degree();
        a.resize(a.len().max(d), self.ring.zero());

        // From the top down, the entry at d + j becomes the quotient's coefficient of x^j.
        for i in (0..a.len()).rev() {
            let first = d.max(i + 1);
            let quotient = &a[first..a.len().min(i + d + 1)];
            let divisor = self.f[..=i + d - first].iter().rev();
            a[i] = self
                .ring
                .sub(&a[i], &self.ring.dot(quotient.iter().zip(divisor)));
        }
        a.split_off(d)
    }

    fn product_modulo_f(&self, a: &[R::Elem], b: &[R::Elem]) -> Polynomial<R> {
        let mut product = product(self.ring, a, b);
        self.divide(&mut product);
        product
    }
}

/// The reduction for one exponent k of y.
pub(super) struct Reducer<'a, R: Ring> {
    locus: &'a BranchLocus<'a, R>,
    m: u64,
    k: u64,
    /// 1/(k + m·t).
    at_roots: Vec<Reciprocal<R>>,
}

impl<'a, R: Ring> Reducer<'a, R> {
    /// For forms with so many terms.
    pub(super) fn new(locus: &'a BranchLocus<R>, m: u64, k: u64, terms: usize) -> Self {
        let at_roots = locus.ring.reciprocals((0..terms as u64).map(|t| k + m * t));
        Self {
            locus,
            m,
            k,
            at_roots,
        }
    }

    /// The d - 1 coordinates of the form with the numerators P_0, P_1, ….
    pub(super) fn coordinates(&self, mut numerators: Vec<Polynomial<R>>) -> Vec<R::Elem> {
        let mut numerator = numerators.pop().expect("there is a term");
        while let Some(next) = numerators.pop() {
            numerator = self.lower_pole(numerator, numerators.len() + 1);
            add_to(self.locus.ring, &mut numerator, &next);
        }
        self.lower_degree(numerator)
    }

    /// The numerator over F^(s-1) that is equivalent to this one over F^s.
    fn lower_pole(&self, numerator: Polynomial<R>, s: usize) -> Polynomial<R> {
        let locus = self.locus;
        let ring = locus.ring;

        let mut remainder = numerator;
        let mut lowered = locus.divide(&mut remainder);

        // The remainder is S·F' less a multiple of F.
        let factor = locus.product_modulo_f(&remainder, &locus.inverse_of_derivative);
        let excess = locus.divide(&mut product(ring, &factor, &locus.derivative));

        let m = ring.natural(self.m);
        let divisor = &self.at_roots[s - 1];
        let primitive: Vec<_> = factor
            .iter()
            .map(|c| ring.divide(&ring.mul(c, &m), divisor))
            .collect();

        let pairs = derivative(ring, &primitive).into_iter().zip(&excess);
        let change: Vec<_> = pairs.map(|(a, b)| ring.sub(&a, b)).collect();
        add_to(ring, &mut lowered, &change);
        lowered
    }

    /// The equivalent numerator with d - 1 coefficients.
    fn lower_degree(&self, mut numerator: Polynomial<R>) -> Polynomial<R> {
        let BranchLocus { ring, f, .. } = self.locus;
        let d = self.locus.degree();

        // The n-th exact form is Σ weight(n, i)·F_i·x^(n+i-1).
        let weight = |n: usize, i: usize| self.m * n as u64 + (self.m - self.k) * i as u64;
        for n in (0..numerator.len().saturating_sub(d - 1)).rev() {
            let divisor = ring.reciprocals([weight(n, d)].into_iter());
            let factor = ring.divide(&numerator[n + d - 1], &divisor[0]);

            for i in usize::from(n == 0)..d {
                let term = ring.mul(&f[i], &ring.natural(weight(n, i)));
                numerator[n + i - 1] = ring.sub(&numerator[n + i - 1], &ring.mul(&factor, &term));
            }
        }

        numerator.resize(d - 1, ring.zero());
        numerator
    }
}

fn add_to<R: Ring>(ring: &R, sum: &mut Polynomial<R>, term: &[R::Elem]) {
    sum.resize(sum.len().max(term.len()), ring.zero());
    for (a, b) in sum.iter_mut().zip(term) {
        *a = ring.add(a, b);
    }
}

fn derivative<R: Ring>(ring: &R, f: &[R::Elem]) -> Polynomial<R> {
    let terms = f.iter().zip(0..).skip(1);
    terms.map(|(c, n)| ring.mul(c, &ring.natural(n))).collect()
}

/// The product of two lists that are not empty.
fn product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Polynomial<R> {
    let coefficient = |n: usize| {
        let first = n.saturating_sub(b.len() - 1);
        ring.dot(a[first..].iter().zip(b[..=n - first].iter().rev()))
    };
    (0..a.len() + b.len() - 1).map(coefficient).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Result;
    use crate::zeta::p_adic::{Precision, Task};
    use fftower_algebra::Field;

    struct ExactForms;

    impl Task for ExactForms {
        type Output = ();

        fn run<R: Ring>(self, ring: &R) -> Result<()> {
            let k = ring.residue_field();
            let lifted =
                |f: &[i64]| -> Vec<_> { f.iter().map(|&c| ring.fraction(&c.into())).collect() };
            let residue = Poly::new(k, [1, 1, 0, 1].map(|c| k.integer(c)).to_vec());
            let locus = BranchLocus::new(ring, lifted(&[1, 1, 0, 1]), &residue);

            // On y² = F = x³ + x + 1, 2·d(x/y) = (2 - x·F'/F)·dx/y and 2·dy = F'·dx/y. Their sum is
            // added to (5 + 7x)·dx/y.
            let numerators = vec![lifted(&[2 + 1 + 5, 7, 3]), lifted(&[0, -1, 0, -3])];
            let coordinates = Reducer::new(&locus, 2, 1, 2).coordinates(numerators);
            let coordinates: Vec<_> = coordinates.iter().map(|c| ring.to_natural(c)).collect();
            assert_eq!(coordinates, [5u32, 7]);
            Ok(())
        }
    }

    #[test]
    fn exact_forms_vanish() -> Result<()> {
        Precision::new(&Gf::new(11)?, 5).unwrap().run(ExactForms)
    }
}
