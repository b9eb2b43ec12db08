//! The tower of any equations, over their first variable x.
//!
//! Order the monomials by the other variables first. A Gröbner basis over K is then one over K(x)
//! too. If the solutions have dimension 1, it presents an algebra A of finite dimension D over
//! K(x), their *generic fibre*, which is the function field if there is one.
//!
//! Each variable y in turn gets its minimal polynomial over the tower so far. That is the first
//! linear relation in A between the products of powers of y with the tower's monomials, as in the
//! change of order of Faugère, Gianni, Lazard and Mora. The relations are taken over K\[x\], where
//! a reduced basis of them holds one of least degree; a monic one would be far longer. Each step is
//! proved to give a field, so in the end A is one.
//!
//! Beside the Gröbner basis, a step costs the kernel of a polynomial matrix of size about D.

use super::ideal::{Ideal, degree, is_everything};
use super::{Attempt, System, explain};
use crate::{Budget, Curve, Error, NoCurve, Result};
use fftower_algebra::{
    Field, Gf, GroebnerBasis, MPoly, Monomial, MonomialOrder, Poly, PolyMatrix, RationalFunction,
    RationalFunctions, Weights,
};
use itertools::{Itertools, iproduct};
use std::collections::BTreeMap;

/// A polynomial in the other variables, over K(x).
pub(super) type OverLine = MPoly<RationalFunctions<Gf>>;

impl System {
    pub(super) fn eliminate(&self) -> Result<Attempt> {
        // x weighs nothing, and is the last to break a tie.
        let ideal = self.ideal(MonomialOrder::Weighted(vec![0]))?;
        self.check_dimension(&ideal)?;
        if ideal.polynomials().iter().any(|f| f.variable_count() == 1) {
            return Ok(Attempt::NotSeparating);
        }

        let fibre = GenericFibre::of(self, &ideal)?;
        let mut curve = self.line();
        for name in &self.names[1..] {
            let relation = fibre.next_equation(&curve)?;
            let equation = self.given_like(&relation, &curve)?.unwrap_or(&relation);

            curve = match curve.extend_polynomial(name, equation) {
                Ok(next) => next,
                Err(Error::Inseparable(_)) => return Ok(Attempt::NotSeparating),
                Err(refusal) => return Err(explain(refusal, &curve, equation)?),
            };
        }

        self.check_no_other_component(&ideal)?;
        Ok(Attempt::Tower(curve))
    }

    fn check_dimension(&self, ideal: &Ideal) -> Result<()> {
        if is_everything(ideal) {
            Err(NoCurve::Empty.into())
        } else if !self.has_dimension(ideal, 1) {
            Err(NoCurve::Points.into())
        } else if self.has_dimension(ideal, 2) {
            Err(NoCurve::Surface.into())
        } else {
            Ok(())
        }
    }

    /// One of the user's own equations, if it is a minimal polynomial as `relation` is.
    fn given_like(&self, relation: &MPoly<Gf>, below: &Curve) -> Result<Option<&MPoly<Gf>>> {
        let y = below.height() + 1;
        let least_degree = relation.degree_in(y);

        for equation in &self.equations {
            if equation.variable_count() == y + 1
                && equation.degree_in(y) == least_degree
                && !below.vanishes(&equation.coefficients_in(y)[least_degree as usize])?
            {
                return Ok(Some(equation));
            }
        }
        Ok(None)
    }
}

/// The algebra A over K(x).
struct GenericFibre<'a> {
    field: Gf,
    budget: &'a Budget,
    ideal: GroebnerBasis<RationalFunctions<Gf>>,
    /// The standard monomials, which are a basis of A, each with its column in a matrix.
    columns: BTreeMap<Monomial, usize>,
}

impl<'a> GenericFibre<'a> {
    fn of(system: &'a System, ideal: &Ideal) -> Result<Self> {
        let polynomials = ideal.polynomials().iter().map(over_line).collect_vec();
        let ideal = GroebnerBasis::from_groebner(&polynomials, ideal.order().clone());

        // Every divisor of a standard monomial is standard, so they grow a variable at a time.
        let mut standard = vec![Monomial::default()];
        for variable in 1..system.names.len() {
            for lower in standard.clone() {
                let multiples = (1..).map(|n| lower.with_exponent(variable, n));
                standard.extend(multiples.take_while(|m| ideal.is_standard(m)));

                // The entries of a relation have at least about the degree D.
                let size = standard.len();
                system
                    .budget
                    .check_matrix(size, size.saturating_mul(size))?;
            }
        }

        Ok(Self {
            field: system.field,
            budget: &system.budget,
            ideal,
            columns: standard.into_iter().zip(0..).collect(),
        })
    }

