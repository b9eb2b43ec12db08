//! Homogeneous equations, and what their chart Z = 1 leaves out.
//!
//! The chart sees the ideal I : Z^∞. It misses no component, and no embedded point, exactly if that
//! ideal differs from I in finitely many degrees only. Take an order by degree in which more
//! factors Z make a monomial smaller. Then Z divides a homogeneous polynomial as often as it
//! divides its leading monomial, so striking Z from the leading monomials of I gives those of I :
//! Z^∞ (Bayer). One Gröbner basis thus decides the question.

use super::System;
use super::ideal::{Ideal, by_degree, degree};
use crate::{NoCurve, Result};
use fftower_algebra::{Gf, MPoly, Monomial};
use itertools::Itertools;

impl System {
    /// Whether the equations are read as those of a projective curve. In two variables they would
    /// give only points.
    pub(super) fn is_projective(&self) -> bool {
        let mut polynomials = self.equations.iter().chain(&self.denominators);
        self.names.len() >= 3 && polynomials.all(is_homogeneous)
    }

    /// Fails unless the zeros have dimension 1, and are the closure of those on the chart.
    pub(super) fn check_chart(&self) -> Result<()> {
        let last = self.names.len() - 1;
        let z_first = [last].into_iter().chain(0..last).collect_vec();
        let cone = self.in_variables(&z_first).ideal(by_degree())?;

        let refusal = if !self.has_dimension(&cone, 1) {
            NoCurve::Empty
        } else if !self.has_dimension(&cone, 2) {
            NoCurve::ProjectivePoints
        } else if self.has_dimension(&cone, 3) {
            NoCurve::Surface
        } else {
            return self.check_hyperplane(&cone);
        };
        Err(refusal.into())
    }

    /// Z is the first variable of `cone`.
    fn check_hyperplane(&self, cone: &Ideal) -> Result<()> {
        let z = self.names[self.names.len() - 1].clone();
        let leading = cone.leading_monomials();
        let without_z = leading.iter().map(|m| m.with_exponent(0, 0)).collect_vec();
        if without_z.contains(&Monomial::default()) {
            return Err(NoCurve::AtInfinity(z).into());
        }

        // Almost all multiples of each new monomial must lie in the old ideal.
        for monomial in &without_z {
            for variable in 1..self.names.len() {
                if cone.is_standard(&monomial.with_exponent(variable, u32::MAX)) {
                    return Err(NoCurve::ComponentAtInfinity(z).into());
                }
            }
        }
        Ok(())
    }
}

fn is_homogeneous(f: &MPoly<Gf>) -> bool {
    f.terms().iter().map(|(m, _)| degree(m)).all_equal()
}
