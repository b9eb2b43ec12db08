//! Whether the equation of a step has a repeated factor. Places can be lifted only if it has none.
//!
//! The discriminant is not formed. One place at which the equation keeps its degree and has
//! distinct roots shows that it is not 0. Every other place is a zero of the resultant of f and f',
//! whose zeros are no more than its poles. So once too many places have failed, the resultant is 0.

use crate::local::{Branch, Step};
use crate::{Curve, Limit, Prime, Residue, Result};
use fftower_algebra::{Field, Poly};

impl Curve {
    /// Whether a step above this curve, whose constant term is not 0, has no repeated factor.
    pub(super) fn is_squarefree(&self, step: &Step) -> Result<bool> {
        // A derivative with one term has no root but 0.
        if derivative_terms(step, self.field().characteristic()) == 1 {
            return Ok(true);
        }

        for branch in self.cheap_branches() {
            if self.has_distinct_roots_at(&*branch?, step)? {
                return Ok(true);
            }
        }

        // The resultant is a form of degree 2n - 1 in the coefficients.
        let form_degree = 2 * step.degree() as u64 - 1;
        let most_zeros = form_degree.saturating_mul(self.pole_degree_bound(&step.equation));
        let mut zeros = 0;
        for prime in Prime::all(self.field()) {
            let branch = self.first_branch(&prime)?;
            if self.has_distinct_roots_at(&branch, step)? {
                return Ok(true);
            }

            zeros += branch.degree() as u64;
            self.budget().check(Limit::Places, zeros)?;
            if zeros > most_zeros {
                break;
            }
        }
        Ok(false)
    }

    /// Whether the equation keeps its degree and has distinct roots over a residue field.
    fn has_distinct_roots_at(&self, branch: &Branch, step: &Step) -> Result<bool> {
        let attempt = |terms| reduction(branch, step, terms);
        let coefficients = self.budget().with_terms(2, attempt)?;
        let reduced = Poly::new(branch.residue_field(), coefficients);
        Ok(reduced.degree() == Some(step.degree()) && reduced.is_separable())
    }
}

/// The number of powers of y in f'(y), in characteristic p.
fn derivative_terms(step: &Step, p: u64) -> usize {
    let powers = step.coefficients.iter().zip(0..);
    powers.filter(|(c, n)| n % p != 0 && !c.is_zero()).count()
}

/// The values of the coefficients at a place, after dividing by their common power of t.
fn reduction(branch: &Branch, step: &Step, terms: usize) -> Result<Option<Vec<Residue>>> {
    let f = branch.specialise(step, terms)?;
    let coefficients = f.coefficients();
    let valuations = coefficients.iter().map(|c| c.valuation_bound());
    let least = valuations.min().unwrap_or(0);
    Ok(coefficients.iter().map(|c| c.coefficient(least)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;

    #[test]
    fn a_square_fails_at_every_place() -> Result<()> {
        let line = line(5);
        let x = &line.x();
        let y = &line.indeterminate("y")?;
        let step = |f: crate::Function| Step::new(f.numerator().clone(), 1);

        let square = ((y - x).power(2) * (y + 1)).result()?;
        let product = ((y - x) * (y + x) * (y + 1)).result()?;
        assert!(!line.is_squarefree(&step(square))?);
        assert!(line.is_squarefree(&step(product))?);
        Ok(())
    }
}
