//! A function as a vector over K(x), for normal forms, norms, traces and minimal polynomials.
//!
//! This is plain linear algebra with rational functions as entries. One product takes about n² of
//! their operations in a tower of degree n, so nothing else in the crate works in this way.

use super::Function;
use crate::{Curve, Error, Limit, Result};
use fftower_algebra::{
    Extension, ExtensionElem, Field, Gf, MPoly, Matrix, Poly, PolyMatrix, RationalFunction,
    RationalFunctions,
};
use std::sync::Arc;

/// A function field as a tower of simple extensions of K(x).
type Tower = Extension<RationalFunctions<Gf>>;
/// An element of it. Its coordinates belong to [`Curve::monomials`].
type Vector = ExtensionElem<RationalFunction<Gf>>;

/// The budget counts a rational function as this many entries of a matrix over K.
const ENTRY_SIZE: u128 = 2048;

/// The function field as a space of vectors, with the vector of each variable.
#[derive(Clone)]
struct VectorModel {
    field: Tower,
    variables: Vec<Vector>,
}

impl VectorModel {
    fn of(curve: &Curve) -> Result<Arc<Self>> {
        curve.remember(|| Self::build(curve))
    }

    fn build(curve: &Curve) -> Result<Self> {
        let k = curve.field();
        let Some((parent, step)) = curve.step() else {
            return Ok(Self {
                field: Extension::trivial(&RationalFunctions(*k)),
                variables: vec![RationalFunction::from(Poly::x(k)).into()],
            });
        };
        let entries = (curve.degree() as u128).pow(2);
        curve.budget().check(Limit::Matrix, entries * ENTRY_SIZE)?;

        let mut model = Self::clone(&*Self::of(parent)?);
        let coefficients = step.coefficients.iter().map(|c| model.evaluate(c));
        let modulus = Poly::new(&model.field, coefficients.collect()).monic();

        let root = if step.degree() == 1 {
            model.field.neg(&modulus.coefficient(0))
        } else {
            model.field = model.field.adjoin_irreducible(&modulus);
            model.field.root()
        };
        model.variables.push(root);
        Ok(model)
    }

    fn evaluate(&self, polynomial: &MPoly<Gf>) -> Vector {
        if let Some(in_x) = polynomial.to_poly(0) {
            return RationalFunction::from(in_x).into();
        }

        let field = &self.field;
        let last = polynomial.variable_count() - 1;
        let mut sum = field.zero();
        for (coefficient, n) in polynomial.coefficients_in(last).iter().zip(0..) {
            if !coefficient.is_zero() {
                let power = field.pow(&self.variables[last], n);
                sum = field.add(&sum, &field.mul(&self.evaluate(coefficient), &power));
            }
        }
        sum
    }

    fn vector(&self, function: &Function) -> Vector {
        let numerator = self.evaluate(&function.numerator);
        let denominator = self.evaluate(&function.denominator);
        self.field.div(&numerator, &denominator)
    }
}

impl Curve {
    /// The combination of [`Self::monomials`] with these numerators over one denominator.
    pub(crate) fn combine(&self, numerators: &[Poly<Gf>], denominator: &Poly<Gf>) -> Function {
        let mut common = denominator.clone();
        for numerator in numerators {
            if common.degree() == Some(0) {
                break;
            }
            common = common.gcd(numerator);
        }

        let mut terms = Vec::new();
        for (numerator, monomial) in numerators.iter().zip(self.monomials()) {
            let reduced = numerator / &common;
            for (c, n) in reduced.coefficients().iter().zip(0..) {
                terms.push((monomial.with_exponent(0, n), *c));
            }
        }

        let denominator = MPoly::from_poly(&(denominator / &common), 0);
        Function::one(self).fraction(MPoly::new(self.field(), terms), denominator)
    }

    fn function_of(&self, vector: &Vector) -> Function {
        let mut denominator = Poly::one(self.field());
        for c in vector.coordinates() {
            denominator = denominator.lcm(c.denominator());
        }

        let mut numerators = Vec::new();
        for c in vector.coordinates() {
            numerators.push(c.numerator() * &(&denominator / c.denominator()));
        }
        self.combine(&numerators, &denominator)
    }
}

impl Function {
    /// The same function as a combination of [`Curve::monomials`] over K(x), which is unique.
    pub fn normal_form(&self) -> Result<Self> {
        self.check_no_indeterminate()?;
        let level = self.level();
        if level.is_reduced(&self.numerator) && self.denominator.variable_count() <= 1 {
            return Ok(self.clone());
        }

        let poles = level.pole_degree_bound(&(&self.numerator + &self.denominator));
        let degree_in_x = poles / level.degree() as u64;
        level.budget().check(Limit::Discriminant, degree_in_x)?;

        let vector = VectorModel::of(level)?.vector(self);
        level.function_of(&vector).on(&self.curve)
    }

