//! From truncated series to a true solution of the equations, and valuations along it.

use crate::error::malformed;
use crate::tower::{Fraction, Prime, Tower};
use crate::{Error, Result, Step, format};
use fftower_algebra::{Elem, Extension, ExtensionElem, Gf, MPoly, Poly, Series, SeriesPoint};
use std::cell::RefCell;

const MAX_RESIDUE_DEGREE: usize = 1 << 12;
const MAX_EXPONENT: u64 = 1 << 24;
const MAX_SYMBOLS: usize = 1 << 20;

pub(crate) type Residues = Extension<Gf>;
pub(crate) type Expansion = Series<Residues>;

/// A solution of the equations in Laurent series. It is a place once its fibre has been checked.
pub(crate) struct Place {
    pub(crate) name: String,
    pub(crate) field: Residues,
    pub(crate) e: usize,
    /// The different exponent over K(x).
    pub(crate) d: i64,
    /// Each is right as far as its precision says.
    pub(crate) variables: Vec<Expansion>,
    pub(crate) terms: usize,
    point: RefCell<SeriesPoint<Residues>>,
}

fn elements(field: &Residues, symbols: &[u64]) -> Result<Vec<ExtensionElem<Elem>>> {
    let coordinates: Option<Vec<_>> = symbols
        .iter()
        .map(|&symbol| field.base().element(symbol))
        .collect();
    match coordinates {
        Some(all) if all.len() % field.degree() == 0 && all.len() <= MAX_SYMBOLS => Ok(all
            .chunks(field.degree())
            .map(|c| field.element(c))
            .collect()),
        _ => malformed("a list of coefficients has a wrong length or a symbol outside the field"),
    }
}

impl Place {
    pub(crate) fn lift(
        tower: &Tower,
        prime: &Prime,
        text: &format::Place,
        index: usize,
    ) -> Result<Self> {
        let (name, mut field) = (
            format!("P[{index}] over {}", tower.name_of(prime)),
            Extension::trivial(&tower.field),
        );
        if text.series.len() != tower.text.variables.len()
            || text
                .series
                .iter()
                .any(|series| series.start.unsigned_abs() > MAX_EXPONENT)
        {
            return malformed(format!(
                "{name} needs one series for each variable, with a start below 2^24"
            ));
        }
        for modulus in &text.residue {
            if modulus.len() > MAX_RESIDUE_DEGREE + field.degree() {
                return malformed(format!("the residue field of {name} is too large"));
            }
            let modulus = Poly::new(&field, elements(&field, modulus)?);
            field = field
                .adjoin(&modulus)
                .map_err(|_| Step::Fields.fails(format!("a modulus of {name} is reducible")))?;
        }
        let stated = text.series.iter().map(|series| {
            Ok(Series::exact(
                &field,
                series.start,
                elements(&field, &series.terms)?,
            ))
        });
        let stated: Vec<_> = stated.collect::<Result<_>>()?;
        // Zeros at the end count too: they let a prover ask for more precision.
        let terms = 2 * text
            .series
            .iter()
            .map(|series| series.terms.len() / field.degree())
            .max()
            .unwrap_or(0)
            + 2;
        let point = |variables: &[Expansion]| {
            SeriesPoint::new(&field, terms, variables.iter().cloned().enumerate())
        };

        // Hensel's lemma, step by step: each series is then known to agree with a true root.
        let mut variables = stated[..1].to_vec();
        for ((step, guess), variable) in tower
            .steps
            .iter()
            .zip(&stated[1..])
            .zip(&tower.text.variables[1..])
        {
            let isolation = point(&variables).specialise(step).isolate(guess, terms);
            let failure = || {
                Step::Lifting
                    .fails(format!("the series of {variable} at {name} is too short, or near no root of its equation"))
            };
            variables.push(guess.truncated(isolation.ok_or_else(failure)?.accuracy));
        }

        let mut point = point(&variables);
        let (x, slope) = (
            variables[0].valuation(),
            variables[0].derivative().valuation(),
        );
        let (e, d) = match prime {
            Some(polynomial) => (
                point.evaluate(&MPoly::from_poly(polynomial, 0)).valuation(),
                slope,
            ),
            None => (x.map(|v| -v), slope.zip(x).map(|(slope, v)| slope - 2 * v)),
        };
        let degree = prime.as_ref().map_or(1, |polynomial| polynomial.len() - 1);
        let is_stated = text.e > 0
            && e == i64::try_from(text.e).ok()
            && Some(field.degree()) == text.f.checked_mul(degree);
        let d = d.filter(|_| is_stated).ok_or_else(|| {
            Step::Primitivity.fails(format!("{name} does not have the stated e and f"))
        })?;
        Ok(Self {
            name,
            field,
            e: text.e,
            d,
            variables,
            terms,
            point: RefCell::new(point),
        })
    }

    pub(crate) fn degree(&self) -> usize {
        self.field.degree()
    }

    pub(crate) fn too_short(&self) -> Error {
        Step::Precision.fails(format!(
            "the series at {} are too short, or a function is 0",
            self.name
        ))
    }

    /// The valuation of a polynomial, which this shows not to be 0.
    pub(crate) fn order(&self, polynomial: &MPoly<Gf>) -> Result<i64> {
        self.point
            .borrow_mut()
            .evaluate(polynomial)
            .valuation()
            .ok_or_else(|| self.too_short())
    }

    pub(crate) fn valuation(&self, Fraction(top, bottom): &Fraction) -> Result<i64> {
        Ok(self.order(top)? - self.order(bottom)?)
    }

    pub(crate) fn expand(&self, Fraction(top, bottom): &Fraction) -> Result<Expansion> {
        let mut point = self.point.borrow_mut();
        point
            .evaluate(top)
            .quotient(&point.evaluate(bottom), self.terms)
            .ok_or_else(|| self.too_short())
    }

    /// Whether the valuation of a series is at least `bound`.
    pub(crate) fn reaches(&self, series: &Expansion, bound: i64) -> Result<bool> {
        match series.valuation() {
            None if series.precision() < bound => Err(self.too_short()),
            _ => Ok(series.valuation_bound() >= bound),
        }
    }
}
