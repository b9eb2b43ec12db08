//! The roots of one step's equation over a point below, by the cheapest way that its form allows.
//!
//! | Equation | Roots |
//! | --- | --- |
//! | linear, or quadratic in odd characteristic | a formula |
//! | y^m = u | a division of the logarithm |
//! | A(y) = u, or quadratic in characteristic 2 | a table of the preimages under A |
//! | any other | [`RootFinder`], or trial where the field is small for the degree |

use super::logarithms::{Embedding, Log, LogField};
use super::powers::Moduli;
use super::preimages::{Table, Tables, Wanted};
use super::roots::RootFinder;
use super::sparse::Sparse;
use crate::{Curve, Result};
use fftower_algebra::integer::gcd;
use fftower_algebra::{Field, Gf, MPoly, Poly};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::ModInverse;
use std::slice::ChunksExact;

/// The form of a step's equation.
pub(super) enum Form {
    Linear,
    Quadratic,
    /// y^m = u.
    Radical,
    /// A(y) = u, for this A.
    Separated(Poly<Gf>),
    General,
}

impl Form {
    /// The form of the last step.
    pub(super) fn of(level: &Curve) -> Result<Self> {
        let (_, step) = level.step().expect("a level above the line");
        let degree = step.degree();

        Ok(if degree == 1 {
            Self::Linear
        } else if step.coefficients[1..degree].iter().all(MPoly::is_zero) {
            Self::Radical
        } else if degree == 2 {
            Self::Quadratic
        } else {
            level
                .separated_form()?
                .map_or(Self::General, Self::Separated)
        })
    }

    /// The polynomial whose preimages are tabulated, if there is one.
    pub(super) fn tabulated(&self, k: &Gf) -> Option<Poly<Gf>> {
        match self {
            Self::Separated(a) => Some(a.clone()),
            Self::Quadratic if k.characteristic() == 2 => {
                Some(Poly::new(k, vec![k.zero(), k.one(), k.one()]))
            }
            Self::Linear | Self::Quadratic | Self::Radical | Self::General => None,
        }
    }
}

/// About how many sums in a field of the given degree a [`RootFinder`] takes.
pub(super) fn sums_to_find_roots(step_degree: usize, p: u64, field_degree: usize) -> u64 {
    let n = step_degree as u64;
    n * n * (2 * u64::from(p.ilog2()) + field_degree as u64 + n)
}

enum Method {
    Linear,
    /// With the element 2.
    QuadraticFormula(Log),
    /// y = b·z turns y² + b·y = u into z² + z = u/b².
    BinaryQuadratic(Table),
    Radical(Radical),
    Table(Table),
    Trial,
    Gcd,
}

/// The equation m·i ≡ j modulo the number n of units.
struct Radical {
    /// gcd(m, n), which is the number of solutions if it divides j.
    count: u32,
    /// n / count, the distance between the solutions.
    spacing: u64,
    /// The inverse of m / count modulo the spacing.
    inverse: u64,
}

impl Radical {
    fn new(m: u64, units: u64) -> Self {
        let count = gcd(m, units);
        let spacing = units / count;
        let inverse = match m / count % spacing {
            0 => 0,
            unit => unit.mod_inverse(spacing).expect("the gcd is taken out"),
        };
        Self {
            count: count as u32,
            spacing,
            inverse,
        }
    }

    fn list(&self, k: &LogField, u: Log, roots: &mut Vec<Log>) {
        if u.0.is_multiple_of(self.count) {
            let first = u64::from(u.0 / self.count) * self.inverse;
            roots.extend((0..self.count).map(|i| k.unit(first + u64::from(i) * self.spacing)));
        }
    }
}

/// A step's equations over some points.
#[derive(Default)]
pub(super) struct Equations {
    /// The coefficients over each point in turn.
    values: Vec<Log>,
    /// If the roots are found by a gcd: y^Q modulo each, with a row for each power of y.
    powers: Vec<Vec<Log>>,
}

/// Room for the work over one point.
#[derive(Default)]
pub(super) struct Workspace {
    pub(super) roots: Vec<Log>,
    equation: Vec<Log>,
    derivative: Vec<Log>,
    finder: RootFinder,
}

/// One step, over a [`LogField`].
pub(super) struct StepSolver {
    /// By rising powers of y. A separated equation needs only the first and the last.
    coefficients: Vec<Sparse>,
    method: Method,
}

