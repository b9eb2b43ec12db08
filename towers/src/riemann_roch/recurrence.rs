//! The standard basis of L(m·P) at a finite place, for large m, one function from another.
//!
//! Gaussian elimination would take about m³ operations. But let x = α at P, with the ramification
//! index e, and let f have a pole of order j there. Subtract from f a function of low pole order
//! that has the same values at the other places over α, and divide by x - α. The result has no pole
//! but P, and the order j + e.
//!
//! If f was reduced, the division moves its leading term on to a new one. So only the part that
//! came from the low functions has to be reduced again, which takes about g + n row operations and
//! not m. The low functions themselves are found by elimination.

use super::Basis;
use super::bounds::Bounds;
use super::shrink::Demand;
use super::word::in_narrowest_word;
use crate::{Divisor, Limit, Place, Result};
use fftower_algebra::{Echelon, Elem, Field, Gf, PolyMatrix, Word};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The standard basis of L(G) for G = m·P, if this is the quicker way to it.
pub(super) fn standard_basis(divisor: &Divisor, place: &Place) -> Result<Option<Basis>> {
    let curve = place.curve();
    let Some(root) = place.prime().root() else {
        return Ok(None);
    };
    let m = divisor.degree();
    let n = curve.degree() as i64;
    let genus = curve.genus()? as i64;

    // A step takes g + n operations on rows of n·m entries, and elimination about 4m on rows of m.
    let low_order = 2 * genus + n;
    let is_quicker = m > 2 * (low_order + n) && (genus + n) * n < 2 * m;
    let entries = (m - genus).max(0) as u128 * (n + 1) as u128 * m.max(0) as u128;
    if !is_quicker || entries > u128::from(curve.budget().limit(Limit::Matrix)) {
        return Ok(None);
    }

    let bounds = Bounds::functions(divisor.clone());
    let lattice = bounds.lattice()?;
    let coordinates = lattice.frame.coordinates(curve)?;
    let entry = |i: usize, j: usize| coordinates.numerators[i][j].clone();
    let numerators = PolyMatrix::from_fn(curve.field(), n as usize, n as usize, entry);

    // The functions up to the order low_order + e, by rising order, in terms of the lattice.
    let e = place.ramification_index();
    let start = low_order + e as i64;
    let low_bounds = Bounds::functions((start * place).result()?);
    let demand = Demand::new(&low_bounds, place.clone(), m - start)?;
    let solution = lattice.solve_at_finite_primes(&[vec![demand]])?;
    let to_lattice = solution.basis.clone();
    let low_space = Basis::from_lattice(
        &low_bounds.divisor,
        lattice.combined(&low_bounds, solution)?,
    );
    let low = &low_space.polynomials(&low_space.by_pole_order(place)?.combinations) * &to_lattice;

    let terms = lattice.counts().into_iter().max().unwrap_or(0);
    let dimension = lattice.dimension() as usize;
    let polynomials = in_narrowest_word!(curve.field(), |k| {
        let layout = Layout::new(n as usize, terms, numerators.terms());
        let mut functions = Functions::new(k, layout, root.cast());
        functions.start(&low, &(&low * &numerators), low.rows() - e);

        let work = curve.budget().start("reducing the basis", dimension);
        for index in low.rows()..dimension {
            work.reach(index)?;
            functions.push_next(index - e);
        }
        functions.polynomials()
    });

    let reduced = Basis::from_lattice(divisor, lattice);
    Ok(Some(reduced.with_members(polynomials)))
}

/// A row holds two vectors of n polynomials, each power after power: the coefficients of a function
/// in the lattice, and then its numerators.
#[derive(Clone, Copy)]
struct Layout {
    n: usize,
    numerators_start: usize,
    len: usize,
}

/// The term x^power·(a monomial) of a numerator. They order as the standard basis asks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    monomial: usize,
    power: usize,
}

impl Layout {
    fn new(n: usize, terms_of_coefficients: usize, terms_of_lattice: usize) -> Self {
        let numerators_start = n * terms_of_coefficients;
        Self {
            n,
            numerators_start,
            len: numerators_start + n * (terms_of_coefficients + terms_of_lattice),
        }
    }

    fn position(self, term: Term) -> usize {
        self.numerators_start + term.power * self.n + term.monomial
    }

    fn terms_from_the_greatest(self) -> impl Iterator<Item = Term> {
        let powers = (self.len - self.numerators_start) / self.n;
        let terms_of = move |monomial| (0..powers).rev().map(move |power| Term { monomial, power });
        (0..self.n).rev().flat_map(terms_of)
    }
}

/// The standard functions so far.
struct Functions<W: Word> {
    k: Gf<W>,
    layout: Layout,
    root: Elem<W>,
    rows: Vec<Vec<Elem<W>>>,
    by_leading_term: BTreeMap<Reverse<Term>, usize>,
    /// Low functions that take any values at the other places over α. Each row starts with the
    /// values of its coefficients at α, which stand for those.
    low: Echelon<Gf<W>>,
}

impl<W: Word> Functions<W> {
    fn new(k: &Gf<W>, layout: Layout, root: Elem<W>) -> Self {
        Self {
            k: *k,
            layout,
            root,
            rows: Vec::new(),
            by_leading_term: BTreeMap::new(),
            low: Echelon::new(k, layout.n + layout.len),
        }
    }

