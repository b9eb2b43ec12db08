//! Cancelling poles at one prime: the step that all Riemann–Roch spaces are made of.
//!
//! Let π be a uniformiser of the prime, and I the functions with v_P ≥ -G_P at each place P above
//! it. Each function of a list is scaled by a power of π to lie just inside I. Its *window* is its
//! class in I/πI: the first e_P terms at each P. While a window depends on those before it, the
//! combination is divided by π. At the end the windows are independent, so the list is a basis of
//! I.
//!
//! At infinity a function may take multiples of lighter ones only, and the powers of π are not
//! applied but reported as weights. That is the reduction of Mulders and Storjohann.
//!
//! The work is done modulo π^depth. That amounts to a change of the input by π^depth · I, which
//! cannot affect the windows as long as no denominator reaches π^depth. If one does, the
//! *depth* doubles and the work starts again.
//!
//! | Word | Meaning |
//! | --- | --- |
//! | *window* | the class of a function in I/πI, as a vector over K whose length is the *width* |
//! | *slot* | a position in a window |
//! | *row* | one function: its first `depth` windows, and how it is combined from the input |
//! | *level* | the power of π that has been divided out of a row; a higher level is *lighter* |
//! | *pivot* | the row whose window starts at a given slot |
//! | to *saturate* | to make a list a basis of I at one finite prime, with no change elsewhere |
//! | *lattice* | a basis over `K[x]` that is reduced at infinity |
//! | *slack* | the level of a row at infinity: the greatest n for which x^n times it lies in I |
//!
//! The list itself is a [`Frame`]. For a tower of degree n, one division by π costs about n row
//! operations on rows of 2n·depth entries, at a rational prime.

use super::frame::{Frame, Layer};
use crate::local::Expansion;
use crate::{Curve, Divisor, Place, Prime, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Poly, PolyMatrix, Series};
use itertools::Itertools;

/// A basis of a module over `K[x]` that is reduced at infinity.
#[derive(Clone)]
pub(crate) struct Lattice {
    pub(super) frame: Frame,
    /// For each function f, the greatest n for which x^n · f meets the conditions at infinity.
    pub(super) slack: Vec<i64>,
    /// If x has one pole and it is rational: the pole order of each function there.
    pub(super) orders: Option<Vec<i64>>,
}

/// One function: `depth` windows, then its coefficients in the scaled input, times π^(depth-1),
/// power after power.
#[derive(Clone)]
struct Row {
    data: Vec<Elem>,
    /// The power of π that has been divided out.
    level: i64,
    index: usize,
    is_changed: bool,
}

struct Reduction<'a> {
    curve: &'a Curve,
    places: Vec<Place>,
    /// The prime as a polynomial: in x, or at infinity in 1/x.
    modulus: Poly<Gf>,
    depth: usize,
    width: usize,
    /// For each place and each of its e terms, where its coordinates stand in a window.
    slots: Vec<Vec<usize>>,
    /// At each place: 1/π, and x.
    inverse: Vec<Expansion>,
    x: Vec<Expansion>,
}

impl Curve {
    /// Changes the list at a finite prime only, so that it is a basis there for the divisor.
    pub(super) fn saturate(
        &self,
        frame: &Frame,
        prime: &Prime,
        divisor: &Divisor,
    ) -> Result<Frame> {
        let (k, n) = (self.field(), self.degree());
        self.reduce(frame, prime, divisor, |reduction, rows| {
            let levels = rows.iter().map(|row| -row.level).collect_vec();
            let scaled = frame.then(Layer::Scale(reduction.modulus.clone(), levels));
            let Some(rows) = reduction.saturate(rows)? else {
                return Ok(None);
            };
            if !rows.iter().any(|row| row.is_changed) {
                return Ok(Some(scaled));
            }
            let mut exponents = Vec::new();
            let mut numerators = Vec::new();
            for row in &rows {
                let (mut coefficients, mut exponent) = (
                    row.data[reduction.split()..].to_vec(),
                    1 - reduction.depth as i64,
                );
                while let Some(quotient) = reduction
                    .divide_coefficients(&coefficients)
                    .filter(|_| exponent < 0)
                {
                    (coefficients, exponent) = (quotient, exponent + 1);
                }
                exponents.push(exponent);
                numerators.push(PolyMatrix::new(k, 1, n, coefficients));
            }
            let matrix = PolyMatrix::from_fn(k, n, n, |i, j| numerators[i].entry(0, j));
            Ok(Some(
                scaled
                    .then(Layer::Combine(matrix))
                    .then(Layer::Scale(reduction.modulus.clone(), exponents)),
            ))
        })
    }

