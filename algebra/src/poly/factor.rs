//! Factoring over finite fields: squarefree, distinct-degree, then Cantor–Zassenhaus.
//!
//! The random choices are seeded, and the results are sorted.

use super::{Poly, division::Modulus};
use crate::field::big_power;
use crate::{FiniteField, Rng, Shape};
use malachite::Natural;

/// The map h → h^q modulo a polynomial, which is linear over GF(q).
struct Frobenius<'a, F: FiniteField> {
    modulus: &'a Poly<F>,
    /// The image of each power of x, built once several calls have paid for it.
    matrix: Vec<F::Elem>,
    calls: usize,
}

impl<F: FiniteField> Frobenius<'_, F> {
    fn apply(&mut self, h: &Poly<F>, x_to_q: &Poly<F>) -> Poly<F> {
        let (k, n) = (&h.field, self.modulus.len() - 1);
        self.calls += 1;
        let bits = k.absolute_degree() * (k.characteristic().ilog2() as usize + 1);
        if self.calls * bits < n || n > 4096 {
            return h.pow_mod(&k.cardinality(), self.modulus);
        }
        if self.matrix.is_empty() {
            let modulus = Modulus::new(self.modulus);
            let powers =
                std::iter::successors(Some(Poly::one(k)), |power| Some(modulus.mul(power, x_to_q)));
            self.matrix = powers.take(n).flat_map(|power| power.padded(n)).collect();
        }
        let mut image = vec![k.zero(); n];
        k.add_product(
            &mut image,
            &h.coefficients,
            &self.matrix,
            Shape::new(1, h.len(), n),
        );
        h.with(image)
    }
}

impl<F: FiniteField> Poly<F> {
    /// The monic irreducible factors with their multiplicities, in rising order. 0 has none.
    pub fn factor(&self) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.squarefree_decomposition() {
            for (product, degree) in part.distinct_degrees(usize::MAX) {
                factors.extend(
                    product
                        .equal_degree(degree)
                        .into_iter()
                        .map(|factor| (factor, multiplicity)),
                );
            }
        }
        factors.sort();
        factors
    }

    /// The distinct roots in the field, in rising order. 0 has none.
    pub fn roots(&self) -> Vec<F::Elem> {
        let linear = self.split_part().equal_degree(1);
        let mut roots: Vec<_> = linear
            .iter()
            .map(|factor| self.field.neg(&factor.coefficients[0]))
            .collect();
        roots.sort();
        roots
    }

    /// The product of x - r over the distinct roots r in the field.
    #[must_use]
    pub fn split_part(&self) -> Self {
        let x = Self::x(&self.field);
        match self.len() {
            0 | 1 => Self::one(&self.field),
            2 => self.monic(),
            _ => (&x.pow_mod(&self.field.cardinality(), self) - &x).gcd(self),
        }
    }

    /// Whether this has positive degree and no proper factor.
    pub fn is_irreducible(&self) -> bool {
        self.len() > 1
            && self.is_separable()
            && self.monic().distinct_degrees(1)[0].1 == self.len() - 1
    }

    /// Coprime squarefree monic polynomials, each with the power in which it divides this.
    pub fn squarefree_decomposition(&self) -> Vec<(Self, usize)> {
        let k = &self.field;
        let (mut parts, mut rest, mut scale) = (Vec::new(), self.monic(), 1);
        while rest.len() > 1 {
            let repeated = rest.gcd(&rest.derivative());
            let mut radical = &rest / &repeated;
            rest = repeated;
            let mut multiplicity = scale;
            while radical.len() > 1 {
                let deeper = radical.gcd(&rest);
                parts.extend(
                    Some((&radical / &deeper, multiplicity)).filter(|(part, _)| part.len() > 1),
                );
                (rest, radical) = (&rest / &deeper, deeper);
                multiplicity += scale;
            }
            if rest.len() > 1 {
                // What is left is a p-th power.
                let (p, exponent) = (
                    k.characteristic() as usize,
                    k.cardinality() / Natural::from(k.characteristic()),
                );
                let root =
                    |c| big_power(c, &exponent, |a, b| k.mul(a, b)).expect("a positive exponent");
                rest = rest.with(rest.coefficients.iter().step_by(p).map(root).collect());
                scale *= p;
            }
        }
        parts
    }

    /// For a squarefree monic polynomial: the product of its factors of each degree, for the first
    /// `limit` degrees that occur.
    fn distinct_degrees(&self, limit: usize) -> Vec<(Self, usize)> {
        if self.len() <= 2 {
            return vec![(self.clone(), 1)];
        }
        let x = Self::x(&self.field);
        let x_to_q = x.pow_mod(&self.field.cardinality(), self);
        let mut frobenius = Frobenius {
            modulus: self,
            matrix: Vec::new(),
            calls: 0,
        };
        let (mut products, mut rest, mut power, mut degree) =
            (Vec::new(), self.clone(), x_to_q.clone(), 1);
        while 2 * degree < rest.len() && products.len() < limit {
            if degree > 1 {
                power = frobenius.apply(&power, &x_to_q);
            }
            let product = (&power - &x).gcd(&rest);
            if product.len() > 1 {
                rest = &rest / &product;
                products.push((product, degree));
            }
            degree += 1;
        }
        if rest.len() > 1 && products.len() < limit {
            let degree = rest.len() - 1;
            products.push((rest, degree));
        }
        products
    }

    /// Splits a monic product of distinct irreducibles of one degree.
    fn equal_degree(&self, degree: usize) -> Vec<Self> {
        let (k, mut rng) = (&self.field, Rng::new(0));
        let (mut factors, mut pending) = (Vec::new(), vec![self.clone()]);
        while let Some(f) = pending.pop() {
            if f.len() <= degree + 1 {
                factors.extend(Some(f).filter(|f| f.len() > 1));
                continue;
            }
            let h = f.with(k.random_vector((f.len() - 1).min(2 * degree), &mut rng));
            let splitter = if k.characteristic() == 2 {
                let modulus = Modulus::new(&f);
                (1..k.absolute_degree() * degree)
                    .fold(h.clone(), |trace, _| &modulus.mul(&trace, &trace) + &h)
            } else {
                let order = (0..degree).map(|_| k.cardinality()).product::<Natural>();
                &h.pow_mod(&(order >> 1u32), &f) - &Self::one(k)
            };
            let divisor = splitter.gcd(&f);
            pending.extend([&f / &divisor, divisor]);
        }
        factors
    }
}