    /// A short minimal polynomial of the variable after those of `below`, which is a subfield of A.
    fn next_equation(&self, below: &Curve) -> Result<MPoly<Gf>> {
        let greatest_degree = self.columns.len() / below.degree();
        let mut relations = self.relations(below, greatest_degree)?;

        // The relations are the multiples of the minimal polynomial, so they tell its degree.
        let excess = relations.len() / below.degree() - 1;
        if excess > 0 {
            relations = self.relations(below, greatest_degree - excess)?;
        }

        let size = |f: &MPoly<Gf>| {
            let highest = f.terms().iter().map(|(m, _)| degree(m)).max();
            (highest, f.terms().len())
        };
        let shortest = relations.into_iter().min_by_key(size);
        let shortest = shortest.expect("more elements than the dimension are dependent");

        let (_, lead) = shortest.terms().last().expect("a relation is not 0");
        Ok(shortest.scaled(&self.field.div(&self.field.one(), lead)))
    }

    /// A reduced basis over K\[x\] of the equations of the next variable, up to a degree in it.
    fn relations(&self, below: &Curve, degree_in_y: usize) -> Result<Vec<MPoly<Gf>>> {
        let y = below.height() + 1;
        let products = iproduct!(0..=degree_in_y as u32, below.monomials());
        let monomials = products.map(|(n, m)| m.with_exponent(y, n)).collect_vec();

        let degrees = monomials.iter().map(|m| degree(m) as i64).collect();
        let matrix = self.numerators(&self.normal_forms(&monomials)?)?;
        let kernel = matrix.kernel_basis(&Weights::shift(degrees));

        let mut relations = Vec::new();
        for row in 0..kernel.rows() {
            let mut terms = Vec::new();
            for (coefficient, monomial) in kernel.row(row).iter().zip(&monomials) {
                let powers = coefficient.coefficients().iter().zip(0..);
                terms.extend(powers.map(|(c, n)| (monomial.with_exponent(0, n), *c)));
            }
            relations.push(MPoly::new(&self.field, terms));
        }
        Ok(relations)
    }

    /// The list starts with 1, and has the divisors of each monomial before it.
    fn normal_forms(&self, monomials: &[Monomial]) -> Result<Vec<OverLine>> {
        let scalars = RationalFunctions(self.field);
        let mut known = BTreeMap::new();
        known.insert(
            monomials[0].clone(),
            MPoly::monomial(&scalars, monomials[0].clone()),
        );

        for monomial in &monomials[1..] {
            self.budget.proceed()?;
            let variable = Monomial::power(monomial.exponents().len() - 1, 1);
            let divisor = monomial.over(&variable).expect("its last variable");

            let product = &known[&divisor] * &MPoly::monomial(&scalars, variable);
            known.insert(monomial.clone(), self.ideal.normal_form(&product));
        }
        Ok(monomials.iter().map(|m| known[m].clone()).collect())
    }

    /// The coordinates of some normal forms over their common denominator, one in each row.
    fn numerators(&self, forms: &[OverLine]) -> Result<PolyMatrix<Gf>> {
        let k = &self.field;
        let mut denominator = Poly::one(k);
        for (_, c) in forms.iter().flat_map(|form| form.terms()) {
            denominator = denominator.lcm(c.denominator());
        }

        let width = self.columns.len();
        let mut rows = vec![vec![Poly::zero(k); width]; forms.len()];
        for (row, form) in rows.iter_mut().zip(forms) {
            for (monomial, c) in form.terms() {
                row[self.columns[monomial]] = c.numerator() * &(&denominator / c.denominator());
            }
        }

        let terms = rows.iter().flatten().map(Poly::len).max().unwrap_or(0);
        self.budget.check_matrix(rows.len() * width, terms)?;
        Ok(PolyMatrix::from_fn(k, rows.len(), width, |i, j| {
            rows[i][j].clone()
        }))
    }
}

/// The polynomial with x taken into its coefficients.
pub(super) fn over_line(f: &MPoly<Gf>) -> OverLine {
    let k = f.field();
    let terms = f.terms().iter().map(|(monomial, c)| {
        let in_x = Poly::monomial(k, *c, monomial.exponent(0) as usize);
        (monomial.with_exponent(0, 0), RationalFunction::from(in_x))
    });
    MPoly::new(&RationalFunctions(*k), terms)
}
