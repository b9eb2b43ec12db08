//! Lists of functions, kept as the row operations that made them.
//!
//! Written out, an integral basis of a tower of degree n has n² long polynomials. The operations
//! that lead to it from the function 1 are much shorter, and they can be replayed on anything that
//! the variables stand for: on series at a place, on values at a point, or on coordinates over
//! K(x). Only the last gives long results, and only a caller who wants formulas pays for it.
//!
//! | Word | Meaning |
//! | --- | --- |
//! | *frame* | a list of functions, given by the operations that make it |
//! | *layer* | one of those operations, which acts on the whole list |
//! | *window* | some consecutive coefficients of a series |
//! | *twist* | a divisor G; at a place P of it, the value of f is that of f·t^(G_P) |
//! | *specialised* | a layer with a value of x put in, which serves all the points with this x |

use crate::local::{Branch, Expansion};
use crate::points::{PlacedRun, Run};
use crate::{Curve, Divisor, Function, Place, Points, Residue, Result};
use fftower_algebra::{Elem, Field, Gf, MPoly, Matrix, Poly, PolyMatrix, Series};
use itertools::Itertools;
use std::sync::Arc;

pub(super) enum Layer {
    /// Multiplies the list by 1, y, …, y^(degree-1) for the next variable y.
    Step(usize),
    /// Multiplies each function by its own power of a prime.
    Scale(Poly<Gf>, Vec<i64>),
    /// Takes combinations with polynomials in x as coefficients.
    Combine(PolyMatrix<Gf>),
}

/// The list that the layers make from the single function 1.
#[derive(Clone, Default)]
pub(crate) struct Frame(Vec<Arc<Layer>>);

impl Frame {
    #[must_use]
    pub(super) fn then(&self, layer: Layer) -> Self {
        let is_idle =
            matches!(&layer, Layer::Scale(_, exponents) if exponents.iter().all(|&n| n == 0));
        Self(
            self.0
                .iter()
                .cloned()
                .chain((!is_idle).then(|| Arc::new(layer)))
                .collect(),
        )
    }

    /// Whether the list is [`Curve::monomials`].
    pub(super) fn is_monomial(&self) -> bool {
        self.0.iter().all(|layer| matches!(**layer, Layer::Step(_)))
    }

    /// The series at a place, from `terms` terms of each variable.
    pub(super) fn expand(&self, branch: &Branch, terms: usize) -> Result<Option<Vec<Expansion>>> {
        let mut point = branch.point(0..=branch.height(), terms)?;
        let (mut list, mut variable) = (vec![Series::one(branch.residue_field())], 0);
        for layer in &self.0 {
            match &**layer {
                Layer::Step(degree) => {
                    variable += 1;
                    let lower = list.clone();
                    for n in 1..*degree as u32 {
                        let power = point.power(variable, n);
                        list.extend(lower.iter().map(|f| f.product(power, terms)));
                    }
                }
                Layer::Scale(prime, exponents) => {
                    let value = point.evaluate(&MPoly::from_poly(prime, 0));
                    let Some(inverse) = value.inverse(terms) else {
                        return Ok(None);
                    };
                    let power = |&n: &i64| {
                        (
                            n,
                            if n < 0 { &inverse } else { &value }.pow(n.unsigned_abs(), terms),
                        )
                    };
                    let powers: std::collections::BTreeMap<_, _> =
                        exponents.iter().unique().map(power).collect();
                    for (f, n) in list.iter_mut().zip(exponents).filter(|(_, n)| **n != 0) {
                        *f = f.product(&powers[n], terms);
                    }
                }
                Layer::Combine(matrix) => list = combine(matrix, &list, point.power(0, 1), terms),
            }
        }
        Ok(Some(list))
    }

    /// For each function, `count` coefficients of its series from t^from on. None has an earlier
    /// one.
    pub(super) fn windows(
        &self,
        place: &Place,
        from: i64,
        count: usize,
    ) -> Result<Vec<Vec<Residue>>> {
        place.curve().budget().with_terms(count + 1, |terms| {
            Ok(self
                .expand(place.branch(), terms)?
                .and_then(|list| list.iter().map(|f| f.window(from, count)).collect()))
        })
    }

