//! The decoder `wiedemann`, for shifted codes.
//!
//! This follows section VI of Narayanan and Weidner, "Subquadratic Time Encodable Codes Beating the
//! Gilbert-Varshamov Bound". It needs no module of the top level, which is what puts the general
//! decoders out of reach on a large tower. It reaches fewer errors than they do.
//!
//! 1. **Interpolation.** Find H = Σ u_j·T^j that vanishes at every (P_i, r_i), with each u_j a
//!    combination of the code's functions f_r. For a message f, H(f) has at most B poles, for a
//!    bound B that the number of unknowns fixes. So H(f) = 0 if f agrees with the word in more than
//!    B places. The product of this linear system with a vector is ℓ + 1 encodings, so
//!    [Wiedemann's algorithm](super::common::kernel) finds a solution with no matrix.
//! 2. **Root finding.** The roots of H are found in series at infinity, where the f_r have
//!    consecutive pole orders. The paper uses a place of high degree instead.
//!
//! Wiedemann's algorithm takes about 3n products, so a word costs about 3·(ℓ + 1)·n encodings.

use super::common::kernel::kernel_vector;
use super::common::roots::roots;
use super::method::{Engine, Method, distance};
use super::parameters::{Choice, Parameters, Request};
use crate::codes::definition::Definition;
use crate::codes::definition::shifted::{Digits, NOT_SHIFTED, Shifted};
use crate::codes::encode::ShiftedEvaluator;
use crate::codes::error::{Error, Result};
use fftower_algebra::{Elem, Field, Gf, Poly, Solver, Word};
use fftower_towers::{Function, Place};
use std::sync::Arc;

/// Up to this degree, a shifted code's tower is cheap enough for the general decoders.
const GENERAL_DECODERS_UP_TO: usize = 200;

/// Whether the code is a shifted one whose tower is too large for the general decoders.
pub(super) fn is_the_only_affordable(code: &Definition) -> bool {
    code.as_shifted().is_some() && code.curve().degree() > GENERAL_DECODERS_UP_TO
}

pub(super) struct Wiedemann;

impl Method for Wiedemann {
    const NAME: &'static str = "wiedemann";

    fn choose(code: &Definition, request: &Request) -> Result<Choice> {
        if request.multiplicity.is_some_and(|s| s > 1) {
            let message = "the decoder `wiedemann` has multiplicity 1";
            return Err(Error::Parameter(message.to_owned()));
        }
        let Some(shifted) = code.as_shifted() else {
            return Err(Error::inapplicable(Self::NAME, NOT_SHIFTED));
        };

        let open = Request {
            multiplicity: Some(1),
            ..*request
        }
        .open_parameters();
        request.search(&open, &|parameters| {
            let system = System::new(shifted, code.length(), parameters.list_size);
            Ok(system.radius.max(-1))
        })
    }

    fn describe(parameters: Parameters, errors: &str) -> String {
        let l = parameters.list_size;
        format!("wiedemann -l {l}: {errors} guaranteed, with no module of the top level")
    }

    fn build<W: Word>(
        code: &Arc<Definition>,
        k: &Gf<W>,
        parameters: Parameters,
        _: Solver,
    ) -> Result<Box<dyn Engine<W>>> {
        let shifted = code.as_shifted().expect("the method applies");

        // A root to ℓ·K terms is known to K terms, which tell its K coefficients.
        let precision = parameters.list_size * shifted.function_count;
        Ok(Box::new(BlackBoxDecoder {
            field: *k,
            shifted: shifted.clone(),
            list_size: parameters.list_size,
            evaluator: ShiftedEvaluator::new(k, shifted),
            series: FunctionSeries::new(k, shifted, precision)?,
        }))
    }
}

/// The size of the linear system for H.
struct System {
    /// For each u_j, how many of f_0, f_1, … it combines. That is one more in all than there are
    /// equations, which makes sure of a solution.
    unknowns: Vec<usize>,
    /// The number of errors up to which the message is a root of every solution.
    radius: i64,
}

