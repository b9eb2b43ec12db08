//! Generators and relations of the ring of functions that have no pole but one rational place.

use crate::{Divisor, Function, Place, Result};
use fftower_algebra::{Field, Gf, GroebnerBasis, MPoly, Monomial, MonomialOrder, Series};
use std::collections::{BTreeMap, BTreeSet};

/// The ring L(∞P) as a quotient of a polynomial ring.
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
        let basis = Divisor::from(self.clone())
            .times(orders[orders.len() - 1] as i64)?
            .basis()?
            .functions()?;
        let functions = orders
            .iter()
            .map(|&order| basis[(0..order).filter(|&n| semigroup.contains(n)).count()].clone())
            .collect();
        Ok((orders, functions))
    }

    /// The presentation of L(∞P) for a rational place P.
    pub fn presentation(&self) -> Result<Presentation> {
        let (k, (orders, generators)) = (self.curve().field(), self.generators()?);
        let order = MonomialOrder::Miura(orders.clone());

        // The standard monomials are the least of each weight. Those free of the first variable are
        // finitely many, and every leading monomial is one of them times a variable.
        let (mut standard, mut leads) = (BTreeMap::new(), Vec::<Monomial>::new());
        let mut queue = BTreeSet::from([order.key(&Monomial::default())]);
        while let Some((_, monomial)) = queue.pop_first() {
            let weight = monomial.weight(&orders);
            if let std::collections::btree_map::Entry::Vacant(class) =
                standard.entry(weight % orders[0])
            {
                queue.extend(
                    (1..orders.len()).map(|i| order.key(&monomial.times(&Monomial::power(i, 1)))),
                );
                class.insert((weight, monomial));
            } else if !leads.iter().any(|lead| lead.divides(&monomial)) {
                leads.push(monomial);
            }
        }

        // A relation is found by cancelling poles until none is left, and then the constant.
        let terms = leads
            .iter()
            .map(|lead| lead.weight(&orders) as usize + 1)
            .max()
            .unwrap_or(1);
        self.curve().budget().check_matrix(terms, terms)?;
        let series: Vec<_> = generators
            .iter()
            .map(|f| self.expand(f, terms))
            .enumerate()
            .map(|(i, f)| Ok((i, f?)))
            .collect::<Result<_>>()?;
        let mut point = fftower_algebra::SeriesPoint::new(self.residue_field(), terms, series);
        let mut known = BTreeMap::new();
        let mut relations = Vec::new();
        for lead in leads {
            self.curve().budget().proceed()?;
            let mut rest: Series<_> = point
                .evaluate(&MPoly::monomial(k, lead.clone()))
                .truncated(1);
            let mut relation = vec![(lead, k.one())];
            while let Some(valuation) = rest.valuation() {
                let weight = valuation.unsigned_abs();
                let (least, monomial) = &standard[&(weight % orders[0])];
                let monomial = monomial.with_exponent(0, ((weight - least) / orders[0]) as u32);
                let value = known.entry(weight).or_insert_with(|| {
                    point
                        .evaluate(&MPoly::monomial(k, monomial.clone()))
                        .truncated(1)
                });
                let factor = k.neg(&k.div(
                    &rest.coefficients()[0].coordinates()[0],
                    &value.coefficients()[0].coordinates()[0],
                ));
                rest = &rest + &value.scaled(&factor.into());
                relation.push((monomial, factor));
            }
            relations.push(MPoly::new(k, relation));
        }
        Ok(Presentation {
            generators,
            orders,
            relations: GroebnerBasis::from_groebner(&relations, order),
        })
    }
}
