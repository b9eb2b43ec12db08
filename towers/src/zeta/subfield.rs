//! A curve over the least field that holds the coefficients of its equations.
//!
//! If that field is GF(q) and K = GF(q^n), then the curve over K is a constant extension, and the
//! inverse roots of its L-polynomial are the n-th powers of those over GF(q). Every method is much
//! cheaper over the smaller field.

use crate::local::Step;
use crate::{Curve, Result};
use fftower_algebra::{Elem, Field, FiniteField, Gf, MPoly, Matrix};
use itertools::Itertools;

/// The curve over the least field, unless that is K.
struct SmallerModel(Option<Curve>);

impl Curve {
    /// The curve with the same equations, up to constant factors, over the least field that holds
    /// them.
    pub(super) fn over_least_field(&self) -> Result<Self> {
        let model = self.remember(|| self.find_smaller_model().map(SmallerModel))?;
        Ok(model.0.as_ref().unwrap_or(self).clone())
    }

    fn find_smaller_model(&self) -> Result<Option<Self>> {
        let k = self.field();
        let equations = self.equations().into_iter().map(normalised).collect_vec();
        let terms = equations.iter().flat_map(MPoly::terms);
        let coefficients = terms.map(|&(_, c)| c).unique().collect_vec();

        let degree = k.absolute_degree();
        let divisors = (1..degree).filter(|&d| degree.is_multiple_of(d));
        let mut orders = divisors.map(|d| k.characteristic().pow(d as u32));
        let Some(order) = orders.find(|&q| coefficients.iter().all(|c| k.pow(c, q) == *c)) else {
            return Ok(None);
        };

        let subfield = Subfield::new(Gf::new(order)?, k)?;
        let names = self.names();
        let mut curve = Self::rational_within(subfield.field, &names[0], self.budget().clone());
        for (equation, variable) in equations.iter().zip(1..) {
            let terms = equation.terms().iter();
            let terms = terms.map(|(monomial, c)| (monomial.clone(), subfield.preimage(*c)));

            // What is irreducible over K is so over a subfield.
            let step = Step::new(MPoly::new(&subfield.field, terms), variable);
            curve = curve.with_unproved_step(&names[variable], step);
        }
        Ok(Some(curve))
    }
}

/// The multiple that has the coefficient 1 in its first term.
fn normalised(equation: &MPoly<Gf>) -> MPoly<Gf> {
    let k = equation.field();
    let (_, first) = equation.terms()[0];
    equation.scaled(&k.div(&k.one(), &first))
}

/// A field with a copy inside a larger one.
struct Subfield {
    field: Gf,
    larger: Gf,
    /// Over the prime field. Column i has the digits of the image of the generator's i-th power.
    images: Matrix<Gf>,
}

impl Subfield {
    fn new(field: Gf, larger: &Gf) -> Result<Self> {
        let prime_field = Gf::new(field.characteristic())?;
        let embed = field.embedding(larger).expect("its degree is a divisor");

        let powers = (0..field.absolute_degree()).map(|i| field.pow(&field.generator(), i as u64));
        let rows = powers.map(|power| digits_in(&prime_field, larger, embed(power)));
        let images = Matrix::from_rows(&prime_field, larger.absolute_degree(), rows);
        Ok(Self {
            field,
            larger: *larger,
            images: images.transposed(),
        })
    }

    fn preimage(&self, image: Elem) -> Elem {
        let prime_field = self.images.field();
        let digits = digits_in(prime_field, &self.larger, image);
        let column = Matrix::new(prime_field, digits.len(), 1, digits);
        let solution = self.images.solve(&column).expect("it lies in the subfield");

        let digits = solution.entries().iter().map(|&d| prime_field.symbol(d));
        let symbol = digits.rfold(0, |higher, digit| higher * prime_field.order() + digit);
        self.field
            .element(symbol)
            .expect("it has few enough digits")
    }
}

fn digits_in(prime_field: &Gf, field: &Gf, element: Elem) -> Vec<Elem> {
    let digits = field.digits(element).into_iter();
    digits.map(|d| prime_field.integer(d as i64)).collect()
}

#[cfg(test)]
mod tests {
    use crate::examples::line;
    use crate::{Function, Result};

    #[test]
    fn a_cube_root_of_unity_needs_gf4_and_a_common_factor_nothing() -> Result<()> {
        let line = line(64);
        let k = line.field();
        let x = &line.x();
        let a = &Function::constant(&line, k.generator());

        let curve = line.adjoin("y", |y| a * (y.power(2) + y + a.power(21) * x.power(3)))?;
        let model = curve.over_least_field()?;
        assert_eq!(model.field().order(), 4);
        assert_eq!(model.counted_points(3)?, curve.counted_points(1)?);

        let generic = line.adjoin("y", |y| y.power(2) + y + a * x.power(3))?;
        assert_eq!(generic.over_least_field()?, generic);
        Ok(())
    }
}
