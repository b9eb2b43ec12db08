//! The orbits of the variables under a group, and the list of its elements.
//!
//! An orbit is closed under one generator after another. A series is compared with those already
//! found, and only a new one is read back as a function. The generators then permute each orbit,
//! and an element of the group is one member of each.

use super::fractions::{Fraction, Fractions};
use super::map::{Automorphism, Shapes};
use super::table::GroupTable;
use crate::cache::Lazy;
use crate::{Limit, Result};
use itertools::Itertools;
use std::collections::HashMap;
use std::sync::Arc;

/// A group by its generators. Each list is made when it is first asked for.
pub(crate) struct Listing {
    shapes: Arc<Shapes>,
    identity: Automorphism,
    generators: Vec<Automorphism>,
    orbits: Vec<Lazy<Orbit>>,
    elements: Lazy<Elements>,
}

/// The distinct images of a variable, itself first.
pub(crate) struct Orbit {
    pub(crate) fractions: Arc<Fractions>,
    pub(crate) members: Vec<Fraction>,
    /// For each generator, the number of the image of each member.
    permutations: Vec<Vec<usize>>,
}

/// The elements of the group, the identity first.
pub(crate) struct Elements {
    /// For each, the number of the image of each variable in its orbit.
    pub(crate) images: Vec<Vec<usize>>,
    /// For each generator, the number of its product with each element.
    products: Vec<Vec<usize>>,
}

impl Elements {
    pub(crate) fn len(&self) -> usize {
        self.images.len()
    }

    pub(crate) fn table(&self) -> GroupTable {
        GroupTable::new(&self.products, self.len())
    }
}

impl Listing {
    pub(crate) fn new(shapes: &Arc<Shapes>, generators: &[Automorphism]) -> Result<Self> {
        Ok(Self {
            shapes: shapes.clone(),
            identity: shapes.identity()?,
            generators: generators.to_vec(),
            orbits: shapes.degrees.iter().map(|_| Lazy::default()).collect(),
            elements: Lazy::default(),
        })
    }

    pub(super) fn generators(&self) -> &[Automorphism] {
        &self.generators
    }

    /// The elements, with their formulas.
    pub(super) fn maps(&self) -> Result<Vec<Automorphism>> {
        let mut maps = Vec::new();
        for numbers in &self.elements()?.images {
            let mut fractions = Vec::new();
            for (variable, &number) in numbers.iter().enumerate() {
                fractions.push(self.orbit(variable)?.members[number].clone());
            }
            maps.push(self.shapes.map(fractions)?);
        }
        Ok(maps)
    }

    /// The number of poles of a variable.
    pub(crate) fn degree(&self, variable: usize) -> usize {
        self.shapes.degrees[variable]
    }

    /// Whether every generator leaves a variable as it is.
    pub(crate) fn fixes(&self, variable: usize) -> bool {
        let own = &self.identity.fractions[variable];
        self.generators
            .iter()
            .all(|map| map.fractions[variable] == *own)
    }

    pub(crate) fn orbit(&self, variable: usize) -> Result<&Orbit> {
        self.orbits[variable].get(|| self.find_orbit(variable))
    }

    fn find_orbit(&self, variable: usize) -> Result<Orbit> {
        let fractions = &self.shapes.of_variable[variable];
        let budget = fractions.curve().budget();
        let table_of = |map: &Automorphism| fractions.table_of_images(map.images());
        let tables: Vec<_> = self.generators.iter().map(table_of).try_collect()?;

        let mut members = vec![self.identity.fractions[variable].clone()];
        let own_series = table_of(&self.identity)?.quotient(&members[0]);
        let mut numbers = HashMap::from([(fractions.key(&own_series), 0)]);

        let mut permutations = vec![Vec::new(); tables.len()];
        let mut next = 0;
        while next < members.len() {
            for (table, permutation) in tables.iter().zip(&mut permutations) {
                let series = table.quotient(&members[next]);
                let number = *numbers
                    .entry(fractions.key(&series))
                    .or_insert(members.len());
                if number == members.len() {
                    members.push(
                        fractions
                            .find(&series)?
                            .expect("it has the variable's degree"),
                    );
                }
                permutation.push(number);
            }

            budget.check(Limit::Group, members.len())?;
            next += 1;
        }

        Ok(Orbit {
            fractions: fractions.clone(),
            members,
            permutations,
        })
    }

    pub(crate) fn elements(&self) -> Result<&Elements> {
        self.elements.get(|| self.find_elements())
    }

    fn find_elements(&self) -> Result<Elements> {
        let budget = self.identity.curve().budget();
        let orbits: Vec<&Orbit> = (0..self.orbits.len())
            .map(|i| self.orbit(i))
            .try_collect()?;

        let mut images = vec![vec![0; orbits.len()]];
        let mut numbers = HashMap::from([(images[0].clone(), 0)]);
        let mut products = vec![Vec::new(); self.generators.len()];
        let mut next = 0;
        while next < images.len() {
            for (generator, row) in products.iter_mut().enumerate() {
                let moved = orbits.iter().zip(&images[next]);
                let product = moved
                    .map(|(orbit, &i)| orbit.permutations[generator][i])
                    .collect_vec();

                let number = *numbers.entry(product.clone()).or_insert(images.len());
                if number == images.len() {
                    images.push(product);
                }
                row.push(number);
            }

            budget.check(Limit::Group, images.len())?;
            next += 1;
        }
        Ok(Elements { images, products })
    }
}

#[cfg(test)]
mod tests {
    use super::{Listing, Result, Shapes};
    use crate::examples::line;

    #[test]
    fn two_involutions_generate_the_anharmonic_group() -> Result<()> {
        let line = line(7);
        let x = &line.x();
        let shapes = Shapes::of(&line)?;
        let generators = [
            shapes.check(&[(1 / x).result()?])?,
            shapes.check(&[(1 - x).result()?])?,
        ];

        let listing = Listing::new(&shapes, &generators)?;
        assert_eq!(listing.orbit(0)?.members.len(), 6);
        assert_eq!(listing.elements()?.table().name(), "S3");
        Ok(())
    }
}
