//! Buchberger's algorithm.

use crate::Field;
use crate::poly::{MPoly, Monomial, MonomialOrder};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// The reduced Gröbner basis of an ideal.
///
/// ```
/// use fftower_algebra::{Gf, GroebnerBasis, MPoly, MonomialOrder};
///
/// let k = Gf::new(7)?;
/// let (x, y) = (MPoly::variable(&k, 0), MPoly::variable(&k, 1));
/// let order = MonomialOrder::Lexicographic;
/// let ideal = GroebnerBasis::new(&[&y.pow(2) - &x, &(&x * &y) - &y], order.clone());
/// assert_eq!(ideal.polynomials()[0].format(&["x", "y"], &order), "x^2 + 6*x");
/// # Ok::<(), fftower_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GroebnerBasis<F: Field> {
    order: MonomialOrder,
    /// Monic.
    polynomials: Vec<MPoly<F>>,
    leads: Vec<Monomial>,
}

impl<F: Field> GroebnerBasis<F> {
    /// The reduced basis of the ideal that `generators` generate.
    pub fn new(generators: &[MPoly<F>], order: MonomialOrder) -> Self {
        let mut basis = Self::empty(order);
        // Pairs are taken by rising least common multiple.
        let (mut queue, mut open) = (BTreeSet::new(), BTreeSet::new());
        let mut inputs = generators.iter().cloned();
        loop {
            let candidate = match inputs.next() {
                Some(generator) => generator,
                None => {
                    let Some(((_, lcm), i, j)) = queue.pop_first() else {
                        break;
                    };
                    open.remove(&(i, j));
                    if basis.is_needless(&lcm, (i, j), &open) {
                        continue;
                    }
                    &basis.multiple(i, &lcm) - &basis.multiple(j, &lcm)
                }
            };
            let new = basis.leads.len();
            if basis.push(&basis.normal_form(&candidate)) {
                queue.extend((0..new).map(|i| {
                    (
                        basis.order.key(&basis.leads[i].lcm(&basis.leads[new])),
                        i,
                        new,
                    )
                }));
                open.extend((0..new).map(|i| (i, new)));
            }
        }
        Self::from_groebner(&basis.polynomials, basis.order)
    }

    /// Reduces polynomials that are known to be a Gröbner basis.
    pub fn from_groebner(polynomials: &[MPoly<F>], order: MonomialOrder) -> Self {
        let keyed = polynomials
            .iter()
            .filter_map(|f| Some((order.key(&f.leading_term(&order)?.0), f)));
        let sorted = keyed.sorted_by(|a, b| a.0.cmp(&b.0));
        let mut basis = Self::empty(order);
        for ((_, lead), f) in sorted {
            if basis.is_standard(&lead) {
                basis.push(&basis.normal_form(f));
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
        !self.leads.iter().any(|lead| lead.divides(monomial))
    }

    /// The one combination of standard monomials that differs from `f` by a member of the ideal.
    pub fn normal_form(&self, f: &MPoly<F>) -> MPoly<F> {
        let k = f.field();
        let mut rest: BTreeMap<_, _> = f
            .terms()
            .iter()
            .map(|(m, c)| (self.order.key(m), c.clone()))
            .collect();
        let mut standard = Vec::new();
        while let Some(((_, monomial), c)) = rest.pop_last() {
            let divisor = self
                .leads
                .iter()
                .enumerate()
                .find_map(|(i, lead)| Some((i, monomial.over(lead)?)));
            match divisor {
                Some((i, quotient)) if !k.is_zero(&c) => {
                    for (m, a) in self.polynomials[i]
                        .terms()
                        .iter()
                        .filter(|(m, _)| *m != self.leads[i])
                    {
                        let sum = rest
                            .entry(self.order.key(&m.times(&quotient)))
                            .or_insert_with(|| k.zero());
                        *sum = k.sub(sum, &k.mul(a, &c));
                    }
                }
                _ => standard.push((monomial, c)),
            }
        }
        MPoly::new(k, standard)
    }

    pub(super) fn empty(order: MonomialOrder) -> Self {
        Self {
            order,
            polynomials: Vec::new(),
            leads: Vec::new(),
        }
    }

    /// Appends `f`, made monic, unless it is 0.
    pub(super) fn push(&mut self, f: &MPoly<F>) -> bool {
        let Some((lead, c)) = f.leading_term(&self.order) else {
            return false;
        };
        self.polynomials
            .push(f.scaled(&f.field().div(&f.field().one(), c)));
        self.leads.push(lead.clone());
        true
    }

    /// The multiple of polynomial i that leads with `monomial`.
    fn multiple(&self, i: usize, monomial: &Monomial) -> MPoly<F> {
        let quotient = monomial
            .over(&self.leads[i])
            .expect("a multiple of the leading monomial");
        self.polynomials[i].map_terms(|m, c| (m.times(&quotient), c.clone()))
    }

    /// Buchberger's two criteria: coprime leading monomials, and a chain through a third.
    fn is_needless(
        &self,
        lcm: &Monomial,
        (i, j): (usize, usize),
        open: &BTreeSet<(usize, usize)>,
    ) -> bool {
        let is_done = |a: usize, b: usize| a != b && !open.contains(&(a.min(b), a.max(b)));
        self.leads[i].times(&self.leads[j]) == *lcm
            || self
                .leads
                .iter()
                .enumerate()
                .any(|(l, lead)| lead.divides(lcm) && is_done(i, l) && is_done(j, l))
    }
}
