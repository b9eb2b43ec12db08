//! The places of K(x).

use super::{Residue, ResidueField};
use fftower_algebra::{Elem, Field, Gf, Matrix, Poly};
use std::cmp::Ordering;

/// A place of K(x): the zero of a monic irreducible polynomial, or the pole of x.
///
/// Primes order by degree and then by their coefficients, a rational one by its root; infinity
/// comes last.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::{Curve, Prime};
///
/// let x = Curve::rational(Gf::new(3)?, "x").x();
/// let prime = Prime::zero_of(&(2 * x.power(2) + 2).result()?)?;
/// assert_eq!(prime.format("x"), "x^2 + 1");
/// assert_eq!(prime.degree(), 2);
/// assert!(prime < Prime::INFINITY);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prime(Option<Poly<Gf>>);

impl Prime {
    /// The pole of x.
    pub const INFINITY: Self = Self(None);

    /// The zero of x - `root`.
    pub fn rational(field: &Gf, root: Elem) -> Self {
        Self::finite(Poly::linear(field, &root))
    }

    /// The zero of a monic irreducible polynomial.
    pub(crate) fn finite(polynomial: Poly<Gf>) -> Self {
        Self(Some(polynomial))
    }

    /// The prime of the minimal polynomial of a residue: the first linear relation between its
    /// powers.
    pub(crate) fn with_root(residues: &ResidueField, root: &Residue) -> Self {
        let k = residues.base();
        let degree = residues.degree();

        let mut powers = vec![residues.one()];
        for n in 0..degree {
            powers.push(residues.mul(&powers[n], root));
        }
        let powers = Matrix::from_rows(k, degree, powers.iter().map(Residue::coordinates));
        let relations = powers.transposed().kernel();
        Self::finite(Poly::new(k, relations.row(0).to_vec()))
    }

    /// The monic irreducible polynomial of a finite prime.
    pub fn polynomial(&self) -> Option<&Poly<Gf>> {
        self.0.as_ref()
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.polynomial().and_then(Poly::degree).unwrap_or(1)
    }

    /// The polynomial, or `1/x`, with `name` for x.
    pub fn format(&self, name: &str) -> String {
        match self.polynomial() {
            Some(polynomial) => polynomial.format(name),
            None => format!("1/{name}"),
        }
    }

    pub(crate) fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The value of x, at a finite rational prime.
    pub(crate) fn root(&self) -> Option<Elem> {
        let polynomial = self.polynomial()?;
        let k = polynomial.field();
        (self.degree() == 1).then(|| k.neg(&polynomial.coefficient(0)))
    }

    /// The primes that divide a polynomial.
    pub(crate) fn factors(polynomial: &Poly<Gf>) -> Vec<Self> {
        let factors = polynomial.factor().into_iter();
        factors.map(|(factor, _)| Self::finite(factor)).collect()
    }

    /// The finite primes of one degree, in order.
    pub(crate) fn of_degree(field: &Gf, degree: usize) -> impl Iterator<Item = Self> + use<> {
        let k = *field;
        (0..k.order().saturating_pow(degree as u32))
            .map(move |index| monic_polynomial(&k, degree, index))
            .filter(Poly::is_irreducible)
            .map(Self::finite)
    }

    /// Every finite prime, in order.
    pub(crate) fn all(field: &Gf) -> impl Iterator<Item = Self> + use<> {
        let k = *field;
        (1..).flat_map(move |degree| Self::of_degree(&k, degree))
    }

    /// Infinity, and then the first `count` finite primes.
    pub(crate) fn sample(field: &Gf, count: usize) -> impl Iterator<Item = Self> + use<> {
        std::iter::once(Self::INFINITY).chain(Self::all(field).take(count))
    }

    /// The same primes in order, each once.
    pub(crate) fn sorted_set(mut primes: Vec<Self>) -> Vec<Self> {
        primes.sort();
        primes.dedup();
        primes
    }
}

/// The monic polynomial whose lower coefficients are the base-q digits of `index`. In degree 1 the
/// digit is the root instead, which keeps the order of primes.
fn monic_polynomial(k: &Gf, degree: usize, index: u64) -> Poly<Gf> {
    let mut coefficients = Vec::with_capacity(degree + 1);
    let mut rest = index;
    for _ in 0..degree {
        let digit = k.element(rest % k.order());
        coefficients.push(digit.expect("a digit is below the order"));
        rest /= k.order();
    }
    coefficients.push(k.one());

    if degree == 1 {
        coefficients[0] = k.neg(&coefficients[0]);
    }
    Poly::new(k, coefficients)
}

impl Ord for Prime {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |prime: &Self| (prime.is_infinite(), prime.degree(), prime.root());
        let by_key = key(self).cmp(&key(other));
        by_key.then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for Prime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_residue_gives_back_its_prime() {
        let constants = ResidueField::trivial(&Gf::new(3).unwrap());
        let modulus = &Poly::x(&constants).pow(2) + &Poly::one(&constants);
        let field = constants.adjoin_irreducible(&modulus);
        let i = field.root();

        assert_eq!(Prime::with_root(&field, &i).format("x"), "x^2 + 1");
        assert_eq!(
            Prime::with_root(&field, &field.mul(&i, &i)).format("x"),
            "x + 1"
        );
    }

    #[test]
    fn primes_are_listed_in_their_order() {
        let primes: Vec<_> = Prime::all(&Gf::new(3).unwrap()).take(5).collect();
        let names: Vec<_> = primes.iter().map(|prime| prime.format("x")).collect();

        assert_eq!(names, ["x", "x + 2", "x + 1", "x^2 + 1", "x^2 + x + 2"]);
        assert!(primes.is_sorted());
    }
}
