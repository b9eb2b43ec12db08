//! The action of automorphisms on places.
//!
//! The values of the images at a place are the coordinates of its image. Those fix the image,
//! unless several places pass through one point. Then a function that has its only pole at one of
//! them decides.

use super::map::Automorphism;
use crate::{Curve, Error, Function, Place, Prime, Residue, ResidueField, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Matrix};
use itertools::Itertools;
use std::collections::BTreeMap;

/// Finds the images of places, and remembers the fibres that it has met.
pub(super) struct Action {
    curve: Curve,
    fibres: BTreeMap<Prime, Vec<Known>>,
}

struct Known {
    place: Place,
    /// The value of each variable; `None` at a pole.
    values: Vec<Option<Residue>>,
    point: ClosedPoint,
    /// A function with its only pole here, once one has been needed.
    witness: Option<Function>,
}

/// A point up to conjugation: for each finite coordinate, its minimal polynomial over the field
/// that those before it generate.
#[derive(PartialEq, Eq)]
struct ClosedPoint(Vec<Option<Vec<Elem>>>);

impl ClosedPoint {
    fn new(field: &ResidueField, values: &[Option<Residue>]) -> Self {
        let mut basis = vec![field.one()];
        let relations = values
            .iter()
            .map(|value| Some(adjoin(field, &mut basis, value.as_ref()?)));
        Self(relations.collect())
    }
}

/// Extends the basis over K of a subfield by the powers of a value. Returns the coordinates of the
/// first power that adds nothing.
fn adjoin(field: &ResidueField, basis: &mut Vec<Residue>, value: &Residue) -> Vec<Elem> {
    if field.degree() == 1 {
        return value.coordinates().to_vec();
    }

    let as_columns = |elements: &[Residue]| {
        let rows = elements.iter().map(Residue::coordinates);
        Matrix::from_rows(field.base(), field.degree(), rows).transposed()
    };

    let lower = basis.clone();
    let mut power = value.clone();
    loop {
        if let Some(solution) = as_columns(basis).solve(&as_columns(std::slice::from_ref(&power))) {
            return solution.into_entries();
        }
        basis.extend(lower.iter().map(|element| field.mul(element, &power)));
        power = field.mul(&power, value);
    }
}

impl Action {
    pub(super) fn new(curve: &Curve) -> Self {
        Self {
            curve: curve.clone(),
            fibres: BTreeMap::new(),
        }
    }

    fn fibre(&mut self, prime: &Prime) -> Result<&mut [Known]> {
        if !self.fibres.contains_key(prime) {
            let mut fibre = Vec::new();
            for place in self.curve.fibre(prime)? {
                let variables = self.curve.variables();
                let values: Vec<_> = variables
                    .iter()
                    .map(|f| place.value_or_pole(f))
                    .try_collect()?;
                fibre.push(Known {
                    point: ClosedPoint::new(place.residue_field(), &values),
                    place,
                    values,
                    witness: None,
                });
            }
            self.fibres.insert(prime.clone(), fibre);
        }
        Ok(self.fibres.get_mut(prime).expect("it has been inserted"))
    }

    pub(super) fn image(&mut self, map: &Automorphism, place: &Place) -> Result<Place> {
        self.curve.budget().proceed()?;
        if *place.curve() != self.curve {
            return Err(Error::DifferentCurves("the place and the automorphism"));
        }

        let field = place.residue_field();
        let values = self.values_of_images(map, place)?;
        let point = ClosedPoint::new(field, &values);
        let prime = match &values[0] {
            Some(x) => Prime::with_root(field, x),
            None => Prime::INFINITY,
        };

        let fits =
            |known: &&mut Known| known.point == point && known.place.degree() == place.degree();
        let mut candidates = self.fibre(&prime)?.iter_mut().filter(fits).collect_vec();
        let last = candidates
            .pop()
            .expect("an automorphism permutes the places");
        for candidate in candidates {
            if candidate.is_image(map, place)? {
                return Ok(candidate.place.clone());
            }
        }
        Ok(last.place.clone())
    }

    /// Where a denominator does not vanish, the coordinates are enough, and no series is needed.
    fn values_of_images(
        &mut self,
        map: &Automorphism,
        place: &Place,
    ) -> Result<Vec<Option<Residue>>> {
        let field = place.residue_field();
        let own = self
            .fibre(place.prime())?
            .iter()
            .find(|known| known.place == *place);
        let own = own.expect("a place lies over its prime");
        let coordinates: Option<Vec<Residue>> = own.values.iter().cloned().collect();

        let mut values = Vec::new();
        for image in map.images() {
            let plain = coordinates.as_ref().and_then(|point| {
                let inverse = field.inv(&evaluate(field, image.denominator(), point))?;
                Some(field.mul(&evaluate(field, image.numerator(), point), &inverse))
            });
            values.push(match plain {
                Some(value) => Some(value),
                None => place.value_or_pole(image)?,
            });
        }
        Ok(values)
    }
}

impl Known {
    fn is_image(&mut self, map: &Automorphism, place: &Place) -> Result<bool> {
        let witness = match &mut self.witness {
            Some(witness) => witness,
            empty => empty.insert(self.place.function_with_only_pole()?),
        };

        place.curve().budget().with_terms(4, |terms| {
            let mut point = place.expand_all(map.images(), terms)?;
            let above = point.evaluate(witness.numerator()).valuation();
            let below = point.evaluate(witness.denominator()).valuation();
            Ok(above.zip(below).map(|(above, below)| above < below))
        })
    }
}

fn evaluate(field: &ResidueField, polynomial: &MPoly<Gf>, point: &[Residue]) -> Residue {
    if field.degree() == 1 {
        let point = point.iter().map(|c| c.coordinates()[0]).collect_vec();
        return polynomial.evaluate(&point).into();
    }

    let terms = polynomial
        .terms()
        .iter()
        .map(|(monomial, c)| (monomial.clone(), (*c).into()));
    MPoly::new(field, terms).evaluate(point)
}

#[cfg(test)]
mod tests {
    use super::{Automorphism, Result};
    use crate::examples::nodal_cubic;

    #[test]
    fn the_two_places_at_a_node_are_exchanged() -> Result<()> {
        let curve = nodal_cubic();
        let reflection = Automorphism::new(&curve, &[curve.x(), curve.variables()[1].neg()])?;

        let at_the_node = curve.x().zeros()?.support()?;
        assert_eq!(reflection.apply(&at_the_node[0])?, at_the_node[1]);
        assert_eq!(reflection.apply(&at_the_node[1])?, at_the_node[0]);
        Ok(())
    }
}
