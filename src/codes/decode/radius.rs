//! How many errors the list decoders reach.

use super::plan::check_parameters;
use crate::codes::module::counts_up_to;
use crate::codes::{Code, Result};

impl Code {
    /// The greatest number of errors for which Guruswami–Sudan with multiplicity s and list size ℓ
    /// is sure to find the message, from an exact count of the unknowns; -1 if there is none.
    pub fn guruswami_sudan_radius(&self, multiplicity: usize, list_size: usize) -> Result<i64> {
        check_parameters(multiplicity, list_size)?;
        guruswami_sudan(self, multiplicity, list_size, true)
    }

    /// The number of errors up to which Power decoding with multiplicity s and powers up to ℓ
    /// almost always succeeds; -1 if there is none. More powers never do harm.
    pub fn power_radius(&self, multiplicity: usize, powers: usize) -> Result<i64> {
        check_parameters(multiplicity, powers)?;
        let (n, m, s) = (self.length() as i64, self.degree(), multiplicity as i64);
        let radius = |l: i64| {
            (n * s * (2 * l - s + 1) - l * (l + 1) * m - 2 * l).div_euclid(2 * s * (l + 1))
        };
        Ok((s..=powers as i64)
            .map(radius)
            .max()
            .unwrap_or(-1)
            .clamp(-1, n))
    }
}

/// Without `is_exact`, the dimensions of special divisors that would need a module of their own
/// are taken from Riemann's inequality, which can only lower the result.
pub(super) fn guruswami_sudan(
    code: &Code,
    multiplicity: usize,
    list_size: usize,
    is_exact: bool,
) -> Result<i64> {
    let (geometry, genus) = (code.geometry()?, code.curve().genus()? as i64);
    let (n, s, l) = (
        geometry.points.len() as i64,
        multiplicity as i64,
        list_size as i64,
    );
    let conditions = n * (0..s.min(l + 1)).map(|h| s - h).sum::<i64>();
    let dimension = |t: i64, order: i64| -> Result<i64> {
        let degree = order - t * geometry.rest_degree();
        if !(0..=2 * genus - 2).contains(&degree) || !(is_exact || geometry.is_one_point()) {
            return Ok((degree + 1 - genus).max(0));
        }
        Ok(counts_up_to(geometry.multiple(-t)?.orders(), order)
            .iter()
            .sum::<usize>() as i64)
    };
    let radius = |bound: i64| -> Result<i64> {
        let (mut sure, mut unsure) = (-1, n);
        while unsure - sure > 1 {
            let errors = (sure + unsure) / 2;
            let unknowns = (0..=l)
                .map(|t| dimension(t, s * (n - errors) - 1 - t * bound))
                .sum::<Result<i64>>()?;
            *if unknowns > conditions {
                &mut sure
            } else {
                &mut unsure
            } = errors;
        }
        Ok(sure)
    };
    let bound = geometry.module.bound();
    // With P among the places, one run takes the symbol there as right and one as wrong.
    if geometry.shared.is_some() {
        Ok(radius(bound - 1)?.min(radius(bound)? + 1))
    } else {
        radius(bound)
    }
}
