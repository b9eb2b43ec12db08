//! The roots of one step's equation over a point below, by the cheapest way that its form allows.
//!
//! | Equation | Roots |
//! | --- | --- |
//! | linear, or quadratic in odd characteristic | a formula |
//! | y^m = u | a division of the logarithm |
//! | A(y) = u, or quadratic in characteristic 2 | a table of the preimages under A |
//! | any other | [`RootFinder`], or trial where the field is small for the degree |

use super::logarithms::{Embedding, Log, LogField};
use super::roots::RootFinder;
use crate::{Curve, Result};
use fftower_algebra::integer::gcd;
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly};
use itertools::Itertools;
use malachite::base::num::arithmetic::traits::ModInverse;
use std::slice::ChunksExact;
use std::sync::Arc;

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

/// A polynomial in the variables below a step.
struct Sparse(Vec<Term>);

struct Term {
    coefficient: Log,
    /// Each variable that occurs, with its exponent modulo the number of units.
    powers: Vec<(usize, u64)>,
}

impl Sparse {
    fn new(polynomial: &MPoly<Gf>, embedding: &Embedding) -> Self {
        let units = embedding.field.units();
        let mut terms = Vec::new();
        for (monomial, c) in polynomial.terms() {
            let exponents = monomial.exponents().iter().enumerate();
            let occurring = exponents.filter(|&(_, &n)| n > 0);
            terms.push(Term {
                coefficient: embedding.image(*c),
                powers: occurring.map(|(i, &n)| (i, u64::from(n) % units)).collect(),
            });
        }
        Self(terms)
    }

    #[inline]
    fn evaluate(&self, k: &LogField, point: &[Log]) -> Log {
        let values = self.0.iter().map(|term| term.evaluate(k, point));
        values.fold(Log::ZERO, |sum, value| k.add(sum, value))
    }
}

impl Term {
    #[inline]
    fn evaluate(&self, k: &LogField, point: &[Log]) -> Log {
        let mut exponent = u64::from(self.coefficient.0);
        for &(variable, power) in &self.powers {
            if point[variable] == Log::ZERO {
                return Log::ZERO;
            }
            exponent += u64::from(point[variable].0) * power;
        }
        k.unit(exponent)
    }
}

/// For each element u, the solutions of A(y) = u, as a linked list.
struct Preimages {
    /// The coefficients of A, to share the table among the steps that have it.
    polynomial: Vec<Elem>,
    /// By the index of u, the first solution.
    first: Vec<u32>,
    /// By the index of a solution, the next one.
    next: Vec<u32>,
    /// If A is additive, the length of every list that is not empty.
    kernel_size: Option<usize>,
}

impl Preimages {
    const END: u32 = u32::MAX;
    /// Stands for a list that holds a multiple root.
    const MULTIPLE: u32 = u32::MAX - 1;

    fn new(a: &Poly<Gf>, embedding: &Embedding) -> Self {
        let k = embedding.field;
        let values = Sparse::new(&MPoly::from_poly(a, 0), embedding);
        let slopes = Sparse::new(&MPoly::from_poly(&a.derivative(), 0), embedding);

        // The links get a loop of their own, whose look-ups can overlap.
        let images = k
            .elements()
            .map(|y| values.evaluate(k, &[y]).index() as u32);
        let mut next = images.collect_vec();
        let mut first = vec![Self::END; next.len()];
        for (link, index) in next.iter_mut().zip(0..) {
            *link = std::mem::replace(&mut first[*link as usize], index);
        }

        let mut table = Self {
            polynomial: a.coefficients().to_vec(),
            first,
            next,
            kernel_size: None,
        };
        if is_additive(a) {
            table.kernel_size = Some(table.solutions(Log::ZERO).count());
            return table;
        }

        for y in k
            .elements()
            .filter(|&y| slopes.evaluate(k, &[y]) == Log::ZERO)
        {
            table.first[values.evaluate(k, &[y]).index()] = Self::MULTIPLE;
        }
        table
    }

    /// The solutions, where none is multiple.
    fn solutions(&self, u: Log) -> impl Iterator<Item = Log> {
        let link = |index: u32| (index != Self::END).then_some(index as usize);
        let indices =
            std::iter::successors(link(self.first[u.index()]), move |&i| link(self.next[i]));
        indices.map(Log::at_index)
    }

