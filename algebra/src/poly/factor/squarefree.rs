//! The squarefree decomposition.
//!
//! Let g be an irreducible factor of f with multiplicity m. It divides f' exactly m - 1 times,
//! unless the characteristic p divides m, and then at least m times. So gcds with f' reveal all
//! multiplicities that are prime to p. What remains is a p-th power, and we go on with its root.
//! The cost is one gcd for each multiplicity up to the highest.

use crate::field::FiniteField;
use crate::poly::Poly;
use crate::power::big_power;
use malachite::Natural;

impl<F: FiniteField> Poly<F> {
    /// Coprime squarefree monic polynomials, each with the power in which it divides this.
    pub fn squarefree_decomposition(&self) -> Vec<(Self, usize)> {
        let mut parts = Vec::new();

        // Throughout, this is the product of the parts and of rest^exponent.
        let mut rest = self.monic();
        let mut exponent = 1;
        while !rest.is_constant() {
            rest = remove_multiplicities_prime_to_p(&rest, exponent, &mut parts);
            if !rest.is_constant() {
                rest = pth_root(&rest);
                exponent *= self.field.characteristic() as usize;
            }
        }
        parts
    }
}

/// Lists in `parts` the factors of f whose multiplicity is prime to p, as factors of f^exponent.
/// Returns the rest of f, which is a p-th power.
fn remove_multiplicities_prime_to_p<F: FiniteField>(
    f: &Poly<F>,
    exponent: usize,
    parts: &mut Vec<(Poly<F>, usize)>,
) -> Poly<F> {
    let mut rest = f.gcd(&f.derivative());

    // `at_least` is the product of those factors that have at least this multiplicity.
    let mut multiplicity = 1;
    let mut at_least = f / &rest;
    while !at_least.is_constant() {
        let more = at_least.gcd(&rest);
        let exactly = &at_least / &more;
        if !exactly.is_constant() {
            parts.push((exactly, multiplicity * exponent));
        }

        rest = &rest / &more;
        at_least = more;
        multiplicity += 1;
    }
    rest
}

/// The p-th root of Σ c_i·x^(p·i) is Σ c_i^(q/p)·x^i, because c^q = c.
fn pth_root<F: FiniteField>(f: &Poly<F>) -> Poly<F> {
    let field = f.field();
    let p = field.characteristic();
    let q_over_p = field.cardinality() / Natural::from(p);

    let mut coefficients = Vec::new();
    for c in f.coefficients().iter().step_by(p as usize) {
        let root = big_power(c, &q_over_p, |a, b| field.mul(a, b));
        coefficients.push(root.expect("q/p is positive"));
    }
    Poly::new(field, coefficients)
}

#[cfg(test)]
mod tests {
    use crate::testing::{gf, poly};

    #[test]
    fn a_multiplicity_that_p_divides_is_found_after_a_root() {
        let k = gf(3);
        let x = poly(&k, &[0, 1]);
        let x_plus_1 = poly(&k, &[1, 1]);

        let f = &x.pow(6) * &x_plus_1.pow(2);
        assert_eq!(f.squarefree_decomposition(), [(x_plus_1, 2), (x, 6)]);
    }
}