    /// Changes the basis of the module so that it is reduced at infinity, for the divisor.
    pub(super) fn reduce_at_infinity(&self, frame: &Frame, divisor: &Divisor) -> Result<Lattice> {
        let (k, n) = (self.field(), self.degree());
        self.reduce(frame, &Prime::INFINITY, divisor, |reduction, rows| {
            let levels = rows.iter().map(|row| row.level).collect_vec();
            let Some(rows) = reduction.minimise(rows)? else {
                return Ok(None);
            };
            let entry = |i: usize, j: usize| {
                let (_, row) = &rows[i];
                let in_pi = Poly::new(
                    k,
                    row.data[reduction.split() + j..]
                        .iter()
                        .step_by(n)
                        .copied()
                        .collect(),
                );
                in_pi.reversed(
                    usize::try_from(reduction.depth as i64 + levels[j] - row.level).unwrap_or(0),
                )
            };
            let is_changed = rows.iter().any(|(_, row)| row.is_changed);
            let frame = if is_changed {
                frame.then(Layer::Combine(PolyMatrix::from_fn(k, n, n, entry)))
            } else {
                frame.clone()
            };
            let orders = reduction
                .places
                .iter()
                .exactly_one()
                .ok()
                .filter(|place| place.degree() == 1)
                .map(|place| {
                    rows.iter()
                        .map(|(slot, row)| {
                            divisor.multiplicity(place) - row.level * n as i64 - *slot as i64
                        })
                        .collect()
                });
            Ok(Some(Lattice {
                frame,
                slack: rows.iter().map(|(_, row)| row.level).collect(),
                orders,
            }))
        })
    }

    /// Runs `finish` on the scaled rows, with a depth that doubles until it succeeds.
    fn reduce<T>(
        &self,
        frame: &Frame,
        prime: &Prime,
        divisor: &Divisor,
        finish: impl Fn(&Reduction, Vec<Row>) -> Result<Option<T>>,
    ) -> Result<T> {
        let budget = self.budget();
        budget.check_matrix(self.degree(), 2 * self.degree())?;
        let places = self.fibre(prime)?;
        let mut terms = vec![0; places.len()];
        budget.with_terms(1, |depth| {
            budget.check_matrix(
                self.degree() * prime.degree(),
                2 * self.degree() * prime.degree() * depth,
            )?;
            let reduction = Reduction::new(self, prime, &places, depth)?;
            finish(&reduction, reduction.rows(frame, divisor, &mut terms)?)
        })
    }
}