    /// One row per point: the value there of each function times t^n, with n the multiplicity in
    /// `twist`.
    pub(super) fn values(&self, points: &Points, twist: &Divisor) -> Result<Matrix<Gf>> {
        let (curve, k) = (points.curve(), points.curve().field());
        let twisted = points.positions(twist.terms().into_iter().map(|(place, _)| place))?;
        let (mut rows, mut fibre) = (Vec::new(), None);
        for PlacedRun { start, run } in points.runs() {
            curve.budget().proceed()?;
            for (offset, position) in (*start..start + run.len()).enumerate() {
                if let Run::Ordinary { prefix, last } = run
                    && twisted.binary_search(&position).is_err()
                {
                    let point = [&prefix[..], &[last[offset]]].concat();
                    if fibre.as_ref().is_none_or(|(x, _)| *x != point[0]) {
                        fibre = Some((point[0], self.specialise(k, point[0])));
                    }
                    if let Some((_, Some(layers))) = &fibre {
                        rows.push(evaluate(k, layers, &point));
                        continue;
                    }
                }
                let place = points.place(position)?;
                rows.push(
                    self.windows(&place, -twist.multiplicity(&place), 1)?
                        .iter()
                        .map(|value| value[0].coordinates()[0])
                        .collect(),
                );
            }
        }
        Ok(Matrix::from_rows(k, rows.first().map_or(0, Vec::len), rows))
    }

    /// The layers at one value of x, unless a prime vanishes there.
    fn specialise(&self, k: &Gf, x: Elem) -> Option<Vec<Specialised>> {
        let specialise = |layer: &Arc<Layer>| match &**layer {
            Layer::Step(degree) => Some(Specialised::Step(*degree)),
            Layer::Scale(prime, exponents) => {
                let value = prime.evaluate(&x);
                let inverse = k.inv(&value)?;
                Some(Specialised::Scale(
                    exponents
                        .iter()
                        .map(|n| k.pow(if *n < 0 { &inverse } else { &value }, n.unsigned_abs()))
                        .collect(),
                ))
            }
            Layer::Combine(matrix) => Some(Specialised::Combine(matrix.evaluate(&x).transposed())),
        };
        self.0.iter().map(specialise).collect()
    }

    /// The numerators in [`Curve::monomials`], one row per function, and their least denominator.
    pub(super) fn coordinates(&self, k: &Gf) -> (PolyMatrix<Gf>, Poly<Gf>) {
        let (mut rows, mut denominator) = (PolyMatrix::identity(k, 1), Poly::one(k));
        for layer in &self.0 {
            let (m, n) = (rows.rows(), rows.columns());
            rows = match &**layer {
                Layer::Step(degree) => PolyMatrix::from_fn(k, m * degree, n * degree, |i, j| {
                    if i / m == j / n {
                        rows.entry(i % m, j % n)
                    } else {
                        Poly::zero(k)
                    }
                }),
                Layer::Scale(prime, exponents) => {
                    let least = exponents.iter().copied().fold(0, i64::min);
                    let factors = exponents
                        .iter()
                        .map(|n| prime.pow(n.abs_diff(least)))
                        .collect_vec();
                    denominator = &denominator * &prime.pow(least.unsigned_abs());
                    PolyMatrix::from_fn(k, m, n, |i, j| &rows.entry(i, j) * &factors[i])
                }
                Layer::Combine(matrix) => matrix * &rows,
            };
            let mut entries = (0..rows.rows()).rev().flat_map(|i| rows.row(i));
            let proper = |gcd: Poly<Gf>| Some(gcd).filter(|gcd| gcd.len() > 1);
            if let Some(common) = entries
                .try_fold(denominator.clone(), |gcd, entry| proper(gcd.gcd(&entry)))
                .and_then(proper)
            {
                rows = PolyMatrix::from_fn(k, rows.rows(), rows.columns(), |i, j| {
                    &rows.entry(i, j) / &common
                });
                denominator = &denominator / &common;
            }
        }
        (rows, denominator)
    }

