//! A finite group of automorphisms, listed from its generators.
//!
//! Images are kept in normal form, in which equal functions have equal terms.

use crate::{Curve, Error, Function, Limit, Result};
use fftower_algebra::{Elem, Monomial};
use itertools::Itertools;
use std::collections::HashSet;

/// The images of the variables.
type Automorphism = Vec<Function>;

pub(super) struct Group {
    /// The identity comes first.
    elements: Vec<Automorphism>,
}

impl Group {
    /// The group that some maps generate, if each is an automorphism.
    pub(super) fn generated_by(curve: &Curve, maps: &[Automorphism]) -> Result<Self> {
        let mut generators = Vec::new();
        for map in maps {
            generators.push(in_normal_form(curve, map)?);
        }
        for generator in &generators {
            check_automorphism(curve, generator)?;
        }

        // Each element in turn is multiplied by each generator, until nothing new appears.
        let identity = in_normal_form(curve, &curve.variables())?;
        let mut seen = HashSet::from([terms_of_map(&identity)]);
        let mut elements = vec![identity];
        let mut next = 0;
        while next < elements.len() {
            for generator in &generators {
                let product = compose(curve, &elements[next], generator)?;
                if seen.insert(terms_of_map(&product)) {
                    elements.push(product);
                }
            }
            curve.budget().check(Limit::Group, elements.len())?;
            next += 1;
        }
        Ok(Self { elements })
    }

    pub(super) fn order(&self) -> usize {
        self.elements.len()
    }

    /// The distinct images of a variable, itself first.
    pub(super) fn orbit(&self, variable: usize) -> Vec<Function> {
        let images = self.elements.iter().map(|element| &element[variable]);
        images.unique_by(|f| Terms::of(f)).cloned().collect()
    }

    /// The sum of the images of a function.
    pub(super) fn trace(&self, function: &Function) -> Result<Function> {
        let mut sum = Function::zero(function.curve());
        for element in &self.elements {
            sum = sum.add(&function.substitute(element)?.normal_form()?)?;
        }
        Ok(sum)
    }
}

/// What identifies a function in normal form.
#[derive(PartialEq, Eq, Hash)]
struct Terms {
    numerator: Vec<(Monomial, Elem)>,
    denominator: Vec<(Monomial, Elem)>,
}

impl Terms {
    fn of(function: &Function) -> Self {
        Self {
            numerator: function.numerator().terms().to_vec(),
            denominator: function.denominator().terms().to_vec(),
        }
    }
}

fn terms_of_map(map: &[Function]) -> Vec<Terms> {
    map.iter().map(Terms::of).collect()
}

fn in_normal_form(curve: &Curve, map: &[Function]) -> Result<Automorphism> {
    map.iter().map(|f| f.on(curve)?.normal_form()).collect()
}

/// The map that applies `second` to the images under `first`.
fn compose(curve: &Curve, first: &[Function], second: &[Function]) -> Result<Automorphism> {
    let images: Result<Vec<_>> = first.iter().map(|f| f.substitute(second)).collect();
    in_normal_form(curve, &images?)
}

fn check_automorphism(curve: &Curve, map: &[Function]) -> Result<()> {
    let refuse = |reason: &str| Err(Error::NotAutomorphism(reason.to_owned()));
    if map.len() != curve.names().len() {
        return refuse("it must give an image for each variable");
    }

    for step in curve.steps() {
        let equation = Function::from_polynomial(curve, step.equation.clone());
        if !equation.substitute(map)?.is_zero()? {
            let name = &curve.names()[step.variable];
            return refuse(&format!(
                "the images do not satisfy the equation of `{name}`"
            ));
        }
    }

    // The map is onto exactly if the curve has the same degree over the image of x as over x.
    if map[0].poles()?.degree() != curve.degree() as i64 {
        return refuse("it is not invertible");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;
    use fftower_algebra::{Field, Gf};

    #[test]
    fn two_involutions_generate_the_anharmonic_group() -> Result<()> {
        let line = line(7);
        let x = &line.x();
        let generators = [vec![(1 / x).result()?], vec![(1 - x).result()?]];

        let group = Group::generated_by(&line, &generators)?;
        assert_eq!(group.order(), 6);
        assert_eq!(
            group.trace(x)?.to_constant()?,
            Some(line.field().integer(3))
        );
        Ok(())
    }

    #[test]
    fn different_functions_that_print_alike_are_told_apart() -> Result<()> {
        // The variable has the name of the field's generator.
        let k = Gf::new(4)?;
        let line = Curve::rational(k, k.name());
        let generator = Function::constant(&line, k.element(2).unwrap());

        assert_eq!(generator.to_string(), line.x().to_string());
        assert!(Terms::of(&generator) != Terms::of(&line.x()));
        Ok(())
    }
}
