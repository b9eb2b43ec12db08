//! The decoder of Narayanan and Weidner for shifted codes.
//!
//! It looks for H = Σ u_j·T^j, with each u_j a combination of the functions f_r, that vanishes at
//! every (P_i, r_i). A product of that linear system with a vector is ℓ + 1 encodings, so
//! Wiedemann's algorithm finds a solution with no matrix. The roots of H are found in series at
//! infinity, where the f_r have consecutive pole orders.
//!
//! A word costs about 3·(ℓ + 1)·n encodings: 2n products give the sequence whose recurrence is
//! sought, and n more apply that recurrence.

use super::Engine;
use super::roots::roots;
use crate::codes::encode::Blocks;
use crate::codes::shifted::Shifted;
use crate::codes::{Code, Result};
use fftower_algebra::{Elem, Field, FiniteField, Gf, Poly, PolyMatrix, Rng, Weights, Word};
use fftower_towers::Function;
use itertools::Itertools;

/// The number of unknowns in each u_j, for the least bound B on the degree of the poles of H(f)
/// that gives more unknowns than equations; and B.
fn unknowns(shifted: &Shifted, equations: usize, list_size: usize) -> (Vec<usize>, i64) {
    let counts =
        |top: usize| (0..=list_size).map(move |j| top.saturating_sub(j * (shifted.count - 1)));
    let top = (1..=equations)
        .find(|&top| counts(top).sum::<usize>() > equations)
        .unwrap_or(equations + 1);
    (
        counts(top).collect(),
        top as i64 - 1 + (list_size as i64 + 1) * shifted.overhead,
    )
}

pub(super) fn radius(shifted: &Shifted, length: usize, list_size: usize) -> i64 {
    (length as i64 - 1 - unknowns(shifted, length, list_size).1).max(-1)
}

pub(super) struct Wiedemann<W: Word> {
    field: Gf<W>,
    code: Code,
    shifted: Shifted,
    blocks: Blocks<W>,
    list_size: usize,
    /// x, and then the functions of each block.
    factors: Vec<Vec<Function>>,
}

impl<W: Word> Wiedemann<W> {
    pub(super) fn new(k: &Gf<W>, code: &Code, shifted: &Shifted, list_size: usize) -> Result<Self> {
        let factors = [vec![vec![code.curve().x()]], shifted.factors()?].concat();
        Ok(Self {
            field: *k,
            code: code.clone(),
            shifted: shifted.clone(),
            blocks: Blocks::new(k, shifted, code.points()),
            list_size,
            factors,
        })
    }

    /// A nonzero vector that `apply` sends to 0, for a singular map on vectors of length `size`.
    /// The random choices are seeded, and a failed attempt leaves less for the next.
    fn kernel_vector(
        &self,
        size: usize,
        apply: impl Fn(&[Elem<W>]) -> Vec<Elem<W>>,
    ) -> Result<Vec<Elem<W>>> {
        let (k, budget, mut rng) = (&self.field, self.code.curve().budget(), Rng::new(0));
        let is_zero = |vector: &[Elem<W>]| vector.iter().all(|c| k.is_zero(c));
        let (mut vector, mut bound) = (Vec::new(), 0);
        loop {
            if bound == 0 || is_zero(&vector) {
                (vector, bound) = (k.random_vector(size, &mut rng), size);
            }
            // A few entries project as well as all of them, almost always, and cost nothing.
            let (positions, factors) = (rng.choose(32, size), k.random_vector(32, &mut rng));
            let (mut power, mut sequence) = (vector.clone(), Vec::new());
            for step in 0..2 * bound {
                sequence.push(k.dot(&positions.iter().map(|&i| power[i]).collect_vec(), &factors));
                power = apply(&power);
                budget.report("projecting the powers", step as u64 + 1, 2 * bound as u64)?;
            }
            let polynomial = recurrence(k, sequence);
            let zeros = polynomial
                .coefficients()
                .iter()
                .take_while(|c| k.is_zero(c))
                .count();
            let (mut sum, unit) = (vec![k.zero(); size], &polynomial.coefficients()[zeros..]);
            for (step, c) in unit.iter().rev().enumerate() {
                sum = apply(&sum);
                k.add_multiple(&mut sum, c, &vector);
                budget.report(
                    "applying the recurrence",
                    step as u64 + 1,
                    unit.len() as u64,
                )?;
            }
            (vector, bound) = (sum.clone(), bound.saturating_sub(unit.len() - 1));
            for _ in (0..=zeros).take_while(|_| !is_zero(&vector)) {
                let image = apply(&sum);
                if is_zero(&image) {
                    return Ok(sum);
                }
                sum = image;
            }
        }
    }

    /// The series of f_r at infinity from its leading term on, for any r.
    fn series(&self, terms: usize) -> Result<impl Fn(usize) -> Poly<Gf<W>>> {
        let (k, infinity) = (&self.field, self.code.curve().infinity()?);
        let expand = |f: &Function| {
            Ok(Poly::new(
                k,
                infinity
                    .expand(f, terms)?
                    .coefficients()
                    .iter()
                    .map(|c| c.coordinates()[0].cast())
                    .collect(),
            ))
        };
        let mut tables: Vec<Vec<_>> = self
            .factors
            .iter()
            .map(|block| block.iter().map(expand).collect())
            .collect::<Result<_>>()?;
        let x = tables.remove(0).swap_remove(0);
        let powers = std::iter::successors(Some(Poly::one(k)), |power| {
            Some((power * &x).truncated(terms))
        });
        let powers = powers
            .take(self.code.length() / self.code.curve().degree() + 1)
            .collect_vec();
        Ok(move |r: usize| {
            let (n, digits) = self.shifted.digits(r, tables.len());
            digits
                .iter()
                .zip(&tables)
                .fold(powers[n as usize].clone(), |product, (&digit, table)| {
                    (&product * &table[digit]).truncated(terms)
                })
        })
    }

