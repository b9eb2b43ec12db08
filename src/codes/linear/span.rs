//! The codes that some rows span, or the values of some functions.

use super::{Linear, Origin};
use crate::codes::code::Code;
use crate::codes::definition::basis::MessageBasis;
use crate::codes::definition::{Definition, information};
use crate::codes::error::{Error, Result};
use crate::codes::options::CodeOptions;
use crate::codes::rows::Rows;
use crate::codes::symbols::Symbols;
use fftower_algebra::{Elem, Field, Gf, Matrix};
use fftower_towers::{Budget, Curve, Divisor, Function, Points};
use std::sync::Arc;

impl Code {
    /// The code that some words of one length span. A message lists their coefficients, without the
    /// rows that depend on earlier ones.
    ///
    /// ```
    /// use fftower::algebra::Gf;
    /// use fftower::codes::{Code, Symbols};
    ///
    /// let k = Gf::new(3)?;
    /// let rows = [Symbols::new(&k, [1, 0, 1, 1])?, Symbols::new(&k, [0, 1, 1, 2])?];
    /// let tetracode = Code::from_rows(&k, &rows)?;
    /// assert!(tetracode.dual()?.has_same_words(&tetracode)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_rows(field: &Gf, rows: &[Symbols]) -> Result<Self> {
        Self::from_rows_within(field, rows, &CodeOptions::default(), &Budget::default())
    }

    /// The same with a basis and multipliers, and with limits on the work.
    pub fn from_rows_within(
        field: &Gf,
        rows: &[Symbols],
        options: &CodeOptions,
        budget: &Budget,
    ) -> Result<Self> {
        let length = rows.first().map_or(0, Symbols::len);
        if length == 0 {
            let message = "a code needs a row, with at least one symbol";
            return Err(Error::Parameter(message.to_owned()));
        }
        if options.places.is_some() {
            return Err(Error::inapplicable("places", "the code has no curve"));
        }
        budget.check_matrix(rows.len(), length)?;

        let rows = Rows::of_words(field, length, rows)?;
        Ok(spanned_by(rows, options, budget)?.into())
    }

    /// The code that the values of some functions span. By default it has every rational place at
    /// which none of them has a pole. A message lists their coefficients, without the functions
    /// whose values depend on earlier ones.
    ///
    /// With G the least effective divisor whose space holds the functions, it has the designed
    /// distance and the decoders of the evaluation code of G.
    pub fn of_functions(
        curve: &Curve,
        functions: &[Function],
        options: CodeOptions,
    ) -> Result<Self> {
        let mut poles = Divisor::zero(curve);
        let mut on_curve = Vec::new();
        for f in functions {
            let f = f.on(curve)?;
            if !f.is_zero()? {
                poles = poles.max(&f.poles()?)?;
                on_curve.push(f);
            }
        }

        let parent = Definition::evaluation(&poles, options.selection(), MessageBasis::Standard)?;
        let parent = Arc::new(parent);
        let budget = curve.budget();
        budget.check_matrix(on_curve.len(), parent.length())?;

        let sorted = values(&on_curve, parent.points())?;
        let rows = Rows::of(&parent.order().arrange_columns(sorted));
        let code = spanned_by(rows, &options, budget)?;
        Ok(code
            .with_origin(Some(Origin::new(&parent)), parent.designed_distance())
            .into())
    }
}

/// The values of the functions, one row for each, at points where they have no poles.
fn values(functions: &[Function], points: &Points) -> Result<Matrix<Gf>> {
    let k = points.curve().field();

    let mut values = Matrix::zero(k, functions.len(), points.len());
    for (index, point) in points.iter().enumerate() {
        points.curve().budget().proceed()?;
        let affine: Option<Vec<Elem>> = point.iter().map(|c| c.value()).collect();

        for (i, f) in functions.iter().enumerate() {
            let by_formula = affine.as_ref().and_then(|point| {
                let inverse = k.inv(&f.denominator().evaluate(point))?;
                Some(k.mul(&f.numerator().evaluate(point), &inverse))
            });
            values[(i, index)] = match by_formula {
                Some(value) => value,
                None => points.place(index)?.value(f)?.coordinates()[0],
            };
        }
    }
    Ok(values)
}

/// The span of the rows, with the multipliers and the basis of the options.
fn spanned_by(mut rows: Rows, options: &CodeOptions, budget: &Budget) -> Result<Linear> {
    let k = rows.field();
    let factors = options.selection().factors(&k, rows.length())?;
    if !factors.is_empty() {
        let mut matrix = rows.matrix(&k);
        for i in 0..matrix.rows() {
            k.mul_slice(matrix.row_mut(i), &factors);
        }
        rows = Rows::of(&matrix);
    }

    match &options.basis {
        MessageBasis::Standard => Ok(Linear::new(rows.independent(), budget)),
        MessageBasis::Systematic(None) => Ok(Linear::in_echelon_form(rows.echelon(), budget)),
        MessageBasis::Systematic(Some(positions)) => Ok(Linear {
            message_basis: options.basis.clone(),
            ..Linear::new(systematic_on(&rows.independent(), positions)?, budget)
        }),
        MessageBasis::Fft => {
            let reason = "the code is not the evaluation code of a divisor";
            Err(Error::inapplicable("basis = fft", reason))
        }
    }
}

/// The basis of the span of independent rows that is the identity on these positions.
fn systematic_on(rows: &Rows, positions: &[usize]) -> Result<Rows> {
    information::check_list(positions, rows.count(), rows.length())?;

    let order = information::with_others_behind(positions, rows.length());
    let systematic = rows.systematic_in_order(&order);
    information::check_all_chosen(positions, &systematic.information)?;
    Ok(systematic.rows)
}
