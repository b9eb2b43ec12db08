//! The fixed field of a finite group of automorphisms, as a tower of its own.
//!
//! The levels of the curve that the group fixes are kept. If there are none, an invariant of small
//! degree becomes the new base variable. By Artin's theorem the curve has the degree |G| over the
//! fixed field, which tells the degree that the new tower must reach. Invariants are adjoined until
//! it does: first the symmetric functions of the orbits of the variables, which are simple, and
//! then the traces of a basis, which span the fixed field. [`super::invariants`] gives their
//! series, and [`super::relation`] finds their equations.

use super::invariants::{Invariant, Invariants};
use super::relation::RelationFinder;
use super::{Edge, ExtensionGraph};
use crate::{AutomorphismGroup, Curve, Error, Function, Result};
use fftower_algebra::{Gf, MPoly, Monomial};
use itertools::iproduct;

/// A larger group takes its base variable from the orbit of x alone. Stored codewords depend on
/// this bound.
const SMALL_GROUP: usize = 1 << 10;

/// For such a group, an invariant with more poles than this is not written down.
const MOST_WRITTEN_POLES: usize = 1 << 11;

impl ExtensionGraph {
    /// The field of the functions that the automorphisms fix. Each lists the images of all the
    /// variables of `curve`. A variable that they fix keeps its name, and the others get new ones.
    pub fn fixed_field(&mut self, curve: &Curve, automorphisms: &[Vec<Function>]) -> Result<Curve> {
        self.fixed_field_avoiding(curve, automorphisms, &[])
    }

    /// [`Self::fixed_field`], where no new variable gets a name in `taken`. The new names are the
    /// first free ones of u, v, w, u1, u2, …
    pub fn fixed_field_avoiding(
        &mut self,
        curve: &Curve,
        automorphisms: &[Vec<Function>],
        taken: &[String],
    ) -> Result<Curve> {
        self.quotient(&AutomorphismGroup::of_maps(curve, automorphisms)?, taken)
    }

    /// [`Self::fixed_field_avoiding`], for a group. The curve is the group's own.
    pub fn quotient(&mut self, group: &AutomorphismGroup, taken: &[String]) -> Result<Curve> {
        let invariants = Invariants::new(group)?;
        let fixed = Subfield::fixed_by(&invariants, taken)?;

        let images: Option<Vec<Function>> = fixed.images.into_iter().collect();
        let images = images.unwrap_or_default();
        let mut edge = Edge::with_images(&fixed.tower, group.curve(), images, invariants.order);
        edge.group = Some(group.name()?);

        self.embed(edge);
        Ok(fixed.tower)
    }
}

/// A field of invariants, which grows until it is the fixed field.
struct Subfield<'a> {
    invariants: &'a Invariants<'a>,
    taken_names: &'a [String],
    tower: Curve,
    /// The variables of `tower`, and their formulas on the curve that the group acts on.
    variables: Vec<Invariant>,
    images: Vec<Option<Function>>,
}

/// What adjoining an invariant comes to.
enum Adjoined {
    AlreadyThere,
    Extension(MPoly<Gf>, Curve),
}

impl<'a> Subfield<'a> {
    fn fixed_by(invariants: &'a Invariants, taken_names: &'a [String]) -> Result<Self> {
        let curve = invariants.curve();
        let all_variables = 0..curve.names().len();
        let fixed_variables = all_variables
            .clone()
            .take_while(|&i| invariants.fixes(i))
            .count();

        let mut subfield = match fixed_variables.checked_sub(1) {
            Some(height) => Self::level(invariants, height, taken_names),
            None => Self::rational(invariants, base_invariant(invariants)?, taken_names)?,
        };
        let curve_over_base = invariants.poles(&subfield.variables[0])?;
        let full_degree = curve_over_base / invariants.order;

        for variable in all_variables.skip(fixed_variables) {
            if subfield.tower.degree() < full_degree {
                subfield.grow(invariants.symmetric_functions(variable)?, full_degree)?;
            }
        }
        subfield.grow(traces(curve, curve_over_base), full_degree)?;

        assert_eq!(
            subfield.tower.degree(),
            full_degree,
            "the traces span the fixed field"
        );
        Ok(subfield)
    }

    /// A level of the curve itself.
    fn level(invariants: &'a Invariants, height: usize, taken_names: &'a [String]) -> Self {
        let curve = invariants.curve();
        Self {
            invariants,
            taken_names,
            tower: curve.levels()[height].clone(),
            variables: (0..=height).map(Invariant::fixed_variable).collect(),
            images: curve
                .variables()
                .into_iter()
                .take(height + 1)
                .map(Some)
                .collect(),
        }
    }

    /// The rational function field in one invariant.
    fn rational(
        invariants: &'a Invariants,
        base: Invariant,
        taken_names: &'a [String],
    ) -> Result<Self> {
        let curve = invariants.curve();
        let image = formula(invariants, &base)?;
        let name = name_for(image.as_ref(), curve, taken_names);

        Ok(Self {
            invariants,
            taken_names,
            tower: Curve::rational_within(*curve.field(), &name, curve.budget().clone()),
            variables: vec![base],
            images: vec![image],
        })
    }

    /// Adjoins one invariant after another, until the tower has its full degree.
    fn grow(
        &mut self,
        list: impl IntoIterator<Item = Invariant>,
        full_degree: usize,
    ) -> Result<()> {
        for invariant in list {
            if self.tower.degree() == full_degree {
                break;
            }
            if !self.invariants.is_constant(&invariant)? {
                self.adjoin(invariant, full_degree)?;
            }
        }
        Ok(())
    }