    /// The coefficients in the f_r of the roots of H, and perhaps of a few other functions.
    fn roots(&self, polynomial: &[Poly<Gf<W>>]) -> Result<Vec<Vec<Elem<W>>>> {
        let (k, count) = (&self.field, self.shifted.count);
        let first = -self.code.curve().infinity()?.valuation(
            &self.factors[1..]
                .iter()
                .try_fold(self.factors[0][0].pow(0)?, |f, block| f.mul(&block[0]))?,
        )?;
        let degree = |(j, u): (usize, &Poly<Gf<W>>)| {
            Some(u.degree()? as i64 + j as i64 * (first + count as i64 - 1))
        };
        let top = polynomial
            .iter()
            .enumerate()
            .filter_map(degree)
            .max()
            .unwrap_or(0);
        // A root of order ℓ·K is known to K terms, which tell its coefficients.
        let order = self.list_size * count;
        let series = self.series(order)?;
        let window = |(j, u): (usize, &Poly<Gf<W>>)| {
            let mut sum = vec![k.zero(); order];
            for (r, c) in u.coefficients().iter().enumerate().rev() {
                let Some(slots) = sum
                    .get_mut((top - j as i64 * (first + count as i64 - 1) - r as i64) as usize..)
                else {
                    break;
                };
                k.add_multiple(slots, c, series(r).truncated(slots.len()).coefficients());
            }
            Poly::new(k, sum)
        };
        let solve = |(root, _): (Poly<Gf<W>>, usize)| {
            let mut rest = (0..count).map(|i| root.coefficient(i)).collect_vec();
            for (at, r) in (0..count).rev().enumerate() {
                let row = series(r).truncated(count - at);
                let c = k.div(&rest[at], &row.coefficient(0));
                k.add_multiple(&mut rest[at..], &k.neg(&c), row.coefficients());
                rest[at] = c;
            }
            rest.into_iter().rev().collect()
        };
        Ok(roots(
            k,
            polynomial.iter().enumerate().map(window).collect(),
            order,
        )
        .into_iter()
        .map(solve)
        .collect())
    }
}

/// The minimal polynomial of a linear recurrence, from twice as many terms as its degree.
fn recurrence<W: Word>(k: &Gf<W>, sequence: Vec<Elem<W>>) -> Poly<Gf<W>> {
    let (order, series) = (sequence.len(), Poly::new(k, sequence));
    let weights = Weights::shift(vec![1, 0]);
    let basis = PolyMatrix::from_fn(
        k,
        2,
        1,
        |i, _| if i == 0 { Poly::one(k) } else { series.clone() },
    )
    .order_basis(order, &weights);
    let usable = (0..2).filter(|&i| !k.is_zero(&basis.entry(i, 1).coefficient(0)));
    let shortest = usable
        .filter_map(|i| Some((basis.pivot(i, &weights)?.weight, i)))
        .min();
    shortest.map_or_else(
        || Poly::one(k),
        |(length, i)| basis.entry(i, 1).reversed(length as usize + 1),
    )
}

impl<W: Word> Engine<W> for Wiedemann<W> {
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>> {
        let (k, live) = (
            &self.field,
            erased.iter().positions(|erased| !erased).collect_vec(),
        );
        let (mut counts, bound) = unknowns(&self.shifted, live.len(), self.list_size);
        // One unknown more than equations is enough, and a zero row makes the system square.
        let mut excess = counts.iter().sum::<usize>() - (live.len() + 1);
        for count in counts.iter_mut().filter(|count| **count > 0) {
            (*count, excess) = (*count - excess.min(1), excess.saturating_sub(1));
        }
        let split = |vector: &[Elem<W>]| {
            counts
                .iter()
                .scan(vector, |rest, &count| {
                    Some(rest.split_off(..count)?.to_vec())
                })
                .collect_vec()
        };
        let apply = |vector: &[Elem<W>]| {
            let evaluations = split(vector)
                .into_iter()
                .rev()
                .map(|u| self.blocks.evaluate(&u));
            let horner = |mut sum: Vec<_>, values: Vec<_>| {
                k.mul_slice(&mut sum, word);
                k.add_slice(&mut sum, &values);
                sum
            };
            let mut values = evaluations.reduce(horner).unwrap_or_default();
            if live.len() < word.len() {
                values = live.iter().map(|&i| values[i]).collect();
            }
            values.push(k.zero());
            values
        };
        let polynomial = split(&self.kernel_vector(live.len() + 1, apply)?)
            .into_iter()
            .map(|u| Poly::new(k, u))
            .collect_vec();
        // The series are too short to prove a root, so a candidate counts only if it is sure to be
        // one, or closer than any other codeword can be.
        let reach = (live.len() as i64 - 1 - bound)
            .max((live.len() as i64 - self.shifted.degree() - 1) / 2);
        let codewords = self
            .roots(&polynomial)?
            .into_iter()
            .map(|root| self.blocks.evaluate(&root));
        Ok(codewords
            .filter(|codeword| super::distance(codeword, word, erased) as i64 <= reach)
            .collect())
    }
}