    /// Takes in functions of rising pole order, of which the first `low` are the low ones.
    fn start(&mut self, coefficients: &PolyMatrix<Gf>, numerators: &PolyMatrix<Gf>, low: usize) {
        for i in 0..coefficients.rows() {
            let mut row = vec![self.k.zero(); self.layout.len];
            let (first, second) = row.split_at_mut(self.layout.numerators_start);
            write_row(coefficients, i, first);
            write_row(numerators, i, second);

            let remainder = self.less_low_function(&row);
            let has_new_values = remainder[..self.layout.n]
                .iter()
                .any(|c| !self.k.is_zero(c));
            if i < low && has_new_values {
                self.low.insert(&remainder);
            }
            self.reduce_and_push(row);
        }
    }

    /// Adds the function whose pole order is e more than that of an earlier one.
    fn push_next(&mut self, earlier: usize) {
        let mut row = self
            .less_low_function(&self.rows[earlier])
            .split_off(self.layout.n);

        let (coefficients, numerators) = row.split_at_mut(self.layout.numerators_start);
        for polynomials in [coefficients, numerators] {
            let remainder = self.divide(polynomials);
            assert!(remainder.iter().all(|c| self.k.is_zero(c)), "x - α divides");
        }
        self.reduce_and_push(row);
    }

    /// The row with its values in front, less the low function that comes closest to those values.
    fn less_low_function(&self, row: &[Elem<W>]) -> Vec<Elem<W>> {
        let mut extended = self.divide(&mut row[..self.layout.numerators_start].to_vec());
        extended.extend_from_slice(row);
        self.low.reduce(&mut extended);
        extended
    }

    /// Divides a vector of polynomials by x - α, by Horner's rule. Returns the remainders.
    fn divide(&self, polynomials: &mut [Elem<W>]) -> Vec<Elem<W>> {
        let k = &self.k;
        let n = self.layout.n;

        if !k.is_zero(&self.root) {
            for i in (0..polynomials.len() - n).rev() {
                polynomials[i] = k.add(&polynomials[i], &k.mul(&self.root, &polynomials[i + n]));
            }
        }

        let remainders = polynomials[..n].to_vec();
        polynomials[..n].fill(k.zero());
        polynomials.rotate_left(n);
        remainders
    }

    /// Makes a function free of the leading terms so far, and monic.
    fn reduce_and_push(&mut self, mut row: Vec<Elem<W>>) {
        let k = &self.k;
        let layout = self.layout;

        // A subtraction changes only lesser terms, so one pass from the greatest is enough.
        for (&Reverse(term), &index) in &self.by_leading_term {
            let factor = k.neg(&row[layout.position(term)]);
            k.add_multiple(&mut row, &factor, &self.rows[index]);
        }

        let mut terms = layout.terms_from_the_greatest();
        let leading = terms.find(|&term| !k.is_zero(&row[layout.position(term)]));
        let leading = leading.expect("the pole order is new");
        let scale = k.div(&k.one(), &row[layout.position(leading)]);

        self.by_leading_term
            .insert(Reverse(leading), self.rows.len());
        self.rows.push(k.scaled(&scale, &row));
    }

    /// The coefficients of each function in the lattice.
    fn polynomials(&self) -> PolyMatrix<Gf> {
        let Layout {
            n,
            numerators_start,
            ..
        } = self.layout;

        let mut data = Vec::with_capacity(self.rows.len() * numerators_start);
        for start in (0..numerators_start).step_by(n) {
            for row in &self.rows {
                data.extend(row[start..][..n].iter().map(|c| c.cast::<u64>()));
            }
        }
        PolyMatrix::new(&self.k.widened(), self.rows.len(), n, data)
    }
}

/// Writes one row of a matrix power after power.
fn write_row<W: Word>(matrix: &PolyMatrix<Gf>, i: usize, flat: &mut [Elem<W>]) {
    for power in 0..matrix.terms() {
        let coefficients = Elem::cast_all(matrix.row_coefficients(i, power));
        flat[power * matrix.columns()..][..matrix.columns()].copy_from_slice(&coefficients);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::{elliptic, line, nodal_cubic};
    use crate::riemann_roch::canonical;

    #[test]
    fn the_recurrence_gives_what_elimination_gives() -> Result<()> {
        let line = line(4);
        let x = &line.x();
        let wild = line.adjoin("y", |y| (x + 1) * (y.power(2) + y) - x.power(3))?;

        // These have split, tame, wild and singular places, at x = 0 and elsewhere.
        for curve in [line.clone(), elliptic(), nodal_cubic(), wild] {
            for place in curve
                .places(1)?
                .iter()
                .filter(|place| !place.prime().is_infinite())
            {
                let divisor = (23 * place).result()?;
                let quick = standard_basis(&divisor, place)?.expect("m is large enough");
                let plain = canonical::by_pole_order(&divisor.reduced_basis()?, place)?;

                let [quick, plain] = [quick.functions()?, plain.functions()?];
                assert_eq!(format!("{quick:?}"), format!("{plain:?}"), "at {place}");
            }
        }
        Ok(())
    }
}
