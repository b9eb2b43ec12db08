//! Generators and relations of the ring of functions that have no pole but one rational place P.
//!
//! This is Miura's canonical form. Take one function for each minimal generator of the semigroup,
//! and weigh a monomial in them by its pole order. For each pole order, the least monomial of that
//! weight in Miura's order is *standard*, and the standard monomials are a basis of the ring. A
//! monomial that is minimal among the others leads one relation of the reduced Gröbner basis. The
//! rest of that relation is found in series at P, by cancelling the highest pole with a standard
//! monomial until nothing is left. No Buchberger algorithm runs.

use crate::{Expansion, Function, Place, ResidueField, Result};
use fftower_algebra::{
    Elem, Field, Gf, GroebnerBasis, MPoly, Monomial, MonomialOrder, SeriesPoint,
};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// The ring L(∞P) as a quotient of a polynomial ring.
///
/// ```
/// use fftower_algebra::Gf;
/// use fftower_towers::Curve;
///
/// let line = Curve::rational(Gf::new(4)?, "x");
/// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
/// let presentation = curve.infinity()?.presentation()?;
///
/// // The generators are x and y, and the one relation is the curve's equation.
/// assert_eq!(presentation.orders, [2, 3]);
/// assert_eq!(presentation.relations.polynomials(), [curve.equations()[0].clone()]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Presentation {
    /// One function for each minimal generator of the semigroup, taken from the standard basis.
    pub generators: Vec<Function>,
    /// Their pole orders, which weigh the variables.
    pub orders: Vec<u64>,
    /// The reduced basis of the relations in Miura's order. Variable i stands for generator i.
    pub relations: GroebnerBasis<Gf>,
}

impl Place {
    /// The minimal generators of the semigroup, and the functions of the standard basis that have
    /// those pole orders.
    pub(crate) fn generators(&self) -> Result<(Vec<u64>, Vec<Function>)> {
        let semigroup = self.semigroup()?;
        let orders = semigroup.generators();
        let highest = *orders.last().expect("a semigroup has a generator");
        let space = (highest as i64 * self).result()?;
        let basis = space.basis()?.functions()?;

        // The basis has one function for each member of the semigroup, in rising order.
        let mut functions = Vec::new();
        for &order in &orders {
            let smaller_members = (0..order).filter(|&n| semigroup.contains(n)).count();
            functions.push(basis[smaller_members].clone());
        }
        Ok((orders, functions))
    }

    /// The presentation of L(∞P) for a rational place P.
    pub fn presentation(&self) -> Result<Presentation> {
        let budget = self.curve().budget();
        let (orders, generators) = self.generators()?;
        let staircase = Staircase::new(&orders);

        // Every series has to reach from the highest pole of a relation to the constant term.
        let weights = staircase.leading.iter().map(|m| m.weight(&orders));
        let terms = weights.max().unwrap_or(0) as usize + 1;
        budget.check_matrix(terms, terms)?;

        let mut search = RelationSearch {
            k: self.curve().field(),
            staircase: &staircase,
            point: self.expand_all(&generators, terms)?,
            standard_series: BTreeMap::new(),
        };
        let mut relations = Vec::new();
        for leading in &staircase.leading {
            budget.proceed()?;
            relations.push(search.relation(leading));
        }

        let order = MonomialOrder::Miura(orders.clone());
        Ok(Presentation {
            generators,
            orders,
            relations: GroebnerBasis::from_groebner(&relations, order),
        })
    }
}

/// The standard monomials, and the leading monomials of the relations. The weights alone fix both.
struct Staircase {
    /// The weight a of the first variable.
    first_weight: u64,
    /// For each class modulo a, its standard monomial that is free of the first variable. The
    /// others are its multiples by powers of that variable.
    least_in_class: BTreeMap<u64, Weighted>,
    leading: Vec<Monomial>,
}

struct Weighted {
    monomial: Monomial,
    weight: u64,
}

impl Staircase {
    /// Visits the monomials without the first variable in rising order. Each leading monomial is a
    /// standard one times a variable, so only those products have to be visited.
    fn new(weights: &[u64]) -> Self {
        let order = MonomialOrder::Miura(weights.to_vec());
        let first_weight = weights[0];
        let mut least_in_class = BTreeMap::new();
        let mut leading = Vec::<Monomial>::new();

        let mut queue = BTreeSet::from([order.key(&Monomial::default())]);
        while let Some((_, monomial)) = queue.pop_first() {
            let weight = monomial.weight(weights);
            if let Entry::Vacant(class) = least_in_class.entry(weight % first_weight) {
                for variable in 1..weights.len() {
                    queue.insert(order.key(&monomial.times(&Monomial::power(variable, 1))));
                }
                class.insert(Weighted { monomial, weight });
            } else if !leading.iter().any(|earlier| earlier.divides(&monomial)) {
                leading.push(monomial);
            }
        }

        Self {
            first_weight,
            least_in_class,
            leading,
        }
    }

    /// The standard monomial whose weight is this member of the semigroup.
    fn standard(&self, weight: u64) -> Monomial {
        let least = &self.least_in_class[&(weight % self.first_weight)];
        let exponent = (weight - least.weight) / self.first_weight;
        least.monomial.with_exponent(0, exponent as u32)
    }
}

struct RelationSearch<'a> {
    k: &'a Gf,
    staircase: &'a Staircase,
    /// The series of the generators at P.
    point: SeriesPoint<ResidueField>,
    /// The series of the standard monomials met so far, by weight.
    standard_series: BTreeMap<u64, Expansion>,
}

impl RelationSearch<'_> {
    /// The relation with this leading monomial. A function with no pole that vanishes at P is 0.
    fn relation(&mut self, leading: &Monomial) -> MPoly<Gf> {
        let k = self.k;
        let mut terms = vec![(leading.clone(), k.one())];
        let mut rest = up_to_constant_term(&mut self.point, k, leading);

        while let Some(valuation) = rest.valuation() {
            let weight = valuation.unsigned_abs();
            let monomial = self.staircase.standard(weight);
            let known = self.standard_series.entry(weight);
            let series =
                known.or_insert_with(|| up_to_constant_term(&mut self.point, k, &monomial));

            let factor = k.neg(&k.div(&leading_coefficient(&rest), &leading_coefficient(series)));
            rest = &rest + &series.scaled(&factor.into());
            terms.push((monomial, factor));
        }
        MPoly::new(k, terms)
    }
}

/// The series of a monomial, modulo t.
fn up_to_constant_term(
    point: &mut SeriesPoint<ResidueField>,
    k: &Gf,
    monomial: &Monomial,
) -> Expansion {
    let series = point.evaluate(&MPoly::monomial(k, monomial.clone()));
    series.truncated(1)
}

/// The leading coefficient of a series at a rational place.
fn leading_coefficient(series: &Expansion) -> Elem {
    series.coefficients()[0].coordinates()[0]
}

#[cfg(test)]
mod tests {
    use super::Staircase;

    #[test]
    fn three_four_five_has_three_relations() {
        let names = ["x", "y", "z"];
        let staircase = Staircase::new(&[3, 4, 5]);

        let leading: Vec<_> = staircase.leading.iter().map(|m| m.format(&names)).collect();
        assert_eq!(leading, ["y^2", "y*z", "z^2"]);
        assert_eq!(staircase.standard(8).format(&names), "x*z");
    }
}
