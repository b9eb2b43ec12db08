//! The fixed field of a finite group of automorphisms, as a tower of its own.
//!
//! The levels of the curve that the group fixes are kept. If there are none, an invariant of small
//! degree becomes the new base variable. By Artin's theorem the curve has the degree |G| over the
//! fixed field, which tells the degree that the new tower must reach. Invariants are adjoined until
//! it does: first the symmetric functions of the orbits of the variables, which are simple, and
//! then the traces of a basis, which span the fixed field. [`super::relation`] finds their
//! equations.

use super::ExtensionGraph;
use super::group::Group;
use super::relation::RelationFinder;
use crate::{Curve, Error, Function, Result};
use fftower_algebra::{Gf, MPoly, Monomial};
use itertools::{Itertools, iproduct};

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
        let group = Group::generated_by(curve, automorphisms)?;
        let fixed = Subfield::fixed_by(curve, &group, taken)?;
        self.embed(&fixed.tower, curve, fixed.images, group.order());
        Ok(fixed.tower)
    }
}

/// A field of invariants, which grows until it is the fixed field.
struct Subfield<'a> {
    /// The curve that the group acts on.
    curve: &'a Curve,
    taken_names: &'a [String],
    tower: Curve,
    /// The variables of `tower`, as functions on `curve`.
    images: Vec<Function>,
}

/// What adjoining an invariant comes to.
enum Adjoined {
    AlreadyThere,
    Extension(Curve),
}

impl<'a> Subfield<'a> {
    fn fixed_by(curve: &'a Curve, group: &Group, taken_names: &'a [String]) -> Result<Self> {
        let orbits = (0..=curve.height()).map(|i| group.orbit(i)).collect_vec();
        let fixed_variables = orbits.iter().take_while(|orbit| orbit.len() == 1).count();
        let mut subfield = match fixed_variables.checked_sub(1) {
            Some(height) => Self::level(curve, height, taken_names),
            None => Self::rational(curve, base_invariant(&orbits)?, taken_names),
        };

        let curve_over_base = subfield.images[0].poles()?.degree() as usize;
        let full_degree = curve_over_base / group.order();

        let moving_orbits = orbits[fixed_variables..].iter();
        let symmetric = moving_orbits.map(|orbit| symmetric_functions(orbit));
        let traces = spanning_monomials(curve, curve_over_base).map(|f| group.trace(&f));
        let mut invariants = symmetric.flatten_ok().chain(traces);

        while subfield.tower.degree() < full_degree {
            let invariant = invariants
                .next()
                .expect("the traces span the fixed field")?;
            if invariant.to_constant()?.is_none() {
                subfield.adjoin(invariant, full_degree)?;
            }
        }
        Ok(subfield)
    }

    /// A level of the curve itself.
    fn level(curve: &'a Curve, height: usize, taken_names: &'a [String]) -> Self {
        Self {
            curve,
            taken_names,
            tower: curve.levels()[height].clone(),
            images: curve.variables()[..=height].to_vec(),
        }
    }

    /// The rational function field in one invariant.
    fn rational(curve: &'a Curve, invariant: Function, taken_names: &'a [String]) -> Self {
        let name = name_for(&invariant, curve, taken_names);
        Self {
            curve,
            taken_names,
            tower: Curve::rational_within(*curve.field(), &name, curve.budget().clone()),
            images: vec![invariant],
        }
    }

    /// Extends the tower by an invariant, unless it is there already.
    fn adjoin(&mut self, invariant: Function, full_degree: usize) -> Result<()> {
        let taken = [self.taken_names, self.tower.names()].concat();
        let name = name_for(&invariant, self.curve, &taken);
        let mut images = self.images.clone();
        images.push(invariant);

        // The degree of the equation is bounded, but not that of its coefficients, which doubles.
        let finder = RelationFinder::new(self.curve, &images)?;
        let greatest_degree = full_degree / self.tower.degree();
        let adjoined = self.curve.budget().with_terms(1, |degree_in_base| {
            let monomials = self.equation_monomials(greatest_degree, degree_in_base);
            match finder.first_relation(&monomials)? {
                Some(equation) => self.try_equation(&name, &equation),
                None => Ok(None),
            }
        })?;

        if let Adjoined::Extension(tower) = adjoined {
            self.tower = tower;
            self.images = images;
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
    fn try_equation(&self, name: &str, equation: &MPoly<Gf>) -> Result<Option<Adjoined>> {
        if equation.degree_in(self.images.len()) == 1 {
            return Ok(Some(Adjoined::AlreadyThere));
        }
        match self.tower.extend_polynomial(name, equation) {
            Ok(tower) => Ok(Some(Adjoined::Extension(tower))),
            Err(Error::Reducible) => Ok(None),
            Err(other) => Err(other),
        }
    }
}

/// The x^n·m for n below `degree` and m in [`Curve::monomials`]. They span the curve over any
/// subfield over which it has at most that degree.
fn spanning_monomials(curve: &Curve, degree: usize) -> impl Iterator<Item = Function> {
    iproduct!(0..degree as u32, curve.monomials()).map(|(n, m)| {
        let monomial = MPoly::monomial(curve.field(), m.with_exponent(0, n));
        Function::from_polynomial(curve, monomial)
    })
}

/// The elementary symmetric functions of an orbit, the product first.
fn symmetric_functions(orbit: &[Function]) -> Result<Vec<Function>> {
    // The coefficients of Π (T + f) from the constant term up, as the factors are taken in.
    let mut coefficients = vec![Function::one(orbit[0].curve())];
    for f in orbit {
        let mut product = vec![coefficients[0].mul(f)?.normal_form()?];
        for (lower, same) in coefficients.iter().tuple_windows() {
            product.push(lower.add(&same.mul(f)?)?.normal_form()?);
        }
        product.push(Function::one(f.curve()));
        coefficients = product;
    }

    coefficients.pop();
    Ok(coefficients)
}

/// A separating invariant: a generator of the fixed field of K(x) if the group keeps K(x), and
/// else one of least degree that the orbits of the variables give.
fn base_invariant(orbits: &[Vec<Function>]) -> Result<Function> {
    let keeps_line = orbits[0].iter().all(|f| f.variable_count() <= 1);
    let sources = if keeps_line { &orbits[..1] } else { orbits };

    let mut separating = Vec::new();
    for orbit in sources {
        for f in symmetric_functions(orbit)? {
            if !f.derivative()?.is_zero()? {
                separating.push((f.poles()?.degree(), f));
            }
        }
    }

    let least = separating.into_iter().min_by_key(|(degree, _)| *degree);
    let (_, invariant) = least.expect("x is separating, so some coefficient of its equation is");
    Ok(invariant)
}

/// The name of the variable that an invariant is, or else an unused one.
fn name_for(invariant: &Function, curve: &Curve, taken: &[String]) -> String {
    for (variable, name) in curve.variables().iter().zip(curve.names()) {
        if invariant.numerator() == variable.numerator()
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
        let x = line(5).x();
        let orbit = vec![x.clone(), x.pow(-1)?];

        let functions = symmetric_functions(&orbit)?;
        assert_eq!(format!("{functions:?}"), "[1, (x^2 + 1)/x]");
        assert_eq!(base_invariant(&[orbit])?.to_string(), "(x^2 + 1)/x");
        Ok(())
    }
}