impl StepSolver {
    /// A solver for each step, from the bottom up.
    pub(super) fn for_steps(curve: &Curve, embedding: &Embedding) -> Result<Vec<Self>> {
        let k = embedding.field;
        let mut tables = Tables::default();
        let mut solvers = Vec::new();

        for (level, step) in curve.levels().into_iter().skip(1).zip(curve.steps()) {
            curve.budget().proceed()?;
            let form = Form::of(level)?;
            let wanted = Wanted::at_step(solvers.len(), curve.height());
            let table = match form.tabulated(curve.field()) {
                Some(a) => Some(tables.of(&a, wanted, embedding, curve.budget())?),
                None => None,
            };

            let degree = step.degree();
            let sums_by_gcd = sums_to_find_roots(degree, k.characteristic, k.degree);
            let method = match (form, table) {
                (Form::Linear, _) => Method::Linear,
                (Form::Radical, _) => Method::Radical(Radical::new(degree as u64, k.units())),
                (Form::Quadratic, None) => Method::QuadraticFormula(k.natural(2)),
                (Form::Quadratic, Some(table)) => Method::BinaryQuadratic(table),
                (Form::Separated(_) | Form::General, Some(table)) => Method::Table(table),
                (_, None) if k.order() * degree as u64 <= sums_by_gcd => Method::Trial,
                (_, None) => Method::Gcd,
            };

            let is_separated = matches!(method, Method::Radical(_) | Method::Table(_));
            let spacing = if is_separated { degree } else { 1 };
            let coefficients = step.coefficients.iter().step_by(spacing);
            solvers.push(Self {
                coefficients: coefficients.map(|c| Sparse::new(c, embedding)).collect(),
                method,
            });
        }
        Ok(solvers)
    }

    /// Sets `equations` to those over the points.
    pub(super) fn evaluate(
        &self,
        k: &LogField,
        points: ChunksExact<Log>,
        equations: &mut Equations,
    ) {
        let width = self.coefficients.len();
        let values = &mut equations.values;
        values.clear();
        values.resize(points.len() * width, Log::ZERO);

        let mut column = Vec::new();
        for (i, coefficient) in self.coefficients.iter().enumerate() {
            coefficient.evaluate_all(k, points.clone(), &mut column);
            for (point, &value) in column.iter().enumerate() {
                values[point * width + i] = value;
            }
        }

        if matches!(self.method, Method::Gcd) {
            equations.powers = Moduli::new(k, values, width - 1).y_to_the_order();
        }
    }

    /// The number of roots of the equation over the point with this number. If the roots are
    /// wanted, they are left in the workspace. `None` if the degree drops or a root is multiple.
    #[inline]
    pub(super) fn solve(
        &self,
        k: &LogField,
        equations: &Equations,
        point: usize,
        wanted: Wanted,
        work: &mut Workspace,
    ) -> Option<usize> {
        let width = self.coefficients.len();
        let values = &equations.values[point * width..][..width];
        let unless_zero = |x: Log| (x != Log::ZERO).then_some(x);
        let lead = unless_zero(values[values.len() - 1])?;

        // The equation is y^n + … + b·y = u.
        let coefficient = |i: usize| k.div(values[i], lead);
        let u = k.neg(coefficient(0));
        let roots = &mut work.roots;
        roots.clear();

        match &self.method {
            Method::Linear => roots.push(u),
            Method::Radical(radical) if wanted == Wanted::Number => {
                let is_power = unless_zero(u)?.0.is_multiple_of(radical.count);
                return Some(usize::from(is_power) * radical.count as usize);
            }
            Method::Radical(radical) => radical.list(k, unless_zero(u)?, roots),
            Method::Table(table) => return table.solve(k, u, Log::ONE, wanted, roots),
            Method::BinaryQuadratic(table) => {
                let b = unless_zero(coefficient(1))?;
                return table.solve(k, k.div(u, k.mul(b, b)), b, wanted, roots);
            }
            Method::QuadraticFormula(two) => {
                let centre = k.neg(k.div(coefficient(1), *two));
                let square = unless_zero(k.add(u, k.mul(centre, centre)))?;
                if square.0.is_multiple_of(2) {
                    let radius = Log(square.0 / 2);
                    roots.extend([k.add(centre, radius), k.add(centre, k.neg(radius))]);
                }
            }
            Method::Trial | Method::Gcd => {
                work.equation.clear();
                work.equation.extend((0..values.len()).map(coefficient));
                let y_to_the_order = equations.powers.iter().map(|row| row[point]);
                return self.solve_in_general(k, y_to_the_order, wanted, work);
            }
        }
        Some(roots.len())
    }

    fn solve_in_general(
        &self,
        k: &LogField,
        y_to_the_order: impl Iterator<Item = Log>,
        wanted: Wanted,
        work: &mut Workspace,
    ) -> Option<usize> {
        let f = &work.equation;
        if matches!(self.method, Method::Gcd) {
            let count = work.finder.count(k, f, y_to_the_order)?;
            if wanted == Wanted::Roots {
                work.finder.list(k, &mut work.roots);
            }
            return Some(count);
        }

        let roots = k.elements().filter(|&y| k.evaluate(f, y) == Log::ZERO);
        work.roots.extend(roots);

        k.differentiate(&mut work.derivative, f);
        let mut slopes = work.roots.iter().map(|&y| k.evaluate(&work.derivative, y));
        (!slopes.contains(&Log::ZERO)).then_some(work.roots.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;

    #[test]
    fn a_power_has_as_many_roots_as_there_are_roots_of_unity() -> Result<()> {
        // GF(13) has 12 units, so an eighth power has gcd(8, 12) = 4 eighth roots.
        let k = LogField::get(13, 1, &Budget::default())?;
        let radical = Radical::new(8, k.units());

        let mut roots = Vec::new();
        radical.list(&k, Log(2), &mut roots);
        assert_eq!(roots, []);
        radical.list(&k, Log(4), &mut roots);
        assert_eq!(roots, [2, 5, 8, 11].map(Log));
        Ok(())
    }
}