    /// The norm from the function's curve down to a curve below it.
    pub fn norm(&self, down_to: &Curve) -> Result<Self> {
        let determinant = self.multiplication_matrix(down_to)?.determinant();
        Ok(down_to.function_of(&determinant.expect("a square matrix")))
    }

    /// The trace from the function's curve down to a curve below it.
    pub fn trace(&self, down_to: &Curve) -> Result<Self> {
        let matrix = self.multiplication_matrix(down_to)?;
        let field = matrix.field();

        let mut trace = field.zero();
        for i in 0..matrix.rows() {
            trace = field.add(&trace, &matrix[(i, i)]);
        }
        Ok(down_to.function_of(&trace))
    }

    /// The coefficients of the monic minimal polynomial over a curve below, from the constant term
    /// up.
    pub fn minimal_polynomial(&self, over: &Curve) -> Result<Vec<Self>> {
        let matrix = self.multiplication_matrix(over)?;
        let field = matrix.field();

        // It is the first linear relation between the powers 1, f, f², ….
        let mut powers = Matrix::from_rows(field, matrix.rows(), [[field.one()]]);
        loop {
            self.curve.budget().proceed()?;
            let next_power = matrix.combine(powers.row(powers.rows() - 1));
            powers.push_row(&next_power);

            if let Some(relation) = powers.transposed().kernel().iter_rows().next() {
                return Ok(relation.iter().map(|c| over.function_of(c)).collect());
            }
        }
    }

    /// The products of this function with [`Curve::monomials`]: one row of numerators for each, and
    /// their common denominator.
    pub(crate) fn multiplication_by_numerators(&self) -> Result<(PolyMatrix<Gf>, Poly<Gf>)> {
        let k = self.curve.field();
        let n = self.curve.degree();

        // With the denominator set aside, the products seldom need a gcd.
        let normal = self.normal_form()?;
        let in_x = normal
            .denominator
            .to_poly(0)
            .expect("a normal form is over a polynomial in x");
        let polynomial = Self::from_polynomial(&self.curve, normal.numerator);
        let matrix = polynomial.multiplication_matrix(self.curve.line())?;
        let entry = |i: usize, j: usize| &matrix[(i, j)].coordinates()[0];

        let mut denominator = Poly::one(k);
        for c in matrix.entries() {
            denominator = denominator.lcm(c.coordinates()[0].denominator());
        }

        let numerator =
            |i, j| entry(i, j).numerator() * &(&denominator / entry(i, j).denominator());
        Ok((
            PolyMatrix::from_fn(k, n, n, numerator),
            &denominator * &in_x,
        ))
    }

    /// The matrix of multiplication by this function, over a curve below its own.
    fn multiplication_matrix(&self, base: &Curve) -> Result<Matrix<Tower>> {
        if !self.curve.extends(base) {
            return Err(Error::DifferentCurves("the function and the subfield"));
        }
        let upper = VectorModel::of(&self.curve)?;
        let lower = VectorModel::of(base)?;
        let vector = upper.vector(&self.normal_form()?);

        // Each block of `base.degree()` coordinates over K(x) is one coordinate over the base.
        let block = base.degree();
        let size = self.curve.degree() / block;
        let scalars = lower.field.base();
        let mut matrix = Matrix::zero(&lower.field, size, size);
        for i in 0..size {
            let mut unit = vec![scalars.zero(); i * block];
            unit.push(scalars.one());

            let image = upper.field.mul(&vector, &upper.field.element(&unit));
            for (j, coordinates) in image.coordinates().chunks(block).enumerate() {
                matrix[(i, j)] = lower.field.element(coordinates);
            }
        }
        Ok(matrix)
    }
}

#[cfg(test)]
mod tests {
    use crate::Result;
    use crate::examples::elliptic;

    #[test]
    fn norm_and_trace_are_the_coefficients_of_a_quadratic() -> Result<()> {
        // On y² = x³ + 2, the conjugate of f = y + 1 is 1 - y.
        let curve = elliptic();
        let line = curve.line();
        let f = (&curve.variables()[1] + 1).result()?;

        assert_eq!(f.trace(line)?.to_string(), "2");
        assert_eq!(f.norm(line)?.to_string(), "4*x^3 + 4");
        let polynomial = f.minimal_polynomial(line)?;
        assert_eq!(format!("{polynomial:?}"), "[4*x^3 + 4, 3, 1]");
        Ok(())
    }
}
