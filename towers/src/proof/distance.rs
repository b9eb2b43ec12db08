//! The order bound, and a minimum distance that meets a bound.
//!
//! For the order bound, the witness has functions that generate three sets of pole orders at one
//! place: those for the divisors 0, G and G - D. For a word, it has a part Z of the code's places,
//! and what shows the dimension of L(G - Z).

use super::code::{Goppa, primes_under};
use super::prover::Prover;
use super::spelling::functions_as_texts;
use crate::{Divisor, Error, Place, Result, WeightedModule};

impl Goppa<'_> {
    pub(super) fn show_order_bound(&self, prover: &mut Prover) -> Result<()> {
        let Some(place) = self.divisor.single_place().or(prover.curve.total_pole()?) else {
            let reason = "the order bound is certified where G is a multiple of one rational \
                          place, or x has one pole and that is rational";
            return Err(Error::Unsupported(reason.to_owned()));
        };
        if self.places.position(&place)?.is_some() {
            return Ok(());
        }

        let kernel = self.kernel_divisor(prover)?;
        prover.add_semigroup("0", &place)?;
        for (key, divisor) in [("G", self.divisor), ("G - D", &kernel)] {
            let functions = generators_of_pole_orders(divisor, &place)?;
            prover.part().generators.insert(key.to_owned(), functions);
        }
        Ok(())
    }

    pub(super) fn show_minimum_distance(
        &self,
        prover: &mut Prover,
        support: &[Place],
    ) -> Result<()> {
        if support.len() as i64 > self.designed_distance()?.max(1) {
            self.show_order_bound(prover)?;
        }

        let part = if self.is_differential {
            prover.dimension("G", self.divisor)?;
            support.to_vec()
        } else {
            self.show_kernel_dimension(prover)?;
            let positions = self.places.positions(support.iter().cloned())?;
            let zeros = self.places.filter(|i| positions.binary_search(&i).is_err());
            zeros.places()?
        };

        prover.list(primes_under(&part))?;
        let difference = self.less(part)?;
        prover.dimension("G - Z", &difference)?;

        let is_in_part =
            |place: &Place| difference.multiplicity(place) != self.divisor.multiplicity(place);
        let listed = prover.places().enumerate();
        let indices = listed.filter_map(|(index, place)| is_in_part(place).then_some(index));
        prover.part().places = indices.collect();
        Ok(())
    }
}

/// Functions that respect a divisor away from a place. Their pole orders there, with the semigroup
/// added, are those of all such functions.
fn generators_of_pole_orders(divisor: &Divisor, place: &Place) -> Result<Vec<String>> {
    let elsewhere = divisor.plus(place, -divisor.multiplicity(place))?;
    if elsewhere.terms().is_empty() {
        return Ok(vec!["1".to_owned()]);
    }

    let semigroup = place.semigroup()?;
    let module = WeightedModule::new(&elsewhere, place)?;
    let follows =
        |order: i64, other: i64| other < order && semigroup.contains((order - other) as u64);

    let (_, functions) = module.functions();
    let mut needed = Vec::new();
    for (function, &order) in functions.into_iter().zip(module.orders()) {
        if !module.orders().iter().any(|&other| follows(order, other)) {
            needed.push(function);
        }
    }
    Ok(functions_as_texts(&needed))
}