    /// Extends the tower by an invariant, unless it is there already.
    fn adjoin(&mut self, invariant: Invariant, full_degree: usize) -> Result<()> {
        let curve = self.invariants.curve();
        let taken = [self.taken_names, self.tower.names()].concat();
        let fresh_name = name_for(None, curve, &taken);
        let variables = [self.variables.as_slice(), std::slice::from_ref(&invariant)].concat();

        // The degree of the equation is bounded, but not that of its coefficients, which doubles.
        let finder = RelationFinder::new(self.invariants, &variables)?;
        let greatest_degree = full_degree / self.tower.degree();
        let adjoined = curve.budget().with_terms(1, |degree_in_base| {
            let monomials = self.equation_monomials(greatest_degree, degree_in_base);
            match finder.first_relation(&monomials)? {
                Some(equation) => self.try_equation(&fresh_name, equation),
                None => Ok(None),
            }
        })?;

        if let Adjoined::Extension(equation, tower) = adjoined {
            let image = formula(self.invariants, &invariant)?;
            let name = name_for(image.as_ref(), curve, &taken);
            self.tower = match name == fresh_name {
                true => tower,
                false => self.tower.extend_polynomial(&name, &equation)?,
            };
            self.variables.push(invariant);
            self.images.push(image);
        }
        Ok(())
    }

    /// The monomials that an equation for one more variable may have, by rising degree in it.
    fn equation_monomials(&self, degree: usize, degree_in_base: usize) -> Vec<Monomial> {
        let new_variable = self.images.len();
        let basis = self.tower.monomials();

        let mut monomials = Vec::new();
        for (n, i, m) in iproduct!(0..=degree as u32, 0..=degree_in_base as u32, &basis) {
            monomials.push(m.with_exponent(0, i).with_exponent(new_variable, n));
        }
        monomials
    }

    /// What a relation of the new invariant shows, unless it is a proper multiple of the minimal
    /// polynomial. Such a multiple can have smaller coefficients, and so be found first.
    fn try_equation(&self, name: &str, equation: MPoly<Gf>) -> Result<Option<Adjoined>> {
        if equation.degree_in(self.images.len()) == 1 {
            return Ok(Some(Adjoined::AlreadyThere));
        }
        match self.tower.extend_polynomial(name, &equation) {
            Ok(tower) => Ok(Some(Adjoined::Extension(equation, tower))),
            Err(Error::Reducible) => Ok(None),
            Err(other) => Err(other),
        }
    }
}

/// The traces of the x^n·m for n below `degree` and m in [`Curve::monomials`]. Those span the curve
/// over any subfield over which it has at most that degree.
fn traces(curve: &Curve, degree: usize) -> impl Iterator<Item = Invariant> {
    let monomials = iproduct!(0..degree as u32, curve.monomials());
    monomials.map(|(n, m)| Invariant::Trace(m.with_exponent(0, n)))
}

/// A separating invariant: a generator of the fixed field of K(x) if the group keeps K(x), and
/// else the first of least degree that the orbits of the variables give.
fn base_invariant(invariants: &Invariants) -> Result<Invariant> {
    let x_is_enough = invariants.keeps_the_line() || invariants.order > SMALL_GROUP;
    let variables = if x_is_enough {
        1
    } else {
        invariants.curve().names().len()
    };

    let mut candidates = Vec::new();
    for variable in 0..variables {
        for invariant in invariants.symmetric_functions(variable)? {
            candidates.push((invariants.poles(&invariant)?, invariant));
        }
    }
    candidates.sort_by_key(|&(poles, _)| poles);

    for (_, invariant) in candidates {
        if invariants.is_separating(&invariant)? {
            return Ok(invariant);
        }
    }
    unreachable!("x is separating, so some coefficient of its equation is")
}

/// The formula of an invariant, unless it is too long.
fn formula(invariants: &Invariants, invariant: &Invariant) -> Result<Option<Function>> {
    if invariants.order > SMALL_GROUP && invariants.poles(invariant)? > MOST_WRITTEN_POLES {
        return Ok(None);
    }
    invariants.function(invariant).map(Some)
}

/// The name of the variable that an invariant is, or else an unused one.
fn name_for(invariant: Option<&Function>, curve: &Curve, taken: &[String]) -> String {
    for (variable, name) in curve.variables().iter().zip(curve.names()) {
        if let Some(invariant) = invariant
            && invariant.numerator() == variable.numerator()
            && invariant.denominator() == variable.denominator()
        {
            return name.clone();
        }
    }

    let is_free = |name: &String| {
        !curve.names().contains(name) && !taken.contains(name) && name != curve.field().name()
    };
    let letters = ["u", "v", "w"].map(String::from);
    let numbered = (1..).map(|i| format!("u{i}"));
    let first_free = letters.into_iter().chain(numbered).find(is_free);
    first_free.expect("the names never end")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn the_simplest_symmetric_function_is_the_base() -> Result<()> {
        // The orbit of x under x ↦ 1/x has the product 1, and the sum x + 1/x.
        let line = line(5);
        let group = AutomorphismGroup::of_maps(&line, &[vec![line.x().pow(-1)?]])?;
        let invariants = Invariants::new(&group)?;

        let base = base_invariant(&invariants)?;
        assert_eq!(invariants.function(&base)?.to_string(), "(x^2 + 1)/x");
        Ok(())
    }
}
