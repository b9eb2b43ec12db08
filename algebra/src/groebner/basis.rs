//! The reduced Gröbner basis, and division by it.

use crate::field::Field;
use crate::poly::{MPoly, Monomial, MonomialKey, MonomialOrder};
use std::collections::BTreeMap;

/// The reduced Gröbner basis of an ideal.
///
/// ```
/// use fftower_algebra::{Gf, GroebnerBasis, MPoly, MonomialOrder};
///
/// let k = Gf::new(7)?;
/// let x = MPoly::variable(&k, 0);
/// let y = MPoly::variable(&k, 1);
/// let order = MonomialOrder::Lexicographic;
/// let ideal = GroebnerBasis::new(&[&y.pow(2) - &x, &(&x * &y) - &y], order.clone());
/// assert_eq!(ideal.polynomials()[0].format(&["x", "y"], &order), "x^2 + 6*x");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GroebnerBasis<F: Field> {
    order: MonomialOrder,
    /// Monic. While an algorithm builds the basis, these are the polynomials found so far.
    polynomials: Vec<MPoly<F>>,
    leading_monomials: Vec<Monomial>,
}

impl<F: Field> GroebnerBasis<F> {
    /// Reduces polynomials that are known to be a Gröbner basis.
    pub fn from_groebner(polynomials: &[MPoly<F>], order: MonomialOrder) -> Self {
        let mut nonzero = Vec::new();
        let mut leading_monomials = Vec::new();
        for f in polynomials {
            if let Some((monomial, _)) = f.leading_term(&order) {
                nonzero.push(f);
                leading_monomials.push(monomial);
            }
        }

        // Only a polynomial with a smaller leading monomial can reduce another, so those go first.
        let rising = order.rising_indices(&leading_monomials);
        let mut basis = Self::empty(order);
        for i in rising {
            if basis.is_standard(leading_monomials[i]) {
                basis.push(&basis.normal_form(nonzero[i]));
            }
        }
        basis
    }

    /// The monic polynomials of the basis, by rising leading monomial.
    pub fn polynomials(&self) -> &[MPoly<F>] {
        &self.polynomials
    }

    /// The order on monomials.
    pub fn order(&self) -> &MonomialOrder {
        &self.order
    }

    /// Whether no leading monomial of the ideal divides this one.
    pub fn is_standard(&self, monomial: &Monomial) -> bool {
        self.first_divisor(monomial).is_none()
    }

    /// The one combination of standard monomials that differs from `f` by a member of the ideal.
    pub fn normal_form(&self, f: &MPoly<F>) -> MPoly<F> {
        let field = f.field();
        let mut pending = BTreeMap::new();
        for (monomial, c) in f.terms() {
            pending.insert(self.order.key(monomial), c.clone());
        }

        // Rewriting a term brings in smaller ones only, so the greatest is always final.
        let mut standard_terms = Vec::new();
        while let Some(((_, monomial), c)) = pending.pop_last() {
            if field.is_zero(&c) {
                continue;
            }
            match self.first_divisor(&monomial) {
                Some(i) => self.rewrite_term(field, i, &monomial, &c, &mut pending),
                None => standard_terms.push((monomial, c)),
            }
        }
        MPoly::new(field, standard_terms)
    }

    /// Adds to `terms` what is left of c·monomial when a multiple of polynomial i cancels it.
    fn rewrite_term(
        &self,
        field: &F,
        i: usize,
        monomial: &Monomial,
        c: &F::Elem,
        terms: &mut BTreeMap<MonomialKey, F::Elem>,
    ) {
        let cofactor = self.cofactor(i, monomial);
        for (lower, a) in self.polynomials[i].terms() {
            if *lower != self.leading_monomials[i] {
                let key = self.order.key(&lower.times(&cofactor));
                let sum = terms.entry(key).or_insert_with(|| field.zero());
                *sum = field.sub(sum, &field.mul(a, c));
            }
        }
    }

    /// The index of the first polynomial whose leading monomial divides this one.
    fn first_divisor(&self, monomial: &Monomial) -> Option<usize> {
        let mut leading_monomials = self.leading_monomials.iter();
        leading_monomials.position(|leading| leading.divides(monomial))
    }

    /// The quotient of `multiple` by the leading monomial of polynomial i.
    pub(super) fn cofactor(&self, i: usize, multiple: &Monomial) -> Monomial {
        let quotient = multiple.over(&self.leading_monomials[i]);
        quotient.expect("a multiple of the leading monomial")
    }

    /// The leading monomial of each polynomial.
    pub fn leading_monomials(&self) -> &[Monomial] {
        &self.leading_monomials
    }

    pub(super) fn empty(order: MonomialOrder) -> Self {
        Self {
            order,
            polynomials: Vec::new(),
            leading_monomials: Vec::new(),
        }
    }

    /// Appends `f`, made monic, unless it is 0.
    pub(super) fn push(&mut self, f: &MPoly<F>) {
        let Some((monomial, c)) = f.leading_term(&self.order) else {
            return;
        };

        let inverse = f.field().inv(c).expect("a leading coefficient is not 0");
        self.polynomials.push(f.scaled(&inverse));
        self.leading_monomials.push(monomial.clone());
    }
}