impl<'a> Reduction<'a> {
    fn new(curve: &'a Curve, prime: &Prime, places: &[Place], depth: usize) -> Result<Self> {
        let k = curve.field();
        let (mut inverse, mut x) = (Vec::new(), Vec::new());
        for place in places {
            let terms = depth * place.ramification_index();
            x.push(place.branch().variable(0, terms)?);
            inverse.push(match prime.polynomial() {
                Some(p) => {
                    curve
                        .budget()
                        .with_terms(terms + place.ramification_index(), |work| {
                            Ok(place
                                .branch()
                                .evaluate(&MPoly::from_poly(p, 0), work)?
                                .inverse(terms))
                        })?
                }
                None => x[x.len() - 1].clone(),
            });
        }
        // Terms order by their valuation as a fraction of e, so that the first entry leads.
        let fractions = places.iter().enumerate().flat_map(|(i, place)| {
            (0..place.ramification_index()).map(move |r| (r, place.ramification_index(), i))
        });
        let (mut slots, mut width) = (vec![Vec::new(); places.len()], 0);
        for (_, _, i) in fractions.sorted_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1))) {
            slots[i].push(width);
            width += places[i].degree();
        }
        let modulus = prime.polynomial().cloned().unwrap_or_else(|| Poly::x(k));
        Ok(Self {
            curve,
            places: places.to_vec(),
            modulus,
            depth,
            width,
            slots,
            inverse,
            x,
        })
    }

    /// Where the coefficients start in a row.
    fn split(&self) -> usize {
        self.depth * self.width
    }

    /// The input, scaled. `terms` remembers how many terms of the variables each place has needed.
    fn rows(&self, frame: &Frame, divisor: &Divisor, terms: &mut [usize]) -> Result<Vec<Row>> {
        let (k, n, budget) = (self.curve.field(), self.curve.degree(), self.curve.budget());
        let mut lists: Vec<Option<Vec<Expansion>>> = vec![None; self.places.len()];
        let levels = loop {
            for (place, list, terms) in itertools::izip!(&self.places, &mut lists, &mut *terms)
                .filter(|(_, list, _)| list.is_none())
            {
                let first = (*terms).max(self.depth * place.ramification_index());
                budget.check_matrix(n, first * place.degree())?;
                let (found, used) = budget.with_terms(first, |terms| {
                    Ok(frame
                        .expand(place.branch(), terms)?
                        .map(|list| (list, terms)))
                })?;
                (*list, *terms) = (
                    Some(
                        found
                            .iter()
                            .map(|f| f.shifted(divisor.multiplicity(place)))
                            .collect(),
                    ),
                    used,
                );
            }
            let level = |j: usize| {
                let bounds = self.places.iter().zip(lists.iter().flatten());
                bounds
                    .map(|(place, list)| {
                        list[j]
                            .valuation_bound()
                            .div_euclid(place.ramification_index() as i64)
                    })
                    .min()
                    .unwrap_or(0)
            };
            let levels = (0..n).map(level).collect_vec();
            for (place, list, terms) in itertools::izip!(&self.places, &mut lists, &mut *terms) {
                let lack = |(f, level): (&Expansion, &i64)| {
                    (level + self.depth as i64) * place.ramification_index() as i64 - f.precision()
                };
                if let Some(lack @ 1..) = list.iter().flatten().zip(&levels).map(lack).max() {
                    (*list, *terms) = (None, *terms + (lack as usize).max(*terms / 4));
                }
            }
            if lists.iter().all(Option::is_some) {
                break levels;
            }
        };
        let scale = self.modulus.pow(self.depth as u64 - 1);
        let len = self.split() + (self.depth + 1) * (self.modulus.len() - 1) * n;
        let mut rows = Vec::new();
        for (index, &level) in levels.iter().enumerate() {
            let mut data = vec![k.zero(); len];
            data[self.split() + index..]
                .iter_mut()
                .step_by(n)
                .zip(scale.coefficients())
                .for_each(|(slot, c)| *slot = *c);
            rows.push(Row {
                data,
                level,
                index,
                is_changed: false,
            });
        }
        for (i, list) in lists.iter().flatten().enumerate() {
            let terms = self.depth * self.slots[i].len();
            let base = [
                self.inverse[i].clone(),
                self.inverse[i].inverse(terms).expect("π is not 0"),
            ];
            let power = |&level: &i64| {
                (
                    level,
                    base[usize::from(level < 0)].pow(level.unsigned_abs(), terms),
                )
            };
            let powers: std::collections::BTreeMap<_, _> =
                levels.iter().unique().map(power).collect();
            rows.iter_mut().zip(list).for_each(|(row, f)| {
                self.write(&mut row.data, i, &f.product(&powers[&row.level], terms))
            });
        }
        Ok(rows)
    }

    fn positions(&self, place: usize) -> impl Iterator<Item = usize> {
        (0..self.depth).flat_map(move |level| {
            self.slots[place]
                .iter()
                .map(move |slot| level * self.width + slot)
        })
    }

    /// Stores a power series; terms that are not known become 0.
    fn write(&self, data: &mut [Elem], place: usize, series: &Expansion) {
        let (k, degree) = (self.curve.field(), self.places[place].degree());
        self.positions(place)
            .for_each(|at| data[at..at + degree].fill(k.zero()));
        let skipped = usize::try_from(series.valuation_bound()).unwrap_or(0);
        for (at, c) in self
            .positions(place)
            .skip(skipped)
            .zip(series.coefficients())
        {
            data[at..][..c.coordinates().len()].copy_from_slice(c.coordinates());
        }
    }

    fn multiply_series(&self, data: &mut [Elem], factors: &[Expansion]) {
        for (i, (place, factor)) in self.places.iter().zip(factors).enumerate() {
            let residues = place.residue_field();
            let series = Series::exact(
                residues,
                0,
                self.positions(i)
                    .map(|at| residues.element(&data[at..at + place.degree()]))
                    .collect(),
            );
            self.write(
                data,
                i,
                &series.product(factor, self.depth * self.slots[i].len()),
            );
        }
    }

    /// The quotient of the coefficients by π, if it is exact.
    fn divide_coefficients(&self, coefficients: &[Elem]) -> Option<Vec<Elem>> {
        let (k, n, degree) = (
            self.curve.field(),
            self.curve.degree(),
            self.modulus.len() - 1,
        );
        let mut rest = coefficients.to_vec();
        for top in (degree..rest.len() / n).rev() {
            let (lower, upper) = rest.split_at_mut(top * n);
            for (i, c) in self.modulus.coefficients()[..degree].iter().enumerate() {
                k.add_multiple(&mut lower[(top - degree + i) * n..], &k.neg(c), &upper[..n]);
            }
        }
        let is_exact = rest[..degree * n].iter().all(|c| k.is_zero(c));
        rest.rotate_left(degree * n);
        is_exact.then_some(rest)
    }

    /// Divides a row whose window is 0 by π, if the depth allows it.
    fn divide(&self, row: &mut Row) -> Option<()> {
        let (series, coefficients) = row.data.split_at_mut(self.split());
        coefficients.copy_from_slice(&self.divide_coefficients(coefficients)?);
        if self
            .inverse
            .iter()
            .all(|inverse| inverse.coefficients() == [inverse.field().one()])
        {
            series.rotate_left(self.width);
        } else {
            self.multiply_series(series, &self.inverse);
        }
        row.level += 1;
        Some(())
    }

    /// Cancels entries of the window while `accept` allows the pivot. Returns the first that stays.
    fn cancel(
        &self,
        row: &mut Row,
        pivots: &[Option<Row>],
        accept: impl Fn(&Row, &Row) -> bool,
    ) -> Option<usize> {
        let k = self.curve.field();
        for (slot, pivot) in pivots.iter().enumerate() {
            if k.is_zero(&row.data[slot]) {
                continue;
            }
            let Some(pivot) = pivot.as_ref().filter(|pivot| accept(row, pivot)) else {
                return Some(slot);
            };
            let factor = k.neg(&k.div(&row.data[slot], &pivot.data[slot]));
            k.add_multiple(&mut row.data[slot..], &factor, &pivot.data[slot..]);
            row.is_changed = true;
        }
        None
    }

    /// At a finite prime. The windows form a space over `K[x]/π`, so each row enters with its
    /// multiples by x, x², ….
    fn saturate(&self, rows: Vec<Row>) -> Result<Option<Vec<Row>>> {
        let (mut pivots, mut done) = (vec![None; self.width], Vec::new());
        for mut row in rows {
            self.curve.budget().report(
                "cancelling poles",
                row.index as u64 + 1,
                self.curve.degree() as u64,
            )?;
            let mut reduced = row.clone();
            let mut slot = loop {
                match self.cancel(&mut reduced, &pivots, |_, _| true) {
                    Some(slot) => break slot,
                    None if self.divide(&mut reduced).is_some() => row = reduced.clone(),
                    None => return Ok(None),
                }
            };
            let mut multiple = row.clone();
            for _ in 2..self.modulus.len() {
                pivots[slot] = Some(reduced);
                let (series, coefficients) = multiple.data.split_at_mut(self.split());
                self.multiply_series(series, &self.x);
                coefficients.rotate_right(self.curve.degree());
                reduced = multiple.clone();
                slot = self
                    .cancel(&mut reduced, &pivots, |_, _| true)
                    .expect("the multiples of a new window are new");
            }
            pivots[slot] = Some(reduced);
            done.push(row);
        }
        Ok(Some(done))
    }

    /// At infinity. Returns each row with the slot that it leads in.
    fn minimise(&self, rows: Vec<Row>) -> Result<Option<Vec<(usize, Row)>>> {
        let mut pivots: Vec<Option<Row>> = vec![None; self.width];
        for (done, row) in rows.into_iter().sorted_by_key(|row| -row.level).enumerate() {
            self.curve.budget().report(
                "cancelling poles",
                done as u64 + 1,
                self.curve.degree() as u64,
            )?;
            let mut active = Some(row);
            while let Some(mut row) = active {
                active = match self.cancel(&mut row, &pivots, |row, pivot| pivot.level >= row.level)
                {
                    Some(slot) => pivots[slot].replace(row),
                    None if self.divide(&mut row).is_some() => Some(row),
                    None => return Ok(None),
                };
            }
        }
        let rows = pivots
            .into_iter()
            .enumerate()
            .filter_map(|(slot, row)| Some((slot, row?)));
        Ok(Some(rows.sorted_by_key(|(_, row)| row.index).collect()))
    }
}
