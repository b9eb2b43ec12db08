//! The check that an ideal I has no component but the curve of its generic fibre.
//!
//! On any other component, embedded or not, some prime π of K\[x\] is 0. Then π divides the leading
//! coefficient of a member of the Gröbner basis, since the quotient ring is free over K\[x\] once
//! those are inverted. Most often they are all constant. For each prime among them, the dimension
//! of I + (π) shows another curve, and the saturation by π shows any other point. A complete
//! intersection has no such points, by Macaulay's unmixedness theorem.

use super::System;
use super::elimination::over_line;
use super::ideal::{Ideal, by_degree};
use crate::{NoCurve, Result};
use fftower_algebra::{Gf, MPoly, Poly};

impl System {
    /// The ideal has dimension 1, and its order compares the variables after x first.
    pub(super) fn check_no_other_component(&self, ideal: &Ideal) -> Result<()> {
        let primes = self.primes_of_leading_coefficients(ideal);
        if primes.is_empty() {
            return Ok(());
        }

        // A basis by degree is the better start for the further ones.
        let ideal = self.ideal(by_degree())?;
        let is_complete_intersection = self.equations.len() + 1 == self.names.len();

        for prime in &primes {
            let fibre = [ideal.polynomials(), std::slice::from_ref(prime)].concat();
            if self.has_dimension(&self.ideal_of(&fibre, by_degree())?, 1) {
                return Err(NoCurve::Reducible.into());
            }
        }
        if is_complete_intersection {
            return Ok(());
        }

        for prime in &primes {
            let saturation = self.saturation(ideal.polynomials(), prime)?;
            if saturation.iter().any(|f| !ideal.normal_form(f).is_zero()) {
                return Err(NoCurve::ExtraPoints.into());
            }
        }
        Ok(())
    }

    fn primes_of_leading_coefficients(&self, ideal: &Ideal) -> Vec<MPoly<Gf>> {
        let mut product = Poly::one(&self.field);
        for f in ideal.polynomials() {
            let f = over_line(f);
            let (_, lead) = f.leading_term(ideal.order()).expect("a member is not 0");
            product = product.lcm(lead.numerator());
        }

        let factors = product.factor().into_iter();
        factors
            .map(|(prime, _)| MPoly::from_poly(&prime, 0))
            .collect()
    }
}
