//! Curves that are given by any equations, affine or homogeneous, turned into towers.
//!
//! Equations in n variables define a curve if their ideal I is prime, has dimension 1, and stays
//! prime over every extension of K. Then K is perfect, so one of the variables is separating. The
//! first such variable becomes x, and each other one becomes a step, of degree 1 if need be. So the
//! given variables are those of the tower, and no change of coordinates is needed, over any field.
//!
//! | File | Does |
//! | --- | --- |
//! | [`variables`] | the unknowns that equations are written in |
//! | [`projective`] | the check that the chart of homogeneous equations misses no component |
//! | [`triangular`] | the tower, if each equation brings in one variable |
//! | [`elimination`] | the tower of any other equations |
//! | [`components`] | the check that they have no solutions beside that tower's |
//! | [`ideal`] | Gröbner bases within the budget, dimensions and saturations |

mod components;
mod elimination;
mod ideal;
mod projective;
mod triangular;
mod variables;

pub use variables::Variables;

use crate::curve::Model;
use crate::{Budget, Curve, Error, Formula, Function, NoCurve, Result};
use fftower_algebra::{Gf, MPoly, Monomial};
use itertools::Itertools;

impl Curve {
    /// The curve that some equations cut out. `equations` receives the variables, and returns the
    /// functions that are to be 0. [`Variables::curve`] has the rules.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let klein = Curve::from_equations(Gf::new(8)?, ["X", "Y", "Z"], |[x, y, z]| {
    ///     vec![x.power(3) * y + y.power(3) * z + z.power(3) * x]
    /// })?;
    /// assert_eq!(klein.to_string(), "GF(8)(X, Y)");
    /// assert_eq!(klein.count_places(1)?, 24u32);
    /// assert_eq!(klein.variable_called("Z").unwrap().to_string(), "1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_equations<const N: usize>(
        field: Gf,
        names: [&str; N],
        equations: impl FnOnce([&Function; N]) -> Vec<Formula<Function>>,
    ) -> Result<Self> {
        let variables = Variables::new(field, &names, Budget::default())?;
        let unknowns = std::array::from_fn(|i| &variables.unknowns()[i]);

        let formulas = equations(unknowns).into_iter();
        let equations: Vec<Function> = formulas.map(Formula::result).try_collect()?;
        variables.curve(&equations)
    }
}

/// Polynomials that are 0, where some others are not.
#[derive(Clone)]
struct System {
    field: Gf,
    budget: Budget,
    names: Vec<String>,
    /// None is the zero polynomial.
    equations: Vec<MPoly<Gf>>,
    /// None is constant.
    denominators: Vec<MPoly<Gf>>,
}

/// What comes of taking one variable for x.
enum Attempt {
    Tower(Curve),
    /// The variable is constant on the solutions, or they are multiple over it.
    NotSeparating,
}

impl System {
    /// The tower, which remembers the variables as they were given.
    fn curve(&self) -> Result<Curve> {
        let is_projective = self.is_projective();
        let curve = if is_projective {
            self.check_chart()?;
            let affine = (0..self.names.len() - 1).collect_vec();
            self.in_variables(&affine).affine_curve()?
        } else {
            self.affine_curve()?
        };

        curve.set_model(Model::new(self.names.clone(), is_projective));
        Ok(curve)
    }

    fn affine_curve(&self) -> Result<Curve> {
        for base in 0..self.names.len() {
            let others = (0..self.names.len()).filter(|&other| other != base);
            let system = self.in_variables(&[base].into_iter().chain(others).collect_vec());

            let attempt = match system.as_triangular()? {
                Some(attempt) => attempt,
                None => system.eliminate()?,
            };
            if let Attempt::Tower(curve) = attempt {
                return Ok(curve);
            }
        }
        Err(NoCurve::NotReduced.into())
    }

    /// The system in the listed variables, in that order. Any other is set to 1.
    fn in_variables(&self, variables: &[usize]) -> Self {
        let rename = |f: &MPoly<Gf>| {
            f.map_terms(|monomial, c| {
                let exponents = variables.iter().map(|&old| monomial.exponent(old));
                (Monomial::new(exponents.collect()), *c)
            })
        };

        let denominators = self.denominators.iter().map(rename);
        Self {
            field: self.field,
            budget: self.budget.clone(),
            names: variables.iter().map(|&i| self.names[i].clone()).collect(),
            equations: self.equations.iter().map(rename).collect(),
            denominators: denominators.filter(|f| f.variable_count() > 0).collect(),
        }
    }

    /// K(x), for the first variable.
    fn line(&self) -> Curve {
        Curve::rational_within(self.field, &self.names[0], self.budget.clone())
    }
}

/// The error for a step that was refused, where the equations have exactly the step's solutions.
fn explain(refusal: Error, below: &Curve, equation: &MPoly<Gf>) -> Result<Error> {
    Ok(match refusal {
        Error::Reducible if below.has_repeated_root(equation)? => NoCurve::NotReduced.into(),
        Error::Reducible => NoCurve::Reducible.into(),
        Error::ConstantExtension(degree) => NoCurve::SplitsOverExtension(degree).into(),
        other => other,
    })
}