impl System {
    fn new(shifted: &Shifted, equations: usize, list_size: usize) -> Self {
        // Each power of the message takes K - 1 from the pole order that is left for its u_j.
        let step = shifted.function_count - 1;
        let counts = |first: usize| (0..=list_size).map(move |j| first.saturating_sub(j * step));
        let is_enough = |&first: &usize| counts(first).sum::<usize>() > equations;
        let first = (1..=equations).find(is_enough).unwrap_or(equations + 1);

        let mut unknowns: Vec<usize> = counts(first).collect();
        let surplus = unknowns.iter().sum::<usize>() - (equations + 1);
        for count in &mut unknowns[..surplus] {
            *count -= 1;
        }

        let poles = first as i64 - 1 + (list_size as i64 + 1) * shifted.base_degree;
        Self {
            unknowns,
            radius: equations as i64 - 1 - poles,
        }
    }

    /// The coefficients of u_0, …, u_ℓ in a vector of all the unknowns.
    fn split<'a, T>(&self, vector: &'a [T]) -> Vec<&'a [T]> {
        let mut parts = Vec::with_capacity(self.unknowns.len());
        let mut start = 0;
        for count in &self.unknowns {
            parts.push(&vector[start..start + count]);
            start += count;
        }
        parts
    }
}

struct BlackBoxDecoder<W: Word> {
    field: Gf<W>,
    shifted: Shifted,
    list_size: usize,
    evaluator: ShiftedEvaluator<W>,
    series: FunctionSeries<W>,
}

impl<W: Word> Engine<W> for BlackBoxDecoder<W> {
    fn candidates(&self, word: &[Elem<W>], erased: &[bool]) -> Result<Vec<Vec<Elem<W>>>> {
        let known: Vec<usize> = (0..word.len()).filter(|&i| !erased[i]).collect();
        let system = System::new(&self.shifted, known.len(), self.list_size);

        let product = |vector: &[Elem<W>]| self.equations(&system.split(vector), word, &known);
        let budget = self.shifted.curve().budget();
        let solution = kernel_vector(&self.field, known.len() + 1, &product, budget)?;

        // The series are too short to prove a root, so a candidate counts only if it is sure to be
        // one, or closer than any other codeword can be.
        let half_distance = (known.len() as i64 - self.shifted.divisor_degree() - 1) / 2;
        let reach = system.radius.max(half_distance);

        let mut codewords = Vec::new();
        for message in self.roots(&system.split(&solution)) {
            let codeword = self.evaluator.evaluate(&message);
            if distance(&codeword, word, erased) as i64 <= reach {
                codewords.push(codeword);
            }
        }
        Ok(codewords)
    }
}

impl<W: Word> BlackBoxDecoder<W> {
    /// The values of H at the (P_i, r_i) that are known, and a 0 that makes the system square.
    fn equations(&self, h: &[&[Elem<W>]], word: &[Elem<W>], known: &[usize]) -> Vec<Elem<W>> {
        let k = &self.field;

        // Horner's rule, at all the places at once.
        let mut values = self.evaluator.evaluate(h[self.list_size]);
        for u in h[..self.list_size].iter().rev() {
            k.mul_slice(&mut values, word);
            k.add_slice(&mut values, &self.evaluator.evaluate(u));
        }

        if known.len() < word.len() {
            values = known.iter().map(|&i| values[i]).collect();
        }
        values.push(k.zero());
        values
    }

    /// The coefficients in the f_r of the roots of H, and perhaps of a few other functions.
    fn roots(&self, h: &[&[Elem<W>]]) -> Vec<Vec<Elem<W>>> {
        let k = &self.field;
        let count = self.shifted.function_count;

        // Pole orders count from that of f_0 here, except that of the heaviest message.
        let message_order = self.series.order_of_first + count as i64 - 1;
        let mut heaviest_term = 0;
        for (j, u) in h.iter().enumerate() {
            if let Some(r) = u.iter().rposition(|c| !k.is_zero(c)) {
                heaviest_term = heaviest_term.max(r as i64 + j as i64 * message_order);
            }
        }

        let mut expansions = Vec::new();
        for (j, u) in h.iter().enumerate() {
            expansions.push(
                self.series
                    .expand(u, heaviest_term - j as i64 * message_order),
            );
        }

        let roots = roots(k, expansions, self.series.precision);
        roots
            .iter()
            .map(|root| self.series.coefficients_of(&root.series, count))
            .collect()
    }
}

