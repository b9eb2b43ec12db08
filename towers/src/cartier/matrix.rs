//! The matrix of the Cartier operator, from series.
//!
//! The basis consists of differentials x^n·f_j·dx. Since C(x^p·ω) = x·C(ω), only those with n < p,
//! the *seeds*, need their images computed.
//!
//! At a finite place that is not ramified, t = x - α and so dt = dx. Each coefficient there of the
//! image of a seed is a linear equation for its coordinates. A holomorphic differential has only
//! 2g - 2 zeros, so any 2g - 1 coefficients decide them, and g usually do.

use crate::riemann_roch::{Span, echelon_extend, in_narrowest_word};
use crate::{Curve, Expansion, Limit, Place, Residue, ResidueField, Result};
use fftower_algebra::{Echelon, Elem, Field, FiniteField, Gf, Matrix, Word};

/// Short series at several places are quicker than long ones at a single place. So a series has at
/// most this many terms, or else p of them.
const LONGEST_SERIES: u64 = 1 << 14;

/// The matrix whose row i has the coordinates of the image of member i.
pub(super) fn in_basis(curve: &Curve, basis: &Span) -> Result<Matrix<Gf>> {
    let k = curve.field();
    let genus = basis.members.len();
    if genus == 0 {
        return Ok(Matrix::zero(k, 0, 0));
    }
    curve.budget().check(Limit::Terms, k.characteristic())?;
    curve.budget().check_matrix(genus, 2 * genus)?;

    let seeds = Seeds::new(basis, k.characteristic() as usize);
    let images = in_narrowest_word!(k, |k| seeds.images(k, curve)?);
    Ok(seeds.all_images(&images))
}

/// The members x^n·f_j with n < p, numbered by j and then by n.
struct Seeds<'a> {
    basis: &'a Span,
    p: usize,
    /// For each generator, the positions of its members in the basis.
    positions: Vec<Vec<usize>>,
    count: usize,
}

impl<'a> Seeds<'a> {
    fn new(basis: &'a Span, p: usize) -> Self {
        Self {
            basis,
            p,
            positions: basis.positions(),
            count: basis.counts.iter().map(|&count| count.min(p)).sum(),
        }
    }

    /// The coordinates of the images, with one row for each seed.
    fn images<W: Word>(&self, k: &Gf<W>, curve: &Curve) -> Result<Matrix<Gf>> {
        let genus = self.basis.members.len();
        let mut system = Echelon::new(k, genus + self.count);

        let work = curve.budget().start("applying the Cartier operator", genus);
        for place in curve.places_by_degree() {
            let place = place?;
            if place.prime().is_infinite() || place.ramification_index() > 1 {
                continue;
            }

            work.reach(system.pivots().len())?;
            let equations = self.coefficients(k, &place)?.transposed();
            echelon_extend(&mut system, &equations, curve.budget())?;
            if system.pivots().len() >= genus {
                break;
            }
        }

        let is_solvable = system.pivots().iter().all(|&pivot| pivot < genus);
        assert!(is_solvable, "the images are holomorphic");
        let solved = system.matrix();
        let coordinate = |seed: usize, member: usize| solved[(member, genus + seed)].cast();
        Ok(Matrix::from_fn(
            curve.field(),
            self.count,
            genus,
            coordinate,
        ))
    }

