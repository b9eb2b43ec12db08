//! A function as a vector over K(x), for normal forms, norms, traces and minimal polynomials.

use super::Function;
use crate::{Curve, Error, Limit, Result};
use fftower_algebra::{
    Extension, ExtensionElem, Field, Gf, MPoly, Matrix, Monomial, Poly, RationalFunction,
    RationalFunctions,
};
use itertools::Itertools;

type Tower = Extension<RationalFunctions<Gf>>;
type Vector = ExtensionElem<RationalFunction<Gf>>;

/// The function field as a tower of simple extensions, with the element that each variable is.
#[derive(Clone)]
pub(crate) struct Dense {
    field: Tower,
    variables: Vec<Vector>,
}

impl Dense {
    fn of(curve: &Curve) -> Result<&Self> {
        curve.memory().dense.get(|| {
            let k = curve.field();
            let Some((parent, step)) = curve.step() else {
                let x = RationalFunction::from(Poly::x(k));
                return Ok(Self {
                    field: Extension::trivial(&RationalFunctions(*k)),
                    variables: vec![x.into()],
                });
            };
            // An entry is a rational function, and costs as much as some thousand symbols.
            curve
                .budget()
                .check(Limit::Matrix, (curve.degree() as u128).pow(2) * 2048)?;
            let mut dense = Self::of(parent)?.clone();
            let modulus = Poly::new(
                &dense.field,
                step.coefficients
                    .iter()
                    .map(|c| dense.evaluate(c))
                    .collect(),
            )
            .monic();
            if step.degree() > 1 {
                dense.field = dense.field.adjoin_irreducible(&modulus);
            }
            dense.variables.push(if step.degree() > 1 {
                dense.field.root()
            } else {
                dense.field.neg(&modulus.coefficient(0))
            });
            Ok(dense)
        })
    }

    fn evaluate(&self, polynomial: &MPoly<Gf>) -> Vector {
        let field = &self.field;
        if let Some(poly) = polynomial.to_poly(0) {
            return RationalFunction::from(poly).into();
        }
        let last = polynomial.variable_count() - 1;
        let parts = polynomial.coefficients_in(last);
        parts
            .iter()
            .zip(0..)
            .filter(|(part, _)| !part.is_zero())
            .fold(field.zero(), |sum, (part, n)| {
                field.add(
                    &sum,
                    &field.mul(&self.evaluate(part), &field.pow(&self.variables[last], n)),
                )
            })
    }

    fn vector(&self, function: &Function) -> Vector {
        self.field.div(
            &self.evaluate(&function.numerator),
            &self.evaluate(&function.denominator),
        )
    }
}

impl Curve {
    /// The products of powers of the variables above x, each below its step's degree: a basis over
    /// K(x). The lowest variable changes fastest.
    pub fn monomials(&self) -> Vec<Monomial> {
        self.step_degrees().iter().zip(1..).fold(
            vec![Monomial::default()],
            |lower, (&degree, variable)| {
                (0..degree as u32)
                    .flat_map(|n| lower.iter().map(move |m| m.with_exponent(variable, n)))
                    .collect()
            },
        )
    }

    /// The combination of [`Self::monomials`] with these numerators over one denominator.
    pub(crate) fn combine(&self, numerators: &[Poly<Gf>], denominator: &Poly<Gf>) -> Function {
        let common = numerators.iter().fold(denominator.clone(), |gcd, poly| {
            if gcd.len() == 1 { gcd } else { gcd.gcd(poly) }
        });
        let terms = numerators
            .iter()
            .zip(self.monomials())
            .flat_map(|(poly, monomial)| {
                (poly / &common)
                    .into_coefficients()
                    .into_iter()
                    .zip(0..)
                    .map(move |(c, n)| (monomial.with_exponent(0, n), c))
            });
        Function::over_x(
            self,
            MPoly::new(self.field(), terms),
            &(denominator / &common),
        )
    }

    fn function_of(&self, vector: &Vector) -> Function {
        let coordinates = vector.coordinates();
        let denominator = coordinates
            .iter()
            .fold(Poly::one(self.field()), |lcm, c| lcm.lcm(c.denominator()));
        self.combine(
            &coordinates
                .iter()
                .map(|c| c.numerator() * &(&denominator / c.denominator()))
                .collect_vec(),
            &denominator,
        )
    }
}

impl Function {
    /// The same function as a combination of [`Curve::monomials`] over K(x), which is unique.
    pub fn normal_form(&self) -> Result<Self> {
        self.check_settled()?;
        let level = self.level();
        let is_reduced = level
            .step_degrees()
            .iter()
            .zip(1..)
            .all(|(&degree, i)| (self.numerator.degree_in(i) as usize) < degree);
        if is_reduced && self.denominator.variable_count() <= 1 {
            return Ok(self.clone());
        }
        level.budget().check(
            Limit::Discriminant,
            level.pole_degree_bound(&(&self.numerator + &self.denominator)) / level.degree() as u64,
        )?;
        level
            .function_of(&Dense::of(level)?.vector(self))
            .on(&self.curve)
    }

    /// The norm from the function's curve down to a curve below it.
    pub fn norm(&self, down_to: &Curve) -> Result<Self> {
        let (matrix, _) = self.multiplication(down_to)?;
        Ok(down_to.function_of(&matrix.determinant().expect("a square matrix")))
    }

    /// The trace from the function's curve down to a curve below it.
    pub fn trace(&self, down_to: &Curve) -> Result<Self> {
        let (matrix, field) = self.multiplication(down_to)?;
        Ok(down_to.function_of(
            &(0..matrix.rows()).fold(field.zero(), |sum, i| field.add(&sum, &matrix[(i, i)])),
        ))
    }

    /// The coefficients of the monic minimal polynomial over a curve below, from the constant term up.
    pub fn minimal_polynomial(&self, over: &Curve) -> Result<Vec<Self>> {
        let (matrix, field) = self.multiplication(over)?;
        let mut powers = Matrix::from_rows(&field, matrix.rows(), [[field.one()]]);
        loop {
            self.curve.budget().proceed()?;
            powers.push_row(&matrix.combine(powers.row(powers.rows() - 1)));
            if let Some(relation) = powers.transposed().kernel().iter_rows().next() {
                return Ok(relation.iter().map(|c| over.function_of(c)).collect());
            }
        }
    }

    /// The matrix of multiplication by this function, over a curve below its own.
    fn multiplication(&self, base: &Curve) -> Result<(Matrix<Tower>, Tower)> {
        if !self.curve.extends(base) {
            return Err(Error::DifferentCurves("the function and the subfield"));
        }
        let (upper, lower) = (Dense::of(&self.curve)?, &Dense::of(base)?.field);
        let (vector, scalars) = (upper.vector(&self.normal_form()?), lower.base());
        let row = |i: usize| {
            let unit = [vec![scalars.zero(); i * base.degree()], vec![scalars.one()]].concat();
            let image = upper.field.mul(&vector, &upper.field.element(&unit));
            image
                .coordinates()
                .chunks(base.degree())
                .map(|chunk| lower.element(chunk))
                .collect_vec()
        };
        let size = self.curve.degree() / base.degree();
        Ok((
            Matrix::from_rows(lower, size, (0..size).map(row)),
            lower.clone(),
        ))
    }
}
