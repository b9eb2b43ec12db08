//! The norm to K(x) of the ramification divisor.
//!
//! Let f_1, …, f_d be a basis of L(n·(dx)), and D^ε the Hasse derivative by x. The *Wronskian* is
//! w = det(D^(ε_i) f_j), and the ramification divisor is R = (w) + (Σ ε_i + n·d)·(dx). So the
//! finite part of its norm is the polynomial N(w)·Δ^(Σ ε_i + n·d), where Δ is the discriminant of
//! the integral closure of `K[x]`.
//!
//! Over an unramified prime, every place has the uniformiser t = x - α. So w is a determinant of
//! series, N(w) is the product of those, and deg R + 1 terms give the polynomial. That takes
//! about d³ products of such series for each place.

use super::differentials::Differentials;
use crate::{Budget, Curve, Expansion, Limit, Place, Prime, Residue, ResidueField, Result};
use fftower_algebra::{Field, Gf, Poly, Series, integer};

/// A pivot that vanishes at the place costs some terms, so there are this many to spare at first.
const SPARE_TERMS: usize = 32;

/// The polynomial whose zeros lie under the finite places of R, which has this degree.
pub(super) fn norm(
    differentials: &Differentials,
    orders: &[usize],
    degree: usize,
) -> Result<Poly<Gf>> {
    let curve = differentials.curve();
    curve.budget().check(Limit::Discriminant, degree)?;
    let terms = degree + 2;

    let prime = unramified_prime(curve)?;
    let below = curve.line().first_place(&prime)?;
    let field = below.residue_field();
    let x = below.expand(&curve.line().x(), 2)?;
    let alpha = x.coefficient(0).expect("two terms are known");

    let exponent = orders.iter().sum::<usize>() + differentials.weight * orders.len();
    let discriminant = discriminant(curve)?.map(field, |&c| c.into());
    let in_t = discriminant.compose(&Poly::linear(field, &field.neg(&alpha)));
    let mut product = Series::exact(field, 0, in_t.into_coefficients()).pow(exponent as u64, terms);

    for place in curve.fibre(&prime)? {
        let wronskian = wronskian_at(differentials, &place, orders, terms)?;
        let norm = norm_of_series(&wronskian, prime.degree(), terms);
        product = product.product(&norm.over(field), terms);
    }

    let in_t = product.coefficients_from(0, terms).expect("they are known");
    let in_x = Poly::new(field, in_t).compose(&Poly::linear(field, &alpha));
    assert!(in_x.degree() <= Some(degree), "R is effective");
    Ok(in_x.map(curve.field(), |c| *c.in_base().expect("a norm lies over K")))
}

fn unramified_prime(curve: &Curve) -> Result<Prime> {
    for prime in Prime::all(curve.field()) {
        let fibre = curve.fibre(&prime)?;
        if fibre.iter().all(|place| place.ramification_index() == 1) {
            return Ok(prime);
        }
    }
    unreachable!("the primes never end, and finitely many ramify")
}

/// The norm of the finite part of the different.
fn discriminant(curve: &Curve) -> Result<Poly<Gf>> {
    let mut product = Poly::one(curve.field());
    for (place, exponent) in curve.different()?.terms() {
        if let Some(prime) = place.prime().polynomial() {
            let f = place.degree() / place.prime().degree();
            product = &product * &prime.pow(exponent as u64 * f as u64);
        }
    }
    Ok(product)
}

/// The series of w, up to t^precision.
fn wronskian_at(
    differentials: &Differentials,
    place: &Place,
    orders: &[usize],
    precision: usize,
) -> Result<Expansion> {
    let budget = place.curve().budget();
    let highest = orders.last().expect("the genus is positive");

    budget.with_terms(SPARE_TERMS, |spare| {
        let terms = precision + spare;
        let coefficients = differentials.coefficients(place, terms + highest)?;

        let mut matrix = Vec::new();
        for &order in orders {
            let derive = |f| hasse_derivative(place.residue_field(), f, order, terms);
            matrix.push(coefficients.iter_rows().map(derive).collect());
        }

        let wronskian = determinant(matrix, terms, budget)?;
        Ok(wronskian.filter(|w| w.precision() >= precision as i64))
    })
}

/// D^order takes t^i to C(i, order)·t^(i - order).
fn hasse_derivative(field: &ResidueField, f: &[Residue], order: usize, terms: usize) -> Expansion {
    let p = field.characteristic();

    let mut derivative = Vec::with_capacity(terms);
    for (c, i) in f[order..].iter().zip(order..).take(terms) {
        let binomial = integer::binomials(i as i64, order + 1, p).pop();
        let binomial = binomial.filter(|&(lower, _)| lower == order);
        let factor = field.integer(binomial.map_or(0, |(_, value)| value as i64));
        derivative.push(field.mul(c, &factor));
    }
    Series::new(field, 0, derivative, terms as i64)
}

/// The determinant up to its sign, by Gaussian elimination with pivots of least valuation. `None`
/// if a whole column is zero so far.
fn determinant(
    mut rows: Vec<Vec<Expansion>>,
    terms: usize,
    budget: &Budget,
) -> Result<Option<Expansion>> {
    let size = rows.len();
    let mut product = Series::one(rows[0][0].field());

    let work = budget.start("computing the Wronskian", size);
    for column in 0..size {
        work.reach(column)?;
        let best = (0..rows.len()).min_by_key(|&i| rows[i][column].valuation_bound());
        let pivot_row = rows.swap_remove(best.expect("a row is left"));
        let Some(inverse) = pivot_row[column].inverse(terms) else {
            return Ok(None);
        };
        product = product.product(&pivot_row[column], terms);

        for row in &mut rows {
            let factor = row[column].product(&inverse, terms);
            for (entry, above) in row.iter_mut().zip(&pivot_row).skip(column + 1) {
                *entry = &*entry - &factor.product(above, terms);
            }
        }
    }
    Ok(Some(product))
}

/// The product of the conjugates of a series over the subfield of this degree.
fn norm_of_series(series: &Expansion, subfield_degree: usize, terms: usize) -> Expansion {
    let field = series.field();
    let q = field.base().order();
    let frobenius = |c: &Residue| (0..subfield_degree).fold(c.clone(), |c, _| field.pow(&c, q));

    let mut conjugate = series.clone();
    let mut product = series.clone();
    for _ in 1..field.degree() / subfield_degree {
        let coefficients = conjugate.coefficients().iter().map(frobenius).collect();
        conjugate = Series::new(
            field,
            series.valuation_bound(),
            coefficients,
            series.precision(),
        );
        product = product.product(&conjugate, terms);
    }
    product
}

#[cfg(test)]
mod tests {
    use super::{Differentials, Result, norm};
    use crate::examples::line;

    #[test]
    fn in_genus_two_the_norm_is_the_polynomial_of_the_curve() -> Result<()> {
        let line = line(7);
        let curve = line.adjoin("y", |y| y.power(2) - line.x().power(5) - line.x() - 3)?;

        let found = norm(&Differentials::new(&curve, 1)?, &[0, 1], 6)?;
        assert_eq!(found.monic().format("x"), "x^5 + x + 3");
        Ok(())
    }
}