    /// The first coefficients at a place, written out over K: one row for each member, and then one
    /// for the image of each seed.
    fn coefficients<W: Word>(&self, k: &Gf<W>, place: &Place) -> Result<Matrix<Gf<W>>> {
        let budget = place.curve().budget();
        let genus = self.basis.members.len();
        let affordable = (LONGEST_SERIES / k.characteristic()).max(1) as usize;
        let terms = genus.div_ceil(place.degree()).min(affordable);
        let long = self.p * terms;

        let precision = |&count: &usize| if count == 0 { 0 } else { long as i64 };
        let precisions = self.basis.counts.iter().map(precision).collect();
        let generators = self.basis.generators.expand(place, precisions)?;
        let x = place.branch().variable(0, 2)?;

        let mut rows = Matrix::zero(k, genus + self.count, terms * place.degree());
        let mut next_image = genus;
        for (mut series, positions) in generators.into_iter().zip(&self.positions) {
            for (power, &position) in positions.iter().enumerate() {
                budget.proceed()?;
                if power >= self.p {
                    series = series.truncated(terms as i64);
                }
                if power > 0 {
                    series = series.product(&x, long);
                }

                let own = series.coefficients_from(0, terms).expect(KNOWN);
                write_out(&own, rows.row_mut(position));
                if power < self.p {
                    write_out(&image(&series, terms), rows.row_mut(next_image));
                    next_image += 1;
                }
            }
        }
        Ok(rows)
    }

    /// The image of every member, by C(x^(p·k)·ω) = x^k·C(ω).
    fn all_images(&self, of_seeds: &Matrix<Gf>) -> Matrix<Gf> {
        let k = of_seeds.field();
        let genus = self.basis.members.len();
        let mut matrix = Matrix::zero(k, genus, genus);

        let mut first_seed = 0;
        for positions in &self.positions {
            for (power, &row) in positions.iter().enumerate() {
                let image = of_seeds.row(first_seed + power % self.p);
                for (c, member) in image.iter().zip(&self.basis.members) {
                    // The image is holomorphic, so each of its terms is a member.
                    if !k.is_zero(c) {
                        let column =
                            self.positions[member.generator][member.power + power / self.p];
                        matrix[(row, column)] = *c;
                    }
                }
            }
            first_seed += positions.len().min(self.p);
        }
        matrix
    }
}

const KNOWN: &str = "the precision that was asked for";

/// The first coefficients of C(f·dt)/dt, for a power series f.
fn image(f: &Expansion, terms: usize) -> Vec<Residue> {
    let field = f.field();
    let p = field.characteristic() as i64;

    let kept = (0..terms as i64).map(|i| f.coefficient(p * i + p - 1).expect(KNOWN));
    kept.map(|c| pth_root(field, c)).collect()
}

/// In a field of p^m elements, the p-th root is the power p^(m-1).
fn pth_root(field: &ResidueField, mut c: Residue) -> Residue {
    for _ in 1..field.absolute_degree() {
        c = field.pow(&c, field.characteristic());
    }
    c
}

/// Fills a row of zeros with the coordinates of the residues, which share it equally.
fn write_out<W: Word>(residues: &[Residue], row: &mut [Elem<W>]) {
    let degree = row.len() / residues.len();
    for (slots, residue) in row.chunks_mut(degree).zip(residues) {
        for (slot, c) in slots.iter_mut().zip(residue.coordinates()) {
            *slot = c.cast();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::line;
    use fftower_algebra::Poly;

    #[test]
    fn a_hyperelliptic_curve_has_the_matrix_of_cartier_and_manin() -> Result<()> {
        // On y² = f, C(x^i·dx/y) = Σ c_(p·j + p - 1 - i)^(1/p)·x^j·dx/y, where f^((p-1)/2) = Σ
        // c_n·x^n.
        for order in [3, 7, 9, 25, 131] {
            let line = line(order);
            let k = line.field();
            let p = k.characteristic() as usize;
            let a = k.generator();
            let x = &line.x();
            let f = (x.power(11) + a * x.power(4) + x.power(2) + a * x + 1).result()?;
            let curve = line.adjoin("y", |y| y.power(2) - &f)?;

            let f: Poly<Gf> = f.numerator().to_poly(0).unwrap();
            assert!(f.is_separable(), "over {k}");
            let power = f.pow(p as u64 / 2);
            let expected = Matrix::from_fn(k, 5, 5, |i, j| match (p * j + p - 1).checked_sub(i) {
                Some(n) => k.pow(&power.coefficient(n), order / p as u64),
                None => k.zero(),
            });
            assert_eq!(curve.cartier_matrix()?, expected, "over {k}");
        }
        Ok(())
    }
}