    /// The functions, written out.
    pub(super) fn functions(&self, curve: &Curve) -> Vec<Function> {
        if self.is_monomial() {
            return curve
                .monomials()
                .into_iter()
                .map(|m| Function::from_polynomial(curve, MPoly::monomial(curve.field(), m)))
                .collect();
        }
        let (rows, denominator) = self.coordinates(curve.field());
        (0..rows.rows())
            .map(|i| curve.combine(&rows.row(i), &denominator))
            .collect()
    }
}

enum Specialised {
    Step(usize),
    Scale(Vec<Elem>),
    /// Transposed.
    Combine(Matrix<Gf>),
}

fn evaluate(k: &Gf, layers: &[Specialised], point: &[Elem]) -> Vec<Elem> {
    let (mut list, mut variable) = (vec![k.one()], 0);
    for layer in layers {
        match layer {
            Specialised::Step(degree) => {
                variable += 1;
                (0..list.len() * (degree - 1))
                    .for_each(|i| list.push(k.mul(&list[i], &point[variable])));
            }
            Specialised::Scale(factors) => list
                .iter_mut()
                .zip(factors)
                .for_each(|(value, factor)| *value = k.mul(value, factor)),
            Specialised::Combine(matrix) => list = matrix.combine(&list),
        }
    }
    list
}

/// matrix(x) · list, by Horner's rule in x. The coefficients lie in K, so the inner sums are
/// products of plain matrices on the coordinates of the series.
fn combine(
    matrix: &PolyMatrix<Gf>,
    list: &[Expansion],
    x: &Expansion,
    terms: usize,
) -> Vec<Expansion> {
    let (k, residues) = (matrix.field(), x.field());
    let degree = residues.degree();
    let flatten = |f: &Expansion| {
        let mut flat = vec![k.zero(); f.coefficients().len() * degree];
        flat.chunks_mut(degree)
            .zip(f.coefficients())
            .for_each(|(slots, c)| slots[..c.coordinates().len()].copy_from_slice(c.coordinates()));
        flat
    };
    let flats = list.iter().map(flatten).collect_vec();
    let inner = |factors: &[Elem]| {
        let used = factors.iter().positions(|c| !k.is_zero(c)).collect_vec();
        let Some(start) = used.iter().map(|&j| list[j].valuation_bound()).min() else {
            return Series::zero(residues);
        };
        let end = used
            .iter()
            .filter_map(|&j| Some(list[j].valuation()? + list[j].coefficients().len() as i64))
            .fold(start, i64::max);
        let cut = (end - start > terms as i64).then_some(start + terms as i64);
        let precision = used
            .iter()
            .map(|&j| list[j].precision())
            .chain(cut)
            .min()
            .unwrap_or(start);
        let mut sum = vec![k.zero(); (end.min(precision) - start) as usize * degree];
        for &j in &used {
            if let Some(slots) =
                sum.get_mut(((list[j].valuation_bound() - start) as usize).saturating_mul(degree)..)
            {
                k.add_multiple(
                    slots,
                    &factors[j],
                    &flats[j][..flats[j].len().min(slots.len())],
                );
            }
        }
        Series::new(
            residues,
            start,
            sum.chunks(degree).map(|c| residues.element(c)).collect(),
            precision,
        )
    };
    let row = |i: usize| {
        let parts = (0..matrix.terms())
            .rev()
            .map(|power| matrix.row_coefficients(i, power));
        let parts = parts
            .skip_while(|factors| factors.iter().all(|c| k.is_zero(c)))
            .map(inner);
        parts
            .reduce(|sum, part| sum.product(x, terms).sum(&part, terms))
            .unwrap_or_else(|| Series::zero(residues))
    };
    (0..matrix.rows()).map(row).collect()
}
