//! The derivative by x, which exists because every step is separable.

use super::Function;
use crate::{Curve, Result};
use fftower_algebra::{Gf, MPoly};

impl Function {
    /// The derivative by x.
    pub fn derivative(&self) -> Result<Self> {
        self.check_no_indeterminate()?;
        let curve = &self.curve;

        // Differentiating a step's equation f = 0 gives f'(y)·dy/dx + (the other terms) = 0.
        let mut slopes = vec![Self::one(curve)];
        for step in self.level().steps() {
            let other_terms = chain_rule(curve, &step.equation, &slopes)?;
            let by_y = Self::from_polynomial(curve, step.derivative());
            slopes.push(other_terms.div(&by_y)?.neg());
        }

        // (a/b)' = (a' - (a/b)·b')/b.
        let of_numerator = chain_rule(curve, &self.numerator, &slopes)?;
        let of_denominator = chain_rule(curve, &self.denominator, &slopes)?;
        let denominator = Self::from_polynomial(curve, self.denominator.clone());
        let difference = of_numerator.sub(&self.mul(&of_denominator)?)?;
        difference.div(&denominator)
    }
}

/// Σ ∂f/∂y_i · dy_i/dx, over the variables whose derivatives `slopes` lists.
fn chain_rule(curve: &Curve, f: &MPoly<Gf>, slopes: &[Function]) -> Result<Function> {
    let mut sum = Function::zero(curve);
    for variable in f.variables() {
        if let Some(slope) = slopes.get(variable) {
            let partial = Function::from_polynomial(curve, f.derivative(variable));
            sum = sum.add(&partial.mul(slope)?)?;
        }
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use crate::examples::elliptic;

    #[test]
    fn the_slope_of_a_cubic_comes_from_its_equation() {
        // y² = x³ + 2 gives dy/dx = 3x²/2y, and 3/2 = 4 in GF(5).
        let y = &elliptic().variables()[1];
        assert_eq!(y.derivative().unwrap().to_string(), "4*x^2/y");
    }
}
