//! Putting functions in place of the variables.

use super::Function;
use crate::{Error, Result};
use fftower_algebra::{Field, Gf, MPoly};

const MISMATCH: Error = Error::DifferentCurves("the function and the map");

impl Function {
    /// The function with `images[i]` in place of variable i.
    pub fn substitute(&self, images: &[Self]) -> Result<Self> {
        self.check_no_indeterminate()?;
        let numerator = evaluate(&self.numerator, images)?;
        let denominator = evaluate(&self.denominator, images)?;
        numerator.div(&denominator)
    }
}

/// The image a/b of a variable that has the degree d in some polynomial.
struct Image {
    variable: usize,
    degree: u32,
    numerator: Function,
    denominator: Function,
}

/// The value of a polynomial. The n-th power of a variable becomes a^n·b^(d - n), and the sum is
/// divided by b^d at the end, since adding fractions one by one would multiply their denominators
/// up.
fn evaluate(polynomial: &MPoly<Gf>, images: &[Function]) -> Result<Function> {
    let curve = &image_of(0, images)?.curve;
    if !keeps_its_symbols_in(polynomial.field(), curve.field()) {
        return Err(MISMATCH);
    }

    let mut used = Vec::new();
    for variable in polynomial.variables() {
        let image = image_of(variable, images)?;
        image.check_no_indeterminate()?;
        used.push(Image {
            variable,
            degree: polynomial.degree_in(variable),
            numerator: Function::from_polynomial(&image.curve, image.numerator.clone()),
            denominator: Function::from_polynomial(&image.curve, image.denominator.clone()),
        });
    }

    let mut value = Function::zero(curve);
    for (monomial, c) in polynomial.terms() {
        let mut term = Function::constant(curve, *c);
        for image in &used {
            let n = monomial.exponent(image.variable);
            term = term.mul(&image.numerator.pow(n.into())?)?;
            term = term.mul(&image.denominator.pow((image.degree - n).into())?)?;
        }
        value = value.add(&term)?;
    }

    for image in &used {
        value = value.div(&image.denominator.pow(image.degree.into())?)?;
    }
    Ok(value)
}

/// Whether the elements of `source` are, as they stand, those of a subfield of `target`.
fn keeps_its_symbols_in(source: &Gf, target: &Gf) -> bool {
    let p = source.characteristic();
    p == target.characteristic() && (source.order() == p || source.modulus() == target.modulus())
}

fn image_of(variable: usize, images: &[Function]) -> Result<&Function> {
    images.get(variable).ok_or(MISMATCH)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn fractions_are_substituted_over_one_denominator() -> Result<()> {
        let x = &line(5).x();
        let f = (x.power(2) + x).result()?;
        let image = (1 / (x + 1)).result()?;
        assert_eq!(
            f.substitute(&[image])?.to_string(),
            "(x + 2)/(x^2 + 2*x + 1)"
        );
        Ok(())
    }

    #[test]
    fn a_map_that_does_not_fit_is_refused() -> Result<()> {
        let curve = line(5);
        let x = curve.x();
        let unknown = curve.indeterminate("y")?;

        assert_eq!(x.substitute(&[]).unwrap_err(), MISMATCH);
        assert_eq!(x.substitute(&[line(2).x()]).unwrap_err(), MISMATCH);
        assert!(matches!(
            x.substitute(&[unknown]),
            Err(Error::Unsupported(_))
        ));
        Ok(())
    }
}
