//! Powers modulo f over a field of high degree, by the method of von zur Gathen and Shoup.
//!
//! Let the field have the degree D over a subfield GF(Q), so that q = Q^D. A q-th power by repeated
//! squaring takes about D·log₂ Q products modulo f. But φ(h) = h^Q is a ring homomorphism. So
//! φ^k(h) is h with its coefficients conjugated k times, evaluated at φ^k(x). That takes deg f
//! products, whatever k is. It gives φ^(2k)(x) = φ^k(φ^k(x)), and so all we need in about log₂ D
//! doublings.

use crate::field::FiniteField;
use crate::poly::Poly;
use crate::poly::division::Modulus;
use malachite::Natural;

/// The conjugation c → c^Q of a field over its subfield GF(Q).
pub(crate) trait Conjugation<F: FiniteField> {
    /// Q.
    fn subfield_order(&self) -> Natural;

    /// The degree of the field over the subfield.
    fn degree(&self) -> usize;

    /// Each element, conjugated 2^`doublings` times.
    fn conjugates(&self, doublings: usize, elements: &[F::Elem]) -> Vec<F::Elem>;
}

/// The maps φ, φ², φ⁴, … modulo one polynomial.
pub(super) struct Frobenius<'a, F: FiniteField> {
    conjugation: &'a dyn Conjugation<F>,
    f: &'a Poly<F>,
    modulus: Modulus<'a, F>,
    /// The image of x under each of them.
    images: Vec<Poly<F>>,
}

impl<'a, F: FiniteField> Frobenius<'a, F> {
    /// The maps that are needed for up to `count` applications of φ, if they are quicker than
    /// repeated squaring.
    pub(super) fn if_quicker(
        conjugation: Option<&'a dyn Conjugation<F>>,
        f: &'a Poly<F>,
        count: usize,
    ) -> Option<Self> {
        let conjugation = conjugation?;
        let field = f.field();

        let doublings = count.ilog2() as usize;
        let bits_of_q = field.absolute_degree() * (field.characteristic().ilog2() as usize + 1);
        let squarings = count * bits_of_q / conjugation.degree();
        (3 * f.len() * (doublings + 1) < squarings).then(|| Self::new(conjugation, f, doublings))
    }

    fn new(conjugation: &'a dyn Conjugation<F>, f: &'a Poly<F>, doublings: usize) -> Self {
        let x_to_q = Poly::x(f.field()).pow_mod(&conjugation.subfield_order(), f);
        let mut frobenius = Self {
            conjugation,
            f,
            modulus: Modulus::new(f),
            images: vec![x_to_q],
        };

        for i in 0..doublings {
            let next = frobenius.apply(i, &frobenius.images[i]);
            frobenius.images.push(next);
        }
        frobenius
    }

    /// φ^(2^i)(h), by Horner's rule.
    fn apply(&self, i: usize, h: &Poly<F>) -> Poly<F> {
        let field = self.f.field();

        let mut sum = Poly::zero(field);
        for c in self
            .conjugation
            .conjugates(i, h.coefficients())
            .into_iter()
            .rev()
        {
            sum = &self.modulus.mul(&sum, &self.images[i]) + &Poly::constant(field, c);
        }
        sum
    }

    /// φ^count(x).
    pub(super) fn power_of_x(&self, count: usize) -> Poly<F> {
        let mut power = Poly::x(self.f.field());
        for i in (0..self.images.len()).filter(|i| count >> i & 1 == 1) {
            power = self.apply(i, &power);
        }
        power
    }

    /// h + φ(h) + … with `count` terms.
    pub(super) fn trace(&self, h: &Poly<F>, count: usize) -> Poly<F> {
        self.combine_conjugates(h, count, |a, b| a + b)
    }

    /// h·φ(h)·… with `count` factors.
    pub(super) fn norm(&self, h: &Poly<F>, count: usize) -> Poly<F> {
        self.combine_conjugates(h, count, |a, b| self.modulus.mul(a, b))
    }

    fn combine_conjugates(
        &self,
        h: &Poly<F>,
        count: usize,
        combine: impl Fn(&Poly<F>, &Poly<F>) -> Poly<F>,
    ) -> Poly<F> {
        // `block` combines the first 2^i conjugates, and `total` as many as the lower bits count.
        let mut block = h % self.f;
        let mut total = None;
        for i in 0..=count.ilog2() as usize {
            if i > 0 {
                block = combine(&block, &self.apply(i - 1, &block));
            }
            if count >> i & 1 == 1 {
                total = Some(match total {
                    Some(total) => combine(&block, &self.apply(i, &total)),
                    None => block.clone(),
                });
            }
        }
        total.expect("the count is positive")
    }
}
