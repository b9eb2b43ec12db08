//! The change from powers of y to the basis of a chain.
//!
//! It works like the conversion of a number to a mixed radix. Repeated division by y_(r-1) writes
//! f = Σ f_d·y_(r-1)^d, with *digits* f_d of lower degree than y_(r-1). Each digit is expanded in
//! y_(r-2) in the same way, and so on down to y_0, whose digits are the new coefficients.
//!
//! All of that happens in place, because long division leaves the remainder in the low rows and
//! the quotient in the high ones. A division costs the length of its quotient times the number of
//! terms of the divisor. An additive y_i has at most i + 1 terms, which gives O(n log² n) in all
//! for a fixed characteristic. A power of y has one term, and costs nothing.

use super::{BREADTH_FIRST_ROWS, Chain, Transform};
use crate::element::{RowOp, RowOpKind};
use crate::field::Field;
use crate::poly::Poly;
use std::ops::Range;

impl<F: Field> Chain<F> {
    /// Rewrites polynomials with `len` coefficients from powers of y into the basis of the chain.
    pub fn change_of_basis(&self, len: usize) -> Transform<F> {
        self.change_of_basis_above(len, 1)
    }

    /// The first part of [`Self::change_of_basis`], which divides only by the invariants of at
    /// least this degree. If it is the degree of one, what remains is the change of basis for
    /// `degree` coefficients, on each block of so many.
    pub fn change_of_basis_above(&self, len: usize, degree: usize) -> Transform<F> {
        let mut divisors = Vec::with_capacity(self.maps.len());
        for invariant in &self.polynomials()[..self.maps.len()] {
            if invariant.nonzero_degree() >= degree {
                divisors.push(Divisor::new(invariant));
            }
        }

        let all_rows = 0..len;
        let mut transform = Transform::identity(&self.field);
        push_expansions(&mut transform, &divisors, &[all_rows]);
        transform
    }
}

/// Expands the polynomial in each range of rows in powers of the last divisor, and then its digits
/// in the other divisors.
fn push_expansions<F: Field>(
    transform: &mut Transform<F>,
    divisors: &[Divisor<F>],
    polynomials: &[Range<usize>],
) {
    let Some((divisor, lower_divisors)) = divisors.split_last() else {
        return;
    };

    // Each division leaves a digit at the bottom, and above it the quotient, which is divided next.
    let mut digits = Vec::new();
    for rows in polynomials {
        for start in rows.clone().step_by(divisor.degree) {
            divisor.push_division(transform, start..rows.end);
            digits.push(start..rows.end.min(start + divisor.degree));
        }
    }

    let digits_at_once = (BREADTH_FIRST_ROWS / divisor.degree).max(1);
    for some_digits in digits.chunks(digits_at_once) {
        push_expansions(transform, lower_divisors, some_digits);
    }
}

/// A sparse polynomial, prepared for long division.
struct Divisor<F: Field> {
    degree: usize,
    inverse_of_lead: F::Elem,
    /// Modulo the divisor, y^degree is the sum of these terms. Their exponents rise.
    rewriting: Vec<Term<F>>,
}

struct Term<F: Field> {
    exponent: usize,
    coefficient: F::Elem,
}

impl<F: Field> Divisor<F> {
    fn new(polynomial: &Poly<F>) -> Self {
        let field = polynomial.field();
        let degree = polynomial.nonzero_degree();
        let inverse_of_lead = field.div(&field.one(), &polynomial.lead());

        let mut rewriting = Vec::new();
        for (exponent, c) in polynomial.coefficients()[..degree].iter().enumerate() {
            if !field.is_zero(c) {
                rewriting.push(Term {
                    exponent,
                    coefficient: field.neg(&field.mul(c, &inverse_of_lead)),
                });
            }
        }

        Self {
            degree,
            inverse_of_lead,
            rewriting,
        }
    }

    /// Leaves the remainder in the first `degree` of the rows, and the quotient in the others.
    fn push_division(&self, transform: &mut Transform<F>, dividend: Range<usize>) {
        let quotient = dividend.start + self.degree..dividend.end;
        if quotient.is_empty() {
            return;
        }

        self.push_monic_division(transform, quotient.clone());

        if self.inverse_of_lead != transform.field().one() {
            let first = quotient.start;
            let factor = self.inverse_of_lead.clone();
            let scaling = RowOp::new(RowOpKind::Scale, first, first, quotient.len(), factor);
            transform.push_row_op(scaling);
        }
    }

    /// From the top down, each row of the quotient adds its multiples to the rows below it.
    fn push_monic_division(&self, transform: &mut Transform<F>, quotient: Range<usize>) {
        let Some(highest) = self.rewriting.last() else {
            return;
        };

        // Rows closer together than this do not affect each other, so one operation serves all.
        let gap = self.degree - highest.exponent;

        let mut end = quotient.end;
        while end > quotient.start {
            let rows = gap.min(end - quotient.start);
            let source = end - rows;
            for term in &self.rewriting {
                let target = source - self.degree + term.exponent;
                let factor = term.coefficient.clone();
                let addition = RowOp::new(RowOpKind::AddMultiple, target, source, rows, factor);
                transform.push_row_op(addition);
            }
            end = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{gf, integers};

    #[test]
    fn a_cube_in_the_basis_of_gf_4() {
        // With y_1 = y² + y, we have y³ = y + y_1 + y·y_1.
        let k = gf(4);
        let chain = Chain::additive(&k, &[k.one(), k.generator()]);

        let mut data = integers(&k, &[0, 0, 0, 1]);
        chain.change_of_basis(4).apply(&mut data, 1);
        assert_eq!(data, integers(&k, &[0, 1, 1, 1]));
    }
}