    /// The number of solutions, unless one is multiple. If they are wanted, each is appended, times
    /// `scale`.
    #[inline]
    fn solve(
        &self,
        k: &LogField,
        u: Log,
        scale: Log,
        wanted: Wanted,
        roots: &mut Vec<Log>,
    ) -> Option<usize> {
        let first = self.first[u.index()];
        if first == Self::MULTIPLE {
            return None;
        }
        if let (Wanted::Number, Some(size)) = (wanted, self.kernel_size) {
            return Some(size * usize::from(first != Self::END));
        }
        roots.extend(self.solutions(u).map(|y| k.mul(y, scale)));
        Some(roots.len())
    }
}

/// Whether every exponent is a power of p. A separable step with such an A has no multiple roots.
fn is_additive(a: &Poly<Gf>) -> bool {
    let k = a.field();
    let p = k.characteristic();
    let mut terms = a.coefficients().iter().zip(0u64..);
    terms.all(|(c, n)| k.is_zero(c) || (n > 0 && p.pow(n.ilog(p)) == n))
}

enum Method {
    Linear,
    /// With the element 2.
    QuadraticFormula(Log),
    /// y = b·z turns y² + b·y = u into z² + z = u/b².
    BinaryQuadratic(Arc<Preimages>),
    Radical(Radical),
    Table(Arc<Preimages>),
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

/// Whether the caller needs the roots, or only their number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Roots,
    Number,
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
        let mut tables = Vec::new();
        let mut solvers = Vec::new();

        for (level, step) in curve.levels().into_iter().skip(1).zip(curve.steps()) {
            curve.budget().proceed()?;
            let form = Form::of(level)?;
            let tabulated = form.tabulated(curve.field());
            let table = tabulated.map(|a| shared_table(&mut tables, &a, embedding));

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

    /// The number of coefficients that [`Self::evaluate`] gives for each point.
    pub(super) fn width(&self) -> usize {
        self.coefficients.len()
    }

    /// Sets `values` to the coefficients over each point in turn.
    ///
    /// The inner loop runs over the points. Its look-ups do not depend on each other, so the
    /// processor can wait for many at once, where the table is too large for its cache.
    pub(super) fn evaluate(&self, k: &LogField, points: ChunksExact<Log>, values: &mut Vec<Log>) {
        values.clear();
        values.resize(points.len() * self.width(), Log::ZERO);

        for (i, coefficient) in self.coefficients.iter().enumerate() {
            for term in &coefficient.0 {
                for (row, point) in values.chunks_exact_mut(self.width()).zip(points.clone()) {
                    row[i] = k.add(row[i], term.evaluate(k, point));
                }
            }
        }
    }

    /// The number of roots, for the values of the coefficients at one point. If the roots are wanted,
    /// they are left in the workspace. `None` if the degree drops or a root is multiple.
    #[inline]
    pub(super) fn solve(
        &self,
        k: &LogField,
        values: &[Log],
        wanted: Wanted,
        work: &mut Workspace,
    ) -> Option<usize> {
        let unless_zero = |x: Log| (x != Log::ZERO).then_some(x);
        let lead = unless_zero(values[values.len() - 1])?;

        // The equation is y^n + … + b·y = u.
        let coefficient = |i: usize| k.div(values[i], lead);
        let u = k.neg(coefficient(0));
        let roots = &mut work.roots;
        roots.clear();

        match &self.method {
            Method::Linear => roots.push(u),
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
                return self.solve_in_general(k, wanted, work);
            }
        }
        Some(roots.len())
    }

    fn solve_in_general(
        &self,
        k: &LogField,
        wanted: Wanted,
        work: &mut Workspace,
    ) -> Option<usize> {
        let f = &work.equation;
        if matches!(self.method, Method::Gcd) {
            let count = work.finder.count(k, f)?;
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

/// The table of A, which is built unless an earlier step has it.
fn shared_table(
    tables: &mut Vec<Arc<Preimages>>,
    a: &Poly<Gf>,
    embedding: &Embedding,
) -> Arc<Preimages> {
    if let Some(table) = tables.iter().find(|t| t.polynomial == a.coefficients()) {
        return table.clone();
    }
    let table = Arc::new(Preimages::new(a, embedding));
    tables.push(table.clone());
    table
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