/// The series at infinity of the f_r, each from its leading term on.
struct FunctionSeries<W: Word> {
    field: Gf<W>,
    shifted: Shifted,
    precision: usize,
    /// The pole order of f_0.
    order_of_first: i64,
    powers_of_x: Vec<Poly<Gf<W>>>,
    /// For each block, the series of its functions.
    factors: Vec<Vec<Poly<Gf<W>>>>,
}

impl<W: Word> FunctionSeries<W> {
    fn new(k: &Gf<W>, shifted: &Shifted, precision: usize) -> Result<Self> {
        let curve = shifted.curve();
        let infinity = curve.infinity()?;
        let series_of = |function: &Function| -> Result<Poly<Gf<W>>> {
            let coefficients = leading_coefficients(&infinity, function, precision)?;
            Ok(Poly::new(k, Elem::cast_all(&coefficients)))
        };

        let mut order_of_first = 0;
        let mut factors = Vec::new();
        for functions in shifted.factors()? {
            order_of_first -= infinity.valuation(&functions[0])?;
            factors.push(functions.iter().map(series_of).collect::<Result<_>>()?);
        }

        // A u_j has at most n + 1 terms.
        let x = series_of(&curve.x())?;
        let mut powers_of_x = vec![Poly::one(k)];
        for power in 0..shifted.points.len() / curve.degree() {
            powers_of_x.push((&powers_of_x[power] * &x).truncated(precision));
        }

        Ok(Self {
            field: *k,
            shifted: shifted.clone(),
            precision,
            order_of_first,
            powers_of_x,
            factors,
        })
    }

    /// The series of f_r.
    fn of(&self, r: usize) -> Poly<Gf<W>> {
        let digits = Digits::of(r, &self.shifted.blocks);

        let mut product = self.powers_of_x[digits.power_of_x].clone();
        for (block, &digit) in self.factors.iter().zip(&digits.of_blocks) {
            product = (&product * &block[digit]).truncated(self.precision);
        }
        product
    }

    /// The series of Σ c_r·f_r from the leading term of f_top on. No c_r above that is nonzero.
    fn expand(&self, coefficients: &[Elem<W>], top: i64) -> Poly<Gf<W>> {
        let k = &self.field;

        let mut sum = vec![k.zero(); self.precision];
        for (r, c) in coefficients.iter().enumerate() {
            if let Ok(offset) = usize::try_from(top - r as i64)
                && offset < self.precision
            {
                let series = self.of(r).truncated(self.precision - offset);
                k.add_multiple(&mut sum[offset..], c, series.coefficients());
            }
        }
        Poly::new(k, sum)
    }

    /// The c_r for which the series of Σ c_r·f_r over r < `count` starts like this one. The pole
    /// orders are consecutive, so each term of the series gives one coefficient.
    fn coefficients_of(&self, series: &Poly<Gf<W>>, count: usize) -> Vec<Elem<W>> {
        let k = &self.field;
        let mut rest: Vec<_> = (0..count).map(|i| series.coefficient(i)).collect();

        let mut coefficients = vec![k.zero(); count];
        for r in (0..count).rev() {
            let unread = &mut rest[count - 1 - r..];
            let function = self.of(r).truncated(unread.len());
            coefficients[r] = k.div(&unread[0], &function.coefficient(0));
            k.add_multiple(unread, &k.neg(&coefficients[r]), function.coefficients());
        }
        coefficients
    }
}

/// The first coefficients of a function at a rational place, from its leading term on.
fn leading_coefficients(place: &Place, function: &Function, count: usize) -> Result<Vec<Elem>> {
    let series = place.expand(function, count)?;
    Ok(series
        .coefficients()
        .iter()
        .map(|c| c.coordinates()[0])
        .collect())
}
